"""rfexempt rules, and its commands list, new, show and provisions"""

import os

import click

from rfexempt.authoring.clauses import exactly, within_clause
from rfexempt.authoring.editing.scaffold import blank_ruleset, new_amendment, new_ruleset
from rfexempt.cli import rules_check, rules_confirm, rules_diff, rules_table
from rfexempt.cli.options import echo_json, format_option, rules_dir_option
from rfexempt.engine.checks.tables import recalculated
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.layout import paragraph
from rfexempt.reports.rules import provisions as views
from rfexempt.rulesets.catalog import find_homes, load_ruleset
from rfexempt.rulesets.model import Grid
from rfexempt.rulesets.provenance import bases_of
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, RuleError, listed, printable, suggest


@click.group("rules")
def command() -> None:
    """List, read, write and check rule sets."""


command.add_command(rules_check.check)
command.add_command(rules_check.test)
command.add_command(rules_check.examples)
command.add_command(rules_confirm.command)
command.add_command(rules_diff.command)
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
@click.option("--from", "original", metavar="ID", help="The rule set to amend or copy. Without it, start blank.")
@click.option("--amend", is_flag=True, help="Write an amendment, which states only what differs, in place of a copy.")
@click.option("--rules-dir", required=True, metavar="DIR", help="The folder for your own rule sets. It is created.")
@format_option
def new(new_id: str, original: str | None, amend: bool, rules_dir: str, output_format: str) -> None:
    """Start a rule set: an amendment of another, an editable copy, or a blank one. It never overwrites."""
    if original:
        start = new_amendment if amend else new_ruleset
        folder = start(new_id, load_ruleset(original, rules_dir if os.path.isdir(rules_dir) else None), rules_dir)
    elif amend:
        raise click.UsageError("--amend needs --from ID, the rule set to amend")
    else:
        folder = blank_ruleset(new_id, rules_dir)
    files = sorted(path.name for path in folder.glob("*.yaml"))
    if output_format == "json":
        echo_json({"id": new_id, "folder": str(folder), "files": files})
        return
    lines = [f"Created {new_id} in {folder}:", *(f"  {name}" for name in files)]
    lines += [f"Give it its own title in ruleset.yaml, {'add what differs' if amend else 'edit the rules'}, then run:"]
    click.echo("\n".join(map(printable, [*lines, f'  rfexempt rules check {new_id} --rules-dir "{rules_dir}"'])))


@command.command("show")
@click.argument("name", metavar="ID")
@click.argument("part", metavar="[NAME or CLAUSE]", required=False)
@rules_dir_option
@click.option(
    "--format", "output_format", type=click.Choice(["text", "json", "csv"]), default="text", help="CSV is for tables."
)
@click.option("--recalculated", "afresh", is_flag=True, help="Print a grid's cells as its formula gives them, as YAML.")
def show(name: str, part: str | None, rules_dir: tuple[str, ...], output_format: str, afresh: bool) -> None:
    """List a rule set's provisions, or print those with a name or in a clause, found by its number."""
    ruleset = load_ruleset(name, rules_dir)
    chosen, in_full = list(ruleset.provisions.values()), True
    if part is not None:
        named, within = exactly(ruleset, part), within_clause(ruleset, part)
        in_full = set(within) <= set(named)
        if not (chosen := named if in_full else list(dict.fromkeys([*within, *named]))):
            command = suggested("rules", "show", name)
            hint = suggest(part, ruleset.provisions) or f'"{command}" lists them'
            raise InputError(Fault(None, f'{ruleset.id} has no provision or clause "{part}"', hint))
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
    elif in_full or len(chosen) == 1:
        click.echo("\n\n".join(views.render_provision(each, ruleset) for each in chosen))
    else:
        click.echo(views.render_clause(chosen, ruleset))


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
