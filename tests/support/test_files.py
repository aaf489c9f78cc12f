import io
import struct
import zipfile

import pytest

from rfexempt import InputError
from rfexempt.support import limits
from rfexempt.support.archives import check_archive
from rfexempt.support.files import decode, file_stem, read_bytes, replacing, write_file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_usual_encoding_gives_the_same_text(encoding):
    source, notes = decode("a: 8±1 µW\r\nb: 2\r".encode(encoding), "f")
    assert (source.text, bool(notes)) == ("a: 8±1 µW\nb: 2\n", encoding == "cp1252")


def test_a_file_past_the_limit_is_refused(tmp_path):
    (path := tmp_path / "f").write_bytes(bytes(limits.MEGABYTE + 1))
    with pytest.raises(InputError, match="larger than the limit of 1 MB"):
        read_bytes(path, limits.MEGABYTE)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (path := tmp_path / "f").write_bytes(b"old")
    with pytest.raises(InputError, match="cannot be written: disk full"), replacing(path) as stream:
        stream.write(b"new")
        raise OSError("disk full")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def zipped(*sizes, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for number, size in enumerate(sizes):
            archive.writestr(str(number), bytes(size))
    return stream.getvalue()


def understated(data):
    at = data.index(b"PK\x01\x02") + 24  # the unpacked size in the central directory
    return data[:at] + struct.pack("<I", 10) + data[at + 4 :]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (zipped(600, 401), "unpacks to more"),
        (understated(zipped(100_000)), "unpacks to more"),
        (zipped(1, 1, 1), "more parts"),
        (zipped(1, method=zipfile.ZIP_BZIP2), "damaged"),
        (zipped(1)[:-10], "damaged"),
        (b"\xd0\xcf\x11\xe0", "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_archives_are_bounded(monkeypatch, data, said):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    monkeypatch.setattr(limits, "ARCHIVE_PARTS", 2)
    check_archive(zipped(600, 400), "f.xlsx")
    with pytest.raises(InputError, match=f"f.xlsx: .*{said}"):
        check_archive(data, "f.xlsx")


@pytest.mark.parametrize(
    ("title", "stem"),
    [("Cafe\u0301 2.4 GHz", "Café-2-4-GHz"), ("../..", "device"), ("COM¹", "COM¹-device"), ("射" * 90, "射" * 40)],
)
def test_a_title_gives_a_name_that_every_file_system_takes(title, stem):
    assert file_stem(title) == stem


def test_the_longest_name_that_fits_can_be_written(tmp_path):
    write_file(path := tmp_path / f"{'射' * 83}.pdf", b"exhibit")
    assert path.read_bytes() == b"exhibit"
