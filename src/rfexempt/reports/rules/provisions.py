"""A rule set's provisions and tables, for people to read."""

import csv
import io
import json
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rfexempt.authoring.editing.confirmation import still_open
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.amended_provisions import is_outdated
from rfexempt.reports.layout import paragraph, table
from rfexempt.rulesets.chain import file_name
from rfexempt.rulesets.model import (
    Axis,
    BandTable,
    Conditional,
    Constant,
    Grid,
    Input,
    Named,
    Notice,
    OutOfScope,
    Provision,
    Route,
    Rule,
    RuleSet,
    Value,
)
from rfexempt.rulesets.provenance import bases_of, is_amendment, provenance, revision_at
from rfexempt.rulesets.sections import DERIVED_MARK
from rfexempt.support.commands import suggested
from rfexempt.support.errors import abridged, counted, listed, printable

_MEANING_WIDTH = 50
_KINDS = {
    "BandTable": "table",
    "Grid": "table",
    "OutOfScope": "out of scope",
    "NamedBand": "named band",
    "Notice": "warning",
}


def kind_of(provision: Provision) -> str:
    name = type(provision).__name__
    return _KINDS.get(name, name.lower())


def facts(provision: Provision, ruleset: RuleSet | None = None) -> dict[str, str]:
    """The fields of a provision as text. With its rule set, also which revision brought, amended or confirmed it."""
    found = {"id": provision.id, "kind": kind_of(provision)}
    found |= {key: getattr(provision, key) for key in ("clause", "source", "basis", "summary", "interpretation")}
    if isinstance(provision, Rule | Conditional) and provision.when:
        found["when"] = provision.when.text
    if isinstance(provision, Rule):
        found |= {"route": provision.route, "mandatory": "true" * provision.mandatory}
        if provision.met_when:
            found["met_when"] = provision.met_when.text
        else:
            found |= {"value": provision.value.text, "unrounded": getattr(provision.unrounded, "text", "")}
            found["below" if provision.strict else "at_most"] = provision.limit.text
        found |= {"if_met": provision.if_met.id, "if_not": provision.if_not.id}
    elif isinstance(provision, Constant):
        found["value"] = plain(provision.number, 12)
    elif isinstance(provision, Value):
        cases = (case.formula.text + (f" when {case.when.text}" if case.when else "") for case in provision.cases)
        found["formula"] = "; otherwise ".join(cases)
    elif isinstance(provision, Input):
        found |= {"key": provision.key, "default": provision.default_text, "choices": ", ".join(provision.choices)}
        found["option"] = "picked for the whole device" * provision.option
    elif isinstance(provision, Grid):
        found |= {"rows": _reading(provision.rows), "columns": _reading(provision.columns)}
    elif isinstance(provision, BandTable):
        found |= {"by": provision.by.text, "shared_edge": provision.shared_edge, "beyond": provision.beyond}
    elif isinstance(provision, OutOfScope):
        found |= {"outcome": provision.outcome.id, "requirement": provision.requirement, "closes": provision.closes}
    elif isinstance(provision, Route):
        found["requirement"] = provision.requirement
    elif isinstance(provision, Notice):
        found["for_rules_using"] = provision.for_rules_using
    if isinstance(provision, Named | Rule):
        found |= {"unit": provision.unit, "show_in": provision.shown_unit * (provision.shown_unit != provision.unit)}
    if isinstance(provision, Named) and provision.without:
        found["without"] = provision.without.text
    examples = (each.name + " (accepted, not as printed)" * each.accepted for each in provision.examples)
    found |= {"examples": "; ".join(examples), "file": provision.place.file_and_line}
    if ruleset:
        origin = provenance(ruleset, provision)
        found |= {"revision": origin.revision, "amended": "; ".join(map(str, origin.history))}
        old = [key for key in ("summary", "interpretation") if key in found and is_outdated(ruleset, provision, key)]
        found |= {key: f"{found[key]} (Written before it was amended.)" for key in old if found[key]}
        found["confirmed"] = "; ".join(map(str, origin.confirmations))
        found["unconfirmed_by"] = "; ".join(f'"{each.name}": {each}' for each in origin.doubts)
    return {key: text for key, text in found.items() if text}


