"""Finding provisions by their id or by the number of their clause."""

import re

from rfexempt.rulesets.model import Provision, Rule, RuleSet

_PART = re.compile(r"\d+|[^\W\d_]+")
_NOISE = re.compile(r"^\s*(§+|clause|section)\s*")


def exactly(ruleset: RuleSet, wanted: str) -> list[Provision]:
    """The provisions with this id or this very clause. Brackets and spaces in a clause do not matter."""
    name, parts = wanted.casefold().replace("-", "_"), _parts(wanted)
    return [
        each
        for each in ruleset.provisions.values()
        if name == each.id.casefold().replace("-", "_") or (parts and parts == _parts(each.clause))
    ]


def within_clause(ruleset: RuleSet, wanted: str) -> list[Provision]:
    """The provisions of a clause and of its parts, rules first.

    "7.2" finds "7.2.5 a)" and "Part 9, 7.2", but neither "7.25" nor "1.7.2".
    """
    parts = _parts(wanted)

    def cites(clause: str) -> bool:
        starts = (each.start() for each in re.finditer(r"(?<![^\s,;§])\w", clause))
        return bool(parts) and any(_parts(clause[start:])[: len(parts)] == parts for start in starts)

    found = [each for each in ruleset.provisions.values() if cites(each.clause)]
    return sorted(found, key=lambda each: (not isinstance(each, Rule), each.clause))


def _parts(clause: str) -> list[str]:
    return _PART.findall(_NOISE.sub("", clause.casefold()))
