"""Fuzz the parsers with Hypothesis. The only outcomes allowed are a result or an error that names a place.

    python fuzz/fuzz.py [TARGET ...] [--seconds 120] [--seed 1]

Each distinct failure is printed with its input, and the exit status is then 1.
"""

import argparse
import io
import json
import random
import re
import sys
import time
import traceback
import zipfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

import docx
import openpyxl
import pypdf
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

import rfexempt
from rfexempt.audit.filing import audit_filing
from rfexempt.authoring.checking.check import check_files
from rfexempt.devices import loading
from rfexempt.devices.device_file import parse_device
from rfexempt.devices.writing import device_yaml
from rfexempt.engine.results.json_data import evaluation_json
from rfexempt.language.quantities import Unreadable
from rfexempt.records.pins import with_pin
from rfexempt.records.replay import record_bytes, verify_record
from rfexempt.records.stored_form import checksum
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.inputs import read_input
from rfexempt.support.errors import Source

ROOT = Path(__file__).parent.parent
RULES = rfexempt.load_ruleset("kdb447498-d01@v06")
PARCEL = (ROOT / "tests/data/other-rules/parcel/v1/ruleset.yaml").read_text("utf-8")
PARCELS = "transmitters: [{antenna: A, mass: 5 kg, length: 20 cm}, {antenna: B, mass: 9 g, length: 1 m, zone: 2}]"
SLOW_SECONDS = 10
TABLES = [
    text.replace("|", "\t")
    for text in (
        "Mode|Frequency|Power|Tol.|Gain|Distance|Result\n|(MHz)|(dBm)|(dB)|(dBi)|(mm)\nBLE|2402|4|1|2|<5|1\n|2480|3|1|2|5",
        "Mode|MHz|Ant 1 (dBm)|Ant 2 (mW)|Array gain (dB)|Gain (numeric)|cm|Remark\nMIMO|2412|8±1|6|3|1.6|20|9 dBm",
        "Frequency|433.92 MHz\nField strength at 3 m|85 dBuV/m\nEIRP|-10 dBm\nDuty cycle|25 %\nNote: tolerance ±1 dB",
        "Channel|Power (dBm ±1 dB)|Offset (dB)|Power limit (dBm)|Threshold\nLow (2402MHz)|4*|0|30|0.98 < 3.0",
        "The radio gives 20 dBm ±1 dB at 2412-2462 MHz. Gain: 3 dBi (2 numeric). Keep 20 cm away. S = 0.05 mW/cm2",
        "Power:|12|dBm||Gain:|1.5|linear\nFrequency|915|MHz||Duty cycle|50|%\nDistance|20|cm\nDensity|0.002|mW/cm2",
        "Mode|MHz|dBm|Back (mm)|Top (mm)|Ratio\nWLAN|2412|9|5|60|0.8\nBT|2480|2|5|9|0.2\nWLAN + BT = 0.8 + 0.2 = 1.0",
    )
]

SIGNS = [*"\n\t\r ,.;:-+~±<>=#&*!|?%@`'\"\\()[]{}^²µ\xa0\ufeff\x00\u2028٣５😀", "\n  ", ": ", "- ", "---", "\\ud800"]
VALUES = ["0", "-1", "1e99", "1e-99", "1e999", "nan", ".inf", "1,000", "1_0", "9" * 40, "0.5", "2402", "null", "true"]
VALUES += ["[]", "{}", '""', "[1]", "{a: 1}", "&a x", "*a", "<<", "pi", "verdict_ratio", "group", "pair"]
UNITS = ["mW", "dBm", "W", "MHz", "GHz", "mm", "cm", "dB", "dBi", "%", "dBuV/m", "W/kg", " to ", "+/-", "e"]
PIECES = st.one_of(st.sampled_from(SIGNS), st.sampled_from(VALUES), st.sampled_from(UNITS), st.text(max_size=3))
TOKEN = re.compile(r"[\w.]+|\s+|.")


