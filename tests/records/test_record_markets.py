"""Records of several markets, positions, options, amendments and superseded rules."""

import json
import shutil
import zipfile

import pytest
from helpers import ROOT, RULESETS, V06, run

import rfexempt
from rfexempt.language.schema import validator
from rfexempt.records.differences import differences
from rfexempt.records.replay import assessment_from_record, record_bytes, verify_record
from rfexempt.records.stored_form import checksum
from rfexempt.rulesets import catalog

OLD = f"{V06}#a141b62c9322"
WATCH = f"""
device: {{name: Watch, ic_id: 1234-W1}}
rules: [{V06}, rss102@issue6, en62479@2010 or en62311@2020]
options: {{distance_reading: interpolate}}
answers: ["Is the gain in dBi? Yes."]
transmitters:
  - name: BLE
    antenna: A
    frequency: 2402 MHz
    power: 2 dBm
    gain: -3 dBi
    exposure: {{Wrist: extremity, Mouth: body}}
    distance: {{Mouth: 12 mm, Wrist: 0 mm}}
  - {{name: Charger, antenna: B, frequency: 1 MHz, power: 1 mW, gain: 0 dBi, distance: 10 mm,
      coil_turns: 10, coil_current: 100 mA, coil_size: 30 mm}}
simultaneous:
  - {{antennas: [A, B], spacing: {{Wrist: 20 mm, Mouth: 25 mm}}}}
"""
ONE = "transmitters:\n  - {name: BLE, frequency: 2402 MHz, power: 7 mW, gain: 0 dBi, distance: 5 mm MORE}\n"
# 1.45 W/kg measured and 0.4 W/kg estimated exceed 1.6 W/kg, which the first release let a sum of ratios pass.
RATIOS = (ROOT / "tests/released/typed/devices/ratios.yaml").read_text("utf-8")


def recorded(folder, text, *words):
    (device := folder / "d.yaml").write_text(text, "utf-8")
    result = run("evaluate", device, *words, "--record", folder / "r.json")
    assert "Wrote the record" in result.stderr, result.stderr
    return folder / "r.json", result


@pytest.fixture(scope="module")
def watch(tmp_path_factory):
    return recorded(tmp_path_factory.mktemp("watch"), WATCH)


def test_markets_replay_as_they_were_judged_with_no_rule_set_on_disk(watch, monkeypatch):
    path, written = watch
    validator("record").validate(json.loads(path.read_bytes()))
    explained = run("explain", path.with_name("d.yaml"))
    monkeypatch.setattr(catalog, "_homes_under", lambda *_: [])
    assert run("verify", path).exit_code == 0
    assert (run("evaluate", path).stdout, run("explain", path).stdout) == (written.stdout, explained.stdout)
    assessment = assessment_from_record(path.read_bytes(), "r.json")
    assert [len(each.evaluations) for each in assessment.markets] == [1, 1, 2]
    assert [(each.key, each.text) for each in assessment.device.options] == [("distance_reading", "interpolate")]
    assert assessment.device.answers == ("Is the gain in dBi? Yes.",)
    assert verify_record(record_bytes(assessment), "again.json").verified


def test_sorted_keys_do_not_reorder_the_positions(watch):
    found = verify_record(json.dumps(json.loads(watch[0].read_bytes()), sort_keys=True).encode(), "r.json")
    assert found.difference == "" and found.assessment.evaluations[0].positions == ("Wrist", "Mouth")


def changed(path, keys, change):
    record = parent = json.loads(path.read_bytes())
    *steps, last = [int(step) if step.isdigit() else step for step in keys.split(".")]
    for step in steps:
        parent = parent[step]
    parent[last] = change(parent[last]) if callable(change) else change
    return json.dumps(record | {"checksum": checksum(record)}).encode()


