"""Changed examples, the short diff, its chart, clauses by number, and a blank set."""

import json
import re
from xml.etree import ElementTree

import pytest
from amending import BASE, MINE, amend
from authoring.own_rules import OWN, TAG
from helpers import V06, evaluate_one, run

import rfexempt

LOWER = "tables: {near_mw: {cells: {900: {5: 14}}}, far_mw: {bands: [{from: 300, value: 250.25}]}}\n"


def rules(own, *words):
    return run("rules", *words, "--rules-dir", own.folder)


def test_changed_examples_are_shown_and_only_those_that_are_accepted_are_restated(own):
    path = amend(own.folder, LOWER, base=OWN)
    shown = rules(own, "examples", MINE)
    assert shown.exit_code == 1
    assert "limit: 16 → 14; passed: true → false" in shown.stdout and "limit: 200 → 250" in shown.stdout
    assert "accepted" not in path.read_text("utf-8")
    assert rules(own, "examples", MINE, "--accept", "3").exit_code == 2
    assert rules(own, "examples", MINE, "--accept", "2").exit_code == 1
    assert path.read_text("utf-8").strip().endswith("accepted:\n  - {example: far, of: far, expect: {limit: 250}}")
    assert evaluate_one(rfexempt.load_ruleset(MINE, own.folder), **TAG).provisional
    assert rules(own, "examples", MINE, "--accept", "all").exit_code == 0
    assert not evaluate_one(rfexempt.load_ruleset(MINE, own.folder), **TAG).provisional
    assert "far (accepted, not as printed)" in rules(own, "show", MINE, "far").stdout
    report = own.report("test", MINE)
    assert report["accepted"] == 2
    assert [each["figure"] for each in report["unnoticed"] if each["kind"] != "boundary"] == ["14", "250.25"]


def test_an_accepted_example_fails_again_after_a_further_change_and_keeps_one_line(own):
    path = amend(own.folder, LOWER, base=OWN)
    rules(own, "examples", MINE, "--accept", "all")
    path.write_text(path.read_text("utf-8").replace("{5: 14}", "{5: 15}").replace("250.25", "260"), "utf-8")
    assert "limit: 14 → 15" in rules(own, "examples", MINE).stdout
    assert rules(own, "examples", MINE, "--accept", "all", "--withdraw", "2").exit_code == 0
    text = path.read_text("utf-8")
    assert re.findall(r"expect: .*", text) == ["expect: {limit: 15, passed: false}}"]
    assert own.report("test", MINE)["examples"] == 1


def test_an_example_that_no_longer_applies_or_cannot_be_run(own):
    amend(own.folder, "rules: [{id: near, when: d_mm <= 70}, {id: far, when: d_mm > 70}]", base=OWN)
    done = json.loads(rules(own, "examples", MINE, "--accept", "all", "--format", "json").stdout)
    assert (done["passed"], [each["after"] for each in done["accepted"]]) == (True, [{"applies": "false"}])
    amend(own.folder, "inputs: {distance: {at_least: 10, example: 10 mm}}", base=OWN)
    refused = rules(own, "examples", MINE, "--accept", "all")
    assert (refused.exit_code, "cannot be run" in refused.stderr) == (2, True)


def test_the_diff_of_a_threshold_and_a_new_clause_fits_a_screen(tmp_path):
    text = """
    constants: {numeric_threshold_1g: {value: 2.5}}
    tables: {appendix_a: {cells: {2450: {5: 7}}}}
    inputs: {lap_held: {type: flag, default: false, summary: Used on the lap.}}
    rules: [{id: lap, mandatory: true, clause: 4.3.1 d), source: guidance, summary: Lap., when: lap_held,
             value: conducted_mw, at_most: 5 mW}]
    """
    amend(tmp_path, text)
    said = run("rules", "diff", BASE, MINE, "--rules-dir", tmp_path).stdout
    assert len(said.splitlines()) <= 24
    assert "numeric_threshold_1g [4.3.1 a)]: value: 3.0 → 2.5" in said
    assert "row 2450, column 5: 10 → 7; 119 cells" in said
    assert re.search(r"4\.3\.1 a\).* up to 17 % less", said)  # 2.5 is five sixths of 3.0
    assert re.search(r"lap_held: true}\n.*now Evaluation required by 4\.3\.1 d\)", said)
    assert "NOW PASSES" not in said


def test_the_chart_draws_each_threshold_at_its_own_height(own, tmp_path):
    own.edit("routes:", "headroom: {power: [power], distance: distance, farthest: 1000}\nroutes:")
    own.edit("summary: Frequency.", "band: true, summary: Frequency.")
    amend(own.folder, "rules: [{id: near, at_most: near_mw / 10}]", base=OWN)
    chart = tmp_path / "chart.svg"
    assert rules(own, "diff", OWN, MINE, "--chart", chart, "--set", "frequency=2450 MHz").exit_code == 0
    shapes = list(ElementTree.parse(chart).getroot())
    labels = {each.text: float(each.get("y")) - 3 for each in reversed(shapes) if each.get("text-anchor") == "end"}
    old, new = (next(x for x in shapes if x.get("stroke-width") == width) for width in ("4.0", "1.3"))
    starts = [float(each.get("points").split()[0].split(",")[1]) for each in (old, new)]
    assert starts == pytest.approx([labels["10"], labels["1"]], abs=0.2)  # the cell for 2450 MHz and 5 mm, and a tenth
    assert {"Distance (mm)", "Frequency (MHz)"} <= {each.text for each in shapes}
    assert rules(own, "diff", OWN, MINE, "--chart", chart, "--set", "frequency=fast").exit_code == 2


@pytest.mark.parametrize(
    ("wanted", "clauses"),
    [
        (
            "4.3.1",
            {
                "4.3.1 a)",
                "4.3.1 b)",
                "4.3.1 b) 1)",
                "4.3.1 b) 2)",
                "4.3.1 c)",
                "4.3.1 c) 1)",
                "4.3.1 c) 2)",
                "4.3.1 c) 3)",
            },
        ),
        ("§ 4.3.1(b)(2)", {"4.3.1 b) 2)"}),
        ("4.3.1b", {"4.3.1 b)", "4.3.1 b) 1)", "4.3.1 b) 2)"}),
        ("1.1310", {"47 CFR 1.1310"}),
        ("3.1", set()),
        ("1.131", set()),
    ],
)
def test_a_clause_is_found_by_its_number(wanted, clauses):
    result = run("rules", "show", BASE, wanted, "--format", "json")
    assert result.exit_code == (0 if clauses else 2)
    assert {each["clause"] for each in json.loads(result.stdout or "{}").get("provisions", ())} == clauses


def test_a_clause_comes_with_its_file_and_line():
    name, line = re.search(r"(\S+\.yaml):(\d+)", run("rules", "show", V06, "4.3.1").stdout).groups()
    source = next(each for each in rfexempt.load_ruleset(V06).files if each.name == name)
    assert "id: sar-exclusion-within-50mm" in source.lines[int(line) - 1]


def test_a_blank_set_loads_checks_and_judges(own):
    assert [rules(own, command, "blank@v1").exit_code for command in ("new", "check", "test", "new")] == [0, 0, 0, 2]
    blank = rfexempt.load_ruleset("blank@v1", own.folder)
    results = [evaluate_one(blank, **TAG | {"power": power}) for power in ("0 dBm", "1 dBm")]
    assert [(each.passed, each.provisional) for each in results] == [(True, ()), (False, ())]
    assert rules(own, "new", "other@v1", "--amend").exit_code == 2
