"""Checking the working that is written out in a sentence or a cell: arithmetic, and one figure in two units."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Quantity
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.proof.arithmetic import NUMBER, WORD, Token, is_arithmetic, outcomes, text_of, tokens_of
from rfexempt.reading.proof.figures import Expected, Log, in_db, in_unit_of
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import mentions_in, step_of, with_units_after
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary, words_of

_SHORT_WORKING = 0.003  # as much as a root or a product that was rounded on the way moves an answer
_BEFORE_WORKING = (":", ",", ";", ".", "•", "→", "⇒")
_WORDS_OF_A_CONVERSION = 10
_LONGEST_LINE = 5000


class WrittenOut(NamedTuple):
    """Working with its answer. `terms` are the values of what it adds up, and `bound` is a limit printed after it."""

    answer: Fact
    terms: list[float]
    bound: Fact | None
    said_to_be_under: bool


def check_working(cell: Cell, heading: str, vocabulary: Vocabulary, log: Log) -> list[WrittenOut]:
    """Each side of an equals sign that is all figures must come to what stands after it."""
    if not re.search("[=≈≒＝]", cell.text) or cell.doubt:
        return []
    tokens, found = tokens_of(cell.text[:_LONGEST_LINE], vocabulary), []
    cuts = [-1, *(at for at, each in enumerate(tokens) if each.kind == "="), len(tokens)]
    for left, right in pairwise(tokens[start + 1 : end] for start, end in pairwise(cuts)):
        working, (answer, rest) = _ending(left) or _named_terms(left), _opening(right)
        if working and (figure := as_figure(answer, cell, heading)) and figure.dimension != "frequency":
            if log.check(figure, expected_from(working, figure, vocabulary)) and figure not in log.wrong:
                log.followed += [(cell.place, each.text) for each in working if each.kind == NUMBER]
            values = [each.number for term in _terms(working) for each in islice(outcomes(term, vocabulary), 1)]
            is_compared = rest and rest[0].kind in "<>" and not any(each.kind in "+-*/^" for each in rest[2:3])
            bound = as_figure(rest[1:2], cell, heading) if is_compared else None
            found.append(WrittenOut(figure, values, bound, bool(rest) and rest[0].kind == "<"))
        # In "a/b + c/d = 0.24 + 0.05", each term must follow from its own.
        terms, answers = _terms(working), _terms(answer)
        for term, own in zip(terms, answers, strict=True) if len(terms) == len(answers) > 1 else ():
            if is_arithmetic(term) and (figure := as_figure(own, cell, heading)) and not figure.unit:
                log.check(figure, expected_from(term, figure, vocabulary))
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


def _named_terms(tokens: Sequence[Token]) -> list[Token]:
    """The sum in "WLAN (0.02) + LTE (0.17)" or "0.02 (WLAN) + 0.17 (LTE)"."""
    found: list[Token] = []
    for term in _terms(tokens):
        kinds = "".join({NUMBER: "n", WORD: "w"}.get(each.kind, each.kind[0]) for each in term)
        match = re.search(r"w\((n)\)$", kinds) or re.search(r"(?:^|(?<=w))(n)\([nw]*w[nw]*\)$", kinds)
        if not match or (found and re.search(r"[*^]", kinds)) or not term[match.start(1)].blur:
            return []
        found += [Token("+", "+"), term[match.start(1)]]
    return found[1:] if len(found) > 2 else []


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
    return own if is_arithmetic(own) else []


def _opening(tokens: Sequence[Token]) -> tuple[Sequence[Token], Sequence[Token]]:
    """The figure or arithmetic that these open with, and what follows it."""
    end = next((at for at, each in enumerate(tokens) if each.kind in (WORD, "<", ">")), len(tokens))
    if is_arithmetic(tokens[:end]) and not (tokens[0].kind == NUMBER and tokens[1].kind == "("):
        return tokens[:end], tokens[end:]
    length = 1 + bool(tokens and tokens[0].kind == "-")
    goes_on = len(tokens) > length and (tokens[length].kind in "+-*/^√" or tokens[length].text in ("±", "~"))
    return ([], []) if goes_on else (tokens[:length], tokens[length:])


def as_figure(tokens: Sequence[Token], cell: Cell, heading: str) -> Fact | None:
    if [each.kind for each in tokens] not in ([NUMBER], ["-", NUMBER]) or tokens[-1].text == "π":
        return None
    last = tokens[-1]
    quantity = Quantity("", last.number * (-1) ** (len(tokens) - 1), last.unit.symbol if last.unit else "")
    return Fact(RESULT, Label(-1, heading, cell.place, RESULT), cell, quantity, last.unit, step_of(last.text))


def expected_from(working: Sequence[Token], figure: Fact, vocabulary: Vocabulary) -> Iterator[Expected]:
    """The answer may be in another unit than the working, as a share in per cent or a sum of decibels in mW is."""
    source, units = text_of(working), vocabulary.relations.units
    usual = (units[vocabulary.power.conducted], *map(vocabulary.units.get, ("mW", "W")), *units.values())
    for each in outcomes(working, vocabulary):
        named = [x for x in each.units if x.dimension == figure.dimension]
        alike = named or [x for x in usual if x.dimension == figure.dimension and x.dimension != "length"]
        scales = {"share": (100, 1), "": (1, 100) if any(x.dimension == "share" for x in each.units) else (1,)}
        for unit in dict.fromkeys([*named[:1], figure.unit, *alike]):
            for scale in scales.get(figure.dimension, (1,)):
                ends = [in_unit_of(figure, (each.number + x) * scale, unit) for x in (0.0, each.slack)]
                if ends[0] is not None and ends[1] is not None:
                    slack = abs(ends[1] - ends[0]) + _SHORT_WORKING * (1 if in_db(figure) else abs(ends[0]))
                    yield Expected(ends[0], slack, source, is_rounded=True)


def check_conversions(sentence: str, cell: Cell, vocabulary: Vocabulary, log: Log) -> None:
    """One figure in two units, as in "3.9 dBm = 2.45 mW" or "2 dBi (numeric 1.58)"."""
    text = with_units_after(sentence, vocabulary) if "db" in sentence.casefold() and not cell.doubt else ""
    for first, second in pairwise(mentions_in(text, vocabulary)):
        between = vocabulary.marks["linear"].pattern.sub("", text[first.end : second.start].casefold())
        before, after = text[: first.start], text[second.end :]
        is_alike = first.unit.dimension == second.unit.dimension and first.unit.decibels != second.unit.decibels
        in_working = re.search(r"[-+*/x×] ?\(?$", before) or re.match(r" ?[-+*/x×] ?[\d(]", after)
        is_another = "(" in between and _names_another_power(words_of(after.partition(")")[0][:20]), vocabulary)
        if is_alike and _restates(between, vocabulary) and not (in_working or is_another or second.quantity.joiner):
            label, typed = Label(-1, "", cell.place, RESULT), first.quantity
            figure = Fact(RESULT, label, cell, second.quantity._replace(sign=""), second.unit, second.step)
            numbers = {"": [typed.number], "±": [typed.number + typed.second, typed.number], "~": [typed.second]}
            hidden = first.step / 2 if first.step < 1 else 0.0
            ends = ([in_unit_of(figure, x + more, first.unit) for more in (0.0, hidden)] for x in numbers[typed.joiner])
            source = replace(figure, quantity=typed, unit=first.unit).text
            if first.unit.dimension in ("power", "gain"):
                log.check(figure, (Expected(a, abs(b - a), source) for a, b in ends if a is not None and b is not None))


def _restates(between: str, vocabulary: Vocabulary) -> bool:
    """Whether the words between two figures say that they are one."""
    words = words_of(between)
    if not words:
        return bool(re.search("[=≈(]", between)) and not re.search(r"[-+*/×,;<>]", between)
    short = len(words.split()) <= _WORDS_OF_A_CONVERSION and not re.search(r"[\d;]", between)
    return vocabulary.is_only("same_figure", words) or (short and vocabulary.says("converting", words))


def _names_another_power(words: str, vocabulary: Vocabulary) -> bool:
    """As the words after the figure in "3 dBm (1.2 mW ERP)" do."""
    terms = (each.words for each in vocabulary.sentence_terms if each.role in vocabulary.power.radiated)
    marks = ("average", "with_tune_up", "with_duty_cycle", "peak")
    return any(each and each.within(words) for each in terms) or any(vocabulary.says(each, words) for each in marks)
