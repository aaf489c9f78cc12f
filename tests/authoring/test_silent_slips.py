"""Slips in a user's own rules that must not end in a silent pass."""

import pytest
from amending import MINE, amend, amended
from helpers import V06, evaluate_one, run

RADIO = {"frequency": "2402 MHz", "power": "8 mW", "distance": "5 mm"}
CAP = "clause: X, source: guidance, basis: primary, summary: A cap., value: conducted_mw, at_most: 5 mW"
LOOP = """
units: {A: {measures: current}}
inputs:
  current: {as: current_a, unit: A, above: 0, summary: The current.}
values:
  r_m: {unit: m, formula: distance_mm / 1000}
rules:
  - {id: field, mandatory: true, clause: X, source: guidance, unit: A/m, at_most: 1, value: FORMULA}
"""


@pytest.mark.parametrize(
    ("formula", "faulty"),
    [
        ("current_a / (2 * pi * r_m)", False),
        ("current_a * r_m ** 2 / (2 * (2 * r_m ** 2) ** 1.5)", False),
        ("current_a / (2 * pi * distance_mm) * r_m / r_m", True),
        ("current_a * r_m ** 2 / (2 * (2 * r_m ** 2))", True),
    ],
)
def test_a_current_over_a_length_is_held_to_amperes_per_metre(tmp_path, formula, faulty):
    assert bool(amended(tmp_path, LOOP.replace("FORMULA", formula), base=V06).unit_faults) == faulty


@pytest.mark.parametrize(("edge", "provisional"), [("2400", True), ("2.4", False)])
def test_a_condition_beyond_the_bounds_of_a_converted_input_is_a_fault(tmp_path, edge, provisional):
    rules = amended(tmp_path, f"rules: [{{id: cap, mandatory: true, when: frequency_ghz >= {edge}, {CAP}}}]", base=V06)
    assert any("rules check" in each.message for each in evaluate_one(rules, **RADIO).provisional) == provisional


def test_a_pass_that_ignores_a_stricter_rule_in_a_new_route_says_so(tmp_path):
    text = "routes: [{id: lap, title: Lap}]\n"
    text += f"rules: [{{id: cap, route: lap, if_met: exempt, if_not: evaluation_required, {CAP}}}]"
    rules = amended(tmp_path, text, base=V06)
    (warning,) = evaluate_one(rules, **RADIO).warnings
    assert 'does not meet "cap"' in warning and "mandatory: true" in warning
    assert evaluate_one(rules, **RADIO | {"power": "4 mW"}).warnings == ()


def test_a_mandatory_cap_is_no_fault_and_a_file_that_notepad_renamed_is_named(tmp_path):
    main = amend(tmp_path, f"rules: [{{id: cap, mandatory: true, {CAP}}}]", base=V06)
    main.with_name("more.yaml.txt").write_text("constants: {numeric_threshold_1g: {value: 1}}")
    checked = run("rules", "check", MINE, "--rules-dir", tmp_path)
    assert checked.exit_code == 0, checked.output
    assert "more.yaml.txt: is no part of the rule set" in " ".join(checked.output.split())


def test_a_band_ten_times_out_is_a_fault_unless_an_example_expects_it(own):
    own.edit("expect: {limit: 200}", "expect: {passed: true}")
    line = own.edit("value: 200}", "value: 3000}")
    assert own.faults() == [("outlier", line)]
    given = "{frequency: 900 MHz, power: 1 mW, distance: 60 mm}"
    own.edit(
        "beyond: no_value, ", f"beyond: no_value, examples: [{{name: so, given: {given}, expect: {{value: 3000}}}}], "
    )
    assert own.faults() == []
