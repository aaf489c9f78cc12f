"""Generic signs of what a text is: a figure, a sentence, a list's marker, a line that was wrapped."""

import re
import unicodedata
from itertools import pairwise

CJK = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef"  # scripts that put no space between words
NUMBER = r"[<>≤≥~≈±+\-−–]{0,2}(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][-+−]?\d+)?"
_NUMBER = re.compile(NUMBER)
_FIGURE = re.compile(rf"[(\[<>≤≥]? ?{NUMBER}(?: ?[^\W\d]{{1,4}}|[^\w]|[/^][^\W\d]{{1,3}}|{NUMBER}){{0,8}}+[²³¹]?")
_MARKER = re.compile(
    r"[-–•·▪■●○◦➢►✓*]|\(?(?:[a-z]|[ivx]{1,4}|\d{1,2})\)|(?:[a-zA-Z]|[ivx]{1,4}|\d{1,2}(?:\.\d{1,2})*)\."
)
_SMALL_WORD = re.compile(r"\b[a-z]{1,4}\b")
_LABELLED = re.compile(r"[^:：]{1,50}(?::(?:\s|$)|：)|[^=]{1,30}=")
_WORDS_IN_A_SENTENCE = 7


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text.strip()))


def is_figure(text: str) -> bool:
    """A number, perhaps with a sign, a tolerance, the other end of a range or a short unit."""
    return len(text) < 40 and bool(_FIGURE.fullmatch(text.strip()))


def is_marker(text: str) -> bool:
    """The bullet or number of an item in a list."""
    return bool(_MARKER.fullmatch(text.strip()))


def is_sentence(text: str) -> bool:
    """Running words, as against a label, a name or a list of headings."""
    words = text.split()
    if "。" in text:
        return True
    plain = [word for word in words if word.strip(",.;:").isalpha() and word.islower()]
    closed = text.rstrip().endswith((".", ":", "?", "!"))
    if len(words) < (4 if closed else _WORDS_IN_A_SENTENCE):
        return False
    return len(plain) * 3 >= len(words) and any(_SMALL_WORD.match(word) for word in plain)


def runs_on(line: str, following: str, full: bool) -> bool:
    """Whether two lines are one sentence. A line is `full` if the next word would not have fitted on it."""
    first = following.split()[0]
    if _ends_in_figures(line) or _ends_in_figures(following):
        return False
    if line.endswith((".", "。", "!", "?")) and not (full and first[0].islower()):
        return False
    if is_marker(first) and first != following and not (full and line[-1].isdigit()):
        return False
    labelled = _LABELLED.match(following)
    if labelled and not (full and is_sentence(labelled[0]) and is_sentence(line)):
        return False
    unfinished = line.endswith((",", "，", "、", "=", "(")) or (first[0].islower() and len(line.split()) > 2)
    return unfinished or (full and (is_sentence(line) or bool(re.search(f"[{CJK}]{{8}}", line))))


def _ends_in_figures(line: str) -> bool:
    """As a row does whose cells have only a space between them. A word such as a verdict may follow."""
    figures = "".join("#" if is_figure(word) else " " for word in line.split()[-4:])
    return "##" in figures[-3:] and not line.endswith((",", "."))


def joined(*lines: str) -> str:
    """The lines of one paragraph."""
    tight = [
        re.search(rf"[^\W\d]-$|[{CJK}]$", line[-2:]) and following[0].isalpha() for line, following in pairwise(lines)
    ]
    return "".join(line + " " * (not each) for line, each in zip(lines, [*tight, True], strict=True))


def width_of(text: str) -> int:
    """In the columns of a fixed-width font."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
