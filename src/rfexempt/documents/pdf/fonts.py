"""The character that a font's code stands for."""

import re
import unicodedata

from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined

from rfexempt.documents.pdf.page import UNKNOWN

_SYMBOL = dict(zip(b"abcdefghijklmnopqrstuvwxyzDFGLPQSW", "αβχδεφγηιϕκλµνοπθρστυϖωξψζΔΦΓΛΠΘΣΩ", strict=True)) | dict(
    zip(b"-\xa3\xb0\xb1\xb3\xb4\xb7\xb8\xb9\xbb\xd6\xd7\xe5\xae\xa5", "−≤°±≥×•÷≠≈√·Σ→∞", strict=True)
)
_PICTURES = {
    "wingdings2": dict(zip(b"\xa3*\x52\x53\x54\x51\x50\x4f", "☐☐☒☒☒☒✓✗", strict=True)),
    "wingdings": dict(zip(b"\xa8opqr\xfe\xfdx\xfc\xfbn", "☐☐☐☐☐☒☒☒✓✗■", strict=True)),
    "zapfdingbats": dict(zip(b"opqr345678n", "☐☐☐☐✓✓✗✗✗✗■", strict=True)),
}
_BOXES = str.maketrans("□❏❐❑❒◻☑⊠🗹🗷✔", "☐☐☐☐☐☐☒☒☒☒✓")


def character(font: PDFFont, code: int) -> str:
    """Word gives the characters of Symbol and Wingdings private codes, and some writers give them none."""
    name = re.sub(r"^[A-Z]{6}\+|[^A-Za-z\d]", "", str(font.fontname)).lower()
    try:
        text = font.to_unichr(code)
    except PDFUnicodeNotDefined:
        text = ""
    private = len(text) == 1 and "\uf020" <= text <= "\uf0ff"
    renamed = any(getattr(font, "cid2unicode", {}).get(each, known) != known for each, known in ((97, "a"), (1, "")))
    bare = not getattr(font, "unicode_map", None) and not font.is_multibyte() and not renamed
    own = ord(text) - 0xF000 if private else code if bare else None
    pictures = next((table for family, table in _PICTURES.items() if name.startswith(family)), None)
    if pictures is not None and (own or (len(text) == 1 and text < "\u0100")):
        return " " if (own or ord(text)) == 32 else pictures.get(own or ord(text), "•")
    if own and name.startswith(("symbol", "opensymbol", "standardsym")):
        return _SYMBOL.get(own) or (chr(own) if 32 <= own < 127 else UNKNOWN)
    if not text or any(unicodedata.category(c) in ("Co", "Cc", "Cs") and not c.isspace() for c in text):
        return UNKNOWN
    # Ligatures, the italics of equations, and radicals, which fonts give for the ideographs that look the same.
    lookalike = re.search("[\ufb00-\ufb06\u2f00-\u2fdf\U0001d400-\U0001d7ff]", text)
    text = unicodedata.normalize("NFKC", text) if lookalike else text
    return re.sub("[\u200b-\u200f\u2060\ufeff\ufe0f]", "", text).replace("\xad", "-").translate(_BOXES)
