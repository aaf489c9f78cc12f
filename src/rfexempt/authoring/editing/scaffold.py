"""Starting a rule set: blank, as a copy of another, or as an amendment of it."""

import os
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rfexempt.authoring.editing.editor_schema import amendment_schema
from rfexempt.language.yaml_editing import scalar, with_value
from rfexempt.language.yaml_nodes import Map, parse_document
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.catalog import find_homes
from rfexempt.rulesets.chain import ID_PATTERN, MAIN_FILE, file_name, layers_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Source, named_place
from rfexempt.support.files import packaged, write_file

_SCHEMA, _AMENDMENT_SCHEMA = "rules.schema.json", "amendment.schema.json"
_BLANK = Path(__file__).with_name("blank_ruleset.yaml")
_GUIDE = """\
# Add only what differs, such as constants: {{NAME: {{value: 5.0}}}}. For names: rfexempt rules show {base}
"""


def blank_ruleset(new_id: str, rules_dir: str | os.PathLike[str]) -> Path:
    """Start a set with one commented rule, and return its folder. It never overwrites."""
    text = f"# yaml-language-server: $schema={_SCHEMA}\n" + _BLANK.read_text("utf-8")
    files = {MAIN_FILE: text.encode(), _SCHEMA: (packaged("schemas") / _SCHEMA).read_bytes()}
    return _created(new_id, rules_dir, files)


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


def new_amendment(new_id: str, base: RuleSet, rules_dir: str | os.PathLike[str]) -> Path:
    """Start an amendment that changes nothing yet, and return its folder. It never overwrites."""
    text = _head(base, {"title": f"{new_id}, an amendment of {base.title}"}) + _GUIDE.format(base=base.id)
    return _created(new_id, rules_dir, {MAIN_FILE: text.encode(), _AMENDMENT_SCHEMA: amendment_schema()})


def confirming_amendment(
    new_id: str, base: RuleSet, rules_dir: str | os.PathLike[str], confirmations: Sequence[Mapping[str, Any]]
) -> Path:
    """Write an amendment that only confirms. It is still the same regulation, so it keeps the title and dates."""
    facts = {key: getattr(base, key) for key in ("title", "published", "effective", "status")}
    main = with_value(Source(MAIN_FILE, _head(base, facts)), ["confirmed"], confirmations)
    build_ruleset(new_id, [main, *base.files])
    return _created(new_id, rules_dir, {MAIN_FILE: main.text.encode(), _AMENDMENT_SCHEMA: amendment_schema()})


def _head(base: RuleSet, facts: Mapping[str, str]) -> str:
    lines = [f"# yaml-language-server: $schema={_AMENDMENT_SCHEMA}", "format: 1"]
    lines += [f"{key}: {scalar(text)}" for key, text in facts.items() if text]
    return "\n".join([*lines, f"amends: {base.pin}", ""])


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
