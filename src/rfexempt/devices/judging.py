"""Judging a device for a program, whether it came from a device file or from a document."""

from typing import overload

from rfexempt.devices.settling import settled
from rfexempt.engine.assessment.markets import Assessment, assess
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.markets import Markets
from rfexempt.rulesets.model import RuleSet


@overload
def evaluate(
    device: Device, ruleset: RuleSet, *, confirmed_only: bool = ..., partial: bool = ..., rules_dir: Folders = ...
) -> Evaluation: ...
@overload
def evaluate(
    device: Device, ruleset: Markets, *, confirmed_only: bool = ..., partial: bool = ..., rules_dir: Folders = ...
) -> Assessment: ...
def evaluate(
    device: Device,
    ruleset: RuleSet | Markets,
    *,
    confirmed_only: bool = False,
    partial: bool = False,
    rules_dir: Folders = None,
) -> Evaluation | Assessment:
    """Judge a device under one rule set, or under a list with one for each market. Raises InputError.

    A list within the list holds sets of which any one is enough. `confirmed_only` leaves out unconfirmed
    provisions. A verdict that hangs on an input that was not given is an error, unless `partial` is set or there
    are several sets: then it does not pass, and its `needs` names the input. `rules_dir` holds other sets of
    your own, whose inputs the device may carry.

    If the verdict depends on something that a document leaves open, this raises QuestionError.
    """
    markets = [ruleset] if isinstance(ruleset, RuleSet) else ruleset
    device = settled(device, markets, confirmed_only=confirmed_only, rules_dir=rules_dir)
    assessment = assess(device, markets, confirmed_only=confirmed_only, partial=partial, rules_dir=rules_dir)
    return assessment.evaluations[0] if isinstance(ruleset, RuleSet) else assessment
