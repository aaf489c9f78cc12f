"""Stretches of formatted text, and the plain text that a person takes them to say."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, product
from typing import NamedTuple

from rfexempt.documents.model import Doubt

RAISED, LOWERED = 1, -1
STRUCK, HIDDEN, PROMPT = "is struck out", "is hidden text", "is the prompt of a field that nobody filled in"
SOFT_HYPHEN = "\xad"
RETYPE = "type it as plain text"
_MOST_CAUSES = 3
_SUPERSCRIPTS = dict(
    zip("0123456789+-−–()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ", strict=True)
)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_UNSEEN = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")


class Run(NamedTuple):
    """`withdrawn` is STRUCK, HIDDEN or PROMPT. The readings of its `doubt` are other texts for this run alone."""

    text: str
    level: int = 0
    withdrawn: str = ""
    doubt: Doubt | None = None


NEW_LINE = Run("\n")
# Stands for a mark that is left out, such as a footnote's, so that the digits on its two sides do not join.
GAP = Run("\0")


def unknown(cause: str, hint: str = RETYPE) -> Run:
    """Something that is seen among the text and cannot be read."""
    return GAP._replace(doubt=Doubt(cause, (), hint))


def faint(run: Run) -> Run:
    """Text that is too pale or too small to be seen. That is a judgement, so the other reading is kept."""
    if not run.text.strip():
        return run
    return run._replace(text="", doubt=Doubt("holds text that is too pale or too small to see", (run.text,)))


@lru_cache(maxsize=1024)
def alike(ink: str, ground: str) -> bool:
    """Whether text of one colour vanishes on another. Each is RRGGBB, some other name, or empty if not known."""
    if re.fullmatch(r"(?i)[0-9a-f]{12}", ink + ground) and len(ink) == len(ground):
        return all(abs(a - b) < 16 for a, b in zip(bytes.fromhex(ink), bytes.fromhex(ground), strict=True))
    return bool(ink) and ink == ground


def is_figure(text: str) -> bool:
    """A number, perhaps with a sign and a short unit."""
    return bool(re.fullmatch(r"\s*[-−+±<]?\d[\d.,]* ?\S{0,4}\s*", text[:40]))


def tidy(text: str) -> str:
    """Single spaces, with line breaks and tabs kept."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    text = re.sub(r"(?<=[\d.,])\0+(?=\d)", " ", unicodedata.normalize("NFC", _UNSEEN.sub("", text))).replace("\0", "")
    lines = ("\t".join(filter(None, (" ".join(f.split()) for f in line.split("\t")))) for line in text.splitlines())
    return "\n".join(filter(None, lines))


def seen(runs: Sequence[Run]) -> tuple[str, Doubt | None]:
    """What the runs say. Text that is all withdrawn still counts, with a doubt, so that no row is lost unnoticed."""
    kept = [run for run in runs if not run.withdrawn or run.text == "\n"]
    if any(says_something(run) for run in kept):
        return _with_readings(kept)
    cause = next((run.withdrawn for run in runs if says_something(run)), "")
    text, doubt = _with_readings(runs)
    return text, either(Doubt(cause, ("",)), doubt) if cause else doubt


def either(first: Doubt | None, second: Doubt | None) -> Doubt | None:
    """Two doubts about one text, as one."""
    if first is None or second is None:
        return first or second
    if not (first.readings and second.readings):
        return second if first.readings else first
    cause = " and ".join(dict.fromkeys([first.cause, second.cause]))
    return Doubt(cause, tuple(dict.fromkeys(first.readings + second.readings)), first.hint or second.hint)


def says_something(run: Run) -> bool:
    return bool(run.doubt or tidy(run.text))


def _with_readings(runs: Sequence[Run]) -> tuple[str, Doubt | None]:
    runs = [part for run in _with_raised_signs(runs) for part in _at_soft_hyphens(run)]
    text, doubts = _joined(runs), [run.doubt for run in runs if run.doubt]
    if not doubts:
        return text, None
    if blind := next((doubt for doubt in doubts if not doubt.readings), None):
        return text, blind
    causes = list(dict.fromkeys(doubt.cause for doubt in doubts))
    if len(causes) > _MOST_CAUSES:
        return text, Doubt(causes[0], (), RETYPE)
    readings = []
    for switches in product((False, True), repeat=len(causes)):
        turned = {cause for cause, switch in zip(causes, switches, strict=True) if switch}
        readings.append(_joined(Run(r.doubt.readings[0]) if r.doubt and r.doubt.cause in turned else r for r in runs))
    others = tuple(each for each in dict.fromkeys(readings) if each != text)
    if not others:
        return text, None
    # As with text that is all withdrawn, what is there counts and its absence is the other reading.
    text, others = (text, others) if text else (others[-1], ("", *others[:-1]))
    return text, Doubt(" and ".join(causes), others)


def _at_soft_hyphens(run: Run) -> list[Run]:
    """Some programs hide a soft hyphen and others show it. Before a digit it may so be a minus, or a range's dash."""
    if SOFT_HYPHEN not in run.text or run.doubt:
        return [run]
    hyphen = run._replace(text="", doubt=Doubt("has a soft hyphen, which some programs show as a dash", ("-",)))
    first, *others = (run._replace(text=text) for text in re.split(rf"{SOFT_HYPHEN}+(?=\d)", run.text))
    return [first, *(part for other in others for part in (hyphen, other))]


def _with_raised_signs(runs: Sequence[Run]) -> Sequence[Run]:
    """A raised "+1" is neither a power nor a footnote mark: tolerances are written so."""
    marked: list[Run] = []
    for level, group in groupby(runs, lambda run: run.level):
        stretch = list(group)
        text = "".join(run.text for run in stretch)
        if level == RAISED and re.match(r"\s*[+±][-/ ]*\d", text) and not any(run.doubt for run in stretch):
            stretch = [Run(text, level, doubt=Doubt("has a raised figure with a sign", (f" {text} ",)))]
        marked += stretch
    return marked


def _joined(runs: Iterable[Run]) -> str:
    groups = groupby((run for run in runs if run.text), lambda run: run.level)
    stretches = [(level, "".join(run.text for run in group)) for level, group in groups]
    if len({level for level, text in stretches if tidy(text)}) < 2:
        return tidy("".join(text for _, text in stretches))  # with nothing to stand above, it is only small print
    texts = ["", *(text for _, text in stretches), ""]
    return tidy(
        "".join(
            raised(text) if level == RAISED else lowered(text, texts[n], texts[n + 2]) if level else text
            for n, (level, text) in enumerate(stretches)
        )
    )


def raised(text: str) -> str:
    """A power or a mark, which must not become a digit or the unit of the figure before it."""
    if re.search(r"\d[./]\d", text) or re.search(r"[\w)]/[\w(]", text):
        return f"^({text.strip()})"
    if any(each.isascii() and each.isalpha() and each not in _SUPERSCRIPTS for each in text):
        return f" ({text.strip().strip('()')}) "
    return "".join(_SUPERSCRIPTS.get(each, each) for each in text)


def lowered(text: str, before: str, after: str) -> str:
    """An index joins its word, as in Pmax, but never a figure."""
    if before[-1:].isdigit() or (text[-1:].isdigit() and after[:1].isdigit()):
        return f" ({text.strip()}) " if re.search(r"[^\d\s]", text) else text.translate(_SUBSCRIPTS)
    return text
