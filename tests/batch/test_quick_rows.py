"""A streamed table gives the rows that the table reader and the plain engine give for the whole file."""

import random
from dataclasses import replace

import pytest
from helpers import D04, RULESETS, V06

from rfexempt.batch import pieces
from rfexempt.batch.judge import Judge, Piece
from rfexempt.batch.options import Options

HEADERS = [
    "Frequency (MHz);Power (mW);Distance (mm)",
    "Frequency (GHz);Max tune-up power (dBm);Distance (cm);Gain (dB)",
    "Frequency (MHz);EIRP (dBm);Distance (mm);Duty cycle (%)",
    "Frequency (MHz);Power (dBm);Tolerance (dB);Gain (dBi);Distance (mm)",
    "Frequency (MHz);Power (dBm);Power (mW);EIRP (dBm);Gain (dBi);Distance (mm)",
    "Frequency (MHz);Time-averaged power (dBm);Duty cycle (%);Distance (mm)",
    "Frequency (MHz);Field strength at 3 m (dBuV/m);Distance (mm)",
    "Frequency (MHz);Average power (dBm);Duty cycle (%);Distance (mm)",
    "Frequency (MHz);Power ±1 dB (dBm);Distance (mm)",
    "Frequency (MHz);Ant 1 (dBm);Ant 2 (dBm);Distance (mm)",
]
ODD = [
    "",
    "-",
    "0",
    "-0",
    "0.0",
    "-3",
    "007",
    "1001",
    "1000",
    "<5",
    ">5",
    "5*",
    "8±1",
    "5 W",
    "5mm",
    " 5 ",
    "x",
    "1e1",
    "5/6",
    "(5)",
]


@pytest.mark.parametrize(("mark", "odd"), [(".", 0), (".", 0.05), (",", 0.05)])
@pytest.mark.parametrize("header", HEADERS)
def test_random_tables(tmp_path, header, mark, odd):
    draw = random.Random(header + mark)

    def cell(heading):
        if draw.random() < odd and not heading.startswith("Frequency"):
            return draw.choice(ODD).replace(".", mark)
        low, high = {"(MHz)": (10, 6100), "(GHz)": (0.1, 6), "(dBm)": (-9, 30), "(dB)": (0, 3), "(dBi)": (-3, 6)}.get(
            heading.split()[-1], (1, 100)
        )
        return f"{draw.uniform(low, high):.{draw.randrange(3)}f}".replace(".", mark)

    lines = [";".join([f"TX  {n}", *map(cell, header.split(";"))]) for n in range(120)]
    lines.insert(0, ";".join(["First", *["3"] * len(header.split(";"))]))  # as a figure in a heading may be
    path = tmp_path / "table.csv"
    path.write_text("\n".join([f"Name;{header}", *lines]), encoding="utf-8")
    options = Options(((RULESETS[V06],),))
    judge = Judge(replace(options, against=RULESETS[D04]) if "Gain" in header else options)
    cut = [piece for piece, _ in pieces.cut(Piece(str(path)), judge)]
    streamed, whole = [row for piece in cut for row in judge.rows(piece)], judge.rows(Piece(str(path)))
    assert all(piece.lines for piece in cut)
    for one, other in zip(streamed, whole, strict=True):
        assert one.finding._asdict() == other.finding._asdict(), lines[one.line - 2]
        assert one == other
    assert len(whole) == len(lines)
    assert sum(row.finding.error is None for row in whole) > 80