def _reading(axis: Axis) -> str:
    ways = {"by": axis.by.text, "read": axis.read, "linear_when": axis.linear_when.text if axis.linear_when else ""}
    ways |= {"beyond": axis.beyond, "above_last": axis.above_last}
    return ", ".join(f"{key} {text}" for key, text in ways.items() if text)


def table_rows(provision: Provision) -> list[list[str]]:
    """A table's header and rows. Anything else has none."""
    if isinstance(provision, BandTable):
        header = [f"{provision.by.text} from", "to", with_unit("value", provision.unit and f"({provision.unit})")]
        return [header, *([plain(b.start, 12), plain(b.end, 12), b.formula.text] for b in provision.bands)]
    if not isinstance(provision, Grid):
        return []
    corner = f"{provision.rows.by.text} / {provision.columns.by.text}"
    rows = [[corner, *(heading.label for heading in provision.columns.headings)]]
    for heading, cells in zip(provision.rows.headings, provision.cells, strict=True):
        rows.append([heading.label, *(cell.text + DERIVED_MARK * cell.derived for cell in cells)])
    return rows


def provision_json(provision: Provision, ruleset: RuleSet | None = None) -> dict[str, Any]:
    rows = table_rows(provision)
    return facts(provision, ruleset) | ({"table": rows} if rows else {})


def render_provision(provision: Provision, ruleset: RuleSet | None = None) -> str:
    lines = [line for key, text in facts(provision, ruleset).items() for line in paragraph(text, f"{key + ':':<17}")]
    if rows := table_rows(provision):
        lines += ["", *table(rows[0], rows[1:], rows[0])]
    if isinstance(provision, Grid) and any(cell.derived for cells in provision.cells for cell in cells):
        lines += ["", f"{DERIVED_MARK} worked out, and not seen in print"]
    if isinstance(provision, Grid) and ruleset:
        lines += [line for text in _amended_cells(provision, ruleset) for line in ("", *paragraph(text))]
    return "\n".join(lines)


def render_clause(provisions: Sequence[Provision], ruleset: RuleSet) -> str:
    """Each provision of a clause in a few lines: where it stands, what it says, and its formulas."""
    lines: list[str] = []
    for each in provisions:
        found = facts(each, ruleset)
        lines += paragraph(f"{each.clause}  {found['kind']} {each.id}", "", "    ")
        lines += [printable(f"    {found['file']}"), *paragraph(found.get("summary", ""), "    ")]
        formulas = (key for key in ("when", "value", "formula", "at_most", "below", "met_when") if key in found)
        lines += [*(line for key in formulas for line in paragraph(found[key], f"    {key}: ")), ""]
    command = suggested("rules", "show", ruleset.id, provisions[0].id)
    return "\n".join([*lines, printable(f"To see one in full: {command}")])


def _amended_cells(grid: Grid, ruleset: RuleSet) -> Iterator[str]:
    """For a grid whose cells come from several revisions, which came from each."""
    homes: dict[tuple[str, str], list[str]] = {}
    for row, cells in zip(grid.rows.headings, grid.cells, strict=True):
        for column, cell in zip(grid.columns.headings, cells, strict=True):
            home = revision_at(ruleset, cell.place), cell.place.source.name
            homes.setdefault(home, []).append(f"{row.label} / {column.label}")
    if len(homes) > 1:
        *few, most = sorted(homes, key=lambda home: len(homes[home]))
        yield from (f"From {home[0]}, {home[1]}: {listed(abridged(homes[home], 20))}." for home in few)
        yield f"The other cells are from {most[0]}, {most[1]}."


def _meaning(provision: Provision) -> str:
    text = getattr(provision, "label", "") or getattr(provision, "title", "") or provision.summary
    if text == provision.id.replace("_", " "):
        text = provision.summary or text
    return textwrap.shorten(text, _MEANING_WIDTH, placeholder=" ...")


