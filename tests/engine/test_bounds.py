import json
import math
import random

import pytest
from helpers import D04, ROOT, V06, run

import rfexempt
from rfexempt import find_bounds, market_bounds
from rfexempt.devices.device_file import parse_device
from rfexempt.support.errors import Source

CANADA, LOW_POWER, FIELD = "rss102@issue6", "en62479@2010", "en62311@2020"
SETS = {name: rfexempt.load_ruleset(name) for name in (V06, D04, CANADA, LOW_POWER, FIELD)}
PARCEL = rfexempt.load_ruleset("parcel@v1", [ROOT / "tests/data/other-rules"])


def text_of(*transmitters, more=""):
    named = (f"{{name: T{n}, antenna: A{n}, {each}}}" for n, each in enumerate(transmitters, 1))
    return f"transmitters: [{', '.join(named)}]\n{more}"


def device(*transmitters, more=""):
    return parse_device(Source("device.yaml", text_of(*transmitters, more=more)))


def bounds(key, *transmitters, rules=V06, more="", **options):
    return find_bounds(device(*transmitters, more=more), SETS.get(rules, rules), key, **options)


def far_field_mm(eirp_mw, limit=1):
    return 10 * math.sqrt(eirp_mw / (4 * math.pi * limit))


def test_the_least_distance_lies_beyond_the_last_failure():
    # 400 mW is excluded from 81 mm, but at 20 dBi its power density complies only much farther out.
    found = bounds("distance", "frequency: 2450 MHz, power: 400 mW, gain: 20 dBi").overall
    assert (found.direction, found.value) == ("least", math.ceil(10 * far_field_mm(40000)) / 10)
    assert found.also_passes == ((80.5, 199.9),)
    assert "from 80.5 mm to 199.9 mm" in found.notes[0]


def test_a_bound_says_where_the_verdicts_end_for_lack_of_an_input():
    found = bounds("distance", "frequency: 2402 MHz, power: 20 mW").overall
    assert (found.value, found.holds_to, found.needs) == (10.5, 199.9, ("gain",))


def test_the_most_gain_and_duty_cycle():
    allowed = 4 * math.pi * 20**2  # mW of EIRP at 20 cm
    gain = bounds("gain", "frequency: 2412-2462 MHz, power: 100 mW, distance: 20 cm").overall
    assert (gain.direction, gain.value) == ("most", math.floor(1000 * math.log10(allowed / 100)) / 100)
    duty = bounds("duty cycle", "frequency: 2450 MHz, eirp: 20 W, distance: 20 cm").overall
    assert (duty.value, duty.unit) == (math.floor(allowed / 2) / 100, "%")


def test_more_gain_is_the_safe_side_for_a_radiated_figure_close_to_the_body():
    found = bounds("gain", "frequency: 2402 MHz, eirp: 95 mW, distance: 5 mm").overall
    assert (found.direction, found.value) == ("least", 10.01)  # exactly 9.5 mW rounds up, and fails


def test_an_input_that_does_not_matter_has_no_bound_and_says_so():
    found = bounds("gain", "frequency: 2402 MHz, power: 1 mW, distance: 5 mm")
    assert (found.overall.value, found.overall.unlimited, found.passed) == (None, True, True)
    assert not bounds("gain", "frequency: 2402 MHz, power: 1 W, distance: 5 mm").passed


def test_what_always_passes_is_bound_by_the_end_of_the_range():
    assert bounds("duty_cycle", "frequency: 2402 MHz, power: 1 mW, distance: 5 mm").overall.value == 100
    assert bounds("distance", "frequency: 2402 MHz, eirp: 1 mW").overall.value == 0


def test_a_group_binds_when_its_sum_needs_more_than_any_member():
    found = bounds("distance", "frequency: 2450 MHz, eirp: 10 W", "frequency: 5500 MHz, eirp: 30 W")
    assert [each.value for each in found.transmitters] == [282.1, 488.7]
    assert found.overall.value == found.simultaneous[0].value == math.ceil(10 * far_field_mm(40000)) / 10
    assert found.overall.binds == ("A1 + A2", "", V06)
    assert found.at_bound.passed


