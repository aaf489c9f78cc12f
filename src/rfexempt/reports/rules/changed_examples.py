"""The inherited examples that an amendment changes, with the lines that restate or withdraw each."""

from collections.abc import Iterator, Sequence

from rfexempt.authoring.checking.examples import ExampleResult
from rfexempt.language.yaml_editing import Figure, flow, scalar
from rfexempt.rulesets.model import RuleSet
from rfexempt.rulesets.provenance import content_of
from rfexempt.rulesets.sections import KEYED, PROVISIONS, entries_of
from rfexempt.support.errors import counted


def changed_examples(ruleset: RuleSet, changed: Sequence[ExampleResult]) -> Iterator[str]:
    """The figures are the old ones: a figure copied from the rules would test nothing."""
    if not changed:
        return
    yield f"The amendment changes {counted(len(changed), 'inherited example')}. Work out each again, and restate it:"
    sections = content_of(ruleset.files).sections
    for section in (*PROVISIONS, "requirements"):
        owners = [name for name in entries_of(sections, section) if any(name == each.provision for each in changed)]
        yield from [f"    {section}:"] * bool(owners)
        for owner in owners:
            yield f"      {owner}:" if section in KEYED else f"      - id: {owner}"
            yield "        examples:"
            names = {each.name for each in changed if each.provision == owner}
            for example in (each for each in ruleset.provisions[owner].examples if each.name in names):
                yield f"          - name: {scalar(example.name)}"
                yield f"            expect: {flow({key: Figure(x) for key, x in example.expect.items()})}  # to correct"
    yield "Or withdraw it:"
    yield "    withdraw:"
    yield from (f"      - {flow({'example': each.name, 'of': each.provision})}" for each in changed)
