"""rfexempt report"""

import re
from functools import partial
from pathlib import Path

import click

from rfexempt.cli.bounds import markets_of
from rfexempt.cli.common import DeviceRequest, confirmed_only_option, finish, markets_option, takes_device
from rfexempt.devices.bounds import MarketBounds, market_bounds
from rfexempt.devices.open_device import mapped
from rfexempt.engine.device import Device
from rfexempt.engine.markets import Assessment
from rfexempt.reports.exhibit import FORMATS, PAPERS, render_exhibit
from rfexempt.reports.exhibit.bound import at_bound
from rfexempt.reports.markets import market_names
from rfexempt.reports.terminal import all_warnings, column_lines, conclusion_lines, correction_lines, unconfirmed_lines
from rfexempt.support.errors import Fault, InputError, named_notes, named_place, printable
from rfexempt.support.files import is_one_of, write_file

_SUFFIXES = {f".{name}": name for name in FORMATS} | {".htm": "html", ".markdown": "md"}


@click.command("report")
@markets_option
@takes_device
@confirmed_only_option
@click.option("--output", "-o", required=True, metavar="FILE", help="The exhibit: .pdf, .docx, .html or .md.")
@click.option("--each-market", is_flag=True, help="Write a file for each market, named after --output.")
@click.option("--for", "sought", metavar="INPUT", help="Write it for the least distance, the most gain, or the like.")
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
    sought: str | None,
    full: bool,
    date: str,
    template: str | None,
    paper: str,
) -> None:
    """Write the RF exposure exhibit, whether or not the device passes."""
    if (kind := _SUFFIXES.get(Path(output).suffix.lower())) is None:
        hint = "end it in .pdf, .docx, .html or .md"
        raise InputError(Fault(named_place(output), "does not say which format to write", hint))
    if sought is None:
        assessment = request.assess(rules, confirmed_only)
        parts = [Assessment(assessment.device, (each,)) for each in assessment.markets] if each_market else [assessment]
        results: list[Assessment | MarketBounds] = [*parts]
    else:
        found = _bounds(request, rules, sought, confirmed_only, each_market)
        results, assessed = [*found], [at_bound(each) for each in found]
        assessment = Assessment(assessed[0].device, tuple(market for each in assessed for market in each.markets))
    assessment.ask_for_inputs()
    wanted = dict(zip(_market_files(assessment, output) if each_market else [output], results, strict=True))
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
    for market in assessment.markets:
        click.echo("\n".join(conclusion_lines(market.deciding)))
    finish(assessment.passed)


def _bounds(
    request: DeviceRequest, rules: tuple[str, ...], key: str, confirmed_only: bool, each_market: bool
) -> list[MarketBounds]:
    device, markets, only = markets_of(request, rules, confirmed_only)
    parts = [(device, markets)]
    if each_market:
        parts = [
            (mapped(device, partial(Device.naming, markets=[[each.id for each in market]])), (market,))
            for market in markets
        ]
    return [market_bounds(*each, key, confirmed_only=only, rules_dir=request.rules_dir) for each in parts]


def _market_files(assessment: Assessment, output: str) -> list[str]:
    """exhibit.pdf becomes exhibit-canada.pdf."""
    path, endings = Path(output), [re.sub(r"\W+", "-", each.lower()).strip("-") for each in market_names(assessment)]
    if len(set(endings)) < len(endings):
        endings = [f"{ending}-{number}" for number, ending in enumerate(endings, 1)]
    return [str(path.with_stem(f"{path.stem}-{ending}")) for ending in endings]


def _tell_user(assessment: Assessment, warnings: list[str]) -> None:
    """What the author should check before filing, which is not for the reviewer's eyes."""
    evaluations = [each.deciding for each in assessment.markets]
    notes = named_notes(dict.fromkeys(note for each in evaluations for note in all_warnings(each)))
    lines = column_lines(assessment.device.columns)
    lines += [f"Warning: {printable(text)}" for text in dict.fromkeys([*notes, *warnings])]
    lines += [line for each in evaluations for line in correction_lines(each)]
    lines += [line for each in evaluations for line in unconfirmed_lines(each.ruleset, each.unconfirmed)]
    for line in lines:
        click.echo(line, err=True)
