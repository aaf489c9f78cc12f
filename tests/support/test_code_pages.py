import io

import pytest

from rfexempt import InputError
from rfexempt.support.files import decode, encoding_of


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        ("gbk", "频率,功率\n2402,4"),
        ("cp950", "頻率,功率\n2402,4"),
        ("cp932", "周波数,出力\n2402,4"),
        ("cp949", "주파수,출력\n2402,4"),
        *((codec, "MHz,dBm\n2402,3±1") for codec in ("gbk", "cp950", "cp932", "cp949", "cp1252")),
        ("cp1252", "µW,dBµV/m,25°C,mW/cm²\n5µW,±1,°K,²x"),
        ("cp1252", "Größe,Prüfgerät,ÉTÉ\n1,2,3"),
        ("cp1252", "Tolérance\xa0:\xa0±\xa01\xa0dB"),
    ],
)
def test_a_short_file_gives_its_own_text(codec, text):
    found = encoding_of(io.BytesIO(text.encode(codec)), "f")
    assert (found.codec, found.rival, decode(text.encode(codec), "f")[0].text) == (codec, "", text)
    assert "f is not Unicode" in found.notes[0]


def test_the_only_sign_may_come_after_much_plain_text():
    assert encoding_of(io.BytesIO(b"a,1\n" * 50_000 + "b,3±1\n".encode("cp949")), "f").codec == "cp949"


def test_a_given_encoding_is_not_second_guessed():
    assert encoding_of(io.BytesIO("Мощность".encode("cp1251")), "f", "cp1251") == ("cp1251", (), "")


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [(b"a\n\x81\n\xff", None, "f:2: is not text in UTF-8"), (b"a", "hex", 'unknown encoding "hex"')],
)
def test_what_is_no_text_is_refused(data, encoding, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, "f", encoding)
