"""What the exhibit that a lab files says, and what it keeps from a reviewer."""

import io
import re
from dataclasses import replace

import pypdf
import pytest
from helpers import D04, EXAMPLES, REFERENCE, ROOT, RULESETS, V06, evaluate_text, run

import rfexempt
from rfexempt.devices.settling import ASSUMED
from rfexempt.records.replay import record_bytes
from rfexempt.reports.exhibit import render_exhibit
from rfexempt.rulesets.catalog import find_homes
from rfexempt.rulesets.wording import wording_faults

INSIDES = r"judged by|verdict ratio|[Ll]abs|has not been checked|[Ii]mplant|false|any \\left|[a-z]\\_[a-z]|\{ is given"
TAG = """
device: {name: Tag, fcc_id: ABC-T1, ic_id: 1234-T1, prepared_by: P. Parer}
rules: [kdb447498-d01@v06, rss102@issue6, en62479@2010 or en62311@2020]
transmitters:
  - {name: Radio, frequency: 2480 MHz, power: 27 dBm, gain: 3 dBi, distance: 20 cm}
"""
WATCH = """
rules: kdb447498-d01@v06
transmitters:
  - name: Wi-Fi
    frequency: 2250 MHz
    power: 24 mW
    distance: {Wrist: 0 mm, Mouth: 10 mm}
    exposure: {Wrist: extremity, Mouth: body}
"""
COIL = """
rules: rss102@issue6
transmitters:
  - {name: Qi, frequency: 127 kHz, power: 10 mW, gain: -30 dBi, distance: 5 mm,
     coil_turns: 10, coil_current: 2 A, coil_size: 40 mm}
"""


@pytest.fixture
def exhibit(tmp_path):
    """The Markdown that `report` writes for a device file, or for its text."""

    def write(device, *options, status=0):
        if isinstance(device, str):
            (tmp_path / "device.yaml").write_text(device, encoding="utf-8")
            device = tmp_path / "device.yaml"
        write.result = run("report", device, "-o", tmp_path / "exhibit.md", *options)
        assert write.result.exit_code == status, write.result.output
        return "".join(each.read_text(encoding="utf-8") for each in sorted(tmp_path.glob("exhibit*.md")))

    return write


@pytest.fixture
def amended(tmp_path, exhibit):
    def write(amendment, *options, status=0):
        (folder := tmp_path / "own/lab/v1").mkdir(parents=True)
        (folder / "ruleset.yaml").write_text(f"format: 1\ntitle: Ours\namends: {V06}\n{amendment}", encoding="utf-8")
        return exhibit(REFERENCE, "--rules", "lab@v1", "--rules-dir", tmp_path / "own", *options, status=status)

    return write


def test_the_reference_exhibit_has_the_filed_order_and_figures(exhibit):
    text = exhibit(REFERENCE)
    sections = ["Product", "Requirement", "Transmitters", "Results", "Simultaneous transmission", "Conclusion"]
    assert re.findall(r"^## \d\. (.*)", text, re.MULTILINE) == sections
    assert "| BLE GFSK | 2402 | 3.27 | 2.12 | 2 | 5 | 0.66 | 0.6 | 3.0 | 0.22 | Exempt |" in text
    assert "| PCB + Loop | EDR 8DPSK + NFC | 1.06/3.0 + 3.07/442.65 | 0.36 | 1 | Exempt |" in text
    assert r"\frac{P}{d} \times \sqrt{f_{\text{GHz}}} \le 3.0" in text
    assert "The antennas PCB and Loop transmit simultaneously." in text
    assert RULESETS[V06].sha256 in text and "| Role | Name | Signature | Date |" in text


def test_the_reference_exhibit_fits_two_pages_with_its_description_and_its_record():
    details = (
        "description: A reader for cards, antenna_type: PCB trace and loop, source_of_powers: Test report, fcc_id:"
    )
    evaluation = evaluate_text(REFERENCE.read_text(encoding="utf-8").replace("fcc_id:", details))
    data, _ = render_exhibit(evaluation, "pdf", record=record_bytes(evaluation))
    assert len(pypdf.PdfReader(io.BytesIO(data)).pages) == 2


