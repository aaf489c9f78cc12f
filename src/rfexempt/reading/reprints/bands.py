"""Finding a rule set's band tables in a document: in rows of a range and a limit, or in a list of sentences."""

import ast
import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby, pairwise
from math import copysign, isclose
from typing import NamedTuple

from rfexempt.documents.model import Cell, Document, Paragraph, Row
from rfexempt.language.numbers import at_most, plain
from rfexempt.language.quantities import NUMBER, normalised
from rfexempt.language.units import Unit, Units
from rfexempt.reading.reprints.model import Compared, Reprint
from rfexempt.reading.reprints.printed_figures import readings_of, stated_units, units_named
from rfexempt.reading.reprints.printed_grids import rows_of
from rfexempt.rulesets.model import Band, BandTable, RuleSet
from rfexempt.support.errors import Place

_LINES_ABOVE, _ROWS_BETWEEN = 4, 1
_ROUNDED_FACTOR = 0.01
_RANGE = re.compile(rf"[<>]? ?({NUMBER}) ?([a-zA-Z]*) ?(?:[-~]|< ?[a-zA-Z] ?<) ?<? ?({NUMBER}) ?([a-zA-Z]*)[†*]*")
_RAISED = re.compile("[⁰¹²³⁴-⁹⁻][⁰¹²³⁴-⁹˙·.]*")
_FACTOR = re.compile(
    r"(?P<over>/)?\*?(?:10\^(?P<tens>-?\d+)|(?P<number>\d[\d,]*(?:\.\d+)?)"
    r"|(?P<root>√)?(?P<letter>[a-zA-Z])(?![a-zA-Z]{2})(?:\^?(?P<power>(?:(?<=\^)-)?\d+(?:\.\d+)?))?)"
)
# The whole sentence must fit, with no other figure in it, since words that are not understood may change the limit.
_SENTENCE = re.compile(
    r"(?:\W+|\(?[a-z]\) )?"
    r"(?:at or above (?P<start>\d[\d.,]*) ?(?P<start_unit>[a-z]+) and )?"
    r"(?:below (?P<end>\d[\d.,]*) ?(?P<end_unit>[a-z]+) and )?"
    r"(?P<subject>the [a-z ,.-]+?) is (?:equal to or less than|less than or equal to|at most) "
    r"(?P<limit>\d.{0,40}?)(?: \([a-z -]+\))?(?:, where \w is in (?P<key_unit>[a-z]+))?(?:[.;,]|;? or)?",
    re.IGNORECASE,
)


class Product(NamedTuple):
    """A figure times powers of the table's key and of anything else."""

    factor: float
    of_key: float = 0.0
    of_others: float = 0.0

    def times(self, other: "Product") -> "Product":
        return Product(self.factor * other.factor, self.of_key + other.of_key, self.of_others + other.of_others)

    def power(self, exponent: float) -> "Product":
        return Product(self.factor**exponent, self.of_key * exponent, self.of_others * exponent)

    def equals(self, other: "Product") -> bool:
        return all(isclose(one, two, rel_tol=1e-9, abs_tol=1e-15) for one, two in zip(self, other, strict=True))

    def nearly_equals(self, printed: "Product") -> bool:
        """Whether the print has the figure to two or three digits, with the right exponent or with none."""
        has_exponent = printed.of_key in (self.of_key, copysign(1, self.of_key) if self.of_key else 0)
        return has_exponent and isclose(self.factor, printed.factor, rel_tol=_ROUNDED_FACTOR)


class BandLine(NamedTuple):
    """A row with a range. `rest` are the cells after it."""

    starts: tuple[float, ...]
    ends: tuple[float, ...]
    unit: Unit | None
    span: str
    place: Place
    rest: Row


def band_reprints(document: Document, ruleset: RuleSet) -> Iterator[Reprint]:
    """A run of ranges may print several tables, one a column. Nothing but their figures tells which they are."""
    tables = [each for each in ruleset.names.values() if isinstance(each, BandTable)]
    rows = rows_of(document, ruleset.units) if tables else []
    for top, lines in _runs(rows, ruleset.units):
        above = (cell.text for row in rows[max(top - _LINES_ABOVE, 0) : top] for cell in row)
        named = units_named(above, ruleset.units)
        fits = []
        for table in tables:
            unit = ruleset.units.get(ruleset.names[table.by.text].unit)
            for column in range(max(len(line.rest) for line in lines)):
                fits += [(column, compared_bands(lines, column, table, x, unit)) for x in stated_units(named, unit)]
        columns, found = set(), set()
        for column, fit in sorted(fits, key=lambda each: (-each[1].agreeing, len(each[1].figures))):
            if len(fit.figures) >= 2 and fit.is_alike and column not in columns and fit.table.id not in found:
                columns.add(column)
                found.add(fit.table.id)
                yield fit


