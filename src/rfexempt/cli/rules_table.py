"""rfexempt rules table"""

from typing import Any

import click

from rfexempt.authoring.editing.revision import Revision
from rfexempt.authoring.editing.table_import import TableOptions, with_recalculated, with_table
from rfexempt.cli.options import echo_json, format_option, rules_dir_option
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.layout import paragraph
from rfexempt.reports.rules import provisions as views
from rfexempt.rulesets.amending.ledger import BASES
from rfexempt.rulesets.catalog import find_home
from rfexempt.support.errors import Fault, RuleError, listed
from rfexempt.support.files import STANDARD_INPUT, read_bytes

_READ = click.Choice(["exact", "lower", "higher", "linear"])


@click.command("table")
@click.argument("name", metavar="ID")
@click.argument("table", metavar="NAME")
@click.argument("file", metavar="[FILE]", required=False)
@click.option("--source", metavar="TITLE", help='The document that prints it, or a key under "sources".')
@click.option("--clause", metavar="TEXT", help="Its number there, such as Table 1.")
@click.option("--basis", type=click.Choice(BASES[::-1]), help="How well it is confirmed. Without this, it is not.")
@click.option("--summary", metavar="TEXT", help="What it says, in a sentence.")
@click.option("--rows-by", metavar="NAME", help="The input or value that selects the row.")
@click.option("--columns-by", metavar="NAME", help="The input or value that selects the column.")
@click.option("--read-rows", type=_READ, help="How a figure between two rows is read. For a new grid: exact.")
@click.option("--read-columns", type=_READ, help="The same for columns.")
@click.option("--beyond", type=click.Choice(["no_value", "nearest"]), help="What lies outside the table.")
@click.option("--unit", metavar="UNIT", help="The unit of the cells, or 1 for plain numbers.")
@click.option("--number", "numbers", type=int, multiple=True, help="Which of the file's tables. Repeat it for parts.")
@click.option("--transpose", is_flag=True, help="Exchange rows and columns.")
@click.option("--encoding", metavar="NAME", help="The encoding of a text file that is not Unicode.")
@click.option(
    "--recalculated", "afresh", is_flag=True, help="In place of FILE: take the cells from the grid's formula."
)
@rules_dir_option
@format_option
def command(
    name: str, table: str, file: str | None, afresh: bool, rules_dir: tuple[str, ...], output_format: str, **said: Any
) -> None:
    """Write a grid from a spreadsheet, document or pasted text into your rule set, new or in place of the old one.

    FILE is - for text pasted on standard input.
    """
    given = {key: each for key, each in said.items() if each}
    if afresh == bool(file) or (afresh and given):
        raise click.UsageError("give FILE and its options, or --recalculated alone")
    revision, notes = Revision.open(find_home(name, rules_dir)), list[str]()
    if file:
        shown = "pasted text" if file == STANDARD_INPUT else file
        revision, notes = with_table(revision, table, read_bytes(file), shown, TableOptions(**given))
    else:
        revision = with_recalculated(revision, table)
    try:
        ruleset = revision.build()
    except RuleError as error:
        raise RuleError(Fault(None, "nothing was written, since the rule set would not load:"), *error.faults) from None
    written = list(map(str, revision.save()))
    grid = ruleset.names[table]
    if output_format == "json":
        found = {"table": views.provision_json(grid, ruleset), "files": written, "warnings": notes}
        echo_json({"ruleset": ruleset_json(ruleset)} | found)
        return
    notes += [f"Written to {listed(written)}. Compare it with your source." if written else "Nothing changed."]
    click.echo("\n".join([views.render_provision(grid, ruleset), "", *(x for note in notes for x in paragraph(note))]))
