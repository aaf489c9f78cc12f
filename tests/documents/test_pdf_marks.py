import io

import pypdf
import pytest
import typst
from documents.pdf_files import TABLE, at, document, drawn, grids, over_table, read, table, texts
from PIL import Image, ImageDraw
from pypdf.annotations import FreeText, Highlight, Text
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, FloatObject, NameObject, RectangleObject
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont

X, Y = at(1, 2)  # of the power, 4.5
EMPTY = [TABLE[0], ["BLE 1M", "2402", "", "5"]]


def power(draw, rows=TABLE):
    return over_table(draw, rows).rows[1][2]


def written(*parts):
    """The power's cell, holding texts that each have a font, a size and a rise."""

    def draw(canvas):
        line = canvas.beginText(X, Y)
        for text, font, size, rise in parts:
            line.setFont(font, size)
            line.setRise(rise)
            line.textOut(text)
        canvas.drawText(line)

    return power(draw, EMPTY)


def annotated(note):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(table)))
    writer.add_annotation(0, note)
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(("size", "rise", "text"), [(6, 4, "10³"), (10, 4, "10³"), (6, -2, "10₃"), (10, 0.5, "103")])
def test_a_raised_or_lowered_digit_joins_no_number(size, rise, text):
    assert written(("10", "Helvetica", 10, 0), ("3", "Helvetica", size, rise)).text == text


@pytest.mark.parametrize("sign", "±≤π×")
def test_signs_from_the_symbol_font(sign):
    assert written(("3", "Helvetica", 10, 0), (sign, "Symbol", 10, 0), ("1", "Helvetica", 10, 0)).text == f"3{sign}1"


@pytest.mark.parametrize(("font", "text"), [("STSong-Light", "最大功率"), ("HYSMyeongJo-Medium", "최대 출력")])
def test_east_asian_text(font, text):
    pdfmetrics.registerFont(UnicodeCIDFont(font))
    assert written((text, font, 10, 0)).text == text


def test_a_character_that_the_font_does_not_name_puts_its_figure_in_doubt():
    cell = power(lambda c: c.addLiteral(f"BT 1 0 0 1 {X} {Y} Tm (\\001 4.5) Tj ET"), EMPTY)
    assert ("does not name" in cell.doubt.cause, cell.doubt.readings) == (True, ())


def test_text_printed_twice_to_look_bold_is_read_once():
    rows = [["1100", "ll"], ["-1.11", "22"]]
    assert texts(over_table(lambda c: (c.translate(0.3, 0.2), table(c, rows, ruled=False)), rows)) == rows


@pytest.mark.parametrize(("turn", "size", "alpha"), [(35, 12, 1), (35, 70, 0.2), (0, 60, 0.2)])
def test_a_watermark_stays_out_of_the_cells(turn, size, alpha):
    def draw(canvas):
        table(canvas)
        canvas.translate(X - 20, Y - 15)
        canvas.rotate(turn)
        canvas.setFillAlpha(alpha)
        canvas.setFontSize(size)
        canvas.drawString(0, 0, "COPY 12")

    assert read(drawn(draw)) == [TABLE, "COPY 12"]


def test_a_struck_figure_is_in_doubt_unless_another_takes_its_place():
    def strike(canvas):
        canvas.line(X, Y + 3, X + 14, Y + 3)

    assert (power(strike).text, power(strike).doubt[:2]) == ("4.5", ("is struck out", ("",)))
    replaced = power(lambda c: (strike(c), c.drawString(X + 14, Y, "20")))
    assert (replaced.text, replaced.doubt) == ("20", None)
    assert power(lambda c: c.line(X, Y - 1, X + 14, Y - 1)).doubt is None


@pytest.mark.parametrize(("alpha", "text", "doubted"), [(1, "20", False), (0.3, None, True)])
def test_a_figure_that_is_painted_over_is_gone(alpha, text, doubted):
    def draw(canvas):
        canvas.setFillGray(1, alpha)
        canvas.rect(X - 2, Y - 3, 30, 13, stroke=0, fill=1)
        canvas.setFillGray(0, 1)
        canvas.drawString(X, Y, "20")

    cell = power(draw)
    assert (text and cell.text, bool(cell.doubt)) == (text, doubted)


