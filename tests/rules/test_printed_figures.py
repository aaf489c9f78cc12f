"""The rule files against figures that stand in print."""

import csv
import math

import pytest
from helpers import D04, REFERENCE, ROOT, RULESETS, V05, V06, verdict

import rfexempt

# As reproduced in FCC IDs 2BLQT-AC83, N4ZFT1800 and 2ANJS-ULO1: 5, 10, ... mm.
APPENDIX_A = {
    150: [39, 77, 116, 155, 194, 232, 271, 310, 349, 387],
    300: [27, 55, 82, 110, 137, 164, 192, 219, 246, 274],
    450: [22, 45, 67, 89, 112, 134, 157, 179, 201, 224],
    835: [16, 33, 49, 66, 82, 98, 115],
    900: [16, 32, 47, 63, 79],
    1500: [12, 24, 37, 49, 61],
    1900: [11, 22, 33, 44, 54],
    2450: [10, 19, 29, 38, 48, 57, 67, 77, 86, 96],
    3600: [8, 16, 24, 32, 40],
    5200: [7, 13, 20, 26, 33],
    5400: [6, 13, 19, 26, 32],
    5800: [6, 12, 19, 25, 31],
}
# As reproduced in FCC ID 2ANJS-ULO1: 50, 60, ... mm.
APPENDIX_B = {2450: [96, 196, 296, 396, 496, 596, 696, 796, 896, 996, 1096, 1196, 1296, 1396, 1496]}
# As reproduced in FCC ID 2BLQT-AC83: under 50, then 50, 60, ... mm.
APPENDIX_C = {
    100: [237, 474, 481, 487, 494, 501, 507, 514, 521, 527, 534, 541, 547, 554, 561, 567],
    50: [308, 617, 625, 634, 643, 651, 660, 669, 677, 686, 695, 703, 712, 721, 729, 738],
    10: [474, 948, 961, 975, 988, 1001, 1015, 1028, 1041, 1055, 1068, 1081, 1095, 1108, 1121, 1135],
    1: [711, 1422, 1442, 1462, 1482, 1502, 1522, 1542, 1562, 1582, 1602, 1622, 1642, 1662, 1682, 1702],
    0.1: [948, 1896, 1923, 1949, 1976, 2003, 2029, 2056, 2083, 2109, 2136, 2163, 2189, 2216, 2243, 2269],
    0.05: [1019, 2039, 2067, 2096, 2125, 2153, 2182, 2211, 2239, 2268, 2297, 2325, 2354, 2383, 2411, 2440],
    0.01: [1185, 2370, 2403, 2437, 2470, 2503, 2537, 2570, 2603, 2637, 2670, 2703, 2737, 2770, 2803, 2837],
}
# Table 1 of FCC 19-126: 5, 10, 15 and 20 mm.
PTH = {300: [39, 65, 88, 110], 450: [22, 44, 67, 89], 835: [9.2, 25, 44, 66]}

# Model-transcribed from public filings. "recomputed" is filled where the filing slipped.
with open(ROOT / "tests/data/filed-figures.csv", encoding="utf-8") as stream:
    FILED = list(csv.DictReader(stream))


def nearest(number):
    return math.floor(number + 0.5)


def at(mhz, mm, rules=V06):
    return verdict(rules, frequency=f"{mhz} MHz", distance=f"{mm} mm", power="2 mW", gain="0 dBi")


def test_reference_filing():
    device = rfexempt.load_device(REFERENCE)
    result = rfexempt.evaluate(device, rfexempt.load_ruleset(device.rules))
    assert [round(each.unrounded, 2) for each in result.transmitters] == [0.66, 0.83, 0.97, 1.06, 3.07]
    assert [each.value for each in result.transmitters] == [0.6, 0.9, 0.9, 0.9, 3]
    assert [each.clause for each in result.transmitters] == ["4.3.1 a)"] * 4 + ["4.3.1 c) 2)"]
    assert result.transmitters[4].limit == pytest.approx(442.65, abs=0.005)
    assert [(each.members, round(each.value, 2)) for each in result.simultaneous] == [(("PCB", "Loop"), 0.36)]
    assert result.passed
    assert result.unconfirmed == ()


def test_209_cells_are_at_hand():
    assert sum(map(len, [*APPENDIX_A.values(), *APPENDIX_B.values(), *APPENDIX_C.values()])) == 209


@pytest.mark.parametrize("mhz", APPENDIX_A)
def test_appendix_a_follows_from_clause_a(mhz):
    allowed = [2 / at(mhz, 5 * column).ratio for column in range(1, len(APPENDIX_A[mhz]) + 1)]
    assert [nearest(each) for each in allowed] == APPENDIX_A[mhz]


def test_appendix_b_follows_from_clause_b():
    assert [nearest(2 / at(2450, mm).ratio) for mm in range(50, 200, 10)] == APPENDIX_B[2450]


@pytest.mark.parametrize("mhz", APPENDIX_C)
def test_appendix_c_follows_from_clause_c(mhz):
    under_100 = min(mhz, 99.99999)
    halved = at(under_100, 50).limit
    limits = [halved, 2 * halved, *(at(mhz, mm).limit for mm in range(60, 200, 10))]
    assert [nearest(each) for each in limits] == APPENDIX_C[mhz]


@pytest.mark.parametrize(
    ("name", "printed"), [("appendix_a", APPENDIX_A), ("appendix_b", APPENDIX_B), ("appendix_c", APPENDIX_C)]
)
def test_exactly_the_printed_cells_are_marked_as_printed(name, printed):
    grid = RULESETS[V06].names[name]
    rows = zip(grid.rows.headings, grid.cells, strict=True)
    seen = {heading.key: [cell.number for cell in cells if not cell.derived] for heading, cells in rows}
    assert {key: cells for key, cells in seen.items() if cells} == printed


@pytest.mark.parametrize(("mhz", "mm", "mw"), [(2450, 5, 10), (5200, 5, 7), (5800, 15, 19)])
def test_the_equation_decides_where_appendix_a_is_more_generous(mhz, mm, mw):
    assert not verdict(frequency=f"{mhz} MHz", distance=f"{mm} mm", power=f"{mw} mW").passed


@pytest.mark.parametrize("mhz", PTH)
def test_printed_sar_based_thresholds(mhz):
    limits = [at(mhz, mm, D04).limit for mm in (5, 10, 15, 20)]
    assert [round(each, 1) if each < 10 else nearest(each) for each in limits] == PTH[mhz]


@pytest.mark.parametrize("rules", [V05, V06])
@pytest.mark.parametrize("row", FILED, ids=lambda row: f"{row['fcc_id']}-{row['figure']}")
def test_public_filings(row, rules):
    inputs = {key: text for key, text in list(row.items())[1:-3] if text}
    result = verdict(rules, **inputs)
    text = row["recomputed"] or row["filed"]
    slack = 0.5 * 10 ** -len(text.partition(".")[2]) + 0.01 * float(text)
    assert getattr(result, row["figure"]) == pytest.approx(float(text), abs=slack)
    assert result.passed
