"""What compare, headroom and a conclusion say of a device that is sold in three markets."""

import json

import pytest
from helpers import D04, V06, run

CANADA, EU, EU_FAR = "rss102@issue6", "en62479@2010", "en62311@2020"
DEVICE = f"""
rules: [{V06}, {CANADA}, {EU_FAR} or {EU}]
transmitters:
  - {{name: BLE, frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm}}
  - {{name: Zigbee, frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm}}
"""
ALONE = "The pass is for each transmitter alone"


@pytest.fixture
def on(tmp_path):
    def output(command, *options, text=DEVICE):
        (tmp_path / "device.yaml").write_text(text)
        return run(command, tmp_path / "device.yaml", *options)

    return output


def conclusion(result):
    return " ".join(result.stdout[result.stdout.index("Conclusion:") :].split())


@pytest.mark.parametrize("command", ["evaluate", "explain"])
@pytest.mark.parametrize("rules", [(), ("--rules", V06)])
def test_a_pass_says_that_nothing_was_summed(on, command, rules):
    said = conclusion(on(command, *rules))
    assert said.startswith("Conclusion: PASS")
    assert ALONE in said


def test_it_does_not_say_so_if_nothing_transmits_together_or_nothing_passed(on):
    assert ALONE not in conclusion(on("evaluate", text=DEVICE + "simultaneous: []\n"))
    assert ALONE not in conclusion(on("evaluate", "--rules", V06, text=DEVICE.replace("1 mW", "1 W")))


@pytest.mark.parametrize(("given", "own"), [(D04, V06), ("rss102@issue5", CANADA)])
def test_a_revision_is_compared_within_its_market(on, given, own):
    result = on("compare", "--rules", given, "--format", "json")
    assert [each["id"] for each in json.loads(result.stdout)["rulesets"]] == [own, given]
    assert result.exit_code == 0


def test_a_set_for_another_market_is_compared_with_the_alternative_that_decides(on):
    result = on("compare", "--rules", D04, "--format", "json", text=DEVICE.replace(f"{V06}, ", ""))
    assert [each["id"] for each in json.loads(result.stdout)["rulesets"]] == [CANADA, EU, D04]


def test_a_bound_opens_with_the_answer_and_gives_an_unused_alternative_one_line(on):
    lines = on("headroom", "--for", "distance").stdout.splitlines()
    assert lines[0].startswith("Answer:     The distance must be at least 0 mm.")
    assert ["In", "one", "market", "only", "US", "Canada", "EU"] in [line.split() for line in lines[:12]]
    assert [x for x in lines if "62311" in x] == [f"EU: {EU_FAR} does not decide. Its own bound: at least 200 mm."]
    assert not any("does not pass" in line for line in lines)