def test_notes_to_the_user_go_to_the_terminal_and_idle_defaults_nowhere(exhibit):
    text = exhibit(REFERENCE)
    assert "understates" in exhibit.result.stderr and "understates" not in text
    assert "duty cycle" not in text and "cable loss" not in text


@pytest.mark.parametrize("rules", [*find_homes(), f"{V06}#a141b62c9322", f"{D04}#38f9cfcb4955"])
@pytest.mark.parametrize("example", ["gateway", "remote-433mhz"])
def test_no_rule_set_shows_the_engines_insides(tmp_path, rules, example):
    run("report", EXAMPLES / f"{example}.yaml", "--rules", rules, "-o", tmp_path / "e.md")
    assert re.findall(INSIDES, (tmp_path / "e.md").read_text(encoding="utf-8").partition("Conclusion")[0]) == []


@pytest.mark.parametrize("name", find_homes())
def test_shipped_wording_fits_and_covers_every_rule(name):
    ruleset = rfexempt.load_ruleset(name)
    assert wording_faults(ruleset) == []
    assert [rule.id for rule in ruleset.rules if rule.id not in ruleset.wording] == []


def test_what_is_unconfirmed_takes_one_sentence(exhibit):
    (sentence,) = [line for line in exhibit(EXAMPLES / "handset.yaml").splitlines() if "unconfirmed" in line]
    assert "estimated SAR (§4.3.2)" in sentence


def test_an_amended_constant_is_shown_with_its_origin(amended):
    text = amended("constants:\n  numeric_threshold_1g: {value: 2.5}\n")
    assert r"\le 2.5" in text and "threshold for 1-g SAR is 2.5." in text and "3.0" not in text.replace("3.07", "")
    assert "value changed by lab@v1, lab/v1/ruleset.yaml:5" in text and f"lab@v1 amends {V06}" in text


def test_a_figure_amended_within_a_formula_reaches_the_words(amended):
    text = amended('values:\n  floored_distance_mm: {formula: "max(distance_mm, 4)"}\n')
    assert "below 4 mm is taken as 4 mm" in text and "5 mm" not in text


@pytest.mark.parametrize("options", [(), ("--full",)])
def test_words_for_a_formula_that_has_changed_give_way_to_the_formula(amended, options):
    text = amended("values:\n  test_power_mw: {formula: ceil(conducted_mw)}\n", *options)
    assert r"P_{\text{r}} = \text{ceil} \left(P\right)" in text and "power is rounded to" not in text


def test_a_condition_that_the_words_do_not_state_is_printed(amended):
    text = amended("rules:\n  - {id: sar-exclusion-within-50mm, when: 200 < frequency_mhz and distance_mm < 40}\n")
    assert r"200 \lt f \text{ and } d \lt 40" in text and "6000" not in text


def test_one_document_for_all_markets_files_the_standard_that_is_met(exhibit):
    text = exhibit(TAG)
    assert all(each in text for each in ("ABC-T1", "1234-T1", "P. Parer", "EN 62311", "**Canada: Pass.**"))
    assert "62479" not in text and text.count("Transmitters, as declared") == 1


def test_each_market_has_its_own_identifier_and_units(exhibit, tmp_path):
    exhibit(TAG, "--each-market")
    us, canada, eu = ((tmp_path / f"exhibit-{each}.md").read_text(encoding="utf-8") for each in ("us", "canada", "eu"))
    assert "ABC-T1" in us and "1234-T1" not in us and "| 0.20 | 1.0 |" in us  # 1000 mW over 5027 cm²
    assert "1234-T1" in canada and "ABC-T1" not in canada and "Limit (W)" in canada and "| 2.74 |" in canada
    assert "-T1" not in eu and "| 27.39 | 61 |" in eu  # √30 over 0.2 m


