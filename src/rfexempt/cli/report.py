"""rfexempt report"""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click

from rfexempt.cli.bounds import markets_of, of_option
from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.evaluate import by_option
from rfexempt.cli.options import confirmed_only_option, finish, markets_option, strict_option
from rfexempt.devices.bounds import market_bounds
from rfexempt.devices.open_device import mapped
from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.bounds.input_bounds import MarketBounds
from rfexempt.engine.device import Device
from rfexempt.records.replay import record_bytes, record_in
from rfexempt.reports.exhibit import FORMATS, PAPERS, render_exhibit
from rfexempt.reports.exhibit.bound import at_bound
from rfexempt.reports.exhibit.lab import Lab, load_lab
from rfexempt.reports.layout import paragraph
from rfexempt.reports.markets import market_names
from rfexempt.reports.reading import column_lines, reading_lines
from rfexempt.reports.terminal import (
    all_warnings,
    conclusion_lines,
    correction_lines,
    notes_lines,
    qualified_conclusion,
    ruleset_lines,
    unconfirmed_lines,
)
from rfexempt.rulesets.markets import market_name
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, listed, named_notes, named_place, printable
from rfexempt.support.files import is_one_of, write_file
from rfexempt.support.provisional import reasons_text

_LAB_VARIABLE = "RFEXEMPT_LAB"
_SUFFIXES = {f".{name}": name for name in FORMATS} | {".htm": "html", ".markdown": "md"}


@click.command("report")
@markets_option
@takes_device
@confirmed_only_option
@strict_option
@click.option("--output", "-o", required=True, metavar="FILE", help="The exhibit: .pdf, .docx, .html or .md.")
@click.option("--each-market", is_flag=True, help="Write a file for each market, named after --output.")
@click.option("--for", "sought", metavar="INPUT", help="Write it for the least distance, the most gain, or the like.")
@of_option
@click.option("--full", is_flag=True, help="The long form, with every definition, step and warning.")
@click.option("--date", default="", metavar="TEXT", help="The date to print, in place of the file's own.")
@click.option("--remarks", default="", metavar="TEXT", help="A paragraph of your own, in place of the file's.")
@click.option(
    "--lab", "lab_file", metavar="FILE", envvar=_LAB_VARIABLE, help=f"Your lab's details. Also {_LAB_VARIABLE}."
)
@click.option("--with-record", is_flag=True, help='Attach the record to a PDF, for "verify" and "explain".')
@by_option
@click.option("--template", metavar="FILE", help="A .docx whose styles and letterhead a DOCX exhibit takes.")
@click.option("--paper", type=click.Choice(PAPERS, case_sensitive=False), default="a4", help="For PDF and DOCX.")
def command(
    request: DeviceRequest,
    rules: tuple[str, ...],
    confirmed_only: bool,
    strict: bool,
    output: str,
    each_market: bool,
    sought: str | None,
    of: tuple[str, ...],
    full: bool,
    date: str,
    remarks: str,
    lab_file: str | None,
    with_record: bool,
    by: str,
    template: str | None,
    paper: str,
) -> None:
    """Write the RF exposure exhibit, whether or not the device passes."""
    if (kind := _SUFFIXES.get(Path(output).suffix.lower())) is None:
        hint = "end it in .pdf, .docx, .html or .md"
        raise InputError(Fault(named_place(output), "does not say which format to write", hint))
    if by and not with_record:
        raise click.UsageError("--by names who made a record, so it needs --with-record.")
    if of and sought is None:
        raise click.UsageError("--of names what --for varies, so it needs --for.")
    lab = load_lab(lab_file) if lab_file else Lab()
    results: Sequence[Assessment | MarketBounds]
    if sought is None:
        results = parts = _assessments(request.assess(rules, confirmed_only), each_market)
    else:
        results = found = _bounds(request, rules, sought, of, confirmed_only, each_market)
        parts = [at_bound(each) for each in found]
    assessment = Assessment(parts[0].device, tuple(market for each in parts for market in each.markets))
    assessment.ask_for_inputs()
    paths = _market_files(parts, output) if each_market else [output]
    for path in paths:
        if is_one_of(path, [request.file, template, lab_file, lab.template]):
            hint = "give --output another name"
            raise InputError(Fault(named_place(path), "is an input, and would be overwritten", hint))
    render = partial(render_exhibit, date=date, template=template, paper=paper, full=full, lab=lab, remarks=remarks)
    # An exhibit that is written from a record carries that very record, with its date and its maker.
    given = record_in(request.data) if with_record and not (rules or by or sought) else None
    exhibits = {
        path: render(results[at], kind, record=(given or record_bytes(parts[at], by)) if with_record else b"")
        for at, path in enumerate(paths)
    }
    _tell_user(assessment, [text for _, warnings in exhibits.values() for text in warnings])
    for path, (data, _) in exhibits.items():
        write_file(path, data)
        click.echo(f"Wrote {printable(path)}", err=True)
    click.echo("\n".join(_closing_lines(assessment)))
    finish(assessment.passed, assessment.provisional, strict)


