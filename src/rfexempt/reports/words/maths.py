"""Turning a rule's formula into mathematics that can be typeset."""

import ast
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from rfexempt.language.formulas import UnitLiteral, syntax_tree
from rfexempt.language.numbers import plain
from rfexempt.rulesets.model import RuleSet

_SIGNS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.UAdd: "+",
    ast.Sub: "−",
    ast.USub: "−",
    ast.Mult: "×",
    ast.LtE: "≤",
    ast.Lt: "<",
    ast.GtE: "≥",
    ast.Gt: ">",
    ast.Eq: "=",
    ast.NotEq: "≠",
}
_FUNCTIONS = {"sum": "Σ", "largest": "max", "smallest": "min", "lowest_available": "min", "separation": "distance"}
_BUILT_IN = {"pi": "π", "true": "yes", "false": "no"}
_CHOICE, _OR, _AND, _NOT, _COMPARE, _SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(10)


@dataclass(frozen=True)
class Math:
    """A symbol, word or operator has `text`. The other kinds have `parts`, the base or numerator first."""

    kind: Literal["symbol", "word", "operator", "row", "fraction", "root", "power", "index", "brackets"]
    text: str = ""
    parts: tuple["Math", ...] = ()


def linear(math: Math) -> str:
    """The mathematics as one line of plain text, such as "P / d × √f"."""
    parts = [linear(part) for part in math.parts]
    match math.kind:
        case "operator":
            return f" {math.text} "
        case "fraction":
            above, below = math.parts
            return f"{f'({parts[0]})' if _has_sign(above, '+−') else parts[0]} / {_grouped(below)}"
        case "root":
            return f"√{_grouped(math.parts[0])}"
        case "power":
            return f"{parts[0]}²" if parts[1] == "2" else f"{parts[0]}^{_grouped(math.parts[1])}"
        case "index":
            return ("" if parts[0] == "log" else "_").join(parts)
        case "brackets":
            return f"({parts[0]})"
    return math.text + "".join(parts)


def _has_sign(math: Math, signs: str) -> bool:
    """Whether the outermost operator is one of these, or a word such as "if"."""
    joins = (each for each in math.parts if each.kind == "operator" or each.text == " if ")
    return math.kind == "row" and any(each.text in (*signs, " if ") for each in joins)


def _grouped(math: Math) -> str:
    """In brackets, unless it reads as one thing."""
    if math.kind == "row" and len(math.parts) == 1:
        return _grouped(math.parts[0])
    is_call = math.kind == "row" and len(math.parts) == 2 and math.parts[1].kind == "brackets"
    return f"({linear(math)})" if math.kind in ("row", "fraction") and not is_call else linear(math)


def word(text: str) -> Math:
    return Math("word", text)


def operator(sign: str) -> Math:
    return Math("operator", sign)


def row(*parts: Math) -> Math:
    return Math("row", parts=parts)


def joined(parts: list[Math], between: Math) -> Math:
    return row(*[each for part in parts for each in (between, part)][1:])


def number(value: float, digits: int = 12) -> Math:
    return word(plain(value, digits).replace("-", "−"))


def figure(text: str) -> Math:
    """A figure typeset as it was typed, so that 3.0 keeps its decimal."""
    return number(float(text)) if re.fullmatch(r"(?i)-?[\d.]+e[-+]?\d+", text) else word(text.replace("-", "−"))


def lettered(text: str) -> Math:
    """A symbol such as "P_max", in which what follows the first underscore is a subscript."""
    letters, _, below = text.partition("_")
    base = Math("symbol", letters) if len(letters) == 1 and letters.isalpha() else word(letters)
    return Math("index", parts=(base, word(below))) if below else base


def symbol(name: str, ruleset: RuleSet) -> Math:
    """The symbol of a name in the rule file, or its label if it has no symbol."""
    named = ruleset.names.get(name)
    if named is None or not named.symbol:
        return word((named and named.label) or name.replace("_", " "))
    return lettered(named.symbol)


