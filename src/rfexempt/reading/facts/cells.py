"""The facts in one labelled cell, each with its unit and the precision at which it is printed."""

import re
from dataclasses import replace

from rfexempt.documents.model import Cell
from rfexempt.language.duty_cycles import is_written_out, per_cent_of
from rfexempt.language.quantities import Quantity, Unreadable, parse_quantity
from rfexempt.language.units import PER_CENT
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.sentences import facts_among_words
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.mentions import DIGITS, mentions_in, step_of, with_units_after
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import IGNORED, LIMIT, OUTPUTS, RESULT, Vocabulary, words_of
from rfexempt.support import limits

# After 10, a raised figure may be an exponent.
FOOTNOTE = re.compile(
    r"(?i)(?<=[\w)%])(?: ?\*{1,3}\d?\)?|(?<!\b10)†{1,2}\)?| ?#\d| ?\(?(?:see )?(?:note|remark) ?\d?\)?)$"
)
_PARTS = re.compile(r"(?<=\S) ?[/=] ?(?=[-+<]?[.,]?\d)|[(\[](?=[^()\[\]]*(?<![m^])\d)|(?<=\S)[)\]](?= ?[(\[]|$)")
_UNEVEN_TOLERANCES = [
    re.compile(form)
    for form in (
        r" ?\(?\+ ?([\d.]+) ?(?:dB)? ?[/,] ?- ?[\d.]+(?: ?dB\b)?\)?",
        r" ?\(?(?<![\d.])- ?[\d.]+ ?(?:dB)? ?[/~] ?\+ ?([\d.]+)(?: ?dB\b)?\)?(?! ?dBm)",
        r"(?<=\w) ?\(\+ ?([\d.]+)(?: ?dB)?\)",
        r"(?<=[\dm]) ?[+土] ?([\d.]+)",  # 土 is what scanning makes of ±
    )
]
_CODE = re.compile(r"\b[A-Za-z]+-?\d\w*|802\.1\d\w*|\d\w*[A-Za-z]\w*(?<![GgZz])\b|(?<=\d)\.\d ?G\b|\d/\d ?-?[A-Z]")
_AGAINST_A_LIMIT = re.compile(r"(.*[\d\w)]) ?[<>] ?(\d.*)")
_LONGEST_CELL = 5 * limits.QUANTITY_CHARACTERS


def facts_in_cell(cell: Cell, label: Label, mark: str, vocabulary: Vocabulary) -> list[Fact]:
    """`mark` is the table's decimal mark. Raises Unreadable."""
    if cell.doubt:
        raise Unreadable(cell.doubt.cause, cell.doubt.hint)
    if len(cell.text) > _LONGEST_CELL:
        raise Unreadable(f"is longer than the limit of {_LONGEST_CELL} characters")
    keys, lines = vocabulary.power, [each for each in cell.text.split("\n") if each.strip()]
    stacked = sum(map(is_figure, lines)) > 1 and not re.search(r"[-~±/]\s*\n|\n\s*[~±(/]|z\n-", cell.text)
    if stacked and label.role not in (*keys.levels, keys.frequency, keys.gain, *OUTPUTS):
        raise Unreadable("holds figures on several lines", "give each its own row")
    if stacked or (len(lines) > 1 and all(":" in each for each in lines)):
        return [fact for each in lines for fact in facts_in_cell(cell._replace(text=each), label, mark, vocabulary)]
    text = FOOTNOTE.sub("", respelt(cell.text))
    if vocabulary.says("cited", words_of(text)):  # the 9 of "see table 9" is no figure
        text = re.sub(rf"(?i)({'|'.join(vocabulary.marks['cited'].phrases)})\.? \d+(?:[.-]\d+)*", r"\1", text)
    if label.role in OUTPUTS and (both := _AGAINST_A_LIMIT.fullmatch(text)) and is_figure(both[1]):
        sides = zip((RESULT, LIMIT), both.groups(), strict=True)
        parts = [(replace(label, role=role), cell._replace(text=side.strip(), shown="")) for role, side in sides]
        return [fact for own, part in parts for fact in facts_in_cell(part, own, mark, vocabulary)]
    mark = "" if cell.shown else mark
    try:
        facts = _plain(text, cell, label, mark, vocabulary)
    except Unreadable as error:
        is_final = re.search("could be|over 100", error.message)
        if is_final or not (facts := _among_words(text, cell, label, mark, vocabulary)):
            raise
    return [_with_role(each, label, vocabulary) for each in facts]


