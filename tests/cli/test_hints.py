"""What a message suggests must be what was meant, and must work when pasted."""

import re
import shlex

import pytest
from helpers import REFERENCE, V06, run


def amendment(tmp_path, base, text=""):
    folder = tmp_path / "my rules"
    run("rules", "new", "own@v1", "--from", base, "--amend", "--rules-dir", folder)
    with (folder / "own/v1/ruleset.yaml").open("a", encoding="utf-8") as file:
        file.write(text)
    return "--rules-dir", folder


def test_a_changed_threshold_needs_no_command_to_recalculate_its_tables(tmp_path):
    flags = amendment(tmp_path, V06, "constants:\n  numeric_threshold_1g: {value: 2.5}\n")
    assert "appendix" not in run("rules", "check", "own@v1", *flags).stdout


def test_the_command_that_confirms_a_table_finds_the_users_rules(tmp_path):
    flags = amendment(tmp_path, "rss102@issue6")
    inputs = ("--set", "frequency=2450 MHz", "--set", "power=1 mW", "--set", "gain=0 dBi", "--set", "distance=5 mm")
    command = re.search("rfexempt (rules confirm .*)", run("evaluate", "--rules", "own@v1", *inputs, *flags).stdout)[1]
    result = run(*shlex.split(command.replace("FILE", "-")), stdin="No table stands here.")
    assert (result.exit_code, result.stderr) == (1, "")
    assert "--rules-dir" not in run("evaluate", "--rules", "rss102@issue6", *inputs).stdout


@pytest.mark.parametrize(
    ("typed", "meant"), [("nope.yaml", []), ("devise.yaml", ["device.yaml"]), ("b.yml", ["b.yaml"])]
)
def test_a_shared_ending_does_not_make_file_names_alike(tmp_path, typed, meant):
    for name in ("b.yaml", "device.yaml"):
        (tmp_path / name).touch()
    assert re.findall('did you mean "(.*)"', run("evaluate", tmp_path / typed).stderr) == meant


def test_the_first_word_of_an_input_suggests_it():
    assert 'did you mean "duty_cycle"?' in run("headroom", REFERENCE, "--for", "duty").stderr
