"""The separation from the body, and the range at which a field strength was measured."""

from dataclasses import replace

from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader, with_units
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, LIMIT
from rfexempt.support.questions import Answer


def distances_of(reader: CaseReader) -> list[Fact]:
    """One, or one for each position. Raises InputError."""
    role = reader.vocabulary.power.distance
    facts = _without_results(reader.stated(role), reader)
    if not facts or facts[0].rank > Rank.CELL:
        facts = facts or (reader.scope.facts_for(reader.case, role) if reader.results else [])
        facts = [each for each in facts if each.rank > Rank.CELL]
        facts = [each for each in facts if each.rank == Rank.OPTION or _could_be_one(each, reader)]
    nearest = [each for each in facts if each.rank == facts[0].rank != Rank.GENERAL]
    placed = [each for each in nearest if each.position]
    chosen = [
        _one([each for each in placed or nearest if each.position == position], [] if placed else facts, reader)
        for position in dict.fromkeys([each.position for each in placed] or [""])
    ]
    return [each for each in chosen if each]


def _could_be_one(fact: Fact, reader: CaseReader) -> bool:
    """Outside a table, "within 20 cm" or "5 to 50 mm" is a rule's range and no separation."""
    keys, typed = reader.vocabulary.power, fact.quantity
    length = fact.to(reader.unit_of(keys.distance))
    is_range = typed.joiner or typed.sign == "±"
    return length is not None and not is_range and (typed.sign != "<" or length <= keys.contact)


def _one(nearest: list[Fact], facts: list[Fact], reader: CaseReader) -> Fact | None:
    role = reader.vocabulary.power.distance
    unit = reader.unit_of(role)
    if nearest and nearest[0].rank <= Rank.OPTION:
        return reader.one_of(role, with_units(nearest, ("mm", "cm", "m"), reader, role))
    # Whatever the words say, working that was done at a shorter distance shows that one to be meant.
    least = min((each.to(unit) or 0.0 for each in nearest), default=float("inf"))
    others = [each for each in facts if each not in nearest and (each.to(unit) or 0.0) < least]
    unsigned = [replace(each, quantity=each.quantity._replace(sign="")) for each in others]
    return reader.one_of(role, sorted(nearest, key=lambda each: each.quantity.sign != ">"), unsigned)


def _without_results(facts: list[Fact], reader: CaseReader) -> list[Fact]:
    """A "minimum distance" may be what the filing worked out, and not where the product is used."""
    kept = []
    for each in facts:
        if each.rank == Rank.CELL and reader.says("least", each) and not each.label.settled and reader.case.own(LIMIT):
            use = Answer("use", "It is the distance of use")
            answers = use, Answer("result", "It is the least that complies", True, True)
            text = f'What is the distance under "{each.label.text}"?'
            if reader.ask(f"distance-column-{each.label.index + 1}", each, text, *answers) == "result":
                reader.results.append(replace(each, role=LEAST_DISTANCE))
                continue
        kept.append(each)
    return kept


def range_of(reader: CaseReader) -> Fact | None:
    role = reader.vocabulary.power.field_distance
    facts = [each for each in reader.stated(role) if not each.quantity.sign and not each.quantity.joiner]
    facts = [each if each.unit else each.in_unit(reader.unit_of(role)) for each in facts]
    nearest = [each for each in facts if each.rank == facts[0].rank != Rank.GENERAL]
    return reader.one_of(role, nearest, [] if nearest else facts)
