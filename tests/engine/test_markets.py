"""Several rule sets at once. 4 mW at 2402 MHz and 5 mm is 1.2 against D01's 3.0, and over D04's 2.79 mW."""

import json
import math
import shlex
import shutil

import pytest
from helpers import D04, EXAMPLES, ROOT, RULESETS, V05, V06, evaluate_text, run

import rfexempt
from rfexempt.devices.device_file import parse_device
from rfexempt.support.errors import Source

OTHERS = ROOT / "tests/data/other-rules"
BLE = "transmitters:\n  - {name: BLE, frequency: 2402 MHz, power: 4 mW, gain: 0 dBi, distance: 5 mm}\n"


def as_json(text, *words):
    result = run("evaluate", "-", "--format", "json", *words, stdin=text)
    return result.exit_code, json.loads(result.stdout)


def test_every_market_must_pass():
    status, data = as_json(f"rules: [{D04}, {V06}]\n{BLE}")
    assert (status, data["passed"]) == (1, False)
    assert [(each["ruleset"]["id"], each["passed"]) for each in data["evaluations"]] == [(D04, False), (V06, True)]
    assert as_json(BLE, "--rules", D04, "--rules", V06) == (status, data)
    assert data["evaluations"][1]["transmitters"] == as_json(f"rules: [{V06}]\n{BLE}")[1]["transmitters"]


def test_either_is_enough():
    status, data = as_json(f"rules: [{V05}, {D04} or {V06}]\n{BLE}")
    assert (status, [each["passed"] for each in data["evaluations"]]) == (0, [True, False, True])
    assert data["markets"][1]["deciding"] == V06
    assert as_json(BLE.replace("gain: 0 dBi,", ""), "--rules", f"{D04} or {V06}")[0] == 0
    assert as_json(BLE.replace("4 mW", "40 mW"), "--rules", f"{D04} or {V06}")[0] == 1


def test_an_input_that_one_market_lacks_hides_no_other_verdict():
    result = run("evaluate", "-", "--rules", V06, "--rules", D04, stdin=BLE.replace("gain: 0 dBi,", ""))
    assert result.exit_code == 2
    assert result.stdout.splitlines()[2].split() == ["BLE", "Exempt", "Needs", "gain"]
    assert f'"BLE" cannot be judged under {D04} without "gain"' in result.stderr


def test_nor_does_a_required_input_and_each_set_reads_its_own():
    text = f"rules: [{V06}, parcel@v1]\n" + BLE.replace("}", ", mass: 1 kg}")
    status, data = as_json(text, "--rules-dir", OTHERS)
    assert (status, [(m["passed"], m["needs"]) for m in data["markets"]]) == (2, [(True, []), (False, ["length"])])
    assert as_json(text, "--rules-dir", OTHERS, "--set", "length=20 cm")[0] == 0


def test_another_known_sets_input_is_noted_and_a_misspelt_one_refused():
    text = f"rules: {V06}\ndevice: {{crate_id: C}}\noptions: {{reading: smooth}}\n" + BLE.replace("}", ", mass: 1 kg}")
    status, data = as_json(text, "--rules-dir", OTHERS)
    assert (status, data["warnings"]) == (0, [f'{V06} takes no account of "mass" and "reading".'])
    unknown = run("evaluate", "-", stdin=text).stderr
    assert [word in unknown for word in ('key "mass"', 'key "crate_id"', 'option "reading"')] == [True] * 3
    misspelt = run("evaluate", "-", "--rules", V06, "--rules", D04, stdin=BLE.replace("gain", "gian"))
    assert (misspelt.exit_code, misspelt.stdout, misspelt.stderr.count('unknown key "gian"')) == (2, "", 1)


