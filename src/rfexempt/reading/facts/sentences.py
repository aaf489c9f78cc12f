"""The facts in prose. The words nearest to a figure say what it is."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Quantity
from rfexempt.language.units import DECIBEL, Unit
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import Mention, mentions_in, step_of, with_units_after
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import CORRECTION, IGNORED, LEAST_DISTANCE, LIMIT, RESULT, Vocabulary, words_of

_SENTENCE_END = re.compile(
    r"(?<!\b[Mm]ax)(?<!\b[Mm]in)(?<!\b[Aa]nt)(?<!\b[Nn]o)(?<!\bapprox)(?<!\.[A-Z])[.!?] (?=[A-Z(\[])|。"
)
_ANSWER = re.compile(r"[\d)\]] ?[=≈] ?(\d+(?:\.\d+)?)(?=$|[,;<]| ?[<(]|\.(?!\d)| (?![mc]m\b)[a-z]{2,}\b)")
_RESTATING = re.compile(
    r"(?i)[ ,=≈/(\[)\]]*(?:(?:or|and|i\.e\.|that is|which is|equals?|equal to|equivalent to|about)[ ,]*)*"
)
_RANGE_OF_A_RULE = re.compile(r"\bfor (?:\w{1,2} )?[<>]|[<>] ?[\d.]+ ?[kMG]Hz|Hz ?[<>] ?f\b")
_FORMULA_UNDER_A_LIMIT = re.compile(r"(?:\) ?/|√)[^=:]*\) ?\]? ?<")  # whose last unit is not that of the limit
_ROOT_WORKED = re.compile(r"(?i)(?:sqrt|√|\^ ?\(?(?:0?\.5|1/2))[^=;<>]*= ?$")
_WORDS_BEFORE, _WORDS_AFTER = 16, 4
_LONGEST_LINE = 5000


def sentences_of(text: str) -> list[str]:
    return [each for each in _SENTENCE_END.split(respelt(text[:_LONGEST_LINE])) if each]


def is_general(sentence: str, vocabulary: Vocabulary) -> bool:
    """Whether it quotes a rule, and says nothing of the product."""
    words = words_of(sentence)
    quoted = vocabulary.says("general", words) or _RANGE_OF_A_RULE.search(sentence)
    return bool(quoted) and not vocabulary.says("specific", words)


def facts_in_line(cell: Cell, vocabulary: Vocabulary) -> list[Fact]:
    facts: list[Fact] = []
    for sentence in (each for each in sentences_of(cell.text) if any(map(str.isdigit, each))):
        rank = Rank.GENERAL if is_general(sentence, vocabulary) else Rank.DOCUMENT
        found = [
            *facts_among_words(sentence, cell, vocabulary),
            *_answers(sentence, cell),
            *_in_formulas(sentence, cell, vocabulary),
        ]
        lengths = [each.quantity for each in found if each.dimension == "length"]
        if any(each.sign == "<" and each._replace(sign="") in lengths for each in lengths):
            rank = Rank.GENERAL  # as in "under 5 mm is taken as 5 mm"
        # Rules speak of lengths, frequencies and milliwatts. A figure in decibels is the product's own.
        facts += [replace(x, rank=Rank.DOCUMENT if x.unit and x.unit.decibels else rank) for x in found]
    return facts


def facts_among_words(
    text: str, cell: Cell, vocabulary: Vocabulary, label: Label | None = None, mark: str = ""
) -> list[Fact]:
    """With a `label`, a figure that its own words do not explain is the label's, and has no role yet."""
    text = text if _FORMULA_UNDER_A_LIMIT.search(text) else with_units_after(text, vocabulary)
    mentions = list(mentions_in(text, vocabulary, mark))
    facts: list[Fact] = []
    subject = Subject()
    for n, mention in enumerate(mentions):
        lead = text[mentions[n - 1].end if n else 0 : mention.start]
        trail = text[mention.end : mentions[n + 1].start if n + 1 < len(mentions) else len(text)]
        if facts:  # what qualifies the figure before does not label this one
            lead = re.sub(r"^ ?\([^()]*\)", "", lead)
        before = " ".join(words_of(lead).split()[-_WORDS_BEFORE:])
        after = _words_after(trail, last=n + 1 == len(mentions))
        role, words = _role(lead, before, after, mention.unit, facts[-1] if facts else None, vocabulary)
        subject = subject_of(lead, vocabulary).within(subject)
        own = (
            subject_of(re.split(r"[,;]|\band\b", trail)[0], vocabulary)
            if re.match(r" ?(\(|for |in |at )", trail)
            else Subject()
        )
        if facts and mention.quantity.sign == "<" and not lead.strip():  # the limit that a worked figure stays under
            role = LIMIT
        elif not role and mention.unit is DECIBEL and text[mention.start] == "+" and "=" not in text:
            role = CORRECTION
        if not role and re.search(r"[A-Z]-?$", text[: mention.start]):  # a model's name, as "NC-720W" is
            role = IGNORED
        if role in vocabulary.power.levels and re.search(r"[)\]}] ?[×*] ?$", lead) and trail.startswith(" ="):
            role = IGNORED  # the last factor of a formula, as in "(...) × 1000 mW = 0.06 mW"
        role = _narrowed(role, mention.unit, before, after, vocabulary)
        if not role and mention.unit.dimension == "power" and subject.radios and "=" not in text:
            role = vocabulary.power.conducted  # as in "a DECT module (1925 MHz, 40 mW)"
        if role == vocabulary.power.distance and _ROOT_WORKED.search(text[: mention.start]):
            role = LEAST_DISTANCE
        quantity = _signed(mention, before, after, vocabulary)
        named = label or Label(-1, " ".join(lead.split()[-8:]).strip(" ,;:=("), cell.place, role, words=words)
        words = f"{label.words} {words}".strip() if label else words
        facts.append(Fact(role, named, cell, quantity, mention.unit, mention.step, words, subject=own.within(subject)))
    return _with_bands(facts, vocabulary)


