"""Another regulator's rule set can include the power file alone."""

import pytest
from helpers import run, verdict

import rfexempt
from rfexempt.rulesets.catalog import find_homes

RULES = """
format: 1
title: Another regulator
include: [power.v1.yaml]
sources: {standard: Its standard}
outcomes:
  exempt: {passes: true, label: Exempt, conclusion: No test is required}
  test: {passes: false, label: Test, conclusion: A test is required}
uncovered: test
inputs:
  frequency: {as: frequency_mhz, summary: The frequency., unit: MHz, required: true, above: 0, example: 2402 MHz}
routes: [{id: low, title: Low power}]
rules:
  - {id: level, route: low, clause: "1", source: standard, basis: primary, summary: At most 20 mW.,
     when: frequency_mhz > 0, value: JUDGED, at_most: 20, unit: mW, if_met: exempt, if_not: test,
     examples: [{name: low, given: {frequency: 1 GHz, eirp: 1 mW}, expect: {passed: true}},
                {name: high, given: {frequency: 1 GHz, eirp: 1 W}, expect: {passed: false}}]}
"""


@pytest.fixture(params=["conducted_mw", "eirp_mw"])
def judged(request, tmp_path):
    (tmp_path / "other/v1").mkdir(parents=True)
    (tmp_path / "other/v1/ruleset.yaml").write_text(RULES.replace("JUDGED", request.param))
    return request.param


@pytest.mark.parametrize("command", ["check", "test"])
def test_it_brings_no_fault(judged, tmp_path, command):
    result = run("rules", command, "other@v1", "--rules-dir", tmp_path)
    assert result.exit_code == 0, result.output


def test_it_converts_powers_and_says_when_the_eirp_stands_in(judged, tmp_path):
    rules = rfexempt.load_ruleset("other@v1", tmp_path)
    found = verdict(rules, frequency="1 GHz", power="9±1 dBm", duty_cycle="50 %", gain="8.85 dBd", cable_loss="1 dB")
    assert found.value == pytest.approx({"conducted_mw": 5, "eirp_mw": 50}[judged])
    found = verdict(rules, frequency="1 GHz", field_strength="85.2 dBuV/m", measured_at="30 m")
    assert found.value == pytest.approx(10)
    assert bool(found.warnings) == (judged == "conducted_mw")


@pytest.mark.parametrize("name", [name for name in find_homes() if "power" in rfexempt.load_ruleset(name).inputs])
def test_correlated_chains_count_at_their_directional_gain_in_every_set(name):
    def ratio(**inputs):
        given = {"frequency": "1880 MHz", "power": "2 W", "distance": "50 cm"}
        return verdict(rfexempt.load_ruleset(name), **given, **inputs).ratio

    assert ratio(gain="3.4 dBi", chains="4") == pytest.approx(ratio(gain="9.4206 dBi"), rel=1e-5)
    assert ratio(gain="3.4 dBi", chains="4", correlated="false") == ratio(gain="3.4 dBi")


@pytest.mark.parametrize("chains", ["0", "0.5", "2.5", "-1"])
def test_chains_are_a_whole_number_of_one_or_more(chains):
    with pytest.raises(rfexempt.InputError, match="chains"):
        verdict(frequency="2412 MHz", power="1 mW", gain="0 dBi", distance="20 cm", chains=chains)
