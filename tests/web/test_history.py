import base64
import zipfile

import pytest
from helpers import ROOT, V06

from rfexempt.web.app import create_app
from rfexempt.web.products.history import PAGE_ENTRIES
from rfexempt.web.workspace import Workspace, next_stamp

OWN = "lab@v1"
ROW = {"name": "BLE", "frequency": "2402 MHz", "power": "8 mW", "distance": "5 mm"}  # 8 / 5 x sqrt(2.402) is 2.5


def save(client, by="First", rules=V06, document=None, **cells):
    opened = client.get("/api/product?file=Tag.yaml").json
    sheet = {"markets": [rules], "details": {"name": "Tag"}, "rows": [ROW | cells]}
    request = {"sheet": sheet, "by": by, "document": document, **{key: opened.get(key) for key in ("file", "version")}}
    return client.post("/api/product/save", json=request).json


def history(client, **query):
    return client.get("/api/history", query_string={"file": "Tag.yaml", **query}).json


def changes(entry, kind):
    return [(each["before"], each["after"]) for each in entry["changes"] if each["kind"] == kind]


@pytest.fixture
def amend(client):
    client.post("/api/revisions", json={"id": OWN, "from": V06, "amend": True, "by": "Starter"})
    blank = client.get(f"/api/files?id={OWN}").json["files"][0]["text"]

    def saved(threshold, by):
        file = client.get(f"/api/files?id={OWN}").json["files"][0]
        edit = file | {"text": f"{blank}constants: {{numeric_threshold_1g: {{value: {threshold}}}}}\n"}
        return client.post("/api/save", json={"id": OWN, "edits": {file["name"]: edit}, "by": by}).json

    return saved


def test_each_entry_has_its_author_verdict_and_changes_across_a_save_without_a_verdict(client):
    save(client)
    save(client, "Second", power="20")
    save(client, "Third", power="20 mW")
    entries = history(client)["entries"]
    assert [(x["by"], [market["passed"] for market in x["markets"]]) for x in entries] == [
        ("Third", [False]),
        ("Second", []),
        ("First", [True]),
    ]
    assert changes(entries[0], "input") == [("8 mW", "20 mW")]
    assert entries[0]["markets"][0]["decided"]["comparison"] == "6.2 > 3.0"
    unjudged = client.get("/api/history/version", query_string={"file": "Tag.yaml", "stamp": entries[1]["stamp"]}).json
    assert unjudged["sheet"]["rows"][0]["power"] == "20"


def test_a_product_that_moves_to_an_amendment_names_everyone_who_amended_it(client, amend):
    save(client)
    assert amend("2.8", "One")["recorded"] == []
    amend("2.0", "Other")
    save(client, "Mover", OWN)
    latest = history(client)["entries"][0]
    assert [(x["by"], changes(x, "rule")) for x in latest["amendments"]] == [
        ("Starter", []),
        ("One", [("3.0", "2.8")]),
        ("Other", [("2.8", "2.0")]),
    ]
    assert (latest["by"], changes(latest, "rule")) == ("Mover", [("3.0", "2.0")])


def test_an_amendment_is_recorded_for_the_products_that_follow_it_and_a_restore_may_keep_the_old_rules(client, amend):
    save(client, rules=OWN)
    assert amend("2.0", "Amender")["recorded"] == ["Tag.yaml"]
    latest, first = history(client)["entries"]
    assert [each["by"] for each in (latest, *latest["amendments"])] == ["Amender", "Amender"]
    old = client.get("/api/history/version", query_string={"file": "Tag.yaml", "stamp": first["stamp"]}).json
    assert old["rules_differ"]
    for markets, passed in ((old["pins"], True), (old["sheet"]["markets"], False)):
        sheet = old["sheet"] | {"markets": markets, "rules": ""}
        assert client.post("/api/evaluate", json={"sheet": sheet}).json["passed"] is passed


def test_rules_that_were_edited_by_hand_show_as_todays_and_bear_no_name(client, amend, rules_dir):
    amend("2.8", "One")
    save(client, rules=OWN)
    assert history(client)["today"] is None
    path = rules_dir / "lab/v1/ruleset.yaml"
    path.write_text(path.read_text("utf-8").replace("2.8", "2.0"), "utf-8")
    today = history(client)["today"]
    assert (changes(today, "rule"), today["amendments"], today["unattributed"]) == ([("2.8", "2.0")], [], [OWN])


def test_an_altered_record_gives_no_verdict_and_hides_no_other(client, workspace):
    save(client)
    path = workspace / "records/Tag" / save(client, power="20 mW")["records"][0]
    path.write_text(path.read_text("utf-8").replace("20 mW", "2 mW"), "utf-8")
    altered, sound = history(client)["entries"]
    assert (altered["markets"], altered["faults"][0]["code"]) == ([], "record-mismatch")
    assert sound["markets"][0]["passed"]


def test_records_without_notes_are_a_history_too_and_a_long_one_comes_in_pages(client, workspace):
    record = (workspace / "records/Tag" / save(client, by="")["records"][0]).read_bytes()
    for day in range(1, PAGE_ENTRIES + 1):
        (workspace / f"records/Tag/2001-01-{day:02}-120000.record.json").write_bytes(record)
    (oldest,) = history(client, start=history(client)["next"])["entries"]
    assert (oldest["stamp"], oldest["by"], oldest["is_first"]) == ("2001-01-01-120000", "", True)
    old = client.get("/api/history/version", query_string={"file": "Tag.yaml", "stamp": oldest["stamp"]}).json
    assert old["sheet"]["rows"][0]["power"] == "8 mW"


def test_every_record_in_a_workspace_of_release_384122d_is_in_its_history(tmp_path):
    with zipfile.ZipFile(ROOT / "tests/released/384122d/stored.zip") as stored:
        stored.extractall(tmp_path)
    workspace = Workspace(tmp_path / "workspace")
    client = create_app(workspace.folder / "rules", workspace).test_client()
    told = {name: history(client, file=name)["entries"] for name in workspace.products()}
    for name, entries in told.items():
        assert [bool(each["markets"]) for each in entries] == [True] * len(workspace.records(name)), name
    assert any(changes(each, "input") for entries in told.values() for each in entries)


def test_the_source_document_stays_with_the_product_and_an_edited_copy_is_refused(client, workspace):
    file = client.post("/api/upload", json={"name": "plan.csv", "text": "Mode,MHz"}).json
    save(client, document=file | {"settings": "distance=5 mm"})
    (workspace / "uploads" / file["sha256"]).unlink()
    reading = client.get("/api/product?file=Tag.yaml").json["document"]
    assert (reading["settings"], reading["edited"]) == ("distance=5 mm", False)
    assert base64.b64decode(client.get("/api/document", query_string=file).json["base64"]) == b"Mode,MHz"
    (workspace / "documents" / file["sha256"] / "plan.csv").write_text("Other", "utf-8")
    assert client.get("/api/document", query_string=file).status_code == 422


def test_a_save_sorts_last_though_the_clock_was_put_back(tmp_path):
    (tmp_path / "2999-01-01-120000.save.json").touch()
    assert next_stamp(tmp_path) == "2999-01-01-120000_001"
