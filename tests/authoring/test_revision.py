import json

import pytest
import yaml
from amending import BASE, MINE, amend
from helpers import run, verdict
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import rfexempt
from rfexempt.authoring.editing.revision import Revision
from rfexempt.engine.checks.examples import run_examples
from rfexempt.language.yaml_editing import with_value
from rfexempt.language.yaml_nodes import parse_document
from rfexempt.rulesets.catalog import find_home
from rfexempt.support.errors import Source

RULE, EXAMPLE = "sar-exclusion-within-50mm", "a wrist has the higher threshold"
WRIST = {"frequency": "2402 MHz", "power": "24 mW", "distance": "5 mm", "exposure": "extremity"}
STYLES = [
    "",
    "constants:  # one\nrules:\nwithdraw:\n# two\n",
    "constants: {numeric_threshold_10g: {value: 6, basis: primary}}  # one\nwithdraw: [appendix_b,]  # two\n",
    """
    constants:
        # one
        numeric_threshold_10g:
            value: 6  # two
            summary: >-
                Folded # text.

    # three
    rules:
    -   id: sar-exclusion-within-50mm
        at_most: >-
            numeric_threshold
            + 1
        # four
    tables:
      appendix_a:
        cells:
          2450: [1, 2, 3, 4, 5,  # five
                 6, 7, 8, 9, 10]
    withdraw:
    - appendix_b  # six
    """,
]


def opened(folder, text):
    amend(folder, text)
    return Revision.open(find_home(MINE, folder))


@pytest.mark.parametrize("text", STYLES)
def test_every_change_lands_and_every_comment_stays(tmp_path, text):
    revision = (
        opened(tmp_path, text)
        .set_constant("numeric_threshold_10g", "5.0")
        .set_fields(RULE, {"at_most": "min(numeric_threshold, 9)", "summary": 'Says: "no", # twice'})
        .set_fields("distance_mm", {"at_most": "5000", "basis": "practice"})
        .set_cell("appendix_a", "2450", "10", "18")
        .set_band("general_mpe_mw_cm2", "1500", "1.00")
        .set_example(RULE, EXAMPLE, None, {"limit": "5.0", "passed": False})
        .set_example(RULE, "mine", WRIST, {"value": "7.4"})
        .withdraw_example(RULE, "exactly 3.05 rounds up")
        .withdraw("sum-of-ratios")
        .set_key("title", "2.0")
    )
    assert rfexempt.load_ruleset(MINE, tmp_path).title != "2.0"
    revision.save()
    mine = rfexempt.load_ruleset(MINE, tmp_path)
    found = verdict(mine, **WRIST)
    assert (mine.title, found.limit, set(found.unconfirmed)) == ("2.0", 5, {RULE, "numeric_threshold_10g"})
    assert mine.provisions[RULE].summary == 'Says: "no", # twice'
    assert mine.names["appendix_a"].cells[7][1].text == "18"
    assert "sum-of-ratios" not in mine.provisions
    results = {each.name: each.faults for each in run_examples(mine).results if each.provision == RULE}
    assert (results[EXAMPLE], results["mine"], "exactly 3.05 rounds up" in results) == ((), (), False)
    for word in ("one", "two", "three", "four", "five", "six"):
        assert (f"# {word}" in revision.texts["ruleset.yaml"]) == (f"# {word}" in text)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.text(st.characters(codec="utf-8"), max_size=12) | st.text("a1 :#,[]{}'\"-.e\n", max_size=6))
def test_any_text_comes_back_as_it_was_given(text):
    for start in ("a: {b: 1}\n", "a:\n  b: 1\n"):
        written = parse_document(with_value(Source("f", start), ["a", "b"], text), [])["a"]["b"]
        assert written.data == text


def test_an_entry_that_outgrows_its_line_is_spread_out(tmp_path):
    words = "Invented words. " * 5 + "End"
    revision = opened(tmp_path, "").set_fields(RULE, {"at_most": "min(numeric_threshold, 9)", "summary": words})
    assert max(map(len, revision.texts["ruleset.yaml"].splitlines())) <= 120
    assert revision.build().provisions[RULE].summary == words


def test_a_file_with_anchors_is_left_to_its_author(tmp_path):
    revision = opened(tmp_path, "constants: {numeric_threshold_1g: &n {value: 2}, numeric_threshold_10g: *n}")
    with pytest.raises(rfexempt.RuleError, match="anchor &n"):
        revision.set_constant("numeric_threshold_1g", "1")


def test_a_copy_of_an_amendment_has_its_hash_and_an_editor_accepts_both(tmp_path):
    path = amend(tmp_path, STYLES[3] + "routes: [{id: mpe, basis: primary, when: null}]")
    run("rules", "new", "copy@v1", "--from", MINE, "--rules-dir", tmp_path)
    assert rfexempt.load_ruleset("copy@v1", tmp_path).sha256 == rfexempt.load_ruleset(MINE, tmp_path).sha256
    schema = Draft202012Validator(json.loads((tmp_path / "copy/v1/amendment.schema.json").read_bytes()))
    document = json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8"))))
    assert list(schema.iter_errors(document)) == []
    assert not schema.is_valid({"amends": BASE, "constants": {"a": {"valeu": 1}}})
