"""Rows judged by the column get exactly the plain engine's answer, or none."""

import random
from dataclasses import replace

import pytest
from helpers import D04, RULESETS, V05, V06, one_by_one, verdict

from rfexempt import RfexemptError, load_ruleset
from rfexempt.batch.column_findings import findings
from rfexempt.batch.input_columns import Column, bound_rows
from rfexempt.batch.whole_devices import from_verdict
from rfexempt.language.number_types.vector import distinct_in
from rfexempt.rulesets.building.ruleset import build_ruleset

FREQUENCIES = [0.009, 0.01, 0.3, 1.34, 2.44, 13.56, 99.9999999999999, 100, 250, 300, 1000, 1500, 2250, 4000, 6000, 6001]
BANDS = ["2402-2480 MHz", "824-849 MHz", "700-1500 MHz", "5.15-5.85 GHz", "5925-7125 MHz", "8-14 MHz", "LTE B12", "n71"]
DISTANCES = [0, 4.5, 5, 5.5, 10, 20, 49.5, 50, 50.4, 50.5, 100, 199.6, 200, 400, 401]
POWERS = [0.5, 1, 2.5, 9.6, 15, 30, 30.5, 60, 61, 75, 150, 150.5, 650, 3060]
OPTIONAL = {
    "gain": ["0 dBi", "2.15 dBi", "-3 dBd", "2 linear"],
    "exposure": ["body", "extremity", "Extremity"],
    "duty_cycle": ["100 %", "25 %", "0.5 %", "1 %"],
    "tune_up": ["0 dB", "1 dB", "±1.5 dB"],
    "implant": ["no", "no", "no", "yes"],
    "measured_sar": ["1.6 W/kg", "1.61 W/kg", "4 mW/g"],
}
EXTRAS = [[], ["gain"], ["gain", "exposure"], ["gain", "duty_cycle", "tune_up"], ["implant"], ["measured_sar"]]
ODD = ["", "5", "abc", "-1 mW", "0 mW", "5 MW", "1e999 mm", "<5 mm", "2400-2401 MHz", "8±101 dBm", "1,500 mW", "999 W"]


def random_row(draw):
    def figure(ties, low, high):
        return draw.choice(ties) if draw.random() < 0.6 else round(10 ** draw.uniform(low, high), draw.randrange(4))

    frequency, distance, power = figure(FREQUENCIES, 1, 3.8), figure(DISTANCES, 0, 2.4), figure(POWERS, 0, 3.3)
    row = {
        "frequency": draw.choice([f"{frequency} MHz", f"{frequency / 1000} GHz"]),
        "distance": draw.choice([f"{distance} mm", f"{distance / 10} cm"]),
    }
    if draw.random() < 0.4:
        top = round(frequency * draw.choice([1.01, 1.04, 1.3, 3]), 3)
        row["frequency"] = draw.choice([f"{frequency}-{top} MHz", draw.choice(BANDS)])
    if draw.random() < 0.1:
        row["distance"] = f">{distance} mm"
    if draw.random() < 0.1:
        row |= {"field_strength": f"{draw.randrange(60, 130)} dBuV/m", "measured_at": draw.choice(["3 m", "10 m"])}
    else:
        decibels = draw.randrange(-10, 35)
        texts = [f"{power} mW", f"{power} mW", f"{power / 1000} W", f"{decibels} dBm", f"{decibels}±1 dBm"]
        row[draw.choice(["power", "power", "eirp", "erp"])] = draw.choice(texts)
    row |= {key: draw.choice(OPTIONAL[key]) for key in draw.choice(EXTRAS)}
    if draw.random() < 0.08:
        row[draw.choice([*row, "eirp", "colour"])] = draw.choice(ODD)
    return row


def compared(ruleset, rows, confirmed_only=False):
    """The findings of the rows that were answered by the column, each checked against the plain engine."""
    found = []
    for keys in dict.fromkeys(map(tuple, rows)):
        alike = [row for row in rows if tuple(row) == keys]
        columns = {key: Column(*distinct_in([row[key] for row in alike])) for key in keys}
        for positions, read in bound_rows(ruleset, columns, range(len(alike)), confirmed_only):
            for answered, shared in findings(read):
                own = one_by_one(shared, len(answered))
                for at, finding in zip(answered, own, strict=True):
                    row = alike[positions[at]]
                    assert finding == from_verdict(verdict(ruleset, confirmed_only, **row), ruleset), row
                found += own
    return found


def edited(*changes):
    files = RULESETS[V06].files
    for old, new in changes:
        assert any(old in file.text for file in files)
        files = tuple(replace(file, text=file.text.replace(old, new)) for file in files)
    return build_ruleset(V06, files)


@pytest.mark.parametrize("confirmed_only", [False, True])
@pytest.mark.parametrize("rules", ["rss102@issue5", "rss102@issue6", "en62479@2010", "en62311@2020"])
def test_random_rows_get_the_plain_answer_in_other_markets(rules, confirmed_only):
    draw, ruleset = random.Random(f"{rules}{confirmed_only}"), load_ruleset(rules)
    rows = [{"gain": "2 dBi"} | random_row(draw) for _ in range(300)]
    rows = [{key: text for key, text in row.items() if key in ruleset.inputs} for row in rows]
    assert {each.passed for each in compared(ruleset, rows, confirmed_only)} == {True, False}


