"""Following units through a rule set's formulas: converting figures such as `20 cm`, and finding unit faults.

The terms of a sum, the sides of a comparison and the arguments of min() must all be in one unit. So a formula is cut
into such terms, each term is a Product, and each is held to the provision's unit or else to the surest term.
"""

import ast
import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from rfexempt.language.dimensions import UNKNOWN, Product, conversion_factor, number, of_unit, proved_unlike
from rfexempt.language.formulas import Formula, UnitLiteral
from rfexempt.language.functions import FUNCTIONS, UnitRule
from rfexempt.language.numbers import plain
from rfexempt.language.unit_literals import convert_to_fit, convert_to_unit, settled
from rfexempt.language.units import FIELDS, PER_CENT, Units
from rfexempt.rulesets.model import (
    VERDICT_NAMES,
    BandTable,
    Constant,
    Grid,
    Input,
    Measured,
    Named,
    Provision,
    Requirement,
    Rule,
    TakenIn,
    Value,
)
from rfexempt.support.errors import Fault, in_file_order, listed

_EMPIRICAL_HINT = 'check each name and power; for a regulator\'s own formula, list its units under "empirical"'
_PLAIN_NUMBER = Product()


class _Term(NamedTuple):
    """An `alternative` is one case or branch. Those may differ in unit, if the limit changes along with them."""

    formula: Formula
    node: ast.expr
    product: Product
    empirical: bool = False
    alternative: bool = False

    @property
    def quoted(self) -> str:
        return f'"{self.formula.part(self.node)}"'

    @property
    def sureness(self) -> tuple[bool, ...]:
        product = self.product
        is_sure = not product.numbers or product.unit is not None
        return not product.is_bare, not product.literals, not self.alternative, is_sure


def infer_units(names: Iterable[Named], provisions: Collection[Provision], units: Units) -> tuple[Fault, ...]:
    """Convert the formulas' figures in place, and return the unit faults. Each name must follow those that it uses."""
    inference = _Inference(units)
    for verdict in (VERDICT_NAMES, *(each.names for each in provisions if isinstance(each, Requirement))):
        inference.products |= dict.fromkeys(verdict, UNKNOWN) | {verdict.ratio: _PLAIN_NUMBER}
    for named in names:
        inference.define(named)
    for provision in provisions:
        inference.check(provision)
    return tuple(in_file_order(dict.fromkeys(inference.faults)))


