"""Arithmetic as a filing writes it out, such as "(2.45 mW / 5 mm) x √2.48", and what it may come to."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from rfexempt.language.quantities import Unreadable, parse_number
from rfexempt.language.units import Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.proof.figures import Expected, in_db
from rfexempt.reading.words.mentions import DIGITS, step_of, unit_pattern
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import Vocabulary

NUMBER, WORD = "number", "word"
_MOST_TOKENS = 120
_ONE_DIGIT = 0.05  # a number that is blurred by more has a single digit
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙·", "0123456789-..")
_SIGNS = str.maketrans("[]{}×·∙⋅∗÷≈≒∕", "()()*****/==/")
_FUNCTIONS = {"√": math.sqrt, "log": math.log10}
_SHORT_WORKING = 0.003  # as much as a root or a product that was rounded on the way moves an answer
_AS_PRESCRIBED = ("mW", "mm", "GHz", "%")  # figures in these units go into a formula as they stand


class Token(NamedTuple):
    """`kind` is NUMBER, WORD, or the sign or function itself. `blur` is half the last digit, as a share."""

    kind: str
    text: str
    number: float = 0.0
    unit: Unit | None = None
    blur: float = 0.0


@lru_cache(maxsize=4)
def _pattern(vocabulary: Vocabulary) -> re.Pattern[str]:
    unit = unit_pattern(vocabulary)
    return re.compile(
        rf"(?i)[\d.]+(?-i:G)\b|(?P<digits>{DIGITS})(?: ?(?P<unit>{unit})| ?\((?P<bracketed>{unit})\))?"
        r"|(?P<function>√|sqrt|log ?10(?= ?\()|log|lg)(?![a-z])|(?P<pi>π|pi(?![a-z]))"
        r"|(?P<times>x(?= ?(?:[\d(√π.]|sqrt|pi\b|log)))|(?P<sign>[-+*/^()=<>])|[^\W\d_][^\W_]*(?:[.-]\d\w*)*|\S"
    )


def tokens_of(text: str, vocabulary: Vocabulary) -> list[Token]:
    text = re.sub(
        r"(?<=[\d)\]π])(?<![x×*·] 10)(?<![x×*·]10)[⁻⁰¹²³⁴-⁹][⁰¹²³⁴-⁹˙]*",
        lambda m: f"^({m[0].translate(_RAISED)})",
        text,
    )
    text = re.sub(r"(?<=\d[ c])m²|(?<=\d)m²|(?<=\d c)m²", "m^2", text.replace("**", "^"))
    text = respelt(text).translate(_SIGNS)
    mark = "," if re.search(r"\d,\d", text) and not re.search(r"\d\.\d|\d,\d{3}\b(?<!0,\d{3})", text) else "."
    found = []
    for match in _pattern(vocabulary).finditer(text):
        kind = WORD
        if match["digits"]:
            with suppress(Unreadable):
                unit = vocabulary.units.find(match["unit"] or match["bracketed"] or "")
                number = parse_number(match["digits"], mark)
                blur = step_of(match["digits"]) / 2 / number if number % 1 else 0.0
                found.append(Token(NUMBER, match["digits"], number, unit, blur))
                continue
        elif match["pi"]:
            found.append(Token(NUMBER, "π", math.pi))
            continue
        elif match["function"]:
            kind = "log" if match[0][0] in "lL" else "√"
        found.append(Token("*" if match["times"] else match["sign"] or kind, match[0]))
    return found


class _Parser:
    """Raises ValueError for what is no arithmetic, and ArithmeticError for what has no value."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.at = tokens, 0

    def _peek(self) -> str:
        return self.tokens[self.at].kind if self.at < len(self.tokens) else ""

    def _take(self, *kinds: str) -> str:
        kind = self._peek()
        self.at += kind in kinds
        return kind if kind in kinds else ""

    def whole(self) -> float:
        number = self._sum()
        if self._peek() or not math.isfinite(number):
            raise ValueError
        return number

    def _sum(self) -> float:
        number = self._product()
        while sign := self._take("+", "-"):
            number += self._product() * (1 if sign == "+" else -1)
        return number

    def _product(self) -> float:
        number = self._run()
        while sign := self._take("*", "/") or "*" * (self._peek() == "√"):
            number = number / self._run() if sign == "/" else number * self._run()
        return number

    def _run(self) -> float:
        """Factors with no sign between them, as in "4π(20)^2" or "20 log 3"."""
        number = self._power()
        while self._peek() in ("(", NUMBER, "log"):
            if self._peek() == NUMBER and "π" not in (self.tokens[self.at - 1].text, self.tokens[self.at].text):
                raise ValueError
            number *= self._power()
        return number

    def _power(self) -> float:
        if sign := self._take("+", "-"):
            return self._power() * (1 if sign == "+" else -1)
        number = self._atom()
        after_bracket = [each.text for each in self.tokens[self.at - 1 : self.at + 1]] == [")", "2"]  # a lost square
        return math.pow(number, self._power()) if self._take("^") or after_bracket else number

    def _atom(self) -> float:
        if name := self._take(*_FUNCTIONS):
            return _FUNCTIONS[name](self._atom())
        if self._take("("):
            number = self._sum()
            if not self._take(")"):
                raise ValueError
            return number
        if not self._take(NUMBER):
            raise ValueError
        token = self.tokens[self.at - 1]
        return token.number / 100 if token.unit and token.unit.dimension == "share" else token.number


