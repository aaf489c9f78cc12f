"""Turning the text of a rule set's files into a RuleSet."""

import copyreg
import keyword
import re
from collections.abc import Iterable, Iterator, Sequence
from types import MappingProxyType
from typing import NamedTuple

from rfexempt.language.functions import BUILT_IN_NAMES, FUNCTIONS, LOOKUPS
from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.build_inputs import build_headroom, build_input_checks, build_inputs, build_units
from rfexempt.rulesets.build_tables import build_table
from rfexempt.rulesets.builder import Builder, flag, prose
from rfexempt.rulesets.content import Content, digest
from rfexempt.rulesets.linking import link
from rfexempt.rulesets.model import (
    VERDICT_NAMES,
    Case,
    Constant,
    Grid,
    Identifier,
    Input,
    Level,
    Named,
    Notice,
    Outcome,
    OutOfScope,
    Procedure,
    Provision,
    Route,
    Rule,
    RuleSet,
    Value,
)
from rfexempt.rulesets.salvage import formulas_in
from rfexempt.support.errors import Fault, Place, RuleError, Source, in_file_order

_RESERVED_NAMES = {*BUILT_IN_NAMES, *FUNCTIONS, *LOOKUPS, *VERDICT_NAMES, *keyword.kwlist}
_DISPENSABLE = ("sources", "citations", "constants", "values", "tables", "warnings")  # the rest decide what applies
_STAND_IN = Outcome("", False, "", "")  # for an outcome that is at fault, so that building can go on


class Draft(NamedTuple):
    """A rule set built round its faults, for checking only: each faulty formula in it has no value.

    `mentioned` are the words of all that was left out. Unless it `runs`, its formulas must not be evaluated.
    """

    ruleset: RuleSet
    faults: list[Fault]
    mentioned: set[str]
    runs: bool


def build_ruleset(ruleset_id: str, files: Sequence[Source]) -> RuleSet:
    """Validate, resolve and hash. Raises RuleError with every fault found. Touches no file."""
    draft = _build(ruleset_id, files, Content(files), set())
    if draft.faults:
        raise RuleError(*in_file_order(draft.faults))
    return draft.ruleset


def build_draft(ruleset_id: str, files: Sequence[Source]) -> Draft:
    """Raises RuleError only if nothing can be built, as when a file is not YAML."""
    content, faulty = Content(files), set[Place]()
    draft = _build(ruleset_id, files, content, faulty)
    if not faulty:
        return draft
    content.faults = []
    return _build(ruleset_id, files, content, faulty)._replace(faults=draft.faults)


def _build(ruleset_id: str, files: Sequence[Source], content: Content, faulty: set[Place]) -> Draft:
    builder, sections = Builder(content, faulty), content.sections
    before = len(builder.faults)
    units = build_units(builder)
    inputs = build_inputs(builder, units)
    outcomes = {
        str(name): Outcome(str(name), flag(entry, "passes"), prose(entry, "label"), prose(entry, "conclusion"))
        for name, entry in sections["outcomes"].items()
    }
    runs = len(builder.faults) == before
    names = [*inputs.values(), *_definitions(builder)]
    transmitter = _procedure(builder, Level.TRANSMITTER, inputs, outcomes, names)
    group = _procedure(builder, Level.GROUP, inputs, outcomes, names)
    uncovered = _outcome(builder, sections["uncovered"], outcomes, passes=False)
    headroom = build_headroom(builder, dict(transmitter.inputs))
    strays = [builder.formula(text) for section, _, entry in builder.lost for text in formulas_in(section, entry)]
    before = len(builder.faults)
    provisions = _by_id(builder, [*names, *_parts(transmitter), *_parts(group)])
    input_checks = build_input_checks(builder, dict(transmitter.inputs))
    reach = link(provisions, strays, list(outcomes), builder)
    runs &= len(builder.faults) == before and all(section in _DISPENSABLE for section, _, _ in builder.lost)
    canonical = content.canonical()
    ruleset = RuleSet(
        id=ruleset_id,
        sha256=digest(canonical),
        title=prose(sections, "title"),
        published=prose(sections, "published"),
        effective=prose(sections, "effective"),
        status=prose(sections, "status"),
        market=prose(sections, "market", ruleset_id),
        identifier=_identifier(sections.get("identifier")),
        files=tuple(files),
        content=canonical,
        units=units,
        provisions=MappingProxyType(provisions),
        names=MappingProxyType({named.id: named for named in names}),
        reach=MappingProxyType(reach),
        outcomes=MappingProxyType(outcomes),
        uncovered=uncovered,
        transmitter=transmitter,
        group=group,
        input_checks=input_checks,
        headroom=headroom,
        wording=MappingProxyType(sections.get("wording", {})),
    )
    left_out = [*builder.passed_over, *(repr(entry) for _, _, entry in builder.lost)]
    return Draft(ruleset, builder.faults, set(re.findall(r"\w+", " ".join(left_out))), runs)


def _identifier(entry: Map | None) -> Identifier | None:
    return Identifier(prose(entry, "key"), prose(entry, "label")) if entry else None


