"""What a program or a stored file can rely on, read from whichever rfexempt is imported.

make.py keeps these readings of a release, and the tests take them again from the present code.
Those that run commands expect the release's stored files in the working directory.
Each release has a folder, named after its commit, whose cases.py says what is stored and what is asked.
"""

import csv
import dataclasses
import inspect
import json
import os
import shlex
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from importlib import import_module
from pathlib import Path
from urllib.parse import urlsplit

import click
from click.testing import CliRunner

import rfexempt
from rfexempt.cli.main import cli

RELEASES = ("4e205c9", "384122d")


def cases_of(release):
    return import_module(f"released.{release}.cases")


def run(command):
    """Runs a command line, in which a name such as {v06} stands for that pin of the release."""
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
    for name in {*fields, *dir(kind)} - set(dir(Exception)):
        if not name.startswith("_"):
            yield f"has {name}"
            if inspect.isfunction(method := getattr(kind, name, None)):
                yield from (f"{name} {fact}" for fact in _parameters(method))


def python_names(handed_out):
    """The public names, and the classes of the objects that they hand out."""
    found = {label: list(_attributes(type(each))) for label, each in handed_out.items()}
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


@contextmanager
def workbench(rules_dir):
    """Serves the folder "workspace", and yields a function that gives a request's status and JSON."""
    serve = ["serve", "--port", "0", "--no-browser", "--rules-dir", rules_dir]
    environment = os.environ | {"RFEXEMPT_WORKSPACE": "workspace"}  # release 4e205c9 has no flag for it
    command = [sys.executable, "-m", "rfexempt", *serve]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:

        def request(route, body=None):
            with closing(HTTPConnection(address.hostname, address.port, timeout=300)) as connection:
                method, content = ("GET", None) if body is None else ("POST", json.dumps(body).encode())
                connection.request(method, route, content, {"Content-Type": "application/json"})
                answer = connection.getresponse()
                is_json = answer.headers.get_content_type() == "application/json"
                return answer.status, json.load(answer) if is_json else None

        try:
            address = urlsplit(server.stdout.readline().strip())
            assert address.port, "The workbench printed no address."
            yield request
        finally:
            server.terminate()


def web_answers(call_routes):
    """The status and keys of each answer. `case` tells apart several requests to one route."""
    found = {}
    with workbench("lab") as request:

        def ask(route, body=None, case=""):
            status, answer = request(route, body)
            found[f"{route} {case}".strip()] = [f"answers {status}", *keys(answer)]
            return answer

        call_routes(ask)
    return found


def verdicts(arguments):
    """The hash of each rule set, and each verdict with its figures."""
    result = json.loads(run(f"evaluate {arguments} --format json").stdout)
    evaluations = result.get("evaluations", [result])
    return {
        "sha256": " ".join(each["ruleset"]["sha256"] for each in evaluations),
        "verdicts": [
            {key: each[key] for key in ("name", "outcome", "rule", "value", "unrounded", "limit", "unconfirmed")}
            for evaluation in evaluations
            for each in (*evaluation["transmitters"], *evaluation["simultaneous"])
        ],
    }


def workspace():
    """What the workbench shows of each product in the stored workspace, and of each record in its history."""
    found = {}
    with workbench("workspace/rules") as request:
        for row in request("/api/products")[1]["products"]:
            product = request(f"/api/product?file={row['file']}")[1]
            sheet = product["sheet"]
            result = request("/api/evaluate", {"sheet": sheet})[1]
            facts = [f"is called {row['name']}", f"has {len(row['faults'])} faults", f"passed: {result['passed']}"]
            facts += [f"is judged under {pin}" for pin in result["pins"]]
            facts += [f"{key}: {text}" for key, text in (sheet["details"] | sheet["options"]).items()]
            facts += [f"{cells['name']} has {key}: {text}" for cells in sheet["rows"] for key, text in cells.items()]
            facts += [f"has the group {group['antennas']}" for group in sheet["groups"] or ()]
            for name in product["records"]:
                record = request(f"/api/product/record?file={row['file']}&record={name}")[1]
                powers = [cells.get("power") for cells in request("/api/read", record)[1]["sheet"]["rows"]]
                facts.append(f"has the record {name}, with the powers {powers}")
            found[row["file"]] = facts
    return found
