"""Building how a transmitter or a group is judged: requirements, their routes, and the routes' rules."""

import ast
from collections import Counter
from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any

from rfexempt.language.formulas import Formula, UnitLiteral
from rfexempt.language.functions import FUNCTIONS, UnitRule
from rfexempt.language.units import PER_CENT
from rfexempt.language.yaml_nodes import Map, Text, map_at, text_at
from rfexempt.rulesets.building.builder import Builder, flag, prose
from rfexempt.rulesets.model import (
    Grid,
    Input,
    Level,
    Named,
    Notice,
    Outcome,
    OutOfScope,
    Procedure,
    Provision,
    Requirement,
    Route,
    Rule,
)
from rfexempt.rulesets.sections import RULES

_STAND_IN = Outcome("", False, "", "")  # for an outcome that is at fault, so that building can go on
_EXCLUSIVE_KEYS = (("at_most", "below"), *(("met_when", key) for key in ("value", "unrounded", "at_most", "below")))


def build_outcome(builder: Builder, name: Text, outcomes: Mapping[str, Outcome], passes: bool) -> Outcome:
    if not builder.known(name, outcomes, "outcome"):
        return _STAND_IN
    if outcomes[name].passes != passes:
        builder.fault(
            name.place, f'"{name}" cannot stand here', f"name an outcome that {'passes' if passes else 'fails'}"
        )
    return outcomes[name]


def build_procedure(builder: Builder, level: Level, outcomes: Mapping[str, Outcome], names: list[Named]) -> Procedure:
    parts = _Parts(builder, level, outcomes, {named.id: named for named in names})
    cases = [parts.case(name, entry) for name, entry in parts.statements("out_of_scope")]
    rules = [parts.rule(name, entry) for name, entry in builder.sections[f"{parts.prefix}rules"].items()]
    routes = tuple(parts.route(entry, rules, cases) for entry in parts.routes)
    inputs = {each.key: each for each in names if isinstance(each, Input) and each.level == level}
    return Procedure(
        inputs=MappingProxyType(inputs),
        out_of_scope=tuple(case for case in cases if not case.requirement and not case.closes),
        routes=routes,
        warnings=tuple(parts.notice(name, entry) for name, entry in parts.statements("warnings")),
        requirements=tuple(parts.requirement(entry, routes, cases) for entry in parts.requirements),
        mandatory=tuple(sorted((rule for rule in rules if rule.mandatory), key=lambda rule: rule.id)),
    )


def provisions_of(procedure: Procedure) -> Iterator[Provision]:
    yield from procedure.out_of_scope
    for requirement in procedure.requirements:
        yield requirement
        yield from requirement.out_of_scope
    for route in procedure.routes:
        yield route
        yield from route.closed_by
        yield from route.rules
    yield from procedure.mandatory
    yield from procedure.warnings


def _keeps_unit(formula: Formula) -> bool:
    """Whether it only picks from, rounds or totals its names, as `round(power_mw)` and `sum(power_mw)` do."""
    calls = (formula.part(node.func) for node in ast.walk(formula.tree) if isinstance(node, ast.Call))
    rules = (FUNCTIONS[name].unit for name in calls if name in FUNCTIONS)
    has_arithmetic = any(isinstance(node, ast.BinOp) for node in ast.walk(formula.tree))
    return not has_arithmetic and all(rule in (UnitRule.OF_FIRST, UnitRule.OF_ALL) for rule in rules)


