"""Why a condition held or failed, as the facts about the product that settled it.

The words are built from the formula and the labels of its names, so no amendment can make them false.
"""

import ast
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.model import Verdict
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import at_most, below, distinguished, plain, with_unit
from rfexempt.reports.words.glossary import Glossary
from rfexempt.reports.words.maths import linear, typeset, word
from rfexempt.rulesets.model import Input, Rule, Scalar, Value
from rfexempt.support.errors import abridged, gathered, listed

_OVER_GROUP = {"sum": "sum of each antenna's {}", "largest": "largest {}", "smallest": "smallest {}"}
_OVER_GROUP |= {"count": "number of antennas that are {}", "separation": "distance from one {} to the other"}


def deciding_facts(condition: Formula, scope: Scope, glossary: Glossary) -> list[str]:
    """For example, `not mobile` gives ["the separation distance is 250 mm, which is at least 200 mm"]."""
    try:
        return list(dict.fromkeys(_Facts(condition, scope, glossary).of(condition.tree)))
    except Absent as absent:
        return [_absence(absent, glossary)]


def case_facts(value: Value, scope: Scope, glossary: Glossary, last_resort: bool = True) -> list[str]:
    """The facts that chose among a value's cases: those of the case taken or, for the `last_resort`, of all others."""
    conditions = [case.when for case in value.cases if case.when]
    taken = next(([each] for each in conditions if run(each, scope)), conditions * last_resort)
    return [fact for each in taken for fact in deciding_facts(each, scope, glossary)]


def obstacle(rule: Rule, scope: Scope, glossary: Glossary) -> str:
    """Why a rule that applied compared no figures."""
    try:
        for formula in rule.formulas():
            run(formula, scope)
    except Absent as absent:
        return _absence(absent, glossary)
    return "it is unconfirmed, and unconfirmed provisions were left out"


def in_words(value: Scalar) -> str:
    """A flag reads "yes" or "no"."""
    return ("yes" if value else "no") if isinstance(value, bool) else spoken(value)


def mandatory_note(rule: Rule, verdicts: Sequence[Verdict], glossary: Glossary) -> str:
    """What a reader must know of a mandatory rule, and nothing for any other."""
    if not rule.mandatory:
        return ""
    sentences = ["This requirement must be met besides any other that the product meets."]
    if rule.when:
        reasons = gathered((e.title, "; ".join(deciding_facts(rule.when, e._scope, glossary))) for e in verdicts)
        sentences += [f"It applies to {listed(abridged(names))} because {why}." for why, names in reasons.items()][:3]
    return " ".join(sentences)


def _absence(absent: Absent, glossary: Glossary) -> str:
    named = glossary.ruleset.names.get(absent.name)
    label = glossary.label(named) if named else absent.name.replace("_", " ")
    if isinstance(named, Input):
        return f"no {label} is given"
    if absent.cause == Cause.UNCONFIRMED:
        return f"the {label} is unconfirmed, and unconfirmed provisions were left out"
    return f"the rules give no {label} for this case"


