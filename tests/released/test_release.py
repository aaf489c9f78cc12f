"""Programs and files made for commit 4e205c9 keep working. make.py wrote the fixtures with that commit's code."""

import json
import shutil
from pathlib import Path

import docx
import pytest
from released import surface

HERE = Path(__file__).parent
OFFERED = json.loads((HERE / "offered.json").read_text())


@pytest.fixture(autouse=True)
def _among_the_stored_files(tmp_path, monkeypatch):
    shutil.unpack_archive(HERE / "stored.zip", tmp_path)
    monkeypatch.chdir(tmp_path)


def lost(kind, present):
    missing = {name: sorted({*OFFERED[kind][name]} - {*present.get(name, ())}) for name in OFFERED[kind]}
    return {name: facts for name, facts in missing.items() if facts}


def same_figures(verdicts):
    return [{key: pytest.approx(v) if isinstance(v, float) else v for key, v in each.items()} for each in verdicts]


def test_python_names_keep_their_arguments_and_fields():
    assert lost("python", surface.python_names()) == {}


def test_commands_keep_their_flags():
    assert lost("flags", surface.flags()) == {}


@pytest.mark.parametrize("command", OFFERED["json"])
def test_json_keeps_its_keys(command):
    assert {*OFFERED["json"][command]} - {*surface.json_keys(command)} == set()


def test_batch_keeps_its_columns():
    assert lost("batch", {arguments: surface.batch_columns(arguments) for arguments in surface.BATCHES}) == {}


def test_web_routes_keep_their_answers():
    assert lost("web", surface.web_answers()) == {}


@pytest.mark.parametrize("name", OFFERED["devices"])
def test_a_stored_device_gets_the_same_rules_and_figures(name):
    released, present = OFFERED["devices"][name], surface.verdicts(surface.DEVICES[name])
    assert present["sha256"] == released["sha256"]
    assert present["verdicts"] == same_figures(released["verdicts"])


@pytest.mark.parametrize("name", OFFERED["devices"])
def test_a_record_verifies_and_opens_without_the_folder_of_its_rules(name):
    shutil.rmtree("lab")
    checked = json.loads(surface.run(f"verify records/{name}.json --format json").stdout)
    assert checked["verified"], checked["difference"]
    assert checked["ruleset"]["sha256"] == OFFERED["devices"][name]["sha256"]
    assert checked["origin"] in (["custom"] if name in ("own-set", "own-includes") else ["shipped", "superseded"])
    status = 0 if checked["passed"] else 1
    explained = surface.run(f"explain records/{name}.json")
    assert explained.exit_code == status
    assert all(each["name"] in explained.stdout for each in OFFERED["devices"][name]["verdicts"])
    assert surface.run(f"report records/{name}.json --output exhibit.html").exit_code == status
    assert checked["ruleset"]["sha256"][:12] in Path("exhibit.html").read_text("utf-8")


def test_pinning_again_keeps_the_pin():
    before = Path("devices/ratios.yaml").read_bytes()
    assert surface.run("pin devices/ratios.yaml").exit_code == 0
    assert Path("devices/ratios.yaml").read_bytes() == before


def test_a_set_that_includes_the_shared_files_passes_its_examples():
    assert surface.run("rules test lab@v2 --rules-dir lab").exit_code == 0


def test_a_lab_template_lends_its_letterhead_and_styles():
    assert surface.run("report devices/ratios.yaml --template letterhead.docx --output out.docx").exit_code == 0
    exhibit = docx.Document("out.docx")
    assert exhibit.sections[0].header.paragraphs[0].text == "Letterhead of the lab"
    assert {each.style.font.name for each in exhibit.paragraphs if each.style.name == "Heading 1"} == {"Georgia"}
    assert "ABC-W1" not in exhibit.element.xml
