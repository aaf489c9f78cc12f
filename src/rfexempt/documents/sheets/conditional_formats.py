"""Conditional formats that strike a cell out, blank it or give it another unit."""

import re
from functools import cache
from typing import NamedTuple

from rfexempt.documents.markup.runs import either
from rfexempt.documents.model import Doubt
from rfexempt.documents.sheets.number_formats import COMPARISONS
from rfexempt.documents.sheets.sheet import Look, Sheet, Span, Stored, column_of, display, is_faint

_OPERAND = r'"[^"]*"|[-+]?\d*\.?\d+|\$?[A-Z]{1,3}\$?\d+'
_COMPARISON = re.compile(rf"\s*({_OPERAND}|)\s*(<=|>=|<>|<|>|=)\s*({_OPERAND})\s*")


class Change(NamedTuple):
    """What a rule does to a cell's look. None leaves that part as it is."""

    code: str | None = None
    struck: bool | None = None
    ink: str | None = None
    ground: str | None = None

    def of(self, look: Look) -> Look:
        struck = look.font.struck if self.struck is None else self.struck
        font = look.font._replace(struck=struck, ink=look.font.ink if self.ink is None else self.ink)
        ground = look.ground if self.ground is None else self.ground
        return look._replace(code=self.code or look.code, font=font, ground=ground)

    def matters_to(self, look: Look) -> bool:
        """Most rules only colour a cell."""
        return (
            len({(each.code, each.font.struck, is_faint(each.font, each.ground)) for each in (look, self.of(look))}) > 1
        )


class Rule(NamedTuple):
    """All its `tests` must hold. One with no left side, such as ">5", is about the cell itself.

    References are as seen from the top left of the first span. An empty test is one that is not known.
    """

    spans: list[Span]
    tests: list[str]
    change: Change


def apply_rules(sheet: Sheet, rules: list[Rule]) -> None:
    """`rules` come in rising priority. Where a condition cannot be worked out, both looks are readings."""
    for rule in rules:
        matters = cache(rule.change.matters_to)
        for row, column in (position for span in rule.spans for position in sheet.within(span)):
            if (stored := sheet.cells.get(row, {}).get(column)) is None or not matters(stored.look):
                continue
            look = rule.change.of(stored.look)
            usual, changed = display(stored.value, stored.look), display(stored.value, look)
            if (usual.text, usual.doubt) == (changed.text, changed.doubt):
                continue
            results = [_holds(test, sheet, row, column, rule.spans[0]) for test in rule.tests]
            if all(results):
                sheet.cells[row][column] = stored._replace(look=look)
            elif False not in results:
                texts = (changed.text, *(changed.doubt.readings if changed.doubt else ()))
                if readings := tuple(each for each in texts if each != usual.text):
                    doubt = Doubt("may be struck out, hidden or changed by a conditional format", readings)
                    sheet.cells[row][column] = stored._replace(doubt=either(stored.doubt, doubt))


def _holds(test: str, sheet: Sheet, row: int, column: int, origin: Span) -> bool | None:
    """None for anything but a plain comparison."""

    def operand(text: str) -> float | str | None:
        if text.startswith('"'):
            return text[1:-1].casefold()
        at = row, column
        if cell := re.fullmatch(r"(\$?)([A-Z]+)(\$?)(\d+)", text):
            down, across = 0 if cell[3] else row - origin.top, 0 if cell[1] else column - origin.left
            at = int(cell[4]) - 1 + down, column_of(cell[2]) + across
        elif text:
            return float(text)
        value, _, doubt = sheet.cells.get(at[0], {}).get(at[1], Stored(""))
        if doubt and not doubt.readings:
            return None
        return value.casefold() if isinstance(value, str) else value if isinstance(value, float) else None

    if not (found := _COMPARISON.fullmatch(test)):
        return None
    left, sign, right = operand(found[1]), found[2], operand(found[3])
    if left is None or right is None:
        return None
    if isinstance(left, str) and isinstance(right, str):
        return (left == right) == (sign == "=") if sign in ("=", "<>") else None
    # An empty cell counts as 0, and any text as more than every number.
    first, second = ((float("inf") if each else 0.0) if isinstance(each, str) else each for each in (left, right))
    return None if "" in (left, right) and 0 in (left, right) else COMPARISONS[sign](first, second)
