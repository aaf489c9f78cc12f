"""A rule set's words for a reviewer, and whether they still fit the formulas that they describe.

Words never hold a figure of their own. `fits` restates a formula with a name in capitals for each figure, and the
words use those names. So a changed figure is filled in, and a changed formula leaves the provision without words.
"""

import ast
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from rfexempt.language.formulas import Formula, UnitLiteral, parse_formula, syntax_tree
from rfexempt.language.numbers import plain
from rfexempt.language.yaml_nodes import Text
from rfexempt.rulesets.model import Provision, Rule, RuleSet, Scalar, Value
from rfexempt.support.errors import Fault, RuleError, suggest

BOUND = "{bound}"
_DETAIL = "device."
Formulas = dict[str, str]  # each formula as it is written, and the same with its units converted
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_FIGURE = re.compile(r"\b[A-Z][A-Z_0-9]+\b|\b[A-Z]\b")
_PROSE = ("title", "text", "label", "manual", "symbol")


@dataclass(frozen=True)
class Words:
    """With its figures filled in. `columns` are names, each with the unit to show it in if that is given.

    `describes` are the provision's formulas that `fits` restates, which an exhibit therefore need not print.
    """

    title: str = ""
    text: str = ""
    label: str = ""
    manual: str = ""
    symbol: str = ""
    formula: str = ""
    columns: tuple[tuple[str, str], ...] = ()
    describes: frozenset[str] = frozenset()
    worked: bool = False


class Wording:
    """Finds the words that fit a provision. Under `confirmed_only`, words that quote an unconfirmed constant do not."""

    def __init__(self, ruleset: RuleSet, confirmed_only: bool = False) -> None:
        self.ruleset = ruleset
        constants = json.loads(ruleset.content).get("constants", {})
        usable = constants.keys() - (ruleset.unconfirmed_names if confirmed_only else ())
        self._constants = {name: constants[name]["value"] for name in usable}  # as typed: 3.0, not 3
        self._found: dict[tuple[str, str, Scalar | None], Words | None] = {}

    def of(self, provision: Provision, taken: str = "", value: Scalar | None = None) -> Words | None:
        """The words that fit, or None. For a value, `taken` is the formula of the case that gave it its `value`.

        Raises RuleError if the wording holds a formula that cannot be read.
        """
        key = (provision.id, taken, value if isinstance(value, bool | str) else None)
        if key not in self._found:
            formulas = _formulas(provision, taken)
            fitting = (self._filled(each, formulas) for each in self._cases(provision.id) if _is(each, value))
            self._found[key] = next(filter(None, fitting), None)
        return self._found[key]

    def is_stale(self, provision: Provision) -> bool:
        """Whether it has words, none of which fit any longer."""
        cases, formulas = self._cases(provision.id), _formulas(provision, "")
        return bool(cases) and all(self._figures(case, formulas) is None for case in cases)

    def faults(self) -> Iterator[Fault]:
        """A fault for each entry that an exhibit would not use, because it has an unknown name or no longer fits."""
        for name, entry in self.ruleset.wording.items():
            if (provision := self.ruleset.provisions.get(name)) is None:
                continue  # a shared file has words for the provisions of several sets
            formulas = _formulas(provision, "")
            try:
                for case in self._cases(name):
                    if (figures := self._figures(case, formulas)) is not None:
                        yield from self._unknown_names(case, figures)
            except RuleError as error:
                yield from error.faults
                continue
            if self.is_stale(provision):
                hint = 'an exhibit writes its own form instead; restate "fits" and the words under "wording"'
                yield Fault(entry.place, f'the wording of "{name}" does not fit its formulas', hint, "wording")

    def _cases(self, name: str) -> list[dict[str, Any]]:
        entry = self.ruleset.wording.get(name)
        return [] if entry is None else [{**entry, **case} for case in entry.get("cases", [{}])]

    def _figures(self, entry: dict[str, Any], formulas: Formulas) -> dict[str, str] | None:
        """What each name in capitals stands for. None unless every pattern fits one of the formulas."""
        figures = dict(self._constants)
        for pattern in entry.get("fits", ()):
            tree = syntax_tree(parse_formula(pattern).text)
            for formula in dict.fromkeys([*formulas, *formulas.values()]):
                if _matches(tree, syntax_tree(formula), formula, trial := dict(figures)):
                    figures = trial
                    break
            else:
                return None
        return figures

    def _any_fits(self, entry: dict[str, Any], formula: Formulas) -> bool:
        return any(self._figures({"fits": [pattern]}, formula) is not None for pattern in entry.get("fits", ()))

    def _unknown_names(self, entry: dict[str, Any], figures: dict[str, str]) -> Iterator[Fault]:
        used: list[tuple[Text, str, list[str]]] = [
            (entry[key], name, list(figures))
            for key in _PROSE
            for name in _PLACEHOLDER.findall(entry.get(key, "").replace(BOUND, "" if key == "manual" else BOUND))
        ]
        names = list(self.ruleset.names)
        used += [(each, _column(each)[0], names) for each in entry.get("columns", ())]
        if entry.get("manual", "").isidentifier():
            used.append((entry["manual"], entry["manual"], [each.id for each in self.ruleset.inputs.values()]))
        if "formula" in entry:
            uses = parse_formula(entry["formula"]).uses
            used += [(entry["formula"], use.name, [*names, *figures]) for use in uses if not use.lookup]
        for text, name, known in used:
            if name not in known:
                yield Fault(text.place, f'unknown name "{name}" in the wording', suggest(name, known), "wording")

    def _filled(self, entry: dict[str, Any], formulas: Formulas) -> Words | None:
        figures = self._figures(entry, formulas)
        if figures is None or any(self._unknown_names(entry, figures)):
            return None

        def filled(key: str, pattern: re.Pattern[str]) -> str:
            return pattern.sub(lambda m: figures.get(m[0].strip("{}"), m[0]), " ".join(entry.get(key, "").split()))

        return Words(
            **{key: filled(key, _PLACEHOLDER) for key in _PROSE},
            formula=filled("formula", _FIGURE),
            columns=tuple(map(_column, entry.get("columns", ()))),
            describes=frozenset(text for text, same in formulas.items() if self._any_fits(entry, {text: same})),
            worked="worked" in entry and entry["worked"].data is True,
        )

    def constant(self, name: str) -> str:
        """A constant's figure as it was typed."""
        return str(self._constants.get(name, ""))


