"""The inherited examples whose figures an amendment changes, and accepting the new figures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rfexempt.authoring.editing.revision import Revision
from rfexempt.engine.checks.examples import ExampleReport, ExampleResult, agrees
from rfexempt.engine.device import typed_text
from rfexempt.engine.results.formula_text import spoken
from rfexempt.language.numbers import plain, round_half_up
from rfexempt.language.yaml_nodes import Text
from rfexempt.support.errors import Fault, InputError

_LEAST_DIGITS = 3  # a new figure is not written so roughly that it would agree with nearly anything


@dataclass(frozen=True)
class ChangedExample:
    """`before` is what the example expects and `after` what the amendment gives, both as a rule file writes them.

    `after` is empty if the example cannot be run any more. `why` then gives the cause, and it can only be withdrawn.
    """

    provision: str
    name: str
    given: str
    before: Mapping[str, str]
    after: Mapping[str, str]
    why: str = ""

    @property
    def passes_now(self) -> bool:
        """Whether an input that did not meet its rule now does, which is where a slip would do harm."""
        return (self.before.get("passed"), self.after.get("passed")) == ("false", "true")

    def as_json(self) -> dict[str, Any]:
        figures = {"given": self.given, "before": dict(self.before), "after": dict(self.after), "why": self.why}
        return {"provision": self.provision, "example": self.name, **figures, "passes_now": self.passes_now}


def changed_examples(report: ExampleReport) -> list[ChangedExample]:
    return [_changed(each) for each in report.failed if each.inherited]


def _changed(result: ExampleResult) -> ChangedExample:
    expect, found = result.example.expect, result.found
    before = {str(key): str(text) for key, text in expect.items()}
    after = {key: _restated(text, found[key]) for key, text in expect.items() if found.get(key) is not None}
    if found and not after:
        after = {"applies": spoken(found["applies"])}
    why = "" if found else result.faults[0].message
    return ChangedExample(result.provision, result.name, typed_text(result.example.given), before, after, why)


def _restated(old: Text, value: Any) -> str:
    """A figure that still agrees stays as it is. A new one has the old one's decimals, or more if it needs them."""
    if agrees(old, value):
        return str(old)
    if not isinstance(value, float):
        return value if isinstance(value, str) else spoken(value)
    texts = (old if isinstance(old.data, float) else "0", plain(value, _LEAST_DIGITS))
    places = max(0, *(-int(Decimal(text).as_tuple().exponent) for text in texts))
    return f"{round_half_up(value, places):.{places}f}"


def with_accepted(revision: Revision, examples: Iterable[ChangedExample]) -> Revision:
    """Restate these examples with the amendment's figures, marked as accepted. Raises InputError."""
    for each in examples:
        if not each.after:
            message = f'the example "{each.name}" cannot be accepted, since it cannot be run: {each.why}'
            raise InputError(Fault(None, message, "withdraw it, or restate its inputs"))
        revision = revision.accept_example(each.provision, each.name, each.after)
    return revision
