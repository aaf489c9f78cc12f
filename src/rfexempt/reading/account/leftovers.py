"""Until batch has moved."""

from rfexempt.support.errors import Fault


def of_other_transmitters(*_: object) -> list[Fault]:
    return []