def market_details(ruleset: RuleSet) -> dict[str, str]:
    """The label of each product detail that this market's exhibit prints, from entries such as "device.hvin"."""
    entries = {name.removeprefix(_DETAIL): entry for name, entry in ruleset.wording.items() if name.startswith(_DETAIL)}
    return {key: str(entry.get("title", key)) for key, entry in entries.items()}


def wording_faults(ruleset: RuleSet) -> list[Fault]:
    return list(Wording(ruleset).faults())


def comparison(rule: Rule, text_of: Callable[[Formula], str] = lambda formula: formula.text) -> str:
    """A rule as one formula, which is how `fits` states it."""
    if rule.met_when:
        return text_of(rule.met_when)
    return f"({text_of(rule.value)}) {'<' if rule.strict else '<='} ({text_of(rule.limit)})"


def _formulas(provision: Provision, taken: str) -> Formulas:
    formulas = [*provision.formulas()]
    if isinstance(provision, Rule):
        others = {each.text: _converted(each) for each in (provision.when, provision.unrounded) if each}
        return {comparison(provision): comparison(provision, _converted)} | others
    if isinstance(provision, Value) and taken:
        conditions = [case.when for case in provision.cases if case.when]
        formulas = [*(each for each in formulas if each.text == taken), *conditions]
    return {each.text: _converted(each) for each in formulas}


def _converted(formula: Formula) -> str:
    """The text with each figure in the unit that it is used in: `distance_mm >= 20 cm` gives `distance_mm >= 200`.

    So words that say "{EDGE} mm" stay true in whatever unit the figure is written.
    """
    text = formula.text
    for literal in sorted(formula.literals, key=lambda each: -each.col_offset):
        text = text[: literal.col_offset] + plain(literal.value) + text[literal.end_col_offset :]
    return text


def _is(entry: dict[str, Any], value: Scalar | None) -> bool:
    return "is" not in entry or (value is not None and value in (entry["is"].data, str(entry["is"])))


def _column(text: str) -> tuple[str, str]:
    name, _, unit = " ".join(text.split()).partition(" in ")
    return name, unit


def _matches(pattern: Any, node: Any, text: str, figures: dict[str, str]) -> bool:
    """Whether two trees are alike, given that a name in capitals stands for one figure or constant throughout."""
    if isinstance(pattern, ast.Name) and _FIGURE.fullmatch(pattern.id):
        written = text[node.col_offset : node.end_col_offset] if isinstance(node, ast.expr) else ""
        figure = figures.get(written, written)
        is_figure = re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", figure, re.IGNORECASE) is not None
        return is_figure and float(figures.setdefault(pattern.id, figure)) == float(figure)
    if isinstance(pattern, UnitLiteral):
        return isinstance(node, UnitLiteral) and (pattern.value, pattern.unit) == (node.value, node.unit)
    if isinstance(pattern, list):
        pairs = zip(pattern, node, strict=False)
        return len(pattern) == len(node) and all(_matches(one, other, text, figures) for one, other in pairs)
    if isinstance(pattern, ast.AST):
        return type(pattern) is type(node) and all(
            _matches(getattr(pattern, field), getattr(node, field), text, figures) for field in pattern._fields
        )
    return bool(pattern == node)
