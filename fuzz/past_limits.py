"""Give the command a file past each limit, or full of mistakes, under a cap on memory and time. Linux only.

    python fuzz/past_limits.py [CASE ...]

Each must end in exit status 2 with the expected message. The script's exit status is 1 if one does not.
"""

import io
import json
import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from rfexempt.support import limits

MEMORY_BYTES, CPU_SECONDS = 1024 * limits.MEGABYTE, 60
PARCEL = (Path(__file__).parent.parent / "tests/data/other-rules/parcel/v1/ruleset.yaml").read_text("utf-8")
MAIN = "parcel/v1/ruleset.yaml"
ROW = "{antenna: A%d, mass: 1 g, length: 20 cm}"
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


def device(content, name="d.yaml"):
    return {name: content}, ["evaluate", name, "--rules", "parcel@v1", "--rules-dir", "."]


def rules(more):
    files, words = device(f"transmitters: [{ROW % 1}]")
    return files | more, words


def values(formulas):
    lines = "".join(f"  v{n}: {{summary: S., formula: {json.dumps(text)}}}\n" for n, text in enumerate(formulas))
    return rules({MAIN: f"{PARCEL}values:\n{lines}"})


def archive(name, parts, megabytes):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for number in range(parts):
            with packed.open(f"{number}.xml" if number else "[Content_Types].xml", "w") as part:
                for _ in range(megabytes):
                    part.write(bytes(limits.MEGABYTE))
    return device(stream.getvalue(), name)


def wide_sheet():
    from openpyxl import Workbook

    book = Workbook()
    book.active["A1"], book.active["XFD1048576"] = "mass", 1
    book.save(stream := io.BytesIO())
    return device(stream.getvalue(), "d.xlsx")


