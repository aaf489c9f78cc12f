"""What changed from one record of a product to another: its inputs, its rules and its verdicts."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from rfexempt.devices.device_file import product_details
from rfexempt.devices.writing import typed_inputs
from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation, Verdict, provisions_used
from rfexempt.language.yaml_nodes import Text
from rfexempt.reports.terminal import conclusion_word
from rfexempt.rulesets.model import RuleSet
from rfexempt.rulesets.provenance import content_of
from rfexempt.rulesets.sections import NO_BEARING, PROVISIONS
from rfexempt.support.errors import counted

Kind = Literal["verdict", "input", "market", "rule", "detail"]
_FIGURES_LISTED = 4  # of one provision. A table that follows a formula may change in every cell.


@dataclass(frozen=True)
class Change:
    """`before` is empty for what was added, and `after` for what was removed.

    A change of kind "rule" names the `ruleset` and `provision`, and the `place` of the line that differs. It is
    `decisive` if a verdict that changed rests on that provision.
    """

    kind: Kind
    what: str
    before: str
    after: str
    ruleset: str = ""
    provision: str = ""
    place: str = ""
    decisive: bool = False

    def __str__(self) -> str:
        if self.before and self.after:
            text = f"{self.what} changed from {self.before} to {self.after}"
        else:
            text = f"{self.what} was {'added' if self.after else 'removed'}: {self.before or self.after}"
        return text + f" ({self.place})" * bool(self.place)


def changes_between(older: Assessment, newer: Assessment) -> list[Change]:
    """The verdicts first, and then what may have caused them, with the decisive rule lines before the others."""
    pairs = list(_paired(older.evaluations, newer.evaluations))
    was, now = (conclusion_word(each.passed, each.provisional) for each in (older, newer))
    verdicts = [*_differing("verdict", {"The conclusion": was}, {"The conclusion": now})]
    markets: list[Change] = []
    rules: list[Change] = []
    for old, new in pairs:
        before, after = (each.ruleset.pin if each else "" for each in (old, new))
        markets += [Change("market", "The rule set", before, after)] * (before != after)
        if old and new:
            verdicts += _differing("verdict", *(_verdicts(each, len(pairs) > 1) for each in (old, new)))
            rules += rule_changes(old.ruleset, new.ruleset, _behind_changed_verdicts(old, new))
    return [
        *verdicts,
        *_input_changes(older, newer),
        *markets,
        *sorted(rules, key=lambda each: not each.decisive),
        *_differing("detail", _details(older.device), _details(newer.device)),
    ]


def _paired(
    older: tuple[Evaluation, ...], newer: tuple[Evaluation, ...]
) -> Iterator[tuple[Evaluation | None, Evaluation | None]]:
    """Each evaluation with the one that it replaced: under the same id, or else for the same market."""
    ids = {each.ruleset.id for each in newer}
    unpaired = list(older)
    for new in newer:
        same = [each for each in unpaired if each.ruleset.id == new.ruleset.id]
        replaced = [each for each in unpaired if each.ruleset.id not in ids]
        if len(older) > 1 or len(newer) > 1:
            replaced = [each for each in replaced if each.ruleset.market == new.ruleset.market]
        old = next(iter(same or replaced), None)
        unpaired = [each for each in unpaired if each is not old]
        yield old, new
    yield from ((each, None) for each in unpaired)


def _differing(kind: Kind, old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[Change]:
    for what in {**old, **new}:
        if (before := old.get(what, "")) != (after := new.get(what, "")):
            yield Change(kind, what, before, after)


def _verdicts(evaluation: Evaluation, name_market: bool) -> dict[str, str]:
    market = f" in {evaluation.ruleset.market}" * name_market
    return {f"The verdict of {each.title}{market}": _verdict_text(each) for each in evaluation.verdicts}


def _verdict_text(verdict: Verdict) -> str:
    grounds = ", ".join(filter(None, (verdict.clause, str(verdict.shown))))
    return verdict.label + f" ({grounds})" * bool(grounds)


def _behind_changed_verdicts(old: Evaluation, new: Evaluation) -> set[str]:
    """The ids of the provisions that a verdict whose outcome changed rested on, before or after."""
    before = {each.title: each for each in old.verdicts}
    changed = [(was, now) for now in new.verdicts if (was := before.get(now.title)) and was.outcome != now.outcome]
    used = (provision for pair in changed for verdict in pair for provision in provisions_used(verdict))
    return {getattr(each, "key", each.id) for each in used}


def _input_changes(older: Assessment, newer: Assessment) -> Iterator[Change]:
    old, new = (_transmitters(each.device) for each in (older, newer))
    for name in old | new:
        if name in old and name in new:
            fields = ({f"The {key} of {name}": text for key, text in each[name].items()} for each in (old, new))
            yield from _differing("input", *fields)
        else:
            before, after = (", ".join(filter(None, each.get(name, {}).values())) for each in (old, new))
            yield Change("input", f"The transmitter {name}", before, after)
    yield from _differing("input", _settings(older), _settings(newer))


def _transmitters(device: Device) -> dict[str, dict[str, str]]:
    return {
        each.name: {"antenna": each.antenna, "markets": ", ".join(each.markets), "note": each.note}
        | {key.replace("_", " "): text for key, text in typed_inputs(each.entries).items()}
        for each in device.transmitters
    }


def _settings(assessment: Assessment) -> dict[str, str]:
    """What holds for the whole device."""
    device = assessment.device
    groups = [
        ", ".join([" + ".join(each.text for each in group.antennas), *typed_inputs(group.entries).values()])
        for group in device.simultaneous or ()
    ]
    return {
        "What transmits together": "not stated" if device.simultaneous is None else "; ".join(groups) or "nothing",
        "The use of unconfirmed provisions": "left out" if assessment.evaluations[0].confirmed_only else "allowed",
        **{f"The option {key}": text for key, text in typed_inputs(device.options).items()},
    }


def _details(device: Device) -> dict[str, str]:
    labels, source = {each.key: each.label for each in product_details()}, device.source
    return {
        **{f"“{labels.get(key, key)}”": text for key, text in device.details},
        "The source document": f"{source.name} (SHA-256 {source.sha256[:12]})" if source else "",
        "The reviewer of the source document": (source and source.reviewed_by) or "",
        "The answer to the document's questions": " ".join(device.answers),
        **{
            f"Revision {e.revision} of the exhibit": f"{e.date} {e.change}".strip() or "-"
            for e in device.revision_history
        },
    }


def rule_changes(old: RuleSet, new: RuleSet, decisive: Collection[str] = ()) -> Iterator[Change]:
    """Each figure or formula that differs, with its line. Two sets that share no rule are not compared."""
    if old.sha256 == new.sha256 or not {each.id for each in old.rules} & {each.id for each in new.rules}:
        return
    before, after = _provision_entries(old), _provision_entries(new)
    for name in before | after:
        for change in _provision_changes(name, before.get(name), after.get(name)):
            yield replace(change, ruleset=new.id, provision=name, decisive=name in decisive)


def _provision_changes(name: str, old: Any, new: Any) -> list[Change]:
    """`old` and `new` are its entries in the rule files, or None in a rule set that lacks it."""
    if old is None or new is None:
        entry = new or old
        words, place = _text(entry.get("summary")) or "a provision", entry.place.file_and_line
        return [Change("rule", name, words * (new is None), words * (old is None), place=place)]
    was, now = dict(_figures(old, ())), dict(_figures(new, ()))
    changes = [
        Change("rule", f"{name} ({', '.join(path)})", before, after, place=text.place.file_and_line)
        for path, text in (was | now).items()
        if (before := _text(was.get(path))) != (after := _text(now.get(path)))
    ]
    if len(changes) > _FIGURES_LISTED:
        return [Change("rule", name, "its old figures", counted(len(changes), "new one"), place=changes[0].place)]
    return changes


def _provision_entries(ruleset: RuleSet) -> dict[str, Any]:
    sections = content_of(ruleset.files).sections
    return {str(name): entry for section in ("inputs", *PROVISIONS) for name, entry in sections[section].items()}


def _figures(node: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Text]]:
    """Every text of a provision that can bear on a verdict, by the keys and numbers that lead to it."""
    if isinstance(node, Text):
        yield path, node
    elif isinstance(node, dict):
        yield from (
            each for key in node if path or key not in ("id", *NO_BEARING) for each in _figures(node[key], (*path, key))
        )
    elif isinstance(node, list):
        yield from (each for at, item in enumerate(node, 1) for each in _figures(item, (*path, f"entry {at}")))


def _text(node: str | None) -> str:
    return " ".join((node or "").split())
