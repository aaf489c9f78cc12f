import pytest
from helpers import V06

OWN, RULE = "lab@v1", "sar-exclusion-within-50mm"
GRID = "MHz\t5 mm\t10 mm\n900\t11 mW\t22 mW\n1800\t7 mW\t14 mW\n"


@pytest.fixture(autouse=True)
def _amendment(client):
    client.post("/api/revisions", json={"id": OWN, "from": V06, "amend": True})


def change(client, edits=None, id=OWN, **said):
    return client.post("/api/draft/change", json={"id": id, "edits": edits, "change": said})


def provision(client, edits, name):
    shown = client.post("/api/draft/ruleset", json={"id": OWN, "edits": edits}).json
    return next(each for each in shown["provisions"] if each["id"] == name)


def test_a_change_is_a_few_lines_and_writes_nothing(client, rules_dir):
    before = (rules_dir / "lab/v1/ruleset.yaml").read_text("utf-8")
    edits = change(client, kind="provision", name="numeric_threshold_1g", fields={"value": "2.0"}).json["edits"]
    assert edits["ruleset.yaml"]["text"].count("\n") - before.count("\n") <= 4
    assert provision(client, edits, "numeric_threshold_1g")["basis"] == "unconfirmed"
    assert (rules_dir / "lab/v1/ruleset.yaml").read_text("utf-8") == before


def test_a_fault_in_a_formula_names_its_characters(client):
    found = change(client, kind="provision", name=RULE, fields={"at_most": "2 * numeric_treshold"}).json
    (fault,) = found["faults"]
    assert not found["loads"]
    assert fault["excerpt"][fault["column"] - 1 :][: fault["length"]] == "numeric_treshold"


def test_the_cases_of_a_value_are_replaced_whole(client):
    cases = [{"when": 'exposure == "extremity"', "formula": "5"}, {"formula": "numeric_threshold_1g"}]
    edits = change(client, kind="provision", name="numeric_threshold", cases=cases).json["edits"]
    assert provision(client, edits, "numeric_threshold")["formulas"]["cases.0.formula"] == "5"


def test_a_pasted_table_can_have_a_cell_changed_and_be_confirmed(client):
    options = {"rows_by": "frequency_mhz", "columns_by": "distance_mm", "unit": "mW"}
    edits = change(client, kind="table", name="lab_mw", file={"text": GRID}, options=options).json["edits"]
    table = provision(client, edits, "lab_mw")["table"]
    cell = {"row": table["row_keys"][1], "column": table["column_keys"][0], "text": "8"}
    edits = change(client, edits, kind="provision", name="lab_mw", cells=[cell]).json["edits"]
    assert [row[1:] for row in provision(client, edits, "lab_mw")["table"]["rows"]] == [["11", "22"], ["8", "14"]]

    compared = client.post("/api/confirm/compare", json={"id": OWN, "edits": edits, "file": {"text": GRID}}).json
    assert [(x["rules"], x["document"]) for each in compared["tables"] for x in each["differences"]] == [("8", "7 mW")]
    said = {"kind": "confirm", "tables": True, "by": "A. Tester", "basis": "primary"}
    assert change(client, edits, file={"text": GRID}, **said).status_code == 422
    edits = change(client, edits, file={"text": GRID.replace("7 mW", "8 mW")}, **said).json["edits"]
    assert "A. Tester" in provision(client, edits, "lab_mw")["confirmed"][0]


def test_an_example_of_a_group_is_run(client):
    member = {"frequency": "2500 MHz", "power": "3 mW", "distance": "5 mm"}  # 3 / 5 x sqrt(2.5) / 3.0 is 0.316
    said = {"title": "two alike", "transmitters": [member, member], "expect": {"value": "0.99"}}
    edits = change(client, kind="example", name="sum-of-ratios", **said).json["edits"]
    (failing,) = client.post("/api/draft", json={"id": OWN, "edits": edits}).json["examples"]["failing"]
    assert "the rules give value: 0.632" in failing["faults"][0]["message"]


def test_a_form_cannot_change_a_shipped_set_or_write_outside_the_folder(client, tmp_path):
    assert change(client, id=V06, kind="withdraw", name=RULE).status_code == 422
    said = {"file": {"text": "text"}, "names": [RULE], "by": "A. Tester", "basis": "quoted"}
    assert client.post("/api/confirm/record", json={"id": "../up@v1", "from": V06, "change": said}).status_code == 422
    assert not (tmp_path / "up").exists()


@pytest.mark.parametrize(
    "said",
    [
        {"kind": "other"},
        {"kind": "provision", "name": RULE, "fields": {"value": 1}},
        {"kind": "provision", "name": RULE, "cells": [{}]},
        {"kind": "provision", "name": "nothing", "fields": {"value": "1"}},
        {"kind": "table", "name": "", "options": {"numbers": "x"}},
        {"kind": "example", "name": RULE},
        {"kind": "about", "fields": {"amends": "x"}},
        {"kind": "confirm", "basis": "quoted", "by": " "},
    ],
)
def test_a_change_that_makes_no_sense_gets_a_message(client, said):
    response = change(client, **said)
    assert response.status_code in (400, 422)
    assert response.json["faults"][0]["message"]
