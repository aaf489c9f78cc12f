"""Starting a revision, as an amendment of another or as a copy of it."""

import os
import re
import shutil
from pathlib import Path

from rfexempt.authoring.editor_schema import amendment_schema
from rfexempt.authoring.yaml_text import scalar
from rfexempt.language.yaml_nodes import Map, parse_document
from rfexempt.rulesets.catalog import find_homes
from rfexempt.rulesets.chain import ID_PATTERN, MAIN_FILE, file_name, layers_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Source, named_place
from rfexempt.support.files import packaged, write_file

_SCHEMA, _AMENDMENT_SCHEMA = "rules.schema.json", "amendment.schema.json"
_GUIDE = """\
# Add only what differs, each section once. "rfexempt rules show {base}" lists the names. For example:
#
#   constants:
#     NAME: {{value: 5.0}}
#   withdraw: [ID]
"""


def new_ruleset(new_id: str, original: RuleSet, rules_dir: str | os.PathLike[str]) -> Path:
    """Copy a rule set, shared files and comments included, and return its folder. It never overwrites.

    The copy of an amendment is an amendment of the same base.
    """
    own, base = layers_of(original.files)[0]
    schema = _AMENDMENT_SCHEMA if base else _SCHEMA
    files = {schema: amendment_schema() if base else (packaged("schemas") / _SCHEMA).read_bytes()}
    for index, source in enumerate(own):
        name = MAIN_FILE if index == 0 else file_name(source)
        while name.casefold() in map(str.casefold, files):
            name = f"shared-{name}"
        text = re.sub(r"(?m)^# yaml-language-server:.*\n", "", _without_include(source))
        files[name] = f"# yaml-language-server: $schema={schema}\n{text}".encode()
    return _created(new_id, rules_dir, files)


def amendment_text(new_id: str, base: RuleSet) -> str:
    """The ruleset.yaml of an amendment that changes nothing yet."""
    head = [f"# yaml-language-server: $schema={_AMENDMENT_SCHEMA}", "format: 1"]
    head += [f"title: {scalar(f'{new_id}, an amendment of {base.title}')}", f"amends: {base.pin}"]
    return "\n".join([*head, "", _GUIDE.format(base=base.id)])


def new_amendment(new_id: str, base: RuleSet, rules_dir: str | os.PathLike[str], text: str | None = None) -> Path:
    """Start an amendment, with `text` as its ruleset.yaml if given, and return its folder. It never overwrites."""
    main = amendment_text(new_id, base) if text is None else text
    return _created(new_id, rules_dir, {MAIN_FILE: main.encode(), _AMENDMENT_SCHEMA: amendment_schema()})


def _created(new_id: str, rules_dir: str | os.PathLike[str], files: dict[str, bytes]) -> Path:
    if not re.fullmatch(ID_PATTERN, new_id):
        hint = "write FAMILY@REVISION in small letters, digits, hyphens and dots"
        raise InputError(Fault(None, f'"{new_id}" cannot be the id of a rule set', hint))
    root = Path(rules_dir)
    folder = root.joinpath(*new_id.split("@"))
    if new_id in find_homes(root if root.is_dir() else None) or os.path.lexists(folder):
        raise InputError(Fault(named_place(str(folder)), f"{new_id} already exists", "choose another id"))
    partial = folder.parent / f".{folder.name}.{os.urandom(4).hex()}.partial"
    try:
        partial.mkdir(parents=True)
        for name, data in files.items():
            write_file(partial / name, data)
        partial.rename(folder)
    except OSError as error:
        raise InputError(Fault(named_place(str(folder)), f"cannot be written: {error.strerror}")) from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return folder


def _without_include(source: Source) -> str:
    document = parse_document(source, [])
    if not isinstance(document, Map) or "include" not in document:
        return source.text
    first = document.key_place("include").line
    later = (line for key in document if (line := document.key_place(key).line) > first)
    dropped = range(first, min(later, default=len(source.lines) + 1))
    kept = (line for n, line in enumerate(source.lines, 1) if n not in dropped or line.lstrip().startswith("#"))
    return "\n".join(kept).rstrip("\n") + "\n"