@pytest.mark.parametrize(
    ("rules", "message"),
    [("[]", "is empty"), (f"[{V06}, {V06}]", "named twice"), (f"[{V06}, nowhere@1]", 'unknown rule set "nowhere@1"'),
     (f"[[{V06}, {D04}]]", "ID or ID"), (f'[{V06}, ""]', "is empty"), (f"{V06}, {D04}", "unknown rule set")],
)  # fmt: skip
def test_a_faulty_list_is_refused(rules, message):
    result = run("evaluate", "-", stdin=f"rules: {rules}\n{BLE}")
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_python_takes_a_list_and_says_when_it_judged_only_a_part():
    device = parse_device(Source("tag.yaml", f"rules: [{V06}, {D04}]\n{BLE}"))
    whole = rfexempt.evaluate(device, rfexempt.load_markets(device.markets))
    assert (whole.passed, [each.not_judged for each in whole.evaluations]) == (False, [(), ()])
    assert rfexempt.evaluate(device, [[RULESETS[D04], RULESETS[V06]]]).passed
    first = rfexempt.evaluate(device, rfexempt.load_ruleset(device.rules))
    assert (first.not_judged, D04 in first.conclusion, D04 in first.warnings[0]) == ((D04,), True, True)
    with pytest.raises(rfexempt.InputError, match="no rule set"):
        rfexempt.evaluate(device, [])


def test_a_set_that_names_no_market_shows_any_identifier():
    parcel = rfexempt.load_ruleset("parcel@v1", OTHERS)
    text = "device: {fcc_id: ABC-1}\ntransmitters: [{mass: 1 kg, length: 20 cm}]"
    assert evaluate_text(text, parcel).identifiers == [("FCC ID", "ABC-1")]


def test_answers_are_shown():
    text = f"rules: {V06}\nanswers: [The power is conducted.]\n{BLE}"
    assert as_json(text)[1]["answers"] == ["The power is conducted."]
    assert "  - The power is conducted." in run("evaluate", "-", stdin=text).stdout


@pytest.mark.parametrize("rules", [[V06], [D04], [V06, D04]])
def test_lacking_only_the_distance_gives_the_headroom_command(rules, tmp_path):
    path = tmp_path / "my tag.yaml"
    path.write_text(BLE.replace(", distance: 5 mm", ""))
    flags = [*(word for each in rules for word in ("--rules", each)), "--set", "tune_up=1 dB"]
    result = run("evaluate", path, *flags)
    assert result.exit_code == 2
    assert shlex.split(result.stderr.splitlines()[-1]) == [
        "rfexempt",
        "headroom",
        str(path),
        "--for",
        "distance",
        *flags,
    ]
    path.write_text(BLE.replace(", distance: 5 mm", "").replace("frequency: 2402 MHz,", ""))
    assert "rfexempt headroom" not in run("evaluate", path, *flags).stderr


@pytest.mark.parametrize(("mass", "changes"), [("25 kg", [("Box", "Accepted", "Refused")]), ("5 kg", [])])
def test_a_superseded_set_says_what_was_corrected_and_what_would_change(mass, changes, tmp_path):
    folder = tmp_path / "parcel/v1"
    old = rfexempt.load_ruleset("parcel@v1", OTHERS)
    shutil.copytree(OTHERS / "parcel/v1", folder / "superseded/first")
    (folder / "superseded/first/corrections.txt").write_text("The first cell was 30 for 20.\n")
    (folder / "ruleset.yaml").write_text(old.files[0].text.replace("[30, 20]", "[20, 20]"))
    text = f"transmitters: [{{name: Box, mass: {mass}, length: 10 cm}}]"
    status, data = as_json(text, "--rules", old.pin, "--rules-dir", tmp_path)
    correction = data["correction"]
    assert (status, correction["passed"], correction["corrected"]) == (
        0,
        not changes,
        ["The first cell was 30 for 20."],
    )
    assert [tuple(each.values()) for each in correction["changes"]] == changes
    output = " ".join(run("evaluate", "-", "--rules", old.pin, "--rules-dir", tmp_path, stdin=text).stdout.split())
    assert ("was 30 for 20" in output, "it would not pass" in output) == (True, bool(changes))
    assert ("Box from Accepted to Refused" if changes else "no verdict of this device changes") in output
    assert as_json(text, "--rules", "parcel@v1", "--rules-dir", tmp_path)[1]["correction"] is None


