"""What a program or a stored file can rely on, read from whichever rfexempt is imported.

make.py keeps these readings of a release, and the tests take them again from the present code.
Those that run commands expect the release's stored files in the working directory.
"""

import csv
import dataclasses
import inspect
import json
import shlex
from pathlib import Path

import click
from click.testing import CliRunner

import rfexempt
from rfexempt.cli.main import cli

V05, V06, D04, OWN = "kdb447498-d01@v05", "kdb447498-d01@v06", "kdb447498-d04@v01", "lab@v1"

# The arguments that open each stored device. {v06} and {d04} stand for the release's pins.
DEVICES = {
    "bands": "devices/bands.yaml",
    "ratios": "devices/ratios.yaml",
    "more-than": "devices/more-than.yaml",
    "sources": "devices/sources.yaml",
    "confirmed-only": "devices/sources.yaml --confirmed-only",
    "table": "sensor.csv --rules {v06} --simultaneous all",
    "imported": "imported.yaml",
    "own-set": "own.yaml --rules-dir lab",
    "own-includes": "devices/ratios.yaml --rules lab@v2 --rules-dir lab",
    "own-words": "lab/messung.csv --rules {d04} --rules-dir lab",
    "template": "template.xlsx --rules {d04}",
}
JSON_COMMANDS = [
    "evaluate devices/bands.yaml",
    "evaluate devices/sources.yaml",
    f"evaluate sensor.csv --rules {V06}",
    f"evaluate missing.yaml --rules {V06}",
    "headroom devices/sources.yaml",
    f"compare devices/sources.yaml --rules {V06} --rules {D04}",
    f"audit sensor.csv --rules {V06}",
    "verify records/ratios.json",
    "rules list",
    f"rules show {V06}",
    f"rules show {V06} appendix_a",
    f"rules show {V06} sum-of-sar",
    f"rules new fresh@v1 --from {D04} --rules-dir fresh",
    f"rules check {OWN} --rules-dir lab",
    f"rules test {OWN} --rules-dir lab",
    "rules diff {d04} lab@v1 --rules-dir lab",
]
BATCHES = [f"sensor.csv --rules {V06}", f"devices --against {V05}"]


def run(command):
    pins = json.loads(Path("pins.json").read_text())
    return CliRunner().invoke(cli, shlex.split(command.format(**pins)), catch_exceptions=False)


def keys(data, path=""):
    """Every key of a JSON document, by its path, with the type of its value unless that is null."""
    if isinstance(data, dict):
        return {each for key, value in data.items() for each in {f"{path}.{key}", *keys(value, f"{path}.{key}")}}
    if isinstance(data, list):
        return {each for item in data for each in keys(item, f"{path}[]")}
    return set() if data is None else {f"{path}: {'number' if type(data) in (int, float) else type(data).__name__}"}


