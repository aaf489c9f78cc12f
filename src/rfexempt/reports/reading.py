"""What the reader did not read in a document, as a short list for the terminal."""

from rfexempt.reports.layout import paragraph
from rfexempt.support.errors import counted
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