def test_the_tag_passes_in_the_us_and_the_eu_and_not_in_canada():
    """6 dBm is 3.98 mW: 1.3 against 3.0, over Canada's 3 mW or so, and under 20 mW."""
    result = run("evaluate", EXAMPLES / "three-market-tag.yaml")
    title, _, head, _, row = result.stdout.splitlines()[:5]
    assert (result.exit_code, title) == (1, "Bluetooth tag, FCC ID ABC-T1, IC 1234-T1")
    assert head.split() == ["Transmitter", "US", "Canada", "EU"]
    assert row.split()[2:] == ["Exempt", "Evaluation", "required*", "Excluded"]


def test_the_watch_passes_everywhere_and_the_tablet_at_three_edges():
    assert run("evaluate", EXAMPLES / "watch.yaml").exit_code == 0
    tablet = rfexempt.evaluate(rfexempt.load_device(EXAMPLES / "tablet.yaml"), RULESETS[V06])
    assert [name for name in tablet.positions if tablet.at(name).passed] == ["Bottom", "Left", "Right"]


@pytest.mark.parametrize("command", ["evaluate", "compare"])
def test_positions_that_only_one_market_sees(command):
    text = f"rules: [{V06}, parcel@v1]\n" + BLE.replace("}", ", mass: 25 kg, length: {Flat: 10 cm, Upright: 60 cm}}")
    result = run(command, "-", "--rules-dir", OTHERS, stdin=text)
    rows = [line for line in result.stdout.splitlines() if line.startswith("BLE (")]
    assert [("Exempt" in row, "Accepted" in row) for row in rows] == [(True, True), (True, False)]
    assert f'{V06} takes no account of "mass" and "length"' in result.stdout
    skipping = run(command, "-", "--rules-dir", OTHERS, stdin=text.replace("5 mm", "{Flat: 5 mm}"))
    assert (skipping.exit_code, 'but not for "Upright"' in skipping.stderr) == (2, True)


def test_an_amendment_of_a_superseded_set_is_warned_of(tmp_path):
    (tmp_path / "own/v1").mkdir(parents=True)
    (tmp_path / "own/v1/ruleset.yaml").write_text(f"format: 1\ntitle: Ours\namends: {V06}#a141b62c9322\n")
    (warning,) = as_json(BLE, "--rules", "own@v1", "--rules-dir", tmp_path)[1]["warnings"]
    assert RULESETS[V06].pin in warning


SOLD = """
rules: [kdb447498-d01@v06, en62311@2020]
transmitters:
  - {name: B12, antenna: Low, frequency: 699-716 MHz, eirp: 1 W, distance: 20 cm, markets: MARKETS}
  - {name: B3, antenna: High, frequency: 1710-1785 MHz, eirp: 1 W, distance: 20 cm}
  - {name: Wi-Fi, antenna: WLAN, frequency: 2450 MHz, eirp: 100 mW, distance: 20 cm}
simultaneous: [[Low, High, WLAN], [Low, WLAN]]
"""


def test_a_transmitter_is_judged_only_where_it_is_sold_and_leaves_its_groups_elsewhere():
    text = SOLD.replace("MARKETS", "[us, Canada]")
    us, eu = json.loads(run("evaluate", "-", "--format", "json", stdin=text).stdout)["evaluations"]
    assert ([each["name"] for each in us["simultaneous"]], us["left_out"]) == (["Low + High + WLAN", "Low + WLAN"], [])
    assert [each["name"] for each in (*eu["transmitters"], *eu["simultaneous"])] == ["B3", "Wi-Fi", "High + WLAN"]
    assert (eu["left_out"], eu["conclusion"].endswith("Left out: B12.")) == (["B12"], True)
    for command in ("evaluate", "compare"):
        result = run(command, "-", stdin=text)
        row = next(line for line in result.stdout.splitlines() if line.startswith("B12"))
        assert (result.exit_code, "Left out" in row, "changed" in row.lower()) == (0, True, False)
    assert run("headroom", "-", stdin=text).exit_code == 0


