"""Giving a document to `evaluate`. Expected figures are worked out here, from the formulas."""

import io
import json
import math

import openpyxl
import pytest
from helpers import EXAMPLES, V06, run

HEAD = ["Mode", "Frequency (MHz)", "Power (dBm)", "Distance (mm)"]
BODY = [["BLE", "2402", "4.5", "5"], ["Wi-Fi", "2437", "-1.5", "10"]]
SENSOR = EXAMPLES / "tables" / "sensor.csv"


def figure(dbm, mhz=2402, mm=5):
    return pytest.approx(10 ** (dbm / 10) / mm * math.sqrt(mhz / 1000), rel=2e-3)


BOTH = [figure(4.5), figure(-1.5, 2437, 10)]


def tabbed(text):
    return text.replace("|", "\t")


def evaluate(data, *options):
    return run("evaluate", "-", "--rules", V06, "--format", "json", *options, stdin=data)


def read(data, *options):
    result = evaluate(data, *options)
    assert result.exit_code in (0, 1), result.stderr
    return json.loads(result.stdout)


def figures(data, *options):
    return [each["unrounded"] for each in read(data, *options)["transmitters"]]


def density(eirp_dbm, cm=20):
    return pytest.approx(10 ** (eirp_dbm / 10) / (4 * math.pi * cm**2), rel=2e-3)


def asked(data, *options):
    """The flags for each answer, by the question's id."""
    result = evaluate(data, *options)
    assert result.exit_code == 2 and result.stdout, result.output[:500]
    questions = json.loads(result.stdout)["questions"]
    return {each["id"]: [answer["flag"] for answer in each["answers"]] for each in questions}


def refusal(data, *options):
    result = evaluate(data, *options)
    assert result.exit_code == 2, result.stdout[:500]
    return result.stderr


def saved(document):
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book
