import pytest
from helpers import ROOT, run
from reading_helpers import figure, figures

from rfexempt.language.schema import schema_faults
from rfexempt.language.yaml_nodes import parse_document
from rfexempt.support.errors import Source


def test_the_shipped_vocabulary_follows_its_schema():
    source, faults = Source("vocabulary.yaml", (ROOT / "rules" / "vocabulary.yaml").read_text("utf-8")), []
    assert schema_faults("vocabulary", parse_document(source, faults)) == faults == []


def test_staff_add_words_for_sentences(tmp_path):
    (tmp_path / "vocabulary.yaml").write_text("sentences:\n  - {role: distance, units: [length], words: [abstand]}\n")
    assert figures("Der Abstand ist 10 mm.\n\nMHz,dBm\n2402,4", "--rules-dir", tmp_path) == [figure(4, mm=10)]


@pytest.mark.parametrize(
    "text",
    [
        "marks: {linear: 3}",
        "conditions: {exposure: {usual: body, choices: {body: nowhere}}}",
        "relations: [{gives: power, formula: power ^ 2, says: squared}]",
    ],
)
def test_a_faulty_vocabulary_is_named(tmp_path, text):
    (tmp_path / "vocabulary.yaml").write_text(text)
    table = "MHz,dBm,Gain,mm,Result\n2402,4,2,5,0.78"
    result = run("evaluate", "-", "--rules", "kdb447498-d01@v06", "--rules-dir", tmp_path, stdin=table)
    assert result.exit_code == 2 and "vocabulary.yaml:1" in result.stderr


def test_the_inputs_may_go_by_other_keys(tmp_path):
    (tmp_path / "vocabulary.yaml").write_text("power: {gain: gewinn}")
    written = run("import", "-", "--rules-dir", tmp_path, stdin="MHz,dBm,Gain,cm,Result\n2412,30,6,20,0.792").stdout
    assert "gewinn: 6 dBi" in written
