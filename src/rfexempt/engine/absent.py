"""Why a name has no value."""

from enum import IntEnum

from rfexempt.rulesets.model import Input, RuleSet


class Cause(IntEnum):
    """Why there is no value. The higher the number, the more the user can do about it."""

    CLOSED = 0  # a case that is out of scope closes the route
    NO_VALUE = 1  # no case of the value holds, or the table has no row
    UNCONFIRMED = 2  # unconfirmed provisions are being left out
    MISSING = 3  # an input was not given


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
