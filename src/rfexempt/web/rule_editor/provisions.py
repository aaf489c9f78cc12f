"""Routes that describe the rule sets."""

from contextlib import suppress

from flask import Blueprint, request

from rfexempt.authoring.editing.confirmation import still_open
from rfexempt.devices.device_file import product_details
from rfexempt.language.numbers import plain
from rfexempt.reports.amended_provisions import described
from rfexempt.rulesets.catalog import Home, find_homes
from rfexempt.rulesets.model import (
    BandTable,
    Conditional,
    Constant,
    Example,
    Grid,
    Input,
    NamedBand,
    Provision,
    Rule,
    RuleSet,
    Value,
)
from rfexempt.rulesets.provenance import bases_of, provenance
from rfexempt.rulesets.wording import market_details
from rfexempt.support.errors import RuleError
from rfexempt.web.api.payload import Json
from rfexempt.web.library import library
from rfexempt.web.results.inputs import input_json
from rfexempt.web.workspace import has_workspace, workspace

routes = Blueprint("provisions", __name__)


def _listing(home: Home, loaded: dict[str, RuleSet]) -> Json:
    facts: Json = {"title": "Has faults", "market": "", "amends": [], "pin": "", "goes_with": []}
    if ruleset := loaded.get(home.id):
        facts = {"title": ruleset.title, "market": ruleset.market, "amends": bases_of(ruleset), "pin": ruleset.pin}
        facts["goes_with"] = [name for name, other in loaded.items() if ruleset.complements(other)]
    return {"id": home.id, "shipped": home.shipped, "editable": library().is_editable(home, home.folder)} | facts


@routes.get("/rulesets")
def rulesets() -> Json:
    folder, homes, loaded = library().folder, find_homes(library().folder), {}
    for name, home in homes.items():
        with suppress(RuleError):
            loaded[name] = home.load()
    return {
        "rulesets": [_listing(home, loaded) for home in homes.values()],
        "details": [each._asdict() for each in product_details()],
        "rules_dir": folder and str(folder),
        "workspace": str(workspace().folder) if has_workspace() else None,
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
    """`row_keys` and `column_keys` are what a change names a figure by."""
    if isinstance(provision, Grid):
        rows, columns = provision.rows, provision.columns
        lines = zip(rows.headings, provision.cells, strict=True)
        return {
            "header": [f"{rows.by.text} ↓  {columns.by.text} →", *(each.label for each in columns.headings)],
            "rows": [[heading.label, *(cell.text for cell in cells)] for heading, cells in lines],
            "derived": [[False, *(cell.derived for cell in cells)] for cells in provision.cells],
            "row_keys": [plain(each.key, 12) for each in rows.headings],
            "column_keys": [each.label for each in columns.headings],
            "has_formula": any(provision.cell_formulas()),
        }
    if isinstance(provision, BandTable):
        return {
            "header": [provision.by.text, provision.id],
            "rows": [[f"{plain(band.start)} to {plain(band.end)}", band.formula.text] for band in provision.bands],
            "derived": [],
            "row_keys": [plain(band.start, 12) for band in provision.bands],
        }
    return None


def _formulas(provision: Provision) -> dict[str, str]:
    """What a form offers to change, by the field of the rule file. A case's fields are "cases.N.FIELD"."""
    if isinstance(provision, Constant):
        return {"value": plain(provision.number, 12)}
    if isinstance(provision, Input):
        return {"default": provision.default_text} if provision.default_text else {}
    formulas = {"when": provision.when} if isinstance(provision, Rule | Conditional) else {}
    if isinstance(provision, Rule) and provision.met_when:
        formulas["met_when"] = provision.met_when
    elif isinstance(provision, Rule):
        formulas |= {"value": provision.value, "unrounded": provision.unrounded}
        formulas["below" if provision.strict else "at_most"] = provision.limit
    elif isinstance(provision, Value):
        for number, case in enumerate(provision.cases):
            prefix = f"cases.{number}." if len(provision.cases) > 1 or case.when else ""
            formulas |= {f"{prefix}when": case.when, f"{prefix}formula": case.formula}
    return {key: " ".join(formula.text.split()) for key, formula in formulas.items() if formula}


def _example(example: Example) -> Json:
    return {"name": example.name, "given": example.given, "expect": example.expect}


def _provision(ruleset: RuleSet, provision: Provision) -> Json:
    origin, (summary, interpretation) = provenance(ruleset, provision), described(ruleset, provision)
    return {key: getattr(provision, key) for key in ("id", "clause", "source", "basis", "level")} | {
        "kind": type(provision).__name__,
        "title": getattr(provision, "title", "") or getattr(provision, "label", ""),
        "mandatory": isinstance(provision, Rule) and provision.mandatory,
        "uplink": provision.uplink_text if isinstance(provision, NamedBand) else "",
        "summary": summary,
        "interpretation": interpretation,
        "unit": getattr(provision, "unit", ""),
        "location": provision.place.file_and_line,
        "revision": origin.revision,
        "amended": str(origin.amended or ""),
        "amended_in": origin.amended.revision if origin.amended else "",
        "confirmed": list(map(str, origin.confirmations)),
        "formulas": _formulas(provision),
        "examples": [_example(each) for each in provision.examples],
        "yaml": _yaml(provision),
        "table": _table(provision),
    }


def _usual_keys(ruleset: RuleSet) -> list[str]:
    """The columns of an empty grid: what is required, and the first of inputs that stand for one another.

    A set without such alternatives, such as a charger's, shows every input that has no default.
    """
    inputs = ruleset.transmitter.inputs
    wanted = {check.keys[0] for check in ruleset.input_checks if not check.at_most_one}
    if not ruleset.input_checks:
        wanted = {key for key, spec in inputs.items() if spec.default is None and not spec.is_tolerance}
    return [key for key, spec in inputs.items() if spec.required or key in wanted]


def ruleset_view(ruleset: RuleSet) -> Json:
    facts = {key: getattr(ruleset, key) for key in ("id", "pin", "title", "market", "published", "effective", "status")}
    return facts | {
        "amends": bases_of(ruleset),
        "identifier": ruleset.identifier and ruleset.identifier._asdict(),
        "details": market_details(ruleset),
        "distance": ruleset.headroom and ruleset.headroom.distance,
        "inputs": [input_json(spec) for spec in ruleset.transmitter.inputs.values()],
        "group_inputs": [input_json(spec) for spec in ruleset.group.inputs.values()],
        "usual": _usual_keys(ruleset),
        "names": list(ruleset.names),
        "provisions": [_provision(ruleset, each) for each in ruleset.provisions.values()],
        "open": [{"id": each.provision.id, "why": each.why} for each in still_open(ruleset)],
    }


@routes.get("/ruleset")
def shown() -> Json:
    return ruleset_view(library().ruleset(request.args.get("id", "")))