def test_a_market_that_lacks_an_input_stops_the_exhibit(exhibit):
    assert (
        exhibit(TAG.replace("power: 27 dBm, gain: 3 dBi, distance: 20 cm", "power: 1 mW, distance: 5 mm"), status=2)
        == ""
    )
    assert '"gain"' in exhibit.result.stderr


def test_positions_are_a_grid(exhibit):
    text = exhibit(WATCH, status=1)  # 24 / 5 × 1.5 is 7.2, and 24 / 10 × 1.5 is 3.6
    assert "| Transmitter | Wrist | Mouth |" in text and "| Wi-Fi | Exempt | **Evaluation required** |" in text
    assert "| 7.2 | 7.5 |" in text and "| 3.6 | 3.0 |" in text


def test_a_transmitter_has_one_worst_frequency_in_every_table(exhibit):
    text = exhibit(EXAMPLES / "tablet.yaml", status=1)
    found = set(re.findall(r"^\| ([\w. -]+) \| [A-Z]\w+ \| (\d{4}) \|", text, re.MULTILINE))
    assert found == {("Wi-Fi 2.4 GHz", "2462"), ("Wi-Fi 5 GHz", "5825"), ("Bluetooth", "2480")}


def test_each_requirement_has_its_results_and_an_option_is_stated(exhibit):
    text = exhibit(COIL, "--option", "distance_reading=interpolate", status=1)
    assert "| 10 | 45 | Exempt |" in text and "| 20 | 11.49 | **Evaluation required** |" in text
    assert "between two columns of the table of exemption limits, the limit is interpolated" in text


def test_answers_are_stated():
    device = replace(rfexempt.load_device(REFERENCE), answers=("The gain is in dBi.",))
    assert b"- The gain is in dBi." in render_exhibit(rfexempt.evaluate(device, RULESETS[V06]), "md")[0]


@pytest.mark.parametrize("options", [(), ("--full",)])
def test_an_exhibit_for_the_least_distance(exhibit, options):
    device = f"rules: {V06}\ntransmitters:\n  - {{name: Link, frequency: 2412 MHz, eirp: 10 W}}\n"
    text = exhibit(device, "--for", "distance", *options)
    (figure,) = re.findall(r"with at least ([\d.]+) mm between its antenna", text)
    assert 282.09 < float(figure) <= 283  # √(10000 / 4π) cm
    assert f"| Link | 2412 | {figure} | 10 |" in text and "**Pass.**" in text


def test_an_exhibit_for_the_most_gain(exhibit):
    device = f"rules: {V06}\ntransmitters:\n  - {{name: Module, frequency: 2412 MHz, power: 1 W, distance: 20 cm}}\n"
    (figure,) = re.findall(r"must not exceed ([\d.]+) dBi", exhibit(device, "--for", "gain"))
    assert 7 <= float(figure) < 7.0127  # 10 log(5027 mW / 1000 mW)


def test_no_bound_gives_no_exhibit(exhibit):
    device = f"rules: {V06}\ntransmitters:\n  - {{name: A, frequency: 2412 MHz, power: 1 W, distance: 5 mm}}\n"
    assert exhibit(device, "--for", "gain", status=2) == ""
    assert "the antenna gain has no bound" in exhibit.result.stderr


def test_a_factor_that_is_left_out_as_unconfirmed_is_not_quoted(exhibit):
    wrist = [EXAMPLES / "wrist-wearable.yaml", "--rules", D04]
    assert "multiplied by 2.5" in exhibit(*wrist, status=1)
    assert "2.5." not in exhibit(*wrist, "--confirmed-only", status=1)


