"""Arithmetic as a filing writes it out, such as "(2.45 mW / 5 mm) x √2.48", and what it may come to."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from rfexempt.language.quantities import Unreadable, parse_number
from rfexempt.language.units import Unit
from rfexempt.reading.words.mentions import DIGITS, step_of, unit_pattern
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import Vocabulary

NUMBER, WORD = "number", "word"
_MOST_TOKENS = 120
_ONE_DIGIT = 0.05  # a number that is blurred by more has a single digit
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙·", "0123456789-..")
_SIGNS = str.maketrans("[]{}×·∙⋅∗÷≈≒∕", "()()*****/==/")
_FUNCTIONS = {"√": math.sqrt, "log": math.log10}
# Units in which labs work: milliwatts with centimetres or millimetres, or watts with metres.
_SYSTEMS = (("mW", "cm", "GHz", "mW/cm²"), ("mW", "mm", "GHz", "mW/cm²"), ("W", "m", "GHz", "W/m²"))


class Token(NamedTuple):
    """`kind` is NUMBER, WORD, or the sign or function itself. `blur` is half the last digit, as a share."""

    kind: str
    text: str
    number: float = 0.0
    unit: Unit | None = None
    blur: float = 0.0


class Outcome(NamedTuple):
    """`slack` is how far the unprinted digits of its figures could move it. `units` are those that it may be in."""

    number: float
    slack: float
    units: tuple[Unit, ...]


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


def text_of(tokens: Sequence[Token]) -> str:
    parts = (f"{x.text} {x.unit.symbol}" if x.unit else f" {x.text} " if x.kind in "+*/" else x.text for x in tokens)
    return " ".join("".join(parts).split())


class _Style(NamedTuple):
    """What a line of type leaves open: whether "/ 4*π*r" divides by all three, and whether 202 was 20 squared."""

    long_divisor: bool
    lost_exponent: bool


class _Parser:
    """Raises ValueError for what is no arithmetic, and ArithmeticError for what has no value."""

    def __init__(self, tokens: Sequence[Token], style: _Style) -> None:
        self.tokens, self.style, self.at = tokens, style, 0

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
        number, below = self._run(), False
        while sign := self._take("*", "/") or "*" * (self._peek() == "√"):
            below = sign == "/" or (below and self.style.long_divisor and self._peek() != "√")
            number = number / self._run() if below else number * self._run()
        return number

    def _run(self) -> float:
        """Factors with no sign between them, as in "4π(20)^2" or "20 log 3"."""
        number = self._power()
        while self._peek() in ("(", NUMBER, "log"):
            before, after = self.tokens[self.at - 1], self.tokens[self.at]
            if after.kind == NUMBER and "π" not in (before.text, after.text):
                raise ValueError
            exponent = self.style.lost_exponent and before.text == "10" and after.kind == "("
            number = math.pow(number, self._power()) if exponent else number * self._power()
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
        squared = self.style.lost_exponent and re.fullmatch(r"(\d*\.?\d+)2", token.text) and self._follows_pi()
        return float(token.text[:-1]) ** 2 if squared else token.number

    def _follows_pi(self) -> bool:
        return any(abs(each.number - math.pi) < 0.005 for each in self.tokens[max(self.at - 4, 0) : self.at - 1])


def _value(tokens: Sequence[Token], style: _Style) -> float | None:
    try:
        return _Parser(tokens, style).whole()
    except (ValueError, ArithmeticError):
        return None


def is_arithmetic(tokens: Sequence[Token]) -> bool:
    worked = any(each.kind not in (NUMBER, "(", ")") for each in tokens[1:]) or (
        tokens and tokens[0].kind in _FUNCTIONS
    )
    return bool(worked) and len(tokens) <= _MOST_TOKENS and _value(tokens, _Style(False, False)) is not None


def outcomes(tokens: Sequence[Token], vocabulary: Vocabulary) -> Iterator[Outcome]:
    """The plain reading first, then each other that the type or the units allow."""
    styles = [_Style(*each) for each in product((False, True), repeat=2)]
    divides_by_pi = any(a.kind == "/" and b.text == "4" for a, b in pairwise(tokens))
    styles = [x for x in styles if divides_by_pi or not x.long_divisor]
    for own, units in _in_units(tokens, vocabulary):
        for style in sorted(styles, key=lambda each: each.long_divisor != divides_by_pi):
            if (number := _value(own, style)) is not None:
                yield Outcome(number, _slack(own, style, number), units)


def _in_units(tokens: Sequence[Token], vocabulary: Vocabulary) -> Iterator[tuple[list[Token], tuple[Unit, ...]]]:
    named = tuple(each.unit for each in tokens if each.unit)
    yield [x._replace(number=x.number / 100) if x.unit and x.unit.dimension == "share" else x for x in tokens], named
    for system in _SYSTEMS if named else ():
        units = tuple(map(vocabulary.units.get, system))
        with suppress(ValueError, OverflowError):
            yield [_converted(each, units) for each in tokens], units


def _converted(token: Token, units: Sequence[Unit]) -> Token:
    if token.unit is None:
        return token
    plain = Unit("", token.unit.dimension, 100 if token.unit.dimension == "share" else 1)
    wanted = next((each for each in units if each.dimension == token.unit.dimension), plain)
    return token._replace(number=token.unit.convert(token.number, wanted))


def _slack(tokens: list[Token], style: _Style, number: float) -> float:
    """A figure of one digit, such as 0.2 m or a limit of 3.0, is exact, unless it is a term of a sum."""
    total, summed = 0.0, any(each.kind == "+" for each in tokens)
    for at, token in enumerate(tokens):
        if token.blur and (token.blur < _ONE_DIGIT or (summed and token.number < 0.1)):
            moved = token._replace(number=token.number * (1 + token.blur))
            total += abs((_value([*tokens[:at], moved, *tokens[at + 1 :]], style) or number) - number)
    return total
