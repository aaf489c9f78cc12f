"""Requirements, options, units and closed routes, on an invented rule set. Figures are read off its table by hand."""

import pickle

import pytest
from helpers import ROOT, evaluate_one, evaluate_text, run, verdict

import rfexempt
from rfexempt.engine.results.json_data import verdict_json
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.support.errors import Source

FOLDER = ROOT / "tests/data/other-rules"
LIFT = rfexempt.load_ruleset("lift@v1", FOLDER)


def edited(old, new):
    text = LIFT.files[0].text
    assert old in text
    return build_ruleset("lift@v2", [Source("ruleset.yaml", text.replace(old, new))])


def group(*loads, rules=LIFT, **options):
    rows = ", ".join(f"{{name: L{n}, antenna: a{n}, {load}}}" for n, load in enumerate(loads))
    return evaluate_text(f"transmitters: [{rows}]", rules, **options).simultaneous[0]


@pytest.mark.parametrize(
    ("mass", "current", "binding", "outcome", "ratios"),
    [("50 kg", "1 A", "Weight", "allowed", [0.5, 0.2]), ("50 kg", "4 A", "Power draw", "allowed", [0.5, 0.8]),
     ("50 kg", "6 A", "Power draw", "inspect", [0.5, 1.2]), ("130 kg", "6 A", "Weight", "refused", [1.3, 1.2])],
)  # fmt: skip
def test_all_requirements_must_hold_and_the_worst_gives_the_figures(mass, current, binding, outcome, ratios):
    result = verdict(LIFT, mass=mass, reach="1 m", motors=2, current=current)
    assert (result.requirement, result.outcome, result.ratio) == (binding, outcome, pytest.approx(max(ratios)))
    assert [part["ratio"] for part in verdict_json(result)["requirements"]] == pytest.approx(ratios)


def test_a_requirement_that_does_not_apply_is_left_out():
    result = verdict(LIFT, mass="1 kg")
    assert (result.passed, [part.requirement for part in result.parts]) == (True, ["Weight"])
    assert [step.note for step in result.trace if step.kind == "requirement"] == ["applies", "does not apply"]


def test_where_no_requirement_applies_nothing_passes():
    rules = edited("{id: weight, title: Weight}", "{id: weight, title: Weight, when: mass_kg > 5}")
    assert verdict(rules, mass="1 kg").outcome == "ask"


@pytest.mark.parametrize("when", ["powered", "current_a > 0"])
def test_an_input_that_a_requirement_needs_is_asked_for_though_the_other_passes(when):
    with pytest.raises(rfexempt.InputError, match='without "current"'):
        verdict(edited("when: powered, group", f"when: {when}, group"), mass="1 kg", motors=2)


def test_an_input_is_asked_for_only_by_the_route_that_needs_it():
    assert verdict(LIFT, mass="2 kg").rule == "light"
    with pytest.raises(rfexempt.InputError, match='without "reach"'):
        verdict(LIFT, mass="3 kg")


def test_a_case_settles_one_requirement_or_all():
    one = verdict(LIFT, mass="1 kg", motors=9)
    assert (one.outcome, one.reason, [p.passed for p in one.parts]) == ("inspect", "Too many motors.", [True, False])
    assert (verdict(LIFT, mass="1 kg", floor=-1).outcome, verdict(LIFT, mass="1 kg", floor=-1).parts) == ("refused", ())


def test_each_requirement_is_shown_at_its_own_worst_point_of_a_band():
    result = verdict(LIFT, mass="40 kg", reach="1 m", floor="1-11", motors=1, current="7 A")
    assert [(p.worst_case.value, p.ratio) for p in result.parts] == [(11, 0.5), (1, 0.7)]
    assert (result.ratio, result.unconfirmed) == (0.7, ("allowed_kg",))


