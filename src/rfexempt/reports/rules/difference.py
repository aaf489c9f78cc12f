"""The difference between two rule sets, for the terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from rfexempt.authoring.comparing.difference import Difference, Flip
from rfexempt.engine.checks.added_routes import added_routes
from rfexempt.reports.layout import paragraph
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import counted, printable

_MOST_SENTENCES, _MOST_EFFECTS, _MOST_FLIPS = 8, 4, 3  # so that the short form fits a screen
_LONGEST_SENTENCE = 220


def render_difference(old: RuleSet, new: RuleSet, difference: Difference, in_full: bool = False) -> str:
    """What changed and what that does. `in_full` leaves nothing out, and adds each changed field."""
    lines = [printable(f"From {old.pin} to {new.pin}")]
    if not difference.changes:
        return "\n".join([*lines, "", "Nothing changed."])

    def some(sentences: Sequence[str], most: int) -> Iterator[str]:
        for each in sentences if in_full else sentences[:most]:
            text = each if in_full else textwrap.shorten(each, _LONGEST_SENTENCE, placeholder=" ...")
            yield from paragraph(text, "  ", "    ")
        yield from [f"  ... and {len(sentences) - most} more"] * (len(sentences) > most and not in_full)

    lines += ["", "What changed:", *some(difference.summary, _MOST_SENTENCES)]
    lines += ["", "What that does:", *some(difference.effects, _MOST_EFFECTS)]
    for route in (each for each in added_routes(new).values() if each.place and each.place.source not in old.files):
        lines += paragraph(f"Warning: {route.message}; {route.hint}", "  ", "    ")
    flips = difference.flips
    lines += [line for flip in (flips if in_full else flips[:_MOST_FLIPS]) for line in _flip_lines(flip)]
    if not any(each.passes_now for each in flips):
        lines += [f"  No input that was tried {'passes now that did not before' if flips else 'flips its verdict'}."]
    if in_full:
        return "\n".join([*lines, "", *_each_change(difference), "", f"{counted(len(difference.changes), 'change')}."])
    more = f" and {counted(len(flips), 'input')} whose verdict flips" * (len(flips) > _MOST_FLIPS)
    return "\n".join([*lines, "", f"--all lists {counted(len(difference.changes), 'change')}{more}."])


def _flip_lines(flip: Flip) -> list[str]:
    lines = paragraph(flip.subject, "  NOW PASSES  " if flip.passes_now else "  now fails   ")
    return lines + paragraph(f"was {flip.before}; now {flip.after}", " " * 14)


def _each_change(difference: Difference) -> Iterator[str]:
    for change in difference.changes:
        head = f"{change.action} {' > '.join(change.path)}"
        if change.path[2:3] == ("cells",) and len(change.path) == 5:
            yield from paragraph(f"{head}: {change.before or 'nothing'} → {change.after or 'nothing'}")
            continue
        yield from paragraph(head)
        for label, text in (("was", change.before), ("now", change.after)):
            prefix = f"  {label}: " if change.action == "Changed" else "  "
            yield from (line for part in (text or "").split("\n") for line in paragraph(part, prefix, " " * 7))
