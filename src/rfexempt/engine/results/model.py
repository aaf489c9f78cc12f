"""What an evaluation gives. Every output renders these objects."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from rfexempt.engine.decision import Decision
from rfexempt.engine.device import Device
from rfexempt.engine.positions import at_position
from rfexempt.engine.results.figure import Figure
from rfexempt.engine.results.provisions_used import used_by
from rfexempt.engine.results.trace import Step, build_trace
from rfexempt.engine.scope import Scope
from rfexempt.language.numbers import at_most, distinguished, with_unit
from rfexempt.rulesets.model import BandTable, Grid, Provision, RuleSet
from rfexempt.support.errors import Fault, abridged, listed
from rfexempt.support.provisional import Provisional

LEFT_OUT = "(left out)"  # the outcome of a stand-in, which no rule set can have


def confirm_words(ruleset: RuleSet, unconfirmed: Iterable[str]) -> tuple[str, ...]:
    """The arguments of the command that settles an unconfirmed table, if there is one."""
    tables = any(isinstance(ruleset.provisions[name], Grid | BandTable) for name in unconfirmed)
    return ("rules", "confirm", ruleset.id, "--against", "FILE") if tables else ()


@dataclass(frozen=True)
class Option:
    """A method that the user picked or, if `default`, that was taken."""

    key: str
    label: str
    value: str
    default: bool


@dataclass(frozen=True)
class Shown:
    """A verdict's figures as text, in the rule set's own units and with digits that never contradict it."""

    value: str = ""
    sign: str = ""
    limit: str = ""
    unrounded: str = ""
    ratio: str = ""
    unit: str = ""

    def __str__(self) -> str:
        return f"{with_unit(self.value, self.unit)} {self.sign} {with_unit(self.limit, self.unit)}" if self.sign else ""


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """`value` is compared with `limit`; `unrounded` is it before any prescribed rounding; `ratio` is unrounded / limit.

    They are None where no rule gave the verdict, and `reason` then says why. `unconfirmed` holds the ids of
    the unconfirmed provisions that it rested on. `needs` holds inputs without which there is no verdict.

    Where a rule set has requirements that must all hold, `parts` has a verdict for each that applies, and
    `requirement` is the title of the one that binds, whose figures these are. `mandatory` has a verdict for each
    mandatory rule that applies. A rule that is a condition, with `met_when`, has no figures either.
    """

    name: str
    passed: bool
    outcome: str
    label: str
    position: str = ""
    rule: str | None = None
    clause: str | None = None
    basis: str | None = None
    value: float | None = None
    unrounded: float | None = None
    limit: float | None = None
    ratio: float | None = None
    unit: str = ""
    reason: str = ""
    needs: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    unconfirmed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    requirement: str = ""
    parts: tuple["Verdict", ...] = ()
    mandatory: tuple["Verdict", ...] = ()
    _scope: Scope = field(repr=False, compare=False)
    _decision: Decision = field(repr=False, compare=False)

    @property
    def title(self) -> str:
        """Its name, and its position if it has one."""
        return f"{self.name} ({self.position})" if self.position else self.name

    @property
    def left_out(self) -> bool:
        """Whether this only stands, in a row of several markets, for a subject that this market does not have."""
        return self.outcome == LEFT_OUT

    @property
    def confirm_with(self) -> str:
        """The command that settles an unconfirmed table that it rests on. Records hold it, so it names no folder."""
        words = confirm_words(self._scope.ruleset, self.unconfirmed)
        return " ".join(("rfexempt", *words)) if words else ""

    @cached_property
    def trace(self) -> tuple[Step, ...]:
        """The audit trail, worded on first use from the values that gave the verdict."""
        return () if self.left_out else build_trace(self._scope, self._decision)

    @cached_property
    def shown(self) -> Shown:
        if (test := self._decision.test) is None or test.rule.met_when:
            return Shown()
        rule, factor = test.rule, test.rule.shown_factor
        value, limit = distinguished(test.value * factor, test.limit * factor, rule.decimals)
        over = "≥" if at_most(test.value, test.limit) else ">"
        sign = ("<" if rule.strict else "≤") if test.met else over
        unrounded = (
            distinguished(test.unrounded * factor, test.limit * factor, rule.decimals)[0] if rule.unrounded else ""
        )
        ratio = "" if test.ratio is None else distinguished(test.ratio, 1.0, 2)[0]
        return Shown(value, sign, limit, unrounded, ratio, rule.shown_unit)


@dataclass(frozen=True, kw_only=True)
class TransmitterResult(Verdict):
    """`worst_case` is the point at which a band was judged."""

    antenna: str = ""
    worst_case: Figure | None = None


@dataclass(frozen=True, kw_only=True)
class GroupResult(Verdict):
    """`members` are antennas; `transmitters` are the names of all that use them.

    It `fails_farther_out` if it passes only because an old rule file takes a group at X where a distance is ">X".
    """

    members: tuple[str, ...] = ()
    transmitters: tuple[str, ...] = ()
    fails_farther_out: bool = False


@dataclass(frozen=True)
class Offer:
    """A `value` for the input `key` that the name of a position suggests, and that was not taken for `transmitters`."""

    position: str
    key: str
    value: str
    transmitters: tuple[str, ...]
    text: str


@dataclass(frozen=True)
class Change:
    """A verdict's label under a superseded rule set, and under the corrected one."""

    name: str
    was: str
    now: str


