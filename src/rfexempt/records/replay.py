"""Records: writing one, and replaying it from the rules that it embeds."""

from dataclasses import dataclass, replace

from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.results import Evaluation
from rfexempt.engine.serial import evaluation_json
from rfexempt.records.differences import differences
from rfexempt.records.stored_form import Record, checksum, is_record, parse_record, record_bytes, recorded_device
from rfexempt.rulesets.build import build_ruleset
from rfexempt.rulesets.catalog import Origin, origin_of
from rfexempt.support.errors import Fault, InputError, RfexemptError, Source, named_place

__all__ = ["Verification", "evaluation_from_record", "is_record", "record_bytes", "verify_record"]

_ORIGINS: dict[Origin, str] = {
    "shipped": "These rules are a shipped rule set.",
    "superseded": "These rules are a shipped rule set that has since been corrected. Evaluate the device again.",
    "modified": "These rules are NOT a shipped rule set: they have the id of one, but other content.",
    "custom": "These rules are not a shipped rule set of this release.",
}


@dataclass(frozen=True)
class Verification:
    """`difference` is the first one found, or empty. `evaluation` is the replay, if there could be one."""

    created: str
    engine_version: str
    difference: str
    evaluation: Evaluation | None = None
    origin: Origin | None = None

    @property
    def verified(self) -> bool:
        return not self.difference

    @property
    def origin_note(self) -> str:
        return _ORIGINS[self.origin] if self.origin else ""


def verify_record(data: bytes, name: str) -> Verification:
    """Replay a record. Raises InputError or RuleError if it is no record, or is unaltered and yet cannot be run."""
    record = parse_record(data, name)
    stamp, intact = (record["created"], record["engine_version"]), checksum(record) == record["checksum"]
    try:
        evaluation = _replay(record, name)
    except RfexemptError as error:
        if intact:
            raise type(error)(Fault(named_place(name), "cannot be replayed"), *error.faults) from None
        fault = error.faults[0]
        return Verification(*stamp, f"it was altered, and cannot be replayed: {fault.place or name}: {fault.message}")
    stated, found = record["ruleset"]["sha256"], evaluation.ruleset.sha256
    if stated != found:
        difference = f"the rules were altered: the record states the hash {stated}, its rule files have {found}"
    else:
        difference = next(differences(record["results"], evaluation_json(evaluation)), "")
    if not difference and not intact:
        difference = "the figures agree, but the checksum does not: some text was changed, added or removed"
    return Verification(*stamp, difference, evaluation, origin_of(evaluation.ruleset))


def evaluation_from_record(data: bytes, name: str) -> Evaluation:
    """The replayed evaluation. Raises InputError if the record does not verify."""
    found = verify_record(data, name)
    if found.evaluation is None or not found.verified:
        message = f"the record does not verify: {found.difference}"
        raise InputError(Fault(named_place(name), message, "restore it from a copy", "record-mismatch"))
    if found.origin in ("superseded", "modified"):  # the id alone would mislead
        return replace(found.evaluation, warnings=(found.origin_note, *found.evaluation.warnings))
    return found.evaluation


def _replay(record: Record, name: str) -> Evaluation:
    files = [Source(each["name"], each["text"]) for each in record["ruleset"]["files"]]
    ruleset = build_ruleset(record["ruleset"]["id"], files)
    confirmed_only = record["inputs"]["confirmed_only"]
    return evaluate(recorded_device(record, name), ruleset, confirmed_only=confirmed_only, partial=True)