@pytest.mark.parametrize(
    ("keys", "change", "said"),
    [
        ("inputs.transmitters.0.by_position.2.value", "13 mm", '"BLE" (Mouth)'),
        ("inputs.simultaneous.0.by_position.0.position", "Ankle", "cannot be replayed"),
        ("inputs.options.inputs.distance_reading", "smaller", 'under rss102@issue6, "BLE"'),
        ("inputs.answers", ["Is the gain in dBi? No."], "answers"),
        ("inputs.not_judged", ["other@v1"], "not_judged"),
        ("inputs.transmitters.1.inputs.coil_turns", "11", 'under rss102@issue6, "Charger"'),
        ("other_rulesets.0.alternative", True, "the number of markets"),
        ("other_rulesets", lambda old: old[:2], "the number of rule sets"),
        ("other_rulesets.2.sha256", "0" * 64, "the rules were altered: en62311@2020"),
        ("results.passed", lambda old: not old, "the device, passed"),
        ("results.markets.1.passed", lambda old: not old, 'the market "Canada", passed'),
        ("results.markets.2.deciding", "other@v1", 'the market "EU", deciding'),
        ("results.evaluations.3.passed", lambda old: not old, "under en62311@2020, the device, passed"),
        ("results.evaluations.0.transmitters.0.position", "Mouth", '"BLE" (Wrist), position'),
        ("results.evaluations.0.positions", ["Wrist"], "positions"),
        ("results.evaluations.1.options.0.value", "smaller", 'the option "distance_reading"'),
        ("results.evaluations.1.transmitters.2.requirements.0.limit", 77, ", requirement "),
        ("results.evaluations.1.transmitters.2.requirements", [], "the number of requirements"),
    ],
)
def test_an_alteration_is_caught_even_under_a_new_checksum(watch, keys, change, said):
    result = run("verify", "-", stdin=changed(watch[0], keys, change))
    assert result.exit_code != 0 and said in result.stdout + result.stderr


def test_replay_compares_every_number_since_the_checksum_covers_none(watch):
    text = json.dumps(json.loads(watch[0].read_bytes())["results"])
    recorded_results, replayed, kinds = json.loads(text, parse_int=float), json.loads(text), {}

    def gather(node, kind):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            here = (*kind, key if isinstance(key, str) else "")
            if isinstance(value, float):
                kinds[here] = (node, key)
            elif isinstance(value, dict | list):
                gather(value, here)

    gather(recorded_results, ())
    assert len(kinds) > 15 and not list(differences(recorded_results, replayed))
    for kind, (node, key) in kinds.items():
        kept, node[key] = node[key], node[key] * 2 + 1
        assert list(differences(recorded_results, replayed)), kind
        node[key] = kept


@pytest.mark.parametrize(
    ("head", "more", "number"),
    [
        (f"rules: {V06}", "", 1),
        (f"rules: [{V06}]\nanswers: [Linear or dBi? dBi.]", "", 1),
        (f"rules: {V06}", ", exposure: {Wrist: extremity, Mouth: body}", 2),
        (f"rules: {V06}", ", coil_turns: 5", 2),
        ("rules: rss102@issue6\noptions: {distance_reading: interpolate}", "", 2),
        ("rules: en62479@2010 or en62311@2020", "", 2),
    ],
)
def test_the_format_is_the_lowest_that_holds_the_device(tmp_path, head, more, number):
    path, written = recorded(tmp_path, f"{head}\n{ONE.replace(' MORE', more)}")
    assert json.loads(path.read_bytes())["format"] == number
    assert run("evaluate", path).stdout == written.stdout
    assert run("verify", "-", stdin=changed(path, "format", 3 - number)).exit_code == 2


def test_a_market_that_was_not_judged_stays_in_the_record(watch):
    device = rfexempt.load_device(watch[0].with_name("d.yaml"))
    (replayed,) = assessment_from_record(record_bytes(rfexempt.evaluate(device, RULESETS[V06])), "r").evaluations
    assert replayed.not_judged == ("rss102@issue6", "en62479@2010 or en62311@2020")


