"""From the ranges on which a subject passes to its bound: the last value on the safe side that does."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from rfexempt.engine.bounds.pass_ranges import PassRange, Profile, State, runs
from rfexempt.engine.search.figures import range_of, rounded_down, rounded_up
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Input
from rfexempt.support.errors import abridged, listed

LEAST, MOST = "least", "most"


class Subject(NamedTuple):
    """A transmitter or group, in one position and under the rule set with this id."""

    name: str
    position: str
    ruleset: str


@dataclass(frozen=True, kw_only=True)
class Bound:
    """`value` passes, and so does all above it if `direction` is "least", or all below it if "most".

    Without a value there is a `reason`. If it is `unlimited`, the subject passes whatever the input is.
    `holds_to` is set where the rules give no verdict further out on the safe side, perhaps for the `needs`.
    `also_passes` are other ranges, which a failure parts from the safe side. `binds` is what sets the bound
    of several subjects, or keeps them from having one. `rule` is the one that passes at the value.
    A transmitter that was not varied, and passes as it is, is `kept`: nothing is known of it at any other value.
    """

    name: str
    position: str = ""
    members: tuple[str, ...] = ()  # the antennas of a group
    direction: str
    value: float | None = None
    unit: str
    reason: str = ""
    unlimited: bool = False
    holds_to: float | None = None
    needs: tuple[str, ...] = ()
    also_passes: tuple[tuple[float, float], ...] = ()
    binds: Subject | None = None
    rule: str | None = None
    clause: str | None = None
    unconfirmed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    kept: bool = False

    @property
    def found(self) -> bool:
        return self.value is not None or self.unlimited or self.kept

    @property
    def title(self) -> str:
        return f"{self.name} ({self.position})" if self.position else self.name


@dataclass(frozen=True)
class SoughtInput:
    """The input whose bound is sought. `direction` is empty unless the user or the rule set names the safe side."""

    spec: Input
    direction: str = ""

    def text(self, figure: float) -> str:
        return with_unit(plain(figure, 12), self.spec.unit)

    def bound(self, name: str, position: str, profile: Profile) -> Bound:
        ranges = [each for run in runs(profile) if (each := self._rounded(run))]
        direction = self.direction or _direction(ranges)
        passing = [each for each in ranges if each.state == State.PASSES]
        bound = Bound(name=name, position=position, direction=direction, unit=self.spec.unit)
        outermost, *inner = ranges if direction == MOST else ranges[::-1]
        safe = inner[0] if outermost.state == State.NO_VERDICT and inner else outermost
        needs = outermost.needs if passing else tuple(dict.fromkeys(key for each in ranges for key in each.needs))
        others = [each for each in passing if each is not safe]
        bound = replace(bound, needs=needs, also_passes=tuple((each.low, each.high) for each in others))
        if safe.state != State.PASSES:
            return replace(bound, reason=self._why_not(ranges, others, direction, needs))
        value, far = (safe.high, safe.low) if direction == MOST else (safe.low, safe.high)
        if not inner and not self._ends_there(safe, direction):
            return replace(bound, unlimited=True, reason=f"It passes at any {self.spec.label}.")
        notes = [f"It passes at any {self.spec.label} that may be given."] if not inner else []
        if safe is not outermost:
            side = "below" if direction == MOST else "above"
            notes.append(f"There is no verdict {side} {self.text(far)} {without(needs)}.")
        beyond = inner if safe is outermost else inner[1:]
        if beyond and beyond[0].state == State.NO_VERDICT:
            notes.append(f"Past the bound there is no verdict {without(beyond[0].needs)}.")
        if others:
            notes.append(f"It also passes {self._spans(others)}, but not all the way from there to the bound.")
        holds_to = None if safe is outermost else far
        return replace(bound, value=value, unlimited=not inner, holds_to=holds_to, notes=tuple(notes))

    def _rounded(self, run: PassRange) -> PassRange | None:
        """A range that passes has its ends rounded inwards. None if nothing of it is left."""
        if run.state != State.PASSES:
            return run
        least, most = range_of(self.spec)
        low, high = (
            rounded_up(max(run.low, least), self.spec.measure),
            rounded_down(min(run.high, most), self.spec.measure),
        )
        return run._replace(low=low, high=high) if low <= high else None

    def _ends_there(self, whole: PassRange, direction: str) -> bool:
        """Whether, for a subject that always passes, the end of the input's range is worth giving as its bound."""
        if direction == LEAST:
            return self.spec.at_least is not None and bool(whole.slope or self.direction)
        return self.spec.at_most is not None and bool(whole.slope)

    def _spans(self, ranges: list[PassRange]) -> str:
        least, most = range_of(self.spec)

        def words(low: float, high: float) -> str:
            if low == high:
                return f"at {self.text(low)}"
            if low <= rounded_up(least, self.spec.measure):
                return f"up to {self.text(high)}"
            return f"from {self.text(low)}" + (f" to {self.text(high)}" if high < most else " on")

        return listed(abridged([words(each.low, each.high) for each in ranges], 5))

    def _why_not(
        self, ranges: list[PassRange], passing: list[PassRange], direction: str, needs: tuple[str, ...]
    ) -> str:
        label = self.spec.label
        if passing:
            side = "below" if direction == MOST else "above"
            return f"There is no {label} {side} which it always passes. It passes only {self._spans(passing)}."
        if all(each.state == State.NO_VERDICT for each in ranges):
            return f"There is no verdict at any {label} {without(needs)}."
        return f"It passes at no {label} that can be judged {without(needs)}." if needs else f"It passes at no {label}."


def without(needs: tuple[str, ...]) -> str:
    keys = listed(f'"{key}"' for key in needs)
    return f"without {keys}" if needs else "under these rules"


def _direction(ranges: list[PassRange]) -> str:
    """The side on which it passes, if it does on one alone; or else the side on which its ratio is lower."""
    judged = [each.state for each in ranges if each.state != State.NO_VERDICT]
    if judged and judged[0] != judged[-1]:
        return MOST if judged[0] == State.PASSES else LEAST
    if State.FAILS not in judged and ranges[0].state != ranges[-1].state:
        return MOST if ranges[0].state == State.PASSES else LEAST
    return LEAST if sum(each.slope for each in ranges) < 0 else MOST
