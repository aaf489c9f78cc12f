"""Merging a rule set's files into one validated content, and hashing it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from rfexempt.language.yaml_nodes import Map, Node, Text, map_at, parse_document
from rfexempt.rulesets.amending.ledger import Ledger
from rfexempt.rulesets.amending.unconfirmed_marks import marked, with_lifted_restrictions
from rfexempt.rulesets.chain import Layer, layers_of
from rfexempt.rulesets.salvage import BROKEN, Lost, salvage
from rfexempt.rulesets.sections import KEYED, LISTED, PROVISIONS, canonical, digest
from rfexempt.support import limits
from rfexempt.support.errors import Fault, Place, RfexemptError, RuleError, Source, in_file_order, nearest, suggest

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
    `ledger` has what the amendments among the files did.
    """

    def __init__(self, files: Sequence[Source]) -> None:
        self.faults: list[Fault] = _Faults()
        self.lost: list[Lost] = []
        self.broken: set[str] = set()
        self.sections: dict[str, Any] = {section: {} for section in (*KEYED, *LISTED)}
        self.ledger = Ledger()
        self._checks: list[Node] = []
        self._usable = True
        self._weight = 0
        if not 0 < len(files) <= limits.RULE_FILES:
            raise RuleError(Fault(None, f"a rule set has from 1 to {limits.RULE_FILES} files, not {len(files)}"))
        room = limits.RULE_SET_BYTES
        for source in files:
            if (room := room - len(source.text)) < 0:
                message = f"takes the rule set past the limit of {limits.RULE_SET_BYTES // limits.MEGABYTE} MB"
                raise RuleError(Fault(Place(source), message))
        base, *amendments = reversed(layers_of(files))
        self._begin(base)
        written = self._hashed = self.sections
        for layer in amendments:
            if self.faults:
                raise RuleError(*in_file_order(self.faults))
            self._amend(written, layer)
            self._hashed = marked(written, self.ledger)
        if amendments:
            self.sections = with_lifted_restrictions(self._hashed, self.ledger)
        if self.faults:
            self.broken.add(BROKEN)

    def _begin(self, base: Layer) -> None:
        for source in base.files:
            self._add_file(source)
        given = {key for key, section in self.sections.items() if section} | {key for key, _, _ in self.lost}
        if self._usable and (missing := [key for key in _REQUIRED if key not in given]):
            main = Place(base.files[0])
            self.faults += [Fault(main, f'the rule set lacks "{key}"', code="schema") for key in missing]
            self._usable = False
        if not self._usable:
            raise RuleError(*in_file_order(self.faults))
        self._cite(self.sections.pop("citations"))

    def _amend(self, written: dict[str, Any], layer: Layer) -> None:
        from rfexempt.rulesets.amending.amendment import Amendment  # most sets amend nothing

        documents = [self._document(source, whole=False)[0] for source in layer.files]
        amendment = Amendment(written, self.ledger, self.faults)
        if not self._usable or not amendment.apply(layer, documents, digest(self.canonical())):
            raise RuleError(*in_file_order(self.faults))
        self._lose(amendment.lost)
        self.broken |= amendment.broken | self.ledger.withdrawn_rules

    def _document(self, source: Source, whole: bool) -> tuple[Map, list[Lost]]:
        document, lost, faults, weight = _parsed(source, whole)
        self._weight += weight
        if self._weight > limits.RULE_SET_NODES:
            message = f"takes the rule set past the limit of {limits.RULE_SET_NODES:,} keys and values"
            raise RuleError(Fault(Place(source), message))
        self.faults.extend(faults)
        self._usable &= document is not None
        return document or map_at({}, Place(source)), lost

    def _lose(self, lost: list[Lost]) -> None:
        self.lost += lost
        self.broken |= {name for _, name, _ in lost}
        self.broken |= {e["as"] for _, _, e in lost if isinstance(e, Map) and isinstance(e.get("as"), Text)}

    def _add_file(self, source: Source) -> None:
        document, lost = self._document(source, whole=True)
        self._lose(lost)
        for key, section in document.items():
            if key in KEYED or key in LISTED:
                for name, entry in section.items() if key in KEYED else ((each["id"], each) for each in section):
                    self._put(self.sections[key], name, entry)
            elif key == "input_checks":
                # In an order that the files' names do not decide, since the hash must not depend on them.
                self._checks.append(section)
                self.sections[key] = [check for each in sorted(self._checks, key=canonical) for check in each]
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
                homes[name][name] = map_at({**homes[name][name], **citation}, homes[name][name].place)
            elif name not in self.broken:
                self.faults.append(Fault(name.place, f'no provision is called "{name}"', suggest(name, homes)))

    def canonical(self) -> str:
        """What the hash covers. An amendment's holds the hash of its base."""
        return canonical({key: section for key, section in self._hashed.items() if section})


class _Parsed(NamedTuple):
    document: Map | None  # None if the file is beyond repair
    lost: list[Lost]
    faults: list[Fault]
    weight: int = 0


@lru_cache(maxsize=64)  # sets share files, and an amendment reads those of its base again. No caller changes a node.
def _parsed(source: Source, whole: bool) -> _Parsed:
    """Only a `whole` file is checked against the schema here. That of an amendment is checked once it is merged."""
    faults: list[Fault] = _Faults()
    try:
        if len(source.text) > limits.RULE_FILE_BYTES:
            raise RuleError(Fault(Place(source), f"is larger than the limit of {limits.RULE_FILE_BYTES:,} bytes"))
        document = parse_document(source, faults)
    except RfexemptError as error:
        return _Parsed(None, [], list(dict.fromkeys([*faults, *error.faults])))
    weight = _weight(document)
    if isinstance(document, Map):
        if not whole or weight > limits.RULE_SET_NODES:  # one that is too large is refused without further work
            return _Parsed(document, [], faults, weight)
        if fault := _meant_as_amendment(document):
            return _Parsed(None, [], [fault])
    lost = salvage(document, faults)
    if lost is None or not isinstance(document, Map):
        return _Parsed(None, [], faults)
    return _Parsed(document, lost, faults, weight)


def _meant_as_amendment(document: Map) -> Fault | None:
    for key in document:
        if key in ("amends", "withdraw", "accepted", "confirmed") or (
            key.lower()[:2] == "am" and nearest(key, ["amends"])
        ):
            hint = 'to amend a rule set, write "amends: ID#HASH" in ruleset.yaml'
            return Fault(document.key_place(key), f'"{key}" cannot stand here', hint, "schema")
    return None


def _weight(node: Node) -> int:
    """The number of keys and values, with long text counting for more."""
    weight, nodes = 0, list[Any]([node])
    for each in nodes:  # the list grows as it is walked
        if type(each) is Text:
            weight += len(each) // 20
        else:
            nodes += [*each, *each.values()] if type(each) is Map else each
    return weight + len(nodes)
