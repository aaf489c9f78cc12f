"""The files that release 4e205c9 stored, and the calls that programs made to it."""

import json
import shutil
from pathlib import Path

import docx
import openpyxl
from released.surface import run

import rfexempt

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
RECORDS = list(DEVICES)
OWN_SETS = {"own-set", "own-includes"}  # the records whose first rule set is the user's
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
    for name, arguments in DEVICES.items():
        run(f"evaluate {arguments} --record records/{name}.json")


def handed_out():
    device = rfexempt.load_device("devices/bands.yaml")
    verdict = rfexempt.evaluate(device, rfexempt.load_ruleset(V05)).transmitters[0]
    try:
        rfexempt.load_device("missing.yaml")
    except rfexempt.InputError as error:
        fault = error.faults[0]
    return {
        "figure": verdict.worst_case,
        "shown": verdict.shown,
        "step": verdict.trace[0],
        "transmitter": device.transmitters[0],
        "entry": device.transmitters[0].entries[0],
        "group": rfexempt.load_device("devices/sources.yaml").simultaneous[0],
        "fault": fault,
        "place": fault.place,
    }


def call_routes(ask):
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
