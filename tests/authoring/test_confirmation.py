import hashlib
import json
from pathlib import Path

import pytest
from amending import BASE, MINE, amend
from helpers import run, verdict

import rfexempt
from rfexempt.authoring.editing.confirmation import compare

# Invented figures, for a clause that reads a table.
CLAUSE = """
tables:
  allowed_mw:
    {unit: mW, clause: T1, source: guidance, summary: Invented., cells: {1000: [4, 20], 3000: [2, 10]},
     rows: {by: frequency_mhz, read: linear, beyond: nearest},
     columns: {by: distance_mm, read: lower, beyond: nearest, keys: [5, 25]}}
rules: [{id: sar-exclusion-within-50mm, value: conducted_mw, unrounded: null, at_most: allowed_mw}]
"""
RULE = "sar-exclusion-within-50mm"
WHOLE = "MHz,5 mm,25 mm\n1000,4,20\n3000,2,10\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    amend("own", CLAUSE)


def confirm(text, *words, name=MINE):
    Path("doc.csv").write_text(text, "utf-8")
    return run("rules", "confirm", name, "--against", "doc.csv", "--rules-dir", "own", *words)


def record(text, *words, name=MINE, target=MINE):
    return confirm(text, "--record", target, "--by", "A. Tester", *words, name=name)


def marks(name=MINE, frequency="2000 MHz", distance="5 mm", **more):
    found = verdict(rfexempt.load_ruleset(name, "own"), frequency=frequency, power="1 mW", distance=distance, **more)
    return set(found.unconfirmed)


def test_a_difference_prints_both_figures_and_records_nothing():
    before = Path("own/mine/v1/ruleset.yaml").read_bytes()
    result = record(WHOLE.replace("10\n", "11\n"))
    assert result.exit_code == 1
    assert "row 3000, column 25: the rules have 10, the document has 11 (doc.csv:3, column 3)" in result.stdout
    assert Path("own/mine/v1/ruleset.yaml").read_bytes() == before


@pytest.mark.parametrize("text", ["", "No table here.\n", "MHz,7 mm,9 mm\n1,2,3\n"])
def test_finding_no_table_is_no_success(text):
    assert confirm(text).exit_code == record(text).exit_code == 1


def test_the_marks_follow_the_record(tmp_path):
    assert (confirm(WHOLE).exit_code, marks()) == (0, {"allowed_mw", RULE})
    assert record(WHOLE, target="mine@seen").exit_code == 0
    assert marks("mine@seen") == {RULE}
    assert (
        record("A scan.", "--provision", RULE, "--basis", "primary", name="mine@seen", target="mine@seen").exit_code
        == 0
    )
    assert (marks("mine@seen"), marks()) == (set(), {"allowed_mw", RULE})
    shown = run("rules", "show", "mine@seen", "allowed_mw", "--rules-dir", "own", "--format", "json").stdout
    (table,) = json.loads(shown)["provisions"]
    assert (table["basis"], table["revision"]) == ("quoted", MINE)
    assert all(
        x in table["confirmed"] for x in ("A. Tester", "doc.csv", hashlib.sha256(WHOLE.encode()).hexdigest()[:12])
    )


def test_cells_not_seen_stay_open_until_another_document_shows_them():
    assert record(WHOLE.replace(",10\n", ",\n")).exit_code == 0
    assert (marks(), marks(distance="30 mm")) == ({RULE}, {"allowed_mw", RULE})
    assert "1 of its 4 figures not seen" in run("rules", "provisions", MINE, "--rules-dir", "own").stdout
    assert record(WHOLE.replace(",4,", ",,")).exit_code == 0
    assert marks(distance="30 mm") == {RULE}
    assert "allowed_mw" not in run("rules", "provisions", MINE, "--open", "--rules-dir", "own").stdout


def test_a_table_that_lacks_a_printed_row_is_not_confirmed():
    assert record(f"{WHOLE}5000,1,5\n").exit_code == 1
    assert "allowed_mw" in marks()


