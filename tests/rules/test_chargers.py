"""KDB 680106: a charger needs no inquiry only if every condition holds."""

import pytest
from helpers import verdict
from rules.radios import ruleset

import rfexempt

RULES = "kdb680106-d01@v04"
PAD = {
    "frequency": "111-205 kHz",
    "coil_power": "15 W",
    "direct_contact": "true",
    "distance": "20 cm",
    "h_field": "0.81 A/m",
    "e_field": "306 V/m",
}


def test_a_pad_within_every_condition_passes():
    assert verdict(ruleset(RULES), **PAD).outcome == "exempt"


@pytest.mark.parametrize(
    ("key", "text", "rule"),
    [
        ("frequency", "900-1000 kHz", "frequency-under-1mhz"),
        ("coil_power", "15.01 W", "coil-power-15w"),
        ("direct_contact", "false", "client-in-contact"),
        ("distance", "15 cm", "mobile-use-at-20cm"),
        ("distance", "25 cm", "mobile-use-at-20cm"),
        ("distance", ">20 cm", "mobile-use-at-20cm"),
        ("h_field", "0.815 A/m", "h-field-under-half"),
        ("h_field", "1.03 µT", "h-field-under-half"),
        ("e_field", "307 V/m", "e-field-under-half"),
    ],
)
def test_each_condition_alone_calls_for_an_inquiry(key, text, rule):
    found = verdict(ruleset(RULES), **PAD | {key: text})
    assert (found.outcome, found.rule) == ("inquiry_required", rule)


@pytest.mark.parametrize("key", PAD)
def test_every_input_is_asked_for(key):
    with pytest.raises(rfexempt.InputError, match=f'"{key}"'):
        verdict(ruleset(RULES), **{other: text for other, text in PAD.items() if other != key})


def test_a_field_over_half_its_limit_fails_whatever_else_is_missing():
    found = verdict(ruleset(RULES), frequency="127.7 kHz", h_field="0.92 A/m")
    assert (found.passed, found.value, found.limit) == (False, 0.92, 0.815)


@pytest.mark.parametrize("frequency", ["99 kHz", "4.01 MHz", "87-205 kHz"])
def test_a_frequency_outside_the_limits_is_not_covered(frequency):
    assert verdict(ruleset(RULES), **PAD | {"frequency": frequency}).outcome == "not_covered"
