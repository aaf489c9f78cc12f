"""Starting a revision as a self-contained copy of another."""

import os
import re
import shutil
from pathlib import Path

from rfexempt.language.yaml_nodes import Map, parse_document
from rfexempt.rulesets.catalog import ID_PATTERN, MAIN_FILE, find_homes
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Source, named_place
from rfexempt.support.files import packaged, write_file

_SCHEMA = "rules.schema.json"


def new_ruleset(new_id: str, original: RuleSet, rules_dir: str | os.PathLike[str]) -> Path:
    """Copy a rule set, shared files and comments included, and return its folder. It never overwrites."""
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
        for index, source in enumerate(original.files):
            name = MAIN_FILE if index == 0 else Path(source.name).name
            while (partial / name).exists():
                name = f"shared-{name}"
            text = re.sub(r"(?m)^# yaml-language-server:.*\n", "", _without_include(source))
            write_file(partial / name, f"# yaml-language-server: $schema={_SCHEMA}\n{text}".encode())
        write_file(partial / _SCHEMA, (packaged("schemas") / _SCHEMA).read_bytes())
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
