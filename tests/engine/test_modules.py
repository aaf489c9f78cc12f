"""The most gain for each band of a module, beside the other radios of its host."""

import json
import math
import random

import pytest
from helpers import D04, V06, run, verdict

import rfexempt
from rfexempt.devices.device_file import parse_device
from rfexempt.support.errors import Source

CAPS, CANADA = "cfr47-radiated-power@v1", "rss102@issue6"
SETS = {name: rfexempt.load_ruleset(name) for name in (V06, D04, CAPS, CANADA)}
SPHERE_CM2 = 4 * math.pi * 20**2
CELL = "name: LTE, antenna: Cell, frequency: 777-787 MHz, power: 24 dBm"
WIFI = "name: Wi-Fi, antenna: WLAN, frequency: 2412-2462 MHz, power: 27 dBm, gain: 9 dBi"


def text_of(*transmitters, more=""):
    return f"transmitters: [{', '.join(f'{{{each}, distance: 20 cm}}' for each in transmitters)}]\n{more}"


def device(*transmitters, more=""):
    return parse_device(Source("device.yaml", text_of(*transmitters, more=more)))


def gains(*transmitters, rules=(V06,), more="", **options):
    return rfexempt.market_bounds(device(*transmitters, more=more), [SETS[each] for each in rules], "gain", **options)


def most_gain(mhz, dbm=24, share=1.0):
    return math.floor(100 * (10 * math.log10(share * min(mhz / 1500, 1) * SPHERE_CM2) - dbm)) / 100


@pytest.mark.parametrize(
    ("cell", "of"), [(CELL, ()), (f"{CELL}, gain: 0 dBi", ["Cell"]), (f"{CELL}, gain: 0 dBi", ["lte"])]
)
def test_only_the_antenna_that_is_named_or_lacks_a_gain_varies(cell, of):
    found = gains(cell, WIFI, of=of)
    assert found.overall.value == most_gain(777, share=1 - 10**3.6 / SPHERE_CM2) == 3.33
    assert ([row.bound.value for row in found.table], found.varied, found.passed) == ([3.33], ("LTE",), True)
    wifi = found.sets[0].transmitters[1]
    assert (wifi.kept, wifi.unlimited, wifi.value) == (True, False, None)
    for result in (found.at_table(), found.at_overall(), found.sets[0].at_bound):
        texts = [entry.text for each in result.device.transmitters for entry in each.entries if entry.key == "gain"]
        assert (result.passed, texts) == (True, ["3.33 dBi", "9 dBi"])


def test_where_all_state_a_gain_all_vary():
    found = gains(f"{CELL}, gain: 0 dBi", WIFI)
    assert found.overall.value == math.floor(1000 * math.log10(SPHERE_CM2 / (10**2.4 * 1500 / 777 + 10**2.7))) / 100
    assert found.varied == ("LTE", "Wi-Fi")


# Printed in the manuals of the u-blox LARA-R6 (bands 12, 13, 5 and 4) and the Telit FN990 (bands 25 and 66).
PRINTED = {12: 9.7, 13: 10.2, 5: 10.4, 4: 6.0, 25: 9.0, 66: 6.0}


def test_the_gains_that_modules_print():
    bands = [f"name: B{n}, antenna: Cell, frequency: LTE B{n}, power: 24 dBm" for n in PRINTED]
    found = gains(*bands, rules=(V06, CAPS))
    assert [row.bound.value for row in found.table] == pytest.approx(list(PRINTED.values()), abs=0.1)
    assert [row.bound.binds.ruleset for row in found.table] == [V06] * 3 + [CAPS] * 3
    assert (found.table[4].band, found.table[4].bound.clause, found.notes) == ("LTE B25", "47 CFR 24.232(c)", ())


def test_the_gain_that_fcc_id_ri7uc864g_prints():
    found = gains("frequency: 824 MHz, power: 32.13 dBm, duty_cycle: 25 %", rules=(V06, CAPS))
    assert found.overall.value == pytest.approx(8.301658, abs=0.1)


def test_without_the_caps_a_gain_says_that_it_covers_exposure_alone():
    words = ("headroom", "-", "--for", "gain", "--rules", V06)
    text = text_of("frequency: LTE B2, power: 24 dBm")
    alone = json.loads(run(*words, "--format", "json", stdin=text).stdout)
    assert (alone["bound"], "exposure alone" in alone["notes"][0]) == (most_gain(1850), True)
    capped = " ".join(run(*words, "--rules", CAPS, stdin=text).stdout.split())
    assert ("at most 9.01 dBi" in capped, "24.232(c)" in capped, "exposure alone" in capped) == (True, True, False)


