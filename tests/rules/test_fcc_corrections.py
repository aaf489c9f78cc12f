"""What the FCC sets' present content corrected, against arithmetic written apart from the rule files."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest
from helpers import D04, V05, V06, evaluate_text, verdict
from rules.radios import Radio, alone, around, figures, near, spread, together

import rfexempt

BESIDE_MEASURED = (Radio(1880, 10, sar=1.45), Radio(2450, 70, 8))
d01 = pytest.mark.parametrize("rules", [V05, V06])
every_set = pytest.mark.parametrize("rules", [V05, V06, D04])


def mpe_limit(mhz):
    return min(max(mhz / 1500, 0.2), 1)  # from 30 MHz


def ratio_and_share(radio):
    """Its terms in the sum of ratios and in the sum of SAR, for the body and a whole number of mm."""
    if radio.sar is not None:
        return radio.sar / 1.6, radio.sar / 1.6
    if radio.mm >= 200:
        return (radio.density_mw_cm2 / mpe_limit(radio.mhz),) * 2
    if radio.mhz < 100:
        level = 474 / 2 if radio.mm <= 50 else 474 + (radio.mm - 50) * 100 / 150
        return (radio.mw / level / (1 + math.log10(100 / radio.mhz)),) * 2
    root = (radio.mhz / 1000) ** 0.5
    if radio.mm <= 50:
        return radio.mw / radio.mm * root / 3, radio.mw / radio.mm * root / 7.5 / 1.6
    return radio.mw / (math.floor(150 / root + 0.5) + (radio.mm - 50) * min(radio.mhz / 150, 10)), 0.4 / 1.6


def passing_member(chance):
    mhz, mm = chance.choice([40, 99.9, 100, 900, 2450, 5800]), chance.choice([10, 50, 51, 70, 199, 200])
    share = chance.choice([0.02, 0.05, chance.uniform(0.05, 0.85)])
    if chance.random() < 0.3:
        return Radio(1880, 10, sar=round(chance.uniform(0.2, 1.6), 3))
    return Radio(mhz, mm, round(share / ratio_and_share(Radio(mhz, mm))[0], 4))


@d01
def test_the_sum_of_ratios_does_not_pass_what_the_sum_of_sar_fails(rules):
    found = together(rules, *BESIDE_MEASURED)
    assert (found.rule, *figures(found)) == near(("sum-of-sar", "evaluation_required", 1.85 / 1.6, 1))
    assert not together(rules, *BESIDE_MEASURED, confirmed_only=True).passed


@pytest.mark.parametrize("confirmed_only", [False, True])
def test_seeded_groups(confirmed_only):
    chance, kinds = random.Random(0), set()
    for _ in range(300):
        radios = [passing_member(chance) for _ in range(chance.randint(2, 4))]
        ratios, shares = map(sum, zip(*map(ratio_and_share, radios), strict=True))
        estimable = all(each.mhz >= 100 or each.mm >= 200 for each in radios)
        found = together(V06, *radios, confirmed_only=confirmed_only)
        assert found.passed == (shares <= 1 and (ratios <= 1 or (estimable and not confirmed_only))), radios
        assert found.outcome != "not_covered", radios
        if max(ratios, shares) <= 1:
            assert (found.value, found.unconfirmed) == (near(ratios), ()), radios
        kinds.add((ratios <= 1, shares <= 1, estimable))
    assert len(kinds) == 8


def test_the_separation_ratio_can_still_pass_such_a_group():
    peaks = [f"peak_location: [{x} mm, 0 mm, 0 mm]" for x in (0, 100)]
    rows = [f"- {{name: T{n}, antenna: A{n}, {each.typed()}, {peaks[n]}}}\n" for n, each in enumerate(BESIDE_MEASURED)]
    found = evaluate_text("transmitters:\n" + "".join(rows)).simultaneous[0]
    assert (found.passed, found.unrounded) == (True, near(1.85**1.5 / 100))


def test_a_lower_bound_in_a_group_must_pass_at_every_distance_beyond_it():
    chance, kinds = random.Random(1), set()
    for _ in range(120):
        bounded = [Radio(2450, chance.choice([20, 60, 150]), spread(chance, 1, 30), dbi=20) for _ in range(2)]
        fixed = Radio(1880, 10, sar=round(chance.uniform(0.1, 1.5), 3))
        verdicts = []
        for distances in product(*([each.mm, *(mm for mm in (51, 200) if mm > each.mm)] for each in bounded)):
            radios = [fixed, *(replace(each, mm=mm) for each, mm in zip(bounded, distances, strict=True))]
            verdicts.append(sum(ratio_and_share(each)[1] for each in radios) <= 1)
        assert together(V06, fixed, *(replace(each, sign=">") for each in bounded)).passed == all(verdicts), bounded
        kinds.add((verdicts[0], all(verdicts)))
    assert len(kinds) == 3


def test_under_d04_a_lower_bound_must_pass_where_the_sar_based_exemption_ends():
    radio = Radio(2450, 300, 3000, dbi=2.15, limb=True, ground=True)  # 0.39 of 2.5 × 3060 mW, and 0.63 past 40 cm
    assert together(D04, radio, radio).passed
    assert not together(D04, *[replace(radio, sign=">")] * 2).passed


@every_set
def test_a_duty_cycle_says_what_it_must_be(rules):
    (warning,) = alone(rules, Radio(2402, 5, duty=99)).warnings
    assert "inherent" in warning and "30 minutes" in warning
    assert alone(rules, Radio(2402, 5)).warnings == ()


@every_set
def test_ground_reflection_raises_the_power_density(rules):
    for mhz, ground in product(around(300, 1500), (False, True)):
        radio = Radio(mhz, 1000, 60_000, ground=ground)  # above D04's exemptions
        density = radio.density_mw_cm2 * (2.56 if ground else 1)
        found = alone(rules, radio)
        outcome = "compliant" if density <= mpe_limit(mhz) else "exceeds_limit"
        assert figures(found) == near((outcome, density, mpe_limit(mhz)))
        assert found.figures[-1].value == near(100 * (density / mpe_limit(mhz)) ** 0.5)


@every_set
def test_ground_reflection_counts_in_a_group(rules):
    radio = Radio(2450, 1000, 40_000)
    assert together(rules, radio, replace(radio, ground=True)).value == near(3.56 * radio.density_mw_cm2)


def test_the_one_milliwatt_exemptions_need_no_distance():
    assert verdict(D04, frequency="2402 MHz", power="1 mW").passed
    rows = "".join(f"- {{name: {name}, antenna: {name}, frequency: 2402 MHz, power: 0.4 mW}}\n" for name in "AB")
    assert evaluate_text(f"transmitters:\n{rows}", D04).passed
    for text in (rows.replace("0.4", "1.01", 1), rows.replace("0.4", "0.5")):
        with pytest.raises(rfexempt.InputError, match='without "distance"'):
            evaluate_text("transmitters:\n" + text.replace("power", "eirp"), D04)


@pytest.mark.parametrize(("rules", "unconfirmed"), [(V06, False), (V05, True)])
def test_the_inquiry_under_100_mhz_is_quoted_for_v06_alone(rules, unconfirmed):
    (inquiry,) = [each for each in alone(rules, Radio(13.56, 5, 1000)).warnings if "inquiry" in each]
    assert ("Unconfirmed" in inquiry) == unconfirmed
