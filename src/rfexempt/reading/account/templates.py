"""A lab's reviewed templates: the column meanings and the boilerplate that need no second review."""

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path

import yaml

from rfexempt.reading.account.model import Kind, Passage, State
from rfexempt.reading.layout.model import Table
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import TEMPLATE_FOLDER, ReviewedTemplate, Vocabulary, header_key, load_vocabulary
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import write_file
from rfexempt.support.provisional import SourceDocument

# These differ from one document to the next, however alike their descriptions are.
_NEVER_BOILERPLATE = (Kind.HIDDEN, Kind.SLIP, Kind.PICTURE, Kind.LOGO, Kind.PAGES)


def templates_of(tables: Iterable[Table], vocabulary: Vocabulary) -> list[ReviewedTemplate]:
    """Find the reviewed templates that a document is written in: those whose headers it has, every one."""
    headers = {header_key(label.text) for table in tables for label in table.labels}
    return [each for each in vocabulary.templates if headers.issuperset(map(header_key, each.headers))]


def _wording(passage: Passage) -> str:
    if passage.kind in _NEVER_BOILERPLATE:
        return passage.digest and f"picture {passage.digest}"
    return " ".join(f"{passage.header}: {passage.text}".removeprefix(": ").split())


def with_boilerplate(passages: Sequence[Passage], templates: Sequence[ReviewedTemplate]) -> list[Passage]:
    """Mark as reviewed each unread passage that a reviewed template has word for word."""
    reviewed = {text for each in templates for text in each.passages} - {""}
    covered = {each for each in passages if each.state == State.UNREAD and _wording(each) in reviewed}
    return [each._replace(state=State.REVIEWED) if each in covered else each for each in passages]


def write_template(
    account: Sequence[Passage], labels: Sequence[Label], used: Sequence[Label], source: SourceDocument, folder: Path
) -> Path:
    """Save a reviewed document in a rules folder. Of its `labels`, those `used` head the transmitters' columns.

    The file is named by the headers, so that a later review in the same template replaces it.
    """
    headers = list(dict.fromkeys(each.text for each in used if each.text))
    if not headers:
        raise InputError(Fault(named_place(source.name), "has no headers by which its template could be known again"))
    digest = hashlib.sha256(repr(sorted(map(header_key, headers))).encode()).hexdigest()
    path = folder / TEMPLATE_FOLDER / f"{digest[:12]}.yaml"
    saved = (each for each in load_vocabulary([folder]).templates if each.headers == headers)
    earlier = next(saved, ReviewedTemplate("", "", ()))
    unread = (_wording(each) for each in account if each.state in (State.UNREAD, State.REVIEWED))
    columns = {**earlier.columns, **{x.text: " ".join([x.role, *x.units[:1]]) for x in labels if x.settled and x.text}}
    passages = list(dict.fromkeys(filter(None, [*earlier.passages, *unread])))
    template = ReviewedTemplate(source.name, source.reviewed_by or "", headers, columns, passages)._asdict()
    heading = "# A reviewed template. Delete a passage that is about one product only, or the file to review anew.\n"
    text = yaml.safe_dump({"format": 1, "templates": [template]}, allow_unicode=True, sort_keys=False, width=1000)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_file(str(path), (heading + text).encode())
    return path
