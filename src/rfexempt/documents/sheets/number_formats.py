"""What a number format makes of a cell's value: its unit, its scale, its sign, and the digits that are shown."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from rfexempt.documents.markup.runs import tidy
from rfexempt.documents.model import Doubt
from rfexempt.language.numbers import plain, round_half_up

COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
DATE = Doubt("is a date", (), "format the cell as text and type it again")
_BLANK = Doubt("is hidden by its number format", ("",))
_LONGEST_CODE = 255
_TOKEN = re.compile(r'(?is)"[^"]*"?|\\.|[_*].|\[[^]]*]|general|g/[^\s";]+|am/pm|a/p|e[+-][0#]+|[0#?]+ ?/ ?[0-9#?]+|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)]")


class Display(NamedTuple):
    """As in a Cell."""

    text: str
    shown: str = ""
    doubt: Doubt | None = None


class _Section(NamedTuple):
    """`digits` is the pattern between the texts `before` and `after`. It is `broken` if text adds to its digits."""

    before: str
    digits: str
    after: str
    condition: tuple[str, float] | None
    percent: int
    thousands: int
    is_date: bool
    broken: bool
    white: bool

    @property
    def is_bare(self) -> bool:
        return bool(self.digits) and not (self.before or self.after or self.thousands or self.broken or self.white)


def number_display(value: float, code: str) -> Display:
    section, signed = _section_for(value, _sections(code))
    stored = _significant(value, 15)
    if section and signed and section.is_bare:  # nearly every cell of a large sheet
        shown = "-" * (value < 0) + _rounded(abs(value), section.digits)
        return Display(stored, shown if shown != stored else "")
    if section is None or (section.broken and not section.is_date):
        hint = "give the cell a plain number format"
        return Display(stored, doubt=Doubt(f"has a number format that changes its digits ({code[:40]})", (), hint))
    if section.is_date:
        return Display(stored, doubt=DATE)
    if not section.digits:
        words = tidy(section.before)
        if value == 0 and words in ("-", "–", "—"):
            return Display(stored)  # the accountant's zero
        return Display(stored, doubt=Doubt(f'is {stored} but shown as "{words}"', (words,)) if words else _BLANK)
    before, after = section.before, section.after
    scaled = abs(value) * 100**section.percent / 1000**section.thousands
    if value < 0 and not signed and "(" in before and ")" in after:
        before, after, signed = before.replace("(", "", 1), "".join(after.rsplit(")", 1)), True
    dashed = bool(re.search(r"(?<!\+)(?<!\+/)[-−–]\s*$", before))
    before = before.rstrip()[:-1] if dashed else before
    negative = dashed or (signed and value < 0)

    def written(digits: str, minus: bool = negative) -> str:
        return tidy(f"{before}{'-' if minus else ''}{digits} {after}")

    text, shown = written(_significant(scaled, 15)), written(_rounded(scaled, section.digits))
    doubt = _BLANK if section.white else None
    if value and negative != (value < 0):
        doubt = Doubt(f"is {stored} but shown with the other sign", (written(_significant(scaled, 15), not negative),))
    elif section.thousands and not any(each.isalpha() for each in before + after):
        doubt = Doubt(f"is {stored} but shown in thousands with no unit", (stored,))
    elif section.digits == "@" and text != stored:
        doubt = Doubt("is a number in a format for text, whose unit only some programs show", (stored,))
    return Display(text, shown if shown != text else "", doubt)


def text_display(text: str, code: str) -> Display:
    sections = _sections(code)
    section = sections[3] if len(sections) > 3 else sections[-1]
    if section.digits == "@":
        return Display(tidy(f"{section.before}{text}{section.after}"))
    if len(sections) <= 3 or section.digits or not text:
        return Display(text)
    words = tidy(section.before)
    return Display(text, doubt=Doubt(f'is shown as "{words}"', (words,)) if words else _BLANK)


def _section_for(value: float, sections: tuple[_Section, ...]) -> tuple[_Section | None, bool]:
    """The section that shows a value, and whether a minus is put before it."""
    if len(sections) == 1 and not sections[0].condition:
        return sections[0], True
    numeric = [each for each in sections[:3] if each.digits != "@"] or [sections[0]]
    if len(numeric) == 1 and not numeric[0].condition:
        return numeric[0], True
    usual = [(">=" if len(numeric) == 2 else ">", 0.0), ("<", 0.0), None]
    if numeric[0].condition not in (None, usual[0]) and len(numeric) == 2:
        usual[1] = None
    for section, default in zip(numeric, usual, strict=False):
        condition = section.condition or default
        if condition is None:
            return section, True
        sign, bound = condition
        if COMPARISONS[sign](value, bound):
            # A section that only negative numbers reach has to write their sign itself.
            return section, not (sign in ("<", "<=", "=") and (bound < 0 or (bound == 0 and sign == "<")))
    return (_sections("General")[0], True) if len(numeric) == 1 else (None, True)


def _significant(number: float, digits: int) -> str:
    quick = f"{number + 0.0:.{digits}g}"
    return plain(number, digits) if "e" in quick else quick


def _rounded(number: float, digits: str) -> str:
    mantissa, exponent, _ = digits.lower().partition("e")
    if not mantissa or mantissa.strip("0#?,.") or number >= 1e15:
        return _significant(number, 10)
    decimals = mantissa.partition(".")[2][:15]
    if exponent:
        return plain(float(f"{number:.{len(decimals)}e}"), 15)
    text = f"{round_half_up(number, len(decimals)):.{len(decimals)}f}"
    optional = len(decimals) - len(decimals.rstrip("#?"))
    return re.sub(f"0{{0,{optional}}}$", "", text).rstrip(".") if optional else text


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_CODE] or "General"):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return tuple(map(_section, groups))


def _section(tokens: list[str]) -> _Section:
    places = [n for n, each in enumerate(tokens) if re.fullmatch(r"(?i)[0#?@]|general|g/.+|e[+-].+|[0#?].*/.+", each)]
    first, last = (places[0], places[-1] + 1) if places else (len(tokens), len(tokens))
    if places and tokens[first - 1 : first] == ["."]:
        first -= 1
    if tokens[last : last + 1] == ["."]:
        last += 1
    thousands = next((n for n, each in enumerate(tokens[last:]) if each != ","), len(tokens) - last)
    digits = "".join(tokens[first:last])
    timed = [each.lower() for each in tokens if re.fullmatch(r"(?i)[ymdhs]|\[(h+|m+|s+)]|a/p|am/pm", each)]
    condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    before, after = ("".join(map(_literal, each)) for each in (tokens[:first], tokens[last + thousands :]))
    whole = "/" in digits or re.fullmatch(r"(?i)[0#?,]*\.?[0#?]*(e[+-][0#]+)?|general|@", digits)
    return _Section(
        before=before,
        digits=digits,
        after=after,
        condition=(condition[1], float(condition[2])) if condition else None,
        percent=tokens.count("%"),
        thousands=thousands,
        is_date=bool(timed) and (not digits or (digits.startswith(".") and "s" in timed)),
        broken=bool(digits and (not whole or re.search(r"\d[.,]?$", before) or re.match(r"[.,]?\d", after))),
        white=any(each.lower() in ("[white]", "[color2]", "[color 2]") for each in tokens),
    )


def _literal(token: str) -> str:
    if token.startswith("["):
        return re.sub(r"-[\w,-]*$", "", token[2:-1]) if token.startswith("[$") else ""
    if token.startswith(("_", "*")):
        return ""
    return token[1:] if token.startswith("\\") else token.strip('"')
