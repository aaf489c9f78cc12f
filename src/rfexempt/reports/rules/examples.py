"""What a rule set's examples show and do not show, for the terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rfexempt.authoring.checking.unnoticed import STEP, Unnoticed
from rfexempt.authoring.editing.changed_examples import ChangedExample
from rfexempt.reports.layout import paragraph
from rfexempt.support.errors import abridged, counted

_MISTAKE_WORDS = {"higher": "higher", "lower": "lower", "edge": "its edge"}


def changed_example_lines(examples: Sequence[ChangedExample]) -> Iterator[str]:
    """Each example with its number, its inputs, and each old figure beside the new one."""
    for number, each in enumerate(examples, 1):
        yield from paragraph(f'{each.provision}: "{each.name}"', f"{number:>3}  ")
        yield from paragraph(each.given, " " * 5)
        keys = [key for key in {**each.before, **each.after} if each.before.get(key) != each.after.get(key)]
        change = "; ".join(f"{key}: {each.before.get(key, 'none')} → {each.after.get(key, 'none')}" for key in keys)
        if each.after == {"applies": "false"}:
            change = "it no longer applies"
        change += "   NOW PASSES" * each.passes_now
        yield from paragraph(change if each.after else f"cannot be run: {each.why}", " " * 5)


def unnoticed_lines(figures: Sequence[Unnoticed]) -> Iterator[str]:
    """One line for each line of a rule file that has such figures."""
    if not figures:
        return
    yield from paragraph(
        f"No example would notice {counted(len(figures), 'figure')} being wrong by {STEP:.0%}. A word in brackets names"
        ' the only mistakes that would go unnoticed, and "its edge" means < for <=, or the reverse.',
        "  ",
    )
    for (place, provision), group in groupby(figures, lambda each: (each.place.file_and_line, each.provision)):
        texts = [
            f"{kind} {', '.join(abridged([_figure_text(each) for each in same]))}"
            for kind, same in groupby(group, lambda each: each.kind)
        ]
        yield from paragraph(f"{place}: {provision}: {'; '.join(texts)}", "    ", "        ")


def _figure_text(figure: Unnoticed) -> str:
    if {"higher", "lower"} <= set(figure.mistakes):
        return figure.figure
    return f"{figure.figure} ({', '.join(_MISTAKE_WORDS[each] for each in figure.mistakes)})"
