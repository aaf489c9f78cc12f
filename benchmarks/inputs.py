"""The seeded inputs of the benchmarks."""

import csv
import math
import random
import zlib
from itertools import islice

# Wi-Fi, Bluetooth, licence-free sub-GHz and cellular uplink bands, in MHz.
COMMON_BANDS = [
    *((2402, 2480), (2412, 2462), (5180, 5240), (5260, 5320), (5500, 5700), (5745, 5825), (902, 928), (863, 870)),
    *((699, 716), (777, 787), (824, 849), (1710, 1755), (1850, 1910), (2500, 2570), (3550, 3700)),
]
# What the pages of the test report measure, and sentences for them. They use many words that an exposure page does.
TESTS = [
    ("Radiated spurious emissions", "dBuV/m"),
    ("Maximum conducted output power", "dBm"),
    ("Power spectral density", "dBm/3kHz"),
    ("Conducted emissions on the power line", "dBuV"),
    ("Band edge measurements", "dBm"),
]
TEST_PROSE = [
    "The equipment under test was placed on a turntable at a distance of 3 m from the antenna.",
    "The result is calculated from the reading, the antenna factor and the cable loss.",
    "If the antenna gain exceeds 6 dBi, the limit shall be reduced by the excess.",
    "The equipment complies with the requirement, and only the worst value is reported.",
    "The duty cycle was over 98 %, so no correction is required.",
    "The spectrum analyzer was set to a peak detector and allowed to stabilize.",
    "The ratio of the levels in any 100 kHz must be at least 20 dB.",
    "Conclusion: no emission above the threshold of the specification was found.",
]


def transmitters(count, frequencies="single", extra_places=0):
    """Name, lowest and highest MHz, mW and mm: 1 to 2000 mW in steps of 0.1 dB, and 1 to 190 mm in whole numbers.

    `frequencies` are "single", "common" bands or "different" ones. With extra places, hardly any figure repeats.
    """
    draw = random.Random(447498)
    for number in range(count):
        power = 10 ** (round(draw.uniform(0, 33), 1 + extra_places) / 10)
        if frequencies == "common":
            low, high = draw.choice(COMMON_BANDS)
        elif frequencies == "different":
            start = draw.uniform(300, 5700)
            low, high = f"{start:.2f}", f"{start * draw.uniform(1.005, 1.05):.2f}"
        else:
            low = high = f"{draw.uniform(100, 6000):.{extra_places}f}"
        yield f"TX {number}", low, high, f"{power:.{2 + extra_places}f}", f"{draw.uniform(1, 190):.{extra_places}f}"


