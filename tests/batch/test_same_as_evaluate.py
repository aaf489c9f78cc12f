"""However a table is read, batch gives each row what the reader and the plain engine give it, and passes no more."""

import csv
import json
import random

import pytest
from helpers import D04, RULESETS, V06, one_by_one, run

from rfexempt.batch import blocks, pieces, streaming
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
    "Frequency (MHz);Power (mW);Distance (mm);Batch",
]
ODD = "|-|0|-0|0.0|-3|007|1001|1000|1.500|<5|>5|5*|8±1|5 W|5mm| 5 |x|1e1|5/6|(5)|ditto".split("|")  # noqa: SIM905
RANGES = {"(MHz)": (10, 6100), "(GHz)": (0.1, 6), "(dBm)": (-9, 30), "(dB)": (0, 3), "(dBi)": (-3, 6)}


@pytest.mark.parametrize(("mark", "odd"), [(".", 0.05), (",", 0.05)])
@pytest.mark.parametrize("header", HEADERS)
def test_a_streamed_table_gives_the_rows_of_the_whole_file(tmp_path, header, mark, odd):
    draw = random.Random(header + mark)

    def cell(heading):
        if draw.random() < odd and not heading.startswith("Frequency"):
            return draw.choice(ODD).replace(".", mark)
        low, high = RANGES.get(heading.split()[-1], (1, 100))
        return f"{draw.uniform(low, high):.{draw.randrange(3)}f}".replace(".", mark)

    lines = [";".join([f"TX  {n}", *map(cell, header.split(";"))]) for n in range(30)]
    lines.insert(0, ";".join(["First", *["3"] * len(header.split(";"))]))  # as a figure in a heading may be
    path = tmp_path / "table.csv"
    path.write_text("\n".join([f"Name;{header}", *lines]), encoding="utf-8")
    judge = Judge(Options(((RULESETS[V06],),), RULESETS[D04] if "Gain" in header else None))
    cut = [piece for piece, _ in pieces.cut(Piece(str(path)), judge)]
    streamed = (x._replace(at=(0,)) for piece in cut for row in judge.rows(piece) for x in one_by_one(row, len(row.at)))
    streamed, whole = sorted(streamed, key=lambda row: row.line), judge.rows(Piece(str(path)))
    assert all(piece.block for piece in cut)
    for one, other in zip(streamed, whole, strict=True):
        assert one.finding._asdict() == other.finding._asdict(), lines[one.line - 2]
        # Where random figures contradict each other, a row by itself may show a slip that its whole table does not.
        slips_more = "EIRP (dBm);Gain" in header and set(one.standing.unread) > set(other.standing.unread)
        assert one == (other._replace(standing=one.standing) if slips_more else other)
    assert len(whole) == len(lines)
    assert sum(row.finding.error is None for row in whole) > 15


WORDS = [
    *("booster fitted", "per chain", "4x4 MIMO", "worn on the wrist", "peak power 30 dBm", "Fail", "see note 1"),
    *("Note: the tune-up tolerance is ±6 dB", "Distance: 2 mm", "Antenna gain: 20 dBi", "外接功放", "〃", "", "-", "9"),
    *("Mode,Frequency (MHz),Power (W),Distance (mm)", "WLAN 5500 30 5", "BLE + WLAN transmit together"),
]


def changed_table(draw):
    """A table of rows that pass, with words in one or two cells or lines, early or late."""
    extra = draw.choice([[], [], ["Notes"], ["Extra"], ["Result"], ["Duty cycle (%)"]])
    header = ["Name", "Frequency (MHz)", "Power (dBm)", "Distance (mm)", *extra]
    count, filler = draw.choice([3, 3, 3, 3, 115]), ["50" if "Duty" in each else "" for each in extra]
    rows = [header, *([f"TX {n}", str(2402 + n), f"{draw.uniform(0, 8):.1f}", "5", *filler] for n in range(count))]
    for _ in range(draw.choice([1, 1, 2])):
        words, at = draw.choice(WORDS), draw.choice([1, 2, len(rows) - 1])
        if draw.random() < 0.4:
            rows.insert(draw.choice([0, at, len(rows)]), [words])
        else:
            column = draw.choice([0, -1, draw.randrange(len(rows[at]))])
            rows[at][column] = draw.choice([words, f"{rows[at][column]} {words}"])
    return "".join(",".join(row) + "\n" for row in rows)


@pytest.mark.parametrize("seed", range(40))
def test_batch_passes_nothing_that_evaluate_does_not(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 1000)
    monkeypatch.setattr(streaming, "ROWS", 40)
    (path := tmp_path / "table.csv").write_text(text := changed_table(random.Random(seed)), encoding="utf-8")
    whole = run("evaluate", path, "--rules", V06, "--format", "json")
    result = run("batch", path, "--rules", V06, "--output", tmp_path / "out.csv")
    with open(tmp_path / "out.csv", encoding="utf-8-sig") as stream:
        provisional = any(row["provisional"] for row in csv.DictReader(stream))
    if result.exit_code == 0:
        assert whole.exit_code == 0, (text[:300], text[-300:], whole.output)
        is_open = bool(json.loads(whole.stdout)["provisional"]) or "together" in text  # batch judges no groups
        assert provisional == is_open, (text[:300], text[-300:])
