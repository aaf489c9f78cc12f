"""Which revision each provision came from, what amendments did to it, and who confirmed it."""

from functools import lru_cache
from typing import NamedTuple

from rfexempt.language.yaml_nodes import Map
from rfexempt.rulesets.amending.ledger import REWORDED, WITHDRAWN, Edit
from rfexempt.rulesets.amending.unconfirmed_marks import eased, governed, lifting_name, open_edits
from rfexempt.rulesets.chain import base_of, layers_of, revisions_of
from rfexempt.rulesets.content import Content
from rfexempt.rulesets.model import Input, Provision, Requirement, RuleSet
from rfexempt.support.errors import Place, Source, listed


class Amended(NamedTuple):
    """`action` is added, changed, withdrawn, or reworded if nothing that bears on a verdict changed."""

    name: str
    action: str
    fields: tuple[str, ...]
    revision: str
    place: Place

    def __str__(self) -> str:
        what = f"{listed(self.fields)} {self.action}" if self.fields else self.action
        return f"{what} by {self.revision}, {self.place.file_and_line}"


class Confirmation(NamedTuple):
    """`seen` is how many figures of a table were compared, or None for a provision that was confirmed by name."""

    by: str
    date: str
    document: str
    sha256: str
    basis: str
    seen: int | None
    revision: str

    def __str__(self) -> str:
        part = "" if self.seen is None else f", {self.seen} of its figures"
        return f"by {self.by} on {self.date} against {self.document} (SHA-256 {self.sha256[:12]}){part}"


class Provenance(NamedTuple):
    """`revision` holds the provision's place. `amended` is the last amendment to add or change it, if any did.

    `doubts` are the changes to other entries, with no basis stated, that leave it unconfirmed.
    """

    revision: str
    amended: Amended | None = None
    history: tuple[Amended, ...] = ()
    confirmations: tuple[Confirmation, ...] = ()
    doubts: tuple[Amended, ...] = ()


@lru_cache(maxsize=8)
def content_of(files: tuple[Source, ...]) -> Content:
    """The merged content of a set that is known to load. The result is cached, so do not change it."""
    return Content(files)


def is_amendment(ruleset: RuleSet) -> bool:
    return base_of(ruleset.files[0]) is not None


def bases_of(ruleset: RuleSet) -> list[str]:
    """The ids or pins of the sets that an amendment rests on, as its files name them, from its own base downwards."""
    pins = (layer.amends for layer in layers_of(ruleset.files))
    return [f"{pin.id}#{pin.digits[:12]}".rstrip("#") for pin in pins if pin]


def revision_at(ruleset: RuleSet, place: Place) -> str:
    """The revision whose file holds a place, such as that of a formula or a cell."""
    return revisions_of(ruleset.id, ruleset.files).get(place.source.name, ruleset.id)


def amended(ruleset: RuleSet, edit: Edit) -> Amended:
    return Amended(edit.name, edit.action, edit.fields, revision_at(ruleset, edit.place), edit.place)


def provenance(ruleset: RuleSet, provision: Provision) -> Provenance:
    revision = revision_at(ruleset, provision.place)
    if not is_amendment(ruleset):
        return Provenance(revision)
    content = content_of(ruleset.files)
    ledger, name = content.ledger, provision.key if isinstance(provision, Input | Requirement) else provision.id

    def is_own(section: str, other: str) -> bool:
        return other == name and (section == "inputs") == isinstance(provision, Input) and section != "outcomes"

    history = [amended(ruleset, each) for each in ledger.edits if is_own(each.section, each.name)]
    doubts = [each for each in open_edits(ledger) if name in governed(content.sections, ledger, each)]
    doubts += [each for each in eased(ledger) if lifting_name(each.name) == name]
    confirmations = (each for where, found in ledger.confirmed.items() if is_own(*where) for each in found)
    return Provenance(
        revision,
        next((each for each in reversed(history) if each.action not in (REWORDED, WITHDRAWN)), None),
        tuple(history),
        tuple(_confirmation(ruleset, each) for each in confirmations),
        tuple(amended(ruleset, each) for each in doubts),
    )


def _confirmation(ruleset: RuleSet, entry: Map) -> Confirmation:
    words = {key: " ".join(entry[key].split()) for key in ("by", "date", "document", "sha256", "basis")}
    seen = sum(map(len, entry["seen"].values())) if "seen" in entry else None
    return Confirmation(**words, seen=seen, revision=revision_at(ruleset, entry.place))
