"""Decides whether a radio product needs RF exposure testing, and shows which rule said so.

device = rfexempt.load_device("device.yaml")
result = rfexempt.evaluate(device, rfexempt.load_ruleset(device.rules))
"""

from rfexempt.devices.loading import load_device
from rfexempt.engine.device import Device
from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.results import Evaluation, GroupResult, TransmitterResult, Verdict
from rfexempt.rulesets.catalog import load_ruleset
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, RfexemptError, RuleError
from rfexempt.version import __version__

__all__ = [
    "Device",
    "Evaluation",
    "GroupResult",
    "InputError",
    "RfexemptError",
    "RuleError",
    "RuleSet",
    "TransmitterResult",
    "Verdict",
    "__version__",
    "evaluate",
    "load_device",
    "load_ruleset",
]
