"""The worst point of a band, under rules that a user might write, against a dense sweep in plain Python."""

import math
import random

import pytest
from helpers import verdict

from rfexempt import InputError, RuleError
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.support import limits
from rfexempt.support.errors import Source

RULES = """
format: 1
title: A limit that varies across the band
sources: {own: Own}
outcomes:
  fine: {passes: true, label: Fine, conclusion: Fine}
  over: {passes: false, label: Over, conclusion: Over}
  open: {passes: false, label: Open, conclusion: Open}
uncovered: open
inputs:
  frequency: {as: f, unit: MHz, required: true, above: 0, band: true, summary: The frequency.}
  power: {as: p, unit: mW, required: true, above: 0, summary: The power.}
routes: [{id: only, title: Only}]
rules:
  - {id: limit, route: only, clause: "1", source: own, basis: primary, summary: The limit., when: "WHEN",
     value: p, at_most: "LIMIT", empirical: true, if_met: fine, if_not: over}
"""
PYTHON = {"exp": math.exp, "sqrt": math.sqrt, "ln": math.log, "log10": math.log10, "floor": math.floor}
PYTHON |= {"ceil": math.ceil, "round": lambda x: math.floor(x + 0.5)}

# Each dips from about 10 to about 2 within W of C. No comparison names C but the first.
NOTCHES = [
    "2 if abs(f - C) < W else 10",
    "10 - 8 * exp(0 - ((f - C) / W) ** 2)",
    "10 - 8 / (1 + (f - C) * (f - C) / W ** 2)",
    "10 - 8 / (1 + max(0, f * f - 2 * C * f + C * C) / 0.04)",
    "10 - 8 * max(0, 1 - abs(f - C) / W)",
    "min(10, 2 + abs(ln(f / C)) * C / W)",
    "10 - 8 * (floor(f / (C - W)) - floor(f / (C + W)))",
    "10 - 8 * (1 - min(1, ceil(abs(f / C - 1) * C / W - 1) if abs(f / C - 1) * C > W else 0))",
    "(f - 2000) / (f - 2000) * (10 - 8 * exp(0 - abs(f - C) / W))",
    "10 + (f - C) / 50 - 8 * 0.5 ** ((sqrt(f) - sqrt(C)) ** 2 * C / W ** 2)",
    "10 - 4 * ((f - C + W) / sqrt((f - C + W) ** 2 + W * W / 99) - (f - C - W) / sqrt((f - C - W) ** 2 + W * W / 99))",
]


def ruleset(limit, when="f > 0"):
    return build_ruleset("own@v1", (Source("ruleset.yaml", RULES.replace("LIMIT", limit).replace("WHEN", when)),))


def lowest(limit, points):
    formula = compile(limit, "limit", "eval")
    return min(eval(formula, PYTHON, {"f": f}) for f in points)  # noqa: S307


def sweep(low, high, count):
    return [low + (high - low) * step / count for step in range(count + 1)]


@pytest.mark.parametrize("shape", NOTCHES)
def test_a_narrow_notch_is_found(shape):
    draw = random.Random(shape)
    for width in (1, 0.01, 0.0001):
        centre = round(draw.uniform(2403, 2479), 5)
        limit = shape.replace("C", str(centre)).replace("W", str(width))
        result = verdict(ruleset(limit), frequency="2400-2483.5 MHz", power="5 mW")
        swept = lowest(limit, [*sweep(2400, 2483.5, 2000), *sweep(centre - 2 * width, centre + 2 * width, 2000)])
        assert swept < 3
        assert not result.passed, limit
        assert result.limit <= swept * (1 + 1e-5), limit  # the expanded square is no more exact than that
        assert result.limit == pytest.approx(lowest(limit, [result.worst_case.value]))


