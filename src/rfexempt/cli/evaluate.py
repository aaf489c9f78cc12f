"""rfexempt evaluate"""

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
from rfexempt.engine.serial import evaluation_json
from rfexempt.reports.terminal import render_evaluation


@click.command("evaluate")
@rules_option
@takes_device
@confirmed_only_option
@format_option
def command(request: DeviceRequest, rules: str | None, confirmed_only: bool, output_format: str) -> None:
    """Judge each transmitter and simultaneous group of a device.

    \b
    rfexempt evaluate device.yaml
    rfexempt evaluate --rules ID --set "frequency=2402 MHz" --set "power=4 dBm" --set "distance=5 mm"
    """
    evaluation = request.evaluate(rules, confirmed_only)
    if output_format == "json":
        echo_json(evaluation_json(evaluation))
    else:
        click.echo(render_evaluation(evaluation))
    finish(evaluation.passed)
