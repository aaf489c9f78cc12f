"""What `rules check` and `rules test` find in a set that loads, and at which line."""

import pytest
from amending import MINE, amend
from authoring.own_rules import OWN, TEXT
from helpers import run

from rfexempt.engine.checks.faults import faults_without_probing

ROWS = {900: [16, 32, 64, 128], 2450: [10, 20, 40, 80], 5800: [6, 12, 24, 48]}
MANDATORY = 'mandatory: true, when: use == "limb"'
LIMB = "given: {frequency: 900 MHz, power: 6 mW, distance: 5 mm, use: limb}"


def line_of(text):
    return TEXT[: TEXT.index(text)].count("\n") + 1


def test_the_set_is_sound_as_it_stands(own):
    assert own.faults() == []


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("from: 300,", "from: 301,", "gap"),
        ("from: 300,", "from: 250,", "overlap"),
        ("when: d_mm > 50", "when: d_mm > 70", "gap"),
        ("when: d_mm <= 50", "when: d_mm <= 45", "gap"),
    ],
)
def test_a_gap_or_overlap_is_one_fault_at_the_line_that_was_changed(own, old, new, code):
    line = own.edit(old, new)
    assert own.faults() == [(code, line)]


def test_a_table_that_ends_too_soon_is_a_gap_at_the_rule_that_reads_it(own):
    own.edit("to: 6000", "to: 5000")
    (fault,) = own.report("check")["faults"]
    assert (fault["code"], fault["line"]) == ("gap", line_of("when: d_mm > 50"))
    assert '"far_mw" has no value' in fault["message"]


def test_a_gap_that_the_set_declares_is_no_fault(own):
    own.edit("from: 1500", "from: 1600")
    own.edit("routes:", "out_of_scope: [{id: between, when: 1500 < f_mhz < 1600, summary: No band.}]\nroutes:")
    assert own.faults() == []


@pytest.mark.parametrize("factor", [10, 0.1])
def test_any_one_cell_that_is_ten_times_out_is_found_and_no_other_is_blamed(own, factor):

    for key, row in ROWS.items():
        for at in range(len(row)):
            own.path.write_text(TEXT.replace("limit: 16,", ""), "utf-8")
            line = own.edit(str(row), str([*row[:at], round(row[at] * factor, 1), *row[at + 1 :]]))
            (fault,) = faults_without_probing(own.load())
            assert (fault.code, fault.place.line) == ("outlier", line)
            assert f"row {key}, column {[5, 10, 20, 40][at]} is" in fault.message
            assert fault.message.endswith(f"suggest {row[at]}")


def test_an_example_shows_that_an_odd_cell_is_meant(own):
    own.edit("[10, 20, 40, 80]", "[10, 2, 40, 80]")
    example = "[{name: printed so, given: {frequency: 2450 MHz, distance: 10 mm}, expect: {value: 2}}]"
    own.edit("    cells:", f"    examples: {example}\n    cells:")
    assert own.faults() == []


@pytest.mark.parametrize(
    ("condition", "possible"),
    [
        ("1500 < f_mhz <= 300", False),
        ("1500 < f_mhz <= 1500", False),
        ("1500 <= f_mhz <= 1500", True),
        ("f_mhz < 100 MHz and f_mhz > 6 GHz", False),
        ("f_mhz < 100 or f_mhz > 5000", True),
        ("f_mhz > 2400 GHz", False),  # beyond the input's own bound
        ('use == "limb" and use == "body"', False),
        ('use != "limb" and use != "body"', False),
        ('use == "limb" and not (f_mhz < 10 or f_mhz > 5)', False),
        ("is_far and d_mm < 20", False),
        ("is_far and d_mm < 60", True),
        ("not is_far and is_far", False),
    ],
)
def test_a_condition_that_can_never_hold(own, condition, possible):
    own.edit("tables:", "values: {is_far: {formula: d_mm > 50}}\ntables:")
    own.edit("when: d_mm > 50", "when: is_far")
    own.add_rule(f"mandatory: true, when: '{condition}', value: power_mw, at_most: 5 mW")
    assert own.faults() == ([] if possible else [("unreachable", line_of("rules:\n") + 2)])


def test_a_case_that_the_one_above_it_always_takes(own):
    cases = "[{when: f_mhz < 1000, formula: 1},\n    {when: f_mhz < 500, formula: 2}, {formula: 3}]"
    line = own.edit("tables:", f"values:\n  factor:\n   cases: {cases}\ntables:")
    own.edit("at_most: far_mw", "at_most: far_mw * factor")
    assert own.faults() == [("unreachable", line + 3)]


@pytest.mark.parametrize("test", ["value: power_mw, at_most: 5 mW", "met_when: power_mw <= 5 mW"])
def test_a_mandatory_rule_is_checked_and_tested_like_any_other(own, test):
    examples = f"[{{name: over, {LIMB}, expect: {{passed: false}}}}, {{name: body, {LIMB.replace('limb', 'body')}"
    own.add_rule(f"{MANDATORY}, {test}, examples: {examples}, expect: {{applies: false}}}}]")
    report = own.report("test")
    assert (own.faults(), report["failed"], report["never_passing"]) == ([], 0, ["far", "added"])
    own.edit("5 mW", "7 mW")
    assert own.report("test")["failed"] == 1


def test_a_route_that_an_amendment_adds_is_warned_of_and_a_mandatory_rule_is_not(own):
    rule = 'id: limb, clause: "3", source: text, summary: Limb., value: power_mw, at_most: 5 mW'
    route = "routes: [{id: limbs, title: Limbs}]\n"
    amend(own.folder, f"{route}rules: [{{{rule}, route: limbs, if_met: exempt, if_not: test}}]", base=OWN)
    report = own.report("check", MINE)
    assert [(each["code"], each["line"]) for each in report["warnings"]] == [("added-route", 2)]
    for words in (("check", MINE), ("diff", OWN, MINE)):
        said = " ".join(run("rules", *words, "--rules-dir", own.folder).stdout.split())
        assert "can only add passes" in said and "mandatory: true" in said
    amend(own.folder, f"rules: [{{{rule}, mandatory: true}}]", base=OWN)
    assert own.report("check", MINE)["warnings"] == []


def test_each_figure_that_no_example_would_notice_is_listed_until_one_does(own):
    def unnoticed():
        return {(x["line"], x["kind"], x["figure"]): x["mistakes"] for x in own.report("test")["unnoticed"]}

    found, boundary = unnoticed(), (line_of("when: d_mm <= 50"), "boundary", "50")
    assert found[boundary] == ["higher", "lower", "edge"]
    assert [figure for _, kind, figure in found if kind == "band"] == ["100", "300"]
    assert [figure for _, kind, figure in found if kind == "cell"] == [str(x) for row in ROWS.values() for x in row][1:]
    printed = " ".join(run("rules", "test", OWN, "--rules-dir", own.folder).stdout.split())
    assert f"ruleset.yaml:{boundary[0]}: near: boundary 50" in printed
    for distance, left in (("50 mm", ["higher"]), ("51 mm", None)):
        given = f"{{frequency: 900 MHz, power: 1 mW, distance: {distance}}}"
        own.edit("examples: [", f"examples: [{{name: {distance}, given: {given}, expect: {{applies: {bool(left)}}}}}, ")
        assert unnoticed().get(boundary) == left
