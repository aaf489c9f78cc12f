"""The account of a whole document."""

from collections.abc import Iterable, Iterator, Sequence

from rfexempt.documents.model import Cell, Document, Grid, UnreadKind
from rfexempt.engine.device import Group
from rfexempt.reading.account.known_words import is_plain_heading, plain_name
from rfexempt.reading.account.model import Kind, Passage
from rfexempt.reading.account.prose import TABLE_KINDS, ProseAccount
from rfexempt.reading.account.tables import header_passages, row_passages
from rfexempt.reading.account.templates import with_boilerplate
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.layout.model import Line, Part, Shape, Table
from rfexempt.reading.layout.rows import DITTOS, tidied
from rfexempt.reading.proof.model import Proof
from rfexempt.reading.words.labels import unit_alone
from rfexempt.reading.words.spelling import ticked_only
from rfexempt.reading.words.vocabulary import ReviewedTemplate, Vocabulary, words_of
from rfexempt.support.errors import Place

_KINDS = {UnreadKind.PICTURE: Kind.PICTURE, UnreadKind.LOGO: Kind.LOGO, UnreadKind.PAGES: Kind.PAGES}


def account_of(
    document: Document,
    scope: FactScope,
    read: Sequence[Inputs],
    proof: Proof,
    groups: Sequence[Group],
    templates: Sequence[ReviewedTemplate],
) -> list[Passage]:
    """`read` are the rows that were read as transmitters, with those that only list one again."""
    passages = list(_in_layout(ProseAccount(scope, read, proof, {each.place for each in groups}), read))
    passages += _outside_layout(document, passages, scope.vocabulary)
    passages = with_slips(passages, proof)
    for each in document.unread:
        group = None if each.kind in _KINDS else each.cause
        kind = _KINDS.get(each.kind, Kind.HIDDEN)
        passages.append(Passage(each.place, f"This {each.cause}.", kind=kind, group=group, digest=each.digest))
    return with_boilerplate(passages, templates)


def with_slips(passages: Iterable[Passage], proof: Proof) -> list[Passage]:
    """Put what the proof says of a cell that does not follow in place of the cell."""
    told = ((each, f"{each.row} prints {each.printed}. {each.message}") for each in proof.slips)
    slips = [Passage(each.place, text, kind=Kind.SLIP, group=each.column) for each, text in told]
    places = {each.place for each in slips}
    return [*(each for each in passages if not (each.header and each.place in places)), *slips]


def _in_layout(prose: ProseAccount, read: Sequence[Inputs]) -> Iterator[Passage]:
    vocabulary, transmitters, section = prose.vocabulary, {each.case.record for each in read}, 0
    for item in prose.scope.layout:
        if isinstance(item, Line):
            if not item.retold:  # a worksheet's row is accounted for by its cells
                yield from prose.of_line(item, section)
            continue
        rows = [each for each in item.records if each in transmitters]
        section += bool(rows)
        if item.shape != Shape.WORKSHEET:
            yield from header_passages(item, vocabulary) if rows else _other_headers(item)
        for record in rows:
            yield from row_passages(item, record, vocabulary, prose.proof.checked)
        yield from prose.of_table(item, [each for each in (*item.records, *item.totals) if each not in transmitters])


def _other_headers(table: Table) -> Iterator[Passage]:
    kind = TABLE_KINDS[table.part]
    group = table if table.part == Part.PRODUCT else None
    return (Passage(each.place, each.text, kind=kind, group=group) for each in table.labels if each.text)


def _outside_layout(document: Document, passages: Sequence[Passage], vocabulary: Vocabulary) -> list[Passage]:
    """Find the text that no passage holds, so that nothing is lost however the layout has cut the document.

    A cell that went into another's text, as the second row of a header does, is found by its words.
    """
    by_place: dict[Place, set[str]] = {}
    joined: set[str] = set()
    for each in passages:
        by_place.setdefault(each.place, set()).update(words := words_of(each.text).split())
        joined.update(() if each.header else words)
    lost = []
    for cell in _texts_of(document, vocabulary):
        missing = set(words_of(cell.text).split()) - by_place.get(cell.place, set())
        empty = vocabulary.is_empty(cell.text) or unit_alone(cell.text, vocabulary) or cell.text.casefold() in DITTOS
        if missing - joined and not empty:
            lost.append(Passage(cell.place, cell.text, kind=Kind.TABLE))
    return lost


def _texts_of(document: Document, vocabulary: Vocabulary) -> Iterator[Cell]:
    for block in document.blocks:
        if not isinstance(block, Grid):
            yield Cell(ticked_only(block.text), block.place)
            continue
        if block.title and not (plain_name(block.title, vocabulary) or is_plain_heading(block.title, vocabulary)):
            yield Cell(block.title, block.place)
        yield from (cell for row in block.rows for cell in tidied(row) if cell.text)
