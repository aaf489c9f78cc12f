"""Routes that tell a product's history: each save's verdict, author and rules, and what it changed."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime

from flask import Blueprint, request

from rfexempt.devices.writing import device_yaml
from rfexempt.engine.assessment.markets import Assessment, Market
from rfexempt.records.replay import record_bytes
from rfexempt.reports.history import changes_between
from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.rulesets.provenance import bases_of
from rfexempt.support.errors import Fault, RfexemptError
from rfexempt.support.files import read_bytes
from rfexempt.web.api.faults import faults_json
from rfexempt.web.api.payload import Json, body, field, file_json
from rfexempt.web.library import flat, library
from rfexempt.web.products.portfolio import device_in, saved_assessment
from rfexempt.web.records import OpenedRecord, opened_record, record_file
from rfexempt.web.results.verdicts import assessment_view, markets_json
from rfexempt.web.sheet import sheet_json
from rfexempt.web.workspace import workspace
from rfexempt.web.workspace.history import (
    ProductSave,
    add_product_save,
    history_lock,
    latest_reading,
    product_save,
    product_saves,
    rule_saves,
)

routes = Blueprint("history", __name__)
PAGE_ENTRIES = 20


@dataclass(frozen=True)
class Version:
    """A save, with its record replayed. It has no `record` if there was no verdict, or if the record has `faults`."""

    save: ProductSave
    record: OpenedRecord | None = None
    faults: tuple[Fault, ...] = ()

    @classmethod
    def of(cls, save: ProductSave) -> "Version":
        try:
            return cls(save, opened_record(read_bytes(save.record), save.record.name) if save.record else None)
        except RfexemptError as error:
            return cls(save, faults=error.faults)

    def signature(self) -> Json:
        """Who saved it, when and why. A record's checksum covers its author and time, so those come first."""
        note, verified = self.save.note, self.record and self.record.verification
        at = verified.created if verified else note.get("at") or _time_of(self.save.stamp)
        by = (verified and verified.by) or note.get("by", "")
        return {"stamp": self.save.stamp, "at": at, "by": by, "reason": note.get("reason", "")}


def _time_of(stamp: str) -> str:
    with suppress(ValueError):
        return datetime.strptime(stamp[:17], "%Y-%m-%d-%H%M%S").isoformat()
    return ""


def _decided(market: Market, assessment: Assessment) -> Json:
    """The verdict that settles a market: the worst that fails or, if all pass, the one nearest to its limit."""
    evaluation = market.deciding
    index, verdict = max(enumerate(evaluation.verdicts), key=lambda pair: (not pair[1].passed, pair[1].ratio or 0.0))
    rule = evaluation.ruleset.provisions.get(verdict.rule or "")
    return {
        "title": verdict.title,
        "comparison": str(verdict.shown) or verdict.label,
        "clause": verdict.clause,
        "provision": verdict.rule,
        "place": rule and rule.place.file_and_line,
        "set": assessment.evaluations.index(evaluation),
        "index": index,
    }


def _markets(assessment: Assessment) -> list[Json]:
    pairs = zip(markets_json(assessment), assessment.markets, strict=True)
    return [shown | {"pin": each.deciding.ruleset.pin, "decided": _decided(each, assessment)} for shown, each in pairs]


def _own_pins(assessment: Assessment | None) -> dict[str, str]:
    """The pin of each of the user's own rule sets that a verdict rests on, by id, with those that they amend."""
    own = [x.ruleset for x in assessment.evaluations if origin_of(x.ruleset) == "custom"] if assessment else []
    bases = [pin for each in own for pin in bases_of(each) if rule_saves(workspace(), pin.partition("#")[0])]
    return {pin.partition("#")[0]: pin for pin in (*bases, *(each.pin for each in own))}


def _amendments(older: Assessment | None, newer: Assessment) -> Json:
    """The saves of the user's rule sets that lie between two versions. A content that no save made is unattributed."""
    before, found, unattributed = _own_pins(older), [], []
    for name, pin in _own_pins(newer).items():
        if pin == before.get(name):
            continue
        saves = rule_saves(workspace(), name)
        pins = [each.get("pin") for each in saves]
        if pin not in pins:
            unattributed.append(name)
            continue
        start = pins.index(before[name]) + 1 if before.get(name, "") in filter(None, pins) else 0
        end = pins.index(pin, start) + 1 if pin in pins[start:] else start
        found += saves[start:end]
    return {"amendments": found, "unattributed": unattributed}