def test_a_pass_that_the_corrected_rules_take_back_says_so(exhibit):
    device = f"""
rules: {V06}#a141b62c9322
transmitters:
  - {{name: LTE, antenna: Main, frequency: 1880 MHz, measured_sar: 1.45 W/kg, distance: 10 mm}}
  - {{name: BT, antenna: BT, frequency: 2450 MHz, power: 8 mW, distance: 70 mm}}
"""
    (verdict,) = [line for line in exhibit(device).splitlines() if line.startswith("> ")]
    assert "superseded" in verdict and "Main + BT from Exempt to Evaluation required" in verdict


BAND = """
rules: [kdb447498-d01@v06, rss102@issue6, en62479@2010 or en62311@2020]
transmitters:
  - {name: BLE, antenna: A, frequency: 2480 MHz, power: 0±1 dBm, gain: -1 dBi,
     distance: {Wrist: 0 mm, Face: 10 mm}, exposure: {Wrist: extremity, Face: body}}
  - {name: Wi-Fi, antenna: B, frequency: 2462 MHz, power: 12±1 dBm, duty_cycle: 20 %, gain: 1.5 dBi,
     distance: {Wrist: 0 mm, Face: 10 mm}, exposure: {Wrist: extremity, Face: body}}
simultaneous: [[A, B]]
"""


def test_a_least_distance_is_given_for_each_position_under_the_standards_filed(exhibit):
    text = exhibit(BAND, "--for", "distance")
    assert "62311" not in text
    assert "as declared, but at the minimum separation distance" in text
    assert "Wrist: **No restriction.**" in text
    assert re.search("Face: .*at least 10 mm", text)


def test_a_duty_cycle_stands_between_the_maximum_and_the_averaged_power(exhibit, tmp_path):
    text = exhibit(BAND)
    assert "| Tune-up max. (dBm) | Duty cycle (%) | Power, time avg. (dBm) |" in text
    assert "| 13.00 | 20 | 6.01 | 3.99 |" in text  # 13 dBm is 19.95 mW
    assert "Max. power" not in text
    assert "| extremity | 100 |" in text
    assert "| 1.26 | 1.00 | 1.26 |" in text
    assert "| A + B | Exempt | Exempt |" in text
    assert "the standard's table 11" in text
    assert "unrounded result}" in text
    assert exhibit.result.stdout.count("Conclusion:") == exhibit.result.stderr.count("The duty cycle counts") == 1
    assert "Conclusion: PASS: US, Canada and EU." in exhibit.result.stdout
    audit = run("audit", tmp_path / "exhibit.md", "--rules", V06).stdout
    assert "0 errors and 0 notes" in audit
    assert "this group" not in audit


def test_a_pass_without_groups_is_said_to_be_for_each_transmitter_alone(exhibit, tmp_path):
    (tmp_path / "t.csv").write_text("Mode,Frequency (MHz),Power (dBm),Distance (mm)\nBLE,2480,8,5\nWiFi,2437,9,5\n")
    assert "The pass is for each transmitter alone" in exhibit(tmp_path / "t.csv", "--rules", V06)


def test_an_assumed_group_is_not_printed_as_a_fact():
    found = evaluate_text(BAND.replace(BAND.splitlines()[1], f"rules: {V06}"))
    note = f"t.csv:1: Which transmit together? {ASSUMED} all of them."
    text = render_exhibit(replace(found, device=replace(found.device, notes=(note,))), "md")[0].decode()
    assert "A and B are assumed, as the worst case, to transmit" in text
    assert "- Which transmit together? Assumed: all of them." in text


def test_the_optional_details_are_printed_and_a_markets_own_only_there(exhibit, tmp_path):
    details = "description: A tag, antenna_type: PCB trace, source_of_powers: Report 7, hvin: H1, pmn: Tag Pro"
    device = TAG.replace("name: Tag,", f"name: Tag, {details},")
    exhibit(device + "revision_history: [{revision: B, date: 2026-01-15, change: More gain}]", "--each-market")
    us, canada = ((tmp_path / f"exhibit-{each}.md").read_text(encoding="utf-8") for each in ("us", "canada"))
    for line in ("**Description**: A tag", "**Antenna type**: PCB trace", "Report 7", "| B | 2026-01-15 | More gain |"):
        assert line in us and line in canada
    assert "**HVIN**: H1" in canada and "**PMN**: Tag Pro" in canada and "HVIN" not in us


