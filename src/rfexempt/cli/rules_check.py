"""rfexempt rules check, test and examples"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import click

from rfexempt.authoring.checking.check import check_files, warnings_about
from rfexempt.authoring.checking.unnoticed import unnoticed_figures
from rfexempt.authoring.editing.changed_examples import ChangedExample, changed_examples, with_accepted
from rfexempt.authoring.editing.revision import Revision
from rfexempt.cli.options import echo_json, finish, format_option, rules_dir_option
from rfexempt.engine.checks.examples import run_examples
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.layout import paragraph
from rfexempt.reports.rules.examples import changed_example_lines, unnoticed_lines
from rfexempt.rulesets.catalog import find_home, find_homes, load_ruleset
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, RuleError, counted, listed, named_place, printable


@dataclass
class _Findings:
    """`json` has further keys, and `lines` further lines for the terminal, which describe the faults in `described`."""

    faults: list[Fault]
    json: dict[str, Any]
    lines: list[str]
    described: list[Fault] = field(default_factory=list)


def _said(*sentences: str) -> list[str]:
    return [line for each in sentences for line in paragraph(each, "  ")]


def _examine(name: str | None, rules_dir: tuple[str, ...], as_json: bool, look: Callable[[str], _Findings]) -> None:
    """Report on one rule set or all. One that does not load is a finding, and the others are still examined."""
    rows = []
    for each in [name] if name else find_homes(rules_dir):
        find_home(each.partition("#")[0], rules_dir)  # an unknown id is bad usage, not a finding
        try:
            found = look(each)
        except RuleError as error:
            found = _Findings(list(error.faults), {}, _said("It does not load. Mend these, then run this again."))
        faults = found.faults
        rows.append({"id": each, "passed": not faults, "faults": [fault.as_json() for fault in faults]} | found.json)
        if not as_json:
            summary = printable(f"{each}: {counted(len(faults), 'fault') if faults else 'no faults'}")
            click.echo("\n".join([*(str(x) for x in faults if x not in found.described), summary, *found.lines]))
    passed = all(row["passed"] for row in rows)
    if as_json:
        echo_json({"passed": passed, "rulesets": rows})
    finish(passed)


@click.command("check")
@click.argument("name", metavar="[ID]", required=False)
@rules_dir_option
@format_option
def check(name: str | None, rules_dir: tuple[str, ...], output_format: str) -> None:
    """Find faults, gaps, overlaps and unreachable rules, in one rule set or in all."""

    def look(name: str) -> _Findings:
        files = load_ruleset(name, rules_dir).files if "#" in name else find_home(name, rules_dir).files()
        faults, loads, complete = check_files(name, files)
        lines = [] if loads else ["It does not load."]
        lines += [] if complete else ["These faults keep some checks from running. Mend them, then run this again."]
        warnings = warnings_about(load_ruleset(name, rules_dir), rules_dir) if loads else []
        lines += [f"Warning: {each.place}: {each.message}{f'; {each.hint}' * bool(each.hint)}" for each in warnings]
        more = {"loads": loads, "complete": complete, "warnings": [each.as_json() for each in warnings]}
        return _Findings(faults, more, _said(*lines))

    _examine(name, rules_dir, output_format == "json", look)


@click.command("test")
@click.argument("name", metavar="[ID]", required=False)
@rules_dir_option
@format_option
def test(name: str | None, rules_dir: tuple[str, ...], output_format: str) -> None:
    """Run the examples in one rule set or in all, and list the figures that none of them tests."""

    def look(name: str) -> _Findings:
        ruleset = load_ruleset(name, rules_dir)
        report = run_examples(ruleset)
        total, failed = len(report.results), len(report.failed)
        accepted = sum(each.example.accepted and not each.faults for each in report.results)
        changed = changed_examples(report)
        unnoticed = [] if ruleset.unit_faults else unnoticed_figures(ruleset, report)
        lacks = {"unreached": "reaches", "never_passing": "passes", "never_failing": "fails"}
        more: dict[str, Any] = {key: list(getattr(report, key)) for key in lacks}
        lines = _said(
            f"{total - failed} of {counted(total, 'example')} hold.",
            f"Accepted from the rules' own figures, and not as printed: {accepted} of them." * bool(accepted),
            *(f"No example {verb}: {listed(more[key])}." for key, verb in lacks.items() if more[key]),
        )
        lines += [*unnoticed_lines(unnoticed), *_changed_lines(ruleset.id, changed)]
        more |= {"examples": total, "failed": failed, "accepted": accepted}
        more |= {"changed": [x.as_json() for x in changed], "unnoticed": [x.as_json() for x in unnoticed]}
        described = [fault for each in report.failed if each.inherited and each.found for fault in each.faults]
        return _Findings(report.faults, more, lines, described)

    _examine(name, rules_dir, output_format == "json", look)


def _changed_lines(ruleset_id: str, changed: Sequence[ChangedExample]) -> list[str]:
    if not changed:
        return []
    return [
        f"The amendment changes {counted(len(changed), 'inherited example')}:",
        *changed_example_lines(changed),
        "Check each new figure against your source. Then accept all of them, or some by number, as in --accept 1,3:",
        printable("  " + suggested("rules", "examples", ruleset_id, "--accept", "all")),
    ]


@click.command("examples")
@click.argument("name", metavar="ID")
@click.option("--accept", default="", metavar="all|N,N", help="Restate these examples with their new figures.")
@click.option("--withdraw", default="", metavar="all|N,N", help="Withdraw these, even if --accept names them.")
@rules_dir_option
@format_option
def examples(name: str, accept: str, withdraw: str, rules_dir: tuple[str, ...], output_format: str) -> None:
    """Show the inherited examples that an amendment changes, old figure beside new, and accept the new figures.

    Exits 1 while a changed example is left.
    """
    ruleset = load_ruleset(name, rules_dir)
    report = run_examples(ruleset)
    changed = changed_examples(report)
    withdrawn = _chosen(changed, withdraw, "--withdraw")
    accepted = [each for each in _chosen(changed, accept, "--accept") if each not in withdrawn]
    lines: list[str] = []
    if accepted or withdrawn:
        revision = with_accepted(Revision.open(find_home(name, rules_dir)), accepted)
        for each in withdrawn:
            revision = revision.withdraw_example(each.provision, each.name)
        ruleset = revision.build()
        files = listed(map(str, revision.save()))
        done = {"Accepted, and marked as not printed": accepted, "Withdrawn": withdrawn}
        lines += [line for head, own in done.items() if own for line in (f"{head}:", *changed_example_lines(own))]
        lines += paragraph(f"Written to {files}.")
        report = run_examples(ruleset)
        changed = changed_examples(report)
    if output_format == "json":
        lists = {"changed": changed, "accepted": accepted, "withdrawn": withdrawn}
        found = {key: [each.as_json() for each in own] for key, own in lists.items()}
        echo_json({"passed": not changed, "ruleset": ruleset_json(ruleset)} | found)
    else:
        left = _changed_lines(ruleset.id, changed) or [printable(f"No inherited example of {ruleset.id} fails.")]
        if own_failures := len(report.failed) - len(changed):
            command = suggested("rules", "test", ruleset.id)
            left += paragraph(f"Of its own examples, {own_failures} must be corrected by hand: {command}")
        click.echo("\n".join([*lines, *left]))
    finish(not changed)


def _chosen(changed: list[ChangedExample], text: str, flag: str) -> list[ChangedExample]:
    if text.strip().lower() == "all":
        return changed
    by_number = {str(number): each for number, each in enumerate(changed, 1)}
    numbers = list(dict.fromkeys(re.findall(r"[^\s,;]+", text)))
    if unknown := [each for each in numbers if each not in by_number]:
        hint = f'give "all", or numbers from 1 to {len(changed)}' if changed else "no inherited example has changed"
        raise InputError(Fault(named_place(flag), f'no changed example has the number "{unknown[0]}"', hint))
    return [by_number[each] for each in numbers]
