"""Every saved product against its markets, and the verdicts that another revision would change."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from rfexempt.devices.loading import device_from_bytes
from rfexempt.devices.settling import ASSUMED
from rfexempt.engine.assessment.markets import Assessment, Market, assess
from rfexempt.engine.device import Device
from rfexempt.engine.results.side_by_side import side_by_side, subject_of
from rfexempt.records.pins import id_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.rulesets.provenance import bases_of
from rfexempt.support.errors import InputError, RfexemptError, RuleError, in_file_order
from rfexempt.support.files import read_bytes
from rfexempt.web.api.faults import faults_json
from rfexempt.web.api.payload import Json, field
from rfexempt.web.library import LoadedMarkets, library
from rfexempt.web.records import opened_record
from rfexempt.web.results.verdicts import market_json, markets_json
from rfexempt.web.workspace import workspace
from rfexempt.web.workspace.history import product_saves

_Loaded = dict[tuple[tuple[str, ...], ...], LoadedMarkets]


def device_in(content: bytes, name: str) -> Device:
    """A file with faults is not opened: the grid would show the rest as if that were the device."""
    device = device_from_bytes(content, name)
    if device.faults:
        raise InputError(*in_file_order(device.faults))
    return device


def saved_markets(name: str, device: Device) -> LoadedMarkets:
    """Pinned rules that are gone from the disk are taken from the product's records, the latest first."""
    for path in workspace().records(name).values():
        with suppress(RuleError):
            return library().markets(device.markets)
        with suppress(RfexemptError):
            opened_record(read_bytes(path), path.name)
    return library().markets(device.markets)


def saved_assessment(name: str, confirmed_only: bool = False) -> Assessment:
    """A saved product, judged today. Raises InputError or RuleError."""
    device = device_in(read_bytes(workspace().product(name)), name)
    return assess(device, saved_markets(name, device), confirmed_only=confirmed_only, rules_dir=library().folder)


@dataclass(frozen=True)
class TrialRevision:
    """A rule set that is tried on saved products, in place of the sets whose ids it `replaces`.

    Those are the sets that it amends or is compared with. With `whole_market`, it also replaces any other set of its
    market, except one that goes together with it.
    """

    ruleset: RuleSet
    replaces: Collection[str]
    whole_market: bool

    @classmethod
    def of(cls, ruleset: RuleSet, *others: str, whole_market: bool = False) -> "TrialRevision":
        replaces = {id_of(each) for each in (ruleset.id, *bases_of(ruleset), *others)}
        return cls(ruleset, replaces, whole_market)

    def in_place_of(self, market: Market) -> list[RuleSet]:
        """The market's sets with this one among them, or none if it is for another market."""
        own = [each.ruleset for each in market.evaluations]
        if any(each.id in self.replaces for each in own):
            return list(dict.fromkeys(self.ruleset if each.id in self.replaces else each for each in own))
        rivals = (each for each in own if self.whole_market and not each.complements(self.ruleset))
        return [self.ruleset] if self.ruleset.market in map(library().market_of, rivals) else []

    def effects(self, assessment: Assessment) -> Iterator[Json]:
        """The verdicts before and after, for each market that it bears on. `rules` is what that market would name."""
        for index, market in enumerate(assessment.markets):
            if rulesets := self.in_place_of(market):
                names = (each.id if each is self.ruleset else each.pin for each in rulesets)
                about = {"index": index, "rules": " or ".join(names), "before": market_json(market)}
                try:
                    device = assessment.device.naming(())
                    (after,) = assess(device, [rulesets], partial=True, rules_dir=library().folder).markets
                    yield about | {"after": market_json(after), "changes": _changes(market, after)}
                except RfexemptError as error:
                    yield about | {"faults": faults_json(error.faults)}


def _changes(before: Market, after: Market) -> list[Json]:
    """The verdicts that differ. Those that win or lose a pass come first."""
    changes = [
        {"name": subject_of((was, now)).title, "was": was.label, "now": now.label, "flips": was.passed != now.passed}
        for was, now in side_by_side([before.deciding, after.deciding])
        if (was.passed, was.outcome, bool(was.needs)) != (now.passed, now.outcome, bool(now.needs))
    ]
    return sorted(changes, key=lambda each: not each["flips"])


def portfolio(revised: TrialRevision | None = None) -> list[Json]:
    """A product that cannot be judged is listed with its faults."""
    loaded: _Loaded = {}  # most products name the same few
    return [_row(name, path, loaded, revised) for name, path in workspace().products().items()]


def _row(name: str, path: Path, loaded: _Loaded, revised: TrialRevision | None) -> Json:
    row: Json = {"file": name, "name": path.stem, "details": {}, "markets": [], "effects": [], "faults": []}
    try:
        row["saved"] = datetime.fromtimestamp(path.stat().st_mtime).strftime("%Y-%m-%d %H:%M")
        device = device_in(read_bytes(path), name)
        row |= {"name": device.name or path.stem, "details": dict(device.details)}
        if device.markets not in loaded:
            loaded[device.markets] = saved_markets(name, device)
        assessment = assess(device, loaded[device.markets], partial=True, rules_dir=library().folder)
    except RfexemptError as error:
        return row | {"faults": faults_json(error.faults)}
    identifiers = dict.fromkeys(" ".join(pair) for each in assessment.evaluations for pair in each.identifiers)
    effects = list(revised.effects(assessment)) if revised else []
    note = next((each.note for each in product_saves(workspace(), name)), {})
    reading = field(note, "document", dict)
    pins = [each.ruleset.pin for each in assessment.evaluations]
    return row | {
        "identifiers": list(identifiers),
        "markets": markets_json(assessment),
        "effects": effects,
        "by": note.get("by", ""),
        "has_assumptions": any(ASSUMED in each for each in device.answers),
        "assumptions_outdated": bool(reading.get("assumed")) and reading.get("pins") != pins,
    }