@pytest.mark.parametrize(("ground", "doubted"), [(1, True), (0.2, False)])
def test_white_text_is_in_doubt_only_on_white(ground, doubted):
    def draw(canvas):
        canvas.setFillGray(ground)
        canvas.rect(X - 2, Y - 3, 30, 13, stroke=0, fill=1)
        canvas.setFillGray(1)
        canvas.drawString(X, Y, "20")

    assert (power(draw, EMPTY).text, bool(power(draw, EMPTY).doubt)) == ("20", doubted)


def test_text_that_overflows_its_cell_stays_in_it():
    def draw(canvas):
        (path := canvas.beginPath()).rect(X - 5, Y - 5, 100, 20)
        canvas.clipPath(path, stroke=0)
        canvas.drawString(X, Y, "a remark that is much wider than its cell")
        canvas.drawString(X, Y - 20, "7")

    assert texts(over_table(draw, EMPTY))[1][2:] == ["a remark that is much wider than its cell", "5"]


def test_drawn_tick_boxes():
    def draw(canvas):
        for x, label in [(X, "A"), (X + 25, "B"), (X + 50, "C")]:
            canvas.drawString(x + 12, Y, label)
        canvas.rect(X, Y - 1, 9, 9)
        canvas.lines([(X, Y - 1, X + 9, Y + 8), (X, Y + 8, X + 9, Y - 1)])
        canvas.grid([X + 25, X + 34], [Y - 1, Y + 8])
        canvas.rect(X + 50, Y - 1, 9, 9, fill=1)

    assert power(draw, EMPTY).text == "☒ A ☐ B ☒ C"


def test_form_fields_stand_where_they_are_shown():
    def draw(canvas):
        canvas.acroForm.checkbox(checked=True, x=X, y=Y - 2, size=10)
        canvas.acroForm.textfield(value="20", x=X + 15, y=Y - 3, width=40, height=14)

    assert power(draw, EMPTY).text == "☒ 20"


def test_a_comment_is_a_paragraph_about_its_cell():
    grid, comment = document(annotated(Text(rect=(X, Y, X + 10, Y + 10), text="Really 20 dBm"))).blocks
    assert (comment.text, comment.about) == ("Really 20 dBm", grid.rows[1][2].place)


def test_annotations_that_strike_or_cover_a_figure():
    box = (X - 1, Y - 2, X + 16, Y + 9)
    note = Highlight(rect=box, quad_points=ArrayObject(FloatObject(box[n]) for n in (0, 3, 2, 3, 0, 1, 2, 1)))
    assert grids(annotated(note))[0].rows[1][2].doubt is None
    note[NameObject("/Subtype")] = NameObject("/StrikeOut")
    assert grids(annotated(note))[0].rows[1][2].doubt.cause == "is struck out"
    assert grids(annotated(FreeText(text="20", rect=box)))[0].rows[1][2].doubt.readings == ("20",)


def pasted(colour, ink=None):
    """A picture over the power, which may be transparent, with a stroke of ink across it."""
    image = Image.new("RGBA", (60, 26), colour)
    if ink:
        ImageDraw.Draw(image).line((0, 20, 30, 8), ink, 3)
    return lambda canvas: canvas.drawImage(ImageReader(image), X - 2, Y - 3, 30, 13, mask="auto")


def blot(canvas):
    canvas.setFillGray(1)
    canvas.ellipse(X - 4, Y - 5, X + 24, Y + 12, stroke=0, fill=1)


@pytest.mark.parametrize(
    ("draw", "doubted"),
    [
        (pasted("white"), True),
        (pasted((0, 0, 0, 0), "black"), True),
        (blot, True),
        (pasted((0, 0, 0, 0)), False),
        (pasted((0, 0, 255, 40), (0, 0, 255, 70)), False),
    ],
    ids=["opaque picture", "ink on a clear picture", "white shape", "clear picture", "watermark"],
)
def test_what_is_drawn_over_a_figure_puts_it_in_doubt_unless_it_hides_nothing(draw, doubted):
    grid = over_table(draw)
    assert [cell.text for row in grid.rows for cell in row if cell.doubt] == ["4.5"] * doubted


