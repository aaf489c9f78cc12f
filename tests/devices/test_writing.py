from dataclasses import replace

import pytest
import yaml
from helpers import EXAMPLES
from hypothesis import example, given
from hypothesis import strategies as st

from rfexempt import load_device
from rfexempt.devices.device_file import parse_device
from rfexempt.devices.writing import device_yaml
from rfexempt.engine.device import Device, Entry, Group, ReportRevision, Transmitter
from rfexempt.support.errors import Place, Source, named_place
from rfexempt.support.provisional import SourceDocument, SourceFigure, Unread


def said(device):
    def typed(entries):
        return [(entry.key, entry.text) for entry in entries]

    rows = [(each.name, each.antenna, each.note, typed(each.entries)) for each in device.transmitters]
    groups = device.simultaneous and [(typed(each.antennas), typed(each.entries)) for each in device.simultaneous]
    return device.rules, device.details, rows, groups, device.faults


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_examples_read_back_the_same(path):
    device = load_device(path)
    assert said(parse_device(Source("d.yaml", device_yaml(device, device.rules)))) == said(device)


@given((st.text() | st.text("a1 #:,-[]{}<'\"\\.&*")).map(lambda text: " ".join(text.split())).filter(bool))
@example("Ant #1")
@example("null")
@example("No")
@example("1.10")
@example("2024-01-02")
@example("8±1 dBm")
def test_any_text_stays_text(text):
    place = named_place("x")
    group = Group((Entry("antenna", text, place),) * 2, (Entry("spacing", text, place),), place)
    row = Transmitter(text, text, (Entry("power", text, place),), place, text)
    device = Device(place, (row,), (group,), "a@b#0123456789ab", details=(("name", text),))
    written = device_yaml(device, device.rules)
    assert said(parse_device(Source("d.yaml", written))) == said(device)
    assert yaml.safe_load(written)["device"]["name"] == text


def test_no_groups_differs_from_nothing_said():
    for ending, groups in (("", None), ("simultaneous: []", ())):
        device = parse_device(Source("d.yaml", f"transmitters: [{{name: A}}]\n{ending}"))
        assert parse_device(Source("d.yaml", device_yaml(device, ""))).simultaneous == groups


def test_the_source_the_markets_and_the_paperwork_read_back_the_same():
    table = Source("folder/plan.csv")
    power = Entry("power", "3 dBm", Place(table, 2, label="column 4"), position="Wrist")
    row = Transmitter(
        "LTE", "", (power, Entry("gain", "0 dBi", named_place("--set"))), Place(table), markets=("US", "EU")
    )
    source = SourceDocument("plan.csv", "a" * 64, True, (Unread("F2", "booster: fitted"),), "null", slips=("1: 2",))
    details, history = (("remarks", "One line.\nAnother."),), (ReportRevision("1.10", "", "First, issue"),)
    device = Device(Place(table), (row,), details=details, source=source, revision_history=history)
    again = parse_device(Source("d.yaml", device_yaml(device)))
    assert again.source == replace(
        source, figures=(SourceFigure("LTE", "power", "3 dBm", "plan.csv:2, column 4", "Wrist"),)
    )
    assert (again.details, again.revision_history, again.faults) == (details, history, ())
    assert again.transmitters[0].markets == ("US", "EU")
    assert device_yaml(again) == device_yaml(device)


@pytest.mark.parametrize(
    ("review", "final"), [("", False), ("null", False), ("None", False), ("' '", False), ("Your Name", True)]
)
def test_an_import_is_provisional_until_someone_is_named(review, final):
    source = f"{{name: a.pdf, sha256: {'a' * 64}, unread: [{{place: p, text: t}}], reviewed_by: {review}}}"
    device = parse_device(Source("d.yaml", f"transmitters: [{{name: A}}]\nsource: {source}"))
    assert (device.faults, not device.source.provisional) == ((), final)
