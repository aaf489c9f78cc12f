"""Whose rules each table, row and column of a report is for, where it covers several regulators."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.scope import is_heading
from rfexempt.reading.layout.model import Layout, Line, Table
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LABELS, Vocabulary, words_of
from rfexempt.rulesets.model import RuleSet

_MARK = "market_"
# An identifier, such as "IC: 1234-AB", stands on every page and says nothing about the table under it.
_IDENTIFIER = re.compile(r"(?i)\b\w+(?: ID\b| ?(?:no\.?|number)? ?[:：] ?\d{3,}\w?-)")


class Market(NamedTuple):
    """`name` is as in the vocabulary's marks, or "". It is `firm` if a header or heading gives it, not a sentence."""

    name: str = ""
    firm: bool = False


class Markets:
    def __init__(self, layout: Layout, vocabulary: Vocabulary, rulesets: Sequence[RuleSet]) -> None:
        self.vocabulary = vocabulary
        self._given = {each: words_of(each.market).replace(" ", "_") for each in rulesets}
        self._in = cache(self._named_in)
        self._named: set[str] = set()
        self.above: dict[Table | Line, Market] = {}
        current = Market()
        for item in layout:
            if named := self._in(item.title if isinstance(item, Table) else "" if item.tabled else item.text):
                name = named[0] if len(named) == 1 else ""
                heads = isinstance(item, Table) or is_heading(item, vocabulary)
                current = Market(name, bool(name) and (heads or current == (name, True)))
                self._named |= set(named)
            self.above[item] = current

    def _named_in(self, text: str) -> list[str]:
        words = words_of(_IDENTIFIER.sub(" ", text[:1000]))
        marks = (mark for mark in self.vocabulary.marks if mark.startswith(_MARK))
        return [mark.removeprefix(_MARK) for mark in marks if self.vocabulary.says(mark, words)]

    def of_column(self, case: Case, label: Label) -> Market:
        """By its own header, the row's name, a given market that another header names, or else the text above."""
        record, table = case.record, case.table
        names = [*record.texts(*LABELS, ""), record.section] if len(table.records) > 1 else []
        beside = [x for each in table.labels for x in self._in(each.text) if x in self._given.values()]
        for named in (self._in(label.text), self._in(" ".join(x for x in names if len(x) < 40)), beside[:1]):
            if len(named) == 1:
                return Market(named[0], True)
        return self.above.get(table, Market())

    def rulesets_for(self, market: Market) -> list[RuleSet]:
        """Those to try, the likeliest first. A regulator that only a sentence names may be named in passing."""
        own = [each for each, name in self._given.items() if name == market.name]
        if market.firm and (own or not self._named.isdisjoint(self._given.values()) or not self._named):
            return own
        return list(dict.fromkeys([*own, *self._given]))

    def may_be_other(self, market: Market) -> bool:
        """Whether the figures may be under rules that were not given."""
        return not ({market.name} if market.name else self._named) <= set(self._given.values())
