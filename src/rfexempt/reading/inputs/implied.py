"""An input that the product's description leaves out, but from which every printed result follows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rfexempt.reading.choices import Choices, slug
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.words.vocabulary import RESULT
from rfexempt.support.questions import MEND, Answer, Question


def with_implied(
    read: Sequence[Inputs], implied: Mapping[str, Fact], scope: FactScope, choices: Choices
) -> list[Inputs]:
    """Offer each implied input as an answer. It is taken unasked if the figure is printed somewhere as well."""
    done = list(read)
    for key, fact in implied.items():
        figures = (each for facts in scope.lines.values() for each in facts if each.dimension == fact.dimension)
        printed = any(fact.unit and abs((each.to(fact.unit) or 0.0) - fact.number) < 1e-6 for each in figures)
        said = f"The {key} is not stated, but the printed results follow from {fact.text}."
        offered = Answer(fact.text.replace(" ", ""), f"It is {fact.text}")
        answers = offered, Answer(MEND, f'It is not: give --set "{key}=..."')
        question = Question(slug("implied", key), fact.cell.place, f"{said} Is that right?", answers)
        if printed or choices.pick(question) != MEND:
            fact = replace(fact, rank=Rank.DOCUMENT)
            done = [_supplied(each, fact, said, scope) if each.case.own(RESULT) else each for each in done]
    return done


def _supplied(inputs: Inputs, fact: Fact, said: str, scope: FactScope) -> Inputs:
    warnings = (*inputs.warnings, said)
    if fact.role == scope.vocabulary.power.distance:
        return inputs if inputs.distances else inputs._replace(distances=(fact,), warnings=warnings)
    if fact.role in inputs.facts or inputs.power is None:
        return inputs
    power = inputs.power._replace(gain=fact)
    return inputs._replace(facts={**inputs.facts, fact.role: fact}, power=power, warnings=warnings)