@st.composite
def mutated(draw, texts):
    """One of the texts with a few tokens or lines replaced, inserted, copied or deleted."""
    text = draw(st.sampled_from(texts))
    chance = random.Random(draw(st.integers(0, 2**64)))  # Hypothesis alone would favour the start of the file
    for piece in draw(st.lists(PIECES, min_size=1, max_size=3)):
        by_line = chance.random() < 0.25
        parts = (text.splitlines(keepends=True) if by_line else TOKEN.findall(text)) or [""]
        words = [at for at, part in enumerate(parts) if part[:1].isalnum() and chance.random() < 0.9]
        at = chance.choice(words if words and not by_line and chance.random() < 0.8 else range(len(parts)))
        other = parts[chance.choice(words or [0])] if not by_line else chance.choice(parts)
        parts[at] = chance.choice(["", other, other + parts[at]] if by_line else ["", other, piece, piece + parts[at]])
        text = "".join(parts)
    return text


def judge(device, ruleset):
    json.dumps(evaluation_json(rfexempt.evaluate(device, ruleset)), allow_nan=False)


def texts(folder, pattern):
    return [path.read_text("utf-8", "replace") for path in sorted((ROOT / folder).glob(pattern))]


def quantities():
    specs = list(RULES.transmitter.inputs.values())
    typed = mutated([spec.example for spec in specs if spec.example]) | st.lists(PIECES, max_size=8).map("".join)

    def attempt(text):
        for spec in specs:
            with suppress(Unreadable):  # the caller adds the place
                json.dumps(read_input(spec, text, RULES.units), allow_nan=False)

    return typed, attempt


def judge_parcels(text):
    judge(parse_device(Source("device.yaml", PARCELS)), build_ruleset("parcel@v1", [Source("ruleset.yaml", text)]))


def expressions():
    atoms = st.sampled_from(["mass_kg", "length_cm", "allowed_kg", "zone", "'a'", *VALUES[:4], "0.5", "400", "true"])
    operators = st.sampled_from(["+", "-", "*", "/", "**", "<", "==", "and", "or", "if zone > 1 else", ","])
    calls = st.sampled_from(["", "-", "not", "sqrt", "ln", "exp", "round", "floor", "from_db", "max", "given", "sum"])
    formulas = st.recursive(
        atoms, lambda f: st.builds("({} {} {})".format, f, operators, f) | st.builds("{}({})".format, calls, f)
    )

    def attempt(text):
        judge_parcels(PARCEL.replace("value: mass_kg", f"value: {json.dumps(text)}"))

    return formulas | formulas.flatmap(lambda text: mutated([text])), attempt


def rules():
    device = rfexempt.load_device(ROOT / "examples/handset.yaml")

    def attempt(case):
        index, text = case
        if index is None:
            return judge_parcels(text)
        files = [Source(each.name, text) if at == index else each for at, each in enumerate(RULES.files)]
        return judge(device, build_ruleset(RULES.id, files))

    small = st.tuples(st.none(), mutated([PARCEL]))
    shipped = st.one_of([st.tuples(st.just(at), mutated([each.text])) for at, each in enumerate(RULES.files)])
    return st.integers(0, 5).flatmap(lambda number: small if number else shipped), attempt


def devices():
    def attempt(text):
        data = text.encode(errors="replace")
        device = loading.device_from_bytes(data, "device.yaml")
        with_pin(data, "device.yaml", RULES.pin)
        judge(device, RULES)
        judge(parse_device(Source("written.yaml", device_yaml(device, RULES.id))), RULES)

    return mutated(texts("examples", "*.yaml")), attempt


def checks():
    """Checking goes on round a rule set's faults, so it must hold for any of them."""

    def attempt(text):
        faults = check_files("parcel@v1", [Source("ruleset.yaml", text)]).faults
        assert all(fault.place and str(fault) for fault in faults)

    return mutated([PARCEL]), attempt


def read_and_audit(data, name):
    with suppress(rfexempt.InputError):
        judge(loading.device_from_bytes(data, name), RULES)
    audit_filing(data, name, RULES, settings=["distance=5 mm"])


def tables():
    def attempt(text):
        read_and_audit(text.encode(errors="replace"), "table.txt")

    return mutated([*texts("examples/tables", "*.[cm]*"), *TABLES]), attempt