@pytest.mark.parametrize(
    ("distances", "power", "statements"),
    [
        (("20 cm", "25 cm"), "1 mW", [("", "25 cm")]),
        (("≥20 cm", "10 mm"), "1 mW", [("For A: ", "20 cm")]),
        (("5 mm", "10 mm"), "1 mW", []),
        (("20 cm", "20 cm"), "100 W", []),
    ],
)
def test_the_manual_states_the_distance_at_which_mobile_transmitters_pass(exhibit, distances, power, statements):
    rows = [
        f"  - {{name: {n}, frequency: 2450 MHz, eirp: {power}, distance: {d}}}\n"
        for n, d in zip("AB", distances, strict=True)
    ]
    text = exhibit(f"rules: [{V06}, rss102@issue6]\ntransmitters:\n{''.join(rows)}", status=int(power == "100 W"))
    assert re.findall(r"^(For A: )?\*\*“.* at least (.*) between", text, re.MULTILINE) == statements


def test_what_is_not_a_plain_figure_is_worked_out(exhibit):
    text = exhibit("""
rules: rss102@issue6
transmitters:
  - {name: BLE, frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm}
  - {name: Wi-Fi, frequency: U-NII-1, power: 100 mW, gain: 3.4 dBi, chains: 4, distance: 30 cm,
     duty_cycle: 1 ms / 8 ms}
""")
    assert "6 + (2402 - 1900) / (2450 - 1900) × (3 - 6) = 3.26182 mW" in text
    assert "3.4 + 10 × log10(4) = 9.42 dBi" in text
    assert "U-NII-1 = 5150 to 5250 MHz" in text and "1 ms / 8 ms = 12.5 %" in text


LAP = """
rules:
  - {id: on-the-lap, mandatory: true, when: distance_mm < 2 cm, value: conducted_mw, at_most: 3 mW,
     clause: House rule 3, source: guidance}
"""


@pytest.mark.parametrize("options", [(), ("--full",)])
def test_a_mandatory_rule_is_met_or_broken_and_never_an_exemption(amended, options):
    text = amended(LAP, *options, status=1)
    assert r"P \le \text{3 mW}" in text
    assert re.search(r"\| BLE GFSK \| 2.12 \| 3 \| 0.71 \| Met", text)
    assert re.search(r"\| EDR 8DPSK \| 3.40 \| 3 \| 1.13 \| \*\*Evaluation required", text)


def test_a_summary_that_quotes_an_amended_constant_is_not_printed(exhibit, tmp_path):
    base = (ROOT / "tests/data/other-rules/parcel/v1/ruleset.yaml").read_text(encoding="utf-8")
    share = "constants:\n  share: {value: 0.5, clause: '9', source: terms, basis: quoted, summary: The share.}\n"
    files = {
        "v1/ruleset.yaml": base.replace("Not too heavy.", "At most half the table.").replace(
            "at_most: allowed_kg", "at_most: share * allowed_kg"
        ),
        "v1/share.yaml": f"format: 1\n{share}",
        "v2/ruleset.yaml": "format: 1\ntitle: Less\namends: parcel@v1\nconstants:\n  share: {value: 0.4}\n",
    }
    for name, text in files.items():
        (tmp_path / "own/parcel" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "own/parcel" / name).write_text(text, encoding="utf-8")
    device = "transmitters: [{name: Box, mass: 1 kg, length: 10 cm}]"
    old, new = (exhibit(device, "--rules", f"parcel@{each}", "--rules-dir", tmp_path / "own") for each in ("v1", "v2"))
    assert "half the table" in old and "half" not in new and "0.4" in new


