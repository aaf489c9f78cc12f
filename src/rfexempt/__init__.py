"""Decides whether a radio product needs RF exposure testing, and shows which rule said so.

device = rfexempt.load_device("device.yaml")
result = rfexempt.evaluate(device, rfexempt.load_markets(device.markets))
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rfexempt.version import __version__

if TYPE_CHECKING:
    from rfexempt.devices.bounds import find_bounds, market_bounds
    from rfexempt.devices.judging import evaluate
    from rfexempt.devices.loading import load_device
    from rfexempt.engine.assessment.markets import Assessment, Market
    from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds
    from rfexempt.engine.bounds.safe_side import Bound
    from rfexempt.engine.device import Device
    from rfexempt.engine.results.model import Evaluation, GroupResult, TransmitterResult, Verdict
    from rfexempt.rulesets.catalog import load_ruleset
    from rfexempt.rulesets.markets import load_markets
    from rfexempt.rulesets.model import RuleSet
    from rfexempt.support.errors import InputError, RfexemptError, RuleError
    from rfexempt.support.questions import Answer, Question, QuestionError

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
# The modules that define those, the lightest first.
_MODULES = (
    "support.errors",
    "support.questions",
    "rulesets.model",
    "rulesets.catalog",
    "rulesets.markets",
    "engine.device",
    "engine.results.model",
    "engine.assessment.markets",
    "devices.loading",
    "devices.judging",
    "engine.bounds.safe_side",
    "engine.bounds.input_bounds",
    "devices.bounds",
)


def __getattr__(name: str) -> Any:
    """Each name is imported on first use, since every command pays for what is imported here."""
    if name in __all__:
        for each in _MODULES:
            module = import_module(f"rfexempt.{each}")
            found = vars(module).get(name)
            if getattr(found, "__module__", "") == module.__name__:
                return globals().setdefault(name, found)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *__all__]
