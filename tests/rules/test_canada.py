"""Both issues of RSS-102 against the arithmetic of canada.py."""

import random
from dataclasses import replace
from itertools import product

import pytest
from helpers import V06, verdict
from rules.radios import Radio, alone, any_radio, around, evaluated, figures, near, ruleset, spread, together

import rfexempt
from rules import canada

ISSUE5, ISSUE6 = "rss102@issue5", "rss102@issue6"
INTERPOLATED = "options: {distance_reading: interpolate}"
COIL = (10, 0.5, 40)
both_issues = pytest.mark.parametrize("issue", [5, 6])


def passes(parts):
    return all(outcome in ("exempt", "compliant") for outcome, _, _ in parts)


def agrees(issue, radio, interpolate=False):
    expected = canada.requirements(issue, radio, interpolate)
    found = alone(f"rss102@issue{issue}", radio, more=INTERPOLATED * interpolate)
    assert found.passed == passes(expected), radio
    assert [figures(each) for each in found.parts or [found]] == [near(each) for each in expected], radio
    return found


def any_kind(chance, issue, **fixed):
    kinds = [{}, {}, {}, {"implant": True}, {"sar": spread(chance, 0.1, 10)}]
    coil = (chance.randint(1, 40), spread(chance, 0.01, 3), chance.choice([30, 100, 101]))
    kinds += [{"mhz": spread(chance, 0.002, 12), "mm": spread(chance, 0.1, 70), "coil": coil if issue == 6 else None}]
    return any_radio(chance, **chance.choice(kinds) | fixed)


@pytest.mark.parametrize(("issue", "interpolate"), [(5, False), (6, False), (6, True)])
def test_seeded_transmitters(issue, interpolate):
    chance = random.Random(issue)
    outcomes = {agrees(issue, any_kind(chance, issue), interpolate).outcome for _ in range(400)}
    assert outcomes == set(ruleset(ISSUE6).outcomes)


