"""Helpers that tests in every folder share."""

from pathlib import Path

from click.testing import CliRunner

import rfexempt
from rfexempt.cli.main import cli
from rfexempt.devices.device_file import parse_device
from rfexempt.devices.settings import device_from_settings, parse_settings
from rfexempt.language.number_types.vector import figures_in
from rfexempt.support.errors import Source

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
REFERENCE = EXAMPLES / "2BLQT-AC83.yaml"
V05, V06, D04 = "kdb447498-d01@v05", "kdb447498-d01@v06", "kdb447498-d04@v01"
RULESETS = {name: rfexempt.load_ruleset(name) for name in (V05, V06, D04)}


def run(*words, stdin=None):
    """Run the command line. An exception that would be a traceback fails the test."""
    return CliRunner().invoke(cli, [str(word) for word in words], input=stdin, catch_exceptions=False)


def evaluate_one(rules=V06, confirmed_only=False, **inputs):
    device = device_from_settings(parse_settings([f"{key}={text}" for key, text in inputs.items()]))
    return rfexempt.evaluate(device, RULESETS.get(rules, rules), confirmed_only=confirmed_only)


def verdict(rules=V06, confirmed_only=False, **inputs):
    """One transmitter's result: verdict(frequency="2402 MHz", power="1 mW", distance="5 mm")."""
    return evaluate_one(rules, confirmed_only, **inputs).transmitters[0]


def evaluate_text(text, rules=V06, **options):
    return rfexempt.evaluate(parse_device(Source("device.yaml", text)), RULESETS.get(rules, rules), **options)


def one_by_one(shared, count):
    """The rows that one of batch's rows or findings stands for."""
    parts = (one_by_one(x, count) if hasattr(x, "_fields") else figures_in(x, count) for x in shared)
    return list(map(shared._make, zip(*parts, strict=True)))
