"""The facts in prose. The words nearest to a figure say what it is."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Quantity
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.layout.model import Part
from rfexempt.reading.layout.parts import is_general
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import Mention, mentions_in, step_of, with_units_after
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import (
    CORRECTION,
    IGNORED,
    LEAST_DISTANCE,
    LIMIT,
    RESULT,
    Term,
    Vocabulary,
    words_of,
)

_SENTENCE_END = re.compile(
    r"(?<!\b[Mm]ax\.)(?<!\b[Mm]in\.)(?<!\b[Aa]nt\.)(?<!\b[Nn]o\.)(?<!\bapprox\.)(?<!\.[A-Z]\.)(?<!^\d\.)"
    r"(?<=[.!?]) (?=[A-Z(\[])|(?<=。)"
)
_ANSWER = re.compile(
    r"[\d)\]] ?[=≈] ?(\d+(?:\.\d+)?)(?=$|[,;<]| ?[<(]| ?mW ?< ?[\d.]+(?![\d.]| ?m?W)|\.(?!\d)| (?![mc]m\b)[a-z]{2,}\b)"
)
_RESTATING = re.compile(
    r"(?i)[ ,=≈/(\[)\]]*(?:(?:or|and|i\.e\.|that is|which is|equals?|equal to|equivalent to|about)[ ,]*)*"
)
_FORMULA_UNDER_A_LIMIT = re.compile(r"(?:\) ?/|√)[^=:]*\) ?\]? ?<")  # whose last unit is not that of the limit
_ROOT_WORKED = re.compile(r"(?i)(?:sqrt|√|\^ ?\(?(?:0?\.5|1/2))[^=;<>]*= ?$")
_WORDS_BEFORE, _WORDS_AFTER = 16, 4
_LONGEST_SENTENCE = 5000
_WIDEST_BAND = 10  # a range of frequencies wider than this factor is a standard's scope, and no product's band


class Sentence(NamedTuple):
    """`text` is as the document prints it."""

    text: str
    part: Part
    facts: list[Fact]


def sentences_of(text: str) -> list[str]:
    return [each for each in _SENTENCE_END.split(respelt(text[:_LONGEST_SENTENCE])) if each]


def sentences_in(cell: Cell, vocabulary: Vocabulary, part: Part = Part.PRODUCT) -> Iterator[Sentence]:
    """Read each sentence of a line that stands in this part of a document."""
    for printed in filter(None, _SENTENCE_END.split(cell.text)):
        text, facts = respelt(printed[:_LONGEST_SENTENCE]), []
        if any(map(str.isdigit, text)):
            finders = (facts_among_words, _answers, _in_formulas)
            facts = [fact for find in finders for fact in find(text, cell, vocabulary)]
        lengths = [each.quantity for each in facts if each.dimension == "length"]
        is_floor = any(each.sign == "<" and each._replace(sign="") in lengths for each in lengths)  # "<5 mm is 5 mm"
        if is_floor or is_general(text, vocabulary, part) or any(map(is_scope_of_standard, facts)):
            facts = [each if _is_products_own(each, part) else replace(each, rank=Rank.GENERAL) for each in facts]
            yield Sentence(printed, Part.REGULATOR, facts)
        else:
            yield Sentence(printed, Part.PRODUCT if part == Part.REGULATOR else part, facts)


def facts_in_line(cell: Cell, vocabulary: Vocabulary) -> list[Fact]:
    return [fact for each in sentences_in(cell, vocabulary) for fact in each.facts]


def is_scope_of_standard(fact: Fact) -> bool:
    """Whether a figure is a range such as the "10 MHz to 300 GHz" in a standard's title."""
    if fact.unit is None or fact.dimension != "frequency":
        return False
    low, high = fact.span(fact.unit)
    return high > _WIDEST_BAND * low


def _is_products_own(fact: Fact, part: Part) -> bool:
    """Rules speak of lengths, frequencies and milliwatts, so "when boosted it sends 20 dBm" is about the product."""
    return part != Part.REGULATOR and bool(fact.unit and fact.unit.decibels)


