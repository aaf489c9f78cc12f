"""rfexempt headroom"""

import click

from rfexempt.cli.common import (
    DeviceRequest,
    confirmed_only_option,
    echo_json,
    finish,
    format_option,
    rules_option,
    takes_device,
)
from rfexempt.engine.headroom import headroom
from rfexempt.reports.headroom import headroom_json, render_headroom


@click.command("headroom")
@rules_option
@takes_device
@confirmed_only_option
@format_option
def command(request: DeviceRequest, rules: str | None, confirmed_only: bool, output_format: str) -> None:
    """Find each transmitter's margin, most power and least distance."""
    evaluation = request.evaluate(rules, confirmed_only)
    rooms = headroom(evaluation)
    if output_format == "json":
        echo_json(headroom_json(evaluation, rooms))
    else:
        click.echo(render_headroom(evaluation, rooms))
    finish(evaluation.passed)
