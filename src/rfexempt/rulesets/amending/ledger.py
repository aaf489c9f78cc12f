"""What a chain of amendments did to each entry, and which of those changes nobody has vouched for."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.model import UNCONFIRMED
from rfexempt.rulesets.sections import Spot, cell_bases_of, figures_of, meaning, substance
from rfexempt.support.errors import Place

ADDED, CHANGED, WITHDRAWN, REWORDED = "added", "changed", "withdrawn", "reworded"
BASES = (UNCONFIRMED, "derived", "practice", "quoted", "primary")  # from the weakest
FIGURE_FIELDS = frozenset(("cells", "bands", "columns.keys"))

Entry = tuple[str, str]  # a section and a name
Entries = dict[str, dict[Any, Any]]  # every section that has named entries, by name


class Edit(NamedTuple):
    """What one amendment did to one entry. `fields` are the changed ones that can affect a verdict.

    `was` is the entry before the change, if there was one.
    """

    section: str
    name: str
    action: str
    place: Place
    fields: tuple[str, ...] = ()
    was: Any = None


class Ledger:
    """The record of all edits. `open` has, for each entry, the edits that were made since its basis was last stated.

    `confirmed` has the confirmations that still hold, and `stale` those that were made of other content.
    """

    def __init__(self) -> None:
        self.edits: list[Edit] = []
        self.open: dict[Entry, list[Edit]] = {}
        self.confirmed: dict[Entry, list[Map]] = {}
        self.stale: list[Map] = []
        self._spots: dict[str, dict[Spot, str]] = {}

    @property
    def withdrawn_names(self) -> set[str]:
        """The names that formulas can no longer use: those of withdrawn entries, and the old names of inputs."""
        gone = (each for each in self.edits if each.action == WITHDRAWN or "as" in each.fields)
        return {each.was.get("as", each.name) if each.section == "inputs" else each.name for each in gone}

    @property
    def withdrawn_rules(self) -> set[str]:
        return {each.name for each in self.edits if each.action == WITHDRAWN and each.section.endswith("rules")}

    def note(self, section: str, name: Text, old: Any, new: Any) -> Edit:
        """Record an edit. `old` is None for an entry that is added, and `new` for one that is withdrawn."""
        before, after = ({} if each is None else substance(each) for each in (old, new))
        fields = tuple(key for key in before | after if before.get(key) != after.get(key))
        action = ADDED if old is None else WITHDRAWN if new is None else CHANGED if fields else REWORDED
        edit = Edit(section, str(name), action, name.place, fields if action == CHANGED else (), old)
        self.edits.append(edit)
        if section == "tables":
            self._spots[name] = self._kept(edit, new)
        if action != REWORDED:
            self.open.setdefault((section, edit.name), []).append(edit)
            self.confirmed.pop((section, edit.name), None)
        return edit

    def _kept(self, edit: Edit, table: Map | None) -> dict[Spot, str]:
        """The bases of a table's unchanged figures. None is kept if its keys, or the way it is read, have changed."""
        if edit.was is None or table is None or not FIGURE_FIELDS.issuperset(edit.fields):
            return {}
        before, after, bases = figures_of(edit.was), figures_of(table), self.bases_in(edit.name, edit.was)
        same = (spot for spot in after if meaning(before[spot]) == meaning(after[spot]))
        return {spot: bases[spot] for spot in same} if before.keys() == after.keys() else {}

    def doubt(self, edit: Edit) -> None:
        """The amendment itself says that an entry is unconfirmed, or takes its basis away."""
        self.open.setdefault((edit.section, edit.name), [edit])
        if edit.section == "tables" and edit.action == REWORDED:
            self._spots[edit.name] = {}

    def settle(self, section: str, name: str) -> None:
        """A basis was stated for the entry as it stands."""
        self.open.pop((section, name), None)
        if section == "tables":
            self._spots.pop(name, None)

    def bases_in(self, name: str, table: Map) -> dict[Spot, str]:
        """How well each cell or band of a table is confirmed."""
        if name in self._spots:
            known = self._spots[name]
        elif table["basis"] == UNCONFIRMED:
            known = cell_bases_of(table)
        else:
            return dict.fromkeys(figures_of(table), str(table["basis"]))
        return {spot: known.get(spot, UNCONFIRMED) for spot in figures_of(table)}

    def state(self, name: str, table: Map, bases: Mapping[Spot, str]) -> None:
        """Enter the bases of some figures of a table."""
        self._spots[name] = {spot: bases.get(spot, old) for spot, old in self.bases_in(name, table).items()}

    def is_reread(self, name: str) -> bool:
        """Whether the way that a table is read has changed, which no comparison of printed figures can confirm."""
        return any(not FIGURE_FIELDS.issuperset(edit.fields) for edit in self.open.get(("tables", name), ()))

    @property
    def tables(self) -> Iterable[str]:
        """The names of the tables for which the ledger, and not the table's entry, has the basis of each figure."""
        return self._spots.keys()
