"""Setting the verdicts of one device under several rule sets side by side."""

from collections.abc import Sequence

from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.support.errors import Fault, InputError, listed

Row = tuple[Verdict, ...]


def side_by_side(evaluations: Sequence[Evaluation]) -> list[Row]:
    """A row for each transmitter and then each group, in each position. Raises InputError.

    A rule set that reads none of the inputs given by position has one verdict for all of them.
    """
    positions = tuple(dict.fromkeys(name for each in evaluations for name in each.positions)) or ("",)
    for each in evaluations:
        if skipped := [f'"{name}"' for name in positions if each.positions and name not in each.positions]:
            message = f"the inputs that {each.ruleset.id} reads are given by position, but not for {listed(skipped)}"
            raise InputError(Fault(each.device.place, message, "name every position", "position"))
    columns = [
        [subject.get(name) or subject[""] for subject in by_position(each) for name in positions]
        for each in evaluations
    ]
    return list(zip(*columns, strict=True))


def by_position(evaluation: Evaluation) -> list[dict[str, Verdict]]:
    """For each transmitter and then each group, its verdict in each position."""
    count, verdicts = len(evaluation.positions) or 1, evaluation.verdicts
    return [{each.position: each for each in verdicts[at : at + count]} for at in range(0, len(verdicts), count)]


def subject_of(row: Row) -> Verdict:
    """The verdict that names a row: one with its position, if any has one."""
    return next((each for each in row if each.position), row[0])
