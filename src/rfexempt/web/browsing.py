"""Routes that describe the rule sets."""

from pathlib import Path

from flask import Blueprint, request

from rfexempt.language.numbers import plain
from rfexempt.rulesets.catalog import Home, find_homes
from rfexempt.rulesets.model import BandTable, Grid, Input, Provision, RuleSet
from rfexempt.support.errors import RuleError
from rfexempt.web.payload import Json, rules_dir, ruleset_named

routes = Blueprint("browsing", __name__)


def is_editable(home: Home, path: Path) -> bool:
    """Only what lies inside --rules-dir, once links are followed."""
    folder = rules_dir()
    return not home.shipped and folder is not None and path.resolve().is_relative_to(folder.resolve())


def _listing(home: Home) -> Json:
    try:
        title = home.load().title
    except RuleError:
        title = "Has faults"
    return {"id": home.id, "title": title, "shipped": home.shipped, "editable": is_editable(home, home.folder)}


@routes.get("/rulesets")
def rulesets() -> Json:
    folder = rules_dir()
    return {"rulesets": [_listing(home) for home in find_homes(folder).values()], "rules_dir": folder and str(folder)}


def _input(spec: Input) -> Json:
    return {
        "key": spec.key,
        "summary": spec.summary,
        "required": spec.required,
        "example": spec.example,
        "default": spec.default_text,
        "choices": ["true", "false"] if isinstance(spec.default, bool) else spec.choices,
    }


def _yaml(provision: Provision) -> str:
    """The lines from the provision's own to the next that is indented no further."""
    lines = provision.place.source.lines
    start = max(provision.place.line - 1, 0)

    def indent(line: str) -> int:
        return len(line) - len(line.lstrip())

    depth, end = indent(lines[start]), start + 1
    while end < len(lines) and (not lines[end].strip() or indent(lines[end]) > depth):
        end += 1
    return "\n".join(line[depth:] for line in lines[start:end]).rstrip()


def _table(provision: Provision) -> Json | None:
    if isinstance(provision, Grid):
        rows = zip(provision.rows.headings, provision.cells, strict=True)
        return {
            "header": [
                f"{provision.rows.by.text} ↓  {provision.columns.by.text} →",
                *(each.label for each in provision.columns.headings),
            ],
            "rows": [[heading.label, *(cell.text for cell in cells)] for heading, cells in rows],
            "derived": [[False, *(cell.derived for cell in cells)] for cells in provision.cells],
        }
    if isinstance(provision, BandTable):
        bands = [[f"{plain(band.start)} to {plain(band.end)}", band.formula.text] for band in provision.bands]
        return {"header": [provision.by.text, provision.id], "rows": bands, "derived": []}
    return None


def _provision(provision: Provision) -> Json:
    plain_keys = ("id", "summary", "clause", "source", "basis", "interpretation")
    return {key: getattr(provision, key) for key in plain_keys} | {
        "kind": type(provision).__name__,
        "title": getattr(provision, "title", "") or getattr(provision, "label", ""),
        "unit": getattr(provision, "unit", ""),
        "location": provision.place.file_and_line,
        "yaml": _yaml(provision),
        "table": _table(provision),
    }


def _usual_keys(ruleset: RuleSet) -> list[str]:
    """The columns of an empty grid: what is required, and the first of each choice that must be made."""
    chosen = {check.keys[0] for check in ruleset.input_checks if not check.at_most_one}
    return [key for key, spec in ruleset.transmitter.inputs.items() if spec.required or key in chosen]


@routes.get("/ruleset")
def described() -> Json:
    ruleset = ruleset_named(request.args.get("id", ""))
    return {key: getattr(ruleset, key) for key in ("id", "pin", "title", "published", "effective", "status")} | {
        "inputs": [_input(spec) for spec in ruleset.transmitter.inputs.values()],
        "group_inputs": [_input(spec) for spec in ruleset.group.inputs.values()],
        "usual": _usual_keys(ruleset),
        "provisions": [_provision(each) for each in ruleset.provisions.values()],
    }