def zipped(name, parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for part, text in parts.items():
            packed.writestr(part, text)
    return device(stream.getvalue(), name)


def word(body):
    from docx import Document

    Document().save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as blank:
        parts = {name: blank.read(name) for name in blank.namelist()}
    parts["word/document.xml"] = parts["word/document.xml"].replace(b"<w:body>", b"<w:body>" + body.encode())
    return zipped("d.docx", parts)


def repeated_ods():
    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text"))
    cell = '<table:table-cell table:number-columns-repeated="16000"><text:p>1</text:p></table:table-cell>'
    table = f'<table:table><table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row></table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    return zipped("d.ods", {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def wide_xls():
    from xlwt import Workbook

    sheet = (book := Workbook()).add_sheet("S")
    sheet.write(0, 0, "mass")
    sheet.write(65535, 255, 1)
    book.save(stream := io.BytesIO())
    return device(stream.getvalue(), "d.xls")


def pdf(pages, drawing):
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(stream := io.BytesIO())
    for _ in range(pages):
        canvas.drawString(50, 50, "x")
        canvas.addLiteral(drawing)
        canvas.showPage()
    canvas.save()
    return device(stream.getvalue(), "d.pdf")


def long_line():
    table = "name,mass (kg),length (cm)\n" + "A,1,20\n" * 300 + "x" * 50_000_000
    return {"t.csv": table}, ["batch", "t.csv", "--rules", "parcel@v1", "--rules-dir", ".", "--output", "out.csv"]


def band():
    files, words = device("transmitters: [{mass: 1-2 kg, length: 20 cm}]")
    stepped = PARCEL.replace("as: mass_kg,", "as: mass_kg, band: true,")
    return files | {MAIN: stepped.replace("value: mass_kg", "value: mass_kg - floor(mass_kg * 1e7) / 1e7")}, words


def record(rest):
    return {"r.json": '{"record": "rfexempt", "x": ' + rest}, ["verify", "r.json"]


def pairs():
    files, words = device(f"transmitters: [{', '.join(ROW % n for n in range(450))}]")
    pair = "values: {both: {per: pair, summary: S., formula: first(mass_kg)}}"
    return files | {MAIN: PARCEL.replace("sum(mass_kg)", "largest(both)") + pair}, words


def many_rule_files(text, count):
    return rules({f"parcel/v1/{number}.yaml": text for number in range(count)})


CASES = {
    "file-size": (lambda: device("#" * (limits.FILE_BYTES + 1)), "limit of 20 MB"),
    "yaml-depth": (lambda: device("[" * 5_000_000), "limit of 30 levels"),
    "yaml-aliases": (lambda: device(ALIASES), "limit of 500,000"),
    "yaml-nodes": (lambda: device("- x\n" * 5_000_000), "limit of 500,000"),
    "quantity": (lambda: device(f"transmitters: [{{mass: {'1' * 10_000_000} g}}]"), "limit of 100 characters"),
    "rule-file-size": (lambda: rules({MAIN: "#" * (limits.RULE_FILE_BYTES + 1)}), "limit of 1 MB"),
    "rule-files": (lambda: many_rule_files("format: 1", 101), "100 rule files"),
    "rule-set-size": (lambda: many_rule_files(f"format: 1\nx: [{'x,' * 400_000}]", 99), "limit of 2 MB"),
    "rule-set-nodes": (lambda: many_rule_files(f"format: 1\nx: [{'x,' * 400_000}]", 2), "limit of 100,000"),
    "includes": (lambda: rules({MAIN: f"{PARCEL}include: [{'a.yaml, ' * 101}]"}), "limit of 100"),
    "formula-size": (lambda: values(["1+" * 400_000 + "1"]), "limit of 2000"),
    "formula-depth": (lambda: values(["1+" * 900 + "1"]), "limit of 40"),
    "chain": (lambda: values(["1", *(f"v{n} + 1" for n in range(2000))]), "limit of 120"),
    "xlsx": (lambda: archive("d.xlsx", 1, 300), "limit of 100 MB"),
    "docx": (lambda: archive("d.docx", 30, 10), "limit of 100 MB"),
    "archive-parts": (lambda: archive("d.xlsx", 20_000, 0), "limit of 10,000"),
    "sheet": (wide_sheet, "limit of 2,000,000"),
    "xls": (wide_xls, "limit of 2,000,000"),
    "ods": (repeated_ods, "limit of 2,000,000"),
    "paragraphs": (lambda: word("<w:p/>" * 500_000), "limit of 400,000"),
    "xml-elements": (lambda: word('<w:x w:a="b"/>' * 2_000_000), "limit of 3,000,000"),
    "xml-depth": (lambda: word("<w:sdt>" * 200), "limit of 150"),
    "pdf-pages": (lambda: pdf(5001, ""), "limit of 5,000"),
    "pdf-characters": (lambda: pdf(1, f"BT ({'x' * 1_000_000}) Tj ET"), "limit of 50,000"),
    "pdf-drawing": (lambda: pdf(1, "0 0 m 9 9 l S " * 600_000), "limit of 500,000"),
    "pdf-stream": (lambda: pdf(1, " " * 40_000_000), "limit of 32 MB"),
    "text-lines": (lambda: device("a,1\n" * 600_000, "d.csv"), "limit of 500,000"),
    "text-cells": (lambda: device(("1," * 99 + "1\n") * 20_000, "d.csv"), "limit of 1,000,000"),
    "batch-line": (long_line, "limit of 100,000"),
    "band": (band, "limit of 100,000"),
    "group": (lambda: device(f"transmitters: [{', '.join(ROW % n for n in range(10_001))}]"), "limit of 10,000"),
    "pairs": (pairs, "limit of 100,000"),
    "record-depth": (lambda: record("[" * 1_000_000), "limit of 30 levels"),
    "record-values": (lambda: record("[" + "[]," * 6_000_000 + "0]}"), "limit of 2,000,000"),
    "many-unknown-names": (lambda: values([f"w{n}" for n in range(5000)]), "unknown name"),
    "many-circles": (lambda: values([f"v{n}" for n in range(5000)]), "circle"),
    "many-unknown-keys": (lambda: device("".join(f"k{n}: 1\n" for n in range(100_000))), "unknown key"),
    "many-bad-rows": (lambda: device("transmitters:\n" + "- 1\n" * 400_000), "must be"),
}


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def attempt(name):
    make, expected = CASES[name]
    files, words = make()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, MAIN).parent.mkdir(parents=True)
        for path, content in ({MAIN: PARCEL} | files).items():
            Path(folder, path).write_bytes(content.encode() if isinstance(content, str) else content)
        del files  # or the child's peak memory would count them
        command = [sys.executable, "-m", "rfexempt", *words]
        with subprocess.Popen(
            command, cwd=folder, preexec_fn=cap, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as child:
            said = child.stderr.read()
            _, status, usage = os.wait4(child.pid, 0)
        said += "".join(path.read_text("utf-8") for path in Path(folder).glob("out.csv"))  # batch's error rows
    held = os.waitstatus_to_exitcode(status) == 2 and expected in said
    cost = f"{usage.ru_utime + usage.ru_stime:5.1f} s {usage.ru_maxrss // 1024:4} MB"
    print(f"{name:19} {'ok    ' if held else 'FAILED'} {cost}  {(said.splitlines() or [''])[0][:100]}", flush=True)
    return held


if __name__ == "__main__":
    outcomes = [attempt(name) for name in sys.argv[1:] or CASES]
    sys.exit(not all(outcomes))
