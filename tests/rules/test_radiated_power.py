"""The caps of 47 CFR on radiated power, against a table written apart from the rule files."""

import pytest
from rules.radios import Radio, alone, around, near, together

import rfexempt

RULES = "cfr47-radiated-power@v1"
DIPOLE = 10**0.215
# From, to, and the most EIRP in mW for a hand-held and for a mobile station.
CAPS = [
    (663, 698, 3000 * DIPOLE, 3000 * DIPOLE),
    (698, 746, 3000 * DIPOLE, 30000 * DIPOLE),
    (776, 798, 3000 * DIPOLE, 30000 * DIPOLE),
    (814, 824, 100000, 100000),  # on the output, which is the EIRP at 0 dBi
    (824, 849, 7000 * DIPOLE, 7000 * DIPOLE),
    (897.5, 900.5, 3000 * DIPOLE, 10000 * DIPOLE),
    (1695, 1780, 1000, 1000),
    (1850, 1915, 2000, 2000),
    (2305, 2315, 250, 250),
    (2350, 2360, 250, 250),
    (2496, 2690, 2000, 2000),
    (3450, 3550, 1000, 1000),
    (3550, 3700, 10**2.3, 10**2.3),
    (3700, 3980, 1000, 1000),
]


@pytest.mark.parametrize(("station", "column"), [("handheld", 2), ("mobile", 3)])
def test_both_sides_of_every_edge(station, column):
    for mhz in around(788, *{edge for row in CAPS for edge in row[:2]}):
        cap = min((row[column] for row in CAPS if row[0] <= mhz <= row[1]), default=None)
        found = alone(RULES, Radio(mhz, 200, 100, duty=25), more=f"options: {{station: {station}}}")
        assert found.passed
        assert (found.outcome, found.ratio) == (("within_cap", near(100 / cap)) if cap else ("no_cap", None)), mhz


def test_a_band_is_held_to_its_strictest_cap_although_part_of_it_has_none():
    found = alone(RULES, Radio(3300, 200, 200, top_mhz=4200))
    assert (found.passed, found.clause) == (False, "47 CFR 96.41(b)")


def test_transmitters_at_their_caps_pass_together():
    assert together(RULES, Radio(1880, 200, 2000), Radio(1730, 200, 1000)).passed


def test_the_caps_cannot_stand_in_for_the_rules_on_exposure():
    with pytest.raises(rfexempt.RuleError, match="answer different questions"):
        rfexempt.load_markets([["kdb447498-d01@v06", RULES]])
