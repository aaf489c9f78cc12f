"""The rows of a whole device: one for each transmitter and group, in each position, under each rule set."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.batch.options import Loaded, Markets, Options
from rfexempt.batch.results import FILE, GROUP, LEFT_OUT, TRANSMITTER, Finding, Row, from_faults, standing_of
from rfexempt.devices.settings import parse_settings, with_options, with_settings
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import Assessment, assess
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.device import Device, market_texts
from rfexempt.engine.results.model import Evaluation, GroupResult, Verdict
from rfexempt.reports.terminal import remarks
from rfexempt.rulesets.markets import load_markets
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RfexemptError, listed

_Subject = tuple[str, str, str, int]  # its kind, name and position, and its place among the verdicts


def device_rows(device: Device, file: str, options: Options, loaded: Loaded) -> Iterator[Row]:
    """Raises RfexemptError if its rule sets cannot be loaded."""
    markets = options.markets or _own_markets(device, options, loaded)
    rulesets = [each for market in markets for each in market]
    device = _overridden(device, options) if options.markets else device
    try:
        device = with_options(device, options.choices)
        device = with_settings(device, parse_settings(options.settings), *rulesets, *options.others)
        assessment = _assessed(device, markets, options)
    except RfexemptError as error:
        against = from_faults(error.faults, options.against) if options.against else None
        yield Row(file, None, FILE, device.name, from_faults(error.faults, rulesets[0]), against)
        return
    second, unjudged = _against(device, options)
    lines = {each.name: each.place.line for each in device.transmitters}
    standing = standing_of([*rulesets, *options.others], device.source)
    for market in assessment.markets:
        for evaluation in market.evaluations:
            compared = options.compares(evaluation.ruleset, rulesets)
            for subject, finding in _findings(evaluation).items():
                kind, name, position, _ = subject
                line = lines[name] if kind == TRANSMITTER else None
                against = second.get(subject, unjudged) if compared else None
                yield Row(file, line, kind, name, finding, against, position, market.name, market.passed, standing)


def _assessed(device: Device, markets: Markets, options: Options) -> Assessment:
    return assess(device, markets, partial=True, confirmed_only=options.confirmed_only, rules_dir=options.rules_dir)


def _own_markets(device: Device, options: Options, loaded: Loaded) -> Markets:
    if not device.markets:
        raise InputError(*device.faults, Fault(device.place, "no rule set is named", "give --rules"))
    if device.markets not in loaded:
        loaded[device.markets] = load_markets(device.markets, options.rules_dir, device.rules_place)
    return loaded[device.markets]


def _overridden(device: Device, options: Options) -> Device:
    known = {name for each in options.rulesets for name in (each.id, each.pin)}
    if known.issuperset(name for market in device.markets for name in market):
        return device
    note = f"--rules overrides the file's own, {listed(market_texts(device.markets))}."
    return replace(device, notes=(note, *device.notes)).naming([[x.id for x in each] for each in options.markets])


def _against(device: Device, options: Options) -> tuple[dict[_Subject, Finding], Finding | None]:
    """The findings under --against, and what stands for one that it does not give."""
    if (against := options.against) is None:
        return {}, None
    try:
        found = _findings(_assessed(device.naming([[against.id]]), ((against,),), options).evaluations[0])
    except RfexemptError as error:
        return {}, from_faults(error.faults, against)
    return found, from_faults([Fault(None, "is not formed under this rule set")], against)


def _findings(evaluation: Evaluation) -> dict[_Subject, Finding]:
    return {
        (GROUP if isinstance(each, GroupResult) else TRANSMITTER, each.name, each.position, number): from_verdict(
            each, evaluation.ruleset, evaluation.warnings
        )
        for number, each in enumerate(evaluation.verdicts)
    }


def from_verdict(verdict: Verdict, ruleset: RuleSet, more_warnings: tuple[str, ...] = ()) -> Finding:
    if verdict.needs:
        needs = listed(f'"{key}"' for key in verdict.needs)
        return from_faults([Fault(None, f"cannot be judged without {needs}")], ruleset)._replace(warnings=more_warnings)
    return Finding(
        **{key: getattr(verdict, key) for key in Finding._fields[: Finding._fields.index("warnings")]},
        warnings=verdict.warnings + more_warnings,
        notes=tuple(remarks(replace(verdict, unconfirmed=()))),
        ruleset=ruleset.id,
        ruleset_sha256=ruleset.sha256,
    )


def findings_alone(
    device: Device, ruleset: RuleSet, positions: Sequence[str], notes: tuple[str, ...], options: Options
) -> list[Finding]:
    """The finding in each position, for a row of a table that was read as a device."""
    try:
        own = narrowed(device, ruleset, [*options.rulesets, *options.others], options.rules_dir)
        if own.left_out and len(own.faults) == 1:  # that fault says only that nothing is left to judge
            left_out = Finding(outcome=LEFT_OUT, notes=own.notes, ruleset=ruleset.id, ruleset_sha256=ruleset.sha256)
            return [left_out] * len(positions)
        result = evaluate(own, ruleset, confirmed_only=options.confirmed_only)
    except RfexemptError as error:
        return [from_faults(error.faults, ruleset)] * len(positions)
    found = {each.position: from_verdict(each, ruleset, result.warnings + notes) for each in result.transmitters}
    return [found.get(position) or found[""] for position in positions]