class _Facts:
    def __init__(self, formula: Formula, scope: Scope, glossary: Glossary) -> None:
        self.formula, self.scope, self.glossary, self.names = formula, scope, glossary, glossary.ruleset.names

    def value(self, node: ast.expr) -> Any:
        return run(replace(self.formula, tree=node), self.scope)

    def of(self, node: ast.expr) -> list[str]:
        match node:
            case ast.Constant():
                return []
            case ast.UnaryOp(op=ast.Not()):
                return self.of(node.operand)
            case ast.BoolOp():
                # One false part settles an "and", and one true part an "or". Otherwise every part counts.
                settling = (each for each in node.values if self.value(each) == isinstance(node.op, ast.Or))
                parts = [first] if (first := next(settling, None)) else node.values
                return [fact for each in parts for fact in self.of(each)]
            case ast.IfExp():
                return [*self.of(node.test), *self.of(node.body if self.value(node.test) else node.orelse)]
            case ast.Compare():
                return [self.comparison(node)]
            case ast.Name(id=name):
                return self.of_name(name, self.scope)
            case ast.Call(func=ast.Name(id="given"), args=[ast.Constant(value=str(name))]):
                return [f"{'the' if self.value(node) else 'no'} {self.label(name)} is given"]
            case ast.Call(func=ast.Name(id=function), args=[ast.Constant(value=str(name))]):
                return self.of_members(function, name, self.value(node))
        return [f"the {self.described(node)} is {in_words(self.value(node))}"]

    def of_name(self, name: str, scope: Scope) -> list[str]:
        named, value = self.names.get(name), scope[name]
        if isinstance(named, Value) and not scope.stands_in(named):
            taken = next(case for case in named.cases if case.when is None or run(case.when, scope))
            if facts := case_facts(named, scope, self.glossary) + deciding_facts(taken.formula, scope, self.glossary):
                return facts
        return [f"“{self.label(name)}” is {'declared' if value else 'not declared'}"]

    def of_members(self, function: str, name: str, result: bool) -> list[str]:
        """any(), all(), first() or second(): the facts of the members that settled it."""
        parts = [each for each in self.scope.lookups[function, (name,)].used if each.scope[name] == result]
        found = gathered((each.label, fact) for each in parts for fact in self.of_name(name, each.scope))
        return [f"{fact} for {listed(abridged(members, 4))}" for fact, members in found.items()][:3]

    def comparison(self, node: ast.Compare) -> str:
        """Of a range such as 100 <= f <= 6000, it tells of the end that was broken, or else of both."""
        sides = [node.left, *node.comparators]
        links = [ast.Compare(sides[at], [op], [sides[at + 1]]) for at, op in enumerate(node.ops)]
        told = next(([each] for each in links if not self.value(each)), links)
        subject = next((each for each in (told[0].left, *told[0].comparators) if _varies(each)), node.left)
        subject = sides[1] if len(sides) == 3 and _varies(sides[1]) else subject
        value, (unit, factor) = self.value(subject), self.shown_in(subject)
        if not isinstance(value, float):
            return f"the {self.described(subject)} is “{value if isinstance(value, str) else in_words(value)}”"
        relations = [
            self.relation(subject, each, unit, factor) for each in told if subject in (each.left, *each.comparators)
        ]
        figure = max((text for text, _ in relations), key=len)
        return f"the {self.described(subject)} is {with_unit(figure, unit)} ({listed(text for _, text in relations)})"

    def relation(self, subject: ast.expr, link: ast.Compare, unit: str, factor: float) -> tuple[str, str]:
        """The subject's figure, and how it stands to the other side, in the terms in which the rule asks."""
        on_left = link.left is subject
        other = link.comparators[0] if on_left else link.left
        value, bound = self.value(subject), self.value(other)
        if isinstance(link.ops[0], ast.Eq | ast.NotEq):
            words = "exactly" if at_most(value, bound) and at_most(bound, value) else "not"
        elif isinstance(link.ops[0], ast.LtE | ast.Gt) == on_left:
            words = "at most" if at_most(value, bound) else "above"
        else:
            words = "below" if below(value, bound) else "at least"
        value, bound = value * factor, bound * factor
        figures = (plain(value), plain(bound)) if plain(value) != plain(bound) else distinguished(value, bound)
        named = f"the {self.described(other)}, " * _varies(other)
        return figures[0], f"{words} {named}{with_unit(figures[1], unit)}"

    def label(self, name: str) -> str:
        named = self.names.get(name)
        return self.glossary.brief_label(named) if named else name.replace("_", " ")

    def described(self, node: ast.expr) -> str:
        match node:
            case ast.Name(id=name):
                return self.label(name)
            case ast.Call(func=ast.Name(id=function), args=[ast.Constant(value=str(name))]) if function in _OVER_GROUP:
                return _OVER_GROUP[function].format(self.label(name))
        return f"value of {linear(typeset(self.formula.part(node), lambda name: word(self.label(name))))}"

    def shown_in(self, node: ast.expr) -> tuple[str, float]:
        match node:
            case ast.Name(id=name) | ast.Call(args=[ast.Constant(value=str(name))]) if name in self.names:
                return self.names[name].shown_unit, self.names[name].shown_factor
        return "", 1.0


def _varies(node: ast.expr) -> bool:
    return any(isinstance(each, ast.Name) for each in ast.walk(node))
