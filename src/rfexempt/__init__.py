"""Decides whether a radio product needs RF exposure testing, and shows which rule said so.

device = rfexempt.load_device("device.yaml")
result = rfexempt.evaluate(device, rfexempt.load_markets(device.markets))
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any, overload

from rfexempt.devices.loading import load_device
from rfexempt.devices.open_device import settled
from rfexempt.engine.assessment.markets import Assessment, Market, Markets, assess, load_markets
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation, GroupResult, TransmitterResult, Verdict
from rfexempt.rulesets.catalog import Folders, load_ruleset
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, RfexemptError, RuleError
from rfexempt.support.questions import Answer, Question, QuestionError
from rfexempt.version import __version__

if TYPE_CHECKING:
    from rfexempt.devices.bounds import Bound, Bounds, MarketBounds, find_bounds, market_bounds

__all__ = [
    "Answer",
    "Assessment",
    "Bound",
    "Bounds",
    "Device",
    "Evaluation",
    "GroupResult",
    "InputError",
    "Market",
    "MarketBounds",
    "Question",
    "QuestionError",
    "RfexemptError",
    "RuleError",
    "RuleSet",
    "TransmitterResult",
    "Verdict",
    "__version__",
    "evaluate",
    "find_bounds",
    "load_device",
    "load_markets",
    "load_ruleset",
    "market_bounds",
]


def __getattr__(name: str) -> Any:
    """What finds bounds is imported on first use, since every command pays for what is imported here."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("rfexempt.devices.bounds"), name)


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
