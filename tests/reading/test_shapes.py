"""Layouts other than one row for each transmitter."""

import pytest
from reading_helpers import BOTH, asked, density, figure, figures, read, refusal, saved, tabbed, workbook


@pytest.mark.parametrize(
    "text",
    [
        "Frequency (MHz)|2402\nPower (dBm)|4.5\nDistance (mm)|5\n\n"
        "Frequency (MHz)|2437\nPower (dBm)|-1.5\nDistance (mm)|10",
        "Carrier frequency: 2402 MHz\nOutput power: 4.5 dBm\nSeparation: 5 mm\n\n"
        "Carrier frequency: 2437 MHz\nOutput power: -1.5 dBm\nSeparation: 10 mm",
        "Parameter|Symbol|BLE|Wi-Fi|Unit\nFrequency|f|2402|2437|MHz\nOutput power|P|4.5|-1.5|dBm\nDistance|d|5|10|mm",
        "BLE|||Wi-Fi||\nFrequency (MHz)|Power (dBm)|Distance (mm)|Frequency (MHz)|Power (dBm)|Distance (mm)\n"
        "2402|4.5|5|2437|-1.5|10",
        "Mode|MHz|dBm|mm||Mode|MHz|dBm|mm\nBLE|2402|4.5|5||Wi-Fi|2437|-1.5|10",
        'Mode|MHz|dBm|mm\n"BLE\nWi-Fi"|"2402\n2437"|"4.5\n-1.5"|"5\n10"',
        "Mode|Frequency|Unit|Power|Unit|Distance (mm)\nBLE|2402|MHz|4.5|dBm|5\nWi-Fi|2.437|GHz|0.708|mW|10",
        "BLE|2402 MHz|4.5 dBm|5 mm\nWi-Fi|2437 MHz|-1.5 dBm|10 mm",
        "Mode|MHz|dBm|mm\nBLE|2402|4.5|5\n802.11n HT40|-|-|-\nWi-Fi|2437|-1.5|10",
        "Mode Frequency\n(MHz) Output power\n(dBm) Distance\n(mm) Result Limit\n"
        "BLE 2402 4.5 5 0.87 3.0\nWi-Fi 2437 -1.5 10 0.11 3.0",
        "Bandwidth|Frequency (MHz)|dBm|mm\n1 MHz|2402|4.5|5\n20 MHz|2437|-1.5|10",
        "Layout|Frequency (MHz)|dBm|mm\n1 MHz|2402|4.5|5\n20 MHz|2437|-1.5|10",
        "模式|頻率(MHz)|輸出功率(dBm)|距離(mm)\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10",
        "モード|周波数(MHz)|出力(dBm)|距離(mm)\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10",
        "모드|주파수 (MHz)|최대 출력 (dBm)|이격 거리 (mm)\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10",
    ],
)
def test_two_transmitters_in_many_shapes(text):
    assert figures(tabbed(text)) == BOTH


@pytest.mark.parametrize(
    "text",
    [
        "Frequency (MHz)|2450||Antenna gain (dBi)|4\nFeed loss (dB)|1||Power (W)|0.5\nDistance (cm)|30|||",
        "Frequency|2450|MHz\nTransmit power|27|dBm|501|mW\nAntenna gain|3|dBi|2.0|numeric\nDistance|30|cm\n"
        "Power density|0.0884|mW/cm2\nHighest permitted gain|13.5|dBi",
        "Band|WLAN: 2.45 GHz\nOutput power|max. 27 dBm (conducted)\n"
        "Antenna gain|3 dBi (numeric: 2.0)\nSeparation|no less than 30 cm",
        "Band|☐ 915 MHz ☒ 2450 MHz\nEIRP|☐ 1 mW ☑ 1 W\nDistance|11.811 in",
        "1|Frequency|2450|MHz\n2|EIRP|30|dBm\n3|Distance|0.3|m",
        "Frequency (MHz)|EIRP (W)|Distance (ft)\n2450|1|0.98425",
        "Frequency (MHz)|EIRP (W)|Distance\n2450|1|0 ft 11.811 in",
        "Frequency (MHz)|Power (dBm)|Gain (dBi)|Distance (cm)\n2450|27|2.0 (3 dBi)|30",
        "Frequency (MHz)|EIRP (mW)|Distance (cm)\n2450|1.0×10³|30",
    ],
)
def test_one_watt_at_thirty_centimetres(text):
    assert figures(tabbed(text)) == [pytest.approx(density(30, 30).expected, rel=4e-3)]


