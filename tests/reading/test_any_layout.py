"""One device, written out in many layouts, formats and wordings, gets its own verdict or a question."""

import csv
import io
import json
import math
import random

import docx
import pytest
from reading_helpers import evaluate, saved, workbook
from reportlab.lib.pagesizes import A3, landscape
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

RADIOS = [("BLE", 2480), ("Wi-Fi", 2462), ("Zigbee", 2405), ("LoRa", 915)]
QUOTED = (
    "When the test separation distance is < 5 mm, a distance of 5 mm is applied. "
    "The thresholds are for distances up to 50 mm."
)


def device(draw):
    """Radios as (name, MHz, target dBm), and what they share. About half of the devices pass."""
    mobile = draw.random() < 0.5
    shared = {
        "tolerance": draw.choice([0, 1, 1.5, 2]),
        "gain": draw.choice([1.5, 2.2, 4.4]),
        "mm": draw.choice([200, 300] if mobile else [5, 10]),
    }
    middle = 31 if mobile else 8.5
    return [
        (name, mhz, round(draw.uniform(middle - 4, middle + 3), 1))
        for name, mhz in draw.sample(RADIOS, draw.randint(1, 3))
    ], shared


def figure_and_verdict(mhz, dbm, tolerance, gain, mm):
    milliwatts = 10 ** ((dbm + tolerance) / 10)
    if mm >= 200:
        density = milliwatts * 10 ** (gain / 10) / (4 * math.pi * (mm / 10) ** 2)
        return density, density <= min(1, mhz / 1500)
    rounded = math.floor(10 * math.floor(milliwatts + 0.5) / mm * math.sqrt(mhz / 1000) + 0.5) / 10
    return milliwatts / mm * math.sqrt(mhz / 1000), rounded <= 3


def written(draw, radios, shared):
    """Sentences, and columns as (label, unit, cells)."""
    tolerance, gain, mm = shared.values()
    count, sentences = len(radios), [QUOTED] * draw.randint(0, 1)
    targets = [dbm for _, _, dbm in radios]

    def same(value):
        return [f"{value:g}"] * count

    scale, unit = draw.choice([(1, "MHz"), (1000, "GHz")])
    columns = [
        (
            draw.choice(["Frequency", "Freq.", "Channel frequency", "频率"]),
            unit,
            [f"{mhz / scale:g}" for _, mhz, _ in radios],
        )
    ]
    power = (
        draw.choice(["Output power", "Conducted power", "Target power", "Pout"]),
        "dBm",
        [f"{each:g}" for each in targets],
    )
    match draw.randrange(5) if tolerance else 5:
        case 0:
            columns += [power, (draw.choice(["Tolerance", "Tune-up tolerance"]), "dB", same(tolerance))]
        case 1:
            columns += [("Tune-up power", "dBm", [f"{each:g}±{tolerance:g}" for each in targets])]
        case 2:
            columns += [
                power,
                ("Max. tune-up power", "mW", [f"{10 ** ((each + tolerance) / 10):.3f}" for each in targets]),
            ]
        case 3:
            columns += [power]
            sentences += [
                draw.choice(
                    ["Tune-up tolerance: ±{:g} dB", "The power tolerance is {:g} dB.", "Note: add {:g} dB of tune-up."]
                ).format(tolerance)
            ]
        case 4:
            columns += [
                ("Power incl. tune-up", "W", [f"{10 ** ((each + tolerance) / 10 - 3):.6f}" for each in targets])
            ]
        case _:
            columns += [power]
    match draw.randrange(4):
        case 0:
            sentences += [draw.choice(["Antenna gain: {:g} dBi", "The antenna has a gain of {:g} dBi."]).format(gain)]
        case 1:
            columns += [("Antenna gain", "numeric", same(round(10 ** (gain / 10), 4)))]
        case other:
            columns += [("Antenna gain", "dBi" if other == 2 else "", same(gain))]
    if draw.random() < 0.4:
        sentences += [
            draw.choice(["The separation distance is {:g} mm.", "It is used {:g} mm from the body."]).format(mm)
        ]
    else:
        scale, unit = draw.choice([(1, "mm"), (10, "cm")])
        columns += [(draw.choice(["Distance", "Separation", "Test distance"]), unit, same(mm / scale))]
    if draw.random() < 0.5:
        results = [f"{figure_and_verdict(mhz, dbm, **shared)[0]:.4f}" for _, mhz, dbm in radios]
        columns += [("Power density", "mW/cm2", results) if mm >= 200 else ("Result", "", results)]
    return sentences, columns


