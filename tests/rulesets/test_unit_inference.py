import copy
import json

import pytest
from amending import amended
from helpers import verdict

from rfexempt import RuleError
from rfexempt.engine.binding import Inputs
from rfexempt.engine.scope import Scope
from rfexempt.language.formulas import syntax_tree
from rfexempt.rulesets.building.ruleset import build_draft, build_ruleset
from rfexempt.rulesets.catalog import find_homes
from rfexempt.support.errors import Source

UNITS = {
    **{"p_mw": "mW", "p_w": "W", "p_dbm": "dBm", "p_dbw": "dBW", "g_dbi": "dBi", "g_dbd": "dBd", "loss_db": "dB"},
    **{"d_mm": "mm", "d_cm": "cm", "d_m": "m", "f_mhz": "MHz", "f_ghz": "GHz", "duty": "%", "factor": ""},
    **{"e_v_m": "V/m", "e_dbuv_m": "dBµV/m", "h_a_m": "A/m", "s_w_m2": "W/m²", "s_mw_cm2": "mW/cm²"},
    **{"i_a": "A", "i_ma": "mA", "turns": "turns", "pulse_s": "s"},
}
INPUTS = {name: {"unit": unit, "summary": "S."} for name, unit in UNITS.items()}
BASE = f"""
format: 1
title: T
sources: {{s: S}}
units: {{dBd: {{of: dBi, plus: 2.15}}, turns: {{measures: turns, count: true}}, A: {{measures: current}},
  mA: {{of: A, times: 0.001}}}}
outcomes: {{good: {{passes: true, label: G, conclusion: G}}, bad: {{passes: false, label: B, conclusion: B}}}}
uncovered: bad
inputs: {json.dumps(INPUTS, ensure_ascii=False)}
constants: {{share: {{value: 2.56, clause: C, source: s, basis: primary, summary: S.}}}}
routes: [{{id: r, title: R}}]
"""


def built(case):
    """A case is `UNIT = FORMULA`, or a formula alone, with any further keys after a semicolon."""
    written, _, keys = case.partition("; ")
    unit, _, formula = written.rpartition(" = ")
    entry = f"format: 1\nvalues:\n  x:\n    formula: '{formula}'\n    unit: '{unit}'\n    {keys}"
    return build_ruleset("t@v1", [Source("base.yaml", BASE), Source("x.yaml", entry)])


