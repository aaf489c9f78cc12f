"""rfexempt report"""

from pathlib import Path

import click

from rfexempt.cli.common import DeviceRequest, confirmed_only_option, finish, rules_option, takes_device
from rfexempt.reports.exhibit import FORMATS, PAPERS, render_exhibit
from rfexempt.reports.terminal import column_lines, conclusion_lines
from rfexempt.support.errors import Fault, InputError, named_place, printable
from rfexempt.support.files import is_one_of, write_file

_SUFFIXES = {f".{name}": name for name in FORMATS} | {".htm": "html", ".markdown": "md"}


@click.command("report")
@rules_option
@takes_device
@confirmed_only_option
@click.option("--output", "-o", required=True, metavar="FILE", help="The exhibit: .pdf, .docx, .html or .md.")
@click.option("--date", default="", metavar="TEXT", help="The date to print, in place of the file's own.")
@click.option("--template", metavar="FILE", help="A .docx whose styles and letterhead a DOCX exhibit takes.")
@click.option("--paper", type=click.Choice(PAPERS, case_sensitive=False), default="a4", help="For PDF and DOCX.")
def command(
    request: DeviceRequest,
    rules: str | None,
    confirmed_only: bool,
    output: str,
    date: str,
    template: str | None,
    paper: str,
) -> None:
    """Write the RF exposure exhibit, whether or not the device passes."""
    place = named_place(output)
    if (output_format := _SUFFIXES.get(Path(output).suffix.lower())) is None:
        raise InputError(Fault(place, "does not say which format to write", "end it in .pdf, .docx, .html or .md"))
    if is_one_of(output, [request.file, template]):
        raise InputError(Fault(place, "is an input, and would be overwritten", "give --output another name"))
    evaluation = request.evaluate(rules, confirmed_only)
    data, warnings = render_exhibit(evaluation, output_format, date=date, template=template, paper=paper)
    write_file(output, data)
    for line in column_lines(evaluation.device.columns):
        click.echo(line, err=True)
    for warning in (*evaluation.warnings, *warnings):
        click.echo(f"Warning: {printable(warning)}", err=True)
    click.echo(f"Wrote {printable(output)}", err=True)
    click.echo("\n".join(conclusion_lines(evaluation)))
    finish(evaluation.passed)
