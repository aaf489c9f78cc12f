"""Figures are those printed in FCC ID 2BLQT-AC83 and in 47 CFR 1.1310 and 1.1307."""

import io

import pytest
from amending import BASE
from helpers import D04

import rfexempt
from rfexempt.documents.formats import open_document
from rfexempt.reading.reprints.tables import reprints_in

RULES = rfexempt.load_ruleset(BASE)
PART = [["MHz", "5", "10", "15"], ["835", "16", "33", "49"], ["900", "16", "32", "47"], ["1500", "12", "24", "37"]]


def tabbed(rows, separator="\t"):
    return "".join(separator.join(row) + "\n" for row in rows)


def headed(*headings):
    return [list(headings), *PART[1:]]


def found(data, ruleset=RULES):
    """For each table found, how many figures agree, and those that differ."""
    result = {}
    for each in reprints_in(open_document(data.encode() if isinstance(data, str) else data, "d"), ruleset):
        agreeing, differing = result.get(each.table.id, (0, []))
        differing += [(figure.spot, figure.stated, figure.printed) for figure in each.differing]
        result[each.table.id] = agreeing + each.agreeing, differing
    return result


def workbook(rows):
    book, stream = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    for row in [["Thresholds"], [], *rows]:
        book.active.append([None, *(int(cell) if cell.isdigit() else cell for cell in row)])
    book.save(stream)
    return stream.getvalue()


def word(rows):
    document, stream = pytest.importorskip("docx").Document(), io.BytesIO()
    table = document.add_table(0, len(rows[0]))
    for row in rows:
        for cell, text in zip(table.add_row().cells, row, strict=True):
            cell.text = text
    document.save(stream)
    return stream.getvalue()


LAYOUTS = {
    "tabs": tabbed,
    "commas": lambda rows: tabbed(rows, ","),
    "single spaces": lambda rows: tabbed(rows, " "),
    "markdown": lambda rows: "".join(f"| {' | '.join(row)} |\n" for row in [rows[0], ["---"] * 4, *rows[1:]]),
    "transposed": lambda rows: tabbed(zip(*rows, strict=True)),
    "no corner": lambda rows: tabbed([rows[0][1:], *rows[1:]]),
    "a row of units": lambda rows: tabbed([rows[0], ["", "mm", "mm", "mm"], *rows[1:]]),
    "over a page": lambda rows: f"{tabbed(rows[:3])}\nPage 2 of 9\n\n{tabbed(rows[3:])}",
    "headings repeated": lambda rows: tabbed([*rows[:3], rows[0], rows[3]]),
    "side by side": lambda rows: tabbed([*row[:3], "", row[0], row[3]] for row in rows),
    "a column of names": lambda rows: tabbed(["Band", *row] for row in rows),
    "workbook": workbook,
    "word": word,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_part_is_found_in_any_layout_and_a_slip_with_it(layout):
    assert found(LAYOUTS[layout](PART)) == {"appendix_a": (9, [])}
    slipped = [*PART[:3], ["1500", "12", "24", "73"]]
    assert found(LAYOUTS[layout](slipped)) == {"appendix_a": (8, [((1500, 15), "37", "73")])}


@pytest.mark.parametrize(
    "rows",
    [
        headed("f (MHz)", "≤5 mm", "10 mm", "15mm"),
        headed("freq_mhz", "mw_le_5mm", "mw_10mm", "mw_15mm"),
        headed("Frequency", "At separation distance of 5 mm or less", "At 10 mm (mW)", "15 mm¹"),
        headed("MHz / cm", "0.5", "1", "1,5"),
        [["GHz", "5", "10", "15"], ["0.835", *PART[1][1:]], ["0.9", *PART[2][1:]], ["1.5", *PART[3][1:]]],
        [PART[0], ["835 MHz", "16 mW", "33*", "0.049 W"], PART[2], ["1,500", *PART[3][1:]]],
    ],
)
def test_units_and_words_around_the_figures(rows):
    assert found(tabbed(rows)) == {"appendix_a": (9, [])}


def test_the_same_numbers_in_other_units_are_not_the_table():
    assert "appendix_a" not in found(tabbed(headed("MHz", "5 cm", "10 cm", "15 cm")))
    assert found(f"Thresholds (W)\n\n{tabbed(PART)}")["appendix_a"][0] == 0


def test_under_50_is_not_the_column_of_50_and_one_print_confirms_one_table():
    rows = [["MHz", "< 50", "50", "60", "70"], ["100", "237", "474", "481", "487"], ["50", "308", "617", "625", "634"]]
    assert found(tabbed(rows)) == {"appendix_c": (8, [])}


def test_other_figures_under_the_same_headings_differ_unless_the_table_is_there_too():
    other = tabbed([PART[0], ["835", "41", "82", "123"], ["900", "40", "79", "119"]])
    assert len(found(other)["appendix_a"][1]) == 6
    assert found(f"{tabbed(PART)}\nFor 10 g:\n\n{other}") == {"appendix_a": (9, [])}


def test_a_table_of_results_is_no_reprint():
    assert found("Mode\tMHz\tmW\tmm\nA\t835\t5\t10\nB\t900\t16\t15\nC\t2450\t10\t5\n") == {}


LIMITS = """Frequency range (MHz)\tE (V/m)\tS (mW/cm²)\tMinutes
(A) Occupational\t\t\t
0.3-3.0\t614\t*(100)\t6
3.0-30\t1842/f\t*(900/f²)\t6
30-300\t61.4\t1.0\t6
300-1,500\t\tf/300\t6
1,500-100,000\t\t5\t6
(B) General\t\t\t
0.3–1.34\t614\t*100\t30
1.34 to 30\t824/f\t*180/f2\t30
30 - 300\t27.5\t0.2\t30
300~1500\t\tf/1500\t30
1500-100000\t\t1.0\t30
"""


def test_bands_are_compared_by_their_ends_and_formulas():
    assert found(LIMITS) == {"occupational_mpe_mw_cm2": (5, []), "general_mpe_mw_cm2": (5, [])}
    for old, new in (("f/1500", "f/150"), ("180/f2", "180/f"), ("0.3–1.34", "0.3-1.43")):
        agreeing, differing = found(LIMITS.replace(old, new))["general_mpe_mw_cm2"]
        assert (agreeing, len(differing)) == (4, 1)


def test_bands_with_a_second_variable():
    rows = [["MHz", "W"], ["0.3-1.34", "1,920 R²"], ["1.34-30", "3,450 R²/f²"], ["300-1,500", "0.0128 R2f"]]
    assert found(tabbed(rows), rfexempt.load_ruleset(D04)) == {"erp_threshold_w": (3, [])}


def test_band_tables_side_by_side():
    rows = [["f", "S", "f", "S"], ["0.3-1.34", "100", "0.3-3", "100"], ["1.34-30", "180/f²", "3-30", "900/f²"]]
    assert found(tabbed(rows)) == {"general_mpe_mw_cm2": (2, []), "occupational_mpe_mw_cm2": (2, [])}


def test_a_band_that_is_printed_in_pieces():
    pieces = LIMITS.replace("1500-100000\t\t1.0", "1500-6000\t\t1.0\t30\n6000-100000\t\t1.0")
    assert found(pieces)["general_mpe_mw_cm2"] == (5, [])
    assert found(pieces.replace("6000-100000\t\t1.0", "6000-100000\t\t2.0"))["general_mpe_mw_cm2"][1]
