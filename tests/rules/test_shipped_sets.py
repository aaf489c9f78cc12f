"""What holds for every shipped rule set."""

import json

import pytest
from helpers import D04, V05, V06, run

from rfexempt.rulesets.catalog import find_homes

SHIPPED = [V06, V05, D04, "rss102@issue6", "rss102@issue5", "en62479@2010", "en62311@2020"]
SHIPPED += ["cfr47-radiated-power@v1", "kdb680106-d01@v04", "rps-s1@rev1"]


def test_these_are_all_of_them():
    assert sorted(find_homes()) == sorted(SHIPPED)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_copy_has_no_fault_and_every_rule_passes_and_fails_in_an_example(name, tmp_path):
    """A copy holds the shared files as its own, so it is checked more strictly than the set itself."""
    assert run("rules", "new", "copy@v1", "--from", name, "--rules-dir", tmp_path).exit_code == 0
    checked = run("rules", "check", "copy@v1", "--rules-dir", tmp_path)
    assert checked.exit_code == 0, checked.output
    tested = run("rules", "test", name, "--format", "json")
    assert tested.exit_code == 0, tested.output
    (report,) = json.loads(tested.stdout)["rulesets"]
    assert report["unreached"] == report["never_passing"] == report["never_failing"] == []