def _runs(rows: list[Row], units: Units) -> Iterator[tuple[int, list[BandLine]]]:
    """Rows whose ranges rise, with the index of the first. Tables that stand side by side are separate runs."""
    sides: dict[int, list[tuple[int, BandLine]]] = {}
    for at, row in enumerate(rows):
        for side, line in enumerate(_lines(row, units)):
            sides.setdefault(side, []).append((at, line))
    for lines in sides.values():
        breaks = [
            index
            for index, ((last, before), (at, line)) in enumerate(pairwise(lines), 1)
            if at > last + 1 + _ROWS_BETWEEN or max(line.starts) <= min(before.starts)
        ]
        for start, end in pairwise([0, *breaks, len(lines)]):
            yield lines[start][0], [line for _, line in lines[start:end]]


def _lines(row: Row, units: Units) -> list[BandLine]:
    cells = [cell for cell in row if not cell.merged]
    lines: list[BandLine] = []
    at = 0
    while at < len(cells):
        # The ends stand in one cell or, at the start of a row, in two, or in three with a dash between them.
        for count, joiner in ((1, ""), (3, " "), (2, "-"))[: 1 if lines or at > 1 else 3]:
            text = joiner.join(each.text for each in cells[at : at + count])
            if len(text) < 60 and (match := _RANGE.fullmatch(normalised(text))):
                starts, ends = readings_of(match[1]), readings_of(match[3])
                if starts and ends and min(starts) < max(ends) and match[2] in ("", match[4]):
                    lines.append(BandLine(starts, ends, units.find(match[4]), text, cells[at].place, []))
                    break
        else:
            count = 1
            if lines:
                lines[-1].rest.append(cells[at])
        at += count
    return lines


def compared_bands(lines: list[BandLine], column: int, table: BandTable, assumed: Unit, unit: Unit) -> Reprint:
    def has(line: BandLine, ends: tuple[float, ...], end: float) -> bool:
        theirs = line.unit or assumed
        is_alike = theirs.dimension == unit.dimension and not theirs.decibels and not unit.decibels
        return is_alike and any(isclose(theirs.convert(each, unit), end, rel_tol=1e-9) for each in ends)

    def lies_in(line: BandLine, band: Band) -> bool:
        ends = ((line.unit or assumed).convert(each, unit) for each in (*line.starts, *line.ends))
        return all(at_most(band.start, each) and at_most(each, band.end) for each in ends)

    # A band is printed in pieces where another column changes within it.
    pieces: list[tuple[BandLine, Cell, str]] = []
    for line in (each for each in lines if column < len(each.rest)):
        cell = line.rest[column]
        is_edge = any(has(line, line.starts, edge) for band in table.bands for edge in (band.start, band.end))
        if pieces and not is_edge and (pieces[-1][0].ends, pieces[-1][1].text) == (line.starts, cell.text):
            before, cell, words = pieces.pop()
            pieces.append((before._replace(ends=line.ends), cell, f"{words} and {line.span}"))
        elif not cell.doubt and re.search(r"\d", cell.text):
            pieces.append((line, cell, line.span))
    figures, extra = [], []
    for line, cell, words in pieces:
        shared = [(has(line, line.starts, band.start) + has(line, line.ends, band.end), band) for band in table.bands]
        ends, band = max(shared, key=lambda each: each[0])
        if not ends:
            extra.append(f"band {words}")
        elif (own := _product(band.formula.tree, table.by.text)) is not None:
            products = list(printed_products(cell.text, table.by.text[0]))
            same = any(own.equals(each) for each in products)
            printed = cell.text if ends == 2 else f"{cell.text} for {words}"
            spot = band.start, band.end
            agrees, within = same and ends == 2, same and ends == 1 and lies_in(line, band)
            nearly = not same and (not products or any(own.nearly_equals(each) for each in products))
            figures.append(Compared(spot, _words(band), band.formula.text, printed, cell.place, agrees, within, nearly))
    return Reprint(table, lines[0].place, tuple(figures), tuple(extra))


def _words(band: Band) -> str:
    return f"band {plain(band.start, 12)} to {plain(band.end, 12)}"