def test_an_input_of_the_group_has_a_bound():
    same = "frequency: 100 MHz, power: 0.9 mW, gain: 0 dBi, distance: 5 mm"
    found = bounds("spacing", same, same, rules=D04)
    assert (found.overall.direction, found.overall.value, found.at_bound.passed) == ("least", 20, True)


def test_each_position_has_its_own_bound():
    found = bounds("distance", "frequency: 2450 MHz, eirp: 40 mW, exposure: {Wrist: extremity, Mouth: body}")
    # 40 / 9 * 1.565 is 7.0 and 40 / 21 * 1.565 is 3.0; a millimetre less gives 7.8 and 3.1.
    assert [(each.name, each.value) for each in found.positions] == [("Wrist", 8.5), ("Mouth", 20.5)]
    assert (found.overall.value, found.overall.binds.position, found.at_bound.passed) == (20.5, "Mouth", True)


def test_a_market_takes_the_milder_of_its_sets_and_the_strictest_market_binds():
    markets = [SETS[V06], [SETS[LOW_POWER], SETS[FIELD]]]
    weak = market_bounds(device("frequency: 2402 MHz, power: 19 mW, gain: 0 dBi"), markets, "distance")
    assert ([each.value for each in weak.markets], weak.overall.binds.ruleset) == ([9.5, 0], V06)
    strong = market_bounds(device("frequency: 2402 MHz, power: 21 mW, gain: 0 dBi"), markets, "distance")
    assert (strong.overall.value, strong.overall.binds.ruleset, strong.passed) == (200, FIELD, True)


def test_a_users_own_rules_have_bounds():
    assert bounds("mass", "length: 60 cm", rules=PARCEL).overall.value == 20
    length = bounds("length", "mass: 15 kg", rules=PARCEL).overall
    assert (length.direction, length.value, length.holds_to) == ("most", 85, 10)
    assert bounds("mass", "length: 10 cm", "length: 10 cm", rules=PARCEL).overall.value == 19.99  # under 40 kg in all


def test_a_direction_that_has_no_safe_side_gives_no_bound():
    found = bounds("distance", "frequency: 2402 MHz, eirp: 20 mW", direction="most").overall
    assert found.value is None
    assert "only from 10.5 mm on" in found.reason


@pytest.mark.parametrize(("key", "value"), [("power", 7.546), ("tune_up", 1.77)])  # up to 9.5 mW
def test_the_other_half_of_a_tolerance_is_kept(key, value):
    found = bounds(key, "frequency: 2402 MHz, power: 8±1 dBm, distance: 5 mm")
    assert found.overall.value == value
    assert found.at_bound.transmitters[0].unrounded == pytest.approx(9.5 / 5 * math.sqrt(2.402), rel=0.003)


def test_any_kind_of_power_may_be_absent():
    assert bounds("eirp", "frequency: 2402 MHz, distance: 5 mm").overall.value == 9.499
    (given,) = bounds("power", "frequency: 2402 MHz, eirp: 1 mW, distance: 5 mm").transmitters
    assert (given.value, given.reason) == (None, 'It gives "eirp" in place of "power".')


