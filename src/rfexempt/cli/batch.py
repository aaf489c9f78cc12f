"""rfexempt batch"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rfexempt.cli.options import (
    all_pages_option,
    answer_option,
    confirmed_only_option,
    finish,
    markets_option,
    reviewed_by_option,
    rules_dir_option,
    strict_option,
)
from rfexempt.devices.settings import parse_settings, reviewer
from rfexempt.engine.assessment.other_sets import declared_by
from rfexempt.engine.binding import bind_inputs
from rfexempt.engine.device import parse_markets
from rfexempt.reports.reading import column_lines
from rfexempt.rulesets.catalog import load_ruleset
from rfexempt.rulesets.markets import load_markets
from rfexempt.rulesets.model import Level, RuleSet
from rfexempt.support.errors import Fault, InputError, counted, named_place, printable
from rfexempt.support.extras import require
from rfexempt.support.files import is_one_of
from rfexempt.support.provisional import Provisional

if TYPE_CHECKING:
    from rfexempt.batch.results import Tally

_SUFFIXES = {".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".xlsx": "xlsx"}
_ALSO_COUNTED = {
    "excused": "Not counted, since another rule set of their market passes: {rows}.",
    "left_out": "Not counted, since they are not sold in that market: {rows}.",
    "provisional": 'Provisional: {rows} (in the first, {first}). See the columns "provisional" and "unread".',
    "warnings": 'With warnings: {rows}. See the column "warnings".',
    "unconfirmed": 'Resting on unconfirmed provisions: {rows}. See the column "unconfirmed".',
    "error": "First error: {first}",
}


@click.command("batch")
@click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")
@markets_option
@click.option("--output", "-o", required=True, metavar="OUT", help="The file to write: .csv, .jsonl or .xlsx.")
@click.option("--against", metavar="ID", help="A second rule set. Verdicts that change under it are marked.")
@click.option("--jobs", type=click.IntRange(1, 60), default=1, metavar="N", help="Processes to use. One by default.")
@click.option("--set", "settings", multiple=True, metavar='"KEY=VALUE"', help="An input for each row that lacks it.")
@click.option(
    "--option", "choices", multiple=True, metavar="KEY=VALUE", help="A method that the rule set lets you pick."
)
@click.option("--column", "columns", multiple=True, metavar='"HEADER=INPUT"', help="What a table's column holds.")
@answer_option
@click.option("--encoding", metavar="NAME", help="The files' encoding if it is not Unicode, such as gbk.")
@rules_dir_option
@confirmed_only_option
@reviewed_by_option
@all_pages_option
@strict_option
def command(
    inputs: tuple[str, ...],
    rules: tuple[str, ...],
    output: str,
    against: str | None,
    jobs: int,
    settings: tuple[str, ...],
    choices: tuple[str, ...],
    columns: tuple[str, ...],
    answers: tuple[str, ...],
    encoding: str | None,
    rules_dir: tuple[str, ...],
    confirmed_only: bool,
    reviewed_by: str | None,
    all_pages: bool,
    strict: bool,
) -> None:
    """Judge large tables, or folders of device files, into one file.

    Each row of a table is judged alone. A bad row or file becomes an error row, and the exit status is then 2.

    \b
    rfexempt batch radios.csv --rules ID --output results.csv
    rfexempt batch products/ --against ID --output affected.xlsx
    """
    from rfexempt.batch.options import Options
    from rfexempt.batch.pieces import list_files, size_of
    from rfexempt.batch.workers import run_batch

    if (output_format := _SUFFIXES.get(Path(output).suffix.lower())) is None:
        raise InputError(Fault(named_place(f"--output {output}"), "must end in .csv, .jsonl or .xlsx"))
    if output_format == "xlsx":
        require("openpyxl", "xlsx", "Writing a workbook")
    markets = load_markets(parse_markets(rules), rules_dir, named_place("--rules"))
    second = load_ruleset(against, rules_dir, place=named_place("--against")) if against else None
    options = Options(markets, second, confirmed_only, settings, columns, encoding, rules_dir, choices, answers)
    options = options._replace(reviewed_by=reviewer(reviewed_by), all_pages=all_pages)
    _check_settings([*settings, *choices], options.rulesets, rules_dir)
    files, notes = list_files(inputs)
    if is_one_of(output, (each.file for each in files)):
        raise InputError(Fault(named_place(output), "is one of the inputs", "give --output another name"))
    total, hidden = max(1, sum(map(size_of, files))), not sys.stderr.isatty()
    with _long_run(), click.progressbar(length=total, label="Judging", file=sys.stderr, hidden=hidden) as bar:
        tally = run_batch(files, options, output, output_format, jobs, bar.update)
    for line in (*column_lines(tally.columns), *notes, *_summary(tally, output, second)):
        click.echo(printable(line), err=True)
    if tally.counts["error"] or tally.counts["left_out"] == tally.counts["rows"]:
        click.get_current_context().exit(2)
    reasons = [Provisional("reading", tally.firsts["provisional"])] if tally.counts["provisional"] else []
    finish(not tally.counts["not passed"], reasons, strict)


def _check_settings(settings: list[str], rulesets: list[RuleSet], rules_dir: tuple[str, ...]) -> None:
    """A mistake in --set is told once, not in every row."""
    faults: list[Fault] = []
    entries = list({entry.key: entry for entry in parse_settings(settings)}.values())  # of positions, one will do
    known = declared_by([entry.key for entry in entries], rulesets, rules_dir) if rulesets else set()
    for ruleset in rulesets:
        own = [entry for entry in entries if entry.key in ruleset.transmitter.inputs or entry.key not in known]
        bind_inputs(own, ruleset, Level.TRANSMITTER, "--set", named_place("--set"), faults)
    if faults := [fault for fault in dict.fromkeys(faults) if fault.code != "missing"]:
        raise InputError(*faults)


@contextmanager
def _long_run() -> Iterator[None]:
    """A request to stop unwinds as Ctrl-C does, which removes the unfinished file."""
    stops = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    main = threading.current_thread() is threading.main_thread()
    stops = [stop for stop in stops if main and signal.getsignal(stop) == signal.SIG_DFL]
    for stop in stops:
        signal.signal(stop, signal.default_int_handler)
    try:
        yield
    finally:
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)


def _summary(tally: "Tally", output: str, against: RuleSet | None) -> Iterator[str]:
    counts, passed = tally.counts, "passed under both rule sets" if against else "passed"
    verdicts = f"{counts['passed']:,} {passed}, {counts['not passed']:,} did not, {counted(counts['error'], 'error')}"
    yield f"Wrote {counted(counts['rows'], 'row')} to {output}: {verdicts}."
    if against:
        yield f"Changed under {against.id}: {counted(counts['changed'], 'verdict')}."
    for key, sentence in _ALSO_COUNTED.items():
        if counts[key]:
            yield sentence.format(rows=counted(counts[key], "row"), first=tally.firsts.get(key))
