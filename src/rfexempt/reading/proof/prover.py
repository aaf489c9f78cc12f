"""The way into the proof, for the reader."""

from collections.abc import Callable, Sequence

from rfexempt.documents.model import Document
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.transmitters import Found
from rfexempt.reading.proof.model import Proof
from rfexempt.reading.proof.rows import prints_working
from rfexempt.rulesets.model import RuleSet


class Prover:
    """Proves the readings of one document. With no rule set, it checks what physics alone gives."""

    def __init__(self, document: Document, scope: FactScope, rulesets: Sequence[RuleSet], confirmed_only: bool) -> None:
        self._proofs: dict[tuple[object, ...], Proof] = {}
        self._checker = None
        # A lone table of inputs has nothing to check, and does not pay for importing the checks.
        if scope.layout[1:] or scope.sentences or any(prints_working(x, scope.vocabulary) for x in scope.cases):
            from rfexempt.reading.proof.document import DocumentChecker

            self._checker = DocumentChecker(document, scope, rulesets, confirmed_only)

    def prove(self, found: Sequence[Found], read_case: Callable[[Case], Inputs]) -> Proof:
        """`found` are the transmitters as read. `read_case` reads any other row under the same answers."""
        if self._checker is None:
            return Proof()
        if (key := tuple(_key(each.inputs) for each in found)) not in self._proofs:
            self._proofs[key] = self._checker.proof(found, read_case)
        return self._proofs[key]


def _key(inputs: Inputs) -> tuple[object, ...]:
    """The same for two readings of a row that agree."""
    levels = ((each.top, each.declared, each.averaged) for each in (inputs.power.levels if inputs.power else ()))
    return (inputs.case, *((each.role, each.text) for each in inputs.figures), *levels, *inputs.others, *inputs.faults)
