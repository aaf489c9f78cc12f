"""Measure the speed targets of docs/performance.md. Needs the "bench" extra, and Linux or macOS.

Every figure is of a whole process. Contenders take turns, and each keeps its best time.
The exit status is 1 if a target is missed or the verdicts differ.
"""

import argparse
import csv
import math
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
RULES = "kdb447498-d01@v06"
RFEXEMPT = [sys.executable, "-m", "rfexempt"]


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def measure(command):
    start = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        errors.seek(0)
        if process.returncode not in (0, 1) or b"Traceback" in errors.read():
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode()}")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 976.6))


def race(first, second, repeats):
    turns = [(measure(first), measure(second)) for _ in range(repeats)]
    return [Cost(*map(min, zip(*costs, strict=True))) for costs in zip(*turns, strict=True)]


def report(title, ours, theirs, most):
    ratio = ours.wall / theirs.wall
    met = ratio <= most
    target = f"at most {most}: {'met' if met else 'MISSED'}"
    print(title)
    print(f"  wall {ours.wall:7.2f} s against {theirs.wall:6.2f} s = {ratio:5.2f} times ({target})")
    print(f"  CPU  {ours.cpu:7.2f} s against {theirs.cpu:6.2f} s = {ours.cpu / theirs.cpu:5.2f} times", flush=True)
    return met


def transmitters(count, extra_places=0):
    """Whole MHz and mm, and 1 to 2000 mW in steps of 0.1 dB. With extra places, hardly any figure repeats."""
    draw = random.Random(447498).uniform
    for number in range(count):
        power = 10 ** (round(draw(0, 33), 1 + extra_places) / 10)
        figures = (draw(100, 6000), 0), (power, 2), (draw(1, 190), 0)
        yield f"TX {number}", *(f"{figure:.{places + extra_places}f}" for figure, places in figures)


def batch(folder, count, extra_places=0):
    table = folder / f"rows-{count}-{extra_places}.csv"
    with open(table, "w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["Name", "Frequency (MHz)", "Power (mW)", "Distance (mm)"])
        writer.writerows(transmitters(count, extra_places))
    return table, [*RFEXEMPT, "batch", table, "--rules", RULES, "--jobs", 1, "--output", folder / "ours.csv"]


def differences(folder):
    with open(folder / "ours.csv", encoding="utf-8-sig") as ours, open(folder / "zen.csv") as theirs:
        return sum(
            any(one[key] != other[key] for key in ("name", "passed", "clause"))
            or any(not math.isclose(float(one[key]), float(other[key])) for key in ("value", "limit"))
            for one, other in zip(csv.DictReader(ours), csv.DictReader(theirs), strict=True)
        )


def peer(folder, options):
    met = True
    for title, extra_places in (("figures as labs give them", 0), ("no figure repeated", 4)):
        table, ours = batch(folder, options.rows, extra_places)
        costs = race(ours, [sys.executable, HERE / "zen_peer.py", table, folder / "zen.csv"], options.repeats)
        met &= report(f"batch against zen-engine, {options.rows:,} rows, {title}", *costs, 1.5)
        print(f"  rows whose verdict, clause or figures differ: {(differing := differences(folder))}")
        met &= not differing
    return met


def start(folder, options):
    ours = [*RFEXEMPT, "evaluate", HERE.parent / "examples" / "2BLQT-AC83.yaml"]
    costs = race(ours, [sys.executable, "-c", "import yaml, jsonschema, simpleeval"], options.repeats * 3)
    return report("evaluate on the reference device against importing its libraries", *costs, 2.5)


def rows(folder, options):
    count = options.many_rows
    large, small = race(batch(folder, count)[1], batch(folder, count // 10)[1], 1)
    met = report(f"batch on {count:,} rows against {count // 10:,}", large, small, 11)
    ratio = large.megabytes / small.megabytes
    within = ratio <= 1.2 and large.megabytes < 200
    figures = f"{large.megabytes:.0f} MB against {small.megabytes:.0f} MB = {ratio:.2f} times"
    print(f"  memory {figures} (at most 1.2, and under 200 MB: {'met' if within else 'MISSED'})")
    return met and within


def device(folder, options):
    def evaluate(count):
        path = folder / f"device-{count}.yaml"
        lines = [
            f"  - {{name: {name}, frequency: {frequency} MHz, power: {power} mW, distance: {distance} mm}}\n"
            for name, frequency, power, distance in transmitters(count)
        ]
        path.write_text("".join([f"rules: {RULES}\ntransmitters:\n", *lines]))
        return [*RFEXEMPT, "evaluate", path]

    count = options.transmitters
    costs = race(evaluate(count), evaluate(count // 10), options.repeats)
    return report(f"evaluate on {count:,} transmitters against {count // 10:,}", *costs, 11)


def main():
    measures = {each.__name__: each for each in (peer, start, rows, device)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=measures, help="take just this measure")
    parser.add_argument("--repeats", type=int, default=3, help="turns for each contender")
    parser.add_argument("--rows", type=int, default=40_000, help="rows against zen-engine")
    parser.add_argument("--many-rows", type=int, default=1_000_000, help="rows against a tenth as many")
    parser.add_argument("--transmitters", type=int, default=5000, help="transmitters against a tenth as many")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        # pip compiles what it installs, so a checkout gets its bytecode too.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "bytecode"))
        measure(batch(Path(folder), 10)[1])
        results = [measures[name](Path(folder), options) for name in options.only or measures]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
