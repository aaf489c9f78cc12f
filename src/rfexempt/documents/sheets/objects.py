"""Comments, tick boxes, text boxes and page margins, which every workbook format has."""

import re

from rfexempt.documents.markup.flow import UNDER_A_PICTURE, Aside, Passage, Picture
from rfexempt.documents.markup.runs import NEW_LINE, Run, either, is_figure, seen
from rfexempt.documents.markup.symbols import tick_box
from rfexempt.documents.model import Doubt
from rfexempt.documents.sheets.sheet import Look, RichText, Sheet, Span, Stored, font_runs

_MARGIN_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d+|.)')


def add_comment(sheet: Sheet, row: int, column: int, text: str | RichText) -> None:
    runs = font_runs(((text, None),) if isinstance(text, str) else text, Look(ground=""))
    sheet.attached.append((row, column, Aside("comment", [Passage(runs)])))


def add_tick_box(sheet: Sheet, row: int, column: int, ticked: bool, caption: str) -> None:
    """A box over an empty cell is that cell's text. Over a filled one it is a remark on it."""
    text = f"{tick_box(ticked).text} {caption}"
    under = sheet.cells.get(row, {}).get(column)
    if under is None:
        sheet.put(row, column, Stored(text))
    elif isinstance(under.value, str) and not caption:
        sheet.put(row, column, under._replace(value=text + under.value))
    elif isinstance(under.value, str) and under.value.startswith(("☐", "☒")):
        sheet.put(row, column, under._replace(value=f"{under.value} {text}"))
    else:
        sheet.attached.append((row, column, Aside("tick box", [Passage([Run(text)])])))


def add_text_box(sheet: Sheet, under: Span, text: list[Passage]) -> None:
    """A box that holds only a figure may have been laid over a number to correct it."""
    figure = seen([run for passage in text for run in (*passage.runs, NEW_LINE)])[0]
    if is_figure(figure):
        _doubt_figures(sheet, under, Doubt("lies under a text box with another figure", (figure,)))
    sheet.floating.append(Aside("text box", text))


def add_picture(sheet: Sheet, under: Span, picture: Picture) -> None:
    _doubt_figures(sheet, under, UNDER_A_PICTURE)
    sheet.attached.append((under.top, under.left, picture))


def _doubt_figures(sheet: Sheet, span: Span, doubt: Doubt) -> None:
    for row, column in sheet.within(span):
        stored = sheet.cells.get(row, {}).get(column)
        if stored and (isinstance(stored.value, float) or (isinstance(stored.value, str) and is_figure(stored.value))):
            sheet.put(row, column, stored._replace(doubt=either(stored.doubt, doubt)))


def add_margin(sheet: Sheet, code: str) -> None:
    """A page's header or footer, without its codes for fonts, alignment and page numbers."""
    text = _MARGIN_CODE.sub(lambda found: {"&&": "&", "&L": "\n", "&C": "\n", "&R": "\n"}.get(found[0], "\0"), code)
    sheet.floating.append(Aside("page margin", [Passage([Run(text)])]))
