"""The step that the commands with --for share."""

from collections.abc import Sequence

from rfexempt.cli.common import DeviceRequest
from rfexempt.engine.device import Device
from rfexempt.rulesets.model import RuleSet


def markets_of(
    request: DeviceRequest, rules: Sequence[str], confirmed_only: bool
) -> tuple[Device, tuple[tuple[RuleSet, ...], ...], bool]:
    """The device unjudged, since it may lack the input, with its rule sets and mode. A record fixes all three."""
    if record := request.replayed(rules, confirmed_only):
        markets = tuple(tuple(each.ruleset for each in market.evaluations) for market in record.markets)
        return record.device, markets, record.evaluations[0].confirmed_only
    return *request.with_markets(request.read(rules), rules), confirmed_only
