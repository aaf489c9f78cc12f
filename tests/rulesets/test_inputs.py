import pytest
from helpers import RULESETS, V06

from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import read_input


def read(key, text):
    """The reading in the unit that the case's clean spelling has."""
    ruleset = RULESETS[V06]
    spec = ruleset.transmitter.inputs[key]
    value, top, tolerance = read_input(spec, text, ruleset.units)[:3]
    unit = ruleset.units.get({"frequency": "MHz", "distance": "mm", "power": "dBm", "gain": "dBi"}[key])
    return spec.measure.convert(value, unit), top, tolerance


@pytest.mark.parametrize(
    ("key", "texts", "expected"),
    [
        (
            "frequency",
            ["2402MHz", "2.402 GHz", "2,4020 ghz", "2 402 MHz", "２４０２㎒", "2,402.0 MHz"],
            (2402, None, None),
        ),
        (
            "frequency",
            ["2402-2480 MHz", "2402 – 2480MHz", "2.402~2.48 GHz", "2402 MHz to 2.48 GHz"],
            (2402, 2480, None),
        ),
        ("power", ["100 mW", "0.1 W", "-10 dBW", "+20 dBm", "1e5 uW", "1e5 μW", "20\xa0DBM"], (20, None, None)),
        ("power", ["-3.5 dBm", "−3,5 dBm", "– 3.5dBm", "\u200e-3.5 dBm"], (-3.5, None, None)),
        ("power", ["8±1 dBm", "8 +/- 1 dBm", "8 dBm ± 1 dB", "(8±1) dBm"], (8, None, 1)),
        ("distance", ["5 mm", "0.5cm", ".005 m"], (5, None, None)),
        ("distance", ["<5 mm", "≤ 5mm", "<=0.5 cm"], (0, None, None)),  # the nearest that it could be
        ("gain", ["2.15 dBi", "0 dBd"], (2.15, None, None)),
    ],
)
def test_quantities_as_typed(key, texts, expected):
    for text in texts:
        assert read(key, text) == pytest.approx(expected), text


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("frequency", "2,402 MHz", "could be 2402 or 2.402"),
        ("frequency", "2402", "has no unit"),
        ("frequency", "2480-2402 MHz", "runs backwards"),
        ("power", "5 MW", "not a unit of power"),
        ("power", "5 mm", "not a unit of power"),
        ("power", "NaN mW", "not a finite number"),
        ("power", "1e999 mW", "not a finite number"),
        ("power", "-1 mW", "out of bounds"),
        ("power", "1-5 mW", "is a range"),
        ("power", ">5 mW", "not one figure"),
        ("power", "8±1 mW", "must be in dB"),
        ("distance", "5¹ mm", "not a number"),
        ("distance", "<50 mm", "only what the figure is under"),
        ("distance", "5" * 101, "limit of 100 characters"),
    ],
)
def test_nothing_is_guessed(key, text, said):
    with pytest.raises(Unreadable, match=said):
        read(key, text)
