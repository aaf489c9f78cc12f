import json
import random

import pytest
import typst
from documents.pdf_files import HIGH, LEFT, TABLE, TOP, WIDE, at, drawn, grids, read, table, texts

STROKES = ["0.5pt", "(x: none, y: 0.5pt)", "(x: 0.5pt, y: none)", "none"]
SENTENCE = "The device is worn on the body, and so its distance is taken to be 5 mm in each of the modes of the table."


def typeset(source):
    return typst.compile(source.encode())


def cells(rows):
    return ",".join(json.dumps(text, ensure_ascii=False) for row in rows for text in row)


@pytest.mark.parametrize("ruled", [True, False])
def test_every_cell_names_its_page_table_row_and_column(ruled):
    (grid,) = grids(drawn(lambda c: c.drawString(70, 600, "Cover"), lambda c: table(c, ruled=ruled)))
    assert texts(grid) == TABLE
    assert str(grid.rows[2][1].place) == "t.pdf, page 2, table 1, row 3, column 2"


def test_cells_that_word_shades_in_pieces_and_borders_with_thin_rectangles():
    def draw(canvas):
        for r in range(3):
            for c in range(4):
                x, y = LEFT + c * WIDE, TOP - (r + 1) * HIGH
                canvas.setFillGray(0.85)
                for start, width in [(0, 5.2), (5.2, WIDE - 10.4), (WIDE - 5.2, 5.2)]:
                    canvas.rect(x + start, y, width, HIGH, stroke=0, fill=1)
                canvas.setFillGray(0)
                for box in [(x, y + HIGH, WIDE, 0.5), (x, y, 0.5, HIGH), (x + WIDE, y, 0.5, HIGH)]:
                    canvas.rect(*box, stroke=0, fill=1)
        table(canvas, ruled=False)

    assert read(drawn(draw)) == [TABLE]


@pytest.mark.parametrize("stroke", STROKES)
@pytest.mark.parametrize("align", ["left + top", "center + horizon", "right + horizon"])
def test_wrapped_and_empty_cells_in_any_style(stroke, align):
    rng = random.Random(stroke + align)
    rows = [["Mode", "Frequency (MHz)", "Highest conducted output power (dBm)", "Gain (dBi)", "Limit"]]
    for _ in range(6):
        mode = rng.choice(["GFSK", "LTE Band 12", "Bluetooth Low Energy 2 Mbps"])
        rows.append([mode, "2402", f"{rng.uniform(1, 20):.1f}", rng.choice(["1.5", "2", ""]), "3.0"])
    columns = "(2.1cm, 2.3cm, 3cm, 1.5cm, 1.5cm)"
    source = f"{SENTENCE}\n\nResults\n#table(columns: {columns}, stroke: {stroke}, align: {align}, {cells(rows)})\nEnd."
    assert read(typeset(source)) == [SENTENCE, "Results", rows, "End."]


@pytest.mark.parametrize("stroke", STROKES)
def test_merged_cells_stand_in_each_place_that_they_span(stroke):
    (grid,) = grids(
        typeset(
            f"#table(columns: 4, stroke: {stroke}, align: center + horizon, inset: (x: 12pt, y: 5pt),"
            "table.cell(rowspan: 2)[Mode], table.cell(rowspan: 2)[MHz], table.cell(colspan: 2)[Power], [dBm], [mW],"
            "table.cell(rowspan: 3)[GFSK], [2402], [3], [2.0], [2441], [4], [2.5], [2480], [5], [3.2],"
            "table.cell(rowspan: 2)[8DPSK], [2402], [6], [4.0], [2480], [7], [5.0])"
        )
    )
    assert [(cell.text, cell.merged) for cell in grid.rows[0][2:]] == [("Power", False), ("Power", True)]
    assert [row[2:] for row in texts(grid)[1:3]] == [["dBm", "mW"], ["3", "2.0"]]
    assert [(row[0].text, row[0].continued) for row in grid.rows[2:]] == [
        *[("GFSK", False), ("GFSK", True), ("GFSK", True)],
        *[("8DPSK", False), ("8DPSK", True)],
    ]


def test_a_lone_figure_beside_the_middle_row_is_not_surely_shared():
    rows = [["MHz", "dBm", "Duty (%)"], ["2402", "9", ""], ["2441", "9", "10"], ["2480", "9", ""]]
    (grid,) = grids(drawn(lambda c: table(c, rows, ruled=False)))
    assert [(row[2].text, row[2].doubt and row[2].doubt.readings) for row in grid.rows[1:]] == [
        ("10", ("",)),
        ("10", None),
        ("10", ("",)),
    ]


def test_columns_painted_one_after_another_are_still_rows():
    def draw(canvas):
        for c in range(4):
            for r, row in enumerate(TABLE):
                canvas.drawString(LEFT + c * WIDE, TOP - 12 * r, row[c])

    assert read(drawn(draw)) == [TABLE]


def test_figures_stacked_in_one_ruled_row_are_rows():
    source = "#table(columns: 3, [Mode], [MHz], [dBm], [b], [2412 \\ 2462], [15 \\ 17])"
    assert read(typeset(source)) == [[["Mode", "MHz", "dBm"], ["b", "2412", "15"], ["b", "2462", "17"]]]


def test_a_number_that_a_narrow_cell_broke_is_in_doubt():
    def draw(canvas):
        canvas.grid([70, 170, 198], [650, 620])
        for x, y, text in [(75, 638, "Power"), (175, 638, "3.3"), (175, 626, "6")]:
            canvas.drawString(x, y, text)

    cell = grids(drawn(draw))[0].rows[0][1]
    assert (cell.text, cell.doubt.cause) == ("3.36", "is a number that is broken over two lines")


