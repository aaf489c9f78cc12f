"""One device in several markets, each of which accepts one rule set or any one of several."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rfexempt.engine.assessment.corrections import with_correction
from rfexempt.engine.assessment.evaluation import bind_positions, evaluate
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.device import Device
from rfexempt.engine.missing import MissingInput, asked_once
from rfexempt.engine.results.json_data import evaluation_json, provisional_json
from rfexempt.engine.results.model import Evaluation, provisional_in
from rfexempt.engine.results.side_by_side import side_by_side
from rfexempt.rulesets.catalog import SUPERSEDED_FOLDER, Folders
from rfexempt.rulesets.markets import Markets, market_name
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, in_file_order
from rfexempt.support.provisional import Provisional


class DistanceMissing(InputError):
    """All that is wrong is that the input `key`, the distance, was not given: its least value can be asked for."""

    key = ""


def input_error(faults: Sequence[Fault], rulesets: Iterable[RuleSet]) -> InputError:
    """The faults as an error, which is a DistanceMissing if they all ask for a rule set's distance."""
    distances = {each.headroom.distance for each in rulesets if each.headroom}
    keys = [fault.key if isinstance(fault, MissingInput) else "" for fault in faults]
    if not distances.issuperset(keys):
        return InputError(*faults)
    error = DistanceMissing(*faults)
    error.key = keys[0]
    return error


@dataclass(frozen=True)
class Market:
    """The whole device must pass under one of `evaluations`, since no rule set can sum what another has judged."""

    evaluations: tuple[Evaluation, ...]

    @property
    def name(self) -> str:
        return market_name(each.ruleset for each in self.evaluations)

    @property
    def passed(self) -> bool:
        return any(each.passed for each in self.evaluations)

    @property
    def waiting(self) -> bool:
        """Whether it has not passed, but one of its rule sets has nothing against the device but a missing input."""
        return not self.passed and any(all(v.passed or v.needs for v in each.verdicts) for each in self.evaluations)

    @property
    def deciding(self) -> Evaluation:
        """The first that passes, on confirmed provisions if any does. Otherwise the first that lacks no input."""
        return min(
            self.evaluations, key=lambda e: (not e.passed, bool(e.unconfirmed if e.passed else e.missing_inputs))
        )

    @property
    def missing_inputs(self) -> tuple[Fault, ...]:
        return () if self.passed else asked_once(fault for each in self.evaluations for fault in each.missing_inputs)


@dataclass(frozen=True)
class Assessment:
    """`device` is whole. Each evaluation's own device holds only what its rule set reads."""

    device: Device = field(repr=False)
    markets: tuple[Market, ...]

    @classmethod
    def of(cls, evaluation: Evaluation) -> "Assessment":
        return cls(evaluation.device, (Market((evaluation,)),))

    @property
    def evaluations(self) -> tuple[Evaluation, ...]:
        return tuple(each for market in self.markets for each in market.evaluations)

    @property
    def passed(self) -> bool:
        return all(market.passed for market in self.markets)

    @property
    def provisional(self) -> tuple[Provisional, ...]:
        return provisional_in(self.evaluations)

    @property
    def missing_inputs(self) -> tuple[Fault, ...]:
        """A request for each input that stands between a market and its verdict."""
        return asked_once(fault for market in self.markets for fault in market.missing_inputs)

    def ask_for_inputs(self) -> None:
        """Raises InputError if there are `missing_inputs`."""
        if faults := self.missing_inputs:
            raise input_error(faults, (each.ruleset for each in self.evaluations))


def alternatives_in(markets: Markets, device: Device) -> list[tuple[RuleSet, ...]]:
    """The rule sets of each market. Raises InputError if there are none."""
    choices = [(each,) if isinstance(each, RuleSet) else tuple(each) for each in markets]
    if not choices or not all(choices):
        raise InputError(Fault(device.place, "no rule set is named"))
    return choices


def assess(
    device: Device, markets: Markets, *, confirmed_only: bool = False, partial: bool = False, rules_dir: Folders = None
) -> Assessment:
    """Each of `markets` is a rule set, or several of which any one is enough. Raises InputError.

    With one rule set, this is evaluate(). With more, an input that one of them lacks is never raised, because
    that would hide the others' verdicts: its verdicts do not pass, and `missing_inputs` asks for it.
    """
    choices = alternatives_in(markets, device)
    rulesets = [each for market in choices for each in market]
    several, evaluations, faults = len(rulesets) > 1, {}, list[Fault]()
    for ruleset in rulesets:
        own = narrowed(device, ruleset, rulesets, rules_dir)
        try:
            evaluations[ruleset] = evaluate(
                own, ruleset, confirmed_only=confirmed_only, partial=partial, beside=rulesets if several else ()
            )
        except InputError as error:
            if not several:
                raise input_error(error.faults, rulesets) from None
            faults += error.faults
        else:
            # This spares every other evaluation a look at the disk.
            if any(SUPERSEDED_FOLDER in source.name for source in ruleset.files):
                evaluations[ruleset] = with_correction(evaluations[ruleset], rules_dir, device)
    if faults:  # each set words its own hint for the same mistake
        distinct = {(each.place, each.message): each for each in reversed(faults)}
        raise InputError(*asked_once(in_file_order(distinct.values())))
    if several:
        side_by_side(list(evaluations.values()))  # no market may skip a position that another has
    return Assessment(device, tuple(Market(tuple(evaluations[each] for each in market)) for market in choices))


def check_inputs(device: Device, rulesets: Sequence[RuleSet], rules_dir: Folders = None) -> tuple[str, ...]:
    """The warnings about a device's inputs, without judging it. Raises InputError as assess() would for them."""
    owns = ((narrowed(device, each, rulesets, rules_dir), each) for each in rulesets)
    bound = (each for own, ruleset in owns for each in bind_positions(own, ruleset, len(rulesets) > 1).values())
    return tuple(dict.fromkeys(note for each in bound for note in each.notes))


def assessment_json(assessment: Assessment, trace: bool = True) -> dict[str, Any]:
    """One rule set gives its evaluation alone."""
    evaluations = [evaluation_json(each, trace) for each in assessment.evaluations]
    if len(evaluations) == 1:
        return evaluations[0]
    markets = [
        {
            "name": market.name,
            "passed": market.passed,
            "rulesets": [each.ruleset.id for each in market.evaluations],
            "deciding": market.deciding.ruleset.id,
            "needs": [] if market.passed else list(dict.fromkeys(k for e in market.evaluations for k in e.needs)),
        }
        for market in assessment.markets
    ]
    standing = provisional_json(assessment.provisional, assessment.device)
    return {"passed": assessment.passed, **standing, "markets": markets, "evaluations": evaluations}
