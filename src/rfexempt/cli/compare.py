"""rfexempt compare"""

import click

from rfexempt.cli.common import DeviceRequest, confirmed_only_option, echo_json, finish, format_option, takes_device
from rfexempt.devices.open_device import settled
from rfexempt.engine.comparison import compare
from rfexempt.reports.comparison import comparison_json, render_comparison


@click.command("compare")
@click.option("--rules", multiple=True, metavar="ID", help="Give two or more, or one to set beside the file's own.")
@takes_device
@confirmed_only_option
@format_option
def command(request: DeviceRequest, rules: tuple[str, ...], confirmed_only: bool, output_format: str) -> None:
    """Set a device's verdicts under several rule sets side by side.

    Exits 0 only if everything passes under every one of them.
    """
    device = request.read(rules)
    markets = [*(request.markets(device, None) if device.markets and len(rules) < 2 else ())]
    markets += [market for name in rules for market in request.markets(device, name)]
    rulesets = [each for market in markets for each in market]
    if len(rulesets) < 2:
        raise click.UsageError('Give --rules twice. "rfexempt rules list" shows the ids.')
    device = request.completed(device, *rulesets)
    device = settled(device, rulesets, confirmed_only=confirmed_only, rules_dir=request.rules_dir)
    comparison = compare(device, rulesets, confirmed_only=confirmed_only, rules_dir=request.rules_dir)
    if output_format == "json":
        echo_json(comparison_json(comparison))
    else:
        click.echo(render_comparison(comparison))
    finish(comparison.passed)
