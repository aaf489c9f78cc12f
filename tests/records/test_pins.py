import codecs
import json
import shutil

import pytest
from helpers import ROOT, RULESETS, V05, V06, run

from rfexempt import InputError
from rfexempt.records.pins import with_pin

PIN = RULESETS[V06].pin
ROWS = "transmitters:\n  - {name: Café, frequency: 2402 MHz, power: 1 mW, distance: 5 mm}   # kept\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# rules: a@b\nrules:   a@b  # why\nx: 1", "# rules: a@b\nrules:   PIN  # why\nx: 1"),
        ("rules: 'a@b#0123456789ab'\n", "rules: 'PIN'\n"),
        ('"rules": "a@b"\n', '"rules": "PIN"\n'),
        ("rules: >-\n  a@b\nx: 1\n", "rules: >-\n  PIN\nx: 1\n"),
        ("rules:\n  a@b\n", "rules:\n  PIN\n"),
        ("rules: # none yet\nx: 1\n", "rules: PIN # none yet\nx: 1\n"),
        ("---\n# head\n\n  x: {rules: a@b}\n", "---\n# head\n\n  rules: PIN\n  x: {rules: a@b}\n"),
        ('{\n\t"x": 1\n}', '{\n\t"rules": "PIN",\n\t"x": 1\n}'),
        ('{"x":1}', '{"rules": "PIN", "x":1}'),
        ('{"x": "\\ud83d\\ude00😀", "rules": "a\\u0040b"}', '{"x": "\\ud83d\\ude00😀", "rules": "PIN"}'),
        ("x: 1\r\ny: 2\nrules:\xa0a@b\r", "x: 1\r\ny: 2\nrules:\xa0PIN\r"),
    ],
)
def test_only_the_pin_changes(before, after):
    assert with_pin(before.encode(), "d.yaml", PIN).decode() == after.replace("PIN", PIN)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_encoding_and_line_ends_are_kept(mark, codec, line_end):
    def saved(text):
        return mark + text.replace("\n", line_end).encode(codec)

    assert with_pin(saved(ROWS), "d.yaml", PIN) == saved(f"rules: {PIN}\n{ROWS}")
    assert with_pin(saved(f"{ROWS}rules: a@b\n"), "d.yaml", PIN) == saved(f"{ROWS}rules: {PIN}\n")


def test_a_stated_code_page_is_kept():
    text = "device: {name: 手环}\nrules: "
    assert with_pin(f"{text}a@b".encode("gbk"), "d.yaml", PIN, "gbk") == f"{text}{PIN}".encode("gbk")


def test_a_pin_that_would_change_something_else_is_refused():
    with pytest.raises(InputError, match="without changing something else"):
        with_pin(b"note: &id a@b\nrules: *id\n", "d.yaml", PIN)


def test_changed_rules_are_refused_until_accepted(tmp_path):
    rules, device = shutil.copytree(ROOT / "tests/data/other-rules", tmp_path / "rules"), tmp_path / "d.json"
    device.write_text(json.dumps({"transmitters": [{"mass": "25 kg", "length": "10 cm"}]}))

    def command(name, *words):
        return run(name, device, "--rules-dir", rules, *words)

    assert "no rule set is named" in command("pin").stderr
    assert command("pin", "--rules", "parcel@v1").exit_code == 0
    old = json.loads(device.read_text())["rules"]
    assert "already pinned" in command("pin").stdout
    assert command("evaluate").exit_code == 0

    main = rules / "parcel/v1/ruleset.yaml"
    main.write_text(main.read_text().replace("[30, 20]", "[24, 20]"))
    refusals = [command("evaluate"), command("pin"), command("pin", "--rules", "parcel@v1")]
    assert json.loads(device.read_text())["rules"] == old
    assert old in command("pin", "--update").stdout
    new = json.loads(device.read_text())["rules"]
    for result in refusals:
        assert result.exit_code == 2
        assert all(part in result.stderr for part in (old[-12:], new[-12:], "pin --update"))
    assert command("evaluate").exit_code == 1


def test_rules_moves_a_file_to_another_revision(tmp_path):
    device = tmp_path / "d.yaml"
    device.write_text(f"rules: {PIN}\n{ROWS}", "utf-8")
    assert run("pin", device, "--rules", V05).exit_code == 0
    assert device.read_text("utf-8") == f"rules: {RULESETS[V05].pin}\n{ROWS}"


def test_a_full_hash_is_not_shortened(tmp_path):
    device = tmp_path / "d.yaml"
    device.write_text(f"rules: {V06}#{RULESETS[V06].sha256}\n{ROWS}", "utf-8")
    assert "already pinned" in run("pin", device).stdout


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("t.csv", "a,b\n1,2\n", "rfexempt import"),
        ("r.json", '{"record": "rfexempt"}', "is a record"),
        ("d.yaml", f"rules: {V06}\nrules: {V05}\n{ROWS}", "given twice"),
    ],
)
def test_other_files_are_left_alone(tmp_path, name, text, said):
    (path := tmp_path / name).write_bytes(text.encode())
    result = run("pin", path, "--rules", V06)
    assert result.exit_code == 2 and said in result.stderr
    assert path.read_bytes() == text.encode()
