import json
import math

import pytest
from helpers import EXAMPLES, REFERENCE, ROOT, RULESETS, V06, evaluate_text, run

import rfexempt
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.results.json_data import evaluation_json
from rfexempt.language.schema import validator
from rfexempt.records import replay
from rfexempt.records.replay import assessment_from_record, is_record, record_bytes, record_in, verify_record
from rfexempt.records.stored_form import checksum
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.support import limits
from rfexempt.support.errors import Source

DEVICE = """
device: {name: 手环}
transmitters:
  - {name: BLE, antenna: A, frequency: 2402-2480 MHz, power: 2±1 dBm, gain: 0 dBi, distance: <5 mm, note: Worst mode}
  - {name: Sub-GHz, antenna: B, frequency: 915 MHz, power: 1 mW, gain: 0 dBi, distance: 10 mm}
"""
EVALUATION = evaluate_text(DEVICE)
DATA = record_bytes(EVALUATION)


def altered(path, change, reseal=False):
    record = parent = json.loads(DATA)
    *steps, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    for step in steps:
        parent = parent[step]
    parent[last] = change(parent[last]) if callable(change) else change
    if reseal:
        record["checksum"] = checksum(record)
    return json.dumps(record).encode()


def with_rule_text(old, new):
    def change(files):
        assert any(old in each["text"] for each in files)
        return [each | {"text": each["text"].replace(old, new)} for each in files]

    return change


def test_a_record_holds_the_inputs_as_typed_and_the_whole_rules():
    record = json.loads(DATA)
    validator("record").validate(record)
    assert record["inputs"]["transmitters"][0]["inputs"]["power"] == "2±1 dBm"
    assert [each["text"] for each in record["ruleset"]["files"]] == [each.text for each in RULESETS[V06].files]
    assert record["engine_version"] == rfexempt.__version__
    assert evaluation_json(assessment_from_record(DATA, "r.json").evaluations[0]) == record["results"]


@pytest.mark.parametrize("path", sorted((ROOT / "tests/data/records").glob("*.json")), ids=lambda path: path.name)
def test_stored_records_still_verify(path):
    """Never write these files again: they stand for the records that users have kept."""
    assert verify_record(path.read_bytes(), path.name).difference == ""


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_every_example_replays(path):
    device = rfexempt.load_device(path)
    evaluation = rfexempt.evaluate(device, rfexempt.load_markets(device.markets), confirmed_only=True, partial=True)
    found = verify_record(record_bytes(evaluation), "r.json")
    assert (found.difference, found.origin, found.assessment.passed) == ("", "shipped", evaluation.passed)


@pytest.mark.parametrize(
    ("path", "change", "said"),
    [
        ("inputs.transmitters.1.inputs.power", "100 mW", '"Sub-GHz", passed: the record has true, replay gives false'),
        ("inputs.transmitters.1.inputs.power", "0 dBm", 'typed: the record has "1 mW", replay gives "0 dBm"'),
        ("inputs.transmitters.1.inputs.gain", "-1 dBi", '"Sub-GHz"'),
        ("inputs.transmitters.0.name", "Other", 'name: the record has "BLE"'),
        ("inputs.simultaneous", [], 'the number of results under "simultaneous"'),
        ("inputs.device.name", "Other", "the device, device"),
        ("results.passed", False, "the device, passed"),
        ("results.transmitters.0.passed", False, '"BLE", passed'),
        ("results.transmitters.0.rule", "other", '"BLE", rule'),
        ("results.transmitters.0.unrounded", lambda old: old * 1.000001, '"BLE", unrounded'),
        ("results.transmitters.0.unconfirmed", ["other"], '"BLE", unconfirmed'),
        ("results.transmitters.0.worst_case.value", 2402, "worst case, value"),
        ("results.transmitters.0.figures.0.value", 77, '"BLE", figure'),
        ("results.transmitters.1.trace.0.value", 916, "trace input"),
        ("results.transmitters.1.trace.0.name", "other", "replay does not give it"),
        ("results.simultaneous.0.limit", 77, '"A + B", limit'),
        ("ruleset.sha256", "0" * 64, "the rules were altered"),
        ("ruleset.id", "other@v1", "rule set, id"),
        ("ruleset.files", with_rule_text("title: ", "title: New "), "the rules were altered"),
    ],
)
def test_replay_catches_an_alteration_even_under_a_new_checksum(path, change, said):
    assert said in verify_record(altered(path, change, reseal=True), "r.json").difference


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("created", "2001-01-01T00:00:00Z"),
        ("inputs.transmitters.0.note", "Other"),
        ("inputs.notes", ["Other"]),
        ("results.conclusion", "Other"),
        ("results.transmitters.0.shown.value", "0.1"),
        ("results.transmitters.0.trace", lambda old: old[:-1]),
        ("results.transmitters.0.trace", lambda old: old[::-1]),
        ("results.transmitters.0.trace.0.note", "Other"),
        ("ruleset.files.0.text", lambda old: f"{old}# a comment\n"),
    ],
)
def test_the_checksum_catches_what_replay_does_not_compare(path, change):
    data = altered(path, change)
    assert "checksum" in verify_record(data, "r.json").difference
    with pytest.raises(rfexempt.InputError, match="does not verify"):
        assessment_from_record(data, "r.json")


