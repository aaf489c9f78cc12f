"""The peer: clauses 4.3.1 a) and b) on zen-engine, with its trace on. Usage: zen_peer.py ROWS.csv OUT.csv"""

import csv
import re
import sys

import zen

# Its root is approximate, so the tie at 5760 MHz, 62.5 mW, needs the inner rounding.
POWER_AT_50_MM = "round(round(3 * 50 / (f / 1000) ^ 0.5, 7))"
CLAUSES = [
    ("d <= 50", "round(p / d * (f / 1000) ^ 0.5, 1)", "3", "'4.3.1 a)'"),
    ("f <= 1500", "p", f"{POWER_AT_50_MM} + (d - 50) * f / 150", "'4.3.1 b) 1)'"),
    ("f > 1500", "p", f"{POWER_AT_50_MM} + (d - 50) * 10", "'4.3.1 b) 2)'"),
]


def graph():
    """One expression node between the input and the output."""

    def by_clause(part):
        a, b1, b2 = ((clause[0], clause[part]) for clause in CLAUSES)
        return f"{a[0]} ? {a[1]} : ({b1[0]} ? {b1[1]} : {b2[1]})"

    formulas = {"p": "round(power)", "d": "round(max([distance, 5]))"}
    formulas |= {"value": by_clause(1), "limit": by_clause(2), "clause": by_clause(3), "passed": "$.value <= $.limit"}
    expressions = [
        {"id": key, "key": key, "value": re.sub(r"\b([pd])\b", r"$.\1", text)} for key, text in formulas.items()
    ]
    nodes = [
        {"id": "in", "name": "in", "type": "inputNode"},
        {"id": "rule", "name": "rule", "type": "expressionNode", "content": {"expressions": expressions}},
        {"id": "out", "name": "out", "type": "outputNode"},
    ]
    edges = [{"id": a + b, "sourceId": a, "targetId": b} for a, b in (("in", "rule"), ("rule", "out"))]
    return {"nodes": nodes, "edges": edges}


def main(source, target):
    engine = zen.ZenEngine({"loader": {"type": "static", "content": {"sar": graph()}}})
    with open(source, newline="") as rows, open(target, "w", newline="") as out:
        reader, writer = csv.reader(rows), csv.writer(out)
        next(reader)
        writer.writerow(["name", "passed", "clause", "value", "limit"])
        for name, frequency, power, distance in reader:
            given = {"f": float(frequency), "power": float(power), "distance": float(distance)}
            result = engine.evaluate("sar", given, {"trace": True})["result"]
            writer.writerow([name, str(result["passed"]).lower(), result["clause"], result["value"], result["limit"]])


if __name__ == "__main__":
    main(*sys.argv[1:])