def _difference(older: Assessment | None, newer: Assessment) -> Json:
    changes = changes_between(older, newer) if older else []
    return {"changes": [asdict(each) for each in changes]} | _amendments(older, newer)


def _replays(saves: list[ProductSave]) -> Iterator[Assessment]:
    return (record.assessment for each in saves if (record := Version.of(each).record))


def _entry(save: ProductSave, earlier: list[ProductSave]) -> Json:
    version = Version.of(save)
    entry = version.signature() | {"faults": faults_json(version.faults), "markets": []}
    if version.record is None:
        return entry
    now, before = version.record.assessment, next(_replays(earlier), None)
    source = now.device.source
    document = source and {"name": source.name, "sha256": source.sha256, "reviewed_by": source.reviewed_by}
    return entry | {"markets": _markets(now), "document": document, "is_first": not before} | _difference(before, now)


def _today(name: str, saves: list[ProductSave]) -> Json | None:
    """How the product stands now, if its file or its rules have been edited by hand since its latest record."""
    with suppress(RfexemptError):
        if saves and (record := Version.of(saves[0]).record):
            now = saved_assessment(name, record.assessment.evaluations[0].confirmed_only)
            if (difference := _difference(record.assessment, now))["changes"]:
                return difference | {"markets": _markets(now)}
    return None


@routes.get("/history")
def history() -> Json:
    """One page of entries, the latest first. `next` is the `start` of the following page."""
    name, start = request.args.get("file", ""), max(request.args.get("start", 0, int), 0)
    saves, end = product_saves(workspace(), name), start + PAGE_ENTRIES
    entries = [_entry(each, saves[at + 1 :]) for at, each in enumerate(saves[start:end], start)]
    return {"entries": entries, "today": None if start else _today(name, saves), "next": end if saves[end:] else None}


@routes.get("/history/compare")
def compared() -> Json:
    name, stamps = request.args.get("file", ""), {key: request.args.get(key, "") for key in ("older", "newer")}
    older, newer = (opened_record(*record_file({"file": name, "stamp": each})).assessment for each in stamps.values())
    signatures = {key: Version.of(product_save(workspace(), name, each)).signature() for key, each in stamps.items()}
    return signatures | _difference(older, newer)


@routes.get("/history/version")
def version() -> Json:
    """What Restore needs. The sheet names its rule sets as it did then, and `pins` are their contents of that time."""
    name, stamp = request.args.get("file", ""), request.args.get("stamp", "")
    save = product_save(workspace(), name, stamp)
    text = field(save.note, "device", str)
    record = Version.of(save).record if text else opened_record(*record_file({"file": name, "stamp": stamp}))
    recorded = record.sheet if record else {}
    found = {"sheet": recorded, "document": save.note.get("document"), "pins": recorded.get("markets")}
    if not text:
        return found | {"rules_differ": False}
    device = device_in(text.encode(), name)
    then = [each.ruleset.pin for each in record.assessment.evaluations] if record else None
    try:
        rules_differ = bool(then) and then != [each.pin for each in flat(library().markets(device.markets))]
    except RfexemptError:
        rules_differ = bool(then)
    return found | {"sheet": recorded | sheet_json(device), "rules_differ": rules_differ}


@routes.post("/record")
def record() -> Json:
    opened = opened_record(*record_file(field(body(), "record", dict)))
    facts = {key: getattr(opened.verification, key) for key in ("created", "by", "engine_version")}
    return facts | {"sheet": opened.sheet, "result": assessment_view(opened.assessment)}


@routes.post("/record/file")
def record_download() -> Json:
    content, name = record_file(field(body(), "record", dict))
    return file_json(name, content)


def record_followers(ruleset: RuleSet, by: str) -> list[str]:
    """Add to the history of each product that follows this rule set unpinned, since its verdicts may have changed."""
    recorded = []
    with history_lock:
        for name, path in workspace().products().items():
            with suppress(RfexemptError):  # a product that cannot be judged has no verdict to record
                device = device_in(read_bytes(path), name)
                if ruleset.id in (each.lower() for market in device.markets for each in market):
                    reason = f"Judged again, because {ruleset.id} was amended"
                    reading = latest_reading(workspace(), name, device)
                    if reading and reading.get("assumed"):
                        reason += ". What was assumed of its document is judged again when the product is opened"
                    note = {"by": by, "reason": reason, "device": device_yaml(device), "document": reading}
                    add_product_save(workspace(), name, note, record_bytes(saved_assessment(name), by))
                    recorded.append(name)
    return recorded
