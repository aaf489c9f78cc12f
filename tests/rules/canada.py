"""RSS-102 as plain arithmetic, written apart from the rule files. Each function gives (outcome, value, limit)."""

import math
from itertools import pairwise

# Recalled by a model, like the rule files' tables: agreement shows a faithful copy, and confirms no cell.
TABLES = {
    5: {
        300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
        450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
        835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
        1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
        2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
        3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
        5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
    },
    6: {
        300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
        450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
        835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
        1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
        2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
        3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
        5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
    },
}
EVALUATE = ("evaluation_required", None, None)
NO_ANSWER = ("not_covered", None, None)


def table_mw(issue, mhz, mm, interpolate=False):
    def across(cells):
        column, rest = divmod(min(max(mm, 5), 50) - 5, 5)
        left = cells[int(column)]
        return left + (cells[int(column) + 1] - left) * rest / 5 if interpolate and rest else left

    points = [(row, across(cells)) for row, cells in TABLES[issue].items()]
    if mhz <= 300:
        return points[0][1]
    (f0, p0), (f1, p1) = next((pair for pair in pairwise(points) if mhz <= pair[1][0]), points[-2:])
    line = p0 + (p1 - p0) * (mhz - f0) / (f1 - f0)
    return min(line, p1) if mhz > 5800 else line


def exemption_mw(issue, radio, interpolate):
    if radio.implant or radio.mhz > 6000:
        return 1
    return table_mw(issue, radio.mhz, radio.mm, interpolate) * (5 if radio.worker else 2.5 if radio.limb else 1)


def field_exemption_mw(mhz):
    steps = [(20, 1), (48, 4.49 / mhz**0.5), (300, 0.6), (6000, 0.0131 * mhz**0.6834), (math.inf, 5)]
    return 1000 * next(watts for under, watts in steps if mhz < under)


def reference_mw_cm2(mhz, worker):
    edges = pairwise([10, 20, 48, 100, 300, 6000, 150000])
    general = [2, 8.944 / mhz**0.5, 1.291, 1.291, 0.02619 * mhz**0.6834, 10]
    controlled = [10, 44.72 / mhz**0.5, 6.455, 0.6455 * mhz**0.5, 0.6455 * mhz**0.5, 50]
    levels = zip(edges, controlled if worker else general, strict=True)
    return min((level / 10 for (low, high), level in levels if low <= mhz <= high), default=None)


def sar_limit(radio):
    return (4 if radio.limb else 1.6) * (5 if radio.worker else 1)


def is_mobile(radio):
    return radio.mm >= 200 and not radio.implant


def compared(value, limit, met="exempt", otherwise="evaluation_required"):
    return (met if value <= limit * (1 + 1e-12) else otherwise, value, limit)


def heating(issue, radio, interpolate=False):
    if radio.sar is not None:
        return compared(radio.sar, sar_limit(radio), "compliant", "exceeds_limit") if radio.mhz <= 6000 else NO_ANSWER
    if not is_mobile(radio):
        greater = max(radio.conducted_mw, radio.eirp_mw)
        return compared(greater, exemption_mw(issue, radio, interpolate)) if radio.mhz <= 30000 else NO_ANSWER
    exemption, level = compared(radio.eirp_mw, field_exemption_mw(radio.mhz)), reference_mw_cm2(radio.mhz, radio.worker)
    if exemption[0] == "exempt" or level is None:
        return exemption
    return compared(radio.density_mw_cm2, level, "compliant", "exceeds_limit")


def nerve(issue, radio):
    if issue == 5 or radio.coil is None or not 0.15 <= radio.mm <= 50 or radio.coil[2] > 100:
        return EVALUATE
    return compared(radio.coil[0] * radio.coil[1], 24 / (7.827 / (radio.mm + 0.2786) ** 0.1557 - 3.953))


def requirements(issue, radio, interpolate=False):
    if radio.mhz < 0.003:
        return [NO_ANSWER]
    return [heating(issue, radio, interpolate), *([nerve(issue, radio)] if radio.mhz <= 10 else [])]


def exposure_ratio(issue, radio):
    if radio.sar is not None:
        return radio.sar / sar_limit(radio)
    if is_mobile(radio):
        return radio.density_mw_cm2 / reference_mw_cm2(radio.mhz, radio.worker)
    _, power, limit = heating(issue, radio)
    return (0.1 if radio.mhz > 6000 else 0.25) * power / limit


def together(issue, radios):
    """The two sums, each of which must be at most 1."""
    coils = [nerve(issue, each) for each in radios if each.mhz <= 10]
    return sum(exposure_ratio(issue, each) for each in radios), sum(value / limit for _, value, limit in coils)
