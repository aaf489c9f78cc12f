"""Turning the text of a rule set's files into a RuleSet."""

import copyreg
import keyword
import re
from collections.abc import Iterable, Iterator, Sequence
from types import MappingProxyType
from typing import NamedTuple

from rfexempt.language.functions import BUILT_IN_NAMES, FUNCTIONS, LOOKUPS
from rfexempt.language.yaml_nodes import Map
from rfexempt.rulesets.building.builder import Builder, flag, prose
from rfexempt.rulesets.building.derived_cells import following_its_formula
from rfexempt.rulesets.building.inputs import build_bound_notes, build_headroom, build_input_checks, build_inputs
from rfexempt.rulesets.building.linking import link
from rfexempt.rulesets.building.named_bands import build_named_bands
from rfexempt.rulesets.building.procedures import build_outcome, build_procedure, provisions_of
from rfexempt.rulesets.building.tables import build_table
from rfexempt.rulesets.building.unit_inference import infer_units
from rfexempt.rulesets.building.units import build_units, check_unit_symbols
from rfexempt.rulesets.content import Content
from rfexempt.rulesets.model import (
    VERDICT_NAMES,
    Case,
    Constant,
    Grid,
    Identifier,
    Level,
    Named,
    Outcome,
    Provision,
    Requirement,
    RuleSet,
    Value,
)
from rfexempt.rulesets.salvage import formulas_in
from rfexempt.rulesets.sections import digest
from rfexempt.support.errors import Fault, Place, RuleError, Source, in_file_order

_RESERVED_NAMES = {*BUILT_IN_NAMES, *FUNCTIONS, *LOOKUPS, *VERDICT_NAMES, *keyword.kwlist}
_DISPENSABLE = ("sources", "citations", "constants", "values", "tables", "warnings")  # the rest decide what applies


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
    builder.use_units(units)
    named_bands = build_named_bands(builder)
    inputs = build_inputs(builder, named_bands)
    outcomes = {str(name): _outcome(builder, name, entry) for name, entry in sections["outcomes"].items()}
    runs = len(builder.faults) == before
    names = [*inputs.values(), *_definitions(builder)]
    transmitter = build_procedure(builder, Level.TRANSMITTER, outcomes, names)
    group = build_procedure(builder, Level.GROUP, outcomes, names)
    uncovered = build_outcome(builder, sections["uncovered"], outcomes, passes=False)
    headroom = build_headroom(builder, dict(transmitter.inputs))
    bound_notes = build_bound_notes(builder, inputs)
    left_out_formulas = [
        builder.formula(text) for section, _, entry in builder.lost for text in formulas_in(section, entry)
    ]
    before = len(builder.faults)
    provisions = _by_id(builder, [*names, *provisions_of(transmitter), *provisions_of(group)])
    _check_verdict_names(builder, transmitter.requirements, provisions)
    input_checks = build_input_checks(builder, dict(transmitter.inputs))
    reach = link(provisions, left_out_formulas, list(outcomes), builder)
    check_unit_symbols(builder, provisions.values())
    runs &= len(builder.faults) == before and all(section in _DISPENSABLE for section, _, _ in builder.lost)
    by_id = {named.id: named for named in names}
    unit_faults = infer_units([by_id[name] for name in reach if name in by_id], provisions.values(), units)
    for grid in (each for each in names if isinstance(each, Grid) and content.ledger.edits and not builder.faults):
        provisions[grid.id] = by_id[grid.id] = following_its_formula(grid, by_id, content.ledger, files)
    # A verdict lists an unconfirmed band beside the other provisions that it rests on.
    provisions |= {band.id: band for band in named_bands if band.unconfirmed and band.id not in provisions}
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
        named_bands=named_bands,
        provisions=MappingProxyType(provisions),
        names=MappingProxyType(by_id),
        reach=MappingProxyType(reach),
        outcomes=MappingProxyType(outcomes),
        uncovered=uncovered,
        transmitter=transmitter,
        group=group,
        input_checks=input_checks,
        headroom=headroom,
        bound_notes=bound_notes,
        wording=MappingProxyType(sections.get("wording", {})),
        unit_faults=unit_faults,
    )
    left_out = [*builder.passed_over, *(repr(entry) for _, _, entry in builder.lost)]
    return Draft(ruleset, builder.faults, set(re.findall(r"\w+", " ".join(left_out))), runs)


def _outcome(builder: Builder, name: str, entry: Map) -> Outcome:
    passes, lesser = flag(entry, "passes"), flag(entry, "lesser")
    if lesser and not passes:
        builder.fault(entry.key_place("lesser"), "only an outcome that passes can be a lesser pass")
    return Outcome(str(name), passes, prose(entry, "label"), prose(entry, "conclusion"), lesser)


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


def _check_verdict_names(builder: Builder, requirements: Iterable[Requirement], found: dict[str, Provision]) -> None:
    taken = {*VERDICT_NAMES, *found}
    for requirement in requirements:
        for name in sorted(taken.intersection(requirement.names)):
            message = f'the requirement "{requirement.id}" gives formulas the name "{name}", which is in use'
            builder.fault(found.get(name, requirement).place, message, "rename one of them")
        taken.update(requirement.names)


# A rule set is pickled as its files, and built again from them.
copyreg.pickle(RuleSet, lambda ruleset: (build_ruleset, (ruleset.id, ruleset.files)))
