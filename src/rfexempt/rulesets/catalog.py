"""Finding rule sets on disk by id or pin."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from rfexempt.language.yaml_nodes import Items, Map, Text, parse_document
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.chain import ID_PATTERN as ID_PATTERN
from rfexempt.rulesets.chain import MAIN_FILE as MAIN_FILE
from rfexempt.rulesets.chain import base_of, changed_base, layers_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support import limits
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, Place, RuleError, Source, listed, named_place, suggest
from rfexempt.support.files import WINDOWS_CODE_PAGE, decode, packaged, read_bytes

PATH_VARIABLE = "RFEXEMPT_RULES_PATH"
SHARED_FOLDER = "shared"
SUPERSEDED_FOLDER = "superseded"
ARCHIVE_FOLDER = "archive"
PUBLISHED_FILE = "published.txt"
CHAIN_LENGTH = 30  # amendments, one of the next

Origin = Literal["shipped", "superseded", "modified", "custom"]
Folders = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None

_built = lru_cache(maxsize=16)(build_ruleset)  # keyed by the files' text, so an edit is never missed


class Home(NamedTuple):
    """The folder of a rule set, under the rules directory `root`. An amendment's base is sought in `rules_dirs`."""

    id: str
    root: Path
    folder: Path
    shipped: bool
    rules_dirs: tuple[Path, ...] = ()

    def files(self) -> tuple[Source, ...]:
        """Its own files, then the shared ones that it includes, then all those of the set that it amends."""
        return self.completed(self.own_files())

    def own_files(self) -> list[Source]:
        """Every YAML file in the folder, the main one first."""
        paths = [p for p in self.folder.iterdir() if p.suffix.lower() in (".yaml", ".yml") and p.name[0] not in ".~"]
        if len(paths) > limits.RULE_FILES:
            raise RuleError(Fault(named_place(str(self.folder)), f"holds more than {limits.RULE_FILES} rule files"))
        own: list[Source] = []
        for path in sorted(paths, key=lambda path: (path.name != MAIN_FILE, path.name)):
            if sum(len(each.text) for each in own) <= limits.RULE_SET_BYTES:  # past that, building refuses the set
                own.append(_read(path))
        return own

    def completed(self, own: Sequence[Source], amenders: tuple[Path, ...] = ()) -> tuple[Source, ...]:
        """Add to a set's `own` files those that they include and inherit.

        `amenders` are the folders of the amendments that are being loaded on top of this set, to detect a circle.
        """
        return (*own, *self.included(own[0]), *self._inherited(own[0], (*amenders, self.folder)))

    def _inherited(self, main: Source, amenders: tuple[Path, ...]) -> tuple[Source, ...]:
        if (pin := base_of(main)) is None:
            return ()
        if len(amenders) > CHAIN_LENGTH:
            raise RuleError(Fault(pin.place, f"more amendments of amendments than the limit of {CHAIN_LENGTH}"))
        home = find_home(pin.id, self.rules_dirs, pin.place)

        def contents() -> Iterator[RuleSet]:
            for each in home.holders_of(pin.digits):
                if each.folder not in amenders:
                    yield _built(each.id, each.completed(each.own_files(), amenders))

        if base := next((each for each in contents() if each.sha256.startswith(pin.digits)), None):
            return base.files
        if home.folder in amenders:
            raise RuleError(
                Fault(pin.place, f"this makes {pin.id} an amendment of itself", "name an earlier set", "cycle")
            )
        raise RuleError(changed_base(pin, _built(home.id, home.completed(home.own_files(), amenders)).sha256))

    def included(self, main: Source) -> list[Source]:
        try:
            document = parse_document(main, [])
        except InputError:
            return []  # building reports it, along with the faults of the other files
        names = document.get("include") if isinstance(document, Map) else None
        wanted = [name for name in names if isinstance(name, Text)] if isinstance(names, Items) else []
        if len(wanted) > limits.RULE_FILES:
            raise RuleError(Fault(wanted[0].place, f"more includes than the limit of {limits.RULE_FILES}"))
        known = self._files_to_include()
        if unknown := [name for name in wanted if name not in known]:
            raise RuleError(*(Fault(n.place, f'no shared file is called "{n}"', suggest(n, known)) for n in unknown))
        return [_read(known[name]) for name in wanted]

    def _files_to_include(self) -> dict[str, Path]:
        """By the name that `include` gives them. A user's shared file hides a shipped one of the same name."""
        shipped = packaged("rules")
        folders = [shipped / ARCHIVE_FOLDER / SHARED_FOLDER, shipped / SHARED_FOLDER, self.root / SHARED_FOLDER]
        shared = {path.name: path for folder in folders for path in folder.glob("*.yaml")}
        siblings = (path for path in self.folder.parent.glob("*/*.yaml") if path.name != MAIN_FILE)
        return shared | {f"../{path.parent.name}/{path.name}": path for path in siblings}

    def load(self) -> RuleSet:
        return _built(self.id, self.files())

    def superseded(self) -> list["Home"]:
        """Earlier contents of this revision, kept so that old pins resolve. Those of shipped sets are archived."""
        archived = self.root.joinpath(ARCHIVE_FOLDER, SUPERSEDED_FOLDER, *self.id.split("@"))
        folder = archived if self.shipped else self.folder / SUPERSEDED_FOLDER
        return [self._replace(folder=main.parent) for main in sorted(folder.glob(f"*/{MAIN_FILE}"))]

    def holders_of(self, digits: str) -> list["Home"]:
        """The contents that a hash may be of, the likeliest first.

        A folder that is named after the hash comes before the current files, so a fault in those stops no old pin.
        """
        contents = [self, *self.superseded()] if digits else [self]
        return sorted(contents, key=lambda home: home.folder.name != digits[:12])


