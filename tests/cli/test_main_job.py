"""evaluate, explain, compare and rules list, as a user runs them."""

import json
import os
import subprocess
import sys
import zipfile

import pytest
from helpers import D04, EXAMPLES, REFERENCE, ROOT, V05, V06, run, verdict

from rfexempt.cli.main import COMMANDS

FAULTY = """\
rules: kdb447498-d01@v06
colour: red
transmitters:
  - {name: A, antenna: PCB, frequency: 2402, power: 5 mm, distance: -1 mm}
  - {name: A, antenna: PCB, frequency: 2402 MHz, power: 1 mW, eirp: 1 mW, distnce: 5 mm}
  - {name: B, frequency: .nan, power: 8±1 dBm, tune_up: 1 dB, distance: <50 mm, gain: }
  - name: C
    antenna: Ant #1
simultaneous:
  - [PBC, Ant]
"""


def ask(*settings, rules=V06):
    return run("evaluate", "--rules", rules, *(word for each in settings for word in ("--set", each)))


def test_json_contract():
    result = run("evaluate", REFERENCE, "--format", "json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["passed"], data["ruleset"]["id"], len(data["ruleset"]["sha256"])) == (
        0,
        True,
        V06,
        64,
    )
    first, group = data["transmitters"][0], data["simultaneous"][0]
    expected = {
        "name": "BLE GFSK",
        "passed": True,
        "outcome": "exempt",
        "clause": "4.3.1 a)",
        "value": 0.6,
        "limit": 3.0,
    }
    assert first.items() >= (expected | {"unconfirmed": [], "warnings": []}).items()
    assert [first["unrounded"], first["ratio"], group["value"]] == pytest.approx([0.65738, 0.21913, 0.35865], abs=1e-5)
    assert group["members"] == ["PCB", "Loop"]
    assert "round(2 / 5 * sqrt(2.402), 1)" in [step.get("filled") for step in first["trace"]]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
@pytest.mark.parametrize("command", ["evaluate", "explain", "headroom"])
def test_every_example_gets_its_verdict(command, path):
    if (command, path.stem) == ("headroom", "charging-pad"):  # a charger has no power to vary
        assert "The H field must be at most 0.8149 A/m" in run(command, path, "--for", "h_field").stdout
        return
    result, fails = run(command, path), path.stem in ("tablet", "three-market-tag")
    assert (result.exit_code, result.stderr) == (int(fails), "")
    assert f"Conclusion: {'NOT PASSED' if fails else 'PASS'}" in result.stdout


def test_quick_question():
    assert ask("frequency=2402 MHz", "power=4 dBm", "distance=5 mm").exit_code == 0
    uncovered = ask("frequency=60 GHz", "power=4 dBm", "distance=5 mm")
    assert uncovered.exit_code == 1
    assert "Not covered" in uncovered.stdout
    assert "0.01 to 6000 MHz" in uncovered.stdout


def test_digits_never_contradict_the_verdict():
    assert str(verdict(frequency="13.56 MHz", power="443 mW", distance="5 mm").shown) == "443 mW > 442.65 mW"
    shown = verdict(D04, frequency="13.56 MHz", power="1.00004 mW", distance="5 mm").shown
    assert (str(shown), shown.ratio) == ("1.00004 mW > 1 mW", "1.00004")


def test_all_faults_at_once(tmp_path):
    (tmp_path / "d.yaml").write_text(FAULTY, "utf-8")
    result = run("evaluate", tmp_path / "d.yaml")
    assert (result.exit_code, result.stdout) == (2, "")
    for text in (
        'd.yaml:2:1: unknown key "colour"',
        'd.yaml:4:40: frequency: "2402" has no unit',
        'power: "mm" is not a unit of power',
        "must be at least 0 mm",
        'the name "A" is already used',
        "gives power and eirp, which conflict",
        'did you mean "distance"?',
        "is not a finite number",
        "holds a tolerance",
        '"<50 mm" says only',
        "gain: has no value",
        "as a comment",
        'did you mean "PCB"?',
    ):
        assert text in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"rules: {V06}\ntransmitters: []", '"transmitters" is empty'),
        ("rules: kdb447498-d01@v6\ntransmitters: [{}]", f'did you mean "{V06}"?'),
        ("transmitters: [{}]", f"{V05}, {V06}, {D04}"),
        (f"format: 2\nrules: {V06}\ntransmitters: [{{}}]", '"format" must be 1'),
    ],
)
def test_bad_device_file(tmp_path, text, message):
    (tmp_path / "d.yaml").write_text(text)
    result = run("evaluate", tmp_path / "d.yaml")
    assert result.exit_code == 2
    assert message in result.stderr


def test_an_override_is_announced():
    assert f"overrides the file's own rule set, {V06}" in run("evaluate", REFERENCE, "--rules", V05).stdout


def test_a_name_cannot_steer_the_terminal():
    assert "\\x1b[2J [mW]" in ask("name=\x1b[2J [mW]", "frequency=2402 MHz", "power=1 mW", "distance=5 mm").stdout


def test_explain():
    text = " ".join(run("explain", REFERENCE, "--full", "--transmitter", "BLE GFSK").stdout.split())
    for part in (
        "3.265 dBm stated_power_mw = 2.1208 mW",
        "100 % (default)",
        "sqrt(frequency_ghz), 1) = round(2 / 5 * sqrt(2.402), 1) = 0.6",
        "4.3.1 b) 2): does not apply",
        "1500 MHz < 2402 MHz <= 6000 MHz and 5 mm > 50 mm: false",
        "4.3.1-standalone.yaml:",
        "Basis: quoted",
        "Nearest cell of Appendix A: 10 mW at 2450 MHz and 5 mm, as printed",
    ):
        assert part in text
    assert "NFC" not in text
    assert 'did you mean "NFC"?' in run("explain", REFERENCE, "--transmitter", "NFD").stderr


def test_compare_keeps_what_one_revision_cannot_judge():
    words = ("compare", REFERENCE, "--rules", V06, "--rules", D04)
    rows = json.loads(run(*words, "--format", "json").stdout)["transmitters"]
    assert [(row["unjudged"], row["changed"]) for row in rows] == [(True, False)] * 4 + [(False, True)]
    assert "Cannot judge: needs gain" in run(*words).stdout
    rows = json.loads(run(*words, "--set", "gain=0 dBi", "--format", "json").stdout)["transmitters"]
    assert [row["changed"] for row in rows] == [False, False, True, True, True]  # over 2.79 mW


@pytest.mark.parametrize("command", COMMANDS)
def test_help(command):
    assert run(command, "--help").stdout.startswith("Usage:")


def test_a_wheel_finds_its_rules_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    script = "import rfexempt as r, sys; print(r.__file__, r.load_ruleset(sys.argv[1]).pin)"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", script, V06], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.stdout.startswith(str(tmp_path))
    assert done.stdout.split()[-1] in run("rules", "list").stdout