def test_a_reason_that_replay_cannot_find_again_keeps_the_verdict_provisional():
    """The old pin knows nothing of chains, and the record does not hold the sets that do."""
    old = rfexempt.load_ruleset(f"{V06}#a141b62c9322")
    evaluation = evaluate_text(DEVICE.replace("power: 1 mW,", "power: 1 mW, chains: 4,"), old)
    assert assessment_from_record(record_bytes(evaluation), "r.json").provisional == evaluation.provisional != ()


def test_an_early_record_of_a_band_in_several_positions_can_be_recorded_again():
    device = rfexempt.load_device(EXAMPLES / "tablet.yaml")
    early = evaluate(device, RULESETS[V06], one_worst_point=False)
    assert len({each.worst_case.value for each in early.transmitters}) > len(device.transmitters)
    assert verify_record(record_bytes(early), "r.json").verified


def test_last_digits_may_differ():
    data = altered("results.transmitters.0.unrounded", lambda old: math.nextafter(old, 9))
    assert verify_record(data, "r.json").verified


def test_a_later_release_may_reword_and_add(monkeypatch):
    def later(assessment):
        data = evaluation_json(assessment.evaluations[0]) | {"conclusion": "Reworded", "added": 1}
        for each in data["transmitters"]:
            steps = [step | {"note": "Reworded", "filled": "Reworded", "added": 1} for step in each["trace"]]
            each |= {"label": "Reworded", "shown": {}, "added": 1, "trace": [{"kind": "new", "name": "x"}, *steps]}
        return data

    monkeypatch.setattr(replay, "assessment_json", later)
    assert verify_record(DATA, "r.json").verified


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_saved_again_by_another_tool_verifies(encoding):
    record = json.loads(DATA, parse_float=lambda text: int(float(text)) if text.endswith(".0") else float(text))
    text = json.dumps(record, sort_keys=True, indent="\t").replace("\n", "\r\n")
    assert verify_record(text.encode(encoding), "r.json").verified


def test_other_rules_under_a_shipped_id_are_called_out():
    files = [Source(each.name, each.text.replace("title: ", "title: New ")) for each in RULESETS[V06].files]
    data = record_bytes(evaluate_text(DEVICE, build_ruleset(V06, files)))
    assert verify_record(data, "r.json").origin == "modified"
    assert "NOT a shipped rule set" in assessment_from_record(data, "r.json").evaluations[0].warnings[0]