class _Figure(NamedTuple):
    """A figure among words. `lead` and `trail` reach to the figures beside it, and `previous` is the one before."""

    text: str
    mention: Mention
    lead: str
    trail: str
    after: str
    previous: Fact | None
    vocabulary: Vocabulary

    @property
    def before(self) -> str:
        return _last_words(self.lead)

    @property
    def opening(self) -> str:
        return self.text[: self.mention.start]

    @property
    def kin(self) -> Fact | None:
        """The figure before, if it measures the same thing."""
        return self.previous if self.previous and self.previous.dimension == self.mention.unit.dimension else None

    @property
    def terms(self) -> list[Term]:
        """The vocabulary's entries for its unit. Words that dismiss a figure count only within its own clause."""
        clause = f"{words_of(self.lead.rstrip(', ').rpartition(',')[2])} {self.after}"
        return [
            each
            for each in self.vocabulary.sentence_terms
            if each.takes(self.mention.unit) and not each.unless.within(self.before)
            if each.role != IGNORED or not each.words or each.words.within(clause) or "," not in self.lead
        ]

    def meaning(self, role: str) -> "_Meaning":
        return role, f"{self.before} {self.after}".strip()


_Meaning = tuple[str, str]  # a role, and the words that describe the figure


def _last_words(text: str) -> str:
    return " ".join(words_of(text).split()[-_WORDS_BEFORE:])


def _limit_after_a_result(figure: _Figure) -> _Meaning | None:
    """The 1 of "0.02 mW/cm² < 1 mW/cm²"."""
    follows = figure.previous and figure.mention.quantity.sign == "<" and not figure.lead.strip()
    return figure.meaning(LIMIT) if follows else None


def _power_before_its_gain(figure: _Figure) -> _Meaning | None:
    """The 27 of "EIRP = 27 dBm + 8 dBi" is the conducted power."""
    adds_gain = re.match(r"[^=,;]{0,12}[+-] ?\(?-?[\d.]+\)? ?dB[id]", figure.text[figure.mention.end :])
    is_power = figure.mention.unit.symbol == "dBm" and figure.lead.rstrip(" (").endswith("=")
    return figure.meaning(figure.vocabulary.power.conducted) if adds_gain and is_power else None


def _named_just_after(figure: _Figure) -> _Meaning | None:
    """In "5 dBm EIRP" the figure is an EIRP, whatever was said before it."""
    radiated = (each for each in figure.terms if each.role in figure.vocabulary.power.radiated)
    return next((figure.meaning(x.role) for x in radiated if x.words and x.words.pattern.match(figure.after)), None)


def _range_of_a_field(figure: _Figure) -> _Meaning | None:
    """The 3 of "85 dBµV/m at 3 m"."""
    keys, near = figure.vocabulary.power, len(figure.before.split()) <= _WORDS_AFTER
    is_test_range = "V/m" in figure.opening and figure.mention.quantity.number >= 1
    is_field = figure.previous and (figure.previous.role == keys.field or is_test_range)
    follows = is_field and figure.mention.unit.symbol == "m"
    return (keys.field_distance, figure.before) if follows and near else None


def _end_of_an_equation(figure: _Figure) -> _Meaning | None:
    """In "EIRP = power + gain = 5 dBm", the first term says what the last figure is."""
    clause = re.split(r"[;,] |\b(?:and|so)\b", figure.opening)[-1]
    if clause.count("=") < 2 or not clause.rstrip().endswith("=") or (figure.kin and _RESTATING.fullmatch(figure.lead)):
        return None
    head = _last_words((figure.lead if figure.lead.count("=") > 1 else clause).partition("=")[0])
    role = _nearest_role(figure.terms, head)
    return (role, f"{head} {figure.after}".strip()) if role else None


def _same_in_another_unit(figure: _Figure) -> _Meaning | None:
    """The 2 of "3 dBm (2 mW)"."""
    kin = figure.kin
    restates = kin and _RESTATING.fullmatch(figure.lead) and not (kin.role == IGNORED and "=" in figure.lead)
    return (kin.role, kin.words) if kin and restates else None


def _words_before(figure: _Figure) -> _Meaning | None:
    """The nearest known word decides, except that "EIRP power" is an EIRP."""
    keys, terms, before = figure.vocabulary.power, figure.terms, figure.before
    role = _nearest_role(terms, before)
    if role == keys.conducted and not figure.vocabulary.says("conducted", before):
        role = _nearest_role([each for each in terms if each.role in keys.radiated], before) or role
    return figure.meaning(role) if role else None


