import io
import random
import zlib

import pypdf
import pypdfium2
import pytest
from documents.pdf_files import TABLE, document, drawn, read, table
from PIL import Image
from reportlab.lib.utils import ImageReader

from rfexempt import InputError
from rfexempt.documents.pdf import painter, reader, streams


def picture(draw, crop=None):
    return ImageReader(pypdfium2.PdfDocument(drawn(draw))[0].render(2).to_pil().crop(crop))


def scan(canvas):
    canvas.drawImage(picture(table), 0, 0, 595, 842)


def locked(password, algorithm):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(table)))
    writer.encrypt(password, "owner", algorithm=algorithm)
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_a_pdf_is_read_if_it_opens_without_a_password(algorithm):
    assert read(locked("", algorithm)) == [TABLE]
    with pytest.raises(InputError, match=r"t\.pdf: is locked with a password"):
        read(locked("secret", algorithm))


def test_a_scan_is_refused_even_with_recognised_text_or_a_stamp():
    def recognised(canvas):
        scan(canvas)
        canvas.drawString(70, 600, "2402 4.5 5 " * 8, mode=3)

    for page in (scan, recognised, lambda c: (scan(c), c.drawString(70, 800, "Received"))):
        with pytest.raises(InputError, match=r"t\.pdf: is a scanned PDF"):
            read(drawn(page))


def test_a_scanned_page_and_a_picture_of_a_table_are_unread():
    def pasted(canvas):
        canvas.drawString(70, 700, "Results")
        canvas.drawImage(picture(table, (120, 370, 960, 520)), 70, 600, 420, 75)

    unread = document(drawn(table, scan, pasted)).unread
    assert [(each.place.label, each.cause.partition(",")[0]) for each in unread] == [
        ("page 2", "is a scan"),
        ("page 3", "has a picture of a table"),
    ]


def test_logos_photographs_and_letterheads_are_not_unread():
    photograph = ImageReader(Image.frombytes("L", (60, 80), random.Random(1).randbytes(4800)))
    letterhead = picture(lambda c: [c.drawString(70, y, "Terms and conditions " * 4) for y in (30, 45, 60)])

    def first(canvas):
        canvas.drawImage(letterhead, 0, 0, 595, 842)
        canvas.drawImage(photograph, 70, 760, 80, 40)
        table(canvas)

    def second(canvas):
        canvas.drawImage(letterhead, 0, 0, 595, 842)
        canvas.drawString(70, 700, "End of report")

    assert document(drawn(first, second, lambda c: c.drawImage(photograph, 40, 60, 500, 700))).unread == ()


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (reader, "MOST_PAGES", "t.pdf: has more than the limit of 1 pages"),
        (reader, "MOST_CHARACTERS", "page 1: takes the file past the limit of 1 characters"),
        (painter, "MOST_CHARACTERS", "page 1: has more than the limit of 1 characters"),
        (painter, "MOST_SHAPES", "page 1: has more than the limit of 1 drawing steps"),
        (streams, "PART_BYTES", "page 1: has a part that unpacks to more"),
    ],
)
def test_limits(monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(InputError, match=cause):
        read(drawn(table, table))


def test_a_part_that_is_packed_twice_is_bounded():
    packed = zlib.compress(zlib.compress(bytes(streams.PART_BYTES + 1), 1))
    data = (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/MediaBox[0 0 600 800]/Resources<<>>/Contents 4 0 R>>endobj\n"
        b"4 0 obj<</Length %d/Filter[/FlateDecode/FlateDecode]>>stream\n%s\nendstream\nendobj\ntrailer<</Root 1 0 R>>\n"
    ) % (len(packed), packed)
    with pytest.raises(InputError, match="unpacks to more than the limit of 32 MB"):
        read(data.replace(b"obj<<", b"obj\n<<").replace(b"trailer", b"trailer\n"))


@pytest.mark.parametrize("damage", [lambda data: data[:9], lambda data: data[: len(data) // 2]])
def test_a_file_that_is_cut_short_is_refused(damage):
    with pytest.raises(InputError, match="is a damaged PDF"):
        read(damage(drawn(table)))


def test_a_page_whose_text_is_damaged_is_not_read_in_part():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(table, lambda c: table(c, TABLE * 5))))
    writer.pages[1].compress_content_streams()
    writer.write(stream := io.BytesIO())
    data = stream.getvalue()
    end = data.rindex(b"\nendstream")
    with pytest.raises(InputError, match="page 2: is a damaged PDF"):
        read(data[: end - 60] + bytes(60) + data[end:])
