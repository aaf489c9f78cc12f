"""A lab's reviewed templates: the column meanings and the boilerplate that need no second review."""

import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import yaml

from rfexempt.reading.account.model import Account, Kind, Passage, State
from rfexempt.reading.choices import slug
from rfexempt.reading.layout.model import Table
from rfexempt.reading.words.vocabulary import TEMPLATE_FOLDER, ReviewedTemplate, Vocabulary, header_key
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import write_file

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


def with_boilerplate(passages: Iterable[Passage], templates: Sequence[ReviewedTemplate]) -> Iterable[Passage]:
    """Mark as reviewed each unread passage that a reviewed template has word for word."""
    reviewed = {text for each in templates for text in each.passages} - {""}
    if not reviewed:
        return passages
    return [
        x._replace(state=State.REVIEWED) if x.state == State.UNREAD and _wording(x) in reviewed else x for x in passages
    ]


def write_template(
    account: Account,
    tables: Sequence[Table],
    used: Collection[Table],
    document: str,
    reviewed_by: str,
    folder: str | os.PathLike[str],
) -> Path:
    """Save a reviewed document in the user's rules folder. Of its `tables`, those `used` gave the transmitters."""
    labels = [label for table in tables if table in used for label in table.labels if label.text]
    if not labels:
        raise InputError(Fault(named_place(document), "has no headers by which its template could be known again"))
    unread = (each for each in account.passages if each.state in (State.UNREAD, State.REVIEWED))
    template = {
        "document": document,
        "reviewed_by": reviewed_by,
        "headers": list(dict.fromkeys(each.text for each in labels)),
        "columns": {
            x.text: " ".join([x.role, *x.units[:1]]) for table in tables for x in table.labels if x.settled and x.text
        },
        "passages": list(dict.fromkeys(filter(None, map(_wording, unread)))),
    }
    path = Path(folder) / TEMPLATE_FOLDER / f"{slug(Path(document).stem)[:60] or 'template'}.yaml"
    heading = "# A reviewed template. Delete a passage that is about one product only, or the file to review anew.\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    text = yaml.safe_dump({"format": 1, "templates": [template]}, allow_unicode=True, sort_keys=False, width=1000)
    write_file(str(path), (heading + text).encode())
    return path