def _closing_lines(assessment: Assessment) -> list[str]:
    if len(assessment.markets) == 1:
        return conclusion_lines(assessment.markets[0].deciding)
    lines, names = [], market_names(assessment)
    for name, market in zip(names, assessment.markets, strict=True):
        word = "PASS" if market.passed else "NOT PASSED"
        lines += [
            *paragraph(f"{name}: {word}. {qualified_conclusion(market.deciding)}"),
            *ruleset_lines(market.deciding),
        ]
    failed = [name for name, market in zip(names, assessment.markets, strict=True) if not market.passed]
    conclusion = f"{'NOT PASSED' if failed else 'PASS'}: {listed(failed or names)}."
    conclusion += f" PROVISIONAL: {reasons_text(assessment.provisional)}." * bool(assessment.provisional)
    return [*lines, *paragraph(conclusion, "Conclusion: ")]


def _filings(markets: Sequence[Sequence[RuleSet]], each_market: bool) -> list[list[int]]:
    """The indices of the markets that go into each file.

    Rule sets of one market stay together if one says that its bounds are incomplete without another, as the limits
    on exposure are without the caps on radiated power.
    """
    files: dict[str | int, list[int]] = {}
    for index, market in enumerate(markets):
        alike = [each for other in markets for each in other if market_name(other) == market_name(market)]
        together = any(one.complements(other) for one in alike for other in alike)
        files.setdefault("" if not each_market else market_name(market) if together else index, []).append(index)
    return list(files.values())


def _assessments(whole: Assessment, each_market: bool) -> list[Assessment]:
    filings = _filings([[each.ruleset for each in market.evaluations] for market in whole.markets], each_market)
    return [Assessment(whole.device, tuple(whole.markets[at] for at in filing)) for filing in filings]


def _bounds(
    request: DeviceRequest, rules: Sequence[str], key: str, of: Sequence[str], confirmed_only: bool, each_market: bool
) -> list[MarketBounds]:
    device, markets, only = markets_of(request, rules, confirmed_only)
    found = []
    for filing in _filings(markets, each_market):
        own = [markets[at] for at in filing]
        named = mapped(device, partial(Device.naming, markets=[[each.id for each in market] for market in own]))
        found.append(
            market_bounds(
                named if each_market else device, own, key, of=of, confirmed_only=only, rules_dir=request.rules_dir
            )
        )
    return found


def _market_files(parts: Sequence[Assessment], output: str) -> list[str]:
    """A file name for each part: exhibit.pdf becomes exhibit-canada.pdf."""
    names = market_names(Assessment(parts[0].device, tuple(each.markets[0] for each in parts)))
    path, endings = Path(output), [re.sub(r"\W+", "-", each.lower()).strip("-") for each in names]
    if len(set(endings)) < len(endings):
        endings = [f"{ending}-{number}" for number, ending in enumerate(endings, 1)]
    return [str(path.with_stem(f"{path.stem}-{ending}")) for ending in endings]


def _says_more(one: tuple[str, str], other: tuple[str, str]) -> bool:
    """Whether one market's warning is another's with further words put in."""
    if one[0] != other[0] or len(one[1]) <= len(other[1]):
        return False
    words = iter(re.findall(r"\w+", one[1]))
    return all(word in words for word in re.findall(r"\w+", other[1]))


def _tell_user(assessment: Assessment, warnings: list[str]) -> None:
    """What the author should check before filing, which is not for the reviewer's eyes."""
    evaluations = [each.deciding for each in assessment.markets]
    told = dict.fromkeys(note for each in evaluations for note in all_warnings(each))
    notes = named_notes(note for note in told if not any(_says_more(other, note) for other in told))
    lines = column_lines(assessment.device.columns)
    lines += [f"Warning: {printable(text)}" for text in dict.fromkeys([*notes, *warnings])]
    slips = source.slips if (source := assessment.device.source) else ()
    lines += notes_lines((("", each) for each in slips), "The source has these errors, which the exhibit lists:")
    lines += reading_lines(source)
    lines += [line for each in evaluations for line in correction_lines(each)]
    lines += [line for each in evaluations for line in unconfirmed_lines(each.ruleset, each.unconfirmed)]
    for line in lines:
        click.echo(line, err=True)