class _Parts:
    def __init__(
        self, builder: Builder, level: Level, outcomes: Mapping[str, Outcome], names: Mapping[str, Named]
    ) -> None:
        self.builder, self.level, self.outcomes, self.names = builder, level, outcomes, names
        self.prefix = "group_" if level == Level.GROUP else ""
        self.routes: list[Map] = builder.sections.get(f"{self.prefix}routes", [])
        self.requirements: list[Map] = builder.sections.get("requirements", [])

    def statements(self, section: str) -> list[tuple[Text, Map]]:
        # By id, because the hash does not cover the order in which they stand.
        entries = self.builder.sections[section].items()
        return sorted(item for item in entries if item[1].get("per", Level.TRANSMITTER) == self.level)

    def reference(self, entry: Map, key: str, among: list[Map], what: str) -> str:
        """The id under `key`, if there is one and it is known."""
        known = key in entry and self.builder.known(entry[key], [each["id"] for each in among], what)
        return str(entry[key]) if known else ""

    def requirement(self, entry: Map, routes: tuple[Route, ...], cases: list[OutOfScope]) -> Requirement:
        key, of_group = str(entry["id"]), self.level == Level.GROUP
        own: dict[str, Any] = {"id": f"{key}/group", "examples": ()} if of_group else {}
        return Requirement(
            **self.builder.provision(entry["id"], entry, self.level) | own,
            key=key,
            title=prose(entry, "title"),
            when=self.builder.optional(entry, f"{self.prefix}when"),
            out_of_scope=tuple(case for case in cases if case.requirement == key),
            routes=tuple(route for route in routes if route.requirement == key),
        )

    def route(self, entry: Map, rules: list[Rule], cases: list[OutOfScope]) -> Route:
        if self.requirements and "requirement" not in entry:
            hint = 'where there are "requirements", each route names the one that it can meet'
            self.builder.fault(entry["id"].place, f'the route "{entry["id"]}" lacks "requirement"', hint)
        return Route(
            **self.builder.provision(entry["id"], entry, self.level),
            title=prose(entry, "title"),
            when=self.builder.optional(entry, "when"),
            rules=tuple(rule for rule in rules if rule.route == entry["id"]),
            requirement=self.reference(entry, "requirement", self.requirements, "requirement"),
            closed_by=tuple(case for case in cases if case.closes == entry["id"]),
        )

    def case(self, name: Text, entry: Map) -> OutOfScope:
        builder = self.builder
        if "closes" in entry and "requirement" in entry:
            builder.fault(entry.key_place("closes"), 'a case has "closes" or "requirement", not both')
        uncovered = self.outcomes.get(builder.sections["uncovered"], _STAND_IN)
        closes = self.reference(entry, "closes", self.routes, "route")
        return OutOfScope(
            **builder.provision(name, entry),
            when=builder.formula(entry["when"]),
            outcome=build_outcome(builder, entry["outcome"], self.outcomes, False) if "outcome" in entry else uncovered,
            requirement="" if closes else self.reference(entry, "requirement", self.requirements, "requirement"),
            closes=closes,
        )

    def notice(self, name: Text, entry: Map) -> Notice:
        if using := entry.get("for_rules_using", ""):
            self.builder.known(using, self.names, "name")
        when = self.builder.formula(entry["when"])
        return Notice(**self.builder.provision(name, entry), when=when, for_rules_using=str(using))

    def outcome(self, entry: Map, key: str, passes: bool) -> Outcome:
        """A mandatory rule that names no outcome takes the one that most of the set's other rules name."""
        if key in entry:
            return build_outcome(self.builder, entry[key], self.outcomes, passes)
        named = sorted(
            rule[key] for section in RULES for rule in self.builder.sections[section].values() if key in rule
        )
        return self.outcomes.get(Counter(named).most_common(1)[0][0], _STAND_IN) if named else _STAND_IN

    def comparison(self, entry: Map) -> dict[str, Any]:
        """The fields of a Rule that say what it compares."""
        builder = self.builder
        for one, other in _EXCLUSIVE_KEYS:
            if one in entry and other in entry:
                builder.fault(entry.key_place(other), f'a rule has "{one}" or "{other}", not both')
        if condition := builder.optional(entry, "met_when"):
            true = builder.formula(text_at("true", condition.place))
            return {"met_when": condition, "value": condition, "unrounded": None, "limit": true, "strict": False}
        strict = "below" in entry
        value, limit = builder.formula(entry["value"]), builder.formula(entry["below" if strict else "at_most"])
        if "unit" not in entry and (flag(entry, "mandatory") or isinstance(limit.tree, UnitLiteral)):
            entry = map_at({**self.implied_units(value, limit), **entry}, entry.place)
        compared = {"value": value, "unrounded": builder.optional(entry, "unrounded"), "limit": limit, "strict": strict}
        return builder.measured(entry) | compared

    def implied_units(self, value: Formula, limit: Formula) -> dict[str, Text]:
        """The "unit" and "show_in" of a rule that states none: `eirp_w` at most `20 mW` is in W, and shown in mW."""
        units = self.builder.units
        own = [self.names[use.name].unit for use in value.uses if use.name in self.names]
        if not isinstance(limit.tree, UnitLiteral):
            return {"unit": text_at(own[0], value.place)} if len(own) == 1 and own[0] and _keeps_unit(value) else {}
        typed = units.get(limit.tree.unit)
        alike = {units.get(symbol) for symbol in own if units.get(symbol).dimension == typed.dimension}
        if typed == PER_CENT and not alike:
            return {}
        unit = alike.pop() if len(alike) == 1 and _keeps_unit(value) else typed
        implied = {"unit": unit} if unit.decibels or typed.decibels else {"unit": unit, "show_in": typed}
        return {key: text_at(each.symbol, limit.place) for key, each in implied.items()}

    def rule(self, name: Text, entry: Map) -> Rule:
        builder = self.builder
        if flag(entry, "mandatory"):
            if "route" in entry:
                hint = 'it binds beside every route, so remove "route" (in an amendment, write "route: null")'
                builder.fault(entry.key_place("route"), "a mandatory rule has no route", hint)
        elif not self.reference(entry, "route", self.routes, "route"):
            builder.lost.append(("rules", name, entry))
            builder.broken.add(name)
        table, column = entry.get("see_table"), entry.get("see_column")
        grids = {key: each for key, each in self.names.items() if isinstance(each, Grid)} if table else {}
        if table and builder.known(table, grids, "grid") and column:
            builder.known(column, [heading.label for heading in grids[table].columns.headings], "column")
        return Rule(
            **builder.provision(name, entry, self.level),
            **self.comparison(entry),
            title=prose(entry, "title", name),
            route="" if flag(entry, "mandatory") else str(entry["route"]),
            when=builder.optional(entry, "when"),
            decimals=int(float(entry.get("decimals", 0))),
            if_met=self.outcome(entry, "if_met", passes=True),
            if_not=self.outcome(entry, "if_not", passes=False),
            figures=tuple(map(builder.formula, entry.get("figures", ()))),
            also_report=tuple(map(builder.formula, entry.get("also_report", ()))),
            table=str(table or ""),
            table_column=str(column or ""),
        )