def _plain(text: str, cell: Cell, label: Label, mark: str, vocabulary: Vocabulary) -> list[Fact]:
    """A cell of nothing but figures and units."""
    keys = vocabulary.power
    if label.role == keys.frequency:
        text = _without_channel(text, label, vocabulary)
    if label.role == keys.duty and (share := _written_out(text, cell, label)):
        return [share]
    if re.match(r"\([\d.,]+\)", text) and label.is_input:
        raise Unreadable(f'"{cell.text}" could be negative, as accountants write it', "write it without brackets")
    text = re.sub(r"[(\[] ?(± ?[\d.,]+ ?(?:dB|%)?)[)\]]", r"\1", re.sub(r"^\(([^()]*)\)", r"\1", text))
    text = re.sub(r"(?i)\(? ?\bmax(?:imum)?\b[.:]? ?(?=\)|$)|(?<=[(\[])max(?:imum)?[.:]? ?", "", text)
    for form in _UNEVEN_TOLERANCES if label.role in (*keys.levels, keys.tolerance) else ():
        text = form.sub(r"±\1", text)
    listed = r", |; ?|、|(?<=\d{4}),(?=\d{4}(?!\d))" if label.role == keys.frequency else r"; ?"
    parts = [part.strip() for each in re.split(listed, text) for part in _PARTS.split(each) if part.strip()] or [text]
    typed = [parse_quantity(part, mark) for part in parts]
    symbols = _symbols(typed, "(" in text, label, vocabulary)
    facts = []
    for position, (part, quantity, symbol) in enumerate(zip(parts, typed, symbols, strict=True)):
        unit = vocabulary.units.find(symbol)
        if unit is None and quantity.unit and label.role in (*vocabulary.relations.units, *OUTPUTS) and symbol != "MW":
            raise Unreadable(f'"{cell.text}" is not a number with a unit')
        bare, quantity = not quantity.unit, quantity._replace(unit=unit.symbol if unit else symbol)
        if label.tolerance is not None and not position and not quantity.joiner:
            quantity = quantity._replace(joiner="±", second=label.tolerance)
        bracketed = position > 0 and "/" not in text.replace("/m", "")
        facts.append(Fact("", label, cell, quantity, unit, step_of(cell.shown or part), label.words, bare, bracketed))
    return facts


def _written_out(text: str, cell: Cell, label: Label) -> Fact | None:
    """Read a duty cycle such as "1 ms / 8 ms" or "1:8". Without units, "50/25" may be two duty cycles."""
    text = text.replace(":", "/")
    try:
        share = per_cent_of(text) if is_written_out(text) else None
    except Unreadable:
        if re.search(r"\d ?[mμun]?s\b|[×*]", text):
            raise
        return None
    typed = Quantity("", share or 0.0, PER_CENT.symbol)
    return Fact("", label, cell, typed, PER_CENT, step_of(str(share)), label.words, written=text) if share else None


def _symbols(typed: list[Quantity], bracketed: bool, label: Label, vocabulary: Vocabulary) -> list[str]:
    """The unit of each figure: its own, or else the label's. It is "" where that leaves a choice."""

    def own(each: Quantity) -> str:
        in_decibels = each.joiner == "±" and each.second_unit.casefold() in ("db", "%")
        return each.unit or ("" if in_decibels else each.second_unit)

    if len(label.units) == len(typed) > 1:
        return [own(each) or symbol for each, symbol in zip(typed, label.units, strict=True)]
    units = [each for each in label.units if each != "dB"] or label.units
    if not units and not bracketed:  # "2402/2480 MHz"
        units = [each for each in map(own, typed) if each][-1:]
    return [own(each) or (units[0] if len(units) == 1 else "") for each in typed]


