"""The rows of cells in the tables of a DOCX file."""

import io
from typing import Any

from rfexempt.devices.grids import Cell, Row, Run, text_cell, tidy, visible
from rfexempt.support.errors import Place, Source
from rfexempt.support.extras import require

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SYMBOL_FONT = {"F0B1": "±", "F02D": "-", "F06D": "µ", "F0A3": "≤", "F0B3": "≥", "F03C": "<", "F070": "π"}
_BREAKS = {"p": "\n", "br": "\n", "tab": " ", "noBreakHyphen": "-"}


def word_tables(data: bytes, source: Source) -> tuple[list[tuple[str, list[Row]]], list[Cell]]:
    """Each table's title and rows, and the paragraphs outside them."""
    require("docx", "docx", "Reading a DOCX file")
    from docx import Document

    document = Document(io.BytesIO(data))
    body, grids = document.element.body, []
    styles = {each.get(f"{_WORD}styleId"): each for each in document.styles.element.iter(f"{_WORD}style")}
    for count, table in enumerate(body.iter(f"{_WORD}tbl"), 1):
        before = (tidy(_text(each, styles)) for each in table.itersiblings(f"{_WORD}p", preceding=True))
        grids.append((next(filter(None, before), ""), _rows(table, Place(source, label=f"table {count}"), styles)))
    paragraphs = enumerate(body.iterchildren(f"{_WORD}p"), 1)
    return grids, [Cell(tidy(_text(each, styles)), Place(source, label=f"paragraph {n}")) for n, each in paragraphs]


def _rows(table: Any, place: Place, styles: dict[str, Any]) -> list[Row]:
    rows: list[Row] = []
    for line, element in enumerate(_own(table, "tr"), 1):
        if _setting(element, "trPr/del") is not None:
            continue
        row = [Cell("", place)] * _count(element, "trPr/gridBefore", 0)
        for each in _own(element, "tc"):
            cell = text_cell("" if each.find(f"{_WORD}tbl") is not None else _text(each, styles), place)
            if _setting(each, "tcPr/vMerge") not in (None, "restart") and rows and len(row) < len(rows[-1]):
                cell = rows[-1][len(row)]
            row += [cell._replace(merged=copy > 0) for copy in range(_count(each, "tcPr/gridSpan", 1))]
        label = f"{place.label}, row {line}, column "
        rows.append([cell._replace(place=Place(place.source, label=f"{label}{n}")) for n, cell in enumerate(row, 1)])
    return rows


def _own(parent: Any, tag: str) -> list[Any]:
    """Descendants, through content controls but not through nested tables."""
    return [each for each in parent.iter(_WORD + tag) if next(each.iterancestors(parent.tag)) is parent]


def _setting(element: Any, path: str) -> str | None:
    """None if it is absent, and empty if it has no value."""
    found = element.find("/".join(_WORD + step for step in path.split("/")))
    return None if found is None else str(found.get(f"{_WORD}val", ""))


def _count(element: Any, path: str, default: int) -> int:
    return min(int(_setting(element, path) or default), 100)


def _text(element: Any, styles: dict[str, Any]) -> str:
    runs = []
    for node in element.iter():
        tag = str(node.tag).rpartition("}")[2]
        if tag in ("t", "sym"):
            symbol = _SYMBOL_FONT.get(node.get(f"{_WORD}char", "").upper(), "\ufffd")
            runs.append(_formatted((node.text or "") if tag == "t" else symbol, node.getparent(), styles))
        elif tag in _BREAKS:
            runs.append(Run(_BREAKS[tag]))
    return visible(runs)


def _formatted(text: str, run: Any, styles: dict[str, Any]) -> Run:
    if run.find(f"{_WORD}rPr") is None:
        return Run(text)
    owners, name = [run], _setting(run, "rPr/rStyle")
    while name in styles and len(owners) < 10:
        owners.append(styles[str(name)])
        name = _setting(owners[-1], "basedOn")

    def setting(key: str) -> str | None:
        return next((found for each in owners if (found := _setting(each, f"rPr/{key}")) is not None), None)

    lifted = (setting("position") or "0")[0] not in "-0"
    withdrawn = any(setting(key) not in (None, "0", "false", "off") for key in ("strike", "dstrike", "vanish"))
    return Run(text, setting("vertAlign") == "superscript" or lifted, withdrawn)
