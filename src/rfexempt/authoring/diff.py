"""What changed between two rule sets, by provision, and inputs whose verdict flips."""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from rfexempt.authoring.checking.examples import group_of
from rfexempt.authoring.checking.probes import Values, as_typed, described, group_probes, transmitter_probes
from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.scope import Scope
from rfexempt.language.numbers import trim
from rfexempt.rulesets.model import Grid, RuleSet
from rfexempt.rulesets.sections import ORDERED
from rfexempt.support.errors import RuleError, counted

_MOST_FLIPS = 12
_FIELDS = (
    *("title", "summary", "clause", "source", "basis", "interpretation", "route", "when", "formula", "cases", "value"),
    *("unrounded", "at_most", "below", "unit", "if_met", "if_not", "by", "rows", "columns", "given"),
)
_NEAR = (0, -0.05, 0.05, -0.15, 0.15, -0.3, 0.3)  # dB, to step over a rounding


@dataclass(frozen=True)
class Change:
    """`path` is the section, the id and the field. `before` is None for an addition, `after` for a removal."""

    path: tuple[str, ...]
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Flip:
    """An input that passes under one rule set only. `inputs` is empty for a group, which `subject` describes."""

    subject: str
    inputs: dict[str, str]
    before: str
    after: str
    passes_now: bool


@dataclass(frozen=True)
class Difference:
    changes: tuple[Change, ...]
    flips: tuple[Flip, ...]


def diff_rulesets(old: RuleSet, new: RuleSet) -> Difference:
    changes = tuple(_changes((), _content(old), _content(new)))
    flips: dict[tuple[str, str], Flip] = {}
    for flip in _flips(old, new) if changes else ():
        flips.setdefault((flip.before, flip.after), flip)
    return Difference(changes, tuple(sorted(flips.values(), key=lambda flip: not flip.passes_now))[:_MOST_FLIPS])


def _content(ruleset: RuleSet) -> dict[str, Any]:
    """The hashed content, with lists keyed by what their entries are, so that an insertion moves nothing."""
    content: dict[str, Any] = json.loads(ruleset.content)
    for derived in ("amends", "lifted"):  # these follow from the rest
        content.pop(derived, None)
    if confirmed := content.pop("confirmed", None):
        content["confirmed"] = {
            f"{x['provision']} against {x['document']}": f"{x['by']}, {x['date']}" for x in confirmed
        }
    for section in ORDERED:
        if routes := content.get(section):
            content[section] = {each["id"]: each for each in routes} | {"order": [each["id"] for each in routes]}
    for name, table in content.get("tables", {}).items():
        if isinstance(grid := ruleset.names[name], Grid):
            if "cell_basis" in table:
                table["cell_basis"] = f"{counted(sum(map(len, table['cell_basis'].values())), 'cell')} confirmed"
            labels = [f"column {heading.label}" for heading in grid.columns.headings]
            table["cells"] = {
                f"row {row.label}": dict(zip(labels, table["cells"][row.label], strict=True))
                for row in grid.rows.headings
            }
        else:
            table["bands"] = {f"{band['from']} to {band['to']}": band["value"] for band in table["bands"]}
    return content


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_inline(each)}' for key, each in value.items())}}}"
    return f"[{', '.join(map(_inline, value))}]" if isinstance(value, list) else " ".join(value.split())


def _brief(value: Any) -> str:
    """A provision has a line for each field, and a table for each row, in the order in which people write them."""
    if not isinstance(value, dict):
        return _inline(value)
    lines = []
    for key in sorted(value, key=lambda key: _FIELDS.index(key) if key in _FIELDS else len(_FIELDS)):
        if key in ("cells", "bands") and isinstance(value[key], dict):
            lines += [f"{row}: {_inline(cells)}" for row, cells in value[key].items()]
        elif key not in ("id", "examples"):
            lines.append(f"{key}: {_inline(value[key])}")
    return "\n".join(lines)


def _changes(path: tuple[str, ...], old: Any, new: Any) -> Iterator[Change]:
    if path[-1:] == ("examples",) or len(path) == 1:
        old, new = (
            {} if each is None and (len(path) > 1 or isinstance(old or new, dict)) else each for each in (old, new)
        )
    if path[-1:] == ("examples",):
        old, new = ({each["name"]: each for each in side} for side in (old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _changes((*path, key), old.get(key), new.get(key))
    elif old != new:
        yield Change(path, None if old is None else _brief(old), None if new is None else _brief(new))


def _carried(values: Values, old: RuleSet, new: RuleSet) -> Inputs:
    """The same inputs under the other rule set's names and units."""
    ours = {**old.transmitter.inputs, **old.group.inputs}
    carried: Values = {}
    for key, spec in {**new.transmitter.inputs, **new.group.inputs}.items():
        if key in ours and (value := values.get(ours[key].id)) is not None:
            carried[spec.id] = ours[key].measure.convert(value, spec.measure) if isinstance(value, float) else value
    return Inputs(carried)


def _flip(scope: Scope, before: Decision, after: Decision) -> Iterator[Flip]:
    if before.passed != after.passed and not before.needs and not after.needs:
        words = [each.outcome.label + (f" by {each.test.rule.clause}" if each.test else "") for each in (before, after)]
        inputs = as_typed(scope.ruleset, dict(scope.inputs.values)) if type(scope) is Scope else {}
        yield Flip(described(scope), inputs, words[0], words[1], after.passed)


def _flips(old: RuleSet, new: RuleSet) -> Iterator[Flip]:
    def both(values: Values) -> tuple[Scope, Decision, Decision]:
        scope = Scope(old, Inputs(values))
        return scope, decide(scope, old.transmitter), decide(Scope(new, _carried(values, old, new)), new.transmitter)

    probes = transmitter_probes(old, new)
    tries: dict[tuple[str, str], int] = {}
    for values in probes:
        with suppress(RuleError, ValueError):  # "check" reports a rule set that fails on an input
            scope, before, after = both(values)
            yield from _flip(scope, before, after)
            if before.test and after.test and (one := before.test.ratio) and (two := after.test.ratio) and one != two:
                rules = (before.test.rule.id, after.test.rule.id)
                tries[rules] = tries.get(rules, 0) + 1
                for scaled in _between(old, values, -5 * math.log10(one * two)) if tries[rules] <= 10 else ():
                    yield from _flip(*both(scaled))
    for group in group_probes(old, probes) if old.group.routes and new.group.routes else ():
        with suppress(RuleError, ValueError):
            members = [_carried(dict(member.worst_case.inputs.values), old, new) for member in group.members()]
            other = group_of(new, _carried(dict(group.inputs.values), old, new), members, group.place)
            if all(member.worst_case.decision.passed for each in (group, other) for member in each.members()):
                yield from _flip(group, decide(group, old.group), decide(other, new.group))


def _between(ruleset: RuleSet, values: Values, decibels: float) -> Iterator[Values]:
    """The probe with one number scaled so that its ratio would lie between the two rule sets' limits."""
    for spec in ruleset.transmitter.inputs.values():
        if isinstance(value := values.get(spec.id), float) and spec.default is None and not spec.band:
            for nudge in _NEAR:
                scaled = trim(spec.measure.raised(value, decibels + nudge), 3)
                if spec.at_most is None or scaled <= spec.at_most:
                    yield values | {spec.id: scaled}