def _among_words(text: str, cell: Cell, label: Label, mark: str, vocabulary: Vocabulary) -> list[Fact]:
    """Figures with words beside them. Every digit must be a figure's, or part of the name of a radio or channel."""
    if "†" in text:
        return []
    text = with_units_after(text, vocabulary)
    mentions = list(mentions_in(text, vocabulary, mark))
    if len(label.units) == 1 and all(each.unit.dimension == "frequency" != label.role for each in mentions):
        after_a_label = r"(?:(?<=[:=] )|(?<=[:=])|^|(?<=[a-z.] )(?=[^:]*$))"
        value = rf"{after_a_label}[<>±]?[-+]?{DIGITS}(?: ?[-~±] ?{DIGITS})?+"
        value += r"(?=$|[;,]| ?\(| [^\W\d]{2})(?! ?[kMG]Hz)"
        for match in reversed(list(re.finditer(value, text))):
            before, after = text[: match.end()], text[match.end() :]
            if re.search("[:=]", text[: match.start()][-2:]) or not vocabulary.says("numbered", words_of(before[-12:])):
                text = f"{before} {label.units[0]}{after}"
        mentions = list(mentions_in(text, vocabulary, mark))
    rest = text
    for each in reversed(mentions):
        rest = f"{rest[: each.start]} | {rest[each.end :]}"
    rest = words_of(_CODE.sub(" ", rest))
    names = (*vocabulary.radios.values(), *vocabulary.bands.values())
    for phrases in (*names, vocabulary.marks["numbered"], vocabulary.marks["counted"]):
        rest = phrases.pattern.sub("", rest)
    names_a_band = re.fullmatch(r"[^\d]*[2-6][^\d]*", rest) and subject_of(text, vocabulary).bands
    unnamed = re.search(r"\d", rest) and not names_a_band
    return [] if unnamed else facts_among_words(text, cell, vocabulary, label, mark)


def _with_role(fact: Fact, label: Label, vocabulary: Vocabulary) -> Fact:
    """A figure of another kind than its label's says something more: where a field was measured, or its EIRP."""
    keys, wanted = vocabulary.power, vocabulary.relations.units.get(label.role)
    kind = fact.dimension
    if label.role in OUTPUTS or wanted is None or kind in ("", wanted.dimension):
        exact_roles = (*keys.radiated, keys.field_distance, LIMIT)
        more_exact = label.role in (*keys.levels, keys.distance) and fact.role in exact_roles
        return replace(fact, role=fact.role if more_exact else label.role)
    if label.role == keys.tolerance and kind in ("power", "share"):
        return replace(fact, role=keys.tolerance)
    if label.role == keys.field and kind in ("power", "length"):
        radiated = fact.role if fact.role in keys.levels[1:] else next(iter(keys.radiated))
        return replace(fact, role=radiated if kind == "power" else keys.field_distance)
    if fact.role and fact.role != IGNORED:
        return fact
    roles = (keys.frequency, keys.field, keys.field_distance, keys.gain)
    others = {vocabulary.relations.units[role].dimension: role for role in roles}
    says_more = label.role in keys.levels and not fact.bare
    return replace(fact, role=others.get(kind, label.role) if says_more else label.role)


def _without_channel(text: str, label: Label, vocabulary: Vocabulary) -> str:
    """The frequency in "Channel 10 595.9MHz", "2402 (CH0)" or "1/2412"."""

    def dropped(match: re.Match[str]) -> str:
        return " " if vocabulary.is_only("channel", match[1]) else match[0]

    prefix, colon, rest = text.partition(":")
    text = rest.strip() if colon and vocabulary.is_only("transmit", prefix) else text
    bare = re.sub(r"\(?\b([A-Za-z]+)\.? ?(?:\d{1,3}(?![\d.,]| ?[kMG]Hz))?\)?", dropped, text).strip(" /:,") or text
    if bare == text and vocabulary.says("channel", label.words):
        bare = re.sub(r"^\d{1,3} ?(?:/ ?(?=\d{4}|\d+\.)|\((.*)\)$)", lambda match: match[1] or "", text)
        bare = re.sub(r"^(\d{3,}[\d.]*) ?\(\d{1,3}\)$", r"\1", bare)
        if re.match(r"\d+ \d{3}\b", bare) and "/" in label.text:
            raise Unreadable(f'"{text}" could be one number, or a channel and a frequency', "give the frequency alone")
    return bare