def test_a_charger_has_its_conditions_once_and_its_limit_whole(exhibit):
    text = exhibit(EXAMPLES / "charging-pad.yaml")
    assert text.count("| Power of each coil | Charging coil | 15 W | at most 15 W | Met |") == 1
    assert "| 0.41 | 0.815 |" in text and "true" not in text


def test_the_caps_of_several_bands_share_a_table(exhibit):
    rows = [f"  - {{name: {n}, frequency: LTE {n}, power: 24 dBm, gain: 6 dBi}}\n" for n in ("B2", "B4")]
    text = exhibit(f"rules: cfr47-radiated-power@v1\ntransmitters:\n{''.join(rows)}")
    assert text.count("Caps on the EIRP") == 2  # one heading and one table
    assert "| 30.00 | 1 | 2 | 47 CFR 24.232(c) |" in text and "| 30.00 | 1 | 1 | 47 CFR 27.50(d)(4) |" in text


def test_a_slip_and_an_assumed_figure_of_the_source_are_remarked(exhibit):
    figure = "{transmitter: BLE GFSK, input: distance, text: 5 mm, place: page 1, assumed: true}"
    source = f"source: {{name: a.pdf, sha256: {'a' * 64}, slips: [The sum is 0.36 and not 0.26.], figures: [{figure}]}}"
    text = exhibit(f"{REFERENCE.read_text(encoding='utf-8')}\n{source}")
    assert "- The sum is 0.36 and not 0.26." in text and "not 0.26" in exhibit.result.stderr
    assert text.count("(assumed)") == text.count("| 5 (assumed) |") == 1


MODULE = f"""
rules: [{V06}, cfr47-radiated-power@v1, rss102@issue6]
transmitters:
  - {{name: LTE B2, antenna: Main, frequency: LTE B2, power: 24 dBm, distance: 20 cm, markets: [US]}}
  - {{name: LTE B13, antenna: Main, frequency: LTE B13, power: 24 dBm, distance: 20 cm, markets: [US]}}
  - {{name: Wi-Fi, antenna: Side, frequency: 2450 MHz, power: 27 dBm, gain: 9 dBi, distance: 20 cm, markets: [US]}}
  - {{name: BLE, antenna: Side, frequency: 2450 MHz, power: 0 dBm, gain: 0 dBi, distance: 20 cm}}
"""


@pytest.mark.parametrize("options", [(), ("--full",), ("--each-market",)])
def test_a_modules_manual_gets_a_gain_for_each_band_that_is_safe_beside_the_host(exhibit, options):
    """Wi-Fi takes 3981 / 5027 of the limit, which leaves 1045.5 mW at 1 mW/cm², and 541.6 mW at 0.518 mW/cm²."""
    text = exhibit(MODULE, "--for", "gain", *options)
    (figures,) = re.findall(r"must not exceed ([\d.]+) dBi for LTE B2, and ([\d.]+) dBi for LTE B13", text)
    assert 6.1 < float(figures[0]) <= 6.194 and 3.3 < float(figures[1]) <= 3.337
    assert "Maximum antenna gain by band" in text and "| 27 | 9 |" in text and "at least 20 cm" in text
    assert "LTE B2, LTE B13 and Wi-Fi are not sold in this market" in text


def test_the_caps_stay_in_the_file_of_their_market_and_set_its_bound(exhibit, tmp_path):
    exhibit(MODULE.replace("power: 27 dBm, gain: 9 dBi", "power: 0 dBm, gain: 0 dBi"), "--for", "gain", "--each-market")
    text = (tmp_path / "exhibit-us.md").read_text(encoding="utf-8")
    assert "| LTE B2 | Main | LTE B2 | 9.01 dBi | Caps on the EIRP, 47 CFR 24.232(c) |" in text  # 2 W is 33.01 dBm
    assert "exposure alone" not in text
    assert "exposure alone" in exhibit(MODULE, "--for", "gain", "--rules", V06)
