"""Why a verdict came out as it did: the story as data, and as explain prints it."""

import json
from dataclasses import asdict

import pytest
from helpers import D04, EXAMPLES, REFERENCE, ROOT, V06, evaluate_one, run

import rfexempt
from rfexempt.reports.explanation.why import Explainer


def first_screen(*words):
    return run("explain", *words).stdout.splitlines()[:24]


def explained(*words):
    return " ".join(run("explain", *words).stdout.split())


def why(rules=V06, **inputs):
    evaluation = evaluate_one(rules, **inputs)
    return Explainer(evaluation).why(evaluation.transmitters[0])


def line_of(rule_line):
    return (ROOT / rule_line.file).read_text(encoding="utf-8").splitlines()[rule_line.line - 1]


def test_the_story_has_the_verdict_the_clause_the_formula_and_each_figure_in_that_order():
    """The figures are those of FCC ID 2BLQT-AC83."""
    text = explained(REFERENCE, "--transmitter", "BLE GFSK")
    assert text.startswith(f"BLE GFSK: Exempt under 4.3.1 a) of {V06}, because 0.6 is at most the limit of 3.0.")
    parts = [
        "Conclusion: PASS.",
        "standalone SAR testing is not required",
        "round(2 / 5 × √2.402, 1) = 0.6 ≤ 3.0",
        f"2.1208 mW: given as 3.265 dBm in {REFERENCE}:6",
        "Measured SAR: No measured SAR is given.",
    ]
    assert (places := [text.index(each) for each in parts]) == sorted(places)
    assert "≤ 474 × 1.86774 / 2 = 442.65 mW" in explained(REFERENCE) and "= 0.36 ≤ 1" in explained(REFERENCE)


def test_the_clause_and_each_worked_figure_point_at_their_lines():
    story = why(frequency="2402 MHz", power="2.4 mW", distance="3 mm")
    assert "id: sar-exclusion-within-50mm" in line_of(story.clause.rule_line)
    worked = [each.rule_line for each in story.figures if each.kind == "rule"]
    assert len(worked) >= 4 and all(f"{each.provision}:" in line_of(each) for each in worked)
    assert {"round(2.4)", "max(3 mm, 5 mm)"} <= {each.how for each in story.figures}


def test_each_route_not_taken_has_its_reason_in_words():
    story = why(D04, frequency="1900 MHz", power="4 W", gain="2.15 dBi", distance="10 mm")
    assert {each.title: each.reason for each in story.routes_not_taken} == {
        "Measured SAR": "No measured SAR is given.",
        "1 mW exemption": "It is not met: 4000 mW is above the limit of 1 mW.",
        # 299.792458 / 1.9 / 2π = 25.1123 mm
        "MPE-based exemption": "The distance is 10 mm (below the wavelength over 2π, 25.1123 mm).",
        "Maximum permissible exposure": "The distance is 10 mm (below 200 mm).",
    }


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_no_story_of_an_example_uses_the_names_of_the_rule_files(path):
    device = rfexempt.load_device(path)
    for evaluation in rfexempt.evaluate(device, rfexempt.load_markets(device.markets)).evaluations:
        explainer, names = Explainer(evaluation), [each for each in evaluation.ruleset.names if "_" in each]
        for story in map(explainer.why, evaluation.verdicts):
            json.dumps(asdict(story))
            words = [
                story.sentence,
                story.formula,
                story.formula_with_figures,
                *(e.reason for e in story.routes_not_taken),
            ]
            words += [text for each in story.figures for text in (each.label, each.how)]
            assert not [text for text in words if any(name in text for name in names)]


def test_what_fails_is_on_the_first_screen_of_a_long_table(tmp_path):
    rows = [f"T{n},2250,5,{40 if n == 50 else 1}" for n in range(60)]
    (tmp_path / "t.csv").write_text("\n".join(["Name,Frequency (MHz),Distance (mm),Power (mW)", *rows]))
    lines = first_screen(tmp_path / "t.csv", "--rules", V06)
    assert lines[0].startswith("T50: ") and "12.0 is above the limit of 3.0" in " ".join(lines[:2])
    assert any(each.startswith("Conclusion: NOT PASSED") for each in lines)


def test_a_figure_is_traced_to_its_cell_after_an_import_an_edit_and_a_record(tmp_path):
    table, device, record = (tmp_path / name for name in ("plan.csv", "d.yaml", "r.json"))
    table.write_text("Mode,Frequency (MHz),Power (dBm),Distance (mm)\nBLE,2402,3,5\n")
    run("import", table, "--rules", V06, "-o", device)
    device.write_text(device.read_text().replace("distance: 5 mm", "distance: 7 mm"))
    run("evaluate", device, "--record", record)
    text = explained(record)
    assert "given as 3 dBm in plan.csv:2, column 3" in text
    assert "7 mm: changed from the 5 mm at plan.csv:2, column 4, and given in" in text


def test_idle_steps_wait_for_full():
    words = (EXAMPLES / "gateway.yaml", "--transmitter", "LTE band 2")
    assert "duty_cycle_percent" in explained(*words, "--full") and "duty" not in explained(*words).lower()


def test_markets_and_one_position(tmp_path):
    (device := tmp_path / "d.yaml").write_text(
        f"rules: [{V06}, rss102@issue6]\ntransmitters:\n"
        "  - {name: BLE, frequency: 2450 MHz, power: 4 mW, gain: 0 dBi, distance: {Back: 5 mm, Top: 25 mm}}\n"
    )
    result = run("explain", device, "--position", "Back")
    assert result.exit_code == 1 and "(Top)" not in result.stdout
    assert result.stdout.index("4 mW > 3 mW") < result.stdout.index("= 1.3 ≤ 3.0")
    assert 'did you mean "Back"?' in run("explain", device, "--position", "Bak").stderr


def test_an_amended_provision_names_its_revision_and_file(tmp_path):
    (folder := tmp_path / "lab/v1").mkdir(parents=True)
    (folder / "ruleset.yaml").write_text(
        f"format: 1\ntitle: Ours\namends: {V06}\nconstants:\n  numeric_threshold_1g: {{value: 0.5}}\n"
    )
    text = explained(REFERENCE, "--rules", "lab@v1", "--rules-dir", tmp_path)
    assert "v1/ruleset.yaml:5, value changed by lab@v1]" in text
