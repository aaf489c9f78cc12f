"""EN 62479 and EN 62311 against arithmetic written apart from the rule files."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest
from helpers import verdict
from rules.radios import Radio, alone, any_radio, around, figures, near, ruleset, spread, together

import rfexempt

LOW_POWER, FAR_FIELD = "en62479@2010", "en62311@2020"


def low_power(radio):
    if radio.mhz < 10 or radio.implant:
        return "not_covered", None, None
    level = (100 if radio.worker else 20) * (2 if radio.limb else 1)
    return "exempt" if radio.conducted_mw <= level else "evaluation_required", radio.conducted_mw, level


def far_field(radio):
    if radio.implant:
        return "not_covered", None, None
    if radio.mhz < 10 or radio.mm < 200 or radio.mm / 1000 < 299.792458 / radio.mhz / math.tau:
        return "evaluation_required", None, None
    bands = [(10, 400, 28), (400, 2000, 1.375 * radio.mhz**0.5), (2000, 300000, 61)]
    level = min(level for low, high, level in bands if low <= radio.mhz <= high)
    field = (30 * radio.eirp_mw / 1000) ** 0.5 / (radio.mm / 1000)
    return "compliant" if field <= level else "exceeds_limit", field, level


both_standards = pytest.mark.parametrize(("rules", "by_hand"), [(LOW_POWER, low_power), (FAR_FIELD, far_field)])


@both_standards
def test_seeded_transmitters(rules, by_hand):
    chance, outcomes = random.Random(1), set()
    for _ in range(400):
        radio = any_radio(chance, implant=chance.random() < 0.05)
        assert figures(alone(rules, radio)) == near(by_hand(radio)), radio
        outcomes.add(by_hand(radio)[0])
    assert outcomes == set(ruleset(rules).outcomes)


@both_standards
def test_both_sides_of_every_edge(rules, by_hand):
    radios = [Radio(mhz, 5000) for mhz in (*around(10, 400, 2000), 300000)]
    radios += [Radio(mhz, mm) for mhz, mm in product((100, 2400), (0, *around(200), 477.13, 477.14))]
    for mw, limb, worker in product(around(20, 40, 100, 200), (False, True), (False, True)):
        radios.append(Radio(868, 200, mw, limb=limb, worker=worker))
    for radio in radios:
        assert figures(alone(rules, radio)) == near(by_hand(radio)), radio


@pytest.mark.parametrize(("rules", "by_hand", "power"), [(LOW_POWER, low_power, 1), (FAR_FIELD, far_field, 2)])
def test_seeded_groups(rules, by_hand, power):
    chance, verdicts = random.Random(2), set()
    drawn = [(radio := any_radio(chance), by_hand(radio)) for _ in range(5000)]
    heavy = [(radio, ratio) for radio, (_, v, limit) in drawn if v and 0.15 < (ratio := (v / limit) ** power) <= 1]
    for _ in range(100):
        radios, ratios = zip(*chance.sample(heavy, chance.randint(2, 4)), strict=True)
        found = together(rules, *radios)
        assert (found.passed, found.value) == (sum(ratios) <= 1, near(sum(ratios))), radios
        assert bool(found.unconfirmed) == (rules == LOW_POWER)
        verdicts.add(found.passed)
    assert verdicts == {True, False}


@pytest.mark.parametrize(("low", "high", "worst"), [(380, 470, 400), (699, 960, 699), (1990, 2100, 2000)])
def test_a_band_is_judged_at_its_lowest_level(low, high, worst):
    radio = Radio(low, 200, 100, top_mhz=high)
    assert figures(alone(FAR_FIELD, radio)) == near(far_field(replace(radio, mhz=worst)))


def test_a_band_that_reaches_outside_the_method_does_not_pass():
    assert not alone(FAR_FIELD, Radio(230, 200, top_mhz=470)).passed  # λ/2π is 200 mm at 238.6 MHz
    assert not alone(LOW_POWER, Radio(9, 5, top_mhz=14)).passed


def test_the_power_density_is_reported_beside_the_field():
    chance = random.Random(3)
    for _ in range(30):
        radio = any_radio(chance, mhz=spread(chance, 250, 5000), mm=spread(chance, 200, 900))
        reported = {each.name: each.value for each in alone(FAR_FIELD, radio).figures if each.reported}
        assert reported["power_density_mw_cm2"] == near(radio.density_mw_cm2)
        assert reported["density_level_mw_cm2"] == near(min(max(radio.mhz / 200, 2), 10) / 10)


def test_the_exclusion_needs_no_distance_or_gain_and_the_field_needs_both():
    given = {"frequency": "2402 MHz", "power": "1 mW"}
    assert verdict(ruleset(LOW_POWER), **given).passed
    for more, missing in (({"gain": "0 dBi"}, "distance"), ({"distance": "20 cm"}, "gain")):
        with pytest.raises(rfexempt.InputError, match=f'"{missing}"'):
            verdict(ruleset(FAR_FIELD), **given, **more)


def test_an_eirp_that_would_not_be_excluded_is_warned_of():
    assert alone(LOW_POWER, Radio(2402, 5, 10, dbi=3)).warnings == ()
    assert "EIRP" in alone(LOW_POWER, Radio(2402, 5, 10, dbi=3.1)).warnings[0]
    assert "EIRP" in together(LOW_POWER, *[Radio(2402, 5, 9, dbi=1)] * 2).warnings[0]


def test_workers_are_told_that_the_public_levels_hold():
    assert "general public" in alone(FAR_FIELD, Radio(2402, 200, worker=True)).warnings[0]
