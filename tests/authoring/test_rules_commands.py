import csv
import json
import re
import shlex
from pathlib import Path

import pytest
from helpers import ROOT, RULESETS, V06, run, verdict

import rfexempt
from rfexempt.authoring.checking import probes

MINE = "mine@v1"
STANDALONE = "4.3.1-standalone.yaml"


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Copies v06, and gives a function that edits the copy and returns the line it changed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(probes, "_MOST_PROBES", 1600)  # still every frequency with every distance
    assert run("rules", "new", MINE, "--from", V06, "--rules-dir", "own").exit_code == 0

    def replace(old, new, name=STANDALONE):
        path = Path("own/mine/v1", name)
        text = path.read_text("utf-8")
        path.write_text(text.replace(old, new, 1), "utf-8")
        return text[: text.index(old)].count("\n") + 1

    return replace


def rules(*words):
    result = run("rules", *words, "--rules-dir", "own", "--format", "json")
    return result.exit_code, json.loads(result.stdout)


def test_a_copy_is_whole_and_is_never_overwritten(edit):
    copy = rfexempt.load_ruleset(MINE, "own")
    assert copy.sha256 == RULESETS[V06].sha256
    assert all(Path(each.name).parent == Path("own/mine/v1") for each in copy.files)
    assert "# A star marks" in Path("own/mine/v1/appendix-a.yaml").read_text("utf-8")
    assert Path("own/mine/v1/rules.schema.json").exists()
    for taken in (MINE, V06, "../up@v1"):
        assert run("rules", "new", taken, "--from", V06, "--rules-dir", "own").exit_code == 2


def test_editing_yaml_alone_changes_a_verdict_and_diff_shows_it(edit):
    edit("value: 3.0", "value: 3.2")
    edit("[  39,", "[  40,", "appendix-a.yaml")
    mine = rfexempt.load_ruleset(MINE, "own")
    assert verdict(mine, frequency="2402 MHz", power="10 mW", distance="5 mm").passed
    found = rules("diff", V06, MINE)[1]
    assert found["changes"] == [
        {"path": ["constants", "numeric_threshold_1g", "value"], "before": "3.0", "after": "3.2"},
        {"path": ["tables", "appendix_a", "cells", "row 150", "column 5"], "before": "39", "after": "40"},
    ]
    flips = [flip["inputs"] for flip in found["flips"] if flip["inputs"]]
    assert len(flips) == 5  # one for each clause
    assert all(verdict(mine, **each).passed and not verdict(V06, **each).passed for each in flips)


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        ("round(test_power_mw /", "round(test_powr_mw /", "unknown-name", 'did you mean "test_power_mw"'),
        ("    decimals: 1", "    decimls: 1", "schema", 'did you mean "decimals"'),
        ("  numeric_threshold:", "  spare: {formula: 1}\n  numeric_threshold:", "unused", '"spare"'),
        ("and test_distance_mm <= 50 mm", "and test_distance_mm <= test_power_mw", "units", "is in mW"),
        ("and test_distance_mm <= 50 mm", "and conducted_mw / distance_mm <= test_power_mw", "units", "is in mW/mm"),
        ("when: 1500 MHz < frequency_mhz", "when: 1600 MHz < frequency_mhz", "gap", "frequency: 1550 MHz"),
        ("6000 MHz and test_distance_mm <= 50", "6000 MHz and test_distance_mm < 45", "gap", "no rule applies"),
        ("when: 1500 MHz < frequency_mhz", "when: 1500 MHz <= frequency_mhz", "overlap", "frequency_mhz = 1500"),
        (
            "when: 100 MHz <= frequency_mhz <= 1500",
            "when: 100 MHz <= frequency_mhz < 1500",
            "gap",
            "frequency: 1500 MHz",
        ),
        (
            "when: 1500 MHz < frequency_mhz <= 6000",
            "when: 7000 MHz < frequency_mhz <= 6000",
            "unreachable",
            "above-1500mhz",
        ),
        ("1 + log10(100 / frequency_mhz)", "1 + log10(100 / (frequency_mhz - 1))", "arithmetic", "for {frequency: "),
    ],
)
def test_each_mistake_is_reported_at_its_place(edit, old, new, code, words):
    line = edit(old, new)
    status, found = rules("check", MINE)
    faults = [fault for fault in found["rulesets"][0]["faults"] if fault["code"] == code]
    assert status == 1
    assert any(words in f"{fault['message']} {fault['suggestion']}" for fault in faults)
    assert all(fault["file"].endswith(STANDALONE) and fault["column"] and fault["excerpt"] for fault in faults)
    assert line in [each["line"] for fault in faults for each in (fault, *fault["related"])]