def _product(node: ast.expr, key: str) -> Product | None:
    """None for a formula of any other form, which only a person can confirm."""
    match node:
        case ast.Constant(value=float(number) | int(number)) if number >= 0:
            return Product(float(number))
        case ast.Name(id=name):
            return Product(1, 1, 0) if name == key else Product(1, 0, 1)
        case ast.Call(func=ast.Name(id="sqrt"), args=[inner]) if part := _product(inner, key):
            return part.power(0.5)
        case ast.BinOp() if (left := _product(node.left, key)) and (right := _product(node.right, key)):
            if isinstance(node.op, ast.Mult):
                return left.times(right)
            if isinstance(node.op, ast.Div) and right.factor:
                return left.times(right.power(-1))
            if isinstance(node.op, ast.Pow) and right == Product(right.factor) and right.factor < 10:
                return left.power(right.factor)
    return None


def printed_products(text: str, initial: str) -> Iterator[Product]:
    """The key is the letter that starts its name. Copied text loses what was raised, so f2 is f squared too."""
    text = _RAISED.sub(lambda raised: "^" + re.sub("[˙·]", ".", raised[0]), text)
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").replace("sqrt", "√")
    text = re.sub(r"(?<=\d)\s*[x×]\s*10\s*\^?\s*(?=-?\d)", "*10^", text.replace("**", "^"))
    if re.search(r"/\s*\([^)]*[\s*×·][^)]*\)", text):  # several factors under the line
        return
    text = re.sub(r"[\s(){}]", "", re.sub(r"(?<=[\d.]) +(?=\d(?!\d\d\b))|[×·]", "*", text)).strip("*.")
    factors = list(_FACTOR.finditer(text))
    if not factors or len(text) > 60 or "".join(each[0] for each in factors) != text:
        return
    for reading in (0, -1):
        product = Product(1)
        for each in factors:
            if each["letter"]:
                part = Product(1, 1, 0) if each["letter"].lower() == initial else Product(1, 0, 1)
                part = part.power(float(each["power"] or 1) / (2 if each["root"] else 1))
            elif readings := readings_of(each["number"] or f"1e{each['tens']}"):
                part = Product(readings[reading])
            else:
                return
            if each["over"] and not part.factor:
                return
            product = product.times(part.power(-1) if each["over"] else part)
        yield product


def list_reprints(document: Document, ruleset: RuleSet) -> Iterator[Reprint]:
    """These words give an edge to the band above it, so only a table that does the same can agree with them."""
    tables = [each for each in ruleset.names.values() if isinstance(each, BandTable)]
    tables = [each for each in tables if each.shared_edge == "upper_band" and each.unit]
    matches = (
        (block, match)
        for block in (document.blocks if tables else ())
        if isinstance(block, Paragraph) and not block.doubt and len(block.text) < 400
        if (match := _SENTENCE.fullmatch(" ".join(block.text.replace("ƒ", "f").split())))
    )
    for _, alike in groupby(matches, lambda each: each[1]["subject"].casefold()):
        sentences = list(alike)
        for table in tables:
            unit = ruleset.units.get(ruleset.names[table.by.text].unit)
            lines = [line for block, match in sentences if (line := _line(block, match, table, unit, ruleset))]
            fit = compared_bands(lines, 0, table, unit, unit) if lines else None
            if fit and len(fit.figures) >= 2 and fit.is_alike:
                yield fit


def _line(block: Paragraph, match: re.Match[str], table: BandTable, unit: Unit, ruleset: RuleSet) -> BandLine | None:
    """None unless the limit is in the table's own units. A range that is open reaches to the end of the table."""
    limit = match["limit"].removesuffix(table.unit).strip()
    products = list(printed_products(limit, table.by.text[0]))
    if limit == match["limit"] or not products or any(each.of_others for each in products):
        return None
    if any(each.of_key for each in products) and ruleset.units.find(match["key_unit"] or "?") != unit:
        return None
    ends = {"start": table.bands[0].start, "end": table.bands[-1].end}
    for side in (each for each in ends if match[each]):
        numbers, own = readings_of(match[side]), ruleset.units.find(match[f"{side}_unit"])
        if len(numbers) != 1 or own is None or own.dimension != unit.dimension or own.decibels or unit.decibels:
            return None
        ends[side] = own.convert(numbers[0], unit)
    start, end = ends.values()
    if not (match["start"] or match["end"]) or start > end or isclose(start, end):
        return None
    span = f"{plain(start, 12)}-{plain(end, 12)}"
    return BandLine((start,), (end,), unit, span, block.place, [Cell(limit, block.place)])