@dataclass(frozen=True)
class Correction:
    """`passed` and `changes` are under the `current` rules, unless an `obstacle` keeps those from judging.

    `newly_read` are the keys of inputs that the device gives, and that only the current rules read.
    """

    current: str
    corrected: tuple[str, ...]
    passed: bool | None = None
    changes: tuple[Change, ...] = ()
    obstacle: str = ""
    newly_read: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        start = f"These rules are superseded: they were corrected in {self.current}"
        if self.obstacle:
            return f"{start}, which cannot judge this device: {self.obstacle}."
        changes = abridged([f"{each.name} from {each.was} to {each.now}" for each in self.changes], 6)
        effect = f"the verdict would change: {'; '.join(changes)}" if changes else "no verdict of this device changes"
        keys = listed(f'"{key}"' for key in self.newly_read)
        return f"{start}, under which {effect}." + (f" The corrected rules also read {keys}." if keys else "")


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """With `positions`, each transmitter and each group has a verdict in every one of them, one after another.

    `missing_inputs` asks for what the verdicts need. `not_judged` are rule sets that the device names besides.
    `provisional` says why the verdicts are not final, and is empty if they are.
    """

    device: Device = field(repr=False)
    ruleset: RuleSet
    transmitters: tuple[TransmitterResult, ...]
    simultaneous: tuple[GroupResult, ...]
    warnings: tuple[str, ...] = ()
    confirmed_only: bool = False
    positions: tuple[str, ...] = ()
    missing_inputs: tuple[Fault, ...] = field(default=(), repr=False)
    not_judged: tuple[str, ...] = ()
    correction: Correction | None = None
    provisional: tuple[Provisional, ...] = ()
    offers: tuple[Offer, ...] = ()

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the transmitters that are not sold in this market, and that `device` therefore lacks."""
        return self.device.left_out

    def at(self, position: str) -> "Evaluation":
        """One position, as the evaluation of a device that has no others. Its verdicts keep their `position`."""
        return replace(
            self,
            device=at_position(self.device, position),
            transmitters=tuple(each for each in self.transmitters if each.position == position),
            simultaneous=tuple(each for each in self.simultaneous if each.position == position),
            positions=(),
        )

    @property
    def identifiers(self) -> list[tuple[str, str]]:
        return self.ruleset.identifiers_in(self.device.details)

    @property
    def options(self) -> list[Option]:
        """Each of the rule set's options, with what was picked or taken for it."""
        found = (
            Option(
                spec.key,
                spec.label,
                each._scope.inputs.typed.get(spec.id, spec.default_text),
                spec.id not in each._scope.inputs.values,
            )
            for spec in self.ruleset.inputs.values()
            if spec.option
            for each in self.transmitters
        )
        return list(dict.fromkeys(found))

    @property
    def needs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(key for verdict in self.verdicts for key in verdict.needs))

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return (*self.transmitters, *self.simultaneous)

    @property
    def passed(self) -> bool:
        return all(verdict.passed for verdict in self.verdicts)

    @property
    def judged_alone(self) -> bool:
        """Whether some transmitters may transmit together, for all that was said, and were not summed."""
        transmitters = self.device.transmitters
        unsaid = self.device.simultaneous is None and not all(each.antenna for each in transmitters)
        return unsaid and len(transmitters) > 1

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for verdict in self.verdicts for name in verdict.unconfirmed))

    def titles(self, verdicts: Iterable[Verdict]) -> list[str]:
        """Each name once, with the positions of these verdicts unless they are all that there are."""
        found: dict[str, dict[str, None]] = {}
        for each in verdicts:
            found.setdefault(each.name, {})[each.position] = None
        whole = ([""], list(self.positions))
        return [name if list(some) in whole else f"{name} ({', '.join(some)})" for name, some in found.items()]

    @property
    def conclusion(self) -> str:
        """In the rule set's words. If anything does not pass, it speaks only of that."""
        passed = self.passed
        names: dict[str, list[Verdict]] = {}
        for verdict in self.verdicts:
            if verdict.passed == passed:
                sentence = (
                    "There is no verdict yet" if verdict.needs else self.ruleset.outcomes[verdict.outcome].conclusion
                )
                names.setdefault(sentence, []).append(verdict)
        alike = passed and len(names) == 1
        sentences = [
            f"{text}." if alike else f"{text} for {listed(abridged(self.titles(each)))}."
            for text, each in names.items()
        ]
        sentences += [f"Not judged: {listed(self.not_judged)}."] if self.not_judged else []
        sentences += [f"Left out: {listed(abridged(self.left_out))}."] if self.left_out else []
        return " ".join(sentences)


def provisional_in(evaluations: Iterable[Evaluation]) -> tuple[Provisional, ...]:
    """Each reason once."""
    return tuple(dict.fromkeys(reason for each in evaluations for reason in each.provisional))


def provisions_used(verdict: Verdict) -> list[Provision]:
    if isinstance(verdict, GroupResult) and not (verdict._decision.attempts or verdict._decision.out_of_scope):
        return []
    verdicts = (verdict, *(part for part in (*verdict.parts, *verdict.mandatory) if part.passed == verdict.passed))
    return list(dict.fromkeys(provision for each in verdicts for provision, _ in used_by(each._scope, each._decision)))