def _nearest_role(terms: list[Term], words: str) -> str:
    found = [
        (match.end(), -match.start(), -order, term.role)
        for order, term in enumerate(terms)
        if term.words and term.words.within(words)
        for match in term.words.pattern.finditer(words)
    ]
    return max(found)[-1] if found else ""


def _words_after(figure: _Figure) -> _Meaning | None:
    """As in "5 mm from the body". Words that dismiss a figure, or make it a limit, must follow it directly."""
    found = [
        (match.start(), order, term.role)
        for order, term in enumerate(figure.terms)
        if term.words and not (term.role == IGNORED and figure.kin)
        for match in term.words.pattern.finditer(figure.after)
        if not match.start() or term.role not in (IGNORED, LIMIT)
    ]
    return figure.meaning(min(found)[-1]) if found else None


def _next_in_a_list(figure: _Figure) -> _Meaning | None:
    """The 4 of "gain: Bluetooth 1 dBi, WLAN 4 dBi"."""
    listed = len(figure.before.split()) <= _WORDS_AFTER or subject_of(figure.lead, figure.vocabulary)
    return (figure.kin.role, figure.kin.words) if figure.kin and listed else None


def _unit_alone(figure: _Figure) -> _Meaning | None:
    """A figure in dBi is a gain, with no word to say so."""
    return next((figure.meaning(each.role) for each in figure.terms if each.words is None), None)


# The first rule that gives a meaning decides.
_RULES: tuple[Callable[[_Figure], _Meaning | None], ...] = (
    _limit_after_a_result,
    _power_before_its_gain,
    _named_just_after,
    _range_of_a_field,
    _end_of_an_equation,
    _same_in_another_unit,
    _words_before,
    _words_after,
    _next_in_a_list,
    _unit_alone,
)


def _refined(role: str, figure: _Figure) -> str:
    """Refine a role from what stands further off in the sentence."""
    vocabulary, keys, unit = figure.vocabulary, figure.vocabulary.power, figure.mention.unit
    if role == CORRECTION and vocabulary.says("adding", figure.before):  # "add 1.5 dB of tune-up"
        return keys.tolerance if vocabulary.says("with_tune_up", f"{figure.before} {figure.after}") else role
    if role == keys.distance and unit.symbol == "m" and vocabulary.says("emissions", figure.before):
        return keys.field_distance  # "field strength was measured at a distance of 3 m"
    if not role and re.search(r"[A-Z]-?$", figure.opening):  # the end of a model's name, such as "NC-720W"
        return IGNORED
    if role == keys.frequency and _signed(figure).sign:  # "above 6 GHz" is a rule's range
        return IGNORED
    if role == keys.distance and _ROOT_WORKED.search(figure.opening):  # "R = sqrt(...) = 8.9 cm"
        return LEAST_DISTANCE
    if role in keys.levels and re.search(r"[)\]}] ?[×*] ?$", figure.lead) and figure.trail.startswith(" ="):
        return IGNORED  # the last factor of a formula, as in "(...) × 1000 mW = 0.06 mW"
    return role


def facts_among_words(
    text: str, cell: Cell, vocabulary: Vocabulary, label: Label | None = None, mark: str = ""
) -> list[Fact]:
    """With a `label`, a figure that its own words do not explain is the label's, and has no role yet."""
    text = text if _FORMULA_UNDER_A_LIMIT.search(text) else with_units_after(text, vocabulary)
    mentions = list(mentions_in(text, vocabulary, mark))
    facts: list[Fact] = []
    subject = Subject()
    for n, mention in enumerate(mentions):
        is_last = n + 1 == len(mentions)
        # A bracket after the figure before qualifies that one, and does not label this one.
        lead = re.sub(r"^ ?\([^()]*\)", "", text[mentions[n - 1].end : mention.start]) if n else text[: mention.start]
        trail = text[mention.end : len(text) if is_last else mentions[n + 1].start]
        after, previous = _clause_after(trail, is_last), facts[-1] if n else None
        figure = _Figure(text, mention, lead, trail, after, previous, vocabulary)
        role, words = next(filter(None, (rule(figure) for rule in _RULES)), figure.meaning(""))
        role, subject = _refined(role, figure), subject_of(lead, vocabulary).within(subject)
        named_after = re.split(r"[,;]|\band\b", trail)[0] if re.match(r" ?(\(|for |in |at )", trail) else ""
        own = subject_of(named_after, vocabulary).within(subject)
        named = label or Label(-1, " ".join(lead.split()[-8:]).strip(" ,;:=("), cell.place, role, words=words)
        words = f"{label.words} {words}".strip() if label else words
        fact = Fact(role, named, cell, _signed(figure), mention.unit, mention.step, words, subject=own)
        facts.append(fact if label else replace(fact, rank=Rank.DOCUMENT))
    return _with_bands(facts, vocabulary)