def _read(path: Path) -> Source:
    shipped = packaged("rules")
    name = path.relative_to(shipped.parent).as_posix() if path.is_relative_to(shipped) else str(path)
    try:
        data = read_bytes(path, limits.RULE_FILE_BYTES)
        # Lone accents and signs can pass as Western European. Runs of them mean another code page, and a wrong hash.
        return decode(data, name, "utf-8" if re.search(b"[\x80-\xff]{2}", data) else WINDOWS_CODE_PAGE)[0]
    except InputError as error:
        raise RuleError(*error.faults) from None


def _homes_under(root: Path, shipped: bool, rules_dirs: tuple[Path, ...] = ()) -> list[Home]:
    folders = [main.parent for main in sorted(root.glob(f"[!.]*/[!.]*/{MAIN_FILE}"))]
    return [
        Home(f"{folder.parent.name}@{folder.name}".lower(), root, folder, shipped, rules_dirs) for folder in folders
    ]


@cache
def published_hashes() -> dict[str, list[str]]:
    """Every hash that each shipped set has had, the current one last."""
    hashes: dict[str, list[str]] = {}
    for line in _read(packaged("rules") / ARCHIVE_FOLDER / PUBLISHED_FILE).lines:
        if pin := re.fullmatch(rf"({ID_PATTERN})#([0-9a-f]{{64}})", line.strip()):
            hashes.setdefault(pin[1], []).append(pin[2])
    return hashes


def origin_of(ruleset: RuleSet) -> Origin:
    """A shipped set whose files were edited in place has a hash that was never published, and so is "modified"."""
    hashes = published_hashes().get(ruleset.id.lower())
    if hashes is None:
        return "custom"
    if ruleset.sha256 not in hashes:
        return "modified"
    return "shipped" if ruleset.sha256 == hashes[-1] else "superseded"


def superseded_bases(ruleset: RuleSet, rules_dir: Folders = None) -> Iterator[Fault]:
    """A warning for each amendment in the chain whose base has been corrected since it was pinned."""
    for pin in (layer.amends for layer in layers_of(ruleset.files) if layer.amends):
        home = find_homes(rules_dir).get(pin.id)
        if home is None or (current := home.load()).sha256.startswith(pin.digits):
            continue
        if any(each.load().sha256.startswith(pin.digits) for each in home.holders_of(pin.digits)):
            old = f"{pin.id}#{pin.digits[:12]}"
            message = f"{ruleset.id} rests on {old}, which has since been corrected, and it lacks those corrections"
            command = suggested("rules", "diff", old, pin.id)
            hint = f'review them with "{command}", then write "amends: {current.pin}"'
            yield Fault(pin.place, message, hint, "superseded-base")


def find_homes(rules_dir: Folders = None) -> dict[str, Home]:
    """The shipped rule sets, then those in `rules_dir` and on the environment's path."""
    given = [rules_dir] if isinstance(rules_dir, str | os.PathLike) else list(rules_dir or ())
    shipped = packaged("rules")
    roots = [shipped, *map(Path, [*given, *filter(None, os.environ.get(PATH_VARIABLE, "").split(os.pathsep))])]
    homes: dict[str, Home] = {}
    for root in roots:
        if not os.path.isdir(root):
            raise RuleError(Fault(named_place(str(root)), "this rules directory does not exist"))
        for home in _homes_under(root, root is shipped, tuple(map(Path, given))):
            first, folder = homes.setdefault(home.id, home), home.folder
            if first is not home and not first.folder.samefile(folder):
                taken = "a shipped rule set" if first.shipped else str(first.folder)
                message = f"the id {home.id} already belongs to {taken}"
                raise RuleError(Fault(named_place(str(folder)), message, "rename the folder to give it its own id"))
    return homes


def find_home(ruleset_id: str, rules_dir: Folders = None, place: Place | None = None) -> Home:
    homes = find_homes(rules_dir)
    if ruleset_id.lower() not in homes:
        near = suggest(ruleset_id, homes)
        hint = f"the rule sets are {listed(homes)}; --rules-dir adds your own"
        hint = f"{near[:-1]}? ({hint})" if near.endswith("?") else hint
        raise RuleError(Fault(place, f'unknown rule set "{ruleset_id}"', hint, "unknown-ruleset"))
    return homes[ruleset_id.lower()]


def load_ruleset(id: str, rules_dir: Folders = None, *, place: Place | None = None) -> RuleSet:
    """Load `FAMILY@REVISION`. With `#HASH` after it, load exactly that content or raise RuleError.

    `rules_dir` adds folders of your own rule sets. `place` is where the id was written, for messages.
    """
    name, pinned, digits = (part.strip() for part in id.lower().partition("#"))
    home = find_home(name, rules_dir, place)
    if pinned and not re.fullmatch("[0-9a-f]{12,64}", digits):
        raise RuleError(Fault(place, f'the pin "{id}" needs 12 to 64 digits of the hash after "#"'))
    for holder in home.holders_of(digits):
        if (ruleset := holder.load()).sha256.startswith(digits):
            return ruleset
    current = home.load()
    message = f"the rules have changed since they were pinned: the pin has {digits}, {name} now has {current.sha256}"
    hint = 'restore the pinned rule files, or review the change and accept it with "rfexempt pin --update"'
    raise RuleError(Fault(place, message, hint, "pin-mismatch"))
