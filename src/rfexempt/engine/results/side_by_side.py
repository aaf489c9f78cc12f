"""Setting the verdicts of one device under several rule sets side by side."""

from collections import Counter
from collections.abc import Sequence

from rfexempt.engine.decision import Decision
from rfexempt.engine.results.model import LEFT_OUT, Evaluation, GroupResult, Verdict
from rfexempt.rulesets.model import Outcome
from rfexempt.support.errors import Fault, InputError, listed

Row = tuple[Verdict, ...]
_Key = tuple[bool, tuple[str, ...], int]  # whether it is a group, its name or antennas, and how often those came before


def side_by_side(evaluations: Sequence[Evaluation]) -> list[Row]:
    """A row for each transmitter and then each group, in each position. Raises InputError.

    A rule set that reads none of the inputs given by position has one verdict for all of them. Where a market leaves
    a transmitter out, or a group with it, the row has a stand-in that is `left_out`.
    """
    positions = tuple(dict.fromkeys(name for each in evaluations for name in each.positions)) or ("",)
    for each in evaluations:
        if skipped := [f'"{name}"' for name in positions if each.positions and name not in each.positions]:
            message = f"the inputs that {each.ruleset.id} reads are given by position, but not for {listed(skipped)}"
            raise InputError(Fault(each.device.place, message, "name every position", "position"))
    columns = [_by_subject(each) for each in evaluations]
    subjects = dict.fromkeys(key for column in sorted(columns, key=len, reverse=True) for key in column)
    rows = []
    for key in sorted(subjects, key=lambda key: key[0]):
        for name in positions:
            found = [column[key].get(name) or column[key][""] if key in column else None for column in columns]
            rows.append(tuple(each or _left_out(next(filter(None, found))) for each in found))
    return rows


def _by_subject(evaluation: Evaluation) -> dict[_Key, dict[str, Verdict]]:
    found, seen = {}, Counter[object]()
    for verdicts in by_position(evaluation):
        first = next(iter(verdicts.values()))
        subject = (True, first.members) if isinstance(first, GroupResult) else (False, (first.name,))
        found[*subject, seen[subject]] = verdicts
        seen[subject] += 1
    return found


def _left_out(other: Verdict) -> Verdict:
    """The stand-in for a subject that another market judged."""
    label = "No such group" if isinstance(other, GroupResult) else "Left out"
    return type(other)(
        name=other.name,
        position=other.position,
        passed=True,
        outcome=LEFT_OUT,
        label=label,
        _scope=other._scope,
        _decision=Decision(Outcome(LEFT_OUT, True, label, label)),
    )


def by_position(evaluation: Evaluation) -> list[dict[str, Verdict]]:
    """For each transmitter and then each group, its verdict in each position."""
    count, verdicts = len(evaluation.positions) or 1, evaluation.verdicts
    return [{each.position: each for each in verdicts[at : at + count]} for at in range(0, len(verdicts), count)]


def subject_of(row: Row) -> Verdict:
    """The verdict that names a row: one that was judged, and with its position if any has one."""
    return min(row, key=lambda each: (each.left_out, not each.position))
