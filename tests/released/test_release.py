"""Programs and files made for a release keep working. make.py wrote the fixtures with each release's own code."""

import json
import shutil
from pathlib import Path

import docx
import pytest
from released import surface
from released.surface import RELEASES

HERE = Path(__file__).parent
OFFERED = {release: json.loads((HERE / release / "offered.json").read_text()) for release in RELEASES}
CASES = {release: surface.cases_of(release) for release in RELEASES}

every_release = pytest.mark.parametrize("release", RELEASES)


def only(release):
    return pytest.mark.parametrize("release", [release])


def every(kind):
    return pytest.mark.parametrize(("release", "name"), [(r, name) for r in RELEASES for name in OFFERED[r][kind]])


@pytest.fixture(autouse=True)
def _among_the_stored_files(release, tmp_path, monkeypatch):
    shutil.unpack_archive(HERE / release / "stored.zip", tmp_path)
    monkeypatch.chdir(tmp_path)


def lost(release, kind, present):
    missing = {name: sorted({*facts} - {*present.get(name, ())}) for name, facts in OFFERED[release][kind].items()}
    return {name: facts for name, facts in missing.items() if facts}


def same_figures(verdicts):
    return [{key: pytest.approx(v) if isinstance(v, float) else v for key, v in each.items()} for each in verdicts]


@every_release
def test_python_names_keep_their_arguments_and_fields(release):
    assert lost(release, "python", surface.python_names(CASES[release].handed_out())) == {}


@every_release
def test_commands_keep_their_flags(release):
    assert lost(release, "flags", surface.flags()) == {}


@every("json")
def test_json_keeps_its_keys(release, name):
    assert {*OFFERED[release]["json"][name]} - {*surface.json_keys(name)} == set()


@every_release
def test_batch_keeps_its_columns(release):
    assert lost(release, "batch", {each: surface.batch_columns(each) for each in CASES[release].BATCHES}) == {}


@every_release
def test_web_routes_keep_their_answers(release):
    assert lost(release, "web", surface.web_answers(CASES[release].call_routes)) == {}


@every("devices")
def test_a_stored_device_gets_the_same_rules_and_figures(release, name):
    released, present = OFFERED[release]["devices"][name], surface.verdicts(CASES[release].DEVICES[name])
    assert present["sha256"] == released["sha256"]
    assert present["verdicts"] == same_figures(released["verdicts"])


@pytest.mark.parametrize(("release", "name"), [(r, name) for r in RELEASES for name in CASES[r].RECORDS])
def test_a_record_verifies_and_opens_without_the_folder_of_its_rules(release, name):
    shutil.rmtree("lab")
    released = OFFERED[release]["devices"][name]
    hashes = released["sha256"].split()
    checked = json.loads(surface.run(f"verify records/{name}.json --format json").stdout)
    assert checked["verified"], checked["difference"]
    assert checked["ruleset"]["sha256"] == hashes[0]
    assert [each["sha256"] for each in checked["rulesets"]] == hashes
    assert checked["origin"] in (["custom"] if name in CASES[release].OWN_SETS else ["shipped", "superseded"])
    status = 0 if checked["passed"] else 1
    explained = surface.run(f"explain records/{name}.json")
    assert explained.exit_code == status
    assert all(each["name"] in explained.stdout for each in released["verdicts"])
    assert surface.run(f"report records/{name}.json --output exhibit.html").exit_code == status
    assert hashes[0][:12] in Path("exhibit.html").read_text("utf-8")


@only("384122d")
def test_a_workspace_opens_whole(release):
    assert lost(release, "workspace", surface.workspace()) == {}


@only("384122d")
def test_the_history_in_a_workspace_verifies(release):
    records = list(Path("workspace/records").glob("*/*.json"))
    checks = [json.loads(surface.run(f"verify {path.as_posix()} --format json").stdout) for path in records]
    assert [each["verified"] for each in checks] == [True] * 3


@only("384122d")
def test_a_confirmation_has_not_lapsed(release):
    (tag,) = surface.verdicts("devices/confirmed.yaml --rules-dir lab --confirmed-only")["verdicts"]
    assert (tag["limit"], tag["unconfirmed"]) == (5.0, [])


@every_release
def test_pinning_again_keeps_the_pin(release):
    before = Path("devices/ratios.yaml").read_bytes()
    assert surface.run("pin devices/ratios.yaml").exit_code == 0
    assert Path("devices/ratios.yaml").read_bytes() == before


@only("4e205c9")
def test_a_set_that_includes_the_shared_files_passes_its_examples(release):
    assert surface.run("rules test lab@v2 --rules-dir lab").exit_code == 0


@only("4e205c9")
def test_a_lab_template_lends_its_letterhead_and_styles(release):
    assert surface.run("report devices/ratios.yaml --template letterhead.docx --output out.docx").exit_code == 0
    exhibit = docx.Document("out.docx")
    assert exhibit.sections[0].header.paragraphs[0].text == "Letterhead of the lab"
    assert {each.style.font.name for each in exhibit.paragraphs if each.style.name == "Heading 1"} == {"Georgia"}
    assert "ABC-W1" not in exhibit.element.xml
