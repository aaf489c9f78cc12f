"""rfexempt evaluate"""

import os

import click

from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.next_step import command_line
from rfexempt.cli.options import confirmed_only_option, echo_json, finish, format_option, markets_option, strict_option
from rfexempt.engine.assessment.markets import Assessment, DistanceMissing, assessment_json
from rfexempt.reports.markets import render_assessment
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, named_place, printable
from rfexempt.support.files import STANDARD_INPUT, is_one_of, write_file

_OTHER_FILES = (".yaml", ".yml", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".docx", ".docm", ".odt", ".pdf")
by_option = click.option("--by", default="", metavar="NAME", help="Who makes the record.")


@click.command("evaluate")
@markets_option
@takes_device
@confirmed_only_option
@strict_option
@format_option
@click.option("--record", metavar="OUT.json", help='Also write a record that "rfexempt verify" can replay.')
@by_option
def command(
    request: DeviceRequest,
    rules: tuple[str, ...],
    confirmed_only: bool,
    strict: bool,
    output_format: str,
    record: str | None,
    by: str,
) -> None:
    """Judge each transmitter and simultaneous group of a device.

    \b
    rfexempt evaluate device.yaml
    rfexempt evaluate device.yaml --rules ID --rules "ID or ID"
    rfexempt evaluate --rules ID --set "frequency=2402 MHz" --set "power=4 dBm" --set "distance=5 mm"
    """
    if by and record is None:
        raise click.UsageError("--by names who made a record, so it needs --record.")
    try:
        assessment = request.assess(rules, confirmed_only)
        if record is not None:
            _write_record(assessment, record, request.file, by)
        if output_format == "json":
            echo_json(assessment_json(assessment))
        else:
            click.echo(render_assessment(assessment))
        assessment.ask_for_inputs()
    except DistanceMissing as error:
        run = command_line("headroom", ["--for", error.key], without=("output_format", "record", "by"))
        hint = Fault(None, f"To find the least {error.key} that passes, run:", run, "headroom")
        raise InputError(*error.faults[: limits.FAULTS_SHOWN - 1], hint) from None
    finish(assessment.passed, assessment.provisional, strict)


def _write_record(assessment: Assessment, path: str, file: str | None, by: str) -> None:
    from rfexempt.records.replay import record_bytes

    if path in ("", STANDARD_INPUT):
        raise InputError(Fault(named_place("--record"), "needs the name of a file", "for example --record out.json"))
    if is_one_of(path, [file, *(source.name for each in assessment.evaluations for source in each.ruleset.files)]):
        raise InputError(Fault(named_place(path), "the record would overwrite its own input", "choose another name"))
    if os.path.splitext(path)[1].lower() in _OTHER_FILES:
        raise InputError(Fault(named_place(path), "a record is JSON", "give --record a name that ends in .json"))
    write_file(path, record_bytes(assessment, by))
    click.echo(printable(f"Wrote the record {path}."), err=True)
