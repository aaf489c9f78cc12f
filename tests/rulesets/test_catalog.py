import shutil

import pytest
from helpers import ROOT, RULESETS, V06, evaluate_one, run

from rfexempt import RuleError, load_ruleset
from rfexempt.records.replay import record_bytes, verify_record
from rfexempt.rulesets import catalog


def copy_of_v06(root, family="mine"):
    return shutil.copytree(ROOT / "rules/kdb447498-d01/v06", root / family / "v06") / "ruleset.yaml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_hash_ignores_location_encoding_and_line_ends(tmp_path, encoding):
    main = copy_of_v06(tmp_path)
    main.write_bytes(main.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert load_ruleset("mine@v06", tmp_path).sha256 == RULESETS[V06].sha256


def test_a_code_page_is_not_guessed(tmp_path):
    main = copy_of_v06(tmp_path)
    text = main.read_text("utf-8")
    main.write_bytes(text.replace("title: ", "title: Révision ").encode("cp1252"))
    assert load_ruleset("mine@v06", tmp_path).title.startswith("Révision")
    main.write_bytes(text.replace("title: ", "title: 规则 ").encode("gbk"))
    with pytest.raises(RuleError, match="save it as UTF-8"):
        load_ruleset("mine@v06", tmp_path)


@pytest.mark.parametrize("family", ["kdb447498-d01", "KDB447498-D01"])
def test_a_users_set_cannot_take_a_shipped_id(tmp_path, family):
    copy_of_v06(tmp_path, family)
    with pytest.raises(RuleError, match="already belongs to a shipped rule set"):
        load_ruleset(V06, tmp_path)


def test_a_users_shared_file_cannot_change_a_shipped_set(tmp_path, monkeypatch):
    for path in shutil.copytree(ROOT / "rules/shared", tmp_path / "shared").iterdir():
        path.write_text("broken")
    monkeypatch.setenv("RFEXEMPT_RULES_PATH", str(tmp_path))
    assert load_ruleset(V06).sha256 == RULESETS[V06].sha256


@pytest.mark.parametrize(
    ("names", "said"), [("../mine/v06/ruleset.yaml", "no shared file"), ("a.yaml, " * 101, "limit of 100")]
)
def test_includes_are_few_and_stay_in_the_shared_folder(tmp_path, names, said):
    copy_of_v06(tmp_path).write_text(f"format: 1\ninclude: [{names}]")
    with pytest.raises(RuleError, match=said):
        load_ruleset("mine@v06", tmp_path)


@pytest.mark.parametrize(
    ("pin", "said"),
    [(f"{V06}#abc", "12 to 64 digits"), (f"{V06}#{'0' * 12}", RULESETS[V06].sha256), ("kdb447498-d01", "unknown")],
)
def test_a_pin_is_exact(pin, said):
    with pytest.raises(RuleError, match=said):
        load_ruleset(pin)


def test_a_corrected_shipped_set_still_serves_old_pins(tmp_path, monkeypatch):
    """The procedure for correcting a set, on a copy of the shipped rules."""
    old, rules = RULESETS[V06], shutil.copytree(ROOT / "rules", tmp_path / "rules")
    record = record_bytes(evaluate_one(frequency="2402 MHz", power="1 mW", distance="5 mm"))
    monkeypatch.setattr(catalog, "packaged", lambda name: tmp_path / name)
    assert run("rules", "new", "old@v1", "--from", V06, "--rules-dir", tmp_path / "scratch").exit_code == 0
    shutil.copytree(tmp_path / "scratch/old/v1", rules / "archive/superseded/kdb447498-d01/v06" / old.sha256[:12])
    path = rules / "kdb447498-d01/v06/ruleset.yaml"
    path.write_text(path.read_text("utf-8").replace("title: ", "title: Corrected ", 1), "utf-8")

    new = load_ruleset(V06)
    assert new.sha256 != old.sha256
    monkeypatch.setattr(catalog, "published_hashes", lambda: {V06: [old.sha256, new.sha256]})
    assert load_ruleset(old.pin).content == old.content
    found = verify_record(record, "r.json")
    assert (found.verified, found.origin) == (True, "superseded")

    device = tmp_path / "d.yaml"
    device.write_text(f"rules: {old.pin}\ntransmitters: [{{name: A}}]")
    assert "already pinned" in run("pin", device).stdout
    assert new.pin in run("pin", device, "--update").stdout

    path.write_text("title: [")
    assert load_ruleset(old.pin).content == old.content
