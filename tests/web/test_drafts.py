import pytest
from helpers import ROOT, V06

OWN = "lab@strict"
THRESHOLD = "numeric_threshold_1g:\n    value: 3.0"
SHEET = {"rows": [{"frequency": "2402 MHz", "power": "8 mW", "distance": "5 mm"}]}  # 8 / 5 x sqrt(2.402) = 2.5


def files(client, name):
    return client.get("/api/files", query_string={"id": name}).json["files"]


def edit(file, text):
    return {file["name"]: {"text": text, "version": file["version"]}}


@pytest.fixture
def own(client):
    """The file of a new revision that holds the threshold."""
    assert client.post("/api/revisions", json={"id": OWN, "from": V06}).json == {"id": OWN}
    return next(each for each in files(client, OWN) if THRESHOLD in each["text"])


def draft(client, own, value, path="draft"):
    edits = edit(own, own["text"].replace(THRESHOLD, THRESHOLD.replace("3.0", value)))
    return client.post(f"/api/{path}", json={"id": OWN, "edits": edits, "against": V06, "sheet": SHEET}).json


def test_a_draft_shows_its_failing_examples_and_flips_without_being_saved(client, own):
    result = draft(client, own, "2.0")
    assert 0 < result["examples"]["passed"] < result["examples"]["total"]
    assert [each["passed"] for each in result["device"]["rows"][0]["verdicts"]] == [True, False]
    assert {each["passes_now"] for each in draft(client, own, "2.0", "draft/search")["flips"]} >= {False}
    assert own in files(client, OWN)


def test_a_drafts_fault_is_at_its_line(client, own):
    fault = draft(client, own, "three")["faults"][0]
    assert fault["file"] == own["name"]
    assert own["text"].split("\n")[fault["line"] - 1].strip() == "value: 3.0"


def test_saving_writes_the_file_and_a_second_save_from_the_old_version_is_refused(client, own, rules_dir):
    path = rules_dir / "lab" / "strict" / own["name"]
    assert client.post("/api/save", json={"id": OWN, "edits": edit(own, "# first\n")}).status_code == 200
    refused = client.post("/api/save", json={"id": OWN, "edits": edit(own, "# second\n")})
    assert refused.json["faults"][0]["code"] == "changed-on-disk"
    assert path.read_text() == "# first\n"


def test_a_revision_saved_with_a_bad_include_can_still_be_opened(client, own):
    main = files(client, OWN)[0]
    client.post("/api/save", json={"id": OWN, "edits": edit(main, "include: [missing.yaml]\n")})
    assert files(client, OWN)[0]["text"] == "include: [missing.yaml]\n"
    assert "missing.yaml" in client.post("/api/draft", json={"id": OWN}).json["faults"][0]["message"]


def test_a_shipped_revision_is_read_only(client):
    listed = files(client, V06)
    assert not any(each["editable"] for each in listed)
    main = listed[0]
    assert client.post("/api/save", json={"id": V06, "edits": edit(main, main["text"])}).status_code == 422
    assert (ROOT / "rules/kdb447498-d01/v06/ruleset.yaml").read_text(encoding="utf-8") == main["text"]


def test_saving_takes_no_path(client, own, tmp_path):
    for name in ("../../../outside.yaml", str(tmp_path / "outside.yaml")):
        assert client.post("/api/save", json={"id": OWN, "edits": edit(own | {"name": name}, "")}).status_code == 422
    assert not (tmp_path / "outside.yaml").exists()


def test_nothing_is_written_through_a_link_that_leaves_the_folder(client, own, rules_dir, tmp_path):
    outside = tmp_path / "outside"
    (rules_dir / "lab").rename(outside)
    try:
        (rules_dir / "lab").symlink_to(outside, target_is_directory=True)
    except OSError:
        pytest.skip("this account cannot make links")
    assert client.post("/api/save", json={"id": OWN, "edits": edit(own, "")}).status_code == 422
    assert client.post("/api/revisions", json={"id": "lab@other", "from": V06}).status_code == 422
    assert [each.name for each in outside.iterdir()] == ["strict"]


@pytest.mark.parametrize("name", [V06, OWN, "../up@v1", "lab@../up", "plain", ""])
def test_a_new_revision_needs_a_sound_id_of_its_own(client, own, name):
    assert client.post("/api/revisions", json={"id": name, "from": V06}).status_code == 422


def test_a_blank_set_starts_sound_and_its_history_names_who_started_it(client):
    client.post("/api/revisions", json={"id": OWN, "blank": True, "by": "Rules owner"})
    checked = client.post("/api/draft", json={"id": OWN, "against": OWN}).json
    assert (checked["faults"], checked["provisional"], checked["changes"]) == ([], "", [])
    assert [each["by"] for each in client.get(f"/api/rules/history?id={OWN}").json["saves"]] == ["Rules owner"]