def test_embedded_rules_are_checked_like_any_others():
    change = with_rule_text("sqrt(", "__import__(")
    with pytest.raises(rfexempt.RuleError, match=r'yaml:\d+:\d+: unknown function "__import__"'):
        verify_record(altered("ruleset.files", change, reseal=True), "r.json")
    assert "altered, and cannot be replayed" in verify_record(altered("ruleset.files", change), "r.json").difference


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "is not a record"),
        (REFERENCE.read_bytes(), "is not a record"),
        (DATA[:100], r"r.json:\d+:\d+: not valid JSON"),
        (DATA.replace(b'"passed": true', b'"passed": false, "passed": true'), '"passed" is given twice'),
        (altered("results.transmitters.0.value", math.nan), "not a finite number"),
        (b"```json\n" + DATA, "has text before"),
        (altered("format", "1"), "format: this must be 1, 2 or 3"),
        (altered("format", 4), "a later release"),
        (altered("inputs.transmitters.0.inputs.power", 3), r"inputs.transmitters\[0\].inputs.power: this must be text"),
        (b'{"record": "rfexempt", "x": ' + b"[" * 100_000, "nested deeper"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_record_is_refused(data, said):
    with pytest.raises(rfexempt.InputError, match=said):
        verify_record(data, "r.json")


def test_a_device_that_speaks_of_records_is_none():
    assert not is_record(json.dumps({"device": {"name": '"record": "rfexempt"'}}).encode())


def test_no_record_is_written_that_could_not_be_read(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", len(DATA) - 1)
    assert verify_record(record_bytes(EVALUATION), "r.json").verified
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    with pytest.raises(rfexempt.InputError, match="record would be larger"):
        record_bytes(EVALUATION)


def test_verify_and_explain_need_no_rule_files(tmp_path):
    rules, record = tmp_path / "parcel/v1/ruleset.yaml", tmp_path / "r.json"
    rules.parent.mkdir(parents=True)
    rules.write_bytes((ROOT / "tests/data/other-rules/parcel/v1/ruleset.yaml").read_bytes())
    words = ["--rules", "parcel@v1", "--rules-dir", tmp_path, "--set", "mass=31 kg", "--set", "length=10 cm"]
    written, explained = run("evaluate", *words, "--record", record, "--format", "json"), run("explain", *words)
    assert (written.exit_code, json.loads(written.stdout)["passed"]) == (1, False)
    rules.unlink()
    result = run("verify", record)
    assert result.exit_code == 0 and "not a shipped rule set" in result.stdout
    assert run("explain", record).stdout == explained.stdout


def test_verify_exits_1_with_the_first_difference():
    data = altered("results.transmitters.0.limit", 77)
    result = run("verify", "-", stdin=data)
    assert result.exit_code == 1 and '"BLE", limit: the record has 77.0, replay gives 3.0' in result.stdout
    answer = json.loads(run("verify", "-", "--format", "json", stdin=data).stdout)
    assert (answer["verified"], answer["shipped"], answer["passed"]) == (False, True, None)
    assert run("explain", "-", stdin=data).exit_code == 2


def test_a_record_never_overwrites_its_input(tmp_path):
    device = tmp_path / "device.json"
    device.write_bytes(REFERENCE.read_bytes())
    result = run("evaluate", device, "--record", device)
    assert result.exit_code == 2 and "overwrite its own input" in result.stderr
    assert device.read_bytes() == REFERENCE.read_bytes()


def test_a_transmitter_for_some_markets_and_a_bound_replay(tmp_path):
    device, exhibit = tmp_path / "d.yaml", tmp_path / "e.pdf"
    device.write_text(f"""
rules: [{V06}, en62311@2020]
transmitters:
  - {{name: B12, antenna: A, frequency: LTE B12, power: 24 dBm, distance: 20 cm, markets: [US]}}
  - {{name: BLE, antenna: B, frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm}}
""")
    assert run("report", device, "--for", "gain", "--with-record", "-o", exhibit).exit_code == 0
    found = verify_record(exhibit.read_bytes(), "e.pdf")
    assert (found.difference, json.loads(record_in(exhibit.read_bytes()))["format"]) == ("", 3)
    assert [len(each.transmitters) for each in found.assessment.evaluations] == [2, 1]
