"""RPS S-1 against arithmetic written apart from the rule files."""

import math
import random
from itertools import product

from rules.radios import Radio, alone, any_radio, around, figures, near, together

RULES = "rps-s1@rev1"


def exclusion(radio):
    level = 20 if radio.mhz < 6000 else 8 if radio.mhz < 30000 else 4
    return radio.conducted_mw, level * (5 if radio.worker else 1)


def reference_level(radio):
    if radio.mhz < 30 or radio.mm < 200 or radio.mm / 1000 < 299.792458 / radio.mhz / math.tau:
        return None
    return radio.density_mw_cm2, min(max(radio.mhz / 200, 2), 10) / 10 * (5 if radio.worker else 1)


def ratio(pair):
    return pair[0] / pair[1] if pair else math.inf


def by_hand(radio):
    if radio.mhz < 0.1 or radio.implant:
        return "not_covered", None, None
    power, field = exclusion(radio), reference_level(radio)
    if ratio(power) <= 1:
        return "exempt", *power
    if ratio(field) <= 1:
        return "compliant", *field
    return ("exceeds_limit", *field) if ratio(field) < ratio(power) else ("evaluation_required", *power)


def test_seeded_transmitters_and_both_sides_of_every_edge():
    chance = random.Random(1)
    radios = [any_radio(chance, implant=chance.random() < 0.05) for _ in range(300)]
    radios += [Radio(mhz, 5000, mw) for mhz, mw in product(around(0.1, 30, 400, 2000, 6000, 30000), (1, 500))]
    radios += [Radio(2400, mm, 500) for mm in around(200)]
    for radio in radios:
        assert figures(alone(RULES, radio)) == near(by_hand(radio)), radio
    assert len({by_hand(radio)[0] for radio in radios}) == 5


def test_seeded_groups():
    chance, verdicts = random.Random(2), set()
    drawn = [any_radio(chance) for _ in range(3000)]
    shares = {radio: min(ratio(exclusion(radio)), ratio(reference_level(radio))) for radio in drawn}
    heavy = [radio for radio in drawn if 0.15 < shares[radio] <= 1]
    for _ in range(60):
        radios = chance.sample(heavy, chance.randint(2, 4))
        found, total = together(RULES, *radios), sum(shares[radio] for radio in radios)
        assert (found.passed, found.value) == (total <= 1, near(total)), radios
        verdicts.add(found.passed)
    assert verdicts == {True, False}


def test_only_the_exclusion_for_the_public_is_unconfirmed():
    assert alone(RULES, Radio(2402, 5)).unconfirmed == ("public_exclusion_mw",)
    assert alone(RULES, Radio(2402, 5, worker=True)).unconfirmed == ()
    assert alone(RULES, Radio(2402, 200), confirmed_only=True).outcome == "compliant"