def test_two_antennas_share_the_limit_and_a_milder_band_takes_the_room_of_the_worst():
    bands = {"B12": ("Cell", 699), "B2": ("Cell", 1850), "Wi-Fi": ("WLAN", 2412)}
    found = gains(*(f"name: {n}, antenna: {a}, frequency: {mhz} MHz, power: 24 dBm" for n, (a, mhz) in bands.items()))
    share = 1500 / (1500 + 699)  # at one gain, of the band at 699 MHz
    expected = [most_gain(699, share=share), most_gain(1850, share=share), most_gain(2412, share=1 - share)]
    assert [row.bound.value for row in found.table] == pytest.approx(expected, abs=0.025)


@pytest.mark.parametrize("seed", range(12))
def test_a_device_built_from_any_offered_gains_passes(seed):
    draw = random.Random(seed)
    rules = draw.choice([(V06,), (V06, CAPS), (D04, CAPS), (V06, CANADA)])
    bands = ["LTE B12", "LTE B13", "LTE B2", "LTE B41", "2412-2462 MHz", "U-NII-1", "915 MHz"]
    antennas = [*"ABC", *draw.choices("ABC", k=2)]
    own = [
        f"name: T{n}, antenna: {antenna}, frequency: {draw.choice(bands)}, power: {draw.uniform(10, 26):.1f} dBm"
        + draw.choice(["", "", ", gain: 1 dBi"] if n else [""])
        for n, antenna in enumerate(antennas)
    ]
    groups = draw.choice(["", "simultaneous: [[A, B], [B, C]]", "simultaneous: [[A, C]]"])
    found = gains(*own, rules=rules, more=groups)
    offers = [(rules, {row.name: row.bound.value for row in found.table})]
    offers.append((rules, dict.fromkeys(found.varied, found.overall.value)))
    for market, rows in found.market_tables.items():
        offers.append(([each for each in rules if SETS[each].market == market], {r.name: r.bound.value for r in rows}))
    for sets, offered in offers:
        for backed_off in ([0] * 5, draw.choices([0, 0, 0.5, 20], k=5)):
            built = [
                f"{t}, gain: {offered[f'T{n}'] - backed_off[n]} dBi" if f"T{n}" in offered else t
                for n, t in enumerate(own)
            ]
            assert rfexempt.evaluate(device(*built, more=groups), [SETS[each] for each in sets]).passed, built


@pytest.mark.parametrize(
    ("transmitters", "words", "message"),
    [
        ((CELL, WIFI), ["--for", "gain", "--of", "Cel"], 'did you mean "Cell"'),
        ((CELL, WIFI), ["--of", "Cell"], "--of needs --for"),
        ((CELL, WIFI), ["--for", "spacing", "--of", "Cell"], "is an input of groups"),
        ((CELL, WIFI), ["--for", "eirp", "--of", "Cell"], 'in place of "eirp"'),
        ((CELL, WIFI), ["--for", "gain", "--of", "WLAN"], 'no bound without "gain" for "LTE"'),
    ],
)
def test_a_request_that_cannot_be_answered_says_why(transmitters, words, message):
    result = run("headroom", "-", "--rules", V06, *words, stdin=text_of(*transmitters))
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_the_trace_shows_the_working_of_a_named_band_and_a_duty_cycle():
    trace = verdict(frequency="LTE B12", eirp="1 W", duty_cycle="1 ms / 8 ms", distance="20 cm").trace
    assert [step.working for step in trace if step.working] == [
        "uplink of LTE B12 = 699 to 716 MHz",
        "1 ms / 8 ms = 12.5 %",
    ]


def test_an_unconfirmed_band_is_rested_on_and_is_left_out_on_request():
    band = next(each for each in SETS[CANADA].named_bands if each.unconfirmed)
    for rules in (V06, CANADA):
        rested, left_out = (
            verdict(SETS[rules], only, frequency=band.id, eirp="1 mW", distance="30 cm") for only in (False, True)
        )
        assert (rested.passed, band.id in rested.unconfirmed, left_out.passed) == (True, True, False)
        assert (band.id in left_out.reason, left_out.trace[0].typed) == (True, band.id)


def test_margins_and_comparisons_know_that_the_caps_stand_beside_exposure():
    text = text_of("name: B2, frequency: LTE B2, power: 24 dBm, gain: 3 dBi", more=f"rules: [{V06}, {CAPS}]")
    rows = [" ".join(line.split()) for line in run("headroom", "-", stdin=text).stdout.splitlines()]
    assert f"B2 +6.01 dB 30.01 dBm 47 CFR 24.232(c) {CAPS}" in rows  # 2 W is 33.01 dBm
    compared = json.loads(run("compare", "-", "--rules", D04, "--format", "json", stdin=text).stdout)
    assert [each["id"] for each in compared["rulesets"]] == [V06, D04]
