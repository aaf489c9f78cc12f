"""Provisions, tables and differences between rule sets, for people to read."""

import csv
import io
import json
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from rfexempt.authoring.diff import Difference
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.layout import paragraph, table
from rfexempt.rulesets.build_tables import DERIVED_MARK
from rfexempt.rulesets.model import (
    BandTable,
    Conditional,
    Constant,
    Grid,
    Input,
    Named,
    Provision,
    Rule,
    RuleSet,
    Value,
)
from rfexempt.support.errors import counted, printable

_MEANING_WIDTH = 50
_KINDS = {"BandTable": "table", "Grid": "table", "OutOfScope": "out of scope", "Notice": "warning"}


def kind_of(provision: Provision) -> str:
    name = type(provision).__name__
    return _KINDS.get(name, name.lower())


def facts(provision: Provision) -> dict[str, str]:
    found = {"id": provision.id, "kind": kind_of(provision)}
    found |= {key: getattr(provision, key) for key in ("clause", "source", "basis", "summary", "interpretation")}
    if isinstance(provision, Rule | Conditional) and provision.when:
        found["when"] = provision.when.text
    if isinstance(provision, Rule):
        found |= {"route": provision.route, "value": provision.value.text}
        found |= {"unrounded": provision.unrounded.text if provision.unrounded else ""}
        found |= {"below" if provision.strict else "at_most": provision.limit.text}
        found |= {"if_met": provision.if_met.id, "if_not": provision.if_not.id}
    elif isinstance(provision, Constant):
        found["value"] = plain(provision.number, 12)
    elif isinstance(provision, Value):
        cases = (case.formula.text + (f" when {case.when.text}" if case.when else "") for case in provision.cases)
        found["formula"] = "; otherwise ".join(cases)
    elif isinstance(provision, Input):
        found |= {"key": provision.key, "default": provision.default_text, "choices": ", ".join(provision.choices)}
    if isinstance(provision, Named | Rule):
        found["unit"] = provision.unit
    found |= {"examples": "; ".join(each.name for each in provision.examples), "file": provision.place.file_and_line}
    return {key: text for key, text in found.items() if text}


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


def provision_json(provision: Provision) -> dict[str, Any]:
    rows = table_rows(provision)
    return facts(provision) | ({"table": rows} if rows else {})


def render_provision(provision: Provision) -> str:
    lines = [line for key, text in facts(provision).items() for line in paragraph(text, f"{key + ':':<16}")]
    if rows := table_rows(provision):
        lines += ["", *table(rows[0], rows[1:], rows[0])]
    if isinstance(provision, Grid) and any(cell.derived for cells in provision.cells for cell in cells):
        lines += ["", f"{DERIVED_MARK} worked out, and not seen in print"]
    return "\n".join(lines)


def _meaning(provision: Provision) -> str:
    text = getattr(provision, "label", "") or getattr(provision, "title", "") or provision.summary
    if text == provision.id.replace("_", " "):
        text = provision.summary or text
    return textwrap.shorten(text, _MEANING_WIDTH, placeholder=" ...")


def render_index(ruleset: RuleSet) -> str:
    lines = paragraph(f"{ruleset.pin}: {ruleset.title}")
    for kind in dict.fromkeys(map(kind_of, ruleset.provisions.values())):
        own = (each for each in ruleset.provisions.values() if kind_of(each) == kind)
        rows = [[each.id, _meaning(each), getattr(each, "unit", ""), each.clause, each.basis] for each in own]
        lines += ["", *table((kind.capitalize(), "Meaning", "Unit", "Clause", "Basis"), rows)]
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
    try:
        json.loads(cell)
    except ValueError:
        return "'" * cell.startswith(("=", "+", "-", "@")) + printable(cell)
    return cell


def _markdown_row(cells: Iterable[str]) -> str:
    escapes = str.maketrans({sign: f"\\{sign}" for sign in "\\|<*[`"})
    return f"| {' | '.join(printable(cell).translate(escapes) for cell in cells)} |"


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
    return "\n".join(lines)


def render_difference(old: RuleSet, new: RuleSet, difference: Difference) -> str:
    lines = [printable(f"From {old.pin} to {new.pin}"), ""]
    if not difference.changes:
        return "\n".join([*lines, "Nothing changed."])
    for change in difference.changes:
        word = "Added" if change.before is None else "Removed" if change.after is None else "Changed"
        lines += paragraph(f"{word} {' > '.join(change.path)}")
        for label, text in (("was", change.before), ("now", change.after)):
            prefix = f"  {label}: " if word == "Changed" else "  "
            lines += [line for part in (text or "").split("\n") for line in paragraph(part, prefix, " " * 7)]
    lines += ["", "Inputs whose verdict flips:" if difference.flips else "No input that was tried flips its verdict."]
    for flip in difference.flips:
        lines += paragraph(flip.subject, "  NOW PASSES  " if flip.passes_now else "  now fails   ")
        lines += paragraph(f"was {flip.before}; now {flip.after}", " " * 14)
    return "\n".join([*lines, "", f"{counted(len(difference.changes), 'change')}."])
