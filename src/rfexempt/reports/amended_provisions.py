"""What amendments did to the provisions behind a verdict, in words."""

from collections.abc import Callable, Iterator
from pathlib import PurePath

from rfexempt.engine.results.model import Evaluation, provisions_used
from rfexempt.reports.deciding_steps import by_requirement
from rfexempt.rulesets.model import Provision, RuleSet
from rfexempt.rulesets.provenance import Amended, bases_of, content_of, provenance, revision_at
from rfexempt.rulesets.sections import PROVISIONS
from rfexempt.support.errors import gathered, listed


def origin_sentences(evaluation: Evaluation, title: Callable[[Provision], str] = lambda each: each.id) -> Iterator[str]:
    """Sentences on what amendments did to the provisions used. There are none if the rule set amends no other."""
    ruleset = evaluation.ruleset
    if not (bases := bases_of(ruleset)):
        return
    yield f"{ruleset.id} amends {', which amends '.join(bases)}."
    used = {each.id for verdict in by_requirement(evaluation.verdicts) for each in provisions_used(verdict)}
    notes: list[tuple[str, str]] = []
    for name, provision in ruleset.provisions.items():
        if name in used or name in evaluation.unconfirmed:
            found = provenance(ruleset, provision)
            texts = [_told(found.amended)] if found.amended else []
            texts += [f"affected by “{each.name}”, {_told(each)}" for each in found.doubts]
            notes += [(title(provision), text) for text in (*texts, *(f"confirmed {e}" for e in found.confirmations))]
    yield from (f"{listed(dict.fromkeys(names))}: {text}." for text, names in gathered(notes).items())


def _told(amended: Amended) -> str:
    """The change in words. Its file is named from the rules folder down, without the path on this computer."""
    name = amended.place.source.name
    return str(amended).replace(name, "/".join(PurePath(name).parts[-3:]))


def is_outdated(ruleset: RuleSet, provision: Provision, field: str = "summary") -> bool:
    """Whether an amendment changed its figures or formulas, and left it the words that were written for the old."""
    return _changed_after(ruleset, provision, provision, field)


def rests_on_changes(ruleset: RuleSet, provision: Provision, field: str = "summary") -> bool:
    """Whether an amendment changed anything that its formulas use since that field was written.

    A rule's summary may say "under 50 % of the limit", while the 50 % is a constant that an amendment made 40 %.
    """
    if not ruleset.revisions:
        return False
    used = {
        name for formula in provision.formulas() for use in formula.uses for name in ruleset.reach.get(use.name, ())
    }
    return any(_changed_after(ruleset, ruleset.names[name], provision, field) for name in used & ruleset.names.keys())


def _changed_after(ruleset: RuleSet, changed: Provision, provision: Provision, field: str) -> bool:
    """Whether an amendment changed one provision later than that field of another, or of itself, was written."""
    amended = provenance(ruleset, changed).amended
    if amended is None or amended.action == "added":
        return False
    sections, name = content_of(ruleset.files).sections, getattr(provision, "key", provision.id)
    text = next((sections[each][name].get(field) for each in (*PROVISIONS, "inputs") if name in sections[each]), None)
    files = [each.name for each in ruleset.files]  # the latest revision's come first
    return text is None or (
        revision_at(ruleset, text.place) != amended.revision
        and files.index(text.place.source.name) > files.index(amended.place.source.name)
    )


def described(ruleset: RuleSet, provision: Provision) -> tuple[str, str]:
    """Its summary and interpretation, unless they may no longer be true."""
    summary, interpretation = (not is_outdated(ruleset, provision, each) for each in ("summary", "interpretation"))
    return provision.summary * summary, provision.interpretation * interpretation
