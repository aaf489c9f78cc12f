"""Why a name has no value."""

from enum import IntEnum

from rfexempt.rulesets.model import Input, RuleSet


class Cause(IntEnum):
    """In rising order of what the user can do about it."""

    CLOSED = 0
    NO_VALUE = 1
    UNCONFIRMED = 2
    MISSING = 3


class Absent(Exception):
    """Stops a formula that asks for a name with no value. It never leaves the engine."""

    def __init__(self, cause: Cause, name: str) -> None:
        super().__init__(cause, name)
        self.cause, self.name = cause, name

    def reason(self, ruleset: RuleSet) -> str:
        named = ruleset.names.get(self.name)
        if isinstance(named, Input):
            return f'it needs "{named.key}", which is not given'
        if self.cause == Cause.CLOSED:
            return f'"{self.name}" closes its route'
        if self.cause == Cause.UNCONFIRMED:
            return f'"{self.name}" is unconfirmed and was left out'
        return f'"{self.name}" has no value for this input'
