"""What a rule set brings to the reader: named bands, chains, and inputs that no vocabulary knows."""

import json
import math

import openpyxl
import pytest
from helpers import run
from reading_helpers import asked, density, figures, read, saved, tabbed

CHARGER = "kdb680106-d01@v04"
OWN_SET = """
format: 1
title: A lab's own limit on pads
sources: {lab: The lab's procedure}
inputs:
  field: {as: field_a_m, label: leakage, unit: A/m, required: true, example: 0.3 A/m, summary: The field.}
  lap_held: {type: flag, label: held on the lap, default: false, summary: It is held on the lap.}
outcomes:
  met: {passes: true, label: Met, conclusion: It is met}
  not_met: {passes: false, label: Not met, conclusion: It is not met}
uncovered: not_met
routes: [{id: field, title: Field}]
rules:
  - {id: small-field, route: field, value: field_a_m, at_most: 0.5 if lap_held else 1, unit: A/m, if_met: met,
     if_not: not_met, clause: "1", source: lab, basis: primary, summary: The field is small.}
"""


def limits(text, *options):
    return [each["limit"] for each in read(tabbed(text), *options)["transmitters"]]


@pytest.mark.parametrize(
    "text",
    [
        "Band|EIRP (dBm)|cm\nLTE Band 12|24|20",
        "Mode|Frequency|EIRP (dBm)|cm\nQPSK|LTE B12|24|20",
        "LTE B12\nMode|EIRP (dBm)|cm\nQPSK|24|20",
        "Frequency range|1850-1910 MHz; 699-716 MHz\n\nBand|EIRP (dBm)|cm\nLTE B12|24|20",
    ],
)
def test_a_named_band_is_its_uplink(text):
    assert limits(text) == [pytest.approx(699 / 1500)]


def test_a_stated_frequency_outranks_a_name():
    assert limits("Band|MHz|EIRP (dBm)|cm\nLTE B12|707.5|24|20") == [pytest.approx(707.5 / 1500)]


def test_a_name_that_could_mean_two_bands_is_a_question():
    (flags,) = asked(tabbed("Band|Power (dBm)|mm\nBand 2|9|5")).values()  # 2.2 at 1910 MHz, and 3.7 at 5350 MHz
    assert any("lte" in each for each in flags) and any("u-nii" in each for each in flags)


MIMO = "Mode|MHz|Total power (dBm)|{} (dBi)|{}|cm\n{}|5180|28.5|{}|{}|20\n\n"
ARRAY_DB = 10 * math.log10(4)


@pytest.mark.parametrize(
    ("text", "dbi"),
    [
        (MIMO.format("Gain", "NTX", "VHT20 TxBF", 3.4, 4), 3.4 + ARRAY_DB),
        (MIMO.format("Gain", "Chains|Correlated", "VHT20", 3.4, "4|yes"), 3.4 + ARRAY_DB),
        (MIMO.format("Gain", "Chains|Correlated", "VHT20", 3.4, "4|no"), 3.4),
        (MIMO.format("Directional gain", "NTX", "VHT20 TxBF", 9.42, 4), 9.42),
        (MIMO.format("Gain", "NTX", "TxBF", 9.42, 4) + "Directional gain = 3.4 dBi + 10 log(4) = 9.42 dBi", 9.42),
        (MIMO.format("Gain", "NTX|Array gain (dB)", "TxBF", 3.4, "4|6.02"), 9.42),
    ],
)
def test_a_directional_gain_counts_once(text, dbi):
    assert figures(tabbed(text)) == [density(28.5 + dbi)]


@pytest.mark.parametrize(
    "text",
    [
        MIMO.format("Gain", "NTX", "VHT20", 3.4, 4),
        MIMO.format("Gain", "Channel", "VHT20", 3.4, 36) + "The radio beamforms over four antennas.",
    ],
)
def test_correlation_is_asked_when_the_verdict_depends_on_it(text):
    assert list(asked(tabbed(text))) == ["correlated"]


BY_SIDE = "{} at 20 cm ({})\nLoad|Frequency (kHz)|Front|Top\n50 %|127|{}|{}\n\n"


@pytest.mark.parametrize(
    "text",
    [
        BY_SIDE.format("H-field", "A/m", 0.2, 0.9) + BY_SIDE.format("E-field", "V/m", 1.2, 2.1),
        "Mode|Side|kHz|Distance (cm)|E field (V/m)|H field (A/m)\nA|Front|127|20|1.2|0.2\nA|Top|127|20|2.1|0.9",
    ],
)
def test_a_charger_may_have_a_column_or_a_row_for_each_side(text):
    given = ("--set", "coil_power=15 W", "--set", "direct_contact=yes")
    result = run("evaluate", "-", "--rules", CHARGER, "--format", "json", *given, stdin=tabbed(text))
    verdicts = json.loads(result.stdout)["transmitters"]
    assert [(each["position"], each["passed"]) for each in verdicts] == [("Front", True), ("Top", False)]


@pytest.fixture
def own_set(tmp_path):
    (tmp_path / "pad" / "v1").mkdir(parents=True)
    (tmp_path / "pad" / "v1" / "ruleset.yaml").write_text(OWN_SET)
    return "--rules", "pad@v1", "--rules-dir", tmp_path


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("Name,Field (A/m),Lap-held\nPad,0.7,no", 0),
        ("Name,Field (A/m),Lap-held\nPad,0.7,yes", 1),
        ("Name,Leakage,Held on the lap\nPad,700 mA/m,yes", 1),
        ("Leakage|0.7 A/m\nLap held|yes", 1),
    ],
)
def test_a_sets_own_inputs_labels_and_units_need_no_vocabulary(own_set, text, status):
    result = run("evaluate", "-", *own_set, "--format", "json", stdin=tabbed(text))
    assert result.exit_code == status, result.stderr
    assert json.loads(result.stdout)["reading"]["unread"] == []


def test_the_template_of_a_users_set_reads_back(own_set, tmp_path):
    run("template", path := tmp_path / "blank.xlsx", *own_set)
    book = openpyxl.load_workbook(path)
    book.active.append(["Pad", None, 0.7, "yes"])
    assert run("evaluate", "-", *own_set, stdin=saved(book)).exit_code == 1