def value_of(tokens: Sequence[Token]) -> float | None:
    try:
        return _Parser(tokens).whole() if len(tokens) <= _MOST_TOKENS else None
    except (ValueError, ArithmeticError):
        return None


def is_ambiguous(tokens: Sequence[Token]) -> bool:
    """Whether a line of type leaves it open: "/ 4*π*r" may divide by all three, and "π*202" may be π times 20²."""
    text = "".join("*" if each.kind == "*" else each.text for each in tokens)
    return bool(re.search(r"/4\*|(π|3\.14\d*)\)?\*?\(?[\d.]+2(?![\d^])|\b10\(", text))


def expected_from(tokens: Sequence[Token], answer: Fact) -> Iterator[Expected]:
    """What some working comes to, in its answer's unit. Where units differ, a power of ten may lie between."""
    has_step = any(each.kind not in (NUMBER, "(", ")") for each in tokens[1:]) or "√" in (x.kind for x in tokens)
    if not has_step or (number := value_of(tokens)) is None:
        return
    # A figure of one digit, such as 0.2 m or a limit of 3.0, is exact, unless it is a small term of a sum.
    is_sum, slack = any(each.kind == "+" for each in tokens), _SHORT_WORKING * (1 if in_db(answer) else abs(number))
    for at, each in enumerate(tokens):
        if each.blur and (each.blur < _ONE_DIGIT or (is_sum and each.number < 0.1)):
            moved = each._replace(number=each.number * (1 + each.blur))
            slack += abs((value_of([*tokens[:at], moved, *tokens[at + 1 :]]) or number) - number)
    parts = (f"{x.text} {x.unit.symbol}" if x.unit else f" {x.text} " if x.kind in "+*/" else x.text for x in tokens)
    source = " ".join("".join(parts).split())
    units = {each.symbol: each for each in (answer.unit, *(x.unit for x in tokens)) if each}
    scales = [100.0, 1.0] if answer.dimension == "share" else [1.0]
    if answer.unit and not in_db(answer) and any(each.decibels for each in units.values()):  # as 1 dBm + 2 dBi is
        number, slack = 10 ** min(number / 10, 30), 10 ** min(number / 10, 30) * (10 ** min(slack / 10, 1) - 1)
    if not in_db(answer) and not set(units) <= set(_AS_PRESCRIBED):
        scales += [10 ** (each / 2) for each in range(-12, 13) if "MHz" in units or not each % 2]
    yield from (Expected(number * each, slack * each, source, is_rounded=True) for each in scales)
