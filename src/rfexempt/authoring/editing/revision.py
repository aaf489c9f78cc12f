"""A rule set of the user's own, changed one entry at a time. Comments and layout stay as they were typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import yaml

from rfexempt.language.yaml_editing import (
    Figure,
    OneLine,
    Step,
    unfolded,
    with_item,
    with_value,
    without_item,
    written_at,
)
from rfexempt.language.yaml_nodes import as_data, parse_document
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.catalog import Home
from rfexempt.rulesets.chain import base_of, file_name
from rfexempt.rulesets.content import Content
from rfexempt.rulesets.model import UNCONFIRMED, RuleSet
from rfexempt.rulesets.sections import (
    AMENDABLE,
    FORMULAS,
    KEYED,
    NO_BEARING,
    PROVISIONS,
    entries_of,
    key_of,
)
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, Source, named_place, suggest
from rfexempt.support.files import write_file

_FIGURES = (*FORMULAS, "default", "above", "at_least", "decimals", "from", "to")
_SECTIONS = (*PROVISIONS, *(each for each in AMENDABLE if each not in (*PROVISIONS, "wording")))


@dataclass(frozen=True)
class Revision:
    """Each change gives another Revision and writes nothing. It may leave a set that does not build.

    A change raises RuleError if a file is not YAML, and InputError for a name that the set lacks.
    """

    home: Home
    files: tuple[Source, ...]

    @classmethod
    def open(cls, home: Home, texts: Mapping[str, str] | None = None) -> Self:
        """`texts` has unsaved text, by file name, to use in place of what is on disk."""
        if home.shipped:
            hint = f'start your own with "{_amend_command(home)}"'
            raise InputError(Fault(None, f"{home.id} is a shipped rule set, which cannot be changed", hint))
        unsaved = texts or {}
        return cls(home, tuple(Source(x.name, unsaved.get(file_name(x), x.text)) for x in home.own_files()))

    @property
    def texts(self) -> dict[str, str]:
        return {file_name(source): source.text for source in self.files}

    @property
    def is_amendment(self) -> bool:
        return base_of(self.files[0]) is not None

    def all_files(self) -> tuple[Source, ...]:
        return self.home.completed(self.files)

    def build(self) -> RuleSet:
        """Raises RuleError."""
        return build_ruleset(self.home.id, self.all_files())

    def save(self) -> list[Path]:
        """Write the files that differ from those on disk, and return their paths."""
        changed = [source for source in self.files if source not in self.home.own_files()]
        for source in changed:
            write_file(self.home.folder / file_name(source), source.text.encode())
        return [self.home.folder / file_name(source) for source in changed]

    def set_constant(self, name: str, value: str, **fields: Any) -> Self:
        return self.set_fields(name, {"value": value, **fields}, "constants")

    def set_fields(self, name: str, fields: Mapping[str, Any], section: str = "") -> Self:
        """Give an entry these fields; None removes an inherited one. With `section`, the entry may be a new one."""
        if not section:
            section, name = self._section_and_name(name)
        typed = {key: Figure(x.strip()) if key in _FIGURES and isinstance(x, str) else x for key, x in fields.items()}
        return self.set_parts(section, name, {(key,): part for key, part in typed.items()})

    def set_cell(self, table: str, row: str, column: str, figure: str, **fields: Any) -> Self:
        """Set one cell of a grid. `row` is the row's key, and `column` the column's key or heading."""
        entry = self.entry("tables", table)
        keys = entry["columns"]["keys"] if "cells" in entry else ()
        names = [(key_of(each), each.get("label") if isinstance(each, dict) else each) for each in keys]
        at = next((at for at, known in enumerate(names) if column in known or _number(column) == known[0]), None)
        cells = next((cells for key, cells in entry.get("cells", {}).items() if key_of(key) == _number(row)), None)
        if at is None or cells is None:
            raise InputError(Fault(None, f"{table} has no cell at row {row}, column {column}"))
        source = self.files[self._file_for("tables", table)]
        parts: dict[tuple[Step, ...], Any] = {(key,): part for key, part in fields.items()}
        if isinstance(written_at(source, ["tables", table, "cells", row]), yaml.SequenceNode):
            parts["cells", row] = [Figure(figure.strip() if n == at else x) for n, x in enumerate(cells)]
        else:
            parts["cells", row, str(keys[at]["key"] if isinstance(keys[at], dict) else keys[at])] = Figure(
                figure.strip()
            )
        return self.set_parts("tables", table, parts)

    def set_band(self, table: str, start: str, value: str, **fields: Any) -> Self:
        """Set the value of the band whose "from" is `start`."""
        if _number(start) not in [key_of(band["from"]) for band in self.entry("tables", table).get("bands", ())]:
            raise InputError(Fault(None, f"{table} has no band that starts at {start}"))
        parts: dict[tuple[Step, ...], Any] = {("bands", ("from", start), "value"): Figure(value.strip())}
        return self.set_parts("tables", table, parts | {(key,): part for key, part in fields.items()})

    def set_example(
        self, provision: str, name: str, given: Mapping[str, Any] | None, expect: Mapping[str, Any]
    ) -> Self:
        """Add an example, or restate the one of that name. Without `given` it keeps its inputs."""
        fields = {"given": given, "expect": expect} if given is not None else {"expect": expect}
        parts: dict[tuple[Step, ...], Any] = {("examples", ("name", name), k): _figures(x) for k, x in fields.items()}
        return self._without_acceptance(provision, name).set_parts(*self._section_and_name(provision), parts)

    def accept_example(self, provision: str, name: str, expect: Mapping[str, str]) -> Self:
        """Restate an inherited example with figures that the rules give, marked as accepted and not as printed."""
        item = OneLine(example=name, of=provision, expect=_figures(expect))
        return self._without_acceptance(provision, name)._appended("accepted", item)

    def _without_acceptance(self, provision: str, name: str) -> Self:
        """An earlier acceptance of an example would overrule whatever is now said of it."""
        if (at := self._file_with(["accepted"])) is None:
            return self
        document = as_data(parse_document(self.files[at], []))
        for position, each in enumerate(document["accepted"] or ()):
            if str(each.get("example")).split() == name.split() and each.get("of", provision) == provision:
                return self._with_file(at, without_item(self.files[at], ["accepted"], position))
        return self

    def withdraw(self, name: str, basis: str = "") -> Self:
        name = self._section_and_name(name)[1]
        return self._appended("withdraw", {"id": name, "basis": basis} if basis else name)

    def withdraw_example(self, provision: str, name: str) -> Self:
        return self._without_acceptance(provision, name)._appended("withdraw", {"example": name, "of": provision})

    def confirm(self, confirmations: Sequence[Mapping[str, Any]]) -> Self:
        """Add the entries that `confirmation.entries` made to the amendment's "confirmed" list."""
        revision = self
        for each in confirmations:
            revision = revision._appended("confirmed", each)
        return revision

    def set_key(self, key: str, value: Any) -> Self:
        """Set a key that is no section, such as the title."""
        return self._with(self._file_with([key]) or 0, [key], value)

    def set_source(self, key: str, title: str) -> Self:
        at = self._file_with(["sources", key])
        return self._with(self._file_with(["sources"]) or 0 if at is None else at, ["sources", key], title)

    def set_parts(self, section: str, name: str, parts: Mapping[tuple[Step, ...], Any]) -> Self:
        """Set what each path leads to within an entry. If a figure changes, the entry loses its old basis."""
        at, path = self._file_for(section, name), _path(section, name)
        revision, changes_a_figure = self, False
        for steps, part in parts.items():
            before, revision = revision, revision._with(at, [*path, *steps], part)
            changes_a_figure |= revision != before and steps[0] not in NO_BEARING
        basis = parts.get(("basis",), UNCONFIRMED)
        for stated in ([*path, "basis"], ["citations", name, "basis"]) if changes_a_figure else ():
            if (holder := revision._file_with(stated)) is not None:
                revision = revision._with(holder, stated, basis)
        return revision if revision == self else revision._with_file(at, unfolded(revision.files[at], path))

    def sections(self) -> Mapping[str, Any]:
        """The sections of the set, merged with those that it includes and inherits."""
        return Content(self.all_files()).sections

    def entry(self, section: str, name: str) -> Any:
        entries = entries_of(self.sections(), section)
        if name not in entries:
            raise InputError(Fault(None, f'{self.home.id} has no "{name}" under "{section}"', suggest(name, entries)))
        return entries[name]

    def _section_and_name(self, name: str) -> tuple[str, str]:
        """The section of an entry and its name there, which for an input is its key."""
        for section in _SECTIONS:  # an entry that is at fault is not among what the set holds
            if self._file_with(_path(section, name)) is not None:
                return section, name
        sections = self.sections()
        homes = {str(each): (x, str(each)) for x in reversed(_SECTIONS) for each in entries_of(sections, x)}
        homes |= {each["as"]: ("inputs", str(key)) for key, each in sections["inputs"].items() if "as" in each}
        if name not in homes:
            raise InputError(Fault(None, f'{self.home.id} has no provision "{name}"', suggest(name, homes)))
        return homes[name]

    def _file_for(self, section: str, name: str) -> int:
        """The index of the file that has the entry or, for a new entry, of the file that has its section."""
        if (at := self._file_with(_path(section, name))) is not None:
            return at
        if not self.is_amendment and name in entries_of(self.sections(), section):
            hint = f'amend the set: "{_amend_command(self.home)}"'
            raise InputError(Fault(None, f'"{name}" stands in a shared file, which cannot be changed here', hint))
        return self._file_with([section]) or 0

    def _file_with(self, path: Sequence[Step]) -> int | None:
        return next((at for at, source in enumerate(self.files) if written_at(source, path) is not None), None)

    def _with(self, at: int, path: Sequence[Step], value: Any) -> Self:
        return self._with_file(at, with_value(self.files[at], path, value))

    def _appended(self, key: str, item: Any) -> Self:
        if not self.is_amendment:
            hint = f'start one with "{_amend_command(self.home)}"'
            raise InputError(Fault(named_place(self.files[0].name), f'only an amendment can hold "{key}"', hint))
        at = self._file_with([key]) or 0
        return self._with_file(at, with_item(self.files[at], [key], item))

    def _with_file(self, at: int, source: Source) -> Self:
        return replace(self, files=(*self.files[:at], source, *self.files[at + 1 :]))


def _path(section: str, name: str) -> list[Step]:
    return [section, name if section in KEYED else ("id", name)]


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _figures(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _figures(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_figures, value))
    return Figure(value) if isinstance(value, str) else value


def _amend_command(home: Home) -> str:
    return suggested("rules", "new", "ID", "--from", home.id, "--amend", folder="DIR")
