"""Reporting what the reader's proof found in a finished filing."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from rfexempt.audit.findings import Audit
from rfexempt.audit.questions import chosen_reading
from rfexempt.devices.documents import read_document
from rfexempt.devices.loading import is_device_file
from rfexempt.devices.settings import parse_settings
from rfexempt.engine.assessment.other_sets import declared_by
from rfexempt.engine.checks.provisional import provisional_rules
from rfexempt.engine.device import Entry
from rfexempt.language.schema import unknown_key_hint
from rfexempt.reading.reader import Reading
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Place, in_file_order, listed, named_place

__all__ = ["Audit", "audit_filing"]

_BEYOND_THE_DOCUMENT = "Whether the inputs match the test report."
_REASONS_SHOWN = 10


def audit_filing(
    data: bytes,
    name: str,
    rulesets: RuleSet | Sequence[RuleSet],
    *,
    settings: Sequence[str] = (),
    options: Sequence[str] = (),
    encoding: str | None = None,
    rules_dir: Iterable[str | os.PathLike[str]] = (),
    **for_reading: Any,
) -> Audit:
    """`settings` and `options` are KEY=VALUE words. The other arguments are those of read_document.

    Raises QuestionError if the findings hang on an open question, and InputError in place of an audit that would
    pass with a transmitter unread or with nothing recomputed.
    """
    place, folders = named_place(name), tuple(rules_dir)
    if is_device_file(data, name, encoding):
        hint = 'use "rfexempt evaluate" for a device file, and "rfexempt verify" for a record'
        raise InputError(Fault(place, "is not a table, so it prints no figures to audit", hint))
    sets = [rulesets] if isinstance(rulesets, RuleSet) else rulesets
    entries = _checked_settings(settings, options, sets, folders)
    for_reading |= {"encoding": encoding, "rules_dir": folders, "settings": entries, "grouped": True}
    readings = read_document(data, name, sets, **for_reading)
    if not sets:
        named = readings[0].parsed.rule_sets
        hint = f"the document speaks of {listed(named)}" if named else '"rfexempt rules list" shows them'
        raise InputError(Fault(place, "no rule set is named", f"{hint}: give --rules"))
    reading, assumed = chosen_reading(readings)
    if not reading.proof.slips:
        _refuse_if_incomplete(reading, place)
    return _audit(reading, sets, assumed)


def _checked_settings(
    settings: Sequence[str], options: Sequence[str], rulesets: Sequence[RuleSet], folders: Folders
) -> tuple[Entry, ...]:
    """What --set and --option give. Raises InputError for a key that no rule set knows."""
    entries = (*parse_settings(settings), *parse_settings(options, "--option"))
    known = declared_by([each.key for each in entries], rulesets, folders)
    for each in (x for x in entries if x.key not in known):
        hint = unknown_key_hint(each.key, [key for ruleset in rulesets for key in ruleset.inputs])
        raise InputError(Fault(each.place, f'unknown key "{each.key}"', hint, "unknown-key"))
    return entries


def _transmitter_faults(reading: Reading) -> list[Fault]:
    return list(dict.fromkeys([*(x for each in reading.found for x in each.inputs.faults), *reading.proof.faults]))


def _refuse_if_incomplete(reading: Reading, place: Place) -> None:
    """An audit must not pass if a transmitter could not be read, or if nothing of any was recomputed."""
    proof = reading.proof
    if faults := _transmitter_faults(reading):
        raise InputError(*in_file_order(faults))
    if proof.recomputed == proof.reprinted:
        reasons = tuple(Fault(None, f"  Not checked: {each}") for each in proof.not_checked[:_REASONS_SHOWN])
        hint = 'use "rfexempt evaluate" to judge a table of inputs'
        message = "prints no figure of a transmitter that could be recomputed"
        raise InputError(Fault(place, message, hint, related=reasons))


def _audit(reading: Reading, rulesets: Sequence[RuleSet], assumed: Sequence[str]) -> Audit:
    proof, device = reading.proof, reading.device
    faults = dict.fromkeys([*_transmitter_faults(reading), *device.faults])
    implied = [f"The document states no {key}. Its results follow from {x.text}." for key, x in proof.implied.items()]
    # The reader's warnings about figures that disagree say what the findings say.
    notes = [each for each in device.notes if "disagree" not in each and "is more than follows" not in each]
    of_rules = dict.fromkeys(reason for each in rulesets for reason in provisional_rules(each))
    return Audit(
        device=device,
        layout=reading.parsed.layout,
        findings=proof.findings,
        rows=len({each.inputs.case for each in reading.found}),
        checked=proof.recomputed,
        not_checked=(*proof.not_checked, *(f"{x.place}: {x.message}." for x in faults), _BEYOND_THE_DOCUMENT),
        warnings=(*implied, *notes, *assumed),
        unconfirmed_by_set=tuple(proof.unconfirmed.items()),
        provisional=(*of_rules, *(device.source.provisional if device.source else ())),
    )