@both_issues
def test_every_cell_and_both_sides_of_every_row_and_column(issue):
    for mhz, mm in product(canada.TABLES[issue], range(5, 55, 5)):
        assert agrees(issue, Radio(mhz, mm)).limit == canada.TABLES[issue][mhz][mm // 5 - 1]
    for mhz, mm in product(around(*canada.TABLES[issue], 6000, 30000), (0, 27, 199.99)):
        agrees(issue, Radio(mhz, mm))
    for mm, interpolate in product(around(*range(5, 55, 5), 200), {False, issue == 6}):
        agrees(issue, Radio(5900, mm), interpolate)


@both_issues
def test_both_sides_of_every_edge_of_the_field_routes(issue):
    for mhz, mw, worker in product(around(0.003, 10, 20, 48, 100, 300, 6000, 150000), (500, 9000), (False, True)):
        agrees(issue, Radio(mhz, 200, mw, worker=worker))
    agrees(issue, Radio(300000, 200, 5000))


def test_both_sides_of_every_edge_of_the_coil_exemption():
    for mhz, mm, size in product(around(0.003, 10), around(0.15, 50), (100, 100.001)):
        agrees(6, Radio(mhz, mm, coil=(10, 0.4, size)))


@both_issues
def test_a_band_is_no_better_than_any_frequency_in_it(issue):
    chance = random.Random(issue)
    edges = [10, 20, 48, 100, *canada.TABLES[issue], 6000, 30000]
    for edge in edges * 3:
        low, high = round(edge * chance.uniform(0.7, 1), 2), round(edge * chance.uniform(1, 1.4), 2)
        radio = any_radio(chance, mhz=low, mw=spread(chance, 0.1, 1000))
        points = [*(low + (high - low) * step / 50 for step in range(50)), high, *around(*edges)]
        sweep = [canada.requirements(issue, replace(radio, mhz=mhz)) for mhz in points if low <= mhz <= high]
        found = alone(f"rss102@issue{issue}", replace(radio, top_mhz=high))
        assert found.passed == all(map(passes, sweep)), (radio, high)
        if found.passed:
            assert found.ratio == pytest.approx(max(value / limit for ((_, value, limit),) in sweep), rel=0.02)


@both_issues
def test_seeded_groups_that_mix_every_kind_of_member(issue):
    chance, verdicts = random.Random(issue), set()
    drawn = (any_kind(chance, issue) for _ in range(20000))
    passing = [(each, parts) for each in drawn if passes(parts := canada.requirements(issue, each))]
    heavy = [each for each, parts in passing if max(value / limit for _, value, limit in parts) > 0.3]
    for _ in range(150):
        radios = chance.sample(heavy, chance.randint(2, 5))
        heat, coils = canada.together(issue, radios)
        found = together(f"rss102@issue{issue}", *radios)
        assert (found.passed, found.value) == (max(heat, coils) <= 1, near(max(heat, coils))), radios
        assert [each.value for each in found.parts or [found]] == near([heat, coils] if coils else [heat])
        verdicts.add((found.rule, found.passed))
    assert len(verdicts) == (4 if issue == 6 else 2)


def test_a_member_whose_band_crosses_6_ghz_counts_at_its_worse_side():
    wifi = Radio(5925, 5, 0.9, top_mhz=7125)
    assert together(ISSUE6, wifi, Radio(1880, 10, sar=0.8)).value == near(0.5 + 0.25 * 0.9 / (1 - 200 / 2300))


@both_issues
def test_a_lower_bound_on_the_distance_must_also_pass_at_20_cm(issue):
    rules, on_a_limb = f"rss102@issue{issue}", Radio(300, 60, 800, limb=True)  # the table allows 860 mW or more
    assert alone(rules, on_a_limb).passed
    assert not alone(rules, replace(on_a_limb, sign=">")).passed
    each = Radio(300, 60, 340, sign=">")  # a quarter of the total at 60 mm, but over half of it at 200 mm
    assert alone(rules, each).passed
    assert together(rules, *[replace(each, sign="")] * 2).passed
    assert not together(rules, each, each).passed


def test_six_dbm_at_5_mm_is_excluded_by_the_fcc_and_not_in_canada():
    radio = Radio(2402, 5, 10**0.6)
    assert (alone(V06, radio).passed, alone(ISSUE6, radio).passed) == (True, False)


@pytest.mark.parametrize("distance", ["5 mm", "20 cm"])
def test_a_conducted_power_needs_its_gain(distance):
    with pytest.raises(rfexempt.InputError, match='without "gain"'):
        verdict(ruleset(ISSUE6), frequency="2402 MHz", power="0.01 mW", distance=distance)


def test_a_coil_is_asked_for_by_name_and_never_passes_without_its_figures():
    low = {"frequency": "125 kHz", "eirp": "0.01 mW", "distance": "5 mm"}
    whole = {"coil_turns": "10", "coil_current": "500 mA", "coil_size": "4 cm"}
    assert verdict(ruleset(ISSUE6), **low, **whole).passed
    assert all(key in verdict(ruleset(ISSUE6), **low).reason for key in whole)
    for key in whole:
        with pytest.raises(rfexempt.InputError, match=f'without "{key}"'):
            verdict(ruleset(ISSUE6), **low, **{other: text for other, text in whole.items() if other != key})


@pytest.mark.parametrize(
    ("rules", "radio", "confirmed"),
    [
        (ISSUE6, Radio(2450, 5), False),
        (ISSUE5, Radio(2450, 5), True),
        (ISSUE5, Radio(2450, 10), True),
        (ISSUE5, Radio(2450, 15), True),
        (ISSUE5, Radio(13.56, 15), True),
        (ISSUE5, Radio(2449, 5), False),
        (ISSUE5, Radio(2450, 5, 5, limb=True), False),
        (ISSUE5, Radio(2450, 5, implant=True), False),
        (ISSUE5, Radio(8000, 5), True),
        (ISSUE6, Radio(8000, 5), False),
        (ISSUE6, Radio(2480, 200), True),
        (ISSUE5, Radio(2480, 1000, 9000), True),
        (ISSUE6, Radio(2480, 1000, 9000), False),
        (ISSUE6, Radio(1880, 5, sar=1.6), True),
        (ISSUE6, Radio(1, 5, sar=0.1, coil=COIL), False),
    ],
)
def test_a_pass_says_whether_it_rests_on_something_unconfirmed(rules, radio, confirmed):
    found = alone(rules, radio)
    assert found.passed
    assert (not found.unconfirmed, alone(rules, radio, confirmed_only=True).passed) == (confirmed, confirmed)


@both_issues
def test_the_total_exposure_ratio_is_unconfirmed(issue):
    radios = [Radio(2480, 200)] * 2
    assert "total-exposure-ratio" in evaluated(f"rss102@issue{issue}", *radios).unconfirmed
    assert not together(f"rss102@issue{issue}", *radios, confirmed_only=True).passed


@pytest.mark.parametrize(
    ("radio", "words"),
    [(Radio(2480, 200), "Exactly 20 cm"), (Radio(27, 1000, 2000), "λ/2π"), (Radio(8000, 5, 2), "6.4")],
)
def test_warnings(radio, words):
    assert any(words in each for each in alone(ISSUE6, radio).warnings)
    assert alone(ISSUE6, Radio(2480, 201)).warnings == ()


def test_a_lower_bound_on_a_coils_distance_does_not_hide_a_failure_farther_out():
    radio = Radio(1, 45, 1500, worker=True, coil=COIL)  # under 5 × 319 mW, and over the field exemption's 1 W
    assert alone(ISSUE6, radio).passed
    assert not alone(ISSUE6, replace(radio, sign=">")).passed


@both_issues
def test_a_lower_bound_passes_only_if_every_distance_beyond_it_does(issue):
    chance, kinds = random.Random(issue), set()
    for _ in range(150):
        radio = Radio(spread(chance, 11, 900), chance.randint(0, 90), spread(chance, 200, 1200), limb=True)
        distances = [radio.mm, *range(radio.mm + 1, 400, 3), 200]
        sweep = [passes(canada.requirements(issue, replace(radio, mm=mm))) for mm in distances]
        assert alone(f"rss102@issue{issue}", replace(radio, sign=">")).passed == all(sweep), radio
        kinds.add((sweep[0], all(sweep)))
    assert len(kinds) == 3
