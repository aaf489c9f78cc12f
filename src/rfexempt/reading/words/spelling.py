"""One way of writing what labs write in many: tick boxes, powers of ten, feet and inches, units in words."""

import re
import unicodedata
from functools import lru_cache

from rfexempt.language.numbers import plain
from rfexempt.language.quantities import normalised

TICKED, UNTICKED = tuple("☒☑✅■▣✓✔"), tuple("☐□")
_BOX = re.compile(f"([{''.join(TICKED + UNTICKED)}])")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−", "0123456789-+-")
_POWER_OF_TEN = re.compile(r"(?<=\d) ?[x×*·] ?10 ?(?:\^ ?\(?([-+−]?\d{1,2})\)?|([⁻⁺]?[⁰¹²³⁴-⁹]{1,2}))")
_FEET_AND_INCHES = re.compile(
    r"(?i)(\d+) ?(?:ft\.?|feet|foot|['′’]),? ?-?(\d{1,2}(?:\.\d+)?) ?(?:in(?:ch(?:es)?)?\b\.?|[\"″”])"
)
_FRACTION_SIGN = re.compile(r"(?:(?<![\d.])(\d{1,2})[ -]?)?([¼-¾⅐-⅞])")
_PART_OF_AN_INCH = re.compile(r"(?i)(?<![\d./])(?:(\d{1,2})[ -]+)?([1-9]\d?)/([1-9]\d?)(?= ?(?:in\b|inch|[\"″”]))")
_TO = re.compile(r"(?<![\dzmWBi] )\b([tT]o)\b|\b([tT]o)\b(?! ?[-+]?\d)")
_INCHES_IN_A_FOOT = 12
_FORMS = [
    (re.compile(form, re.IGNORECASE), spelt)
    for form, spelt in (
        (r"\bmillimet(?:er|re)s?\b|毫米", "mm"),
        (r"\bcentimet(?:er|re)s?\b|厘米|公分", "cm"),
        (r"(?<=[\d(\[]) ?met(?:er|re)s?\b|(?<=\d) ?米", " m"),
        (r"\bmilli-?watts?\b|毫瓦", "mW"),
        (r"(?<![^\W\d])(?:feet|foot)\b", "ft"),
        (r"\bdb ?\(?([uμ]v)[ /]{0,3}m\b\)?", r"dB\1/m"),
        (r"(?<![a-z])(m?w)\s*/?\s*(c?m)\s*\^?\s*2\b", r"\1/\g<2>2"),
        (r"(?<=\d) ?-{2} ?(?=\d)|(?<=[\dz]) ?÷ ?(?=[\d.,]+ ?[kMG]Hz)", "-"),
        (r"(?<=[a-z:(] )\+ ?([\d.]+) ?(?:dB)? ?/ ?- ?[\d.]+ ?dB\b", r"±\1 dB"),  # only the upper side counts
        (r"\bbetween ([\d.,]+(?: ?[kMG]Hz)?) and ([\d.,]+ ?[kMG]Hz)", r"between \1-\2"),
    )
]


def ticked_only(text: str) -> str:
    """A list of options says only what is ticked. A box follows its option where the text ends in one."""
    if text.isascii():
        if "[" not in text:
            return text
        text = re.sub(r"\[[xX]]", "☒", text).replace("[ ]", "☐")
    if not _BOX.search(text) or len(text.strip()) == 1:
        return text
    first, *parts = _BOX.split(text)
    boxes, options = parts[::2], parts[1::2]
    if not options[-1].strip() and first.strip():
        label, colon, option = first.rpartition(":")
        first, options = label + colon, [option, *options[:-1]]
    kept = [option.strip() for box, option in zip(boxes, options, strict=True) if box in TICKED]
    return " ".join([first.strip(), "; ".join(kept)]).strip()


def _as_decimal(match: re.Match[str]) -> str:
    """The figure of "1 3/32 in". A pair such as "8/4 in" is no fraction, and stays a list of two figures."""
    whole, numerator, denominator = map(int, match.groups("0"))
    return plain(whole + numerator / denominator) if numerator < denominator else match[0]


@lru_cache(maxsize=4096)
def respelt(text: str) -> str:
    text = re.sub(r"(?<=[/ ]cm) ²|(?<=/m) ²", "²", text)  # converters set it apart, like a footnote's mark
    text = _POWER_OF_TEN.sub(lambda match: "e" + (match[1] or match[2]).translate(_RAISED), text)
    text = _FRACTION_SIGN.sub(lambda m: plain(int(m[1] or 0) + unicodedata.numeric(m[2])), text)
    text = _PART_OF_AN_INCH.sub(_as_decimal, text)
    text = _FEET_AND_INCHES.sub(lambda m: f"{plain(int(m[1]) * _INCHES_IN_A_FOOT + float(m[2]))} in", text)
    text = re.sub(r"^([<>≤≥]? ?[\d.]+) ?['′]$", r"\1 ft", re.sub(r"^([<>≤≥]? ?[\d.]+) ?[\"″”]$", r"\1 in", text))
    # Only between figures is "to" a range.
    text = normalised(_TO.sub(lambda word: f"_{word[0]}_", text)).replace("_to_", "to").replace("_To_", "To")
    for form, spelt in _FORMS:
        text = form.sub(spelt, text)
    return " ".join(text.split())