@pytest.mark.parametrize(("lesser", "outcome"), [("true", "escorted"), ("false", "allowed")])
def test_a_lesser_pass_anywhere_in_a_band_gives_the_verdict(lesser, outcome):
    """By hand, 5 kg is at its limit on the fifth floor. Below that it needs the table, where its ratio is small."""
    text = LIFT.files[0].text.replace("at_most: 2,", "at_most: storey,").replace("kg, if_met: allowed", "kg, if_met: X")
    text = text.replace("show_in: kg, if_met: X", "if_met: escorted").replace("if_met: X", "if_met: allowed")
    escorted = f"  escorted: {{passes: true, lesser: {lesser}, label: Escorted, conclusion: It needs an escort}}\n"
    rules = build_ruleset("lift@v2", [Source("ruleset.yaml", text.replace("  refused:", f"{escorted}  refused:"))])
    load = "mass: 5 kg, reach: 1 m, floor: 1-11"
    assert evaluate_text(f"transmitters: [{{{load}}}]", rules).transmitters[0].outcome == outcome
    assert group(load, "mass: 0.1 kg", rules=rules).value == pytest.approx(1 + 0.1)


def test_each_requirement_has_its_own_sum():
    heavy, hungry = "mass: 70 kg, reach: 1 m", "mass: 20 kg, reach: 1 m, motors: 1, current: 6 A"
    both = group(heavy, hungry)  # the binding ratios would add up to 1.3
    assert (both.passed, [part.value for part in both.parts]) == (True, pytest.approx([0.9, 0.6]))
    assert (group(hungry, hungry).outcome, group(hungry, hungry).rule) == ("inspect", "draw-sum")
    assert pickle.loads(pickle.dumps(both)).trace == both.trace


@pytest.mark.parametrize("confirmed_only", [False, True])
def test_a_closed_route_holds_in_both_modes_and_is_not_rested_on(confirmed_only):
    rules = edited("value: 150", "value: 90")
    passing = group(*["mass: 45 kg, reach: 1 m"] * 2, rules=rules, confirmed_only=confirmed_only)
    assert (passing.passed, passing.unconfirmed) == (True, ())
    closed = group(*["mass: 46 kg, reach: 1 m"] * 2, rules=rules, confirmed_only=confirmed_only)
    assert (closed.outcome, closed.reason) == ("inspect", "The cable would not bear it.")
    assert "(46 [L0] + 46 [L1]) > 90" in [step.filled for step in closed.trace]


def test_a_route_whose_closing_cannot_be_told_is_not_open():
    rules = edited("sum(mass_kg) > cable_kg", "sum(current_a) > 5")
    assert group("mass: 0.1 kg", "mass: 0.1 kg", rules=rules, partial=True).needs == ("current",)


@pytest.mark.parametrize("others", [0, 6])  # 7 members have too many combinations to try each
def test_a_group_must_pass_wherever_more_than_may_lie(others, monkeypatch):
    monkeypatch.setattr("rfexempt.engine.search.worst_group.MOST_COMBINATIONS", 100)
    loads = ['mass: 30 kg, reach: ">2 m"', "mass: 45 kg, reach: 1 m", *['mass: 0.01 kg, reach: ">2 m"'] * others]
    result = group(*loads)
    assert (result.passed, result.value) == (False, pytest.approx(30 / 50 + 0.45 + others * 0.005))
    assert 'L0 at 3 m, which ">2 m" includes' in result.warnings[0]
    assert group(*loads, rules=edited(", more_than_in_groups: true", "")).passed
    assert group('mass: 20 kg, reach: ">2 m"', loads[1]).value == pytest.approx(20 / 200 + 0.45)


@pytest.mark.parametrize(("floor", "reach", "limit"), [(16, 1, 70), (16, 2, 220), (0, 1, 100), (6, 1, 90)])
def test_past_the_last_row_the_line_holds_only_where_it_is_lower(floor, reach, limit):
    assert verdict(LIFT, mass="5 kg", floor=floor, reach=f"{reach} m").limit == pytest.approx(limit)