@pytest.mark.parametrize("rules", [V06, D04, "rss102@issue6"])
def test_rows_that_repeat_their_figures_get_the_plain_answer(rules):
    draw = random.Random(rules)
    choices = {"frequency": BANDS, "power": ["3 mW", "9 mW", "219 mW", "1500 mW"], "gain": ["0 dBi", "5.63 dBi"]}
    choices["distance"] = ["5 mm", "25 mm", "60 mm", "100 mm", "200 mm"]
    rows = [{key: draw.choice(texts) for key, texts in choices.items()} for _ in range(300)]
    assert len(compared(load_ruleset(rules), rows)) > 200


@pytest.mark.parametrize("confirmed_only", [False, True])
@pytest.mark.parametrize("rules", [V05, V06, D04])
def test_random_rows_get_the_plain_answer(rules, confirmed_only):
    draw = random.Random(f"{rules}{confirmed_only}")
    found = compared(RULESETS[rules], [random_row(draw) for _ in range(500)], confirmed_only)
    assert len(found) > 150 or (confirmed_only and rules == V05)
    if len(found) > 150:
        assert {each.passed for each in found} == {True, False}
        assert any(each.warnings for each in found)
        assert any(each.notes for each in found) or rules == D04
        assert any(each.value == each.limit for each in found)


def test_every_tie_of_the_exclusion_value_gets_the_plain_answer():
    rows = [
        {
            "frequency": f"{1000 * root**2:g} MHz",
            "power": f"{round(edge * mm / root) + step} mW",
            "distance": f"{mm} mm",
        }
        for root in (0.5, 1, 1.5, 2)
        for mm in (5, 10, 20, 30, 40, 50)
        for edge in (3, 3.05)
        for step in (-1, -0.5, 0, 0.5)
    ]
    found = compared(RULESETS[V06], rows)
    assert len(found) == len(rows)
    assert {3.0, 3.1} <= {each.value for each in found}


@pytest.mark.parametrize("confirmed_only", [False, True])
@pytest.mark.parametrize(
    "change",
    [
        ("basis: quoted\n    summary: Close to the body", "basis: unconfirmed\n    summary: Close to the body"),
        (
            "basis: quoted\n    summary: The power that reaches",
            "basis: unconfirmed\n    summary: The power that reaches",
        ),
        ("1500 MHz < frequency_mhz <= 6000 MHz and", "1000 MHz < frequency_mhz <= 6000 MHz and"),
        ("formula: max(distance_mm, 5 mm)", "formula: distance_mm"),
        ("when: duty_cycle_percent <= 1", "when: 1 / (distance_mm - 5) > 0.1 and verdict_passed"),
        ("when: duty_cycle_percent <= 1", "when: verdict_ratio > 0.5 or gain_dbi > 1"),
        ("when: implant", "when: conducted_mw > distance_mm * 10 and not implant"),
        ("and test_distance_mm <= 50 mm", "and test_distance_mm <= 50 mm and conducted_mw < frequency_mhz"),
        ("at_most: numeric_threshold\n", "below: general_mpe_mw_cm2 * 3 - 1\n"),
        ("at_most: numeric_threshold\n", "at_most: lowest_available(appendix_a, appendix_c, gain_dbi) ** 0.5\n"),
        ("and test_distance_mm <= 50 mm", "and test_distance_mm <= 50 mm and test_power_mw != test_distance_mm * 3"),
    ],
    ids=[
        "rule",
        "value",
        "overlap",
        "zero",
        "failing warning",
        "ratio",
        "scope",
        "condition",
        "table",
        "grid",
        "equality",
    ],
)
def test_other_rules_get_the_plain_answer(change, confirmed_only):
    draw = random.Random(change[1])
    assert compared(edited(change), [random_row(draw) for _ in range(150)], confirmed_only)


@pytest.mark.parametrize("rules", [V06, D04])
def test_figures_on_both_sides_of_each_threshold_get_the_plain_answer(rules):
    nudges = [1 + sign * 10.0**-digits for digits in (3, 7, 9, 11, 12, 14) for sign in (1, -1)] + [1]
    base = {"frequency": "900 MHz", "power": "40 mW", "distance": "20 mm", "gain": "0 dBi"}
    rows = [base | {"frequency": f"{f * n!r} MHz"} for f in (2.4, 100, 300, 1500, 6000) for n in nudges]
    rows += [base | {"distance": f"{d * n!r} mm"} for d in (5, 50.5, 200, 400) for n in nudges]
    assert len(compared(RULESETS[rules], rows)) > 50
    assert len(compared(RULESETS[rules], rows[::-1])) > 50


def test_an_unconfirmed_rule_is_named():
    ruleset = edited(("quoted\n    summary: Close to the body", "unconfirmed\n    summary: Close to the body"))
    (finding,) = compared(ruleset, [{"frequency": "2402 MHz", "power": "1 mW", "distance": "5 mm"}])
    assert finding.unconfirmed == ("sar-exclusion-within-50mm",)


@pytest.mark.parametrize("power", ["0 mW", "-1 mW", "5 MW", "5", "9999999999999 mW", "8±101 dBm"])
def test_a_known_unit_does_not_let_a_bad_figure_through(power):
    rows = [{"frequency": "2402 MHz", "distance": "5 mm", "power": text} for text in ("1 mW", power, "2 mW")]
    assert len(compared(RULESETS[V06], rows)) == 2
    with pytest.raises(RfexemptError):
        verdict(frequency="2402 MHz", distance="5 mm", power=power)
