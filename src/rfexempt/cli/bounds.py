"""What the commands with --for share."""

from collections.abc import Sequence

import click

from rfexempt.cli.common import DeviceRequest
from rfexempt.devices.open_device import variants_of
from rfexempt.engine.device import Device
from rfexempt.rulesets.model import RuleSet

of_option = click.option(
    "--of",
    multiple=True,
    metavar="NAME",
    help="With --for: vary only this antenna or transmitter. Without it, those that lack the input vary, or else all.",
)


def markets_of(
    request: DeviceRequest, rules: Sequence[str], confirmed_only: bool
) -> tuple[Device, tuple[tuple[RuleSet, ...], ...], bool]:
    """The device unjudged, since it may lack the input, with its rule sets and mode. A record fixes all three."""
    if record := request.replayed(rules, confirmed_only):
        markets = tuple(tuple(each.ruleset for each in market.evaluations) for market in record.markets)
        return record.device, markets, record.evaluations[0].confirmed_only
    device = request.read(rules)
    if len(variants_of(device)) == 1:
        return *request.with_markets(device, rules), confirmed_only
    markets = request.markets(device, rules)  # its questions stay open, for a bound must hold whatever the answers
    return request.completed(device, *(each for market in markets for each in market)), markets, confirmed_only
