"""rfexempt rules"""

import os
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import click

from rfexempt.authoring.checking.cells import recalculated
from rfexempt.authoring.checking.check import check_files
from rfexempt.authoring.checking.examples import run_examples
from rfexempt.authoring.diff import diff_rulesets
from rfexempt.authoring.editing.scaffold import new_amendment, new_ruleset
from rfexempt.cli import rules_confirm, rules_table
from rfexempt.cli.common import echo_json, finish, format_option, rules_dir_option
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.layout import paragraph
from rfexempt.reports.rules import provisions as views
from rfexempt.reports.rules.changed_examples import changed_examples
from rfexempt.rulesets.catalog import find_home, find_homes, load_ruleset, superseded_bases
from rfexempt.rulesets.model import Grid
from rfexempt.rulesets.provenance import bases_of
from rfexempt.rulesets.wording import wording_faults
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, RuleError, counted, listed, printable, suggest

# The faults of a rule set, further keys for JSON, and further lines for the terminal.
Findings = tuple[list[Fault], dict[str, Any], list[str]]


@click.group("rules")
def command() -> None:
    """List, read, write and check rule sets."""


command.add_command(rules_confirm.command)
command.add_command(rules_table.command)


@command.command("list")
@rules_dir_option
@format_option
def list_rules(rules_dir: tuple[str, ...], output_format: str) -> None:
    """List the rule sets, with their hashes, dates and status."""
    rows = []
    faults: list[Fault] = []
    for home in find_homes(rules_dir).values():
        try:
            ruleset = home.load()
        except RuleError as error:
            faults += error.faults
            continue
        dates = {"published": ruleset.published, "effective": ruleset.effective, "status": ruleset.status}
        bases = bases_of(ruleset)
        rows.append(
            ruleset_json(ruleset) | dates | {"shipped": home.shipped, "market": ruleset.market, "amends": bases}
        )
        if output_format == "text":
            click.echo(printable(f"{ruleset.pin}  ({'shipped' if home.shipped else home.folder})"))
            market = ruleset.market * (ruleset.market != ruleset.id)
            facts = {"title": ruleset.title, "market": market, "amends": ", which amends ".join(bases)} | dates
            lines = [line for key, text in facts.items() for line in paragraph(text, f"  {key.title() + ':':<11}")]
            click.echo("\n".join([*lines, ""]))
    if output_format == "json":
        echo_json({"rulesets": rows})
    if faults:
        raise RuleError(*faults)


@command.command("new")
@click.argument("new_id", metavar="ID")
@click.option("--from", "original", required=True, metavar="ID", help="The rule set to amend or copy.")
@click.option("--amend", is_flag=True, help="Write an amendment, which states only what differs, in place of a copy.")
@click.option("--rules-dir", required=True, metavar="DIR", help="The folder for your own rule sets. It is created.")
@format_option
def new(new_id: str, original: str, amend: bool, rules_dir: str, output_format: str) -> None:
    """Start a revision as an amendment of another or as an editable copy. It never overwrites."""
    start = new_amendment if amend else new_ruleset
    folder = start(new_id, load_ruleset(original, rules_dir if os.path.isdir(rules_dir) else None), rules_dir)
    files = sorted(path.name for path in folder.glob("*.yaml"))
    if output_format == "json":
        echo_json({"id": new_id, "folder": str(folder), "files": files})
        return
    lines = [f"Created {new_id} in {folder}:", *(f"  {name}" for name in files)]
    lines += [f"Give it its own title in ruleset.yaml, {'add what differs' if amend else 'edit the rules'}, then run:"]
    click.echo("\n".join(map(printable, [*lines, f'  rfexempt rules check {new_id} --rules-dir "{rules_dir}"'])))


def _indented(line: str) -> list[str]:
    """A line that is indented already is YAML to copy, and stays whole."""
    return [printable(line)] if line.startswith(" ") else paragraph(line, "  ")


def _examine(name: str | None, rules_dir: tuple[str, ...], as_json: bool, look: Callable[[str], Findings]) -> None:
    """Report on one rule set or all. One that does not load is a finding, and the others are still examined."""
    rows = []
    for each in [name] if name else find_homes(rules_dir):
        find_home(each.partition("#")[0], rules_dir)  # an unknown id is bad usage, not a finding
        try:
            faults, more, lines = look(each)
        except RuleError as error:
            faults, more, lines = list(error.faults), {}, ["It does not load. Mend these, then run this again."]
        rows.append({"id": each, "passed": not faults, "faults": [fault.as_json() for fault in faults]} | more)
        if not as_json:
            summary = printable(f"{each}: {counted(len(faults), 'fault') if faults else 'no faults'}")
            click.echo("\n".join([*map(str, faults), summary, *(x for line in lines for x in _indented(line))]))
    passed = all(row["passed"] for row in rows)
    if as_json:
        echo_json({"passed": passed, "rulesets": rows})
    finish(passed)


