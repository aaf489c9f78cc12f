import io
import random
import zlib
from concurrent.futures import ThreadPoolExecutor

import pypdf
import pypdfium2
import pytest
from documents.pdf_files import TABLE, document, drawn, read, table, texts
from PIL import Image
from reportlab.lib.utils import ImageReader

from rfexempt import InputError
from rfexempt.documents.formats import open_document
from rfexempt.documents.model import Topic
from rfexempt.documents.pdf import painter, reader, streams, viewer
from rfexempt.support.progress import reporting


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


def recognised(canvas, mode=0):
    for y in (400, 420):
        canvas.drawString(70, y, "2402 4.5 5 " * 8, mode=mode)


@pytest.mark.parametrize(
    "page",
    [
        scan,
        lambda c: (scan(c), recognised(c, mode=3)),
        lambda c: (scan(c), recognised(c, mode=7)),
        lambda c: (table(c), recognised(c), recognised(c), scan(c)),
        lambda c: (scan(c), c.drawString(70, 800, "Received")),
    ],
    ids=["bare", "invisible text", "clipping text", "text under it", "stamped"],
)
def test_a_scan_is_refused_even_with_recognised_text(page):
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


def test_logos_photographs_and_letterheads_are_told_from_scans():
    photograph = ImageReader(Image.frombytes("L", (60, 80), random.Random(1).randbytes(4800)))
    letterhead = picture(lambda c: [c.drawString(70, y, "Terms and conditions " * 4) for y in (30, 45, 60)])

    def first(canvas):
        canvas.drawImage(letterhead, 0, 0, 595, 842)
        canvas.drawImage(photograph, 70, 760, 80, 40)
        table(canvas, TABLE * 4)

    def second(canvas):
        canvas.drawImage(letterhead, 0, 0, 595, 842)
        canvas.drawString(70, 700, "End of report")

    unread = document(drawn(first, second, lambda c: c.drawImage(photograph, 40, 60, 500, 700), first)).unread
    kinds = [("page 2", "picture"), ("page 3", "picture"), ("pages 1, 4", "logo")]
    assert [(each.place.label, each.kind) for each in unread] == kinds
    assert document(drawn(table, table, second)).unread[0].digest == unread[0].digest != unread[1].digest


def test_an_attached_file_is_unread():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(table)))
    writer.add_attachment("more.csv", b"WLAN,2437,30,5")
    writer.write(stream := io.BytesIO())
    assert [(each.cause, each.kind) for each in document(stream.getvalue()).unread] == [
        ("has 1 file attached", "object")
    ]
    assert viewer.attachment(stream.getvalue(), "more.csv") == b"WLAN,2437,30,5"
    assert viewer.attachment(stream.getvalue(), "other.csv") is viewer.attachment(b"%PDF-", "more.csv") is None


@pytest.mark.parametrize("slip", [0, 7], ids=["sound index", "faulty index"])
@pytest.mark.parametrize("before", [b"", b"HTTP/1.1 200 OK\r\n\r\n", b"\0" * 2000])
def test_the_last_revision_is_read_whatever_stands_before_the_header(before, slip):
    first = drawn(table, pageCompression=0)
    old = pypdf.PdfReader(io.BytesIO(first))
    content = old.pages[0]["/Contents"]
    number, body = content.indirect_reference.idnum, content.get_data().replace(b"(4.5)", b"(24.5)")
    update = b"%d 0 obj\n<</Length %d>>\nstream\n%s\nendstream\nendobj\n" % (number, len(body), body)
    root, previous = old.root_object.indirect_reference.idnum, int(first.split()[-2])
    index = b"xref\n%d 1\n%010d 00000 n \ntrailer\n<</Size 20/Root %d 0 R/Prev %d>>\nstartxref\n%d\n%%%%EOF\n"
    revised = first + update + index % (number, len(first), root, previous, len(first + update) + slip)
    (grid,) = open_document(before + revised, "t.pdf").blocks
    assert grid.rows[1][2].text == "24.5"


def test_many_threads_read_at_once():
    data = drawn(table, scan)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(document, [data] * 8))
    assert found == [document(data)] * 8


def prose(text):
    return lambda canvas: canvas.drawString(70, 700, text)


def test_only_the_pages_of_a_long_report_that_speak_of_the_topic_are_laid_out():
    pages = [prose("The emissions are under the limit.")] * 40
    pages[4] = prose("Antenna gain: 2 dBi")
    pages[30] = lambda c: (prose("The power density is under its limit of 1 mW/cm².")(c), table(c))
    pages[31] = lambda c: table(c, TABLE[1:])
    topic, steps = Topic(("limit*", "power density", "mW/cm²"), ("gain",)), []
    with reporting(lambda *step: steps.append(step)):
        found = open_document(drawn(*pages), "t.pdf", topic=topic)
    assert [block.place.label.split(",")[0] for block in found.blocks] == ["page 1", "page 5", "page 31", "page 31"]
    assert texts(found.blocks[-1]) == TABLE + TABLE[1:]
    assert [(each.place.label, each.kind) for each in found.unread] == [("pages 2-4, 6-30, 33-40", "pages")]
    assert {("Searching pages", 39, 40), ("Reading pages", 2, 3)} <= set(steps)
    assert open_document(drawn(*pages[20:]), "t.pdf", topic=topic).unread == ()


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