def offices():
    """The XML inside a workbook and a document."""
    book, document = openpyxl.Workbook(), docx.Document()
    rows = [line.split("\t") for line in TABLES[0].splitlines()]
    table = document.add_table(len(rows), len(rows[0]))
    for number, row in enumerate(rows):
        book.active.append([float(text) if text.isdigit() else text for text in row])
        for cell, text in zip(table.row_cells(number), row, strict=False):
            cell.text = text
    book.active.merge_cells("A3:A4")
    table.cell(2, 0).merge(table.cell(3, 0))
    packed = {}
    for part, office in (("xl/worksheets/sheet1.xml", book), ("word/document.xml", document)):
        office.save(stream := io.BytesIO())
        with zipfile.ZipFile(stream) as archive:
            packed[part] = {name: archive.read(name) for name in archive.namelist()}

    def attempt(case):
        part, text = case
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            for name, content in (packed[part] | {part: text.encode(errors="replace")}).items():
                archive.writestr(name, content)
        read_and_audit(stream.getvalue(), "table")

    return st.one_of([st.tuples(st.just(p), mutated([files[p].decode()])) for p, files in packed.items()]), attempt


def pdfs():
    """The drawing steps of a page."""
    original = ROOT / "examples/tables/card-reader.pdf"

    def attempt(text):
        writer = pypdf.PdfWriter(clone_from=original)
        steps = pypdf.generic.ContentStream(None, writer)
        steps.set_data(text.encode("latin-1", "replace"))
        writer.pages[0].replace_contents(steps)
        writer.write(stream := io.BytesIO())
        read_and_audit(stream.getvalue(), "report.pdf")

    return mutated([pypdf.PdfReader(original).pages[0].get_contents().get_data().decode("latin-1")]), attempt


def records():
    ruleset = build_ruleset("parcel@v1", [Source("ruleset.yaml", PARCEL)])
    original = record_bytes(rfexempt.evaluate(parse_device(Source("device.yaml", PARCELS)), ruleset)).decode()
    values = st.recursive(
        st.none() | st.booleans() | st.floats() | PIECES,
        lambda inner: st.lists(inner, max_size=2) | st.dictionaries(PIECES, inner, max_size=2),
        max_leaves=3,
    )

    def slots(data):
        for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
            yield data, key
            yield from slots(data[key])

    def replaced(number, value, delete):
        record = json.loads(original)
        parent, key = random.Random(number).choice(list(slots(record)))
        parent[key] = value
        if delete:
            del parent[key]
        return json.dumps(record | {"checksum": checksum(record)})

    def attempt(text):
        verify_record(text.encode(errors="replace"), "record.json")

    return mutated([original]) | st.builds(replaced, st.integers(0, 2**64), values, st.booleans()), attempt


TARGETS = {
    each.__name__: each for each in (quantities, expressions, rules, checks, devices, tables, offices, pdfs, records)
}


def fuzz(target, seconds, first_seed):
    """Count the outcomes, and keep the first input of each distinct failure."""
    strategy, attempt = TARGETS[target]()
    counts, failures = Counter(), {}

    def one(case):
        started = time.process_time()
        try:
            try:
                attempt(case)
                counts["results"] += 1
            except rfexempt.RfexemptError as error:
                assert str(error) and all(fault.place for fault in error.faults), f"no place: {error}"
                counts["refusals"] += 1
            assert time.process_time() - started < SLOW_SECONDS, "too slow"
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            failures.setdefault((type(error), frame.filename, frame.lineno), (traceback.format_exc(-3), case))

    quiet = settings(
        max_examples=100, deadline=None, database=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
    )
    end, number = time.monotonic() + seconds, first_seed * 1_000_000
    while not counts.total() + len(failures) or time.monotonic() < end:
        seed(number := number + 1)(quiet(given(strategy)(lambda case: one(case))))()
    return counts, list(failures.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"{', '.join(TARGETS)} (default: all)")
    parser.add_argument("--seconds", type=float, default=120, help="for each target")
    parser.add_argument("--seed", type=int, default=1)
    options, failed = parser.parse_args(), False
    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"unknown target: {', '.join(unknown)}")
    for target in options.targets or TARGETS:
        counts, failures = fuzz(target, options.seconds, options.seed)
        for trace, case in failures:
            print(trace, ascii(case), sep="")
        print(f"{target}: {counts['results']} results, {counts['refusals']} refusals, {len(failures)} failures")
        sys.stdout.flush()
        failed |= bool(failures)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
