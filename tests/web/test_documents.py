import base64
import io
import os
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from helpers import ROOT, V06

from rfexempt.support.errors import InputError
from rfexempt.web.api.worker import in_worker
from rfexempt.web.workspace import Workspace
from rfexempt.web.workspace.documents import forget_old_uploads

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


def noted(client, power=2, remark="zork fitted"):
    text = "\t".join([*HEADER[:4], "Remark"]) + f"\nBLE\t2402\t{power}\t5\t{remark}"
    return client.post("/api/read", json={"text": text, "rules": V06}).json["sheet"] | {"markets": [V06]}


def reasons(client, sheet):
    return [each["kind"] for each in client.post("/api/evaluate", json={"sheet": sheet}).json["provisional"]]


def test_a_review_needs_a_name_and_holds_for_the_same_bytes_only(client):
    source = noted(client)["source"]
    assert client.post("/api/review", json={"source": source, "by": " "}).status_code == 422
    assert reasons(client, noted(client)) == ["reading"]
    client.post("/api/review", json={"source": source, "by": "Reviewer"})
    assert reasons(client, noted(client)) == []
    assert reasons(client, noted(client, power=3)) == ["reading"]


def test_a_review_does_not_cover_a_passage_that_it_did_not_show(client):
    source = noted(client)["source"] | {"unread": [{"place": "line 2", "text": "something else"}]}
    client.post("/api/review", json={"source": source, "by": "Reviewer"})
    assert reasons(client, noted(client)) == ["reading"]


def test_a_saved_template_spares_the_next_document_its_review(client):
    def request(power, sentence="Zorks were polished beforehand."):
        return {"text": f"{sentence}\n\n" + "\t".join(HEADER[:4]) + f"\nBLE\t2402\t{power}\t5", "rules": V06}

    def is_final(*how):
        return "unread" not in client.post("/api/read", json=request(*how)).json["sheet"]["source"]

    assert not is_final(3)
    assert client.post("/api/review/template", json=request(2) | {"by": "Reviewer"}).status_code == 200
    assert is_final(3)
    assert not is_final(3, "Zorks were doubled beforehand.")


def test_a_provisional_exhibit_is_a_draft_and_remarks_on_the_audits_slips(client):
    sheet = client.post("/api/read", json={"example": "tables/card-reader.pdf", "rules": V06}).json["sheet"]
    request = {"sheet": sheet | {"markets": [V06]}, "format": "html"}
    file = client.post("/api/download/exhibit", json=request).json
    assert file["name"].endswith("-exhibit-draft.html")
    assert all(each in base64.b64decode(file["base64"]).decode() for each in ("Draft", "2.38"))  # 10^0.4288 is 2.68


def test_pdfs_that_are_read_at_once_all_give_their_transmitters(client):
    content = (ROOT / "examples/tables/card-reader.pdf").read_bytes()

    def rows(number):
        file = {"name": "report.pdf", "base64": base64.b64encode(content + b"\n" * number).decode(), "rules": V06}
        return len(client.application.test_client().post("/api/read", json=file).json["sheet"]["rows"])

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(rows, range(6))) == [5] * 6


class Crash:
    """Ends the process that unpickles it, as a fault in a PDF library would."""

    def __reduce__(self):
        return os.abort, ()


def test_a_crash_while_reading_costs_one_message(client):
    with client.application.app_context(), pytest.raises(InputError, match="the program that reads it stopped"):
        in_worker(Crash(), {})
    assert "sheet" in read(client, 2)


def test_an_old_upload_goes_unless_unsaved_work_names_it(client, workspace):
    old, used, recent = (client.post("/api/upload", json={"text": text}).json["sha256"] for text in "abc")
    client.post("/api/unsaved", json={"tab": "0" * 8, "work": {"file": used}})
    for name in (old, used):
        os.utime(workspace / "uploads" / name, (0, 0))
    forget_old_uploads(Workspace(workspace))
    assert {each.name for each in (workspace / "uploads").iterdir()} == {used, recent}