def table(path, rows, top_edges=False, gain=False):
    with open(path, "w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["Name", "Frequency (MHz)", "Power (mW)", "Distance (mm)", *["Gain (dBi)"] * gain])
        for number, (name, low, high, power, distance) in enumerate(rows):
            frequency = high if top_edges or low == high else f"{low}-{high}"
            writer.writerow([name, frequency, power, distance, *[number % 9 / 2] * gain])
    return path


def device(path, rows):
    lines = [
        f"  - {{name: {name}, frequency: {high} MHz, power: {power} mW, distance: {distance} mm}}\n"
        for name, _, high, power, distance in rows
    ]
    path.write_text("".join(["transmitters:\n", *lines]))
    return path


def group(path, count=40, antennas=4):
    """Bands on antennas that all transmit together. It passes, and the group allows each less than it has alone."""
    draw, lines = random.Random(447498), []
    for number in range(count):
        low, high = draw.choice(COMMON_BANDS)
        figures = f"power: {draw.uniform(0, 6):.1f} dBm, gain: 2 dBi, distance: {draw.choice([10, 15, 25, 60, 100])} mm"
        lines.append(
            f"  - {{name: TX {number}, antenna: A{number % antennas}, frequency: {low}-{high} MHz, {figures}}}\n"
        )
    path.write_text("".join(["transmitters:\n", *lines]))
    return path


def exposure_report(path, pages):
    """A PDF with twenty lines of prose and a ruled table of five transmitters on each page."""
    rows, prose = (
        transmitters(5 * pages, "common"),
        ["The equipment was set up as its manual describes, in every mode."],
    )

    def table():
        cells = [(name, f"{low}-{high}", *rest) for name, low, high, *rest in islice(rows, 5)]
        return [("Mode", "Frequency (MHz)", "Power (mW)", "Distance (mm)"), *cells]

    return _pdf(path, [_page(prose * 20, table()) for _ in range(pages)])


def radio_report(path, pages):
    """A radio test report: a product's description, pages of measurements with a plot each, and one exposure page."""
    draw = random.Random(447498)
    contents = [_page(*_measurements(draw), plot=draw) for _ in range(pages)]
    contents[0] = _page(["Radio test report"], [("Product", "Gateway"), ("Model", "GW-1")])
    described = [("Operating frequency", "2412-2462 MHz"), ("Modulation", "OFDM"), ("Antenna gain", "2 dBi")]
    contents[4] = _page(["Description of the equipment"], described)
    density = f"{10**2.2 / (4 * math.pi * 20**2):.4f}"
    header = ("Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)", "Density (mW/cm2)")
    prose = ["RF exposure evaluation", "The power density is calculated and held to the MPE limit."]
    contents[pages * 2 // 3] = _page(prose, [header, ("2437", "20", "2", "20", density)])
    return _pdf(path, contents)


def sar_report(path, pages):
    """A report of measured SAR, which speaks of exposure on every page and calculates none."""
    draw, header = (
        random.Random(447498),
        ("Position", "Power State", "Power (dBm)", "Measured SAR (W/kg)", "Drift (dB)"),
    )

    def row():
        figures = (f"{draw.uniform(*ends):.2f}" for ends in ((15, 24), (0.1, 1.4), (0, 0.2)))
        return draw.choice(["Front", "Back", "Left edge"]), draw.choice(["Full", "Reduced"]), *figures

    def page(number):
        prose = [f"SAR test results, mode {number}", "The separation distance was as the user's manual requires."]
        return _page(prose, [header, *(row() for _ in range(20))])

    return _pdf(path, map(page, range(pages)))


def _measurements(draw):
    title, unit = draw.choice(TESTS)
    prose = [title, *draw.sample(TEST_PROSE, 4)]
    levels = (draw.uniform(5, 25) for _ in range(8))
    rows = [(f"{draw.uniform(30, 6000):.1f}", f"{x:.2f}", "30.00", f"{30 - x:.2f}", "Pass") for x in levels]
    return prose, [("Frequency (MHz)", f"Level ({unit})", f"Limit ({unit})", "Margin (dB)", "Result"), *rows]


def _page(prose, table, plot=None):
    """The drawing commands for lines of prose, a ruled table and, with a source of random numbers, a plot."""

    def text(x, y, words):
        return f"BT /F 9 Tf {x} {y} Td ({words}) Tj ET"

    marks = [text(50, 810, "Report No. 0001"), *(text(50, 760 - 14 * n, line) for n, line in enumerate(prose))]
    for down, row in enumerate(table):
        for across, cell in enumerate(row):
            x, y = 50 + 100 * across, 730 - 14 * len(prose) - 18 * down
            marks += [f"{x} {y} 100 18 re S", text(x + 3, y + 5, cell)]
    if plot:
        marks += ["50 200 m", *(f"{50 + n} {plot.uniform(150, 400):.1f} l" for n in range(500)), "S"]
    return "\n".join(marks).encode()


def _pdf(path, contents):
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", b"", b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"]
    for content in map(zlib.compress, contents):
        objects.append(b"<</Length %d/Filter/FlateDecode>>stream\n%s\nendstream" % (len(content), content))
        page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>/Contents %d 0 R>>"
        objects.append(page % len(objects))
    kids = b" ".join(b"%d 0 R" % number for number in range(5, len(objects) + 1, 2))
    objects[1] = b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(objects) // 2 - 1, kids)
    data, index = b"%PDF-1.4\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(objects) + 1, len(data))
    path.write_bytes(data + index + trailer)
    return path
