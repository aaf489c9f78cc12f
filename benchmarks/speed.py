"""Print the table of docs/reference/performance.md. Needs the "bench" and "all" extras, and Linux or macOS.

Every figure is of a whole process, on one core. Contenders take turns, and each keeps its best time.
The exit status is 1 if rfexempt and zen-engine disagree on a row.
"""

import argparse
import csv
import math
import os
import platform
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import inputs

HERE = Path(__file__).parent
US, CANADA = "kdb447498-d01@v06", "rss102@issue6"
RFEXEMPT = [sys.executable, "-m", "rfexempt"]
PDFIUM_TEXT = "import sys, pypdfium2; [x.get_textpage().get_text_bounded() for x in pypdfium2.PdfDocument(sys.argv[1])]"


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def measure(command, statuses=(0, 1)):
    start = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        errors.seek(0)
        if process.returncode not in statuses or b"Traceback" in errors.read():
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode()}")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 976.6))


class Bench:
    def __init__(self, folder, options):
        self.folder, self.options, self.disagreements = folder, options, 0

    def race(self, title, first, second, repeats=None, memory=False, statuses=(0, 1)):
        turns = [(measure(first, statuses), measure(second)) for _ in range(repeats or self.options.repeats)]
        ours, theirs = (Cost(*map(min, zip(*costs, strict=True))) for costs in zip(*turns, strict=True))
        one, other = (each.cpu if self.options.cpu else each.wall for each in (ours, theirs))
        print(f"| {title} | {one:.2f} s | {other:.2f} s | {one / other:.2f} |", flush=True)
        if memory:
            one, other = ours.megabytes, theirs.megabytes
            print(f"| Peak memory of those two | {one:.0f} MB | {other:.0f} MB | {one / other:.2f} |", flush=True)

    def batch(self, table, rules=US):
        return [*RFEXEMPT, "batch", table, "--rules", rules, "--output", self.folder / "ours.csv"]

    def against_zen(self, title, count, frequencies, extra_places=0, rules=US):
        rows = list(inputs.transmitters(count, frequencies, extra_places))
        ours = inputs.table(self.folder / "ours-in.csv", rows, gain=rules != US)
        theirs = inputs.table(self.folder / "zen-in.csv", rows, top_edges=True)
        self.race(
            title, self.batch(ours, rules), [sys.executable, HERE / "zen_peer.py", theirs, self.folder / "zen.csv"]
        )
        if rules == US:
            with open(self.folder / "ours.csv", encoding="utf-8-sig") as one, open(self.folder / "zen.csv") as other:
                pairs = zip(csv.DictReader(one), csv.DictReader(other), strict=True)
                self.disagreements += sum(not agree(*pair, band=frequencies != "single") for pair in pairs)

    def bands(self):
        count = self.options.rows // 4
        title = f"`batch`, {count:,} rows with common bands, against zen-engine on their top edges"
        self.against_zen(title, count, "common")
        self.against_zen(f"The same, with {4 * count:,} rows", 4 * count, "common")

    def other_bands(self):
        count = self.options.rows // 4
        self.against_zen(f"`batch`, {count:,} rows with bands that are all different", count, "different")
        self.against_zen(f"The same under `{CANADA}`", count, "different", rules=CANADA)
        self.against_zen(f"Common bands under `{CANADA}`", count, "common", rules=CANADA)

    def singles(self):
        count = self.options.rows
        self.against_zen(f"`batch`, {count:,} single frequencies, against zen-engine", count, "single")
        self.against_zen("The same, with no figure repeated", count, "single", 4)

    def headroom(self):
        path = inputs.group(self.folder / "group.yaml")
        for title, rules, more in (
            ("`headroom` against `evaluate`, 40 band transmitters on four antennas in one group", US, []),
            ("The same, `--for distance`", US, ["--for", "distance"]),
            (f"The same under `{CANADA}`", CANADA, []),
            (f"The same under `{CANADA}`, `--for distance`", CANADA, ["--for", "distance"]),
        ):
            words = [path, "--rules", rules]
            self.race(title, [*RFEXEMPT, "headroom", *words, *more], [*RFEXEMPT, "evaluate", *words])

    def start(self):
        ours = [*RFEXEMPT, "evaluate", HERE.parent / "examples" / "2BLQT-AC83.yaml"]
        title = "Cold `evaluate`, against importing yaml, jsonschema and simpleeval"
        self.race(title, ours, [sys.executable, "-c", "import yaml, jsonschema, simpleeval"], self.options.repeats * 3)

    def tenfold(self, title, count, command, repeats=None):
        self.race(title.format(count, count // 10), command(count), command(count // 10), repeats, memory=True)

    def rows(self):
        def command(count):
            return self.batch(inputs.table(self.folder / f"{count}.csv", inputs.transmitters(count)))

        self.tenfold("`batch`, {:,} rows against {:,}", self.options.many_rows, command, 1)

    def device(self):
        def command(count):
            path = inputs.device(self.folder / f"{count}.yaml", inputs.transmitters(count))
            return [*RFEXEMPT, "evaluate", path, "--rules", US]

        self.tenfold("`evaluate`, {:,} transmitters against {:,}", self.options.transmitters, command, 2)

    def pages(self):
        words = ["--rules", US, "--all-pages"]

        def command(count):
            return [*RFEXEMPT, "evaluate", inputs.exposure_report(self.folder / f"{count}.pdf", count), *words]

        self.tenfold("`evaluate --all-pages`, a PDF of {:,} pages against {:,}", self.options.pages, command, 2)

    def reports(self):
        """The first must pass. The second holds nothing to judge, so any status will do."""
        for title, path, statuses in (
            ("a 234-page test report with one exposure page", inputs.radio_report(self.folder / "test.pdf", 234), (0,)),
            ("a 76-page SAR test report", inputs.sar_report(self.folder / "sar.pdf", 76), (0, 1, 2)),
        ):
            ours, theirs = [*RFEXEMPT, "evaluate", path, "--rules", US], [sys.executable, "-c", PDFIUM_TEXT, path]
            self.race(f"`evaluate`, {title}, against PDFium's text of it", ours, theirs, statuses=statuses)


def agree(ours, theirs, band):
    """A band is never milder than its top edge. A single frequency has the same verdict, clause and figures."""
    if band:
        return ours["name"] == theirs["name"] and (ours["passed"], theirs["passed"]) != ("true", "false")
    figures = (math.isclose(float(ours[key]), float(theirs[key])) for key in ("value", "limit"))
    return all(ours[key] == theirs[key] for key in ("name", "passed", "clause")) and all(figures)


def main():
    # Memory is measured first, while this process is small.
    measures = ("rows", "device", "pages", "reports", "bands", "other_bands", "singles", "headroom", "start")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=measures, help="take just this measure")
    parser.add_argument("--cpu", action="store_true", help="give CPU time, not wall time, as on a busy machine")
    parser.add_argument("--repeats", type=int, default=5, help="turns for each contender")
    parser.add_argument("--rows", type=int, default=40_000, help="rows against zen-engine; bands get a quarter")
    parser.add_argument("--many-rows", type=int, default=1_000_000, help="rows against a tenth as many")
    parser.add_argument("--transmitters", type=int, default=5000, help="transmitters against a tenth as many")
    parser.add_argument("--pages", type=int, default=100, help="pages against a tenth as many")
    options = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    machine = f"{platform.system()} on {platform.machine()}, load {os.getloadavg()[0]:.1f}"
    print(f"Python {platform.python_version()}, zen-engine {version('zen-engine')}, {machine}\n")
    print("| Measure | rfexempt | Against | Ratio |\n|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        # pip compiles what it installs, so a checkout gets its bytecode too.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "bytecode"))
        bench = Bench(Path(folder), options)
        measure(bench.batch(inputs.table(Path(folder, "first.csv"), inputs.transmitters(10))))
        for name in options.only or measures:
            getattr(bench, name)()
    if bench.disagreements:
        sys.exit(f"rfexempt and zen-engine disagree on {bench.disagreements:,} rows.")


if __name__ == "__main__":
    main()