def random_formula(draw, depth):
    if depth == 0:
        return draw.choice(["f / 1000", f"(f - {draw.randrange(500, 3000)}) / 300", f"{draw.uniform(0.2, 3):.2f}"])
    a, b = (f"({random_formula(draw, depth - 1)})" for _ in "ab")
    forms = [f"{a} + {b}", f"{a} - {b}", f"{a} * {b}", f"{a} / (1 + {b} ** 2)", f"min({a}, {b})", f"max({a}, {b})"]
    forms += [
        f"sqrt(1 + abs({a}))",
        f"ln(2 + {a} * {a})",
        f"exp(0 - {a} ** 2)",
        f"floor({a}) + {b}",
        f"round({a}) * {b}",
    ]
    return draw.choice([*forms, f"{a} if {b} < 1.01 else {b}", f"(1 + abs({a})) ** (1 / (1 + abs({b})))"])


@pytest.mark.parametrize("seed", range(4))
def test_no_point_of_a_dense_sweep_is_worse_under_random_rules(seed):
    draw = random.Random(seed)
    for _ in range(15):
        limit, low = f"1 + abs({random_formula(draw, 3)})", draw.randrange(300, 2000) + 0.37
        high = low * draw.choice([1.05, 1.5, 3])
        result = verdict(ruleset(limit), frequency=f"{low}-{high} MHz", power="1.5 mW")
        swept = lowest(limit, sweep(low, high, 3001))
        assert result.limit <= swept * (1 + 1e-6), (limit, low, high)
        assert not (result.passed and swept < 1.5)


@pytest.mark.parametrize("when", ["f != 2441.3", "f < 2441.3 or f > 2441.3", "f - 2441.3 != 0"])
def test_one_frequency_that_no_rule_covers_is_found(when):
    result = verdict(ruleset("10", when), frequency="2400-2483.5 MHz", power="5 mW")
    assert (result.outcome, result.worst_case.value) == ("open", 2441.3)


@pytest.mark.parametrize(
    ("limit", "when"),
    [("10 * sqrt(f) / f ** 0.5", "f > 0"), ("10", "exp(ln(f)) ** 2 <= f * f"), ("10 + f / 2 - f / 2", "f > 0")],
)
def test_terms_that_cancel_do_not_stop_the_search(limit, when):
    result = verdict(ruleset(limit, when), frequency="2400-2483.5 MHz", power="5 mW")
    assert (result.passed, result.limit) == (True, pytest.approx(10))


def test_a_formula_that_has_no_value_inside_the_band_is_an_error():
    with pytest.raises(RuleError, match="no real result"):
        verdict(ruleset("10 + sqrt((f - 2441.3) ** 2 - 0.0001)"), frequency="2400-2483.5 MHz", power="5 mW")


def test_a_band_with_too_many_steps_is_refused_and_not_sampled(monkeypatch):
    monkeypatch.setattr(limits, "BAND_PROBES", 300)
    with pytest.raises(InputError, match="too many steps"):
        verdict(ruleset("10 - (f * 100 - floor(f * 100))"), frequency="2400-2483.5 MHz", power="5 mW")


@pytest.mark.parametrize(
    ("band", "distance", "worst"),
    [
        ("2402-2480 MHz", "60 mm", 2470),  # 95 mW at 50 mm holds from 2467.04 MHz on
        ("252-302.4 MHz", "20 cm", 252),  # the limit is level up to 300 MHz
        ("1500-2500 MHz", "20 cm", 1500),
    ],
)
def test_of_equally_bad_frequencies_the_lowest_is_named_in_few_digits(band, distance, worst):
    assert verdict(frequency=band, distance=distance, eirp="5 mW").worst_case.value == worst


@pytest.mark.parametrize(
    ("band", "distance", "exposure", "released"),
    [
        ("2402-2480 MHz", "100 mm", "extremity", 2472.2123334),
        ("5925-7125 MHz", "43 mm", "body", 6000.0000005),
        ("908.1-1089.7 MHz", "55 mm", "body", 1077.573305),
        ("606.0-636.3 MHz", "100 mm", "body", 607.185023),
        ("80-120 MHz", "100 mm", "extremity", 119.78563),
    ],
)
def test_a_step_inside_a_band_is_named_as_released_records_have_it(band, distance, exposure, released):
    result = verdict(frequency=band, distance=distance, exposure=exposure, power="1 mW")
    assert result.worst_case.value == pytest.approx(released, rel=1e-12)