def test_a_cell_with_its_own_basis_is_confirmed():
    assert verdict(LIFT, True, mass="5 kg", reach="1.5 m").limit == 100
    assert verdict(LIFT, mass="5 kg", reach="1.5 m").unconfirmed == ()
    other = verdict(LIFT, mass="5 kg", reach="1.5 m", reading="smooth")
    assert (other.unconfirmed, other.confirm_with) == (("allowed_kg",), "rfexempt rules confirm lift@v1 --against FILE")
    assert not verdict(LIFT, True, mass="5 kg", reach="1.5 m", reading="smooth").passed


@pytest.mark.parametrize(
    ("figures", "passed"),
    [("value: mass_kg, at_most: lowest", False), ("value: mass_kg / lowest, at_most: 1", False),
     ("value: mass_kg - lowest, at_most: 0", False), ("value: 1, when: lowest > 5, at_most: 2", False),
     ("value: 2 * lowest + 1, at_most: 2000", True)],
)  # fmt: skip
@pytest.mark.parametrize("term", ["cable_kg", "current_a"])  # unconfirmed, and not given
def test_a_withheld_term_is_passed_over_only_where_that_is_safe(figures, passed, term):
    values = f"  most: {{formula: 500}}\n  lowest: {{formula: 'lowest_available(most, {term})'}}\n  powered:"
    text = LIFT.files[0].text.replace("  powered:", values).replace("value: mass_kg, at_most: 2", figures)
    rules = build_ruleset("lift@v2", [Source("ruleset.yaml", text)])
    result = evaluate_text("transmitters: [{mass: 300 kg, reach: 1 m}]", rules, confirmed_only=True, partial=True)
    assert result.passed == passed


def test_a_warning_for_rules_that_use_a_name():
    assert verdict(LIFT, mass="1 kg", reach="1 m").warnings == ()
    assert verdict(LIFT, mass="5 kg", reach="1 m", motors=1, current="9 A").warnings == ("The table decided.",)


@pytest.mark.parametrize(("motors", "current"), [("2", "1.5 A"), ("2 motors", "1500 mA"), ("2", "1500000 uA")])
def test_declared_units(motors, current):
    assert verdict(LIFT, mass="0.0001 t", motors=motors, current=current).value == pytest.approx(3)


@pytest.mark.parametrize(("current", "message"), [("3", "has no unit"), ("3 kg", "is not a unit of current")])
def test_only_a_count_may_go_without_its_unit(current, message):
    with pytest.raises(rfexempt.InputError, match=message):
        verdict(LIFT, mass="1 kg", motors=1, current=current)


def test_a_figure_is_shown_in_the_sets_unit_and_kept_in_its_own():
    light = verdict(LIFT, mass="1.5 kg")
    assert (str(light.shown), light.value, light.unit) == ("1500 g ≤ 2000 g", 1.5, "kg")
    assert str(verdict(LIFT, mass="5 kg", reach="1 m").shown) == "5 kg ≤ 100 kg"


@pytest.mark.parametrize(
    ("own", "flags", "said", "status"),
    [("", [], "reading=stepped (the default)", 1), ("options: {reading: smooth}", [], "reading=smooth", 0),
     ("", ["--option", "reading=smooth"], "reading=smooth", 0), ("", ["--set", "reading=smooth"], "reading=smooth", 0),
     ("options: {reading: smooth}", ["--option", "reading=stepped"], "overrides the file's own choice, smooth", 1),
     ("options: {reading: smooth}", ["--set", "reading=stepped"], "only supplies what the file lacks", 0),
     ("options: {readng: smooth}", [], 'did you mean "reading"?', 2), ("options: {mass: 1 kg}", [], "is an input", 2),
     ("", ["--option", "reading=rough"], "is not stepped or smooth", 2)],
)  # fmt: skip
def test_options(own, flags, said, status):
    text = f"rules: lift@v1\n{own}\ntransmitters: [{{mass: 120 kg, reach: 1.5 m}}]"
    result = run("evaluate", "-", "--rules-dir", FOLDER, *flags, stdin=text)
    assert (result.exit_code, said in result.output) == (status, True), result.output


