import pytest
from amending import amended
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
        ("duty_cycle", "8 ms / 1 ms", "800 %, which is over 100 %"),
        ("duty_cycle", "200 % × 10 %", "over 100 %"),
        ("duty_cycle", "6 ms × 300 Hz", '= 180 %" is out of bounds: it must be at most 100 %'),
        ("duty_cycle", "1 ms / 0 ms", "above zero"),
        ("duty_cycle", "1 ms / 8", "do not cancel"),
        ("duty_cycle", "40 % / 50 %", "not one figure"),
        ("duty_cycle", "1 mW / 8 mW", "not one time"),
        ("duty_cycle", "n/a", "cannot be worked out"),
        ("tune_up", "-10 %", "not be negative"),
        ("distance", "5¹ mm", "not a number"),
        ("distance", "<50 mm", "only what the figure is under"),
        ("distance", "5" * 101, "limit of 100 characters"),
    ],
)
def test_nothing_is_guessed(key, text, said):
    with pytest.raises(Unreadable, match=said):
        read(key, text)


@pytest.mark.parametrize(
    ("key", "text", "value", "working"),
    [
        ("duty_cycle", "1 ms / 8 ms", 12.5, "1 ms / 8 ms = 12.5 %"),
        ("duty_cycle", "500us/2s", 0.025, "500us/2s = 0.025 %"),
        ("duty_cycle", "40 % × 50 %", 20, "40 % × 50 % = 20 %"),
        ("duty_cycle", "40%x50%", 20, "40%x50% = 20 %"),
        ("duty_cycle", "6 µs × 300 Hz", 0.18, "6 µs × 300 Hz = 0.18 %"),
        ("duty_cycle", "2 * (0,5 ms / 4 ms)", 25, "2 * (0,5 ms / 4 ms) = 25 %"),
        ("duty_cycle", "1/4", 25, "1/4 = 25 %"),
        ("duty_cycle", "25 %", 25, ""),
        ("tune_up", "100 %", 3.0103, "100 % more power = 3.01 dB"),
        ("tune_up", "±10%", 0.41393, "10 % more power = 0.414 dB"),
        ("distance", "2 feet", 609.6, ""),
    ],
)
def test_a_figure_that_is_written_out_is_worked_out(key, text, value, working):
    reading = read_input(RULESETS[V06].inputs[key], text, RULESETS[V06].units)
    assert (reading.value, reading.working) == (pytest.approx(value, 1e-4), working)


def test_a_tolerance_in_per_cent_is_of_the_figure_that_it_follows():
    assert read("power", "100 mW ± 100 %")[2] == pytest.approx(3.0103, 1e-4)
    field = read_input(RULESETS[V06].inputs["field_strength"], "1 V/m ± 100 %", RULESETS[V06].units)
    assert field.tolerance == pytest.approx(6.0206, 1e-4)


@pytest.mark.parametrize("own", ["{}", "{A/m: {measures: magnetic field strength}, µT: {of: A/m, times: 0.8}}"])
def test_a_magnetic_field_is_built_in_and_a_set_may_still_define_it(tmp_path, own):
    inputs = "inputs: {h: {unit: A/m, summary: S.}, turns: {whole: true, summary: S.}}"
    ruleset = amended(tmp_path, f"units: {own}\n{inputs}")
    expected = 0.795775 if own == "{}" else 0.8  # 1 µT / µ0
    assert read_input(ruleset.inputs["h"], "1 uT", ruleset.units).value == pytest.approx(expected)
    with pytest.raises(Unreadable, match="not a whole number"):
        read_input(ruleset.inputs["turns"], "2.5", ruleset.units)
