"""Merging a rule set's files into one validated content, and hashing it."""

import hashlib
import json
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from rfexempt.language.yaml_nodes import Map, Node, Text, parse_document
from rfexempt.rulesets.salvage import BROKEN, Lost, salvage
from rfexempt.support import limits
from rfexempt.support.errors import Fault, Place, RfexemptError, RuleError, Source, in_file_order, suggest

# Sections of named entries, which any file may add to. Every other key stands in one file only.
KEYED = ("sources", "units", "outcomes", "inputs", "constants", "values", "tables", "citations", "wording")
LISTED = ("rules", "group_rules", "out_of_scope", "warnings")
PROVISIONS = ("constants", "values", "tables", *LISTED)
_REQUIRED = ("title", "outcomes", "uncovered", "inputs", "routes")


class _Faults(list[Fault]):
    """Gives up on a rule set once it has so many faults that seeking more would only take time."""

    def append(self, fault: Fault) -> None:
        super().append(fault)
        if len(self) >= limits.FAULTS_SOUGHT:
            raise RuleError(*in_file_order(self))

    def extend(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self.append(fault)


class Content:
    """The files' sections put together, with citations applied. The LISTED sections are keyed by id.

    `lost` entries failed the schema and were left out. `broken` has their names, so that using one is no second fault.
    """

    def __init__(self, files: Sequence[Source]) -> None:
        self.faults: list[Fault] = _Faults()
        self.lost: list[Lost] = []
        self.broken: set[str] = set()
        self.sections: dict[str, Any] = {section: {} for section in (*KEYED, *LISTED)}
        self._usable = True
        self._weight = 0
        if not 0 < len(files) <= limits.RULE_FILES:
            raise RuleError(Fault(None, f"a rule set has from 1 to {limits.RULE_FILES} files, not {len(files)}"))
        room = limits.RULE_SET_BYTES
        for source in files:
            if (room := room - len(source.text)) < 0:
                message = f"takes the rule set past the limit of {limits.RULE_SET_BYTES // limits.MEGABYTE} MB"
                raise RuleError(Fault(Place(source), message))
        for source in files:
            self._add_file(source)
        given = {key for key, section in self.sections.items() if section} | {key for key, _, _ in self.lost}
        if self._usable and (missing := [key for key in _REQUIRED if key not in given]):
            self.faults += [Fault(Place(files[0]), f'the rule set lacks "{key}"', code="schema") for key in missing]
            self._usable = False
        if not self._usable:
            raise RuleError(*in_file_order(self.faults))
        if self.faults:
            self.broken.add(BROKEN)
        self._cite(self.sections.pop("citations"))

    def _add_file(self, source: Source) -> None:
        try:
            if len(source.text) > limits.RULE_FILE_BYTES:
                raise RuleError(Fault(Place(source), f"is larger than the limit of {limits.RULE_FILE_BYTES:,} bytes"))
            document = parse_document(source, self.faults)
        except RfexemptError as error:
            self.faults.extend(error.faults)
            self._usable = False
            return
        self._weight += _weight(document)
        if self._weight > limits.RULE_SET_NODES:
            message = f"takes the rule set past the limit of {limits.RULE_SET_NODES:,} keys and values"
            raise RuleError(Fault(Place(source), message))
        lost = salvage(document, self.faults)
        if lost is None or not isinstance(document, Map):
            self._usable = False
            return
        self.lost += lost
        self.broken |= {name for _, name, _ in lost}
        self.broken |= {e["as"] for _, _, e in lost if isinstance(e, Map) and isinstance(e.get("as"), Text)}
        for key, section in document.items():
            if key in KEYED or key in LISTED:
                for name, entry in section.items() if key in KEYED else ((each["id"], each) for each in section):
                    self._put(self.sections[key], name, entry)
            elif key == "input_checks":
                self.sections[key] = [*self.sections.get(key, ()), *section]
            elif key not in ("format", "include"):
                self._put(self.sections, key, section)

    def _put(self, section: dict[str, Any], name: Any, entry: Any) -> None:
        if name in section:
            first: Any = next(key for key in section if key == name)
            message = f'"{name}" is already defined at {first.place.file_and_line}'
            self.faults.append(Fault(name.place, message, "remove or rename one of them", "duplicate"))
        else:
            section[name] = entry

    def _cite(self, citations: dict[Text, Map]) -> None:
        homes = {name: self.sections[section] for section in PROVISIONS for name in self.sections[section]}
        for name, citation in citations.items():
            if name in homes:
                cited = Map({**homes[name][name], **citation})
                cited.place = homes[name][name].place
                homes[name][name] = cited
            elif name not in self.broken:
                self.faults.append(Fault(name.place, f'no provision is called "{name}"', suggest(name, homes)))

    def canonical(self) -> str:
        """Every scalar as the text that was typed, keys sorted: free of comments, layout and file names.

        Stored pins and records depend on this form, so it must never change for format 1.
        """
        filled = {key: section for key, section in self.sections.items() if section}
        return json.dumps(_composed(filled), sort_keys=True, separators=(",", ":"))


def _composed(node: Any) -> Any:
    """An accent is the same whether an editor saves it as one character or two."""
    if isinstance(node, dict):
        return {_composed(key): _composed(value) for key, value in node.items()}
    return list(map(_composed, node)) if isinstance(node, list) else unicodedata.normalize("NFC", node)


def _weight(node: Node) -> int:
    if isinstance(node, Text):
        return 1 + len(node) // 20
    parts: list[Any] = [*node, *node.values()] if isinstance(node, Map) else node
    return 1 + sum(map(_weight, parts))


def digest(canonical: str) -> str:
    return hashlib.sha256(canonical.encode("ascii")).hexdigest()
