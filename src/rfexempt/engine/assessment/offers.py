"""Offering a choice that the name of a position suggests, such as the limit for extremities at "Wrist"."""

import re
from collections.abc import Iterator, Mapping

from rfexempt.engine.binding import BoundDevice
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Offer
from rfexempt.rulesets.model import Input, RuleSet


def offers(device: Device, ruleset: RuleSet, positions: Mapping[str, BoundDevice]) -> Iterator[Offer]:
    """For the transmitters that leave the input to its default. The choice is never taken for them."""
    for spec in ruleset.transmitter.inputs.values():
        for position, bound in positions.items() if spec.suggested_by and _is_read(spec, ruleset) else ():
            pairs = zip(device.transmitters, bound.transmitters, strict=True)
            silent = tuple(each.name for each, inputs in pairs if spec.id not in inputs.values)
            if silent and (choice := _suggested(spec, position)):
                every = ", ".join(
                    f"{name}: {_suggested(spec, name) or spec.default_text or '...'}" for name in positions
                )
                taken = f'"{spec.key}: {spec.default_text}"' if spec.default_text else f'no "{spec.key}"'
                text = f'"{position}" is judged with {taken}. If "{choice}" is meant, add "{spec.key}: {{{every}}}".'
                yield Offer(position, spec.key, choice, silent, text)


def _is_read(spec: Input, ruleset: RuleSet) -> bool:
    uses = (use.name for rule in ruleset.rules for formula in rule.formulas() for use in formula.uses)
    return any(spec.id in ruleset.reach.get(name, ()) for name in uses)


def _suggested(spec: Input, position: str) -> str:
    """The choice, other than the default, that has a word in the position's name."""
    for choice, words in spec.suggested_by.items():
        pattern = rf"(?<![^\W\d_])(?:{'|'.join(map(re.escape, words))})s?(?![^\W\d_])"
        if words and choice != spec.default and re.search(pattern, position, re.IGNORECASE):
            return choice
    return ""
