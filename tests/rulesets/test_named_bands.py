import pytest
from amending import amended
from helpers import ROOT

from rfexempt import RuleError, load_ruleset
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.inputs import read_input
from rfexempt.support.errors import Source

RELEASED = load_ruleset("kdb447498-d01@v06#a141b62c9322")
INCLUDE = "include: [bands.v1.yaml]\n"
TABLE = Source("bands.yaml", (ROOT / "rules/shared/bands.v1.yaml").read_text("utf-8"))
RULESET = build_ruleset("banded@v1", [*RELEASED.files, TABLE])


def read(text, ruleset=RULESET):
    return read_input(ruleset.inputs["frequency"], text, ruleset.units)


@pytest.mark.parametrize(
    ("names", "uplink"),
    [
        ("B12|Band 12|LTE B12|LTE Band 12|LTE-M B12|NB-IoT B12|FDD 12|lte_b12|LTEB12|Band 12 (LTE)|Ｂ１２", (699, 716)),
        ("LTE Cat-M1 FDD Band 12|4G LTE 12|LTE\xa0B\u201112", (699, 716)),
        ("n71|NR n71|5G NR n71|5G n71|Band n71|B71", (663, 698)),
        ("WCDMA Band V|UMTS B5|W-CDMA V|Band V|UMTS 850|GPRS 850|GSM850|GSM/EDGE 850|GSM 850 MHz|Band 5", (824, 849)),
        ("PCS 1900|LTE Band 2|B2|WCDMA Band II", (1850, 1910)),
        ("BLE|Bluetooth|bluetooth le", (2402, 2480)),
        ("802.15.4|IEEE 802.15.4", (2405, 2480)),
        ("2.4 GHz Wi-Fi|WiFi 2.4GHz|WLAN 2.4G", (2412, 2472)),
        ("U-NII-1|UNII 1|Wi-Fi Band 1|5 GHz U-NII-1", (5150, 5250)),
        ("U-NII-2C|UNII2c", (5470, 5725)),
    ],
)
def test_a_name_gives_its_uplink_however_it_is_written(names, uplink):
    for name in names.split("|"):
        assert read(name)[:2] == uplink, name


def test_every_band_is_read_back_by_the_name_that_results_show():
    for band in RULESET.named_bands:
        assert read(band.id).band is band
        assert [each.uplink for mention in RULESET.named_bands.find(band.id) for each in mention.bands] == [band.uplink]


def test_the_working_and_the_basis_come_with_the_range():
    assert read("b13").working == "uplink of LTE B13 = 777 to 787 MHz"
    assert (read("B13").band.downlink, read("B13").band.unconfirmed) == ((746, 756), False)
    assert read("LTE B47").band.unconfirmed


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("U-NII-2", r"could be U-NII-2A \(5250 to 5350 MHz\) or U-NII-2C \(5470 to 5725 MHz\)"),
        ("n40", "could be NR n40 .* Wi-Fi 2.4 GHz"),
        ("DECT", "could be DECT EU .* or DECT US"),
        ("Band 1", "could be LTE B1 .* or U-NII-1"),
        ("Wi-Fi 5 GHz", "could be U-NII-1"),
        ("Wi-Fi 6", "neither a frequency nor a band"),
        ("LTE B29", "neither a frequency nor a band"),
        ("WCDMA Band 12", "neither a frequency nor a band"),
        ("LTE B12 downlink", "neither a frequency nor a band"),
        ("LTE 20 MHz", "neither a frequency nor a band"),
        ("LTE B2/4/12", "names LTE B2, LTE B4 and LTE B12"),
        ("12", "has no unit"),
    ],
)
def test_no_band_is_guessed(text, said):
    with pytest.raises(Unreadable, match=said):
        read(text)


def test_a_set_without_the_table_says_what_to_do():
    with pytest.raises(Unreadable, match="no table of named bands") as caught:
        read("LTE B12", RELEASED)
    assert "pin --update" in caught.value.hint


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Mode: LTE Band 2 (QPSK), 23 dBm", {"LTE Band 2": ["LTE B2"]}),
        ("LTE Bands 2, 29, 4 and 12, 23 dBm", {"LTE Bands 2": ["LTE B2"], "4": ["LTE B4"], "12": ["LTE B12"]}),
        ("Band 12 Band 13", {"Band 12": ["LTE B12"], "Band 13": ["LTE B13"]}),
        ("GSM 850/1900 and BLE", {"GSM 850": ["GSM 850"], "1900": ["GSM 1900"], "BLE": ["Bluetooth"]}),
        ("on Band 2.", {"Band 2": ["LTE B2", "U-NII-2A"]}),
        ("Wi-Fi Band 5, WLAN B1/2, LTE B99", {}),
        ("NB Band 2", {"NB Band 2": ["LTE B2"]}),
        ("LTE n78", {"n78": ["NR n78"]}),
        ("LTE 20 MHz, TDD 40 %, Table B1.2, the cable, PCB12, LTE 2.6 GHz", {}),
    ],
)
def test_names_are_found_in_a_text(text, found):
    mentions = RULESET.named_bands.find(text)
    assert {text[each.start : each.end]: [band.id for band in each.bands] for each in mentions} == found


def test_an_amendment_changes_adds_and_removes_bands_and_its_ranges_are_unconfirmed(tmp_path):
    base = amended(tmp_path, INCLUDE)
    rows = "12: {uplink_mhz: 698-716}, 999: {uplink_mhz: 1-2, basis: primary}, 17: null"
    changed = amended(tmp_path, f"named_bands: {{LTE: {{bands: {{{rows}}}}}}}", "mine@v2", base.pin)
    bands = [read(f"LTE B{number}", changed).band for number in (12, 999, 13)]
    assert [(band.uplink, band.basis) for band in bands] == [
        ((698, 716), "unconfirmed"),
        ((1, 2), "primary"),
        ((777, 787), "quoted"),
    ]
    assert not changed.named_bands.meanings("LTE B17")
    assert changed.unconfirmed_names == RELEASED.unconfirmed_names


@pytest.mark.parametrize(("written", "said"), [("716-699", "lower end first"), ("699 MHz", "hyphen")])
def test_a_bad_range_is_refused(tmp_path, written, said):
    with pytest.raises(RuleError, match=said):
        amended(tmp_path, f"named_bands: {{Own: {{bands: {{Link: {{uplink_mhz: {written}}}}}}}}}")
