"""The rows of a device file: one for each transmitter and group, in each position, under each rule set."""

from collections.abc import Iterator
from dataclasses import replace

from rfexempt.batch.options import Options
from rfexempt.batch.results import FILE, GROUP, TRANSMITTER, Finding, Row, from_faults, from_verdict
from rfexempt.devices.settings import parse_settings, with_options, with_settings
from rfexempt.engine.assessment.markets import assess, load_markets
from rfexempt.engine.device import Device, market_texts
from rfexempt.engine.results.model import Evaluation, GroupResult
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RfexemptError, listed

Markets = tuple[tuple[RuleSet, ...], ...]
_Subject = tuple[str, str, str, int]  # its kind, name and position, and its place among the verdicts


class DeviceFiles:
    def __init__(self, options: Options) -> None:
        self.options = options
        self._loaded: dict[tuple[tuple[str, ...], ...], Markets] = {}

    def rows(self, device: Device, file: str) -> Iterator[Row]:
        """Raises RfexemptError if its rule sets cannot be loaded."""
        options = self.options
        markets = options.markets or self._own_markets(device)
        rulesets = [each for market in markets for each in market]
        device = self._overridden(device, rulesets) if options.markets else device
        try:
            device = with_options(device, options.choices)
            device = with_settings(device, parse_settings(options.settings), *rulesets, *options.others)
            assessment = assess(
                device, markets, partial=True, confirmed_only=options.confirmed_only, rules_dir=options.rules_dir
            )
        except RfexemptError as error:
            against = from_faults(error.faults, options.against) if options.against else None
            yield Row(file, None, FILE, device.name, from_faults(error.faults, rulesets[0]), against)
            return
        second, unjudged = self._against(device)
        lines = {each.name: each.place.line for each in device.transmitters}
        for market in assessment.markets:
            for evaluation in market.evaluations:
                compared = options.compares(evaluation.ruleset, rulesets)
                for subject, finding in _findings(evaluation).items():
                    kind, name, position, _ = subject
                    line, against = lines[name] if kind == TRANSMITTER else None, second.get(subject, unjudged)
                    yield Row(
                        file,
                        line,
                        kind,
                        name,
                        finding,
                        against if compared else None,
                        position,
                        market.name,
                        market.passed,
                    )

    def _own_markets(self, device: Device) -> Markets:
        if not device.markets:
            raise InputError(*device.faults, Fault(device.place, "no rule set is named", "give --rules"))
        if device.markets not in self._loaded:
            self._loaded[device.markets] = load_markets(device.markets, self.options.rules_dir, device.rules_place)
        return self._loaded[device.markets]

    def _overridden(self, device: Device, rulesets: list[RuleSet]) -> Device:
        known = {name for each in rulesets for name in (each.id, each.pin)}
        if known.issuperset(name for market in device.markets for name in market):
            return device
        note = f"--rules overrides the file's own, {listed(market_texts(device.markets))}."
        return replace(device, notes=(note, *device.notes)).naming(
            [[each.id for each in m] for m in self.options.markets]
        )

    def _against(self, device: Device) -> tuple[dict[_Subject, Finding], Finding]:
        """The findings under --against, and what stands for one that it does not give."""
        options, against = self.options, self.options.against
        try:
            found = {}
            if against:
                alone = device.naming([[against.id]])
                assessment = assess(
                    alone, [against], partial=True, confirmed_only=options.confirmed_only, rules_dir=options.rules_dir
                )
                found = _findings(assessment.evaluations[0])
            return found, from_faults([Fault(None, "is not formed under this rule set")], against)
        except RfexemptError as error:
            return {}, from_faults(error.faults, against)


def _findings(evaluation: Evaluation) -> dict[_Subject, Finding]:
    return {
        (GROUP if isinstance(each, GroupResult) else TRANSMITTER, each.name, each.position, number): from_verdict(
            each, evaluation.ruleset, evaluation.warnings
        )
        for number, each in enumerate(evaluation.verdicts)
    }