def laid_out(draw, names, columns):
    """Tables, as lists of rows."""
    form = draw.choice(["{} ({})", "{} [{}]", "{}({})"])
    labels = [form.format(label, unit) if unit else label for label, unit, _ in columns]
    rows = [[name, *(cells[n] for _, _, cells in columns)] for n, name in enumerate(names)]
    match draw.randrange(6):
        case 0:
            return [[["Mode", *(label for label, _, _ in columns)], ["", *(unit for _, unit, _ in columns)], *rows]]
        case 1:
            return [list(map(list, zip(["Mode", *labels], *rows, strict=True)))]
        case 2:
            return [[["Mode", *labels], row] for row in rows]
        case 3:
            return [
                [["Mode", name, ""], *([label, cells[n], unit] for label, unit, cells in columns)]
                for n, name in enumerate(names)
            ]
        case 4:
            units = ["", *(unit for _, unit, _ in columns)]
            return [
                [
                    ["Mode", *(label for label, _, _ in columns)],
                    *([f"{cell} {unit}".strip() for cell, unit in zip(row, units, strict=True)] for row in rows),
                ]
            ]
    return [[["Mode", *labels], *rows]]


def as_text(blocks, line):
    return "\n\n".join(each if isinstance(each, str) else line(each) for each in blocks).encode()


def as_tabs(blocks):
    return as_text(blocks, lambda rows: "\n".join(map("\t".join, rows)))


def as_markdown(blocks):
    def table(rows):
        return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])

    return as_text(blocks, table)


def as_aligned(blocks):
    return as_text(blocks, lambda rows: "\n".join("".join(cell.ljust(30) for cell in row).rstrip() for row in rows))


def as_rows(blocks):
    return [row for each in blocks for row in (*([[each]] if isinstance(each, str) else each), [])]


def as_csv(blocks):
    stream = io.StringIO()
    csv.writer(stream).writerows(as_rows(blocks))
    return stream.getvalue().encode("utf-8-sig")


def as_xlsx(blocks):
    return saved(workbook(*as_rows(blocks)))


def as_docx(blocks):
    document = docx.Document()
    for each in blocks:
        document.add_paragraph(each if isinstance(each, str) else "")
        if not isinstance(each, str):
            table = document.add_table(0, len(each[0]))
            for row in each:
                for cell, text in zip(table.add_row().cells, row, strict=True):
                    cell.text = text
    return saved(document)


def as_pdf(blocks):
    stream, style, grid = io.BytesIO(), getSampleStyleSheet()["Normal"], [("GRID", (0, 0), (-1, -1), 0.5, "black")]
    parts = [
        Paragraph(each.replace("<", "&lt;"), style)
        if isinstance(each, str)
        else Table([[x.replace("频率", "f") for x in row] for row in each], style=grid)
        for each in blocks
    ]
    SimpleDocTemplate(stream, pagesize=landscape(A3)).build([x for part in parts for x in (part, Spacer(1, 24))])
    return stream.getvalue()


@pytest.mark.parametrize("write", [as_tabs, as_markdown, as_aligned, as_csv, as_xlsx, as_docx, as_pdf])
def test_the_verdict_is_the_devices_own_or_a_question(write):
    questions, seeds = 0, range(15 if write in (as_pdf, as_docx) else 40)
    for seed in seeds:
        draw = random.Random(f"{write.__name__} {seed}")
        radios, shared = device(draw)
        sentences, columns = written(draw, radios, shared)
        above = draw.randint(0, len(sentences))
        blocks = [*sentences[:above], *laid_out(draw, [name for name, _, _ in radios], columns), *sentences[above:]]
        result, own = evaluate(write(blocks)), [figure_and_verdict(mhz, dbm, **shared) for _, mhz, dbm in radios]
        shown = as_tabs(blocks).decode()
        assert result.stdout, f"{shown}\n{result.stderr}"
        data = json.loads(result.stdout)
        if result.exit_code == 2:
            assert data["questions"], shown
            questions += 1
            continue
        assert data["passed"] == all(passes for _, passes in own), shown
        found = [each["unrounded"] for each in data["transmitters"]]
        assert len(found) == len(own) and all(a > 0.995 * b for a, (b, _) in zip(found, own, strict=True)), shown
    assert questions <= len(seeds) // 5