def test_a_form_with_its_colons_in_a_column_and_a_table_under_it():
    form = [["Product", "Smart tag"], ["Antenna gain", "2 dBi"]]

    def draw(canvas):
        for n, (label, value) in enumerate(form):
            for x, text in [(70, label), (150, ":"), (170, value)]:
                canvas.drawString(x, TOP + 30 - 14 * n, text)
        table(canvas, ruled=False)

    assert read(drawn(draw)) == [form, TABLE]


def test_tables_side_by_side_each_follow_their_own_caption():
    halves = ",".join(f"[Gain {n} dBi #table(columns: 2, [MHz], [dBm], [2402], [{n}])]" for n in (1, 2))
    assert read(typeset(f"#grid(columns: 2, gutter: 1cm, {halves})")) == [
        *["Gain 1 dBi", [["MHz", "dBm"], ["2402", "1"]]],
        *["Gain 2 dBi", [["MHz", "dBm"], ["2402", "2"]]],
    ]


@pytest.mark.parametrize("stroke", STROKES)
@pytest.mark.parametrize("repeat", ["true", "false"])
def test_a_table_runs_over_pages_and_their_headers_come_once(stroke, repeat):
    body = [["BLE", "2402", "4", "5"]] * 50 + [["Wi-Fi", "2437", str(n), "5"] for n in range(40)]
    data = typeset(
        "#set page(header: [Lab #h(1fr) Report 7-1], footer: context [Page #counter(page).display() of 3])\n"
        f"#table(columns: 4, stroke: {stroke}, table.header(repeat: {repeat}, {cells(TABLE[:1])}), {cells(body)})"
    )
    assert read(data) == ["Lab Report 7-1", TABLE[:1] + body, "Page 1 of 3"]
    assert grids(data)[0].rows[-1][0].place.label.startswith("page 3, table 1, row ")


def test_a_table_with_other_headings_on_the_next_page_is_another():
    other = [["Mode", "Frequency (MHz)", "Power (mW)", "Distance (cm)"], ["Wi-Fi", "2437", "100", "20"]]
    assert read(drawn(table, lambda c: table(c, other))) == [TABLE, other]


@pytest.mark.parametrize("turn", [90, 180, 270])
@pytest.mark.parametrize("ruled", [True, False])
def test_a_turned_table(turn, ruled):
    def draw(canvas):
        canvas.translate(300, 420)
        canvas.rotate(turn)
        canvas.translate(-270, -620)
        table(canvas, ruled=ruled)

    assert read(drawn(draw)) == [TABLE]
    assert read(drawn(lambda c: (c.setPageRotation(turn), c.translate(0, -200), table(c, ruled=ruled)))) == [TABLE]


def test_headings_that_stand_on_end():
    def draw(canvas):
        table(canvas, [["", ""], ["2402", "4"]])
        for column, text in enumerate(["MHz", "dBm"]):
            canvas.saveState()
            canvas.translate(at(0, column)[0] + 20, TOP - 18)
            canvas.rotate(90)
            canvas.setFontSize(7)
            canvas.drawString(0, 0, text)
            canvas.restoreState()

    assert read(drawn(draw)) == [[["MHz", "dBm"], ["2402", "4"]]]


def test_a_page_in_two_columns_is_read_down_each():
    first, second = f"{SENTENCE} It is {SENTENCE[4:]}", f"Again: {SENTENCE} It is {SENTENCE[4:]}"
    assert read(
        typeset(f"#set par(justify: true)\n#set text(hyphenate: false)\n#columns(2)[{first} #colbreak() {second}]")
    ) == [first, second]


def test_a_text_that_runs_over_its_border_stays_in_its_cell():
    rows = [TABLE[0], ["Bluetooth Low Energy 2 Mbps", "2402", "4.5", "5"]]
    assert read(drawn(lambda c: table(c, rows))) == [rows]
    assert any(cell.doubt for cell in grids(drawn(lambda c: table(c, rows, ruled=False)))[0].rows[1])


def test_a_figure_is_shared_by_stacked_lines_but_not_by_rows_with_no_rule_between():
    rows = [["MHz", "dBm", "%"], ["2412", "15", "10"], ["2462", "17", ""]]
    head = "#table(columns: 3, stroke: (x: 0.5pt, y: none), table.hline(), [MHz], [dBm], [%], table.hline(),"
    assert read(typeset(f"{head} {cells(rows[1:])}, table.hline())")) == [rows]
    assert read(typeset(f"{head} [2412 \\ 2462], [15 \\ 17], [10], table.hline())"))[0][2] == ["2462", "17", "10"]


def test_cells_parted_with_the_space_bar_are_taken_in_order():
    def draw(canvas):
        for n, row in enumerate(TABLE):
            canvas.drawString(LEFT, TOP - 14 * n, "      ".join(row))

    assert read(drawn(draw)) == [TABLE]


def test_a_border_around_the_page_leaves_its_content_in_order():
    def draw(canvas):
        canvas.rect(50, 100, 500, 700)
        canvas.grid([50, 300, 550], [800, 770])
        for x, y, text in [(60, 780, "Lab"), (310, 780, "Report"), (70, 660, "Gain: 2 dBi"), (70, 570, "End.")]:
            canvas.drawString(x, y, text)
        table(canvas)

    assert read(drawn(draw)) == [[["Lab", "Report"]], "Gain: 2 dBi", TABLE, "End."]