@pytest.mark.parametrize("turn", [0, 90, 180])
def test_a_hidden_figure_is_found_in_a_form_on_a_cropped_and_turned_page(turn):
    def draw(canvas):
        canvas.beginForm("table")
        table(canvas)
        canvas.endForm()
        canvas.doForm("table")
        canvas.drawImage(ImageReader(Image.new("RGBA", (9, 9), (0, 0, 255, 30))), 0, 0, 595, 842, mask="auto")
        pasted("white")(canvas)

    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(draw)))
    writer.pages[0].rotate(turn).cropbox = RectangleObject((40, 300, 560, 760))
    writer.write(stream := io.BytesIO())
    assert [cell.text for row in grids(stream.getvalue())[0].rows for cell in row if cell.doubt] == ["4.5"]


def with_stream(edit):
    """`edit` is given the file, a drawing of a white box over the power, and the reference to that drawing."""
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(table)))
    box = DecodedStreamObject()
    box.set_data(b"1 g %d %d 30 13 re f" % (X - 2, Y - 3))
    box.update(pdf_dictionary(Subtype=NameObject("/Form"), BBox=RectangleObject((X - 2, Y - 3, X + 28, Y + 10))))
    edit(writer, box, writer._add_object(box))
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def pdf_dictionary(**entries):
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def test_a_stamp_over_a_figure_puts_it_in_doubt_and_is_unread():
    def stamp(writer, box, stored):
        look = pdf_dictionary(N=stored)
        writer.add_annotation(0, pdf_dictionary(Subtype=NameObject("/Stamp"), Rect=box["/BBox"], AP=look))

    found = document(with_stream(stamp))
    assert (found.blocks[0].rows[1][2].doubt.readings, [each.kind for each in found.unread]) == ((), ["picture"])


@pytest.mark.parametrize(("state", "text"), [("ON", ""), ("OFF", "4.5")])
def test_a_layer_that_is_switched_off_is_not_drawn(state, text):
    def layer(writer, box, stored):
        box[NameObject("/OC")] = own = writer._add_object(pdf_dictionary(Type=NameObject("/OCG")))
        usual = pdf_dictionary(**{state: ArrayObject([own])})
        writer.root_object.update(pdf_dictionary(OCProperties=pdf_dictionary(OCGs=ArrayObject([own]), D=usual)))
        page = writer.pages[0]
        page["/Resources"].update(pdf_dictionary(XObject=pdf_dictionary(Box=stored)))
        (content := page.get_contents()).set_data(content.get_data() + b" /Box Do")
        page.replace_contents(content)

    assert grids(with_stream(layer))[0].rows[1][2].text == text


def test_a_soft_hyphen_is_read_as_it_is_drawn():
    assert power(lambda c: c.addLiteral(f"BT 1 0 0 1 {X} {Y} Tm (\\2554.5) Tj ET"), EMPTY).text == "-4.5"


def test_a_line_of_working_is_no_table():
    parts = [(70, "(1.64 mW / 5 mm) * 1.57"), (220, "="), (250, "0.52 < 3.0")]
    assert read(drawn(lambda c: [c.drawString(x, 500, text) for x, text in parts])) == [" ".join(t for _, t in parts)]


def test_a_fraction_is_written_on_its_line():
    (text,) = read(typst.compile(b"$ (3.16 times 2) / 5 times sqrt(2.48) = 1.99 $"))
    assert text.replace(" ", "") == "(3.16×2)/5×√2.48=1.99"
    assert read(typst.compile(b"$ P = (3.0 times 50) / sqrt(0.1) $")) == ["P = (3.0 × 50)/(√0.1)"]


@pytest.mark.parametrize(
    ("draw", "is_listed"),
    [
        (lambda canvas: canvas.line(70, 650, 470, 590), True),  # as when a table is crossed out
        (lambda canvas: canvas.bezier(70, 300, 150, 400, 250, 200, 400, 350), True),
        (lambda canvas: canvas.circle(200, 300, 40, stroke=0, fill=1), True),
        (lambda canvas: (canvas.setFillGray(1), canvas.circle(200, 300, 40, stroke=0, fill=1)), False),
        (lambda canvas: (canvas.rect(60, 500, 420, 200), canvas.line(70, 300, 470, 300)), False),
    ],
)
def test_a_drawing_is_unread_but_a_border_is_not(draw, is_listed):
    unread = document(drawn(lambda canvas: (table(canvas), draw(canvas)))).unread
    assert ["drawing" in each.cause for each in unread] == [True] * is_listed