def _words_after(trail: str, last: bool) -> str:
    """Those up to the next comma, unless they lead up to the next figure."""
    clause = re.split(r"[,;:=+]|\b(?:and|with|into|which)\b", trail)[0]
    leads_on = not last and not trail[len(clause) :].startswith((",", ";", "and", "with", "into", "which"))
    bracketed = re.match(r" ?\(([^()]*)\)", trail)
    if leads_on and not re.match(r" ?(from|away|between|separation|distance)\b", clause):
        clause = bracketed[1] if bracketed else ""
    return " ".join(words_of(clause).split()[:_WORDS_AFTER])


def _role(lead: str, before: str, after: str, unit: Unit, last: Fact | None, vocabulary: Vocabulary) -> tuple[str, str]:
    """The role, and the words that describe the figure."""
    terms = [each for each in vocabulary.sentence_terms if each.takes(unit) and not each.unless.within(before)]
    clause = f"{words_of(lead.rstrip(', ').rpartition(',')[2])} {after}"  # "Lid antenna, separation" is no spacing
    terms = [x for x in terms if x.role != IGNORED or not x.words or x.words.within(clause) or "," not in lead]
    # In "EIRP = power + gain = 5 dBm" the first term says what the figure is.
    head = " ".join(words_of(lead.partition("=")[0]).split()[-_WORDS_BEFORE:]) if lead.count("=") > 1 else ""
    kin = last is not None and last.dimension == unit.dimension
    for term in terms:  # "5 dBm EIRP" is an EIRP, whatever was said before it
        if term.words and term.role in vocabulary.power.radiated and term.words.pattern.match(after):
            return term.role, f"{before} {after}"
    if last and last.role == vocabulary.power.field and unit.symbol == "m" and len(before.split()) <= _WORDS_AFTER:
        return vocabulary.power.field_distance, before
    if last and kin and _RESTATING.fullmatch(lead) and not (last.role == IGNORED and "=" in lead):
        return last.role, last.words
    for words, pick in ((head, max), (before, max), (after, min)):
        found = [
            ((match.end(), -match.start(), -order) if pick is max else (match.start(), order, 0), term.role)
            for order, term in enumerate(terms)
            if term.words and term.words.within(words) and not (pick is min and term.role == IGNORED and kin)
            for match in term.words.pattern.finditer(words)
            if pick is max or not match.start() or term.role not in (IGNORED, LIMIT)
        ]
        if found:
            role = pick(found)[1]
            radiated = [each for _, each in found if each in vocabulary.power.radiated and not head]
            plain_power = role == vocabulary.power.conducted and not vocabulary.says("conducted", words)
            return radiated[
                0
            ] if radiated and plain_power and pick is max else role, f"{head or before} {after}".strip()
    if last and kin and (len(before.split()) <= _WORDS_AFTER or subject_of(lead, vocabulary)):
        return last.role, last.words
    return next((each.role for each in terms if each.words is None), ""), f"{before} {after}".strip()


def _narrowed(role: str, unit: Unit, before: str, after: str, vocabulary: Vocabulary) -> str:
    """Farther words may say which kind of addition or distance it is."""
    keys = vocabulary.power
    if (
        role == CORRECTION
        and vocabulary.says("adding", before)
        and vocabulary.says("with_tune_up", f"{before} {after}")
    ):
        return keys.tolerance
    if role == keys.distance and unit.symbol == "m" and vocabulary.says("emissions", before):
        return keys.field_distance
    return role


def _signed(mention: Mention, before: str, after: str, vocabulary: Vocabulary) -> Quantity:
    """A distance of "at least 20 cm" is one of ≥20 cm."""
    if mention.unit.dimension == "length" and not (mention.quantity.sign or mention.quantity.joiner):
        for sign, mark in ((">", "at_least"), ("<", "at_most")):
            if re.search(f"{vocabulary.marks[mark].pattern.pattern}$", before) or vocabulary.marks[
                f"{mark}_after"
            ].pattern.match(after):
                return mention.quantity._replace(sign=sign)
    return mention.quantity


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
        for match in re.finditer(
            re.escape(form.replace(" ", "")).replace(r"\#", rf"(\d+(?:\.\d+)?)(?:{unit.symbol})?"), squeezed
        ):
            label = Label(-1, sentence[:60], cell.place, role)
            yield Fact(role, label, cell, Quantity("", float(match[1]), unit.symbol), unit, step_of(match[1]))


def _answers(sentence: str, cell: Cell) -> Iterator[Fact]:
    """The bare number that a worked formula ends in."""
    for match in _ANSWER.finditer(sentence):
        if re.search(r"[\d)] ?[/*x×·+] ?[\d(√s]", sentence[: match.end(1)]):
            label = Label(-1, sentence[: match.start(1)][-60:], cell.place, RESULT)
            yield Fact(RESULT, label, cell, Quantity("", float(match[1]), ""), None, step_of(match[1]))
