"""Whose rules each table, row and column of a report is for, where it covers several regulators."""

import re

from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.scope import is_heading
from rfexempt.reading.layout.model import Layout, Line, Table
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LABELS, Vocabulary, words_of
from rfexempt.rulesets.model import RuleSet

_MARK = "market_"


def market_of(ruleset: RuleSet) -> str:
    return words_of(ruleset.market).replace(" ", "_")


class Regulators:
    """A market is named as in the vocabulary's marks. It is "" where the document does not say."""

    def __init__(self, layout: Layout, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._above: dict[Table | Line, str] = {}
        self.named: set[str] = set()
        self._headed: set[Table | Line] = set()
        current, headed = "", False
        for item in layout:
            text = item.title if isinstance(item, Table) else "" if item.tabled else item.text
            if named := self._in(text):
                market = named[0] if len(named) == 1 else ""
                heads = isinstance(item, Table) or is_heading(item, vocabulary)
                current, headed = market, heads or (headed and market == current)
                self.named |= set(named)
            self._above[item] = current
            self._headed |= {item} if headed else set()

    def _in(self, text: str) -> list[str]:
        """An identifier, as in "IC: 1234-AB", stands on every page."""
        words = words_of(re.sub(r"(?i)\b\w+(?: ID\b| ?(?:no\.?|number)? ?[:：] ?\d{3,}\w?-)", " ", text[:1000]))
        marks = (mark for mark in self.vocabulary.marks if mark.startswith(_MARK))
        return [mark.removeprefix(_MARK) for mark in marks if self.vocabulary.says(mark, words)]

    def _one(self, text: str) -> str:
        named = self._in(text)
        return named[0] if len(named) == 1 else ""

    def above(self, item: Table | Line) -> str:
        return self._above.get(item, "")

    def is_headed(self, table: Table) -> bool:
        """Whether a heading names its regulator, as against a sentence."""
        return table in self._headed

    def stated(self, case: Case, label: Label) -> str:
        """By the column's own header, or by the row's own name."""
        record = case.record
        names = [*record.texts(*LABELS, ""), record.section] if len(case.table.records) > 1 else []
        return self._one(label.text) or self._one(" ".join(each for each in names if len(each) < 40))
