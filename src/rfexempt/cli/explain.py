"""rfexempt explain"""

import click

from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.options import confirmed_only_option, finish, markets_option, strict_option
from rfexempt.engine.results.model import Verdict
from rfexempt.records.stored_form import parse_record, record_in, stamp_text
from rfexempt.reports.explanation.story import render_explanation
from rfexempt.support.errors import Fault, InputError, named_place, printable, suggest


@click.command("explain")
@markets_option
@click.option("--transmitter", metavar="NAME", help='Only this transmitter, or this group ("A + B").')
@click.option("--position", metavar="NAME", help="Only this position of use.")
@click.option("--full", is_flag=True, help="Every input and step, and every rule that was tried.")
@takes_device
@confirmed_only_option
@strict_option
def command(
    request: DeviceRequest,
    rules: tuple[str, ...],
    transmitter: str | None,
    position: str | None,
    full: bool,
    confirmed_only: bool,
    strict: bool,
) -> None:
    """Show why: the deciding clause, its formula with the numbers in, and what led there.

    FILE may be a record, or a PDF exhibit with its record attached. That is verified first, and explained from the
    rules inside it.
    """
    assessment = request.assess(rules, confirmed_only)
    verdicts = [verdict for each in assessment.evaluations for verdict in each.verdicts]
    _check("transmitter", transmitter, [each.name for each in verdicts])
    _check("position", position, [each.position for each in verdicts if each.position])

    def wanted(verdict: Verdict) -> bool:
        return transmitter in (None, verdict.name) and position in (None, verdict.position)

    if not rules and record_in(request.data):
        record = parse_record(request.data, request.file or "")
        click.echo(printable(stamp_text(record["created"], record.get("by", ""), record["engine_version"])), err=True)
    click.echo(render_explanation(assessment, wanted, full))
    assessment.ask_for_inputs()
    finish(assessment.passed, assessment.provisional, strict)


def _check(kind: str, name: str | None, known: list[str]) -> None:
    if name is not None and name not in known:
        hint = suggest(name, dict.fromkeys(known)) if known else "this device gives no input by position"
        raise InputError(Fault(named_place(f"--{kind}"), f'unknown {kind} "{name}"', hint))