def test_faults_of_every_kind_are_reported_in_one_run(edit):
    expected = {
        ("unused", edit("  numeric_threshold:", "  spare: {formula: 1}\n  numeric_threshold:")),
        ("schema", edit("    decimals: 1", "    decimls: 1")),
        ("unknown-name", edit("round(test_power_mw /", "round(test_powr_mw /")),
        (
            "schema",
            edit("    at_most: power_at_50mm_mw + (test_distance_mm - 50) * 10", "    at_mots: test_distance_mm"),
        ),
        ("gap", edit("when: 100 MHz <= frequency_mhz <= 1500", "when: 100 MHz <= frequency_mhz < 1400")),
        (
            "overlap",
            edit(
                "frequency_mhz < 100 MHz and test_distance_mm > 50", "frequency_mhz < 100 MHz and test_distance_mm > 40"
            ),
        ),
        ("schema", edit("    basis: practice", "    basis: practise", "4.3.2-simultaneous.yaml")),
        ("cell", edit("[  39,", "[  93,", "appendix-a.yaml")),
    }
    expected.add(("units", edit("at_mots", "at_mots")))
    (found,) = rules("check", MINE)[1]["rulesets"]
    assert (found["loads"], found["complete"]) == (False, True)
    assert sorted(fault["code"] for fault in found["faults"]) == sorted(code for code, _ in expected)
    assert expected <= {(each["code"], each["line"]) for f in found["faults"] for each in (f, *f["related"])}


@pytest.mark.parametrize(
    ("old", "new", "name", "complete"),
    [
        ("when: 1500 MHz < frequency_mhz", "when: 1500 MHz < frequency_mz", STANDALONE, True),
        ("    when: 1500 MHz < frequency_mhz", "    whn: 1500 MHz < frequency_mhz", STANDALONE, True),
        ("formula: round(conducted_mw)", "formula: round(test_power_mw)", STANDALONE, True),
        ("formula: round(conducted_mw)", "formula: round(mobile)", STANDALONE, True),
        ("value: 3.0", "value: three", STANDALONE, True),
        ("values:", "valuse:", STANDALONE, True),
        ("    if_met: exempt\n", "", STANDALONE, True),
        ("[  39,", "[  3,9,", "appendix-a.yaml", True),
        ("route: sar-exclusion", "route: sar-exclusoin", STANDALONE, False),
        ("at_most: 300000", "at_most: 300 GHz", "inputs.yaml", False),
    ],
)
def test_one_mistake_is_one_fault(edit, old, new, name, complete):
    edit(old, new, name)
    (found,) = rules("check", MINE)[1]["rulesets"]
    assert (len(found["faults"]), found["loads"], found["complete"]) == (1, False, complete)


def test_an_entry_that_fails_the_schema_still_has_its_names_checked(edit):
    edit("  low_frequency_factor:\n", "  low_frequency_factor:\n    per: antenna\n")
    edit("log10(100 / frequency_mhz)", "log10(100 / frequency)")
    assert [each["code"] for each in rules("check", MINE)[1]["rulesets"][0]["faults"]] == ["schema", "unknown-name"]


