"""rfexempt explain"""

import click

from rfexempt.cli.common import DeviceRequest, confirmed_only_option, finish, rules_option, takes_device
from rfexempt.reports.explanation import render_explanation
from rfexempt.support.errors import Fault, InputError, named_place, suggest


@click.command("explain")
@rules_option
@click.option("--transmitter", metavar="NAME", help='Only this transmitter, or this group ("A + B").')
@takes_device
@confirmed_only_option
def command(request: DeviceRequest, rules: str | None, transmitter: str | None, confirmed_only: bool) -> None:
    """Show why: inputs, formulas with their numbers, and every rule tried.

    FILE may be a record, which is verified first and explained from the rules inside it.
    """
    evaluation = request.evaluate(rules, confirmed_only)
    verdicts = [each for each in evaluation.verdicts if transmitter in (None, each.name)]
    if not verdicts:
        hint = suggest(transmitter or "", (each.name for each in evaluation.verdicts))
        raise InputError(Fault(named_place("--transmitter"), f'unknown transmitter "{transmitter}"', hint))
    click.echo(render_explanation(evaluation, verdicts))
    finish(evaluation.passed)
