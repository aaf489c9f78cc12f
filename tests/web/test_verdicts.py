import base64
import json
import math

import pytest
from helpers import D04, REFERENCE, V05, V06, run

CANADA = "rss102@issue6"
ROW = {"name": "BLE", "frequency": "2402 MHz", "power": "2 mW", "distance": "5 mm"}


def post(client, path, rows=(ROW,), sheet=None, **more):
    return client.post(f"/api/{path}", json={"sheet": {"rules": V06, "rows": list(rows), **(sheet or {})}, **more})


@pytest.fixture
def reference(client):
    return client.post("/api/read", json={"example": REFERENCE.name}).json["sheet"]


def test_an_example_gives_what_the_command_line_gives(client, reference):
    page = client.post("/api/evaluate", json={"sheet": reference}).json
    command = json.loads(run("evaluate", REFERENCE, "--format", "json").stdout)
    for kind in ("transmitters", "simultaneous"):
        assert [(v["name"], v["value"]) for v in page[kind]] == [(v["name"], v["value"]) for v in command[kind]]
    assert page["simultaneous"][0]["shown"]["value"] == "0.36"


def test_a_fault_names_its_row_and_cell_with_blank_rows_counted(client):
    response = post(client, "evaluate", [ROW, {"name": " "}, ROW | {"name": "B", "power": "5"}])
    assert response.status_code == 422
    assert [(f["file"], f["line"], f["cell"]) for f in response.json["faults"]] == [("Transmitters", 3, "power")]


def test_a_missing_input_is_asked_for_without_command_line_advice(client):
    (fault,) = post(client, "evaluate", [ROW | {"distance": ""}]).json["faults"]
    assert fault["suggestion"] == 'add "distance: 5 mm" with your own figure'


@pytest.mark.parametrize(("groups", "count"), [(None, 1), ([], 0), ([{"antennas": ["A", "B"]}], 1)])
def test_saying_nothing_of_groups_differs_from_saying_none(client, groups, count):
    rows = [ROW | {"antenna": "A"}, ROW | {"name": "Other", "antenna": "B"}]
    assert len(post(client, "evaluate", rows, {"groups": groups}).json["simultaneous"]) == count


def test_a_group_that_names_a_renamed_antenna_gives_no_verdict(client):
    rows = [ROW | {"antenna": "A"}, ROW | {"name": "Other", "antenna": "C"}]
    (fault,) = post(client, "evaluate", rows, {"groups": [{"antennas": ["A", "B"]}]}).json["faults"]
    assert (fault["file"], fault["line"], fault["message"]) == ("Groups", 1, 'unknown antenna "B"')


def test_a_trace_links_to_its_rule_whose_yaml_is_shown(client):
    trace = post(client, "trace", index=0).json
    assert trace["unrounded"] == pytest.approx(2 / 5 * math.sqrt(2.402))
    assert any(step["name"] == trace["rule"] and step["linked"] for step in trace["steps"])
    provisions = client.get("/api/ruleset", query_string={"id": V06}).json["provisions"]
    (rule,) = [each for each in provisions if each["id"] == trace["rule"]]
    assert "clause: 4.3.1 a)" in rule["yaml"]
    assert rule["yaml"].count("clause:") == 1
    assert post(client, "trace", index=1).status_code == 404


def test_compare_says_what_a_revision_lacks(client):
    (row,) = post(client, "compare", [ROW | {"power": "8 mW"}], rulesets=[V06, D04]).json["rows"]
    assert row["verdicts"][0]["passed"]
    assert not row["verdicts"][1]["passed"]
    assert row["change"]


@pytest.mark.parametrize(("kind", "command"), [("record", "verify"), ("device", "evaluate")])
def test_a_download_is_read_by_the_command_line(client, reference, tmp_path, kind, command):
    file = client.post(f"/api/download/{kind}", json={"sheet": reference}).json
    path = tmp_path / file["name"]
    path.write_bytes(base64.b64decode(file["base64"]))
    assert path.name.startswith("2BLQT-AC83.")
    assert run(command, path).exit_code == 0
    assert kind == "record" or f"{V06}#" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(("kind", "start"), [("docx", b"PK"), ("pdf", b"%PDF"), ("html", b"<!doctype")])
def test_the_exhibit_comes_in_each_format(client, kind, start):
    file = post(client, "download/exhibit", format=kind).json
    assert base64.b64decode(file["base64"]).lower().startswith(start.lower())


def test_a_file_whose_reading_had_faults_never_reaches_the_grid(client):
    text = "transmitters:\n  - name: A\n    antenna: Ant #1\n    frequency: 2402 MHz\n"
    answer = client.post("/api/read", json={"name": "device.yaml", "text": text, "rules": V06}).json
    assert answer["faults"][0]["line"] == 3
    assert "sheet" not in answer


def test_an_example_is_chosen_by_name_and_never_by_path(client):
    assert client.post("/api/read", json={"example": "../pyproject.toml"}).status_code == 404


def test_several_markets_pass_only_together_and_one_that_lacks_an_input_hides_no_other(client):
    result = post(client, "evaluate", sheet={"markets": [V06, CANADA]}).json
    assert [(each["passed"], each["waiting"]) for each in result["markets"]] == [(True, False), (False, True)]
    assert not result["passed"]
    assert "gain" in result["missing"][0]["suggestion"]
    assert post(client, "download/exhibit", sheet={"markets": [V06, CANADA]}, format="html").status_code == 422


def test_a_program_may_change_the_rules_of_a_sheet_that_it_was_given(client, reference):
    assert client.post("/api/evaluate", json={"sheet": reference | {"rules": V05}}).json["ruleset"]["id"] == V05


def test_a_markets_own_exhibit_is_named_for_its_own_identifier(client):
    sheet = client.post("/api/read", json={"example": "watch.yaml"}).json["sheet"]
    file = client.post("/api/download/exhibit", json={"sheet": sheet, "format": "html", "market": 1}).json
    assert file["name"] == "1234-W1-Canada-exhibit.html"
    assert b"ABC-W1" not in base64.b64decode(file["base64"])


def test_the_most_gain_needs_no_gain(client):
    row = {"frequency": "2402 MHz", "power": "1 W", "distance": "20 cm"}  # 10 log(4 x pi x 400 / 1000) is 7.013
    assert post(client, "bounds", [row], key="gain").json["overall"]["text"] == "at most 7.01 dBi"


def test_a_pass_says_when_it_is_for_each_transmitter_alone(client):
    (market,) = post(client, "evaluate", [ROW, ROW | {"name": "Other"}]).json["markets"]
    assert market["alone"].startswith("The pass is for each transmitter alone")
    assert market["alone"] in market["required"]
    assert post(client, "evaluate", [ROW]).json["markets"][0]["alone"] == ""
