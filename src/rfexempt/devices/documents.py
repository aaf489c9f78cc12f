"""A document as a device. Importing this brings in the whole reader, so a device file does without it."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from rfexempt.devices.open_device import MOST_READINGS, DocumentDevice, Variant, document_device
from rfexempt.devices.settings import reviewer
from rfexempt.documents.formats import open_document
from rfexempt.engine.device import Device, Entry
from rfexempt.reading.account.model import short_list
from rfexempt.reading.account.templates import write_template
from rfexempt.reading.choices import parse_answers
from rfexempt.reading.reader import Reading, readings
from rfexempt.reading.words.labels import make_lexicon
from rfexempt.reading.words.vocabulary import load_vocabulary
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, named_place, suggest
from rfexempt.support.provisional import SourceDocument
from rfexempt.support.questions import IGNORE, MEND


def read_document(
    data: bytes,
    name: str,
    rulesets: Sequence[RuleSet] = (),
    *,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    rules_dir: Iterable[str | os.PathLike[str]] = (),
    answers: Sequence[str] = (),
    settings: Sequence[Entry] = (),
    grouped: bool = False,
    strict: bool = True,
    reviewed_by: str | None = None,
    confirmed_only: bool = False,
    all_pages: bool = False,
) -> list[Reading]:
    """A reading for each way of answering what is left open. Raises InputError if none finds a transmitter.

    The inputs of `rulesets` are known as headers, and a vocabulary in one of `rules_dir` adds to the shipped one.
    `columns` are HEADER=INPUT words and `answers` ID=ANSWER words. `settings` outrank all but a row's own cells,
    and are left for the caller to supply. With `grouped`, what the document says of simultaneous use is left out.
    Unless it is `strict`, an answer may be to another document's question. `reviewed_by` names the person who has
    read what the reader did not. With `all_pages`, no page of a long PDF is passed over.
    """
    lexicon, given = make_lexicon(load_vocabulary(rules_dir), rulesets, columns), parse_answers(answers)
    document = open_document(data, name, encoding, None if all_pages else lexicon.topic)
    source = SourceDocument(os.path.basename(name), hashlib.sha256(data).hexdigest(), reviewed_by=reviewer(reviewed_by))
    found = [
        each._replace(device=replace(each.device, source=_accounted(source, each)))
        for each in islice(readings(document, lexicon, settings, given, grouped, confirmed_only), MOST_READINGS + 1)
    ]
    if not any(each.found for each in found):
        raise InputError(*found[0].device.faults)
    asked = {name: question for each in found for name, (question, _) in each.choices.taken.items()}
    for word, key in given.items() if strict else ():
        keys = [each.key for each in asked[word].answers if each.key != MEND] if word in asked else []
        if key not in keys and (keys or key != IGNORE):  # "ignore" may answer what an earlier release asked
            message = "is no answer to that question" if keys else "the document raises no such question"
            raise InputError(
                Fault(
                    named_place(f"--answer {word}={key}"), message, suggest(key, keys) if keys else suggest(word, asked)
                )
            )
    return found


def _accounted(source: SourceDocument, reading: Reading) -> SourceDocument:
    """Places name the document without its folder, since they are kept in device files and records."""
    path, proof = reading.parsed.document.name, reading.proof
    unread = tuple(replace(x, place=x.place.replace(path, source.name, 1)) for x in short_list(reading.account))
    slips = tuple(str(each).replace(f"({path}", f"({source.name}") for each in proof.slips)
    return replace(source, proved=proof.proved, unread=unread, slips=slips)


def with_answers(reading: Reading) -> Device:
    taken, still_open = reading.choices.taken, reading.choices.open
    said = [
        f"{q.place}: {q.text} Answer: {q.answer(key).label}."
        for name, (q, key) in taken.items()
        if name not in still_open
    ]
    return replace(reading.device, answers=tuple(said))


def device_of(found: Sequence[Reading]) -> DocumentDevice:
    return document_device(
        [Variant(with_answers(each), each.choices.open) for each in found], found[0].parsed.rule_sets
    )


def save_reviewed_template(reading: Reading, reviewed_by: str, folder: str | os.PathLike[str]) -> Path:
    """Save a document's column meanings and boilerplate in a rules folder, where `rules_dir` then finds them."""
    assert reading.device.source is not None
    labels = [label for table in reading.parsed.tables for label in table.labels]
    used = [
        label for table in dict.fromkeys(each.inputs.case.table for each in reading.found) for label in table.labels
    ]
    source = replace(reading.device.source, reviewed_by=reviewer(reviewed_by))
    return write_template(reading.account, labels, used, source, Path(folder))
