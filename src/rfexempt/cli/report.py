"""rfexempt report"""

import re
from pathlib import Path

import click

from rfexempt.cli.common import DeviceRequest, confirmed_only_option, finish, markets_option, takes_device
from rfexempt.engine.markets import Assessment
from rfexempt.reports.exhibit import FORMATS, PAPERS, render_exhibit
from rfexempt.reports.terminal import all_warnings, column_lines, conclusion_lines, unconfirmed_lines
from rfexempt.support.errors import Fault, InputError, named_notes, named_place, printable
from rfexempt.support.files import is_one_of, write_file

_SUFFIXES = {f".{name}": name for name in FORMATS} | {".htm": "html", ".markdown": "md"}


@click.command("report")
@markets_option
@takes_device
@confirmed_only_option
@click.option("--output", "-o", required=True, metavar="FILE", help="The exhibit: .pdf, .docx, .html or .md.")
@click.option("--each-market", is_flag=True, help="Write a file for each market, named after --output.")
@click.option("--full", is_flag=True, help="The long form, with every definition, step and warning.")
@click.option("--date", default="", metavar="TEXT", help="The date to print, in place of the file's own.")
@click.option("--template", metavar="FILE", help="A .docx whose styles and letterhead a DOCX exhibit takes.")
@click.option("--paper", type=click.Choice(PAPERS, case_sensitive=False), default="a4", help="For PDF and DOCX.")
def command(
    request: DeviceRequest,
    rules: tuple[str, ...],
    confirmed_only: bool,
    output: str,
    each_market: bool,
    full: bool,
    date: str,
    template: str | None,
    paper: str,
) -> None:
    """Write the RF exposure exhibit, whether or not the device passes."""
    if (kind := _SUFFIXES.get(Path(output).suffix.lower())) is None:
        hint = "end it in .pdf, .docx, .html or .md"
        raise InputError(Fault(named_place(output), "does not say which format to write", hint))
    assessment = request.assess(rules, confirmed_only)
    if assessment.missing_inputs:
        raise InputError(*assessment.missing_inputs)
    wanted = _by_market(assessment, output) if each_market else {output: assessment}
    for path in wanted:
        if is_one_of(path, [request.file, template]):
            hint = "give --output another name"
            raise InputError(Fault(named_place(path), "is an input, and would be overwritten", hint))
    exhibits = {
        path: render_exhibit(each, kind, date=date, template=template, paper=paper, full=full)
        for path, each in wanted.items()
    }
    _tell_user(assessment, [text for _, warnings in exhibits.values() for text in warnings])
    for path, (data, _) in exhibits.items():
        write_file(path, data)
        click.echo(f"Wrote {printable(path)}", err=True)
    click.echo("\n".join(line for each in assessment.markets for line in conclusion_lines(each.deciding)))
    finish(assessment.passed)


def _by_market(assessment: Assessment, output: str) -> dict[str, Assessment]:
    """exhibit.pdf becomes exhibit-canada.pdf. Two rule sets for one market go by their ids."""
    names = [each.name for each in assessment.markets]
    files: dict[str, Assessment] = {}
    for market in assessment.markets:
        name = market.name if names.count(market.name) == 1 else market.deciding.ruleset.pin
        ending = re.sub(r"\W+", "-", name.lower()).strip("-")
        files[str(Path(output).with_stem(f"{Path(output).stem}-{ending}"))] = Assessment(assessment.device, (market,))
    return files


def _tell_user(assessment: Assessment, warnings: list[str]) -> None:
    """What the author should check before filing, which is not for the reviewer's eyes."""
    evaluations = [each.deciding for each in assessment.markets]
    notes = named_notes(dict.fromkeys(note for each in evaluations for note in all_warnings(each)))
    lines = column_lines(assessment.device.columns)
    lines += [f"Warning: {printable(text)}" for text in dict.fromkeys([*notes, *warnings])]
    lines += [line for each in evaluations for line in unconfirmed_lines(each.ruleset, each.unconfirmed)]
    for line in lines:
        click.echo(line, err=True)
