"""Replaying a record from the rules that it embeds."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from rfexempt.engine.assessment.corrections import base_warnings, with_correction
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import Assessment, Market, assessment_json
from rfexempt.engine.assessment.other_sets import declared_by
from rfexempt.engine.assessment.sold_in import sold_in
from rfexempt.engine.device import Device, Entry, parse_markets
from rfexempt.engine.results.model import Change, Correction, Evaluation
from rfexempt.records.differences import differences, evaluations_in
from rfexempt.records.stored_device import Data, stored_device
from rfexempt.records.stored_form import (
    Record,
    checksum,
    is_record,
    parse_record,
    record_bytes,
    record_in,
    stored_markets,
)
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.catalog import Folders, Origin, origin_of
from rfexempt.rulesets.markets import MOST_RULE_SETS
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RfexemptError, Source, named_place
from rfexempt.support.provisional import Provisional

__all__ = [
    "ORIGINS",
    "Verification",
    "assessment_from_record",
    "is_record",
    "record_bytes",
    "record_in",
    "verify_record",
]

ORIGINS: dict[Origin, str] = {  # from the least known to the best
    "modified": "These rules are NOT a shipped rule set: they have the id of one, but other content.",
    "custom": "These rules are not a shipped rule set of this release.",
    "superseded": "These rules are a shipped rule set that has since been corrected. Evaluate the device again.",
    "shipped": "These rules are a shipped rule set.",
}


@dataclass(frozen=True)
class Verification:
    """`difference` is the first one found, or empty. `assessment` is the replay, if there could be one.

    `origins` has one for each of its evaluations. `by` names who made the record, or is empty.
    """

    created: str
    engine_version: str
    by: str
    checksum: str
    difference: str
    assessment: Assessment | None = None
    origins: tuple[Origin, ...] = ()

    @property
    def verified(self) -> bool:
        return not self.difference

    @property
    def origin(self) -> Origin | None:
        """The origin of the record as a whole: the first in ORIGINS that any of its rule sets has."""
        return next((each for each in ORIGINS if each in self.origins), None)


def verify_record(data: bytes, name: str, rules_dir: Folders = None) -> Verification:
    """Replay a record. Raises InputError or RuleError if it is no record, or is unaltered and yet cannot be run.

    `rules_dir` is consulted only to learn whether its rules have been corrected since.
    """
    record = parse_record(data, name)
    stamp = (record["created"], record["engine_version"], record.get("by", ""), record["checksum"])
    intact = checksum(record) == record["checksum"]
    try:
        assessment, difference = _best_replay(record, name)
    except RfexemptError as error:
        if intact:
            raise type(error)(Fault(named_place(name), "cannot be replayed"), *error.faults) from None
        fault = error.faults[0]
        return Verification(*stamp, f"it was altered, and cannot be replayed: {fault.place or name}: {fault.message}")
    if not difference and not intact:
        difference = "the figures agree, but the checksum does not: some text was changed, added or removed"
    origins = tuple(origin_of(each.ruleset) for each in assessment.evaluations)
    if not difference:
        noted = (
            _with_standing(_as_provisional_as(recorded, evaluation), origin, recorded, assessment.device, rules_dir)
            for evaluation, origin, recorded in zip(
                assessment.evaluations, origins, evaluations_in(record["results"]), strict=True
            )
        )
        assessment = _in_markets(record, assessment.device, noted)
    return Verification(*stamp, difference, assessment, origins)


def assessment_from_record(data: bytes, name: str, rules_dir: Folders = None) -> Assessment:
    """The results that a record replays to. Raises InputError if the record does not verify."""
    found = verify_record(data, name, rules_dir)
    if found.assessment is None or not found.verified:
        message = f"the record does not verify: {found.difference}"
        raise InputError(Fault(named_place(name), message, "restore it from a copy", "record-mismatch"))
    return found.assessment


def _stored_sets(record: Record) -> list[Data]:
    return [each for market in stored_markets(record) for each in market]


def _best_replay(record: Record, name: str) -> tuple[Assessment, str]:
    """The replay, and its first difference from the record.

    Where a band is as bad at several frequencies, early releases named the lowest in each position, and this one
    names one frequency for all positions. Both are right, so a record may agree with either.
    """
    early = "provisional" not in record["results"]
    assessment = _replay(record, name, one_worst_point=not early)
    difference = next(_differences(record, assessment), "")
    if difference and any(each.positions for each in assessment.evaluations):
        other = _replay(record, name, one_worst_point=early)
        if not next(_differences(record, other), ""):
            return other, ""
    return assessment, difference


def _replay(record: Record, name: str, one_worst_point: bool) -> Assessment:
    """Evaluate the recorded inputs under the embedded rules. No rule set on this computer is used."""
    stored, inputs = _stored_sets(record), record["inputs"]
    if len(stored) > MOST_RULE_SETS:
        raise InputError(Fault(named_place(name), f"holds more rule sets than the limit of {MOST_RULE_SETS}"))
    rulesets = [build_ruleset(each["id"], [Source(f["name"], f["text"]) for f in each["files"]]) for each in stored]
    pins = [[f"{each['id']}#{each['sha256'][:12]}" for each in market] for market in stored_markets(record)]
    device = stored_device(inputs, name).naming([*pins, *parse_markets(inputs.get("not_judged", ()))])
    # Format 2 also keeps inputs that belong to sets which it does not hold. Those were checked when it was written.
    read = device if record["format"] == 1 else _without(device, _undeclared(device, rulesets))
    evaluations = (
        evaluate(
            _with_notes(sold_in(read, ruleset), each.get("notes", ())),
            ruleset,
            confirmed_only=inputs["confirmed_only"],
            beside=rulesets,
            one_worst_point=one_worst_point,
        )
        for each, ruleset in zip(stored, rulesets, strict=True)
    )
    return _in_markets(record, device, evaluations)


def _with_notes(device: Device, notes: Iterable[str]) -> Device:
    return replace(device, notes=(*device.notes, *(each for each in notes if each not in device.notes)))


def _in_markets(record: Record, device: Device, evaluations: Iterator[Evaluation]) -> Assessment:
    return Assessment(device, tuple(Market(tuple(next(evaluations) for _ in each)) for each in stored_markets(record)))


def _undeclared(device: Device, rulesets: Collection[RuleSet]) -> set[str]:
    lists = [device.options, *(t.entries for t in device.transmitters), *(g.entries for g in device.simultaneous or ())]
    return {entry.key for entries in lists for entry in entries}.difference(*(each.inputs for each in rulesets))


def _without(device: Device, keys: Collection[str]) -> Device:
    def rest(entries: Iterable[Entry]) -> tuple[Entry, ...]:
        return tuple(each for each in entries if each.key not in keys)

    groups = device.simultaneous and tuple(replace(each, entries=rest(each.entries)) for each in device.simultaneous)
    transmitters = tuple(replace(each, entries=rest(each.entries)) for each in device.transmitters)
    return replace(device, transmitters=transmitters, simultaneous=groups, options=rest(device.options))


def _differences(record: Record, assessment: Assessment) -> Iterator[str]:
    for stored, each in zip(_stored_sets(record), assessment.evaluations, strict=True):
        if (stated := stored["sha256"]) != (found := each.ruleset.sha256):
            yield f"the rules were altered: {stored['id']} should have the hash {stated}, its files have {found}"
    yield from differences(record["results"], assessment_json(assessment))


def _as_provisional_as(recorded: Data, evaluation: Evaluation) -> Evaluation:
    """Keep the recorded reasons why the verdicts are provisional, and add any kind of reason that has arisen since."""
    kept = [Provisional(each["kind"], each["message"]) for each in recorded.get("provisional", ())]
    arisen = [each for each in evaluation.provisional if all(each.kind != old.kind for old in kept)]
    return replace(evaluation, provisional=(*kept, *arisen))


def _with_standing(
    evaluation: Evaluation, origin: Origin, recorded: Data, device: Device, rules_dir: Folders
) -> Evaluation:
    """Add a warning if the rules are modified or superseded. `recorded` are this evaluation's stored results."""
    if origin == "shipped":
        return evaluation
    bases: list[str] = []
    with suppress(RfexemptError):  # a rules folder that is gone or broken must not stop a replay
        bases = base_warnings(evaluation.ruleset)  # a shipped base needs no folder of the user's
        bases = base_warnings(evaluation.ruleset, rules_dir)
        unread = _undeclared(device, [evaluation.ruleset])
        known = _without(device, unread - declared_by(unread, rules_dir=rules_dir))
        if (corrected := with_correction(evaluation, rules_dir, known)).correction:
            return corrected
    warnings = [ORIGINS[origin]] if origin != "custom" else bases
    if then := recorded.get("correction"):
        changes = tuple(Change(each["name"], each["was"], each["now"]) for each in then["changes"])
        correction = Correction(then["current"], tuple(then["corrected"]), then["passed"], changes, then["obstacle"])
        evaluation, warnings = replace(evaluation, correction=correction), [*warnings, correction.summary]
    return replace(evaluation, warnings=(*warnings, *evaluation.warnings))