@pytest.mark.parametrize(
    "case",
    [
        "W = p_mw / 1000",
        "W = p_mw * duty / 100000",
        "mW = 0.1 * p_w * 1000",
        "W = p_mw / 2000",
        "W = max(p_mw / 1000, p_w, 2)",
        "W = max(p_mw, 5) / 1000",
        "in = d_mm / 25.4",
        "% = 100 * p_mw / (p_w * 1000)",
        "mW/cm² = p_mw / (4 * pi * (d_mm / 10) ** 2)",
        "mW/cm² = 7.96 * p_mw / d_mm ** 2",
        "mW/cm² = 25 * p_mw / (pi * d_mm ** 2)",
        "mW/cm² = p_mw / (4 * pi * 20 ** 2)",
        "µW/cm² = 1000 * s_mw_cm2",
        "W/m² = p_w / (2 * pi * d_m * 1.5)",
        "W = 4 * pi * d_m ** 2 * 10",
        "cm = sqrt(p_mw / (4 * pi))",
        "cm = 8.92 * sqrt(p_w / s_mw_cm2)",
        "V/m = sqrt(30 * p_w) / d_m",
        "V/m = sqrt(0.03 * p_mw) / d_m",
        "V/m = sqrt(30 * p_w) / 3",
        "V/m = 3 * sqrt(f_mhz)",
        "mW/cm² = e_v_m ** 2 / 3770",
        "W/m² = e_v_m ** 2 / (120 * pi)",
        "W/m² = e_v_m * h_a_m",
        "µT = h_a_m * 4 * pi / 10",
        "mm = 299792.458 / f_mhz / (2 * pi)",
        "mW = 2 * d_mm",
        "mW/cm² = s_w_m2 / 2",
        "m = 12 / e_v_m * sqrt(p_w)",
        "W = 3 * (d_m / f_mhz) ** 2 * f_ghz ** 0.5; empirical: [m^2, MHz, sqrt(GHz)]",
        "mW = p_mw + (d_mm - 50) * f_mhz / 150",
        "mW = share * d_mm / sqrt(f_ghz)",
        "mW = 20 + 10 * log10(f_mhz)",
        "mW = p_mw * pulse_s * f_mhz",
        "W = p_mw * factor / 100000",
        "mW EIRP = p_mw",
        "A-turns = turns * i_a",
        "dBm = p_dbm + g_dbd - loss_db",
        "dBW = p_dbm - 30",
        "dBm = 10 * log10(p_w) + 30",
        "dBm = e_dbuv_m + 20 * log10(d_m) - 104.77",
        "dB = p_dbm - to_db(p_mw)",
        "W = 10 ** (p_dbm / 10) / 1000",
        "V/m = 10 ** (e_dbuv_m / 20) / 1e6",
        "mW = p_mw * 10 ** (g_dbi / 10)",
        "p_mw / d_mm * sqrt(f_ghz) <= 3",
        "p_mw * duty / (p_w * 1000) <= 100",
        "(p_w if d_mm > 200 else p_mw) <= (2 if d_mm > 200 else 20)",
        "mW = d_mm * sqrt(f_ghz); empirical: true",
        "W = 19.2 * d_m ** 2 if d_mm > 5 cm else 1; empirical: [m]",
    ],
)
def test_a_formula_that_may_be_right_has_no_fault(case):
    assert built(case).unit_faults == ()


