"""rfexempt compare"""

from collections.abc import Sequence

import click

from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.options import confirmed_only_option, echo_json, finish, format_option, strict_option
from rfexempt.devices.settling import settled
from rfexempt.engine.assessment.comparison import compare
from rfexempt.engine.assessment.markets import assess
from rfexempt.engine.device import Device
from rfexempt.reports.comparison import comparison_json, render_comparison
from rfexempt.rulesets.model import RuleSet


@click.command("compare")
@click.option("--rules", multiple=True, metavar="ID", help="Give two or more, or one to set beside the file's own.")
@takes_device
@confirmed_only_option
@strict_option
@format_option
def command(
    request: DeviceRequest, rules: tuple[str, ...], confirmed_only: bool, strict: bool, output_format: str
) -> None:
    """Set a device's verdicts under several rule sets side by side.

    Exits 0 only if everything passes under every one of them.
    """
    device = request.read(rules)
    own = request.markets(device, None) if device.markets and len(rules) < 2 else ()
    given = [each for name in rules for market in request.markets(device, name) for each in market]
    rulesets = [*_counterparts(request, device, own, given, confirmed_only), *given]
    if len(rulesets) < 2:
        raise click.UsageError('Give --rules twice. "rfexempt rules list" shows the ids.')
    device = request.completed(device, *rulesets, *(each for market in own for each in market))
    device = settled(device, rulesets, confirmed_only=confirmed_only, rules_dir=request.rules_dir)
    comparison = compare(device, rulesets, confirmed_only=confirmed_only, rules_dir=request.rules_dir)
    if output_format == "json":
        echo_json(comparison_json(comparison))
    else:
        click.echo(render_comparison(comparison))
    finish(comparison.passed, comparison.provisional, strict)


def _counterparts(
    request: DeviceRequest,
    device: Device,
    markets: Sequence[Sequence[RuleSet]],
    given: Sequence[RuleSet],
    confirmed_only: bool,
) -> list[RuleSet]:
    """The file's rule sets for the market of those given, or else for all of its markets.

    Of alternatives, that is the one of the same family, or else the one on which the verdict rests.
    A set that is meant to stand beside a given one, as caps on radiated power do, is no counterpart to it.
    """
    if not given:
        return [each for market in markets for each in market]
    names, families = {each.market for each in given}, {each.id.partition("@")[0] for each in given}
    markets = [market for market in markets if not any(map(market[0].complements, given))] or markets
    found: list[RuleSet] = []
    for market in [m for m in markets if any(each.market in names for each in m)] or markets:
        others = [each for each in market if all(each.pin != other.pin for other in given)] or market
        choices = [each for each in others if each.id.partition("@")[0] in families] or others
        if len(choices) > 1:
            whole = request.completed(device, *given, *(each for m in markets for each in m))
            judged = assess(whole, [choices], confirmed_only=confirmed_only, rules_dir=request.rules_dir)
            choices = [judged.markets[0].deciding.ruleset]
        found += choices
    return found
