import pytest
import yaml
from helpers import EXAMPLES
from hypothesis import example, given
from hypothesis import strategies as st

from rfexempt import load_device
from rfexempt.devices.device_file import parse_device
from rfexempt.devices.writing import device_yaml
from rfexempt.engine.device import Device, Entry, Group, Transmitter
from rfexempt.support.errors import Source, named_place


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
