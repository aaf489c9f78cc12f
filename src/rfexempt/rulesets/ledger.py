"""What a chain of amendments did to each entry, and which of those changes nobody has vouched for."""

from typing import Any, NamedTuple

from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.model import UNCONFIRMED
from rfexempt.rulesets.sections import Spot, figures_of, meaning, substance
from rfexempt.support.errors import Place

ADDED, CHANGED, WITHDRAWN, REWORDED = "added", "changed", "withdrawn", "reworded"
BASES = (UNCONFIRMED, "derived", "practice", "quoted", "primary")  # from the weakest
FIGURE_FIELDS = frozenset(("cells", "bands", "columns.keys"))

Entry = tuple[str, str]  # a section and a name


class Edit(NamedTuple):
    """`fields` are those that bear on a verdict. `was` is the entry before, if there was one."""

    section: str
    name: str
    action: str
    place: Place
    fields: tuple[str, ...] = ()
    was: Any = None


class Ledger:
    """`open` has, for an entry, its edits since a basis was last stated for it.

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
        """With the names by which formulas knew an input, including one that was renamed."""
        gone = (each for each in self.edits if each.action == WITHDRAWN or "as" in each.fields)
        return {each.was.get("as", each.name) if each.section == "inputs" else each.name for each in gone}

    @property
    def withdrawn_rules(self) -> set[str]:
        return {each.name for each in self.edits if each.action == WITHDRAWN and each.section.endswith("rules")}

    def note(self, section: str, name: Text, old: Any, new: Any) -> Edit:
        """Enter what became of an entry. It is None on the side where there is none."""
        before, after = ({} if each is None else substance(each) for each in (old, new))
        fields = tuple(key for key in before | after if before.get(key) != after.get(key))
        action = ADDED if old is None else WITHDRAWN if new is None else CHANGED if fields else REWORDED
        edit = Edit(section, str(name), action, name.place, fields if action == CHANGED else (), old)
        self.edits.append(edit)
        if action != REWORDED:
            if section == "tables":
                self._spots[name] = self._kept(name, old, new) if edit.fields and set(fields) <= FIGURE_FIELDS else {}
            self.open.setdefault((section, edit.name), []).append(edit)
            self.confirmed.pop((section, edit.name), None)
        return edit

    def _kept(self, name: str, old: Map, new: Map) -> dict[Spot, str]:
        before, after = figures_of(old), figures_of(new)
        bases = self.bases_in(name, old)
        return {spot: bases[spot] for spot in after if spot in before and meaning(before[spot]) == meaning(after[spot])}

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
        known = self._spots.get(name)
        otherwise = str(table["basis"]) if known is None else UNCONFIRMED
        return {spot: (known or {}).get(spot, otherwise) for spot in figures_of(table)}

    def see(self, name: str, table: Map, spots: set[Spot], basis: str) -> str:
        """Enter figures of a table as seen, and return the basis of the weakest."""
        bases = self.bases_in(name, table)
        self._spots[name] = {at: max(old, basis, key=BASES.index) if at in spots else old for at, old in bases.items()}
        return min(self._spots[name].values(), key=BASES.index, default=UNCONFIRMED)