class _Inference:
    def __init__(self, units: Units) -> None:
        self.units = units
        self.products: dict[str, Product] = {}
        self.faults: list[Fault] = []
        self.walked: set[Formula] = set()

    def fault(self, term: _Term, message: str, hint: str) -> None:
        self.faults.append(Fault(term.formula.place_of(term.node), message, hint, "units"))

    def define(self, named: Named) -> None:
        results = [case.formula for case in named.cases] if isinstance(named, Value) else []
        results += [band.formula for band in named.bands] if isinstance(named, BandTable) else []
        product = self.result(named, [*results, *filter(None, [named.without])], f'"{named.id}"')
        if named.unit and isinstance(named, Constant) and product.decibels and product.numbers:
            product = replace(product, numbers=_as_factor(named.number).numbers)
        elif not named.unit and isinstance(named, Constant):
            product = number(named.number)
        elif not named.unit and isinstance(named, Input):
            product = number(1.0) if named.whole else UNKNOWN
        if named.unit or all(use.name in self.products for formula in results for use in formula.uses):
            self.products[named.id] = product

    def check(self, provision: Provision) -> None:
        if isinstance(provision, Rule) and not provision.met_when:
            compared = filter(None, (provision.value, provision.unrounded, provision.limit))
            self.result(provision, list(compared), "the rule's figure")
        elif isinstance(provision, Grid):
            self.result(provision, list(provision.cell_formulas()), f'"{provision.id}"')
        for formula in provision.formulas():
            if formula not in self.walked:
                _Walk(self, formula).terms(formula.tree)

    def result(self, provision: Measured, formulas: list[Formula], what: str) -> Product:
        """The unit of the formulas that give a provision's figure."""
        self.walked.update(formulas)
        terms = [term for formula in formulas for term in _Walk(self, formula, provision).terms(formula.tree)]
        if provision.unit:
            wanted = of_unit(provision.unit, self.units)
            for term in terms:
                self.hold(term, wanted, what)
            return wanted
        if len(formulas) > 1 and not isinstance(provision, Rule):
            terms = [term._replace(alternative=True) for term in terms]
        if not terms:
            return UNKNOWN
        product = self.finished(terms)
        if isinstance(provision, Value) and len(terms) == 1:
            return self.by_name(provision, terms[0]._replace(product=product))
        return product

    def by_name(self, value: Value, term: _Term) -> Product:
        """A value with no `unit` is held to the one that its name ends in, if that measures the right thing."""
        words = value.id.split("_")
        for count in (2, 1):  # "limit_mw_cm2" before "distance_cm", but not "power_at_1_m"
            follows_a_word = len(words) > count and words[-count - 1].isalpha()
            if follows_a_word and (unit := self.units.find("/".join(words[-count:]))):
                wanted = of_unit(unit.symbol, self.units)
                if wanted.dimensions and wanted.dimensions == term.product.dimensions and not wanted.decibels:
                    self.hold(term, wanted, f'"{value.id}", by its name,')
                    return wanted
        return term.product

    def finished(self, terms: list[_Term]) -> Product:
        """Like `common`, for terms that nothing multiplies later. A ratio of W to mW is then a fault."""
        product = self.common(terms)
        for term in terms:
            own = term.product
            if own.units and not (own.dimensions or own.decibels or own.literals or term.empirical):
                in_per_cent = replace(own, units={unit: n for unit, n in own.units.items() if unit != PER_CENT})
                if proved_unlike(replace(in_per_cent, unit=None), _PLAIN_NUMBER):
                    self.hold(term, _PLAIN_NUMBER, "a ratio")
        return product

    def common(self, terms: list[_Term]) -> Product:
        """The unit that terms share, which is that of the surest."""
        surest = max(terms, key=lambda term: term.sureness)
        wanted = settled(surest.product, self.units) if surest.product.literals else surest.product
        others = [term for term in terms if term is not surest]
        may_differ = all(term.product.is_bare or (term.alternative and not term.formula.literals) for term in terms)
        for term in others:
            if surest.product.literals and term.product.is_bare and self.has_sound_names(term):
                message = f"{term.quoted} has no unit, so {surest.quoted} cannot be converted to it"
                self.fault(term, message, 'give the name a "unit", or write the figure without one')
            elif may_differ:
                wanted = UNKNOWN if proved_unlike(term.product, surest.product) else wanted
            else:
                self.hold(term, wanted, surest.quoted)
        return UNKNOWN if wanted.is_bare and others else wanted

    def has_sound_names(self, term: _Term) -> bool:
        """Whether a term uses names, of which none was left out for a fault that is already reported."""
        columns = range(term.node.col_offset, term.node.end_col_offset or 0)
        used = [use.name for use in term.formula.uses if use.node.col_offset in columns]
        return bool(used) and all(name in self.products for name in used)

    def hold(self, term: _Term, wanted: Product, what: str) -> None:
        """Convert a term's figures to the unit that is wanted, or report that it is in another."""
        found = term.product
        is_excused = term.empirical and not (found.unit and wanted.unit)
        if found.literals:
            if not convert_to_fit(found, wanted, self.units) and not is_excused:
                hint = 'check the units; if it is a product, name the other side under "values" with its own "unit"'
                self.fault(term, f"{term.quoted} cannot be converted to the unit of {what}, {wanted}", hint)
        elif not is_excused and proved_unlike(found, wanted, spelt_out=bool(term.formula.literals)):
            self.fault(term, *_mismatch(term, wanted, what))


def _mismatch(term: _Term, wanted: Product, what: str) -> tuple[str, str]:
    """The message and the hint."""
    found, factor = term.product, conversion_factor(term.product, wanted)
    target = f"{what} is in {wanted}" if str(wanted) != str(_PLAIN_NUMBER) else f"{what} has no unit"
    step = factor and (f"* {plain(factor)}" if factor > 1 else f"/ {plain(1 / factor)}")
    if found.unit:
        hint = f"use a name in {wanted}, or " + (f'convert it with "{step}"' if step else 'correct the "unit"')
        return f"{term.quoted} is in {found}, but {target}", hint
    hint = f'use names whose units match, or convert with "{step}" and write any other factor apart from that'
    return f"the names in {term.quoted} give {found}, but {target}", hint if step else _EMPIRICAL_HINT


def _as_factor(decibels: float | None) -> Product:
    """A bare number among decibels, as the factor that it stands for: 30 is 1000."""
    return number(10 ** (decibels / 10)) if decibels is not None and abs(decibels) < 300 else UNKNOWN