def render_index(ruleset: RuleSet) -> str:
    lines = paragraph(f"{ruleset.pin}: {ruleset.title}")
    amends = is_amendment(ruleset)
    lines += paragraph(f"Amends {', which amends '.join(bases_of(ruleset))}.") if amends else []

    def home(provision: Provision) -> str:
        return f"{revision_at(ruleset, provision.place)}, {file_name(provision.place.source)}" * amends

    for kind in dict.fromkeys(map(kind_of, ruleset.provisions.values())):
        own = (each for each in ruleset.provisions.values() if kind_of(each) == kind)
        rows = [
            [each.id, _meaning(each), getattr(each, "unit", ""), each.clause, each.basis, home(each)] for each in own
        ]
        lines += ["", *table((kind.capitalize(), "Meaning", "Unit", "Clause", "Basis", "From"), rows)]
    return "\n".join(lines)


def table_csv(provision: Provision) -> str:
    """Cells are bare numbers, for a spreadsheet. A grid's last column lists those that were not seen in print."""
    header, *rows = table_rows(provision)
    if isinstance(provision, Grid):
        for row in rows:
            derived = [label for label, cell in zip(header[1:], row[1:], strict=True) if cell.endswith(DERIVED_MARK)]
            row[:] = [*(cell.removesuffix(DERIVED_MARK) for cell in row), "; ".join(derived)]
        header.append("derived columns")
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in (header, *rows))
    return stream.getvalue()


def cells_yaml(rows: Sequence[Sequence[str]]) -> str:
    """Indented as under a table in a rule file."""
    width = max(len(text) for row in rows for text in row)
    lines = (
        f"      {key + ':':<{width + 1}} [{', '.join(f'{cell:>{width}}' for cell in cells)}]" for key, *cells in rows
    )
    return "\n".join(["    cells:", *lines])


def _inert(cell: str) -> str:
    """The cell as text that a spreadsheet will not run as a formula."""
    try:
        json.loads(cell)
    except ValueError:
        return "'" * cell.startswith(("=", "+", "-", "@")) + printable(cell)
    return cell


def _escaped(text: str) -> str:
    return printable(text).translate({ord(sign): f"\\{sign}" for sign in "\\|<*[`"})


def _markdown_row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(map(_escaped, cells))} |"


def provisions_markdown(rulesets: Sequence[RuleSet]) -> str:
    """Every provision that has a basis. One that an earlier set has word for word is not repeated."""
    lines: list[str] = []
    earlier: dict[tuple[str, ...], str] = {}
    for ruleset in rulesets:
        rows = [(p.id, p.clause, p.basis, p.summary, p.interpretation) for p in ruleset.provisions.values() if p.basis]
        lines += [f"## {ruleset.id}", "", "| Provision | Clause | Basis | Says | Read as |", "|---|---|---|---|---|"]
        lines += [*(_markdown_row(row) for row in rows if row not in earlier), ""]
        for home in dict.fromkeys(earlier[row] for row in rows if row in earlier):
            names = ", ".join(f"`{row[0]}`" for row in rows if earlier.get(row) == home)
            lines += [f"As in {home}: {names}.", ""]
        earlier = dict.fromkeys(rows, ruleset.id) | earlier
        lines += _confirmation_lines(ruleset)
    return "\n".join(lines)


def _confirmation_lines(ruleset: RuleSet) -> Iterator[str]:
    confirmed = [
        (x.id, str(each)) for x in ruleset.provisions.values() for each in provenance(ruleset, x).confirmations
    ]
    if confirmed:
        yield from ("| Confirmed | How |", "|---|---|", *map(_markdown_row, confirmed), "")
    items = [f"`{each.provision.id}`{f' ({_escaped(each.why)})' * bool(each.why)}" for each in still_open(ruleset)]
    yield from (f"Still open in {ruleset.id}: {', '.join(items) or 'nothing'}.", "")


def render_open(ruleset: RuleSet) -> str:
    found = still_open(ruleset)
    rows = [[x.provision.id, kind_of(x.provision), x.provision.clause, x.provision.basis, x.why] for x in found]
    head = printable(f"{ruleset.pin}: {counted(len(found), 'provision')} still open")
    return "\n".join([head, "", *table(("Provision", "Kind", "Clause", "Basis", "Why"), rows)] if found else [head])