def _clause_after(trail: str, is_last: bool) -> str:
    """Return the words after a figure up to the next comma, unless they lead up to the next figure."""
    clause = re.split(r"[,;:=+]|\b(?:and|with|into|which)\b", trail)[0]
    leads_on = not is_last and not trail[len(clause) :].startswith((",", ";", "and", "with", "into", "which"))
    bracketed = re.match(r" ?\(([^()]*)\)", trail)
    if leads_on and not re.match(r" ?(from|away|between|separation|distance)\b", clause):
        clause = bracketed[1] if bracketed else ""
    return " ".join(words_of(clause).split()[:_WORDS_AFTER])


def _signed(figure: _Figure) -> Quantity:
    """A distance of "at least 20 cm" is one of ≥20 cm."""
    typed, marks = figure.mention.quantity, figure.vocabulary.marks
    is_signed = typed.sign or typed.joiner or "below:" in figure.lead  # "as below: 2480 MHz" is no comparison
    if figure.mention.unit.dimension in ("length", "frequency") and not is_signed:
        for sign, mark in ((">", "at_least"), ("<", "at_most")):
            said_before = re.search(f"{marks[mark].pattern.pattern}$", figure.before)
            if said_before or marks[f"{mark}_after"].pattern.match(figure.after):
                return typed._replace(sign=sign)
    return typed


def _with_bands(facts: list[Fact], vocabulary: Vocabulary) -> list[Fact]:
    """A figure is for the frequency that is named before it or, if the text names them afterwards, after it."""
    role = vocabulary.power.frequency
    at = [n for n, each in enumerate(facts) if each.role == role]
    if not at or len(at) == len(facts):
        return facts
    done = []
    for n, each in enumerate(facts):
        earlier, later = [i for i in at if i <= n], [i for i in at if i >= n]
        nearest = earlier[-1] if earlier and (at[0] == 0 or not later) else later[0]
        run = [i for i in at if all(facts[j].role == role for j in range(min(i, nearest), max(i, nearest)))]
        band = subject_of(", ".join(facts[i].text for i in run), vocabulary)
        done.append(each if each.role == role else replace(each, subject=each.subject.within(band)))
    return done


def _in_formulas(sentence: str, cell: Cell, vocabulary: Vocabulary) -> Iterator[Fact]:
    """An input that is known by its place in a worked formula, as the 5 of "3.0 * 5 / sqrt(2.48)" is."""
    if "=" not in sentence:
        return
    squeezed = re.sub(r"[x×·∙⋅](?= ?[\d(\[√s])", "*", sentence.casefold()).replace("√", "sqrt")
    squeezed = re.sub(r"[\s()\[\]]", "", squeezed)
    for form, role in vocabulary.formulas.items():
        unit = vocabulary.relations.units[role]
        pattern = re.escape(form.replace(" ", "")).replace(r"\#", rf"(\d+(?:\.\d+)?)(?:{unit.symbol})?")
        for match in re.finditer(pattern, squeezed):
            label = Label(-1, sentence[:60], cell.place, role)
            typed = Quantity("", float(match[1]), unit.symbol)
            yield Fact(role, label, cell, typed, unit, step_of(match[1]), rank=Rank.DOCUMENT)


def _answers(sentence: str, cell: Cell, _: Vocabulary) -> Iterator[Fact]:
    """The bare number that a worked formula ends in."""
    for match in _ANSWER.finditer(sentence):
        if re.search(r"[\d)W] ?[/*x×·+] ?[\d(\[√s]", sentence[: match.end(1)]):
            label = Label(-1, sentence[: match.start(1)][-60:], cell.place, RESULT)
            typed = Quantity("", float(match[1]), "")
            yield Fact(RESULT, label, cell, typed, None, step_of(match[1]), rank=Rank.DOCUMENT)