def _figure(node: ast.expr) -> float | None:
    """The value of a number that is written out, such as 2, -1 or 1 / 2."""
    match node:
        case ast.Constant(value=float(value)) if not isinstance(node, UnitLiteral):
            return value
        case ast.UnaryOp(op=ast.USub()) if (operand := _figure(node.operand)) is not None:
            return -operand
        case ast.BinOp(op=ast.Div(), left=ast.Constant(value=float(top))) if bottom := _figure(node.right):
            return top / bottom
    return None


def _power_of(name: ast.expr, formula: Formula) -> float:
    """The power that the roots and exponents around a name raise it to, without its sign."""
    power = 1.0
    for node in ast.walk(formula.tree):
        match node:
            case ast.BinOp(op=ast.Pow()) if name in ast.walk(node.left):
                power *= abs(_figure(node.right) or 1)
            case ast.Call(func=ast.Name(id="sqrt")) if name in ast.walk(node):
                power /= 2
    return power


class _Walk:
    """Cuts one formula into terms. `owner` is the provision whose figure the formula gives, if it gives one."""

    def __init__(self, inference: _Inference, formula: Formula, owner: Measured | None = None) -> None:
        self.inference, self.formula, self.units = inference, formula, inference.units
        self.empirical = owner is not None and owner.empirical is not None
        self.listed = owner.empirical or () if owner else ()
        own = [TakenIn(owner.unit, None, owner.unit)] if owner and owner.unit and self.empirical else []
        self.taken_in = [(self.units.get(each.unit), each) for each in (*self.listed, *own)]

    def term(self, node: ast.expr, product: Product) -> list[_Term]:
        return [_Term(self.formula, node, product, self.empirical)]

    def terms(self, node: ast.expr) -> list[_Term]:
        match node:
            case UnitLiteral():
                return self.term(node, self.literal(node))
            case ast.Constant(value=float(value)):
                return self.term(node, number(value))
            case ast.Name():
                return self.name(node)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return self.sum(node)
            case ast.BinOp(op=ast.Pow()):
                return self.term(node, self.power(node))
            case ast.BinOp():
                return self.term(node, self.product(node))
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return self.terms(node.operand)
            case ast.IfExp():
                self.condition(node.test)
                return [
                    term._replace(alternative=True) for side in (node.body, node.orelse) for term in self.terms(side)
                ]
            case ast.Call(func=ast.Name(id=function)):
                return self.call(function, node) if function in FUNCTIONS else self.lookup(function, node)
        self.condition(node)
        return self.term(node, UNKNOWN)

    def condition(self, node: ast.expr) -> None:
        walk = _Walk(self.inference, self.formula)
        if isinstance(node, ast.Compare):
            self.inference.finished([term for side in (node.left, *node.comparators) for term in walk.terms(side)])
        elif isinstance(node, ast.BoolOp | ast.UnaryOp):
            for part in node.values if isinstance(node, ast.BoolOp) else [node.operand]:
                walk.condition(part)
        elif isinstance(node, ast.IfExp):
            walk.terms(node)

    def single(self, node: ast.expr) -> Product:
        """The unit of an operand."""
        terms = self.terms(node)
        return terms[0].product if len(terms) == 1 else self.inference.common(terms)

    def literal(self, node: UnitLiteral) -> Product:
        if unit := next((unit for unit, _ in self.taken_in if convert_to_unit(node, unit, self.units)), None):
            return of_unit(unit.symbol, self.units)
        return replace(of_unit(node.unit, self.units), literals=((node, 1.0),))

    def name(self, node: ast.expr) -> list[_Term]:
        (term,) = self.term(node, self.inference.products.get(self.formula.part(node), UNKNOWN))
        if self.listed and (own := term.product.unit):
            alike = [(unit, each) for unit, each in self.taken_in if unit.dimension == own.dimension]
            power = _power_of(node, self.formula)
            if alike and not any(unit == own and each.power in (None, power) for unit, each in alike):
                takes = listed(dict.fromkeys(each.written for _, each in alike), "or")
                message = f"{term.quoted} gives {Product({own: power})} here, but this empirical formula takes {takes}"
                self.inference.fault(term, message, 'correct the formula, or the list under "empirical"')
        return [term]

    def product(self, node: ast.BinOp) -> Product:
        if isinstance(node.op, ast.Mult) and (
            level := self.level(node.left, node.right) or self.level(node.right, node.left)
        ):
            return level
        sides = [(side, self.single(side)) for side in (node.left, node.right)]
        for (side, product), (_, other) in (sides, sides[::-1]):
            if product.decibels and (product.literals or (product.unit and (other.units or other.unit))):
                (term,) = self.term(side, product)
                if product.literals or not self.empirical:
                    message = f"{term.quoted} is in {product}, and decibels cannot be multiplied or divided like this"
                    self.inference.fault(term, message, "use a linear figure, or from_db(...)")
                    return UNKNOWN
        left, right = (UNKNOWN if product.decibels else product for _, product in sides)
        return left * right if isinstance(node.op, ast.Mult) else left / right

    def level(self, factor: ast.expr, logarithm: ast.expr) -> Product | None:
        """`10 * log10(power)` or `20 * log10(field)`. None for any other product."""
        match logarithm:
            case ast.Call(func=ast.Name(id="log10"), args=[ast.Name(id=name)]) if _figure(factor) in (10, 20):
                unit = (product := self.inference.products.get(name, UNKNOWN)).unit
                if unit and not unit.decibels and unit.dimension in ("power", *FIELDS):
                    return replace(product ** (2 if _figure(factor) == 20 else 1), decibels=True)
        return None

    def power(self, node: ast.BinOp) -> Product:
        match node.right:  # 10 ** (level / 10), or / 20 for a field
            case ast.BinOp(op=ast.Div(), left=level, right=by) if _figure(node.left) == 10 and _figure(by) in (10, 20):
                product = self.inference.common(self.terms(level))
                return product ** (1 if _figure(by) == 10 else 0.5) if product.decibels else UNKNOWN
        if (exponent := _figure(node.right)) is None:
            for side in (node.left, node.right):
                self.inference.finished(self.terms(side))
            return UNKNOWN
        if (figure := _figure(node.left)) and figure > 0 and abs(exponent * math.log10(figure)) < 99:
            return number(figure**exponent)
        return UNKNOWN if (base := self.single(node.left)).decibels else base**exponent

    def sum(self, node: ast.BinOp) -> list[_Term]:
        sides = [self.terms(node.left), self.terms(node.right)]
        levels = [term for side in sides for term in side if term.product.decibels]
        if not levels:
            return sides[0] + sides[1]
        left, right = (
            self.among_levels(side, whole, levels[0])
            for side, whole in zip(sides, (node.left, node.right), strict=True)
        )
        return self.term(node, replace(left * right if isinstance(node.op, ast.Add) else left / right, decibels=True))

    def among_levels(self, terms: list[_Term], node: ast.expr, level: _Term) -> Product:
        """Adding decibels multiplies what they stand for."""
        product = self.inference.common(terms)
        if product.decibels:
            return UNKNOWN if isinstance(node, ast.UnaryOp) else product
        if isinstance(node, UnitLiteral) or (proved_unlike(product, level.product) and not self.empirical):
            (term,) = self.term(node, product)
            self.inference.fault(term, *_mismatch(term, level.product, level.quoted))
        return _as_factor(_figure(node))

    def call(self, function: str, node: ast.Call) -> list[_Term]:
        rule, first = FUNCTIONS[function].unit, node.args[0]
        if rule == UnitRule.OF_ALL:
            return [term for argument in node.args for term in self.terms(argument)]
        for other in node.args[1:]:
            self.inference.finished(self.terms(other))
        if rule == UnitRule.OF_FIRST:
            return self.terms(first)
        if rule == UnitRule.PLAIN:
            self.inference.finished(self.terms(first))
            return self.term(node, number(1.0))
        if rule == UnitRule.ROOT:
            return self.term(node, UNKNOWN if (product := self.single(first)).decibels else product**0.5)
        product, takes_decibels = self.inference.common(self.terms(first)), rule == UnitRule.FROM_DECIBELS
        if product.decibels == takes_decibels:
            return self.term(node, UNKNOWN if product.is_bare else replace(product**1, decibels=not takes_decibels))
        if product.unit and product.unit.dimension != product.unit.symbol and not self.empirical:
            (term,) = self.term(first, product)
            wanted = "decibels" if takes_decibels else "a linear figure"
            self.inference.fault(term, f"{term.quoted} is in {product}, but {function}() takes {wanted}", "")
        return self.term(node, _as_factor(_figure(first)) if takes_decibels else UNKNOWN)

    def lookup(self, function: str, node: ast.Call) -> list[_Term]:
        if function in ("given", "all", "any", "count"):
            return self.term(node, number(1.0))
        return [term for argument in node.args for term in self.name(argument)]
