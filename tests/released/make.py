"""Writes stored.zip and offered.json with the code of the release, commit 4e205c9.

git worktree add ../released 4e205c9
PYTHONPATH=../released/src python tests/released/make.py
"""

import contextlib
import json
import shutil
import tempfile
from pathlib import Path

import docx
import openpyxl
import surface
from surface import D04, OWN, V06, run

import rfexempt

HERE = Path(__file__).resolve().parent
INCLUDING_SET = """format: 1
title: A set of the lab's that includes the shipped files
sources: {guidance: Lab procedure 7}
include:
  [fcc-power.v1.yaml, fcc-limits.v1.yaml, d01-standalone.v1.yaml, d01-simultaneous.v1.yaml, d01-appendices.v1.yaml]
"""


def write_own_rules():
    run(f"rules new {OWN} --from {D04} --rules-dir lab")
    edited = Path("lab/lab/v1/single-source.yaml")
    edited.write_text(edited.read_text("utf-8").replace("value: 2.5", "value: 1.25"), "utf-8")
    Path("lab/lab/v2").mkdir()
    Path("lab/lab/v2/ruleset.yaml").write_text(INCLUDING_SET)
    shutil.copy("devices/sources.yaml", "own.yaml")
    run(f"pin own.yaml --rules {OWN} --rules-dir lab")


def write_templates():
    run(f"template template.xlsx --rules {D04}")
    book = openpyxl.load_workbook("template.xlsx")
    rows = [
        {"Name": "BLE", "Antenna": "Chip", "Frequency": "2402-2480", "Distance": "5", "Power": "2±1", "Gain": "1"},
        {"Name": "Key", "Antenna": "Loop", "Frequency": "433.92", "Distance": "10", "EIRP": "3", "Duty": "50"},
    ]
    for number, row in enumerate(rows, 2):
        for word, text in row.items():
            column = next(cell.column for cell in book.active[1] if word.lower() in cell.value.lower())
            book.active.cell(number, column, text)
    book.save("template.xlsx")

    run("report devices/bands.yaml --output letterhead.docx")
    letterhead = docx.Document("letterhead.docx")
    letterhead.sections[0].header.paragraphs[0].text = "Letterhead of the lab"
    for style in ("Title", "Heading 1", "Heading 2", "Body Text", "Caption", "Exhibit Note"):
        letterhead.styles[style].font.name = "Georgia"
    letterhead.save("letterhead.docx")


def write_stored_files():
    pins = {"v06": rfexempt.load_ruleset(V06).pin, "d04": rfexempt.load_ruleset(D04).pin}
    Path("pins.json").write_text(json.dumps(pins))
    write_own_rules()
    write_templates()
    run(f"import sensor.csv --rules {V06} --output imported.yaml")
    for path in [*Path("devices").iterdir(), "imported.yaml"]:
        run(f"pin {path}")
    Path("records").mkdir()
    for name, arguments in surface.DEVICES.items():
        run(f"evaluate {arguments} --record records/{name}.json")


def offered():
    promises = {
        "python": surface.python_names(),
        "flags": surface.flags(),
        "json": {command: surface.json_keys(command) for command in surface.JSON_COMMANDS},
        "batch": {arguments: surface.batch_columns(arguments) for arguments in surface.BATCHES},
        "web": surface.web_answers(),
    }
    return {kind: {name: sorted(facts) for name, facts in each.items()} for kind, each in promises.items()} | {
        "devices": {name: surface.verdicts(arguments) for name, arguments in surface.DEVICES.items()}
    }


def one_line_each(kinds):
    def lines(entries):
        return ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in entries.items())

    return "{\n" + ",\n".join(f' "{kind}": {{\n{lines(each)}\n }}' for kind, each in kinds.items()) + "\n}\n"


with tempfile.TemporaryDirectory() as folder, contextlib.chdir(shutil.copytree(HERE / "typed", Path(folder, "files"))):
    write_stored_files()
    shutil.make_archive(str(HERE / "stored"), "zip")
    (HERE / "offered.json").write_text(one_line_each(offered()))