def typeset(formula: str, names: RuleSet | Callable[[str], Math]) -> Math:
    """Typeset a formula of the rule set, or one from a trace with its numbers in. It is parsed, and never run."""
    setter = _Setter(formula, names if callable(names) else lambda name: symbol(name, names))
    return setter.within(syntax_tree(formula), _CHOICE)


class _Setter:
    def __init__(self, formula: str, symbol_of: Callable[[str], Math]) -> None:
        self.formula, self.symbol_of = formula, symbol_of

    def within(self, node: ast.expr, least: int) -> Math:
        """Typeset a node, in brackets if its operator binds more loosely than `least`."""
        math, binding = self.set(node)
        return math if binding >= least else Math("brackets", parts=(math,))

    def set(self, node: ast.expr) -> tuple[Math, int]:
        within = self.within
        written = self.formula[node.col_offset : node.end_col_offset]
        match node:
            case UnitLiteral():
                return word(written.replace("-", "−")), _POWER
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                return figure(written), _ATOM
            case ast.Constant(value=text):
                return word(str(text)), _ATOM
            case ast.Name(id=name):
                return word(_BUILT_IN[name]) if name in _BUILT_IN else self.symbol_of(name), _ATOM
            case ast.UnaryOp(op=ast.Not()):
                return row(word("not "), Math("brackets", parts=(within(node.operand, _CHOICE),))), _NOT
            case ast.UnaryOp(op=op):
                return row(word(_SIGNS[type(op)]), within(node.operand, _FRACTION)), _SUM
            case ast.BinOp(op=ast.Div()):
                return Math("fraction", parts=(within(node.left, _CHOICE), within(node.right, _CHOICE))), _FRACTION
            case ast.BinOp(op=ast.Pow()):
                return Math("power", parts=(within(node.left, _ATOM), within(node.right, _CHOICE))), _POWER
            case ast.BinOp(op=op):
                binding = _PRODUCT if isinstance(op, ast.Mult) else _SUM
                return row(
                    within(node.left, binding), operator(_SIGNS[type(op)]), within(node.right, _PRODUCT)
                ), binding
            case ast.BoolOp(op=op):
                joiner, binding = (" and ", _AND) if isinstance(op, ast.And) else (" or ", _OR)
                return joined([within(each, _NOT) for each in node.values], word(joiner)), binding
            case ast.Compare():
                left, pairs = within(node.left, _SUM), zip(node.ops, node.comparators, strict=True)
                rest = [part for op, each in pairs for part in (operator(_SIGNS[type(op)]), within(each, _SUM))]
                return row(left, *rest), _COMPARE
            case ast.IfExp():
                body, test, other = (within(each, _OR) for each in (node.body, node.test, node.orelse))
                return row(body, word(" if "), test, word(", otherwise "), other), _CHOICE
            case ast.Call(func=ast.Name(id=function)):
                return self.call(function, node.args)
        return word(written), _ATOM

    def call(self, function: str, nodes: list[ast.expr]) -> tuple[Math, int]:
        arguments = joined([self.within(node, _CHOICE) for node in nodes], word(", "))
        bracketed, logarithm = Math("brackets", parts=(arguments,)), Math("index", parts=(word("log"), word("10")))
        match function:
            case "sqrt":
                return Math("root", parts=(arguments,)), _POWER
            case "from_db":
                return Math("power", parts=(word("10"), row(self.within(nodes[0], _ATOM), word("/10")))), _POWER
            case "to_db":
                return row(word("10"), operator("×"), logarithm, bracketed), _PRODUCT
            case "log10":
                return row(logarithm, bracketed), _POWER
            case "given":
                return row(arguments, word(" is given")), _COMPARE
            case "first" | "second":
                return Math("index", parts=(arguments, word("1" if function == "first" else "2"))), _ATOM
        return row(word(_FUNCTIONS.get(function, function)), bracketed), _POWER
