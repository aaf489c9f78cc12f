"""Mandatory rules, and rules that are conditions."""

import pickle

import pytest
from engine.invented_rules import evaluated, invented
from helpers import verdict

import rfexempt
from rfexempt.engine.bounds.headroom import headroom
from rfexempt.engine.results.json_data import verdict_json

ROUTE = "route: one, value: p, at_most: 20"
ON_THE_LAP = "mandatory: true, when: lap, value: p, at_most: 5"
LAP = invented(ROUTE, ON_THE_LAP)


@pytest.mark.parametrize(
    ("power", "lap", "passed", "rule", "ratio", "mandatory"),
    [(10, "no", True, "r1", 0.5, []), (10, "yes", False, "r2", 2, [False]), (4, "yes", True, "r1", 0.2, [True]),
     (30, "yes", False, "r1", 1.5, [False])],
)  # fmt: skip
def test_a_mandatory_rule_only_takes_a_pass_away(power, lap, passed, rule, ratio, mandatory):
    result = verdict(LAP, frequency="900 MHz", power=f"{power} mW", lap=lap)
    assert (result.passed, result.rule, result.ratio) == (passed, rule, ratio)
    assert [each["passed"] for each in verdict_json(result).get("mandatory", [])] == mandatory
    compared = [step.value for step in result.trace if (step.kind, step.name) == ("comparison", "r2")]
    assert compared == mandatory
    assert pickle.loads(pickle.dumps(result)).trace == result.trace


def test_meeting_it_is_no_pass():
    rules = invented(f"{ROUTE}, when: f > 1000", ON_THE_LAP)
    assert verdict(rules, frequency="900 MHz", power="1 mW", lap="yes").outcome == "open"


def test_an_input_that_it_reads_is_asked_for():
    with pytest.raises(rfexempt.InputError, match='without "lap"'):
        verdict(LAP, frequency="900 MHz", power="1 mW")


def test_it_does_not_pass_where_its_limit_has_no_value():
    rules = invented(
        ROUTE,
        "mandatory: true, value: p, at_most: most",
        more="values: {most: {cases: [{when: f > 1000, formula: 5}]}}",
    )
    assert verdict(rules, frequency="900 MHz", power="1 mW").outcome == "open"


@pytest.mark.parametrize(("power", "passed", "point"), [(4, True, 900), (6, False, 2441)])
def test_it_binds_in_a_sliver_of_a_band(power, passed, point):
    rules = invented(ROUTE, "mandatory: true, when: 2441 <= f <= 2441.001, value: p, at_most: 5")
    result = verdict(rules, frequency="900-2500 MHz", power=f"{power} mW")
    assert (result.passed, result.worst_case.value) == (passed, point)
    assert [(each.ratio, each.worst_case.value) for each in result.mandatory] == [(power / 5, 2441)]


@pytest.mark.parametrize("confirmed_only", [False, True])
def test_an_unconfirmed_one_binds_in_both_modes_and_is_not_rested_on(confirmed_only):
    rules = invented(ROUTE, f"{ON_THE_LAP}, basis: unconfirmed")
    results = [verdict(rules, confirmed_only, frequency="900-950 MHz", power=f"{mw} mW", lap="yes") for mw in (4, 6)]
    assert [(each.passed, each.unconfirmed) for each in results] == [(True, ()), (False, ("r2",))]
    assert [step.filled for step in results[1].trace if step.kind == "comparison"] == ["6 <= 20", "6 <= 5"]


@pytest.mark.parametrize(("figure", "without", "passes"), [(5, 9, [False, False]), (9, 5, [True, False])])
def test_leaving_out_an_unconfirmed_limit_never_loosens_it(figure, without, passes):
    cited = "clause: '2', source: own, basis: unconfirmed, summary: The most."
    more = f"constants: {{most: {{value: {figure}, without: {without}, {cited}}}}}"
    rules = invented(ROUTE, "mandatory: true, value: p, at_most: most", more=more)
    results = [verdict(rules, only, frequency="900 MHz", power="7 mW") for only in (False, True)]
    assert ([each.passed for each in results], results[0].unconfirmed) == (passes, ("most",))


def test_it_binds_in_groups_and_bounds():
    group = ("route: together, value: sum(verdict_ratio), at_most: 1", "mandatory: true, value: sum(p), at_most: 7")
    rules, same = invented(ROUTE, ON_THE_LAP, group=group), "frequency: 900-950 MHz, power: 4 mW, lap: yes"
    result = evaluated(rules, same, same)
    assert (result.simultaneous[0].rule, result.simultaneous[0].value, result.passed) == ("g2", 8, False)
    room = headroom(result)[0]
    assert (room.power.value, room.group_power.value) == (5, 3)
    assert rfexempt.find_bounds(result.device, rules, "power").overall.value == 3.5


@pytest.mark.parametrize(("lap", "outcome"), [("yes", "fine"), ("no", "over")])
def test_a_condition_gives_a_verdict_without_figures(lap, outcome):
    result = verdict(invented("route: one, met_when: lap"), frequency="900-950 MHz", power="1 mW", lap=lap)
    assert (result.outcome, result.rule, result.reason, result.warnings) == (outcome, "r1", "The rule.", ())
    assert (result.value, result.limit, result.ratio, str(result.shown)) == (None, None, None, "")
    assert [(step.formula, step.value) for step in result.trace if step.kind == "comparison"] == [("lap", lap == "yes")]


def test_across_a_band_a_met_condition_is_the_least_bad():
    rules = invented(f"{ROUTE}, when: f >= 920", "route: one, when: f < 920, met_when: true")
    result = evaluated(rules, "frequency: 900-950 MHz, power: 1 mW")
    assert (result.transmitters[0].rule, result.transmitters[0].worst_case.value) == ("r1", 920)
    assert rfexempt.find_bounds(result.device, rules, "power").overall.value == 20


def test_a_bound_names_the_mandatory_rule_that_sets_it():
    rules = invented(ROUTE, "mandatory: true, when: f >= 940, value: p, at_most: 5")
    found = rfexempt.find_bounds(evaluated(rules, "frequency: 900-950 MHz, power: 1 mW").device, rules, "power").overall
    assert (found.value, found.rule) == (5, "r2")


def test_a_unit_fault_allows_no_pass_and_no_bound():
    rules = invented("route: one, value: w, at_most: 20, unit: mW", more="values: {w: {unit: W, formula: p / 1000}}")
    failing = evaluated(rules, "frequency: 900-950 MHz, power: 30 W")
    asks = [lambda: headroom(failing), lambda: rfexempt.find_bounds(failing.device, rules, "power")]
    asks += [lambda f=f: evaluated(rules, f"frequency: {f}, power: 10 W") for f in ("900 MHz", "900-950 MHz")]
    for ask in asks:
        with pytest.raises(rfexempt.RuleError) as caught:
            ask()
        assert caught.value.faults[0].code == "units"


def test_the_least_distance_heeds_a_window_inside_a_band():
    rules = invented(ROUTE, "mandatory: true, when: 920 < f < 921 and 100 <= d < 150, value: p, at_most: 5")
    device = evaluated(rules, "frequency: 900-950 MHz, power: 9 mW").device
    assert rfexempt.find_bounds(device, rules, "distance").overall.value == 150
