"""The files that release 384122d stored, and the calls that programs made to it.

Every call names its rules by a pin, so that it asks the same question after a shipped set has been superseded.
"""

import json
import shutil
from pathlib import Path
from urllib.parse import quote

from released.surface import run, workbench

import rfexempt

# Each set that the release shipped, by its folder under rules/. In a command, {v06} stands for that set's pin.
SHIPPED = {
    "v05": "kdb447498-d01/v05",
    "v06": "kdb447498-d01/v06",
    "d04": "kdb447498-d04/v01",
    "issue5": "rss102/issue5",
    "issue6": "rss102/issue6",
    "en62479": "en62479/2010",
    "en62311": "en62311/2020",
    "old-v05": "kdb447498-d01/v05/superseded/21c57fabd9e9",
    "old-v06": "kdb447498-d01/v06/superseded/a141b62c9322",
    "old-d04": "kdb447498-d04/v01/superseded/38f9cfcb4955",
}
# The arguments that open each stored device.
DEVICES = {
    **{f"pin-{name}": f"radios.yaml --rules {{{name}}}" for name in SHIPPED},
    **{f"includes-{name}": f"radios.yaml --rules including@{name} --rules-dir including" for name in SHIPPED},
    "markets": "devices/tag.yaml",
    "positions": "devices/watch.yaml",
    "groups-in-positions": "devices/tablet.yaml",
    "measured": "devices/handset.yaml",
    "options": "devices/options.yaml",
    "document": "exhibit.md --rules {v06}",
    "answered": "unitless.csv --rules {v06} --answer unit-power=mW",
    "imported": "imported.yaml",
    "amendment": "devices/confirmed.yaml --rules-dir lab",
    "canadian-amendment": "radios.yaml --rules canada@v1 --rules-dir lab",
    "copied-set": "radios.yaml --rules copied@v1 --rules-dir lab",
    "copied-vocabulary": "gewinn.csv --rules {d04} --rules-dir words",
}
RECORDS = ["markets", "positions", "options", "document", "answered", "amendment", "canadian-amendment"]
OWN_SETS = {"amendment", "canadian-amendment"}  # the records whose first rule set is the user's
JSON_COMMANDS = [
    "evaluate devices/tag.yaml",
    "evaluate devices/watch.yaml",
    "evaluate devices/tablet.yaml",
    "evaluate devices/handset.yaml",
    "evaluate devices/options.yaml",
    "evaluate radios.yaml --rules {old-v06}",
    "evaluate exhibit.md --rules {v06}",
    "evaluate unitless.csv --rules {v06}",
    "evaluate unitless.csv --rules {v06} --answer unit-power=mW",
    "evaluate missing.yaml --rules {v06}",
    "headroom devices/options.yaml",
    "headroom devices/tag.yaml",
    "headroom devices/tag.yaml --for power",
    "headroom devices/watch.yaml --rules {v06} --for power --most",
    "headroom devices/options.yaml --for distance --least",
    "compare devices/watch.yaml --rules {v06} --rules {d04}",
    "audit exhibit.md --rules {v06}",
    "audit sensor.csv --rules {v06}",
    "verify records/markets.json",
    "verify records/amendment.json",
    "verify records/document.json",
    "rules list --rules-dir lab",
    "rules show {issue6}",
    "rules show {issue6} sar_exemption_table_mw",
    "rules show {v06} sum-of-sar",
    "rules show amended@v1 numeric_threshold_10g --rules-dir lab",
    "rules new fresh@v1 --from {en62479} --rules-dir fresh",
    "rules new fresh@v2 --from {v06} --amend --rules-dir fresh",
    "rules check copied@v1 --rules-dir lab",
    "rules test copied@v1 --rules-dir lab",
    "rules test amended@v1 --rules-dir lab",
    "rules diff {en62479} copied@v1 --rules-dir lab",
    "rules confirm {issue6} --against limits.csv",
    "rules confirm {issue6} --against limits.csv --record seen@v1 --by 'RF engineer' --rules-dir lab",
    "rules table canada@v2 sar_exemption_table_mw limits.csv --rules-dir lab",
]
BATCHES = [
    "sensor.csv --rules {v06}",
    "exhibit.md unitless.csv --rules {v06}",
    "devices/tag.yaml devices/watch.yaml",
    "devices/tablet.yaml --against {v05}",
]

