"""How a list's automatic label is written, and how it joins the text after it."""

from rfexempt.documents.markup.runs import Run, is_figure, seen
from rfexempt.documents.model import Doubt

_NUMERALS = {100: "c", 90: "xc", 50: "l", 40: "xl", 10: "x", 9: "ix", 5: "v", 4: "iv", 1: "i"}
_LARGEST_SPELLED = 399


def counter_text(count: int, style: str) -> str:
    """`style` is Word's name for it, or OpenDocument's."""
    text = ""
    if style == "none":
        return text
    if style in ("lowerLetter", "upperLetter", "a", "A") and 0 < count <= _LARGEST_SPELLED:
        text = chr(ord("a") + (count - 1) % 26) * ((count + 25) // 26)
    elif style in ("lowerRoman", "upperRoman", "i", "I") and 0 < count <= _LARGEST_SPELLED:
        for worth, numeral in _NUMERALS.items():
            text, count = text + numeral * (count // worth), count % worth
    else:
        return f"{count:02}" if style == "decimalZero" else str(count)
    return text.upper() if style.startswith("upper") or style.isupper() else text


def labelled(label: str, runs: list[Run]) -> list[Run]:
    if not label:
        return runs
    text, doubt = seen(runs)
    withdrawn = next((run.withdrawn for run in runs if run.withdrawn), "") if doubt else ""
    if label in "-–−":
        # Typing "- 3" starts a list, and the minus becomes its bullet.
        minus = Run("", withdrawn=withdrawn, doubt=Doubt("has a dash as its bullet, which may be a minus", ("-",)))
        return [minus, *runs] if text[:1].isdigit() and is_figure(text) else runs
    return [Run(f"{label} ", withdrawn=withdrawn), *runs]