@pytest.mark.parametrize(
    ("case", "said"),
    [
        ("mW = p_w", '"p_w" is in W, but "x" is in mW use a name in mW, or convert it with "* 1000"'),
        ("W = p_mw / 100", 'the names in "p_mw / 100" give mW, but "x" is in W use names whose units match, or '),
        ("W = p_mw * 1000", '"/ 1000"'),
        ("mW = p_mw * duty / 10", "give mW·%"),
        ("mW = 2.5 * p_w", "give W"),
        ("mW = round(max(p_mw, p_w))", '"p_w" is in W'),
        ("mW = p_mw if d_mm < 5 else p_w", '"p_w" is in W'),
        ("mW = lowest_available(p_mw, p_w)", '"p_w" is in W'),
        ("mW/cm² = share * p_mw / (4 * pi * d_mm ** 2)", "give mW/mm²"),
        ("mW/cm² = p_mw / (4 * pi * d_cm)", "give mW/cm,"),
        ("mW/cm² = p_mw / d_cm", "give mW/cm,"),
        ("mW/cm² = s_w_m2", "is in W/m²"),
        ("cm = p_mw / (4 * pi * s_mw_cm2)", '"x" is in cm'),
        ("cm = sqrt(p_w / (4 * pi * s_mw_cm2))", '"x" is in cm'),
        ("V/m = sqrt(30 * p_w) / d_mm", '"* 1000"'),
        ("V/m = sqrt(30 * p_mw) / d_m", '"x" is in V/m'),
        ("V/m = sqrt(30 * p_w) / d_m ** 2", '"x" is in V/m'),
        ("mW/cm² = e_v_m ** 2 / 377", '"x" is in mW/cm²'),
        ("W/m² = e_v_m ** 2 / 3770", '"x" is in W/m²'),
        ("mm = 299792.458 / f_ghz / (2 * pi)", '"x" is in mm'),
        ("A = turns * i_ma", "give turns·mA"),
        ("p_w / p_mw", "a ratio has no unit"),
        ("d_m < d_mm", '"d_mm" is in mm, but "d_m" is in m'),
        ("p_dbm <= p_mw", "is in mW"),
        ("dBm = p_dbw + g_dbi", "give dB(W)"),
        ("dBm = p_dbm + p_mw", '"p_mw" is in mW'),
        ("dBi = g_dbd", "is in dBd"),
        ("mW = p_mw * g_dbi", "decibels cannot be multiplied"),
        ("mW = from_db(p_dbw)", "give W"),
        ("mW = from_db(p_mw)", "takes decibels"),
        ("dBm = 10 * log10(p_w)", "give dB(W)"),
        ("W = 19.2 * d_mm ** 2; empirical: [m]", '"d_mm" gives mm² here, but this empirical formula takes m'),
        ("W = 19.2 * d_m; empirical: [m²]", "gives m here, but this empirical formula takes m²"),
        ("p_mw / d_mm * f_ghz; empirical: [mW, mm, √GHz]", "takes √GHz"),
        ("W/m² = e_v_m / 377", "give (V/m)"),
        ("V/m = 30 * sqrt(p_w) / d_m", '"x" is in V/m'),
        ("W = p_mw; empirical: true", '"p_mw" is in mW'),
        ("d_mm >= 20 mW", '"20 mW" cannot be converted to the unit of "d_mm", mm'),
        ("2 GHz <= (f_ghz if d_mm > 5 else f_mhz)", '"f_mhz" is in MHz'),
        ("mW/cm² = 2.5 * max(s_w_m2, 2 W/m²)", "give (W/m²)"),
        ("factor >= 20 cm", '"factor" has no unit'),
        ("p_mw / 1000 <= 20 mW", "cannot be converted"),
        ("p_mw / 2000 <= 1 W", "cannot be converted"),
        ("mW = p_mw * 3 dB", "decibels cannot be multiplied"),
    ],
)
def test_a_slip_is_a_unit_fault_at_its_line(case, said):
    (fault,) = built(case).unit_faults
    assert said in f"{fault.message} {fault.hint}"
    assert (fault.code, fault.place.file_and_line) == ("units", "x.yaml:4")


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("d_mm >= 20 cm and not d_mm > 0.2m", True),
        ("19.9 cm < d_mm < 8 in", True),
        ("p_mw <= 0.1 W and p_mw >= 20 dBm and p_dbm == 100 mW", True),
        ("p_mw / 1000 == 0.1 W", True),
        ("p_mw * duty / 100 == 0.05 W", True),
        ("2 * p_mw == 0.2 W and p_mw / 10 == 0.01 W", True),
        ("2 * p_mw > 23 dBm and p_dbm + g_dbi < 0.2 W", True),
        ("duty == 50 % and p_mw / p_mw == 100 %", True),
        ("mW = -10 dBm", 0.1),
        ("mW = 1 W if d_mm > 1 m else 2 W", 2000),
        ("mm = max(d_mm, 1 ft)", 304.8),
        ("mW = p_mw + (d_mm - 5 cm) * 0.1 W/cm", 1600),
        ("mW/cm² = 10 W/m² * f_mhz / 1.5 GHz", 2),
        ("W = 19.2 W/m² * d_mm ** 2", 0.768),
        ("log10(30 GHz / f_mhz)", 1),
        ("p_mw * 25 %", 25),
        ("p_mw / 1 W", 0.1),
        ("p_mw / 1000 / 1 W", 0.1),
        ("dBm = p_dbm + 3 dB", 23),
        ("W = 2 * (d_mm - 5 cm) ** 2 / 1 cm; empirical: [mm]", 4500),
    ],
)
def test_a_figure_with_a_unit_is_converted_and_keeps_its_text(case, expected):
    ruleset = built(case)
    given = {"d_mm": 200.0, "p_mw": 100.0, "p_dbm": 20.0, "g_dbi": 3.0, "duty": 50.0, "f_mhz": 3000.0}
    assert (ruleset.unit_faults, Scope(ruleset, Inputs(given))["x"]) == ((), pytest.approx(expected))
    assert ruleset.names["x"].cases[0].formula.text in case