def test_the_terminal_shows_each_requirement_and_how_to_confirm():
    text = "device: {crate_id: C-1, fcc_id: X}\ntransmitters: [{mass: 50 kg, reach: 2 m, motors: 2, current: 4 A}]"
    output = run("evaluate", "-", "--rules", "lift@v1", "--rules-dir", FOLDER, stdin=text).stdout
    rows = [line.split() for line in output.splitlines()]
    assert rows[0] == ["Crate", "C-1"]
    assert ["Weight", "50", "kg", "≤", "200", "kg", "0.25", "2", "Allowed", "(unconfirmed)"] in rows
    assert "rfexempt rules confirm lift@v1 --against FILE" in output
    assert [(o.key, o.value, o.default) for o in evaluate_one(LIFT, mass="1 kg").options] == [
        ("reading", "stepped", True)
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("by-hand, requirement: weight,", "by-hand,", 'lacks "requirement"'),
     ("by-hand, requirement: weight,", "by-hand, requirement: wieght,", 'did you mean "weight"'),
     ("closes: shares", "closes: by-hand", 'unknown route "by-hand"'),
     ("outcome: refused, summary: It does", "outcome: allowed, summary: It does", "cannot stand here"),
     ("  powered:", "  weight_ratio: {formula: 1}\n  powered:", "which is in use"),
     ("value: load_a, at_most", "value: weight_ratio, at_most", "only once the verdict has been reached"),
     ("{kg: g}", "{kg: A}", "cannot be shown in"), ("{measures: current}", "{measures: power}", "of power already"),
     ("mA: {of: A,", "mA: {of: µA,", "in a circle"), ("{1: {1: quoted}}", "{1: {7: quoted}}", "there is no cell"),
     (" default: stepped,", "", 'an option needs a "default"'), ("key: crate_id", "key: crate", "must end in _id"),
     ('linear_when: reading == "smooth"', "linear_when: storey", "where true or false is needed")],
)  # fmt: skip
def test_faults_in_the_rule_file(old, new, message):
    with pytest.raises(rfexempt.RuleError, match=r"ruleset.yaml:\d+") as caught:
        edited(old, new)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("change", "inputs", "passed", "marked"),
    [("rules: [{id: light, at_most: 1}]", {"mass": "101 kg", "reach": "1 m"}, False, "light"),
     ("values: {powered: {formula: false}}", {"mass": "1 kg", "motors": 9}, True, "powered")],
)  # fmt: skip
def test_an_amendment_that_gave_no_figure_is_still_marked(change, inputs, passed, marked):
    text = f"format: 1\ntitle: Amended\namends: {LIFT.pin}\n{change}\n"
    result = verdict(build_ruleset("lift@v2", [Source("v2/ruleset.yaml", text), *LIFT.files]), **inputs)
    assert (result.passed, marked in result.unconfirmed) == (passed, True)
    revisions = {step.name: step.revision for step in result.trace}
    assert (revisions[marked], revisions["by-hand"]) == ("lift@v2", "lift@v1")


@pytest.mark.parametrize(
    ("floor", "reading", "working"),
    [(1, "stepped", ""), (6, "stepped", "100 + (6 - 1) / (11 - 1) × (80 - 100) = 90 kg"),
     (6, "smooth", "in row 1, 100 + (1.5 - 1) / (2 - 1) × (200 - 100) = 150 kg; "
                   "in row 11, 80 + (1.5 - 1) / (2 - 1) × (220 - 80) = 150 kg; "
                   "between the rows, 150 + (6 - 1) / (11 - 1) × (150 - 150) = 150 kg")],
)  # fmt: skip
def test_the_trace_shows_how_a_limit_is_interpolated(floor, reading, working):
    trace = verdict(LIFT, mass="5 kg", floor=floor, reach="1.5 m", reading=reading).trace
    assert [step.working for step in trace if step.kind == "table"] == [working]