def _definitions(builder: Builder) -> Iterator[Named]:
    for name, entry in builder.sections["constants"].items():
        yield Constant(**builder.named(name, entry), number=float(entry["value"]))
    for name, entry in builder.sections["values"].items():
        if "cases" in entry and ("formula" in entry or "when" in entry):
            builder.fault(name.place, f'"{name}" has "cases", so "formula" and "when" belong inside them')
        rows = entry.get("cases", [entry])
        for row in rows[:-1]:
            if "when" not in row:
                builder.fault(row.place, 'only the last case can go without "when"')
        cases = tuple(Case(builder.optional(row, "when"), builder.formula(row["formula"])) for row in rows)
        yield Value(**builder.named(name, entry), cases=cases)
    for name, entry in builder.sections["tables"].items():
        if table := build_table(builder, name, entry):
            yield table
        else:
            builder.lost.append(("tables", name, entry))
            builder.broken.add(name)


def _outcome(builder: Builder, name: Text, outcomes: dict[str, Outcome], passes: bool) -> Outcome:
    if not builder.known(name, outcomes, "outcome"):
        return _STAND_IN
    if outcomes[name].passes != passes:
        builder.fault(
            name.place, f'"{name}" cannot stand here', f"name an outcome that {'passes' if passes else 'fails'}"
        )
    return outcomes[name]


def _procedure(
    builder: Builder, level: Level, inputs: dict[str, Input], outcomes: dict[str, Outcome], names: list[Named]
) -> Procedure:
    prefix = "group_" if level == Level.GROUP else ""
    sections = builder.sections
    entries = sections.get(f"{prefix}routes", ())
    grids = {named.id: named for named in names if isinstance(named, Grid)}
    rules = []
    for name, entry in sections[f"{prefix}rules"].items():
        if not builder.known(entry["route"], [route["id"] for route in entries], "route"):
            builder.lost.append(("rules", name, entry))
            builder.broken.add(name)
        rules.append(_rule(builder, name, entry, level, outcomes, grids))
    routes = tuple(
        Route(
            **builder.provision(entry["id"], entry, level),
            title=prose(entry, "title"),
            when=builder.optional(entry, "when"),
            rules=tuple(rule for rule in rules if rule.route == entry["id"]),
        )
        for entry in entries
    )

    def at_this_level(section: str) -> list[tuple[Text, Map]]:
        # By id, because the hash does not cover the order in which they stand.
        return sorted(item for item in sections[section].items() if item[1].get("per", Level.TRANSMITTER) == level)

    return Procedure(
        inputs=MappingProxyType({key: spec for key, spec in inputs.items() if spec.level == level}),
        out_of_scope=tuple(
            OutOfScope(
                **builder.provision(name, entry),
                when=builder.formula(entry["when"]),
                outcome=outcomes.get(sections["uncovered"], _STAND_IN),
            )
            for name, entry in at_this_level("out_of_scope")
        ),
        routes=routes,
        warnings=tuple(
            Notice(**builder.provision(name, entry), when=builder.formula(entry["when"]))
            for name, entry in at_this_level("warnings")
        ),
    )


def _rule(
    builder: Builder, name: Text, entry: Map, level: Level, outcomes: dict[str, Outcome], grids: dict[str, Grid]
) -> Rule:
    strict = "below" in entry
    if strict and "at_most" in entry:
        builder.fault(entry.key_place("below"), 'a rule has "at_most" or "below", not both')
    table, column = entry.get("see_table"), entry.get("see_column")
    if table and builder.known(table, grids, "grid") and column:
        builder.known(column, [heading.label for heading in grids[table].columns.headings], "column")
    return Rule(
        **builder.provision(name, entry, level),
        title=prose(entry, "title", name),
        route=str(entry["route"]),
        when=builder.optional(entry, "when"),
        value=builder.formula(entry["value"]),
        unrounded=builder.optional(entry, "unrounded"),
        limit=builder.formula(entry["below" if strict else "at_most"]),
        strict=strict,
        unit=prose(entry, "unit"),
        shown_unit=prose(entry, "unit"),
        decimals=int(float(entry.get("decimals", 0))),
        if_met=_outcome(builder, entry["if_met"], outcomes, passes=True),
        if_not=_outcome(builder, entry["if_not"], outcomes, passes=False),
        figures=tuple(map(builder.formula, entry.get("figures", ()))),
        also_report=tuple(map(builder.formula, entry.get("also_report", ()))),
        table=str(table or ""),
        table_column=str(column or ""),
    )


def _parts(procedure: Procedure) -> Iterator[Provision]:
    yield from procedure.out_of_scope
    for route in procedure.routes:
        yield route
        yield from route.rules
    yield from procedure.warnings


def _by_id(builder: Builder, provisions: Iterable[Provision]) -> dict[str, Provision]:
    found: dict[str, Provision] = {}
    for provision in provisions:
        first = found.setdefault(provision.id, provision)
        if first is not provision:
            message = f'"{provision.id}" is already defined at {first.place.file_and_line}'
            builder.fault(provision.place, message, "rename one of them")
        elif isinstance(provision, Named) and provision.id in _RESERVED_NAMES:
            builder.fault(provision.place, f'"{provision.id}" already has a meaning in formulas', "choose another name")
    return found


# A rule set is pickled as its files, and built again from them.
copyreg.pickle(RuleSet, lambda ruleset: (build_ruleset, (ruleset.id, ruleset.files)))
