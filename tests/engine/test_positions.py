"""Positions of use. At 1000 MHz the exclusion value is simply mW over mm, against 3 or, for a limb, 7.5."""

import json

import pytest
from helpers import EXAMPLES, RULESETS, V06, evaluate_text, run

import rfexempt
from rfexempt.devices.device_file import parse_device
from rfexempt.devices.settings import typed_entries
from rfexempt.devices.writing import device_yaml, typed_inputs
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.support.errors import Source

WATCH = """
transmitters:
  - name: Main
    antenna: A
    frequency: 1000 MHz
    power: 25 mW
    distance: {Wrist: 5 mm, Mouth: 10 mm}
    exposure: {Mouth: body, Wrist: extremity}
  - {name: Aux, antenna: B, frequency: 1000 MHz, power: 3 mW, distance: 5 mm}
"""


def test_each_transmitter_has_a_verdict_in_each_position():
    result = evaluate_text(WATCH)
    assert [(each.name, each.position, each.value, each.limit) for each in result.transmitters] == [
        ("Main", "Wrist", 5, 7.5),
        ("Main", "Mouth", 2.5, 3),
        ("Aux", "Wrist", 0.6, 3),
        ("Aux", "Mouth", 0.6, 3),
    ]
    assert [each.title for each in result.at("Mouth").verdicts] == ["Main (Mouth)", "Aux (Mouth)", "A + B (Mouth)"]


def test_a_group_is_summed_within_a_position():
    result = evaluate_text(WATCH, confirmed_only=True)
    assert [each.value for each in result.simultaneous] == pytest.approx([5 / 7.5 + 0.2, 2.5 / 3 + 0.2])
    assert not result.passed
    assert result.conclusion.endswith("for A + B (Mouth).")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("distance: 5 mm}", "distance: {Wrist: 5 mm}}", '"Aux" gives "distance" by position, but not for "Mouth"'),
     ("power: 3 mW", "power: {Wrist: 3 mW}", '"Aux" gives "power" by position, but not for "Mouth"'),
     ("25 mW", "25 mW\n    tune_up: {Wrist: 1 dB}", '"Main" gives "tune_up" by position, but not for "Mouth"'),
     ("25 mW", "{Wrist: 25 mW}", "or measured_sar (Mouth)"),
     ("Mouth: body", "mouth: body", "differ only in how they are typed"),
     ("Mouth: body", "Muoth: body", 'but not for "Muoth"'),
     ("Mouth: 10 mm", "Mouth: 10", '"10" has no unit'), ("Mouth: 10 mm", "Mouth: ", "has no value"),
     ("Mouth: 10 mm", "Mouth: 10 mm, Mouth: 20 mm", "twice"), ("{Wrist: 5 mm, Mouth: 10 mm}", "{}", "distance: ")],
)  # fmt: skip
def test_no_position_is_skipped_by_accident(old, new, message):
    with pytest.raises(rfexempt.InputError) as caught:
        evaluate_text(WATCH.replace(old, new))
    assert message in str(caught.value)


def test_a_measurement_may_exist_in_one_position_only():
    result = evaluate_text(WATCH.replace("25 mW", "25 mW\n    measured_sar: {Mouth: 0.8 W/kg}"))
    assert {each.position: each.value for each in result.transmitters[:2]} == {"Wrist": 5, "Mouth": 0.8}


def test_the_output_opens_with_a_grid_and_set_takes_positions():
    words = ["--set", "frequency=1000 MHz", "--set", "power=20 mW", "--set", "distance={Top edge: 5 mm, Back: 1 cm}"]
    result = run("evaluate", "--rules", V06, *words)
    head, _, row = (line.split("  ") for line in result.stdout.splitlines()[:3])
    assert [[cell.strip() for cell in line if cell] for line in (head, row)] == [
        ["Transmitter", "Top edge", "Back"],
        ["Transmitter", "Evaluation required", "Exempt"],
    ]
    data = json.loads(run("evaluate", "--rules", V06, *words, "--format", "json").stdout)
    assert [(each["position"], each["value"]) for each in data["transmitters"]] == [("Top edge", 4), ("Back", 2)]


def test_what_is_written_reads_back():
    text = (
        'rules: [a@1#0123456789ab, "b@1#0123456789ab or c@1"]\noptions: {method: "yes"}\n'
        'answers: ["Column: it is dBm."]\n'
        'transmitters: [{name: T, distance: {"Edge, 1": "20,5 mm", 2: ">5 mm"}, peak: {"Edge, 1": [1 mm, 2 mm, 3 mm]}}]'
    )
    device = parse_device(Source("a.yaml", text))
    again = parse_device(Source("b.yaml", device_yaml(device)))

    def inputs(entries):
        return [(each.key, each.position, each.text) for each in entries]

    entries = device.transmitters[0].entries
    assert (again.faults, again.markets) == ((), (("a@1#0123456789ab",), ("b@1#0123456789ab", "c@1")))
    assert (again.answers, inputs(again.options)) == (("Column: it is dBm.",), [("method", "", "yes")])
    assert inputs(again.transmitters[0].entries) == inputs(entries)
    cells = typed_inputs(entries).items()
    assert inputs(each for key, cell in cells for each in typed_entries(key, cell, device.place)) == inputs(entries)


@pytest.mark.parametrize(
    ("name", "more", "offered"),
    [("Wrist", "", True), ("left_ankle", "", True), ("In the hands", "", True), ("Handle", "", False),
     ("Wrist", ", exposure: body", False)],
)  # fmt: skip
def test_a_limb_gets_an_offer_of_the_extremity_limit_that_is_never_taken(name, more, offered):
    result = evaluate_text(
        f"transmitters: [{{frequency: 2450 MHz, power: 15 mW, distance: {{{name}: 5 mm, Head: 20 mm}}{more}}}]"
    )
    assert [(each.position, each.key, each.value) for each in result.offers] == [
        (name, "exposure", "extremity")
    ] * offered
    assert (result.transmitters[0].limit, result.passed) == (3.0, False)
    assert not offered or f'"exposure: {{{name}: extremity, Head: body}}"' in result.offers[0].text


def test_a_band_is_judged_at_one_frequency_in_all_positions_where_that_is_as_bad():
    device = rfexempt.load_device(EXAMPLES / "tablet.yaml")
    alike, apart = (evaluate(device, RULESETS[V06], one_worst_point=each) for each in (True, False))
    assert {(each.name, each.worst_case.value) for each in alike.transmitters} == {
        ("Wi-Fi 2.4 GHz", 2462),
        ("Wi-Fi 5 GHz", 5825),
        ("Bluetooth", 2480),
    }
    assert len({(each.name, each.worst_case.value) for each in apart.transmitters}) == 6
    assert [each.ratio for each in alike.verdicts] == [each.ratio for each in apart.verdicts]


def test_a_position_keeps_a_frequency_that_is_worse_there():
    result = evaluate_text("transmitters: [{frequency: 824-849 MHz, eirp: 5 mW, distance: {Near: 5 mm, Far: 20 cm}}]")
    assert [each.worst_case.value for each in result.transmitters] == [849, 824]
