"""Fonts that draw a sign or a tick box where their character code says a letter."""

import re

from rfexempt.documents.markup.runs import Run
from rfexempt.documents.model import Doubt

_UNKNOWN = "\ufffd"
_NOT_KNOWN = Doubt("holds a symbol that is not known", (), "type it in an ordinary font")
_PRIVATE = 0xF000  # symbol fonts are also addressed at this offset
_SYMBOL = {
    **{code: chr(code) for code in b" !#%&()+,./0123456789:;<=>?[]_{|}*-"},
    **dict(zip(b"abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιϕκλµνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ABXΔEΦΓHIϑKΛMNOΠΘPΣTYςΩΞΨZ", strict=True)),
    **dict(zip(b"~@\xa2\xa3\xa4\xa5\xac\xae\xb0\xb1\xb2\xb3\xb4\xb7\xb8", "~≅′≤/∞←→°±″≥×•÷", strict=True)),
    **dict(zip(b"\xb9\xba\xbb\xbc\xbe\xd2\xd3\xd4\xd6\xd7\xde\xe2\xe3\xe4\xe5", "≠≡≈…—®©™√·⇒®©™∑", strict=True)),
}


def _marks(**codes: bytes) -> dict[int, str]:
    signs = {"empty": "☐", "ticked": "☒", "tick": "✓", "cross": "✗", "bullet": "•", "arrow": "→", "square": "■"}
    return {0x20: " "} | {code: signs[name] for name, each in codes.items() for code in each}


_FONTS = {
    "symbol": _SYMBOL,
    "wingdings": _marks(
        empty=b"opqr\xa8\xa1m",
        ticked=b"x\xfd\xfe\xa4",
        tick=b"\xfc",
        cross=b"\xfb",
        bullet=b"l\x9e\x9f\xa7uvw",
        arrow=b"\xd8\xe0\xe8\xf0",
        square=b"n",
    ),
    "wingdings 2": _marks(empty=b"\xa3*\x99", ticked=b"QRSTUV", tick=b"P", cross=b"O", bullet=b"\x97", square=b"\xa2"),
    "wingdings 3": _marks(),
    "webdings": _marks(empty=b"c", tick=b"a", cross=b"r", square=b"g"),
    "marlett": _marks(tick=b"ab", cross=b"r"),
    "mt extra": _marks(),
}


def in_font(run: Run, font: str) -> Run:
    """The run with the characters that the font draws for it."""
    signs = _FONTS.get(font.lower())
    if signs is None and not re.search("[\uf020-\uf0ff]", run.text):
        return run

    def drawn(character: str) -> str:
        code = ord(character)
        if _PRIVATE <= code <= _PRIVATE + 0xFF:
            return (signs or _SYMBOL).get(code - _PRIVATE, _UNKNOWN)
        return signs.get(code, _UNKNOWN) if signs and code <= 0xFF and not character.isspace() else character

    text = "".join(map(drawn, run.text))
    return run._replace(text=text, doubt=_NOT_KNOWN if _UNKNOWN in text else run.doubt)


def symbol(code: int, font: str) -> Run:
    """A character given by its code in a font."""
    if font and font.lower() not in _FONTS and _PRIVATE <= code <= _PRIVATE + 0xFF:
        return Run(_UNKNOWN, doubt=_NOT_KNOWN)
    return in_font(Run(chr(code)), font)


def tick_box(ticked: bool) -> Run:
    return Run("☒" if ticked else "☐")