TYPED = {
    "radios.yaml": """transmitters:
  - {name: BLE, antenna: Chip, frequency: 2402-2480 MHz, power: 3±1 dBm, gain: 1 dBi, distance: 7 mm}
  - {name: LoRa, antenna: Whip, frequency: 915 MHz, power: 20 dBm, gain: 2 dBi, duty_cycle: 50 %, distance: 25 cm}
simultaneous:
  - [Chip, Whip]
""",
    "devices/options.yaml": """device: {name: Clip, ic_id: 1234-C1}
rules: rss102@issue6
options: {distance_reading: interpolate}
transmitters:
  - {name: BLE, frequency: 2450 MHz, power: 4 mW, gain: 0 dBi, distance: 8 mm}
""",
    "devices/confirmed.yaml": """rules: amended@v1
transmitters:
  - {name: Ring, frequency: 2450 MHz, power: 12 mW, distance: 5 mm, exposure: extremity}
""",
    "unitless.csv": "Mode,Frequency (MHz),Power,Distance (mm)\nBLE,2402,9,5\n",
    "gewinn.csv": "Mode,Frequency (MHz),Tune-up power (dBm),Gewinn (dBi),Distance (mm)\nBLE,2402,3,4,10\n",
    "limits.csv": "Frequency (MHz),5 mm,10 mm,15 mm\n1900,6,10,18\n2450,3,7,16\n3500,2,6,15\n",
    "procedure.txt": "Lab procedure 7. The numeric threshold for extremities is 5.0.\n",
}
EXAMPLES = {
    "devices/tag.yaml": "three-market-tag.yaml",
    "devices/watch.yaml": "watch.yaml",
    "devices/tablet.yaml": "tablet.yaml",
    "devices/handset.yaml": "handset.yaml",
    "exhibit.md": "tables/exhibit-with-slips.md",
}


def pins():
    return json.loads(Path("pins.json").read_text())


def must(command):
    result = run(command)
    assert result.exit_code == 0, result.output


def replace_in(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new, 1), "utf-8")


def amend(name, base, text):
    must(f"rules new {name} --from {base} --amend --rules-dir lab")
    with Path("lab", *name.split("@"), "ruleset.yaml").open("a", encoding="utf-8") as file:
        file.write(text)


def write_own_rules(rules):
    amend("amended@v1", "{v06}", "constants:\n  numeric_threshold_10g: {value: 5.0}\n")
    must(
        "rules confirm amended@v1 --against procedure.txt --provision numeric_threshold_10g"
        " --record amended@v1 --by 'RF engineer' --rules-dir lab"
    )
    amend("canada@v1", "{issue6}", "tables:\n  sar_exemption_table_mw: {cells: {2450: {5: 2}}}\n")
    amend("canada@v2", "{issue5}", "")
    must("rules new copied@v1 --from {en62479} --rules-dir lab")
    replace_in("lab/copied/v1/ruleset.yaml", "value: 20", "value: 15")

    # Between them, these sets include every file of rules/shared/ by its name.
    for name, folder in SHIPPED.items():
        shutil.copytree(rules / folder, f"including/including/{name}", ignore=shutil.ignore_patterns("sup*", "*.txt"))
    mains = "".join(path.read_text("utf-8") for path in Path("including").rglob("ruleset.yaml"))
    assert all(f"- {path.name}" in mains for path in (rules / "shared").iterdir())

    Path("words").mkdir()
    shutil.copy(rules / "vocabulary.yaml", "words")
    replace_in("words/vocabulary.yaml", "\ncolumns:\n", "\ncolumns:\n  - {role: gain, words: [gewinn]}\n")


def file_named(name):
    return {"name": Path(name).name, "text": Path(name).read_text("utf-8")}


def write_workspace():
    """A product saved twice, one under the user's own revision, and one that was removed."""
    Path("workspace/rules").mkdir(parents=True)
    with workbench("workspace/rules") as request:

        def ask(route, body):
            status, answer = request(route, body)
            assert status == 200, answer
            return answer

        ask("/api/revisions", {"id": "house@v1", "from": pins()["issue6"], "amend": True})
        cell = {"row": "2450", "column": "10", "text": "6"}
        change = {"kind": "provision", "name": "sar_exemption_table_mw", "cells": [cell]}
        edits = ask("/api/draft/change", {"id": "house@v1", "change": change})["edits"]
        ask("/api/save", {"id": "house@v1", "edits": edits})
        clip = ask("/api/read", file_named("devices/options.yaml"))["sheet"]
        ask("/api/product/save", {"sheet": clip | {"rules": "house@v1"}})

        watch = ask("/api/read", file_named("devices/watch.yaml"))["sheet"] | {"groups": [{"antennas": ["A", "B"]}]}
        watch["rows"][0]["antenna"], watch["rows"][1]["antenna"] = "A", "B"
        saved = ask("/api/product/save", {"sheet": watch})
        watch["rows"][1]["power"] = "4±1 dBm"
        ask("/api/product/save", {"sheet": watch, "file": saved["file"], "version": saved["version"]})

        unfinished = ask("/api/product/save", {"sheet": {"rules": pins()["v06"], "rows": [{"frequency": "915 MHz"}]}})
        ask("/api/product/remove", {"file": unfinished["file"]})


