"""Checking the working that is written out in a sentence or a cell: arithmetic, and one figure in two units."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Quantity
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.proof.arithmetic import NUMBER, WORD, Token, expected_from, is_ambiguous, tokens_of, value_of
from rfexempt.reading.proof.figures import Expected, Log, follows, in_unit_of
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import mentions_in, step_of, with_units_after
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary

_BEFORE_WORKING = (":", ",", ";", ".", "•", "→", "⇒")
_LONGEST_LINE = 5000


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
        found.append(WrittenOut(figure, [value_of(each) or 0.0 for each in _terms(working)], bound, sign == "<"))
    return found


def _terms(tokens: Sequence[Token]) -> list[list[Token]]:
    terms: list[list[Token]] = [[]]
    depth = 0
    for each in tokens:
        depth += (each.kind == "(") - (each.kind == ")")
        if each.kind == "+" and not depth:
            terms.append([])
        else:
            terms[-1].append(each)
    return terms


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