@pytest.mark.parametrize(
    "header",
    [
        "Mode|2405 MHz (dBm)|2475 MHz (dBm)",
        "Mode|Power (dBm)|\n|2405 MHz|2475 MHz",
        "Conducted power (dBm)\nMode / Frequency (MHz)|2405|2475",
    ],
)
def test_a_column_for_each_channel(header):
    expected = [figure(1, 2405), figure(2, 2475), figure(3, 2405), figure(4, 2475)]
    assert figures(tabbed(f"{header}\nSlow|1.0|2.0\nFast|3.0|4.0"), "--set", "distance=5 mm") == expected


@pytest.mark.parametrize(
    "text",
    [
        "Mode|MHz|dBm|Screen side (mm)|Top edge (mm)\nWLAN|2462|10|8|30",
        "Mode|Position|MHz|dBm|mm\nWLAN|Screen side|2462|10|8\nWLAN|Top edge|2462|10|30",
    ],
)
def test_a_column_or_a_row_for_each_edge(text):
    found = [(each["name"], each["position"], each["unrounded"]) for each in read(tabbed(text))["transmitters"]]
    assert found == [("WLAN", "Screen side", figure(10, 2462, 8)), ("WLAN", "Top edge", figure(10, 2462, 30))]


def test_a_radio_that_is_not_listed_at_every_edge_keeps_all_its_rows():
    text = "Mode|Position|MHz|dBm|mm\nWLAN|Back|2462|10|8\nWLAN|Top|2462|10|30\nBT|Back|2480|2|8"
    assert [each["name"] for each in read(tabbed(text))["transmitters"]] == ["WLAN Back", "WLAN Top", "BT Back"]


def test_bands_that_lie_far_apart_in_one_cell_are_each_judged():
    assert figures(tabbed("MHz|dBm|mm\n2412-2462, 5745-5825|4|5")) == [figure(4, 2462), figure(4, 5825)]


def test_a_worksheet_beside_a_table_on_one_sheet():
    book = workbook(
        ["Antenna gain (dBi)", 3, None, "Mode", "Frequency (MHz)", "Power (dBm)"],
        ["Distance (cm)", 20, None, "Low", 2412, 17],
        [None, None, None, "High", 2462, 18],
    )
    assert figures(saved(book)) == [density(20), density(21)]


def test_a_reprinted_table_of_limits_gives_no_transmitter():
    limits = "Frequency range (MHz)|E (V/m)|Power density (mW/cm2)|Averaging time (min)\n30-300|27.5|0.2|30\n"
    assert figures(tabbed(f"{limits}\nMHz|EIRP (dBm)|cm\n915|20|20")) == [density(20)]


def test_a_name_with_a_plus_sign_is_no_total_and_borrows_nothing():
    text = "Mode|MHz|Tune-up power (dBm)|mm\nBLE|2402|4|5\nANT+|2402|1|5\nBR+EDR|2402|2|5"
    assert figures(tabbed(text)) == [figure(4), figure(1), figure(2)]


@pytest.mark.parametrize("header", ["Max. of power and ERP (mW)", "Used for ERP check (mW)"])
def test_the_greater_of_power_and_erp_is_no_erp(header):
    text = f"MHz|Power (dBm)|Gain (dBi)|ERP (dBm)|{header}|mm\n2402|4|0|1.85|2.51|5"
    assert figures(tabbed(text)) == [figure(4)]


def test_a_reprinted_table_of_powers_is_no_transmitter():
    text = "Exposure tier|SAR limit (W/kg)|Pmax (mW)\nPublic|2|20\nWorkers|10|100\n\nMHz|dBm|mm\n2402|4|5"
    assert figures(tabbed(text)) == [figure(4)]


@pytest.mark.parametrize(("last", "cell"), [("MPE Limit (mW/cm2)", "1.0"), ("Power Density / Limit", "0.02")])
def test_single_spaces_part_cells_if_the_headers_count_up(last, cell):
    text = f"Mode Frequency (MHz) EIRP (dBm) Distance (cm) {last}\nLTE Band 2 1850 20 20 {cell}"
    assert figures(text) == [density(20)]


def test_a_heading_of_two_lines_may_stand_round_the_line_of_the_others():
    text = (
        "                           Max. conducted\n"
        "Mode   Frequency (MHz)                         Distance (mm)\n"
        "                         incl. tune-up (dBm)\n\n"
        "BLE         2402                 4                   5\n"
    )
    assert figures(text) == [figure(4)]


def test_a_grid_of_thresholds_is_not_more_rows_of_the_table_above():
    text = "Mode|MHz|dBm|mm\nBLE|2402|4|5\n\nLimits\nFrequency (MHz)|5 mm|10 mm|15 mm\n300|71|101|132\n450|52|70|88"
    assert figures(tabbed(text)) == [figure(4)]


