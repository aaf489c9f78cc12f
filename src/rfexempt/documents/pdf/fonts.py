"""The character that a font's code stands for."""

import re
import unicodedata

from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined

from rfexempt.documents.markup.runs import SOFT_HYPHEN
from rfexempt.documents.markup.symbols import symbol
from rfexempt.documents.pdf.page import UNKNOWN

_FAMILIES = {"wingdings2": "wingdings 2", "wingdings3": "wingdings 3", "wingdings": "wingdings", "webdings": "webdings"}
_FAMILIES |= {"mtextra": "mt extra", "zapfdingbats": "dingbats"} | dict.fromkeys(["symbol", "opensymbol"], "symbol")
_DINGBATS = dict(zip(b" opqr345678n", " ☐☐☐☐✓✓✗✗✗✗■", strict=True))
_BOXES = str.maketrans("□❏❐❑❒◻☑⊠🗹🗷✔", "☐☐☐☐☐☐☒☒☒☒✓")


def character(font: PDFFont, code: int) -> str:
    """Word gives the characters of Symbol and Wingdings private codes, and some writers give them none."""
    name = re.sub(r"^[A-Z]{6}\+|[^A-Za-z\d]", "", str(font.fontname)).lower()
    try:
        text = font.to_unichr(code)
    except PDFUnicodeNotDefined:
        text = ""
    if text == " " and code == ord(SOFT_HYPHEN) and not font.is_multibyte():
        text = "-"  # viewers draw this code of the Windows encoding so, where pdfminer has a space
    private = len(text) == 1 and "\uf020" <= text <= "\uf0ff"
    # Without a map of its own, a font's codes are those of its family unless it was cut down and numbered afresh.
    names = getattr(font, "cid2unicode", {})
    bare = not getattr(font, "unicode_map", None) and names.get(ord("a")) == "a" and 1 not in names
    own = ord(text) - 0xF000 if private else code if bare else None
    family = next((family for start, family in _FAMILIES.items() if name.startswith(start)), "")
    if family not in ("", "symbol") and not own and len(text) == 1 and text < "\u0100":
        own = ord(text)
    if family and own:
        text = _DINGBATS.get(own, "•") if family == "dingbats" else symbol(0xF000 + own, family).text
        if text == UNKNOWN and name.startswith("opensymbol"):  # it stands in for both
            text = symbol(0xF000 + own, "wingdings").text
    if not text or any(unicodedata.category(c) in ("Co", "Cc", "Cs") and not c.isspace() for c in text):
        return UNKNOWN
    # Ligatures, the italics of equations, and radicals, which fonts give for the ideographs that look the same.
    lookalike = re.search("[\ufb00-\ufb06\u2f00-\u2fdf\U0001d400-\U0001d7ff]", text)
    text = unicodedata.normalize("NFKC", text) if lookalike else text
    return re.sub("[\u200b-\u200f\u2060\ufeff\ufe0f]", "", text).translate(_BOXES)