def test_a_confirmation_lapses_when_its_provision_changes():
    record(WHOLE)
    path = Path("own/mine/v1/ruleset.yaml")
    path.write_text(path.read_text("utf-8").replace("[4, 20]", "[40, 20]"), "utf-8")
    assert "allowed_mw" in marks()
    assert "since A. Tester confirmed it" in run("rules", "check", MINE, "--rules-dir", "own").stdout


@pytest.mark.parametrize(
    ("change", "near", "far"),
    [
        ("cells: {1000: {5: 9}}", True, False),
        ("cells: {3000: null}", True, True),
        ("columns: {read: higher}", True, True),
    ],
)
def test_a_later_change_opens_what_it_bears_on(change, near, far):
    record(WHOLE)
    amend("own", f"tables: {{allowed_mw: {{{change}}}}}", "mine@v2", MINE)
    assert ("allowed_mw" in marks("mine@v2"), "allowed_mw" in marks("mine@v2", distance="30 mm")) == (near, far)


def test_printed_cells_do_not_confirm_how_a_table_is_read():
    amend("own", "tables: {allowed_mw: {columns: {read: higher}}}", "mine@v2", MINE)
    record(WHOLE, name="mine@v2", target="mine@v2")
    assert "allowed_mw" in marks("mine@v2")
    record(WHOLE, "--provision", "allowed_mw", name="mine@v2", target="mine@v2")
    assert "allowed_mw" not in marks("mine@v2")


def test_a_withdrawal_is_confirmed_by_the_name_that_the_verdict_shows():
    amend("own", "withdraw: [medical-implant]")
    (name,) = marks(implant="true")
    assert record("Text.", "--provision", name).exit_code == 0
    assert marks(implant="true") == set()


def test_a_quotation_does_not_lower_a_primary_basis():
    assert record("Text.", "--provision", "general_mpe_mw_cm2", name=BASE, target="mine@seen").exit_code == 0
    assert rfexempt.load_ruleset("mine@seen", "own").names["general_mpe_mw_cm2"].basis == "primary"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--record", MINE], "needs --by"),
        (["--provision", RULE], "needs --record"),
        (["--table", "allowed"], 'did you mean "allowed_mw"'),
        (["--record", "kdb447498-d01@v06", "--by", "A"], "shipped"),
        (["--record", MINE, "--by", "A", "--provision", "sar-exclusion-within"], f'did you mean "{RULE}"'),
    ],
)
def test_bad_usage(words, said):
    result = confirm(WHOLE, *words)
    assert (result.exit_code, said in result.stderr) == (2, True)


SENTENCES = """• below 20 MHz and the EIRP is equal to or less than 1 W

• at or above 20 MHz and below 48 MHz and the EIRP is equal to or less than 4.49/f^0.5 W, where f is in MHz

• at or above 48 MHz and below 300 MHz and the EIRP is equal to or less than 0.6 W (with tune-up)

• at or above 6 GHz and the EIRP is equal to or less than 5 W.
"""


@pytest.mark.parametrize(
    ("old", "new", "agreeing", "differing"),
    [
        ("", "", 4, 0),
        ("0.6 W", "0.5 W", 3, 1),
        ("below 300 MHz", "below 200 MHz", 3, 1),
        ("0.6 W", "0.6 mW", 3, 0),
        ("0.6 W", "0.6 dBW", 3, 0),
        ("is in MHz", "is in GHz", 3, 0),
        ("(with tune-up)", "less 3 dB", 3, 0),
        ("at or above 48", "above 48", 3, 0),
    ],
)
def test_bands_in_a_list_of_sentences_agree_only_if_all_of_a_sentence_does(old, new, agreeing, differing):
    text = SENTENCES.replace(old, new).encode()
    (seen,) = compare(rfexempt.load_ruleset("rss102@issue6"), text, "list.txt").found
    assert (seen.table.id, len(seen.agreeing), len(seen.differing)) == ("field_exemption_limit_w", agreeing, differing)
