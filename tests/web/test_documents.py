import base64
import io

import openpyxl
import pytest
from helpers import V06

HEADER = ["Mode", "Frequency (MHz)", "Power (mW)", "Distance (mm)", "Duty cycle (%)"]


def read(client, power, markets=(V06,), **more):
    text = "\t".join(HEADER) + f"\nBLE\t2402\t{power}\t5\t1"
    return client.post("/api/read", json={"text": text, "markets": list(markets), **more}).json


def test_a_question_that_matters_gives_no_sheet_until_it_is_answered(client):
    asked = read(client, 20)  # 20 / 5 x sqrt(2.402) is 6.2
    (question,) = asked["questions"]
    assert "sheet" not in asked
    assert question["at"] == asked["blocks"][0]["rows"][0][4]["at"]
    sheet = read(client, 20, answers={question["id"]: "percent"})["sheet"]
    assert sheet["rows"][0]["duty_cycle"] == "1 %"
    assert sheet["answers"][0].endswith("Answer: 1 %.")


def test_a_question_that_does_not_matter_takes_the_severest_answer_and_says_so(client):
    found = read(client, 2)
    assert found["sheet"]["rows"][0]["duty_cycle"] == "100 %"
    assert "Assumed: 100 %" in found["sheet"]["answers"][0]
    assert [each["taken"] for each in found["assumed"]] == ["fraction"]


def test_nothing_is_assumed_before_a_market_is_chosen(client):
    assert "sheet" not in read(client, 2, markets=())


def test_each_figure_of_a_workbook_names_the_cell_that_shows_it(client):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER[:3], ["Wi-Fi", 2412, 9]):
        book.active.append(row)
    book.save(stream)
    file = {"name": "powers.xlsx", "base64": base64.b64encode(stream.getvalue()).decode()}
    found = client.post("/api/read", json=file | {"rules": V06, "settings": "distance=5 mm"}).json
    cells = {each["at"]: each["text"] for each in found["blocks"][-1]["rows"][0]}
    stood = {each["key"]: cells.get(each["at"]) for each in found["figures"][0]["inputs"]}
    assert stood == {"frequency": "2412", "power": "9", "distance": None}


@pytest.mark.parametrize("rules", ["", V06])
def test_a_rule_set_that_the_document_names_is_suggested_and_never_chosen(client, rules):
    text = "Evaluated under RSS-102 Issue 6.\n\nMode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\nBLE\t2402\t2\t5"
    found = client.post("/api/read", json={"text": text, "rules": rules}).json
    assert (found["suggested"], found["sheet"]["markets"]) == (["rss102@issue6"], [])