def test_a_market_that_lacks_an_input_is_recorded_as_such(tmp_path):
    text = f"rules: [{V06}, rss102@issue6]\n{ONE.replace(' MORE', '').replace('gain: 0 dBi, ', '')}"
    path, written = recorded(tmp_path, text)
    answer = json.loads(run("verify", path, "--format", "json").stdout)
    assert (written.exit_code, answer["verified"], answer["passed"]) == (2, True, False)
    assert [each["passed"] for each in answer["rulesets"]] == [True, False]
    assert 'Give "gain"' in run("verify", path).stdout
    assert 'without "gain"' in run("explain", path).stderr


def amendment(folder, name, text):
    (main := folder / "own" / name.replace("@", "/") / "ruleset.yaml").parent.mkdir(parents=True)
    main.write_text(f"format: 1\ntitle: Stricter\n{text}\n", "utf-8")
    return rfexempt.load_ruleset(name, folder / "own")


def test_a_chain_of_amendments_replays_once_its_folder_is_gone(tmp_path):
    first = amendment(tmp_path, "lab@v1", f"amends: {OLD}\nconstants:\n  numeric_threshold_1g: {{value: 2.5}}")
    amendment(tmp_path, "lab@v2", f"amends: {first.pin}\nconstants:\n  numeric_threshold_1g: {{value: 2.0}}")
    text = f"rules: [lab@v2, {V06}]\n{ONE.replace(' MORE', '')}"
    path, written = recorded(tmp_path, text, "--rules-dir", tmp_path / "own")
    shutil.rmtree(tmp_path / "own")
    # 7 mW / 5 mm * sqrt(2.402) = 2.2, which is over 2.0 and under 3.0.
    answer = json.loads(run("verify", path, "--format", "json").stdout)
    assert (answer["verified"], answer["origin"], answer["shipped"]) == (True, "custom", False)
    assert [(each["passed"], each["amends"]) for each in answer["rulesets"]] == [(False, [first.pin, OLD]), (True, [])]
    assert f"{OLD} is superseded by" in run("verify", path).stdout
    assert run("evaluate", path, "--rules-dir", tmp_path / "own").stdout == written.stdout
    assert run("report", path, "-o", tmp_path / "exhibit.md").exit_code == 1
    assert "lab@v2" in (tmp_path / "exhibit.md").read_text("utf-8")


def test_superseded_rules_say_what_was_corrected_and_that_the_verdict_would_change(tmp_path, monkeypatch):
    path, written = recorded(tmp_path, RATIOS, "--rules", OLD)
    assert written.exit_code == 0 and run("evaluate", path).stdout == written.stdout
    correction = json.loads(run("verify", path, "--format", "json").stdout)["rulesets"][0]["correction"]
    assert (correction["current"], correction["passed"]) == (RULESETS[V06].pin, False)
    for _ in ("from the rules on disk", "from the record"):
        said = run("verify", path).stdout
        assert all(each in said for each in ("it would not pass", "verdict would change", "The sum of ratios passed"))
        monkeypatch.setattr(catalog, "_homes_under", lambda *_: [])


def test_a_record_of_the_first_release_learns_of_the_corrections():
    with zipfile.ZipFile(ROOT / "tests/released/4e205c9/stored.zip") as stored:
        data = stored.read("records/ratios.json")
    for command in ("verify", "evaluate"):
        result = run(command, "-", stdin=data)
        said = " ".join(result.stdout.split())
        assert result.exit_code == 0 and "verdict would change" in said and "The sum of ratios passed" in said


def test_an_input_that_only_the_corrected_rules_read_counts_in_the_notice(tmp_path):
    # 4 W EIRP at 20 cm is 0.80 mW/cm², and 2.56 times that is over the limit of 1.
    row = "{name: Mast, frequency: 2450 MHz, eirp: 4 W, distance: 20 cm, ground_reflection: true}"
    path, written = recorded(tmp_path, f"rules: {OLD}\ntransmitters: [{row}]")
    assert written.exit_code == 0
    assert (
        assessment_from_record(changed(path, "results.correction", None), "r").evaluations[0].correction.passed is False
    )
