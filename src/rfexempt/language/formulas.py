"""Parsing a formula once, and refusing everything that is not plain arithmetic or logic."""

import ast
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from rfexempt.language.functions import BUILT_IN_NAMES, FUNCTIONS, LOOKUPS, OPERATORS
from rfexempt.language.yaml_nodes import Text
from rfexempt.support import limits
from rfexempt.support.errors import Fault, Place, RuleError, suggest

_DECIMAL = re.compile(r"(\d{1,30}\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
_QUOTED = re.compile(r"""(["'])[\w .+/-]*\1""", re.ASCII)
_REFUSED = re.compile(r"""[^\w\s.,()+\-*/<>=!]|(?<![<>=!])=(?!=)|\b\d[\d.]*+(?:e[-+]?\d+)?+[a-z_]""", re.ASCII | re.I)
# A number and its unit: "20 cm", "1 mW/cm²", "25 %". In "5 mW/distance_mm" the unit ends before the name.
_UNIT_WORD = r"(?!(?:and|or|if|else)\b)[^\W\d_²³]++(?:[²³]|\^?[23](?![\d.]))?(?![\w(])"
_NUMBER = r"(?<![\w.])(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
_WITH_UNIT = re.compile(rf"{_NUMBER}(?P<unit> ?(?:%|{_UNIT_WORD}(?:[/·-]{_UNIT_WORD})*))")
_INSTEAD = {
    "^": "write ** for a power",
    "#": "put a comment outside the quotes, on a line of its own",
    "=": "write == to compare, <= for at most, >= for at least",
    "%": "write it after a number: 25 %",
    "≤": "write <=",
    "≥": "write >=",
    "−": "write a plain hyphen for minus",
    "–": "write a plain hyphen for minus",
    "×": "write * to multiply",
    "·": "write * to multiply",
    "√": "write sqrt(...)",
    "π": "write pi",
    "&": 'write "and"',
    "|": 'write "or"',
    "“": 'write straight quotes: "',
}
_OTHER_FUNCTIONS = {"log": "write log10 or ln", "pow": "write x ** y", "power": "write x ** y"}


class UnitLiteral(ast.Constant):
    """A figure that is written with a unit. Loading a rule set converts `value` to the unit that it is used in."""

    value: float
    unit: str


class Use(NamedTuple):
    """A name in a formula, and the lookup function that it is handed to, if any."""

    name: str
    node: ast.expr
    lookup: str = ""


@dataclass(frozen=True, eq=False)
class Formula:
    """A parsed formula. `text` is what was `written`, on one line, and the columns of the nodes in `tree` index it."""

    text: str
    tree: ast.expr = field(repr=False)
    uses: tuple[Use, ...] = field(repr=False)
    depth: int
    written: Text = field(repr=False)
    literals: tuple[UnitLiteral, ...] = field(default=(), repr=False)

    @property
    def place(self) -> Place:
        return self.written.place

    def part(self, node: ast.expr) -> str:
        return self.text[node.col_offset : node.end_col_offset]

    def place_of(self, node: ast.expr) -> Place:
        return _place(self.written, self.text, node.col_offset, len(self.part(node)))


def _place(written: Text, text: str, offset: int, length: int) -> Place:
    visible = [match.start() for match in re.finditer(r"\S", written)]
    index = min(len(text[:offset].replace(" ", "")), len(visible) - 1)
    return written.place_of(visible[index], length) if visible else written.place


def syntax_tree(text: str) -> ast.expr:
    """The tree of a formula's text, with each figure that has a unit as a UnitLiteral. Raises SyntaxError.

    Use it in place of `ast.parse`. The columns of its nodes index the text, and nothing in it is checked or converted.
    """
    bare, units = _without_units(text)
    tree = ast.parse(bare, mode="eval")
    if units:
        _UnitsRestored(units).visit(tree)
    return tree.body


def _without_units(text: str) -> tuple[str, dict[int, str]]:
    """The text with spaces in place of its units, and each unit by the column at which its number ends."""
    units = {match.start("unit"): match["unit"] for match in _WITH_UNIT.finditer(_without_quotes(text))}
    for start, unit in units.items():
        text = text[:start] + " " * len(unit) + text[start + len(unit) :]
    return text, units


def _without_quotes(text: str) -> str:
    return _QUOTED.sub(lambda quoted: " " * len(quoted[0]), text)


class _UnitsRestored(ast.NodeTransformer):
    def __init__(self, units: dict[int, str]) -> None:
        self.units = units

    def visit(self, node: ast.AST) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node, ast.expr) or (end := node.end_col_offset) not in self.units:
            return node
        node.end_col_offset = end + len(self.units[end])
        match node:
            case ast.Constant(value=int() | float() as value):
                return self._literal(node, value, self.units[end].strip())
            case ast.UnaryOp(op=ast.USub(), operand=UnitLiteral() as operand):  # -3 dBm is not the negative of 3 dBm
                return self._literal(node, -operand.value, operand.unit)
        return node

    def _literal(self, node: ast.expr, value: float, unit: str) -> UnitLiteral:
        literal = ast.copy_location(UnitLiteral(value), node)
        literal.unit = unit
        return literal


def parse_formula(written: Text) -> Formula:
    """Raises RuleError. Names and units are resolved later, when all the files of a rule set are known."""
    return _Parser(written).formula()