def _parameters(function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if not each.name.startswith("_"):
            yield f"takes {each.name}"
            if each.kind is not each.KEYWORD_ONLY:
                yield f"takes {each.name} as argument {place + 1}"
            if each.default is not each.empty:
                yield f"takes {each.name}={each.default!r} by default"


def _attributes(kind):
    fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return [f"has {name}" for name in {*fields, *dir(kind)} - set(dir(Exception)) if not name.startswith("_")]


def python_names():
    """The public names, and the classes of the objects that they hand out."""
    device = rfexempt.load_device("devices/bands.yaml")
    verdict = rfexempt.evaluate(device, rfexempt.load_ruleset(V05)).transmitters[0]
    try:
        rfexempt.load_device("missing.yaml")
    except rfexempt.InputError as error:
        fault = error.faults[0]
    handed_out = {
        "figure": verdict.worst_case,
        "shown": verdict.shown,
        "step": verdict.trace[0],
        "transmitter": device.transmitters[0],
        "entry": device.transmitters[0].entries[0],
        "group": rfexempt.load_device("devices/sources.yaml").simultaneous[0],
        "fault": fault,
        "place": fault.place,
    }
    found = {label: _attributes(type(each)) for label, each in handed_out.items()}
    public = {name: getattr(rfexempt, name) for name in rfexempt.__all__}
    for name, each in public.items():
        found[name] = ["exists", *(_parameters(each) if inspect.isfunction(each) or each is rfexempt.Device else ())]
        if inspect.isclass(each):
            found[name] += _attributes(each)
            found[name] += [f"is a {base.__name__}" for base in each.__mro__[1:] if base in public.values()]
    return found


def flags(command=cli, path="rfexempt"):
    found = {path: []}
    for each in command.params:
        if isinstance(each, click.Argument):
            found[path].append(f"argument {len([f for f in found[path] if f.startswith('argument')]) + 1}")
            continue
        for flag in each.opts:
            found[path] += [flag if each.is_flag else f"{flag} VALUE", *[f"{flag} repeats"] * each.multiple]
            found[path] += [f"{flag} {choice}" for choice in getattr(each.type, "choices", ())]
        if not each.required:
            found[path].append(f"{each.opts[-1]} is optional")
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            found |= flags(command.get_command(context, name), f"{path} {name}")
    return found


def json_keys(command):
    result = run(f"{command} --format json")
    return [f"exits {result.exit_code}", *keys(json.loads(result.stdout or "{}"))]


def batch_columns(arguments):
    run(f"batch {arguments} --output out.csv")
    run(f"batch {arguments} --output out.jsonl")
    header = next(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()))
    rows = [json.loads(line) for line in Path("out.jsonl").read_text("utf-8").splitlines()]
    return [*(f"column {number} is {name}" for number, name in enumerate(header, 1)), *keys(rows)]


def web_answers():
    from rfexempt.web.app import create_app

    client, found = create_app(Path("lab").resolve()).test_client(), {}

    def ask(route, body=None, case=""):
        answer = client.get(route) if body is None else client.post(route, json=body)
        found[f"{route} {case}".strip()] = [f"answers {answer.status_code}", *keys(answer.get_json(silent=True))]
        return answer.get_json(silent=True)

    table = {"name": "sensor.csv", "text": Path("sensor.csv").read_text("utf-8"), "rules": V06}
    device = {"name": "sources.yaml", "text": Path("devices/sources.yaml").read_text("utf-8")}
    sheet = {"sheet": ask("/api/read", device, "a device file")["sheet"]}
    ask("/api/read", table, "a table")
    ask("/api/read", {"name": "r.json", "text": Path("records/ratios.json").read_text("utf-8")}, "a record")
    ask("/api/read", {"example": "gateway.yaml"}, "an example")
    ask("/api/audit", table)
    ask("/api/evaluate", {"sheet": {"rules": V06, "rows": [{"frequency": "2402"}]}}, "a faulty sheet")
    for route in ("/", "/api/examples", "/api/rulesets", f"/api/ruleset?id={V06}"):
        ask(route)
    for route in ("evaluate", "trace", "headroom", "chart", "download/record", "download/device"):
        ask(f"/api/{route}", sheet)
    ask("/api/download/exhibit", sheet | {"format": "html"})
    ask("/api/compare", sheet | {"rulesets": [V06, D04]})
    ask("/api/revisions", {"id": "web@v1", "from": D04})
    main = ask("/api/files?id=web@v1")["files"][0]
    draft = {"id": "web@v1", "against": D04, "edits": {main["name"]: main | {"text": main["text"] + "# Edited\n"}}}
    ask("/api/draft", draft | sheet)
    ask("/api/draft/search", draft)
    ask("/api/save", draft)
    return found


def verdicts(arguments):
    """The rules, and each verdict with its figures."""
    result = json.loads(run(f"evaluate {arguments} --format json").stdout)
    return {
        "sha256": result["ruleset"]["sha256"],
        "verdicts": [
            {key: each[key] for key in ("name", "outcome", "rule", "value", "unrounded", "limit", "unconfirmed")}
            for each in (*result["transmitters"], *result["simultaneous"])
        ],
    }