def test_the_stand_in_for_a_faulty_formula_is_no_name(edit):
    edit("formula: round(conducted_mw)", "formula: _broken")
    with pytest.raises(rfexempt.RuleError, match='unknown name "_broken"'):
        rfexempt.load_ruleset(MINE, "own")


def test_a_cell_that_disagrees_with_its_formula(edit):
    line = edit("[  39,", "[  93,", "appendix-a.yaml")
    (fault,) = rules("check", MINE)[1]["rulesets"][0]["faults"]
    assert (fault["code"], fault["line"]) == ("cell", line)
    assert "is 93, but its formula gives 39" in fault["message"]


def test_a_changed_threshold_is_one_fault_for_each_table_and_its_cells_can_be_recalculated(edit):
    edit("value: 3.0", "value: 6.0")
    assert [each["code"] for each in rules("check", MINE)[1]["rulesets"][0]["faults"]] == ["cell"] * 3
    cells = run("rules", "show", MINE, "appendix_a", "--recalculated", "--rules-dir", "own").stdout
    assert re.match(r" +cells:\n +150: +\[ *77\*, +155\*", cells)  # 6 x 5 and 6 x 10, over the root of 0.15
    path = Path("own/mine/v1/appendix-a.yaml")
    path.write_text(re.sub(r"    cells:\n(      .*\n)+", cells, path.read_text("utf-8"), count=1), "utf-8")
    assert len(rules("check", MINE)[1]["rulesets"][0]["faults"]) == 2


def test_a_wrong_example_fails_at_its_figure(edit):
    line = edit("{limit: 458.0,", "{limit: 458.1,")
    status, found = rules("test", MINE)
    assert (status, [fault["line"] for fault in found["rulesets"][0]["faults"]]) == (1, [line])


def test_no_examples_is_a_failure():
    result = run("rules", "test", "parcel@v1", "--rules-dir", ROOT / "tests/data/other-rules")
    assert result.exit_code == 1
    assert "No example reaches: mass-limit and cart-limit." in result.stdout


def test_show():
    assert "sqrt(frequency_ghz), 1)" in run("rules", "show", V06, "sar-exclusion-within-50mm").stdout
    assert "131*" in run("rules", "show", V06, "Appendix A").stdout  # 120 over the root of 0.835
    rows = list(csv.reader(run("rules", "show", V06, "appendix-a", "--format", "csv").stdout.splitlines()))
    assert (rows[1][:3], rows[4][-1]) == (["150", "39", "77"], "40; 45; 50")
    assert run("rules", "show", V06, "nothing").exit_code == 2


def test_the_guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/guides/revise-the-rules.md").read_text("utf-8")
    results, lines_before_accepting = [], 0
    for prose, kind, block in re.findall(r"(.*?)```(sh|yaml|csv|text)\n(.*?)```", page, re.DOTALL):
        if kind == "sh":
            results += [run(*shlex.split(line)[1:]) for line in block.splitlines()]
        else:
            path = Path(re.findall(r"`(\S+\.(?:yaml|csv|txt))`", prose)[-1])
            with path.open("a", encoding="utf-8") as stream:
                stream.write(block)
            lines_before_accepting = lines_before_accepting or len(path.read_text("utf-8").splitlines())
    assert [at for at, each in enumerate(results) if each.exit_code] == [3]
    show, _, _, changed, _, tested, diff, _, verdict, _, _, confirmed, *_ = (
        " ".join(x.stdout.split()) for x in results
    )
    assert lines_before_accepting < 25
    assert "constant numeric_threshold_1g" in show
    assert "limit: 458.0 → 432.0" in changed  # 2.5 x 50 mm over the root of 0.9 is 132 mW, and 50 mm more add 300 mW
    assert "No example would notice 3 figures" in tested
    assert "up to 17 % less" in diff and "NOW PASSES" not in diff
    assert "PROVISIONAL" not in verdict
    assert ["unconfirmed" in each for each in (verdict, confirmed)] == [True, False]
