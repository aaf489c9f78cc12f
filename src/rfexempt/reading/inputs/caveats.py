"""Until batch has moved."""

from collections.abc import Iterable

from rfexempt.documents.model import Cell
from rfexempt.reading.words.vocabulary import Caveat, Vocabulary


def caveats_in(cells: Iterable[Cell], vocabulary: Vocabulary) -> list[tuple[Caveat, Cell]]:
    return [(x, cell) for cell in cells for x in vocabulary.caveats if vocabulary.asserts(x.words, cell.text)]
