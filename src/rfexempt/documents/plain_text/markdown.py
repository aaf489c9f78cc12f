"""Markdown's rows and inline markup, with the TeX that converters from PDF write."""

import html
import re

from rfexempt.documents.markup.runs import STRUCK, Run, raised, seen
from rfexempt.documents.model import Doubt

_STRUCK = re.compile(r"(?:~~|<(?:s|del|strike)>)([^~<]+)(?:~~|</(?:s|del|strike)>)")
_TEX = re.compile(r"\$\$([^$]+)\$\$|\$(?! )([^$]+)(?<! )\$(?!\d)|\\\(([^()]*\\[a-z][^()]*)\\\)")
_TEX_SIGNS = {
    **{"pm": "±", "times": "×", "cdot": "·", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "sim": "~", "approx": "≈"},
    **{"mu": "µ", "pi": "π", "lambda": "λ", "sqrt": "√", "circ": "°", "sum": "Σ", "lt": "<", "gt": ">", "quad": " "},
    **{"square": "☐", "Box": "☐", "boxtimes": "☒", "checkmark": "✓", "leqslant": "≤", "geqslant": "≥"},
    **dict.fromkeys(["text", "mathrm", "mathbf", "textbf", "mathit", "rm", "left", "right", "operatorname"], ""),
}
_EMPHASIS = re.compile(r"(?<![\w*\\)])(\*{1,3}|_{1,3})(?=[^\s*_])([^*]{1,300}?)(?<=[^\s\\])\1(?![\w*(])")


def is_rule(line: str) -> bool:
    """A line that is drawn with characters, as under a table's headings."""
    return bool(re.fullmatch(r"[-=_+|:\s\u2500-\u257f]+", line)) and bool(
        re.search(r"[-=_\u2500-\u257f]{3}", line) or ("|" in line and re.search(r"--|:-|-:|\|-\|", line))
    )


def pipe_cells(line: str) -> list[str]:
    line = re.sub("[│┃║]", "|", line.strip())
    return re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line))


def heading_in(line: str) -> str:
    """The text of a line that is marked as a heading, or is bold throughout."""
    found = re.fullmatch(r"#{1,6} +(.+)|(\*\*[^*:]+\*\*)", line.strip())
    return (found[1] or found[2]).rstrip("# ") if found else ""


def unmarked(text: str) -> tuple[str, Doubt | None]:
    """What the markup shows. Text that is struck out is gone if other text took its place."""
    if not _STRUCK.search(text):
        return _plain(text), None
    parts = _STRUCK.split(text)
    return seen([Run(f" {_plain(part)} ", withdrawn=STRUCK * (n % 2)) for n, part in enumerate(parts)])


def _plain(text: str) -> str:
    if re.search(r"[$\\<*_`&\[]", text):
        text = re.sub(r"<br ?/?>", "\n", _TEX.sub(_without_tex, text), flags=re.IGNORECASE)
        text = re.sub(r"<sup>(.{0,20}?)</sup>|\[\^(\d{1,3})\]", lambda m: raised(m[1] or m[2] or ""), text)
        text = re.sub(r"<input [^<>]*(?:checkbox|radio)[^<>]*>", lambda m: "☐☒"["checked" in m[0]], text)
        text = re.sub(r"(?<=\d)<sub>(?=\d)", " ", text)
        text = re.sub(r"</?(?:sub|b|i|u|em|strong|span|p|code)(?: [^<>]*)?>|(?<!\\)`", "", text)
        text = re.sub(r"!?\[([^\[\]]*)\]\((?:https?:|data:|#|[\w./-]+\.(?:png|jpe?g|svg)\b)[^()]*\)", r"\1", text)
        text = re.sub(r"(?<![\w\\])\*\*([^*]+)\*\*", r"\1", _EMPHASIS.sub(r"\2", text))
        text = re.sub(r"&#?\w+;", lambda m: html.unescape(m[0]), re.sub(r"\\([^\w\s]|_)", r"\1", text))
    return text.strip()


def _without_tex(found: re.Match[str]) -> str:
    tex = found[1] or found[2] or found[3]
    if not re.search(r"[\\^_=]|^[-+<>.\d ]+$|^[A-Za-z]+$", tex):
        return found[0]
    tex = re.sub(r"(?<!\d)~|~(?!\d)", " ", tex)  # a space, unless it may be meant as a range
    tex = re.sub(r"\\([a-zA-Z]+)", lambda m: _TEX_SIGNS.get(m[1], m[0] if m[1] == "frac" else m[1]), tex)
    tex = re.sub(r"\^\{([-+\d]+)\}|\^(\d)", lambda m: raised(m[1] or m[2]), tex)
    part = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
    tex = re.sub(rf"\\frac{part}{part}", r"(\1)/(\2)", re.sub(r"√\{([^{}]*)\}", r"√(\1)", tex))
    tex = re.sub(r"(?<=\d)_\{?(?=\d)|\\[,;! ]", " ", tex)
    return re.sub(r"µ ", "µ", re.sub(r"(?<!\\)[{}_]", "", tex))
