"""rfexempt headroom"""

import click

from rfexempt.cli.common import (
    DeviceRequest,
    confirmed_only_option,
    echo_json,
    finish,
    format_option,
    markets_option,
    takes_device,
)
from rfexempt.engine.binding import how_to_give
from rfexempt.engine.bounds import MarketBounds, market_bounds
from rfexempt.engine.safe_side import LEAST, MOST
from rfexempt.reports.bounds import bounds_json, render_bounds
from rfexempt.reports.headroom import headroom_json, render_headroom
from rfexempt.support.errors import Fault, InputError


@click.command("headroom")
@markets_option
@click.option("--for", "key", metavar="INPUT", help="Find the bound of this input, which the file may lack.")
@click.option("--least", "direction", flag_value=LEAST, help="With --for: the value from which all greater pass.")
@click.option("--most", "direction", flag_value=MOST, help="With --for: the value up to which all smaller pass.")
@takes_device
@confirmed_only_option
@format_option
def command(
    request: DeviceRequest,
    rules: tuple[str, ...],
    key: str | None,
    direction: str | None,
    confirmed_only: bool,
    output_format: str,
) -> None:
    """Find each transmitter's margin, or the least or most of any input that passes.

    \b
    rfexempt headroom device.yaml
    rfexempt headroom device.yaml --for distance
    rfexempt headroom device.yaml --for gain
    """
    if key is None:
        if direction:
            raise click.UsageError(f"--{direction} needs --for INPUT.")
        _margins(request, rules, confirmed_only, output_format)
    else:
        _print_bounds(_bounds(request, rules, key, direction or "", confirmed_only), output_format)


def _margins(request: DeviceRequest, rules: tuple[str, ...], confirmed_only: bool, output_format: str) -> None:
    assessment = request.assess(rules, confirmed_only)
    if output_format == "json":
        echo_json(headroom_json(assessment))
    else:
        click.echo(render_headroom(assessment))
    assessment.ask_for_inputs()
    finish(assessment.passed)


def _bounds(request: DeviceRequest, rules: tuple[str, ...], key: str, direction: str, only: bool) -> MarketBounds:
    if record := request.replayed(rules, only):
        device, only = record.device, record.evaluations[0].confirmed_only
        markets = tuple(tuple(each.ruleset for each in market.evaluations) for market in record.markets)
    else:
        device, markets = request.with_markets(request.read(rules), rules)
    return market_bounds(device, markets, key, confirmed_only=only, direction=direction, rules_dir=request.rules_dir)


def _print_bounds(found: MarketBounds, output_format: str) -> None:
    if output_format == "json":
        echo_json(bounds_json(found))
    else:
        click.echo(render_bounds(found))
    if not found.overall.found and (keys := found.overall.needs):
        specs = {key: spec for each in found.sets for key, spec in each.ruleset.inputs.items()}
        place, sought = found.sets[0].device.place, found.input.label
        raise InputError(
            *(Fault(place, f'the {sought} has no bound without "{k}"', how_to_give(specs[k])) for k in keys)
        )
    finish(found.passed)