def write_stored_files():
    checkout = Path(rfexempt.__file__).parents[2]
    shutil.rmtree("lab")
    for name, text in TYPED.items():
        Path(name).write_text(text, "utf-8")
    for name, example in EXAMPLES.items():
        shutil.copy(checkout / "examples" / example, name)
    names = {name: folder.replace("/superseded/", "#").replace("/", "@") for name, folder in SHIPPED.items()}
    Path("pins.json").write_text(json.dumps({key: rfexempt.load_ruleset(name).pin for key, name in names.items()}))
    write_own_rules(checkout / "rules")
    must("import unitless.csv --rules {v06} --answer unit-power=dBm --output imported.yaml")
    for path in [*Path("devices").iterdir(), "imported.yaml"]:
        must(f"pin {path} --rules-dir lab")
    Path("records").mkdir()
    for name in RECORDS:
        run(f"evaluate {DEVICES[name]} --record records/{name}.json")
    write_workspace()


def handed_out():
    device = rfexempt.load_device("devices/options.yaml")
    markets = rfexempt.load_markets(device.markets)
    evaluation = rfexempt.evaluate(device, markets).markets[0].deciding
    bounds = rfexempt.market_bounds(device, markets, "power")
    verdict = evaluation.transmitters[0]
    try:
        rfexempt.evaluate(rfexempt.load_device("unitless.csv"), rfexempt.load_ruleset(pins()["v06"]))
    except rfexempt.QuestionError as error:
        question, fault = error.questions[0], error.faults[0]
    return {
        "figure": verdict.worst_case,
        "shown": verdict.shown,
        "step": verdict.trace[0],
        "option": evaluation.options[0],
        "bound": rfexempt.find_bounds(device, markets[0][0], "power").overall,
        "binds": bounds.overall.binds,
        "input": bounds.input,
        "transmitter": device.transmitters[0],
        "entry": device.transmitters[0].entries[0],
        "group": rfexempt.load_device("radios.yaml").simultaneous[0],
        "question": question,
        "answer": question.answers[0],
        "fault": fault,
        "place": fault.place,
    }


def call_routes(ask):
    v06, issue6, en62479 = (pins()[name] for name in ("v06", "issue6", "en62479"))
    for route in ("/", "/api/examples", "/api/rulesets", f"/api/ruleset?id={quote(issue6)}"):
        ask(route)

    watch = {"sheet": ask("/api/read", file_named("devices/watch.yaml"), "a device file")["sheet"]}
    clip = {"sheet": ask("/api/read", file_named("devices/options.yaml"), "with an option")["sheet"]}
    exhibit, unitless = (file_named(name) | {"rules": v06} for name in ("exhibit.md", "unitless.csv"))
    ask("/api/read", exhibit, "a document")
    ask("/api/read", unitless, "a question")
    ask("/api/read", unitless | {"answers": {"unit-power": "mW"}}, "an answer")
    ask("/api/read", file_named("records/markets.json"), "a record")
    ask("/api/audit", exhibit)
    ask("/api/evaluate", watch, "several markets")
    ask("/api/evaluate", {"sheet": {"rules": v06, "rows": [{"frequency": "2402"}]}}, "a faulty sheet")
    for route in ("evaluate", "trace", "headroom", "chart", "download/record", "download/device"):
        ask(f"/api/{route}", clip)
    ask("/api/bounds", watch | {"key": "power"})
    ask("/api/download/exhibit", watch | {"format": "html", "market": 1})
    ask("/api/compare", watch | {"rulesets": [v06, issue6]})

    saved = ask("/api/product/save", clip)
    ask("/api/products")
    ask("/api/products?revision=canada@v1")
    ask("/api/product?file=Clip.yaml")
    oldest = min(Path("workspace/records/Clip").iterdir()).name
    ask(f"/api/product/record?file=Clip.yaml&record={oldest}")
    ask("/api/product/remove", {"file": saved["file"]})

    ask("/api/revisions", {"id": "web@v1", "from": en62479, "amend": True})
    ask("/api/files?id=web@v1")
    change = {"kind": "about", "fields": {"title": "The lab's revision"}}
    edits = ask("/api/draft/change", {"id": "web@v1", "change": change})["edits"]
    draft = {"id": "web@v1", "against": en62479, "edits": edits}
    ask("/api/draft/ruleset", draft)
    ask("/api/draft", draft | watch)
    ask("/api/draft/search", draft)
    ask("/api/save", draft)
    limits = file_named("limits.csv")
    ask("/api/confirm/compare", {"id": "canada@v1", "file": limits})
    confirmed = {"file": limits, "tables": True, "by": "RF engineer", "basis": "quoted"}
    ask("/api/confirm/record", {"id": "web@v2", "from": issue6, "change": confirmed})
