"""Checking the working that is written out in a sentence or a cell, such as "(2.45 mW / 5 mm) x √2.48"."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Quantity, Unreadable, parse_number
from rfexempt.language.units import Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.proof.figures import Expected, Log, follows, in_db, in_unit_of
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import DIGITS, mentions_in, step_of, unit_pattern, with_units_after
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary

NUMBER, WORD = "number", "word"
_MOST_TOKENS = 120
_ONE_DIGIT = 0.05  # a number that is blurred by more has a single digit
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙·", "0123456789-..")
_SIGNS = str.maketrans("[]{}×·∙⋅∗÷≈≒∕", "()()*****/==/")
_FUNCTIONS = {"√": math.sqrt, "log": math.log10}
_SHORT_WORKING = 0.003  # as much as a root or a product that was rounded on the way moves an answer
_AS_PRESCRIBED = ("mW", "mm", "GHz", "%")  # figures in these units go into a formula as they stand
_BEFORE_WORKING = (":", ",", ";", ".", "•", "→", "⇒")
_LONGEST_LINE = 5000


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
    raised = r"(?<=[\d)\]π])(?<![x×*·] 10)(?<![x×*·]10)[⁻⁰¹²³⁴-⁹][⁰¹²³⁴-⁹˙]*"
    text = re.sub(raised, lambda m: f"^({m[0].translate(_RAISED)})", text)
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

    def terms(self) -> list[float]:
        """What is added up, as far as the arithmetic goes."""
        terms = [self._product()]
        while self._peek() in ("+", "-"):
            terms.append(self._product())
        return terms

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
            number = sum(self.terms())
            if not self._take(")"):
                raise ValueError
            return number
        if not self._take(NUMBER):
            raise ValueError
        token = self.tokens[self.at - 1]
        return token.number / 100 if token.unit and token.unit.dimension == "share" else token.number


def value_of(tokens: Sequence[Token]) -> float | None:
    with suppress(ValueError, ArithmeticError):
        number = sum((parser := _Parser(tokens[:_MOST_TOKENS])).terms())
        return number if parser.at == len(tokens) and math.isfinite(number) else None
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


class WrittenOut(NamedTuple):
    """Working with its answer. `terms` are the values of what it adds up, and `bound` is a limit printed after it."""

    answer: Fact
    terms: list[float]
    bound: Fact | None
    said_to_be_under: bool


def check_working(cell: Cell, heading: str, vocabulary: Vocabulary, log: Log) -> list[WrittenOut]:
    """Each side of an equals sign that is all figures must come to the figure that stands after it."""
    has_equals = re.search("[=≈≒＝]", cell.text) and not cell.doubt
    tokens, found = tokens_of(cell.text[:_LONGEST_LINE], vocabulary) if has_equals else [], []
    cuts = [-1, *(at for at, each in enumerate(tokens) if each.kind == "="), len(tokens)]
    for left, right in pairwise(tokens[start + 1 : end] for start, end in pairwise(cuts)):
        working, (figure, rest) = _ending(left), _opening_figure(right, cell, heading)
        if figure is None or figure.dimension == "frequency" or not (expected := list(expected_from(working, figure))):
            continue
        if follows(figure, expected):
            log.followed += [(cell.place, each.text) for each in working if each.kind == NUMBER]
        elif is_ambiguous(working):
            log.skip(figure, "its working can be read in several ways")
            continue
        log.check(figure, expected)
        sign = rest[0].kind if rest else ""
        bound = _opening_figure(rest[1:], cell, heading)[0] if sign in ("<", ">") else None
        found.append(WrittenOut(figure, _Parser(working).terms(), bound, sign == "<"))
    return found


def _ending(tokens: Sequence[Token]) -> Sequence[Token]:
    """The arithmetic that these end in, unless it is only the tail of a formula with symbols in it."""
    start = max((at + 1 for at, each in enumerate(tokens) if each.kind in (WORD, "<", ">")), default=0)
    own, before = tokens[start:], tokens[start - 1] if start else None
    while own and own[0].kind == "(" and sum((x.kind == "(") - (x.kind == ")") for x in own) > 0:
        own = own[1:]
    if before and before.text not in _BEFORE_WORKING:
        symbol = len(before.text) < 2 or not before.text.isalpha() or (own and own[0].kind in "+-")
        summed = start > 1 and tokens[start - 2].kind in "+-*/^"
        own = [] if symbol or summed else own
    return own


def _opening_figure(tokens: Sequence[Token], cell: Cell, heading: str) -> tuple[Fact | None, Sequence[Token]]:
    """The figure that these open with, unless the arithmetic goes on, and what follows it."""
    is_negative = bool(tokens) and tokens[0].kind == "-"
    own, *rest = tokens[is_negative:] or [Token(WORD, "")]
    if own.kind != NUMBER or own.text == "π" or any(x.kind in "+-*/^√" or x.text in ("±", "~") for x in rest[:1]):
        return None, []
    quantity = Quantity("", -own.number if is_negative else own.number, own.unit.symbol if own.unit else "")
    return Fact(RESULT, Label(-1, heading, cell.place, RESULT), cell, quantity, own.unit, step_of(own.text)), rest


def check_conversions(sentence: str, cell: Cell, vocabulary: Vocabulary, log: Log) -> None:
    """One figure in two units, as in "3.9 dBm = 2.45 mW" or "2 dBi (numeric 1.58)", but not "3 dBm (1.2 mW ERP)"."""
    text = with_units_after(sentence, vocabulary) if "db" in sentence.casefold() and not cell.doubt else ""
    for first, second in pairwise(mentions_in(text, vocabulary)):
        between = vocabulary.marks["linear"].pattern.sub("", text[first.end : second.start].casefold()).strip()
        before, after, typed = text[: first.start], text[second.end :], first.quantity
        is_restated = between in ("=", "≈") or (between == "(" and after.lstrip().startswith(")"))
        in_working = re.search(r"[-+*/x×] ?\(?$", before) or re.match(r" ?[-+*/x×] ?[\d(]", after)
        is_alike = first.unit.dimension == second.unit.dimension and first.unit.decibels != second.unit.decibels
        is_alike &= first.unit.dimension in ("power", "gain") and not second.quantity.joiner
        if is_alike and is_restated and not in_working:
            label = Label(-1, "", cell.place, RESULT)
            figure = Fact(RESULT, label, cell, second.quantity._replace(sign=""), second.unit, second.step)
            numbers = {"": [typed.number], "±": [typed.number + typed.second, typed.number], "~": [typed.second]}
            hidden = first.step / 2 if first.step < 1 else 0.0
            ends = ([in_unit_of(figure, x + more, first.unit) for more in (0.0, hidden)] for x in numbers[typed.joiner])
            source = replace(figure, quantity=typed, unit=first.unit).text
            log.check(figure, (Expected(a, abs(b - a), source) for a, b in ends if a is not None and b is not None))