class _Parser:
    def __init__(self, written: Text) -> None:
        self.written, self.text = written, " ".join(written.split())
        self.uses: list[Use] = []
        self.literals: list[UnitLiteral] = []
        self.depth = 0

    def fault(self, offset: int, length: int, message: str, hint: str = "") -> RuleError:
        return RuleError(Fault(_place(self.written, self.text, offset, length), message, hint, "formula"))

    def refuse(self, node: ast.expr, message: str, hint: str = "") -> RuleError:
        return self.fault(node.col_offset, (node.end_col_offset or 0) - node.col_offset, message, hint)

    def formula(self) -> Formula:
        text = self.text
        if len(text) > limits.FORMULA_CHARACTERS:
            message = f"formula is longer than the limit of {limits.FORMULA_CHARACTERS} characters"
            raise self.fault(0, 1, message, "split it into named values")
        if bad := _REFUSED.search(_without_quotes(_without_units(text)[0])):
            hint = "write * to multiply, and a space before a word" if bad[0][0].isdigit() else _INSTEAD.get(bad[0], "")
            raise self.fault(bad.start(), len(bad[0]), f'"{bad[0]}" is not allowed here in a formula', hint)
        try:
            tree = syntax_tree(text)
        except SyntaxError as error:
            hint = 'check the brackets and operators; write * to multiply, and "and", "or" in small letters'
            raise self.fault((error.offset or len(text)) - 1, 1, f"cannot read formula: {error.msg}", hint) from None
        except (RecursionError, MemoryError, ValueError):
            raise self.fault(0, 1, "formula is nested too deeply", "split it into named values") from None
        tree = self.checked(tree, 1)
        return Formula(text, tree, tuple(self.uses), self.depth, self.written, tuple(self.literals))

    def checked(self, node: ast.expr, depth: int) -> ast.expr:
        self.depth = max(self.depth, depth)
        if depth > limits.FORMULA_DEPTH:
            message = f"formula is nested deeper than the limit of {limits.FORMULA_DEPTH} levels"
            raise self.refuse(node, message, "split it into named values")
        depth += 1
        match node:
            case UnitLiteral() if abs(node.value) < 1e30:
                node.value = float(node.value)
                self.literals.append(node)
            case ast.BinOp(op=ast.Pow(), left=UnitLiteral() as base) if base.col_offset == node.col_offset:
                raise self.refuse(node, "this may raise the figure or only its unit", "write (2 m) ** 2 or 2 m²")
            case ast.Constant(value=str() | bool()):
                pass
            case ast.Constant() if _DECIMAL.fullmatch(digits := self.text[node.col_offset : node.end_col_offset]):
                node.value = float(digits)
            case ast.Name(id=name) if name in BUILT_IN_NAMES:
                return ast.copy_location(ast.Constant(BUILT_IN_NAMES[name]), node)
            case ast.Name(id=name):
                self.uses.append(Use(name, node))
            case ast.UnaryOp(op=ast.USub(), operand=ast.BinOp(op=ast.Pow()) as power) if (
                self.text[node.col_offset + 1 : power.col_offset].strip() == ""
            ):
                raise self.refuse(node, "-x ** y means one thing in Excel and another in print", "add brackets")
            case ast.UnaryOp(op=op) if type(op) in OPERATORS:
                node.operand = self.checked(node.operand, depth)
            case ast.BinOp(op=op) if type(op) in OPERATORS:
                node.left, node.right = self.checked(node.left, depth), self.checked(node.right, depth)
            case ast.BoolOp():
                node.values = [self.checked(part, depth) for part in node.values]
            case ast.Compare(ops=ops) if all(type(op) in OPERATORS for op in ops):
                node.left = self.checked(node.left, depth)
                node.comparators = [self.checked(part, depth) for part in node.comparators]
            case ast.IfExp():
                node.test, node.body, node.orelse = (
                    self.checked(p, depth) for p in (node.test, node.body, node.orelse)
                )
            case ast.Call(func=ast.Name() as function, keywords=[]):
                node.args = self.arguments(function, node, depth)
            case ast.Tuple():
                raise self.refuse(node, "a comma is not allowed here", "write 1500 and 3.5, not 1,500 or 3,5")
            case _:
                part = self.text[node.col_offset : node.end_col_offset]
                raise self.refuse(node, f"{part} is not allowed in a formula", "use names, numbers and functions")
        return node

    def arguments(self, function: ast.Name, call: ast.Call, depth: int) -> list[ast.expr]:
        name = function.id
        if name in FUNCTIONS:
            least, most = FUNCTIONS[name].arguments
        elif name in LOOKUPS:
            least, most = (2, 20) if name == "lowest_available" else (1, 1)
        else:
            hint = _OTHER_FUNCTIONS.get(name.lower()) or suggest(name, [*FUNCTIONS, *LOOKUPS])
            raise self.refuse(function, f'unknown function "{name}"', hint)
        if not least <= len(call.args) <= most:
            wanted = "one argument" if most == 1 else f"{least} to {most} arguments"
            raise self.refuse(call, f"{name}() takes {wanted}, not {len(call.args)}")
        if name in FUNCTIONS:
            return [self.checked(argument, depth) for argument in call.args]
        names: list[ast.expr] = []
        for argument in call.args:
            if not isinstance(argument, ast.Name):
                raise self.refuse(argument, f"{name}() takes a name, not a formula", 'name the formula under "values"')
            self.uses.append(Use(argument.id, argument, name))
            names.append(ast.copy_location(ast.Constant(argument.id), argument))
        return names
