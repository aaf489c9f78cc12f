"""rfexempt headroom"""

from collections.abc import Iterator
from functools import partial

import click

from rfexempt.cli.bounds import markets_of, of_option
from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.options import confirmed_only_option, echo_json, finish, format_option, markets_option, strict_option
from rfexempt.devices.bounds import market_bounds
from rfexempt.devices.open_device import plausible, variants_of
from rfexempt.devices.settling import settled
from rfexempt.engine.assessment.markets import Assessment, DistanceMissing, assess
from rfexempt.engine.bounds.headroom import headroom
from rfexempt.engine.bounds.input_bounds import MarketBounds
from rfexempt.engine.bounds.safe_side import LEAST, MOST
from rfexempt.engine.bounds.sought_input import gives
from rfexempt.engine.missing import how_to_give
from rfexempt.reports.bounds import bounds_json, render_bounds
from rfexempt.reports.headroom import headroom_json, render_headroom
from rfexempt.rulesets.model import Level
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, abridged, listed


@click.command("headroom")
@markets_option
@click.option("--for", "key", metavar="INPUT", help="Find the bound of this input, which the file may lack.")
@of_option
@click.option("--least", "direction", flag_value=LEAST, help="With --for: the value from which all greater pass.")
@click.option("--most", "direction", flag_value=MOST, help="With --for: the value up to which all smaller pass.")
@takes_device
@confirmed_only_option
@strict_option
@format_option
def command(
    request: DeviceRequest,
    rules: tuple[str, ...],
    key: str | None,
    of: tuple[str, ...],
    direction: str | None,
    confirmed_only: bool,
    strict: bool,
    output_format: str,
) -> None:
    """Find each transmitter's margin, or the least or most of any input that passes.

    \b
    rfexempt headroom device.yaml
    rfexempt headroom device.yaml --for distance
    rfexempt headroom device.yaml --for gain
    rfexempt headroom device.yaml --for gain --of Cellular
    """
    if key is None:
        if direction or of:
            raise click.UsageError(f"--{direction or 'of'} needs --for INPUT.")
        try:
            assessment = _margins(request, rules, confirmed_only, output_format)
        except DistanceMissing as error:
            hint = Fault(None, f"To find the least {error.key} that passes, add: --for {error.key}")
            raise InputError(*error.faults[: limits.FAULTS_SHOWN - 1], hint) from None
        finish(assessment.passed, assessment.provisional, strict)
    else:
        device, markets, only = markets_of(request, rules, confirmed_only)
        found = market_bounds(
            device, markets, key, of=of, confirmed_only=only, direction=direction or "", rules_dir=request.rules_dir
        )
        _print_bounds(found, output_format)
        finish(found.passed, found.provisional, strict)


def _margins(request: DeviceRequest, rules: tuple[str, ...], confirmed_only: bool, output_format: str) -> Assessment:
    assessment, readings = request.replayed(rules, confirmed_only), []
    if assessment is None:
        device, markets, _ = markets_of(request, rules, confirmed_only)
        judge = partial(assess, markets=markets, confirmed_only=confirmed_only, rules_dir=request.rules_dir)
        assessment = judge(settled(device, markets, confirmed_only=confirmed_only, rules_dir=request.rules_dir))
        readings = (
            [judge(each, partial=True).evaluations for each in plausible(device)]
            if len(variants_of(device)) > 1
            else []
        )
    rooms = [headroom(each, [own[at] for own in readings]) for at, each in enumerate(assessment.evaluations)]
    if output_format == "json":
        echo_json(headroom_json(assessment, rooms))
    else:
        click.echo(render_headroom(assessment, rooms))
    assessment.ask_for_inputs()
    return assessment


def _print_bounds(found: MarketBounds, output_format: str) -> None:
    if output_format == "json":
        echo_json(bounds_json(found))
    else:
        click.echo(render_bounds(found))
    if not found.overall.found and found.overall.needs:
        raise InputError(*_requests(found))


def _requests(found: MarketBounds) -> Iterator[Fault]:
    """Asks for each input that the bound hangs on, and names the transmitters that lack it."""
    specs = {key: spec for each in found.sets for key, spec in each.ruleset.inputs.items()}
    for key in found.overall.needs:
        lacking = [each for each in found.device.transmitters if not gives(each, key)]
        if key == found.input.key:  # --of left them out
            lacking = [each for each in lacking if each.name not in found.varied]
        named = lacking and specs[key].level == Level.TRANSMITTER
        whose = " for " + listed(abridged([f'"{each.name}"' for each in lacking], 6)) if named else ""
        message = f'the {found.input.label} has no bound without "{key}"{whose}'
        yield Fault(lacking[0].place if named else found.device.place, message, how_to_give(specs[key]))