@command.command("check")
@click.argument("name", metavar="[ID]", required=False)
@rules_dir_option
@format_option
def check(name: str | None, rules_dir: tuple[str, ...], output_format: str) -> None:
    """Find faults, gaps, overlaps and unreachable rules, in one rule set or in all."""

    def look(name: str) -> Findings:
        files = load_ruleset(name, rules_dir).files if "#" in name else find_home(name, rules_dir).files()
        faults, loads, complete = check_files(name, files)
        lines = [] if loads else ["It does not load."]
        lines += [] if complete else ["These faults keep some checks from running. Mend them, then run this again."]
        ruleset = load_ruleset(name, rules_dir) if loads else None
        warnings = [*superseded_bases(ruleset, rules_dir), *wording_faults(ruleset)] if ruleset else []
        lines += [f"Warning: {each.place}: {each.message}{f'; {each.hint}' * bool(each.hint)}" for each in warnings]
        return faults, {"loads": loads, "complete": complete, "warnings": [x.as_json() for x in warnings]}, lines

    _examine(name, rules_dir, output_format == "json", look)


@command.command("test")
@click.argument("name", metavar="[ID]", required=False)
@rules_dir_option
@format_option
def test(name: str | None, rules_dir: tuple[str, ...], output_format: str) -> None:
    """Run the examples in one rule set or in all, and name the rules that none reached."""

    def look(name: str) -> Findings:
        ruleset = load_ruleset(name, rules_dir)
        report = run_examples(ruleset)
        total, failed = len(report.results), sum(bool(each.faults) for each in report.results)
        lacks = {"unreached": "reaches", "never_passing": "passes", "never_failing": "fails"}
        more = {key: list(getattr(report, key)) for key in lacks}
        lines = [f"No example {verb}: {listed(more[key])}." for key, verb in lacks.items() if more[key]]
        changed = [{"provision": each.provision, "example": each.name} for each in report.changed]
        counts = {"examples": total, "failed": failed, "changed": changed}
        lines += changed_examples(ruleset, report.changed)
        return report.faults, counts | more, [f"{total - failed} of {counted(total, 'example')} hold.", *lines]

    _examine(name, rules_dir, output_format == "json", look)


@command.command("show")
@click.argument("name", metavar="ID")
@click.argument("part", metavar="[RULE or TABLE]", required=False)
@rules_dir_option
@click.option(
    "--format", "output_format", type=click.Choice(["text", "json", "csv"]), default="text", help="CSV is for tables."
)
@click.option("--recalculated", "afresh", is_flag=True, help="Print a grid's cells as its formula gives them, as YAML.")
def show(name: str, part: str | None, rules_dir: tuple[str, ...], output_format: str, afresh: bool) -> None:
    """List a rule set's provisions, or print those with an id or clause."""
    ruleset = load_ruleset(name, rules_dir)
    chosen = list(ruleset.provisions.values())
    if part is not None:
        wanted = part.casefold().replace("-", "_")
        chosen = [p for p in chosen if wanted in (p.id.replace("-", "_"), p.clause.casefold() or None)]
        if not chosen:
            command = suggested("rules", "show", name)
            hint = suggest(part, ruleset.provisions) or f'"{command}" lists them'
            raise InputError(Fault(None, f'{ruleset.id} has no provision "{part}"', hint))
    if afresh:
        grid = chosen[0] if part is not None and len(chosen) == 1 else None
        if not isinstance(grid, Grid) or not any(grid.cell_formulas()) or output_format != "text":
            raise InputError(
                Fault(None, "--recalculated needs the name of one grid that has a formula, and no --format")
            )
        click.echo(views.cells_yaml(recalculated(ruleset, grid)))
    elif output_format == "json":
        echo_json({"ruleset": ruleset_json(ruleset), "provisions": [views.provision_json(x, ruleset) for x in chosen]})
    elif output_format == "csv":
        tables = [each for each in chosen if views.table_rows(each)]
        if part is None or len(tables) != 1:
            known = listed((each.id for each in ruleset.names.values() if views.table_rows(each)), "or")
            raise InputError(Fault(None, "CSV needs the name of one table", f"choose from {known}"))
        click.echo(views.table_csv(tables[0]), nl=False)
    elif part is None:
        click.echo(views.render_index(ruleset))
    else:
        click.echo("\n\n".join(views.render_provision(each, ruleset) for each in chosen))


@command.command("provisions")
@click.argument("names", metavar="ID...", nargs=-1, required=True)
@rules_dir_option
@click.option("--open", "only_open", is_flag=True, help="List only what is still to be confirmed, as plain text.")
def provisions(names: tuple[str, ...], rules_dir: tuple[str, ...], only_open: bool) -> None:
    """Print each provision with its basis and interpretation, and what is still open, as Markdown."""
    rulesets = [load_ruleset(name, rules_dir) for name in names]
    if only_open:
        click.echo("\n\n".join(map(views.render_open, rulesets)))
    else:
        click.echo(views.provisions_markdown(rulesets), nl=False)


@command.command("diff")
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@rules_dir_option
@format_option
def diff(first: str, second: str, rules_dir: tuple[str, ...], output_format: str) -> None:
    """Say what changed from A to B, and give inputs whose verdict flips."""
    before, after = load_ruleset(first, rules_dir), load_ruleset(second, rules_dir)
    difference = diff_rulesets(before, after)
    if output_format == "json":
        echo_json({"from": ruleset_json(before), "to": ruleset_json(after)} | asdict(difference))
    else:
        click.echo(views.render_difference(before, after, difference))
