"""PDFs drawn for a test, and what is read from them."""

import io

from reportlab.pdfgen.canvas import Canvas

from rfexempt.documents.model import Grid
from rfexempt.documents.pdf import pdf_document

TABLE = [
    ["Mode", "Frequency (MHz)", "Power (dBm)", "Distance (mm)"],
    ["BLE 1M", "2402", "4.5", "5"],
    ["802.11b", "2437", "-1.5", "10"],
]
LEFT, TOP, WIDE, HIGH = 70, 650, 100, 20


def drawn(*pages, **options):
    canvas = Canvas(stream := io.BytesIO(), **options)
    for draw in pages:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def at(row, column):
    """Where the text of a cell starts."""
    return LEFT + column * WIDE + 5, TOP - row * HIGH - 14


def table(canvas, rows=TABLE, ruled=True):
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            canvas.drawString(*at(r, c), text)
    if ruled:
        canvas.grid([LEFT + n * WIDE for n in range(len(rows[0]) + 1)], [TOP - n * HIGH for n in range(len(rows) + 1)])


def over_table(draw, rows=TABLE):
    """The one grid of a page on which something else is drawn after the table."""
    (grid,) = grids(drawn(lambda canvas: (table(canvas, rows), draw(canvas))))
    return grid


def document(data):
    return pdf_document(data, "t.pdf")


def grids(data):
    return [block for block in document(data).blocks if isinstance(block, Grid)]


def texts(grid):
    return [[" ".join(cell.text.split()) for cell in row] for row in grid.rows]


def read(data):
    return [texts(block) if isinstance(block, Grid) else block.text for block in document(data).blocks]