@pytest.mark.parametrize(
    "text",
    [
        'Frequency,2402,MHz,,\nPower,4.0,dBm,2.51,mW\nDistance,5,mm,0.197,in\nResult,"0.78",,,',
        "Product|Tag|Model|T1\nFrequency|2402 MHz|Modulation|GFSK\nPower|4 dBm|Distance|5 mm",
        "Power (dBm)\nChannel|0|19\nFrequency (MHz)|2402|2402\nGFSK|4|4\n\nDistance: 5 mm",
        "Distance to the user: d = 5 mm|E = P / d\n\nMode|MHz|dBm\nBLE|2402|4",
        "Modo;Frecuencia (MHz);Potencia máxima (dBm);Separación (mm)\nBLE;2402;4;5",
        "Mode|MHz|Power (dBm)|Upper tol. (dB)|Lower tol. (dB)|Body spacing (mm)\nBLE|2402|3|1|-2|5",
        "The power is $4 \\mathrm{~dBm}$ at 2402 MHz. The distance is $d = 5 \\mathrm{~mm}$.",
    ],
)
def test_one_transmitter_in_further_layouts(text):
    assert set(map(round, (100 * each for each in figures(tabbed(text))))) == {78}


def test_a_table_of_distances_gives_its_positions_to_a_transmitter_in_prose():
    text = "BLE, 2402 MHz, maximum power 4 dBm\n\nPosition|Distance (mm)\nBack|5\nTop|20"
    verdicts = read(tabbed(text))["transmitters"]
    assert [(x["position"], x["unrounded"]) for x in verdicts] == [("Back", figure(4)), ("Top", figure(4, mm=20))]


def test_a_ditto_mark_stands_for_the_cell_above():
    text = 'Mode|MHz|dBm|Tolerance (dB)|mm\nA|2402|2|1|5\nB|2402|3|"|"\nC|2402|4|〃|ditto'
    assert figures(tabbed(text)) == [figure(3), figure(4), figure(5)]


@pytest.mark.parametrize(
    ("inches", "mm"),
    [("1/4", 6.35), ("1/5", 5.08), ("⅜", 9.525), ("1½", 38.1), ("9/32", 7.14375), ("1 11/16", 42.8625)],
)
def test_a_fraction_of_an_inch_is_one_figure(inches, mm):
    assert figures(f"Frequency: 2402 MHz\nPower: 4 dBm\nDistance: {inches} inch") == [figure(4, mm=mm)]


def test_a_spectral_density_is_no_power():
    assert "needs one of power" in refusal(tabbed("MHz|Power (dBm/MHz)|Distance (mm)\n2402|2|5"))


@pytest.mark.parametrize(
    "text",
    [
        "Frequency 2402 MHz\nMax Power 4 dBm\nSeparation Distance 5 mm",
        "Frequency = 2402 MHz\nPower (dBm) = 4 (from Table 9 of the report)\nDistance = 5 mm",
        "Customer: Remote Power|Order: 102877\nModel: RP-24M\n\nMHz|dBm|mm\n2402|4|5",
        "MHz|Power density (mW/cm2)|Time (minutes)\nGeneral\n300-1500|F/1500|30\nWorkers\n300-1500|F/300|6\n\n"
        "MHz|dBm|mm\n2402|4|5",
        'Category|<input type="checkbox"/> Limb <input checked="" type="checkbox"/> Body\n\nMHz|dBm|mm\n2402|4|5',
    ],
)
def test_one_transmitter_as_converters_give_it(text):
    assert figures(tabbed(text)) == [figure(4)]


def test_working_shows_that_a_frequency_and_a_gain_were_merged():
    text = "MHz|Mode|dBm|Gain (dBi)|Density at 20 cm (mW/cm2)\n2402|b|17|3|0.0199\n|g|14||0.00997"
    assert figures(tabbed(text)) == [density(20), density(17)]


def test_headers_that_have_run_together_are_refused_with_the_cause():
    text = "Radio Freq Power Gain Limit How much of\n[MHz] conducted [W] [dBi] [W/m2]\nLTE 1850 0.316 3.1 10.0"
    assert "which header each figure is under" in refusal(text)


def test_rows_that_could_not_be_cut_do_not_leave_the_verdict_to_a_lesser_power():
    details = "Frequency: 2402 MHz\nPower: 4 dBm\nDistance: 5 mm\n\n"
    assert figures(details + "150 39 77 116 155 194\n0.3-1.34 614 1.63 100 30") == [figure(4)]
    assert list(asked(details + "Radio Freq Max Gain Result\nWLAN 2437 18.5 2.0 22.1")) == ["unread-row"]


def test_words_in_a_transmitters_own_column_are_not_passed_over():
    text = "Item|K100|K100 Pro\nFrequency (MHz)|2402|2402\nPower (dBm)|4|twice the K100\nDistance (mm)|5|5"
    assert "twice" in refusal(tabbed(text))
