"""A rule set with a fault gives provisional verdicts, and the check behind that is paid for once."""

import pytest
from amending import amended
from authoring.own_rules import OWN, TAG
from helpers import evaluate_one, run

from rfexempt.engine.checks import examples, provisional


def reasons(ruleset):
    return [(each.kind, each.message) for each in evaluate_one(ruleset, **TAG).provisional]


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """An empty cache folder, in a process that remembers nothing."""
    monkeypatch.setenv(provisional.CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.setattr(provisional, "_remembered", {})
    return tmp_path / "cache"


def test_failing_examples_are_counted_and_strict_refuses_the_pass(own):
    words = ["evaluate", "--rules", OWN, "--rules-dir", own.folder, *(f"--set={k}={v}" for k, v in TAG.items())]
    assert run(*words, "--strict").exit_code == 0
    own.edit("limit: 16,", "limit: 17,")
    assert reasons(own.load()) == [("rules", "1 of this rule set's examples fails")]
    own.edit("limit: 200", "limit: 210")
    assert reasons(own.load()) == [("rules", "2 of this rule set's examples fail")]
    assert (run(*words).exit_code, run(*words, "--strict").exit_code) == (0, 2)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[10, 20, 40, 80]", "[10, 200, 40, 80]"),
        ("from: 1500", "from: 1600"),
        ("tables:", "values: {spare: {formula: 1}}\ntables:"),
        ("when: d_mm > 50,", "when: d_mm > 50 or 30 < d_mm < 20,"),
        ("    unit: mW\n", "    unit: mW\n    formula: 16\n"),
    ],
)
def test_a_fault_that_needs_no_probing_makes_a_verdict_provisional(own, old, new):
    own.edit(old, new)
    assert reasons(own.load()) == [("rules", '"rules check" finds 1 fault in this rule set')]


def test_a_superseded_base_leaves_a_verdict_final(own):
    assert reasons(amended(own.folder, "title: Only a title", base="kdb447498-d01@v06#183fc33bf481")) == []


def test_an_amendment_of_a_faulty_set_is_provisional_too(own):
    own.edit("from: 1500", "from: 1600")
    assert reasons(amended(own.folder, "title: Only a title", base=OWN))


def test_a_later_process_takes_the_result_from_the_cache(own, cache, monkeypatch):
    own.edit("limit: 16,", "limit: 17,")
    first = reasons(own.load())
    provisional._remembered.clear()
    monkeypatch.setattr(examples, "run_examples", None)
    assert reasons(own.load()) == first != []
    provisional._remembered.clear()
    monkeypatch.setattr(provisional, "__version__", "another")
    with pytest.raises(TypeError):  # another engine runs the examples itself
        reasons(own.load())


@pytest.mark.parametrize("content", [b"", b"\xff\0", b"[]", b'{"reasons": []}', b'{"key": "other", "reasons": []}'])
def test_a_corrupt_cache_hides_no_fault(own, cache, content):
    own.edit("limit: 16,", "limit: 17,")
    first = reasons(own.load())
    (stored,) = cache.rglob("*.json")
    stored.write_bytes(content)
    provisional._remembered.clear()
    assert reasons(own.load()) == first != []


def test_a_cache_that_cannot_be_written_changes_nothing(own, cache):
    cache.write_text("a file, where the folder should be")
    own.edit("limit: 16,", "limit: 17,")
    assert len(reasons(own.load())) == 1


def test_a_published_set_is_not_checked_again(cache):
    assert not evaluate_one(**TAG).provisional
    assert not cache.exists()
