"""The seeded inputs of the benchmarks."""

import csv
import random

# Wi-Fi, Bluetooth, licence-free sub-GHz and cellular uplink bands, in MHz.
COMMON_BANDS = [
    *((2402, 2480), (2412, 2462), (5180, 5240), (5260, 5320), (5500, 5700), (5745, 5825), (902, 928), (863, 870)),
    *((699, 716), (777, 787), (824, 849), (1710, 1755), (1850, 1910), (2500, 2570), (3550, 3700)),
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


def report(path, pages):
    """A PDF with twenty lines of prose and a ruled table of five transmitters on each page."""
    rows = transmitters(5 * pages, "common")
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", b"", b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"]
    for _ in range(pages):
        prose = "The equipment under test was set up as its manual describes, and was run in every mode."
        marks = [f"BT /F 10 Tf 60 {780 - 14 * line} Td ({prose}) Tj ET" for line in range(20)]
        cells = [(name, f"{low}-{high}", *rest) for name, low, high, *rest in (next(rows) for _ in range(5))]
        for down, row in enumerate([("Mode", "Frequency (MHz)", "Power (mW)", "Distance (mm)"), *cells]):
            for across, text in enumerate(row):
                x, y = 60 + 110 * across, 440 - 20 * down
                marks.append(f"{x} {y} 110 20 re S BT /F 10 Tf {x + 5} {y + 6} Td ({text}) Tj ET")
        content = "\n".join(marks).encode()
        objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(content), content))
        page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>/Contents %d 0 R>>"
        objects.append(page % len(objects))
    kids = b" ".join(b"%d 0 R" % number for number in range(5, len(objects) + 1, 2))
    objects[1] = b"<</Type/Pages/Count %d/Kids[%s]>>" % (pages, kids)
    data, index = b"%PDF-1.4\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(objects) + 1, len(data))
    path.write_bytes(data + index + trailer)
    return path