@pytest.mark.parametrize("command", [["evaluate"], ["compare"], ["headroom"], ["headroom", "--for", "distance"]])
def test_a_misspelt_market_and_a_market_with_no_transmitter_are_errors(command):
    misspelt = run(*command, "-", stdin=SOLD.replace("MARKETS", "[US, Cnada]"))
    assert (misspelt.exit_code, misspelt.stderr.count('did you mean "Canada"')) == (2, 1)
    empty = run(*command, "-", stdin=SOLD.replace("MARKETS", "[US]").replace("20 cm}", "20 cm, markets: [US]}"))
    assert (empty.exit_code, "no transmitter is sold in EU" in empty.stderr) == (2, True)


@pytest.mark.parametrize(
    ("key", "given"), [("gain", "distance: {Front: 20 cm, Back: 25 cm}"), ("distance", "gain: 0 dBi")]
)
@pytest.mark.parametrize("rules", [["--rules", V06], ["--rules", V06, "--rules", "rss102@issue6"]])
def test_a_missing_input_is_asked_for_once(key, given, rules):
    rows = ", ".join(f"{{name: T{n}, frequency: 2450 MHz, power: 1 W, {given}}}" for n in range(3))
    result = run("evaluate", "-", *rules, stdin=f"transmitters: [{rows}]")
    assert (result.exit_code, result.stderr.count(f'without "{key}"')) == (2, 1)
    assert '"T0", "T1" and "T2" cannot be judged' in result.stderr


def test_an_input_that_cannot_save_a_failure_is_not_demanded():
    rows = "{name: Full, h_field: 0.92 A/m, SAME}, {name: Empty, h_field: 0.1 A/m, SAME}"
    text = f"rules: kdb680106-d01@v04\ntransmitters: [{rows}]"
    text = text.replace("SAME", "frequency: 128 kHz, e_field: 2 V/m, distance: 20 cm")
    assert (
        run("evaluate", "-", stdin=text).exit_code,
        run("evaluate", "-", stdin=text.replace("0.92", "0.2")).exit_code,
    ) == (1, 2)


OLD_V06 = f"{V06}#183fc33bf481"  # it does not read "chains"
BEAMFORMING = "transmitters: [{frequency: 5500 MHz, power: 30 dBm, gain: 3.4 dBi, distance: 20 cm, chains: 4}]"


def test_an_old_pin_keeps_its_figures_and_says_that_the_chains_would_fail():
    data = json.loads(run("evaluate", "-", "--rules", OLD_V06, "--format", "json", stdin=BEAMFORMING).stdout)
    assert data["transmitters"][0]["value"] == pytest.approx(10**3.34 / (4 * math.pi * 20**2))
    assert (data["passed"], data["correction"]["passed"], data["correction"]["newly_read"]) == (True, False, ["chains"])
    assert 'no account of "chains"' in data["provisional"][0]["message"]


@pytest.mark.parametrize(
    "command",
    [["evaluate"], ["headroom"], ["headroom", "--for", "gain"], ["compare", "--rules", f"{D04}#3700814c627b"]],
)
@pytest.mark.parametrize("output", ["text", "json"])
def test_a_provisional_pass_says_so_and_fails_under_strict(command, output):
    words = (*command, "-", "--rules", OLD_V06, "--format", output)
    result = run(*words, stdin=BEAMFORMING)
    said = json.loads(result.stdout)["provisional"] if output == "json" else "PROVISIONAL" in result.stdout
    assert (result.exit_code, bool(said), run(*words, "--strict", stdin=BEAMFORMING).exit_code) == (0, True, 2)
    assert run(*words, "--strict", stdin=BEAMFORMING.replace("chains: 4", "chains: 1")).exit_code == 0


def test_a_group_that_an_old_pin_takes_at_the_stated_distance_is_provisional_if_it_fails_farther_out():
    rows = ", ".join(
        f"{{antenna: {a}, frequency: 2450 MHz, power: 300 mW, gain: 10 dBi, distance: '>15 cm'}}" for a in "AB"
    )
    result = run("evaluate", "-", "--rules", f"{V06}#a141b62c9322", "--format", "json", stdin=f"transmitters: [{rows}]")
    data = json.loads(result.stdout)
    assert (data["passed"], len(data["provisional"])) == (True, 1)
    assert "would not pass with Transmitter 1 at 200 mm" in data["simultaneous"][0]["warnings"][0]