@pytest.mark.parametrize("case", ["d_mm > 5 furlongs", "2 pi", "mW = 1; empirical: [furlongs]"])
def test_an_unknown_unit_does_not_load(case):
    with pytest.raises(RuleError, match="unknown unit"):
        built(case)


def test_the_tree_of_a_text_with_units_has_the_columns_of_the_text():
    text = "1 mW/cm² * (x + -3 µW) <= 2 W"
    tree = copy.deepcopy(syntax_tree(text))
    parts = [tree, tree.left.left, tree.left.right, tree.left.right.right]
    assert [text[each.col_offset : each.end_col_offset] for each in parts] == [text, "1 mW/cm²", "x + -3 µW", "-3 µW"]
    assert (parts[3].value, parts[3].unit) == (-3, "µW")


def test_a_limit_with_a_unit_is_converted_and_shown_in_that_unit(tmp_path):
    rule = "{id: sar-exclusion-within-50mm, value: eirp_w, unrounded: null, at_most: 20 mW}"
    ruleset = amended(tmp_path, f"values: {{eirp_w: {{unit: W, formula: eirp_mw / 1000}}}}\nrules: [{rule}]")
    found = verdict(ruleset, frequency="2402 MHz", eirp="10 W", distance="5 mm")
    assert (found.passed, found.value, found.limit, found.unit) == (False, 10, 0.02, "W")
    assert ruleset.provisions["sar-exclusion-within-50mm"].shown_unit == "mW"


def test_units_pass_through_values_without_one_and_through_group_functions(tmp_path):
    values = "values: {half: {formula: conducted_mw / 2}}"
    ruleset = amended(tmp_path, values + "\ngroup_rules: [{id: sum-of-ratios, value: sum(half), unit: W}]")
    assert [fault.message for fault in ruleset.unit_faults] == [
        'the names in "half" give mW, but the rule\'s figure is in W'
    ]


@pytest.mark.parametrize(
    ("name", "formula", "unit", "faults"),
    [
        ("p_w", "eirp_mw / 1000", "W", 0),
        ("p_w", "eirp_mw / 100", "W", 1),
        ("p_w", "eirp_mw / 1000", "mW", 1),
        ("over_1_w", "eirp_mw", "mW", 0),
    ],
)
def test_a_value_without_a_unit_has_the_one_that_its_name_ends_in(tmp_path, name, formula, unit, faults):
    rule = f"{{id: mpe-limit, value: {name}, at_most: 20, unit: {unit}}}"
    assert len(amended(tmp_path, f"values: {{{name}: {{formula: {formula}}}}}\nrules: [{rule}]").unit_faults) == faults


def test_a_name_that_is_at_fault_causes_no_unit_fault():
    text = BASE + "values: {half: {formula: lost / 2}, x: {formula: lost > 5 mm and half > 5 mm}}"
    draft = build_draft("t@v1", [Source("base.yaml", text)])
    assert ({fault.code for fault in draft.faults}, draft.ruleset.unit_faults) == ({"unknown-name"}, ())


def test_no_shipped_content_has_a_unit_fault():
    for home in find_homes().values():
        for each in (home, *home.superseded()):
            assert each.load().unit_faults == ()


def test_only_a_pinned_amendment_is_held_to_the_units_that_its_base_lists(tmp_path):
    rule = "id: sar-exclusion-beyond-50mm-above-1500mhz"
    base = amended(tmp_path, f"rules: [{{{rule}, empirical: [mm]}}]")
    change = f"rules: [{{{rule}, at_most: power_at_50mm_mw + (distance_cm - 5) * 100}}]"
    assert len(amended(tmp_path, change, "mine@v2", base.pin).unit_faults) == 1
    assert amended(tmp_path, change, "mine@v3", base.id).unit_faults == ()