@pytest.mark.parametrize("rules", [V06, D04, CANADA, FIELD])
@pytest.mark.parametrize(("key", "unit"), [("distance", "mm"), ("gain", "dBi"), ("duty_cycle", "%"), ("power", "mW")])
def test_the_safe_side_passes_and_the_next_figure_does_not(rules, key, unit):
    draw, checked = random.Random(rules + key), 0
    for _ in range(4):
        given = [
            {
                "frequency": draw.choice(["700-1500 MHz", "2402-2480 MHz", "433.92 MHz", "1400-1700 MHz"]),
                "power": f"{draw.randrange(10, 36)} dBm",
                "gain": f"{draw.randrange(12)} dBi",
                "distance": draw.choice(
                    ["20 cm", "30 cm"] + ["15 mm", "60 mm", ">45 mm"] * (key != "gain" and rules != FIELD)
                ),
            }
            for _ in range(2)
        ]

        def entries(more, given=given):
            return [", ".join(f'{k}: "{v}"' for k, v in (each | more).items()) for each in given]

        def passes(figure):
            return rfexempt.evaluate(device(*entries({key: f"{figure!r} {unit}"})), SETS[rules]).passed

        found = bounds(key, *entries({}), rules=rules).overall
        if (value := found.value) is None:
            continue
        checked += 1
        if key == "distance":
            safe = [value, value * 1.01, value * 3, *(each for each in (50, 51, 199.9, 200, 400.1) if each > value)]
        else:
            safe = [value - step for step in (0, 1, 30)] if key == "gain" else [value * s for s in (1, 0.9, 0.01)]
        assert all(map(passes, safe)), given
        past = value + 0.01 if key == "gain" else value * (0.999 if key == "distance" else 1.001)
        assert found.unlimited or not passes(past), given
    assert checked


def test_the_command(tmp_path):
    (file := tmp_path / "module.yaml").write_text(text_of("frequency: 2450 MHz, eirp: 10 W"))
    result = run("headroom", file, "--rules", V06, "--for", "distance", "--format", "json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["bound"], data["transmitters"][0]["bound"], data["unit"]) == (0, 282.1, 282.1, "mm")
    assert "must be at least 282.1 mm" in run("headroom", file, "--rules", V06, "--for", "distance").stdout
    assert "add: --for distance" in run("headroom", file, "--rules", V06).stderr
    assert run("headroom", file, "--rules", V06, "--for", "distance", "--set", "distance=20 cm").exit_code == 1
    both = run("headroom", file, "--rules", V06, "--rules", CANADA, "--for", "distance", "--format", "json")
    data = json.loads(both.stdout)
    canada = far_field_mm(10000, 0.002619 * 2450**0.6834)
    assert [each["bound"] for each in data["evaluations"]] == [282.1, math.ceil(10 * canada) / 10]
    assert data["binds"]["ruleset"] == CANADA


@pytest.mark.parametrize(
    ("key", "message"),
    [("distanse", 'did you mean "distance"'), ("exposure", "is not a number"), ("distance", 'without "gain"')],
)
def test_a_question_that_cannot_be_answered_says_why(tmp_path, key, message):
    (file := tmp_path / "module.yaml").write_text(text_of("frequency: 2450 MHz, power: 10 W"))
    result = run("headroom", file, "--rules", V06, "--for", key)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_a_bound_holds_whatever_a_document_leaves_open(tmp_path):
    (file := tmp_path / "module.csv").write_text("Mode,Frequency (MHz),Power,Gain (dBi)\nWi-Fi,2450,30,0\n")
    words = ("headroom", file, "--rules", V06, "--for", "distance", "--format", "json")
    data = json.loads(run(*words).stdout)
    assert data["bound"] == data["transmitters"][0]["bound"] == math.ceil(10 * far_field_mm(30_000)) / 10  # as W
    assert "--answer unit-power=mW" in data["notes"][-1]
    assert json.loads(run(*words, "--answer", "unit-power=mW").stdout)["bound"] == 15.5  # 30 / 16 * 1.565 is 2.9
    assert find_bounds(rfexempt.load_device(file), SETS[V06], "distance").overall.value == data["bound"]
    asked = run(*words, "--set", "distance=20 cm")
    assert (asked.exit_code, "--answer unit-power=W" in asked.stderr) == (2, True)


def test_the_least_distance_heeds_a_doubt_that_does_not_touch_the_verdict(tmp_path):
    (file := tmp_path / "module.csv").write_text(
        "Mode,Frequency (MHz),Power (mW),Gain,Distance (mm)\nA,2450,400,20,100\n"
    )
    result = run("headroom", file, "--rules", V06, "--format", "json")
    assert json.loads(result.stdout)["transmitters"][0]["least_distance"] >= far_field_mm(40_000)  # as dBi
