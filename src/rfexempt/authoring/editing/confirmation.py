"""Comparing a rule set with a document, putting the result on record, and saying what is still open."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from rfexempt.documents.formats import open_document
from rfexempt.language.numbers import plain
from rfexempt.language.yaml_editing import Figure
from rfexempt.reading.reprints.model import Compared, Reprint
from rfexempt.reading.reprints.tables import reprints_in
from rfexempt.rulesets.amending.confirmations import confirmable
from rfexempt.rulesets.amending.unconfirmed_marks import eased, lifting_name
from rfexempt.rulesets.model import UNCONFIRMED, BandTable, Grid, Input, Provision, RuleSet
from rfexempt.rulesets.provenance import content_of, provenance
from rfexempt.rulesets.sections import fingerprint
from rfexempt.support.errors import Fault, InputError, suggest


def size_of(table: Grid | BandTable) -> int:
    return len(table.bands) if isinstance(table, BandTable) else sum(map(len, table.cells))


@dataclass(frozen=True)
class TableSeen:
    """One table of the rule set, with each place where the document prints all or part of it."""

    table: Grid | BandTable
    reprints: tuple[Reprint, ...]

    @property
    def differing(self) -> list[Compared]:
        return [figure for each in self.reprints for figure in each.differing]

    @property
    def agreeing(self) -> list[tuple[float, float]]:
        wrong = {each.spot for each in self.differing}
        return list(dict.fromkeys(x.spot for each in self.reprints for x in each.figures if x.spot not in wrong))

    @property
    def unseen(self) -> int:
        return size_of(self.table) - len({figure.spot for each in self.reprints for figure in each.figures})

    @property
    def extra(self) -> list[str]:
        return list(dict.fromkeys(words for each in self.reprints for words in each.extra))


@dataclass(frozen=True)
class Comparison:
    """A rule set's tables beside those of one document. `notes` name the parts of it that could not be read."""

    document: str
    sha256: str
    tables: tuple[TableSeen, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def found(self) -> list[TableSeen]:
        return [each for each in self.tables if each.reprints]

    @property
    def differs(self) -> bool:
        return any(each.differing for each in self.tables)

    @property
    def passed(self) -> bool:
        return bool(self.found) and not self.differs


def compare(
    ruleset: RuleSet, data: bytes, name: str, only: Sequence[str] | None = None, encoding: str | None = None
) -> Comparison:
    """Compare the set's tables, or `only` those. With none to compare, the document is not opened."""
    tables = {each.id: each for each in ruleset.names.values() if isinstance(each, Grid | BandTable)}
    if unknown := [each for each in only or () if each not in tables]:
        raise InputError(*(Fault(None, f'{ruleset.id} has no table "{x}"', suggest(x, tables)) for x in unknown))
    sha256 = hashlib.sha256(data).hexdigest()
    if only is not None and not only:
        return Comparison(name, sha256)
    document = open_document(data, name, encoding)
    reprints = reprints_in(document, ruleset)
    chosen = [table for table in tables.values() if only is None or table.id in only]
    seen = tuple(TableSeen(table, tuple(each for each in reprints if each.table is table)) for table in chosen)
    return Comparison(name, sha256, seen, (*document.notes, *(f"{x.place} {x.cause}" for x in document.unread)))


def entries(
    ruleset: RuleSet, comparison: Comparison, names: Sequence[str], by: str, basis: str, day: date | None = None
) -> list[dict[str, Any]]:
    """The entries for `Revision.confirm`: one for each table that agrees, and each of `names`. Raises InputError.

    A table is left out if the document has rows or columns that it lacks, since it may then be read otherwise.
    """
    if comparison.differs:
        raise InputError(Fault(None, "the document differs from the rules, so nothing can be recorded"))
    if not by.strip():
        raise InputError(Fault(None, "a confirmation must say who made it", "give --by NAME"))
    content = content_of(ruleset.files)
    known = confirmable(content.sections, content.ledger)
    said = {"by": by.strip(), "date": str(day or date.today()), "document": re.split(r"[/\\]", comparison.document)[-1]}
    said |= {"sha256": comparison.sha256, "basis": basis}
    wanted = list(dict.fromkeys(confirmable_name(ruleset, name) for name in names))
    made: list[dict[str, Any]] = []
    for each in comparison.found:
        if not each.extra and each.table.id not in wanted:
            seen: dict[str, list[Figure]] = {}
            for row, column in each.agreeing:
                seen.setdefault(plain(row, 12), []).append(Figure(plain(column, 12)))
            content_hash = fingerprint(known[each.table.id][1])
            made.append({"provision": each.table.id, **said, "content": content_hash, "seen": seen})
    return [*made, *({"provision": name, **said, "content": fingerprint(known[name][1])} for name in wanted)]


def confirmable_name(ruleset: RuleSet, name: str) -> str:
    """The entry to confirm for a name that a verdict lists as unconfirmed. Raises InputError."""
    content = content_of(ruleset.files)
    aliases = {lifting_name(each.name): each.name for each in eased(content.ledger)}
    aliases |= {each.id: each.key for each in ruleset.names.values() if isinstance(each, Input)}
    known = confirmable(content.sections, content.ledger)
    if (found := aliases.get(name, name)) not in known:
        raise InputError(Fault(None, f'{ruleset.id} has no provision "{name}" to confirm', suggest(name, known)))
    return found


class OpenProvision(NamedTuple):
    """A provision that is still to be confirmed. `why` is empty if its own basis is the only reason."""

    provision: Provision
    why: str


def still_open(ruleset: RuleSet) -> list[OpenProvision]:
    """The unconfirmed provisions, and the grids that have cells which nobody has seen in print."""
    content, found = content_of(ruleset.files), []
    for provision in ruleset.provisions.values():
        origin = provenance(ruleset, provision)
        reasons = [f'"{each.name}": {each}' for each in origin.doubts]
        if provision.unconfirmed and origin.amended:
            reasons.append(str(origin.amended))
        if isinstance(provision, Grid | BandTable):
            size, unseen = size_of(provision), 0
            if provision.unconfirmed:
                bases = content.ledger.bases_in(provision.id, content.sections["tables"][provision.id])
                unseen = sum(each == UNCONFIRMED for each in bases.values())
            elif isinstance(provision, Grid):
                unseen = sum(cell.derived for row in provision.cells for cell in row)
            reasons += [f"{unseen} of its {size} figures not seen in print"] * bool(unseen)
        if provision.unconfirmed or reasons:
            found.append(OpenProvision(provision, "; ".join(reasons)))
    return found
