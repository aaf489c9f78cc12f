"""Values, and formulas with their values in, as people read them."""

import ast

from rfexempt.engine.scope import Reader
from rfexempt.language.formulas import Formula
from rfexempt.language.functions import LOOKUPS
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Scalar

PARTS_SHOWN = 50


def spoken(value: Scalar, digits: int = 6) -> str:
    """A value as a formula would write it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return f"[{', '.join(map(plain, value))}]"
    return f'"{value}"' if isinstance(value, str) else plain(value, digits)


def filled_in(formula: Formula, reader: Reader) -> str:
    """The formula with each name that it read replaced by its value."""
    scope = reader.scope
    pieces: list[tuple[ast.expr, str]] = []
    # A condition near its boundary must not read as "200 >= 200 is false".
    digits = 12 if any(isinstance(node, ast.Compare) for node in ast.walk(formula.tree)) else 6
    for node in ast.walk(formula.tree):
        if isinstance(node, ast.Name) and node.id in reader.names and node.id in scope:
            value = scope[node.id]
            near = digits > 6 and isinstance(value, float) and len(plain(value)) < 6
            text = spoken(value, digits if near else 6)
            if formula.literals and isinstance(value, float) and node.id in scope.ruleset.names:  # "250 mm >= 20 cm"
                text = with_unit(text, scope.ruleset.names[node.id].unit)
            pieces.append((node, f"({text})" if text.startswith("-") else text))
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in LOOKUPS:
            call = (node.func.id, tuple(formula.part(argument) for argument in node.args))
            if call in reader.calls:
                pieces.append((node, _filled_call(call, reader)))
    text = formula.text
    for node, piece in sorted(pieces, key=lambda pair: -pair[0].col_offset):
        text = text[: node.col_offset] + piece + text[node.end_col_offset :]
    return text


def _filled_call(call: tuple[str, tuple[str, ...]], reader: Reader) -> str:
    function, lookup = call[0], reader.scope.lookups.get(call)
    if lookup is None or function not in ("sum", "largest", "smallest", "lowest_available"):
        return spoken(reader.calls[call])
    terms = [f"{spoken(p.value)} [{p.label or p.name}]" for p in lookup.shown[:PARTS_SHOWN]]
    if len(lookup.shown) > len(terms):
        terms.append(f"{len(lookup.shown) - len(terms)} more")
    return f"({' + '.join(terms)})" if function == "sum" else f"{function}({', '.join(terms)})"
