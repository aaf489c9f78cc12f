"""What the reader did not read in a document, as a short list for the terminal."""

from collections.abc import Iterable

from rfexempt.engine.device import ColumnReading
from rfexempt.reports.layout import paragraph, table
from rfexempt.support.errors import counted, listed
from rfexempt.support.provisional import SourceDocument, Unread

_ENTRIES_SHOWN = 10
_CHARACTERS_SHOWN = 200


def reading_lines(source: SourceDocument | None, whole: bool = False) -> list[str]:
    """Say whether the reading is proved and list what is unread. Unless `whole`, the list is cut to a screen."""
    if source is None:
        return []
    lines = paragraph("The inputs that were read give the results that the document prints.") if source.proved else []
    count = counted(len(source.unread), "passage")
    if source.unread and source.reviewed_by and not whole:
        lines += paragraph(f"{source.reviewed_by} has reviewed the {count} that rfexempt did not read.")
    elif source.unread:
        lines.append("Not read, the most telling first:")
        for number, each in enumerate(source.unread if whole else source.unread[:_ENTRIES_SHOWN], 1):
            lines += paragraph(_entry(each, source, whole), f"{number:>3}. ")
        cut = len(source.unread) > _ENTRIES_SHOWN or any(len(x.text) > _CHARACTERS_SHOWN for x in source.unread)
        advice = f'"rfexempt review" prints all {count} in full. ' if cut and not whole else ""
        advice += 'If nothing here bears on the verdict, give --reviewed-by "Your Name".' * (not source.reviewed_by)
        lines += paragraph(advice)
    return [*lines, ""] if lines else []


def _entry(unread: Unread, source: SourceDocument, whole: bool) -> str:
    """The file's name is left out of the place, because the heading of the output has it."""
    place = unread.place.partition(source.name)[2]
    place = f"line {place[1:]}" if place.startswith(":") else place.lstrip(", ")
    text = unread.text if whole or len(unread.text) <= _CHARACTERS_SHOWN else f"{unread.text[:_CHARACTERS_SHOWN]}..."
    return f"{place or unread.place}: {text}"


def column_lines(columns: Iterable[ColumnReading]) -> list[str]:
    """How each table was read. Tables that were read alike are told once."""
    by_table: dict[str, list[tuple[str, str]]] = {}
    elsewhere: list[str] = []
    for each in columns:
        if each.header or each.role == "ignored":
            by_table.setdefault(each.table, []).append((each.header, each.meaning))
        else:
            elsewhere += paragraph(f"Taken from {each.table}: {each.meaning}.")
    alike: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for name, readings in by_table.items():
        alike.setdefault(tuple(readings), []).append(name)
    lines: list[str] = []
    for rows, names in alike.items():
        if rows[0][0]:
            lines += [*paragraph(f"Columns of {listed(names)}:"), *(f"  {x}" for x in table(("", ""), rows)[2:]), ""]
        else:
            brief = names if len(names) < 5 else [*names[:3], f"{len(names) - 3} more"]
            lines += [*paragraph(f"No inputs were taken from {listed(brief)}: {rows[0][1]}."), ""]
    return [*lines, *elsewhere, ""] if elsewhere else lines
