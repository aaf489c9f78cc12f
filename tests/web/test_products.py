import shutil

import pytest
from helpers import D04, ROOT, V06, run

from rfexempt.web.app import create_app

# 8 / 5 x sqrt(2.402) is 2.5, which v06 excludes. D04 and Canada allow under 4 mW there.
ROW = {"name": "BLE", "frequency": "2402 MHz", "power": "8 mW", "gain": "0 dBi", "distance": "5 mm"}
SHEET = {"markets": [V06], "details": {"name": "Tag"}, "rows": [ROW]}


def save(client, sheet=SHEET, **more):
    return client.post("/api/product/save", json={"sheet": sheet, **more})


def resave(client, kept, sheet=SHEET, **more):
    return save(client, sheet, file=kept["file"], version=kept["version"], **more)


def opened(client, name):
    return client.get("/api/product", query_string={"file": name})


def listed(client, **query):
    return client.get("/api/products", query_string=query).json["products"]


def test_a_save_is_a_pinned_device_file_with_a_record_each_time(client, workspace):
    kept = resave(client, save(client).json).json
    assert f"rules: {V06}#" in (workspace / "products/Tag.yaml").read_text("utf-8")
    assert run("evaluate", workspace / "products/Tag.yaml").exit_code == 0
    assert len(kept["records"]) == 2
    assert run("verify", workspace / "records/Tag" / kept["records"][0]).exit_code == 0


def test_markets_positions_options_and_answers_come_back_as_they_were_saved(client):
    sheet = client.post("/api/read", json={"example": "watch.yaml"}).json["sheet"]
    sheet |= {"options": {"distance_reading": "interpolate"}, "answers": ["Row 2: Which? Answer: this."]}
    kept = save(client, sheet).json
    again = opened(client, kept["file"]).json["sheet"]
    assert again == sheet | {"markets": kept["markets"], "rules": kept["markets"][0]}
    assert [each.partition("#")[0] for each in kept["markets"]] == sheet["markets"]


def test_a_file_that_changed_on_disk_is_never_overwritten(client, workspace):
    kept, path = save(client).json, workspace / "products/Tag.yaml"
    path.write_text("theirs", "utf-8")
    assert resave(client, kept).json["faults"][0]["code"] == "changed-on-disk"
    assert save(client, SHEET | {"details": {"name": "TAG"}}).json["file"] == "TAG-2.yaml"
    assert path.read_text("utf-8") == "theirs"


def test_comments_at_the_top_are_kept_and_others_go_only_with_consent(client, workspace):
    path = workspace / "products" / save(client, SHEET | {"rows": [ROW | {"name": "Ant #1"}]}).json["file"]
    path.write_text(f"# By hand\n{path.read_text('utf-8')}", "utf-8")
    assert resave(client, opened(client, path.name).json).status_code == 200
    path.write_text(path.read_text("utf-8").replace("8 mW", "8 mW  # measured"), "utf-8")
    kept = opened(client, path.name).json
    assert resave(client, kept).json["faults"][0]["code"] == "comments"
    assert resave(client, kept, drop_comments=True).status_code == 200
    assert path.read_text("utf-8").startswith("# By hand\nformat: 1")


def test_a_product_without_a_verdict_is_saved_without_a_record(client):
    kept = save(client, SHEET | {"rows": [ROW | {"power": "8"}]}).json
    assert (kept["recorded"], kept["records"]) == (False, [])
    assert "unit" in listed(client)[0]["faults"][0]["message"]


def test_the_list_has_each_market_and_what_a_revision_would_change(client, workspace):
    save(client, SHEET | {"markets": [V06, "rss102@issue6"]})
    save(client, SHEET | {"markets": ["en62479@2010"], "details": {"name": "Zed"}})
    (workspace / "products/broken.yaml").write_text("transmitters: [", "utf-8")
    broken, tag, zed = listed(client, revision=D04)
    assert broken["faults"]
    assert [(each["name"], each["passed"]) for each in tag["markets"]] == [("US", True), ("Canada", False)]
    (effect,) = tag["effects"]
    assert (effect["index"], effect["rules"], effect["after"]["passed"]) == (0, D04, False)
    assert [(each["name"], each["flips"]) for each in effect["changes"]] == [("BLE", True)]
    assert zed["effects"] == []


def test_a_pinned_product_whose_rules_are_gone_is_judged_from_its_record(client, rules_dir):
    client.post("/api/revisions", json={"id": "lab@v1", "from": V06, "amend": True})
    pin = client.get("/api/ruleset?id=lab@v1").json["pin"]
    save(client, SHEET | {"markets": [pin]})
    shutil.rmtree(rules_dir / "lab")
    result = client.post("/api/evaluate", json={"sheet": opened(client, "Tag.yaml").json["sheet"]}).json
    assert result["passed"]
    assert "no longer on this computer" in result["standing"][0]


def test_a_removed_product_moves_aside_and_lends_its_records_to_no_other(client, workspace):
    client.post("/api/product/remove", json={"file": save(client).json["file"]})
    assert len(list((workspace / "removed").iterdir())) == 1
    assert save(client).json["file"] == "Tag-2.yaml"


@pytest.mark.parametrize(("name", "file"), [("../../up", "up.yaml"), ("CON", "CON-device.yaml"), ("手表", "手表.yaml")])
def test_a_products_name_is_never_a_path(client, workspace, name, file):
    assert save(client, SHEET | {"details": {"name": name}}).json["file"] == file
    assert [each.name for each in (workspace / "products").iterdir()] == [file]


def test_no_route_takes_a_path(client, workspace, tmp_path):
    kept = save(client).json
    shutil.copy(workspace / "products/Tag.yaml", tmp_path / "outside.yaml")
    for name in ("../../outside.yaml", str(tmp_path / "outside.yaml")):
        assert opened(client, name).status_code == 422
        assert resave(client, kept | {"file": name}).status_code == 422
        assert client.post("/api/product/remove", json={"file": name}).status_code == 422
        assert client.get("/api/product/record", query_string={"file": "Tag.yaml", "record": name}).status_code == 404


@pytest.mark.parametrize("folder", ["products", "records"])
def test_nothing_is_read_or_written_through_a_link_that_leaves_the_workspace(client, workspace, tmp_path, folder):
    outside = tmp_path / "outside"
    for each in (outside, workspace):
        each.mkdir()
    shutil.copy(ROOT / "examples/watch.yaml", outside)
    try:
        (workspace / folder).symlink_to(outside, target_is_directory=True)
    except OSError:
        pytest.skip("this account cannot make links")
    assert listed(client) == []
    assert save(client).status_code == 422
    assert [each.name for each in outside.iterdir()] == ["watch.yaml"]


def test_without_a_workspace_nothing_is_saved():
    assert "no workspace" in save(create_app().test_client()).json["faults"][0]["message"]


def test_the_caps_on_radiated_power_never_stand_in_for_a_set_on_exposure(client):
    caps = "cfr47-radiated-power@v1"
    save(client, SHEET | {"markets": [V06, caps]})
    for revision, index in ((D04, 0), (caps, 1)):
        assert [each["index"] for each in listed(client, revision=revision)[0]["effects"]] == [index]
    goes_with = {each["id"]: each["goes_with"] for each in client.get("/api/rulesets").json["rulesets"]}
    assert goes_with[V06] == [caps]
