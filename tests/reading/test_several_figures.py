"""Where a row or a sentence gives two figures for one input, the milder never passes unasked."""

import pytest
from reading_helpers import asked, density, evaluate, figure, figures, refusal, tabbed

NEAR, FAR = "Frequency (MHz)|Distance (mm)\n2402|5", "Frequency (MHz)|Power (dBm)|Distance (cm)\n2402|30|20"
# For each header: a figure that passes, one that fails, and the rest of the table.
INPUTS = {
    "Frequency (MHz)": ("900", "5800", "Power (dBm)|Distance (mm)\n10|5"),
    "Power (dBm)": ("5", "12", NEAR),
    "Distance (mm)": ("20", "5", "Frequency (MHz)|Power (dBm)\n2402|12"),
    "Tolerance (dB)": ("1", "3", "Frequency (MHz)|Power (dBm)|Distance (mm)\n2402|8|5"),
    "Duty cycle (%)": ("20", "80", "Frequency (MHz)|Power (dBm)|Distance (mm)\n2402|14|5"),
    "Gain (dBi)": ("3", "9", FAR),
    "Cable loss (dB)": ("3", "1", "Frequency (MHz)|Power (dBm)|Gain (dBi)|Distance (cm)\n2402|30|9|20"),
    "Measuring distance (m)": ("3", "10", "Frequency (MHz)|Field strength (dBuV/m)|Distance (mm)\n2402|100|5"),
    "Measured SAR (W/kg)": ("1.2", "1.9", "Frequency (MHz)|Power (dBm)|Distance (mm)\n2402|20|5"),
    "Chains": ("1", "4", "Frequency (MHz)|Power (dBm)|Gain (dBi)|Distance (cm)\n2402|30|4|20"),
    "Exposure": ("extremity", "body", "Frequency (MHz)|Power (dBm)|Distance (mm)\n2402|12|5"),
}
IN_ONE_CELL = ["{}/{}", "{};{}", "{} ({})", "{}-{}", "{}~{}", "{} or {}", "{} {unit}, {} {unit}", "{} max {}"]


def table(rest, header, cell):
    headers, cells = rest.split("\n")
    return tabbed(f"Mode|{headers}|{header}\nBLE|{cells}|{cell}")


@pytest.mark.parametrize("header", INPUTS)
def test_two_figures_in_a_row_never_pass_if_one_of_them_fails(header):
    mild, severe, rest = INPUTS[header]
    assert [evaluate(table(rest, header, each)).exit_code == 0 for each in (mild, severe)] == [True, False]
    for pair in ((mild, severe), (severe, mild)):
        cells = (form.format(*pair, unit=header.partition("(")[2].rstrip(")")) for form in IN_ONE_CELL)
        texts = [table(rest, header, each) for each in cells]
        texts += [table(rest, f"{header}|{word}{header}", "|".join(pair)) for word in ("", "Max ")]
        assert [text for text in texts if evaluate(text).exit_code == 0] == []


@pytest.mark.parametrize(
    ("words", "answers"),
    [
        ("5 or 10 mm", ["5mm", "10mm"]),
        ("5, 10 and 15 mm", ["5mm", "10mm", "15mm"]),
        ("5/10 mm", ["5mm", "10mm"]),
        ("1/2 cm", ["1cm", "2cm", "0.5cm"]),
        ("3/10 cm", ["3cm", "10cm", "0.3cm"]),
    ],
)
@pytest.mark.parametrize("opening", ["The separation distance is", "Distance ="])
def test_each_distance_of_a_sentence_is_offered_and_so_is_a_fraction(opening, words, answers):
    text = tabbed(f"MHz|Power (dBm)\n2402|12\n\n{opening} {words}.")  # 2.5 at 10 mm, 5.0 at 5 mm
    assert list(asked(text)) == ["-".join(["distance", *answers])]


@pytest.mark.parametrize(("header", "cell", "answer"), [("cm", "1/2", "0.5cm"), ("Distance (in)", "3/16", "0.1875in")])
def test_a_slash_in_a_cell_may_be_a_fraction(header, cell, answer):
    ((name, flags),) = asked(tabbed(f"MHz|dBm|{header}\n2402|12|{cell}")).items()
    assert f"--answer {name}={answer}" in flags


@pytest.mark.parametrize(
    ("header", "cell", "dbm"),
    [
        ("Tolerance (dB)", "1~3", 4 + 3),
        ("Tolerance (dB)", "1 (3)", 4 + 3),
        ("Tolerance (dB)", "-1~2", 4 + 2),
        ("Tolerance (dB)", "4~6", 6),
        ("Duty cycle (%)", "50-10", 4 - 3.0103),
        ("Duty cycle (%)", "1/8", 4 - 9.0309),
        ("Duty cycle (dB)", "-6", 4 - 6),
    ],
)
def test_the_severest_figure_is_judged_where_all_pass(header, cell, dbm):
    assert figures(table("Frequency (MHz)|Power (dBm)|Distance (mm)\n2402|4|5", header, cell)) == [figure(dbm)]


def test_two_frequencies_with_only_a_comma_between_them_are_no_decimal():
    assert figures(tabbed("MHz|dBm|mm\n2402,2480|4|5")) == [figure(4, 2480)]


@pytest.mark.parametrize(
    ("header", "cells", "loss"),
    [
        ("Cable loss (dB)|Connector loss (dB)", "2|0.5", 2.5),
        ("Cable loss (dB)|Connector loss (dB)|Total loss (dB)", "2|0.5|2.5", 2.5),
        ("Cable loss (dB) Ant 1|Cable loss (dB) Ant 2", "2|1", 1),
        ("Cable loss (dB)", "<2", 0),
    ],
)
def test_only_the_losses_of_different_parts_add_up(header, cells, loss):
    assert figures(table(FAR, f"Gain (dBi)|{header}", f"3|{cells}")) == [density(30 + 3 - loss)]


def test_a_field_strength_with_no_range_is_asked_about_if_it_would_fail():
    text = table(NEAR, "Field strength (dBuV/m)|Power (dBm)", "{}|4")
    assert list(asked(text.format(110))) == ["field-range"]  # 14.8 dBm at 3 m
    assert figures(text.format(95)) == [figure(4)]


def test_two_columns_of_different_bands_are_refused():
    assert "disagrees with 900 MHz" in refusal(table("MHz|dBm|mm\n5800|4|5", "MHz", "900"))


@pytest.mark.parametrize("bands", ["2.4/5 GHz", "2.4/5G", "2.4+5G", "2.4 & 5 GHz", "2.4 and 5 GHz"])
def test_a_gain_for_two_bands_with_one_unit_reaches_both(bands):
    rows = "Mode|MHz|Power (dBm)|Distance (cm)\nWLAN|2412|20|20\nWLAN|5180|17|20"
    text = tabbed(f"{rows}\n\nWLAN {bands} antenna gain: 8 dBi\nWLAN antenna gain: 1 dBi")
    assert figures(text) == [density(20 + 8), density(17 + 8)]


def test_5g_nr_is_not_the_5_ghz_band():
    rows = "Mode|MHz|Power (dBm)|Distance (cm)\nNR n71|663|23|20\nLTE B12|699|20|20"
    text = tabbed(f"{rows}\n\n5G NR antenna gain: 5 dBi\nLTE antenna gain: 1 dBi")
    assert figures(text) == [density(23 + 5), density(20 + 1)]
