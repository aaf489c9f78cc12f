"""What the user can do when a document gives no verdict: answer its questions, or run a command that would work."""

import re
import sys
from collections.abc import Collection, Iterable, Sequence

import click

from rfexempt.support.commands import quoted
from rfexempt.support.errors import Fault, InputError, counted, listed, printable
from rfexempt.support.questions import MEND, Question, QuestionError

_SETTING = re.compile(r'--set "(\w+)=')


def command_line(name: str | None = None, more: Sequence[str] = (), without: Collection[str] = ()) -> str:
    """The running command, or another with its file and options, as it would be typed."""
    context = click.get_current_context()
    words = [
        "rfexempt",
        name or context.info_name or "",
        *filter(None, [context.params["file"]]),
        *(more if name else ()),
    ]
    for option in context.command.params:
        given = context.params.get(option.name or "")
        if given and given != option.default and option.name not in ("file", *without):
            values = [given] if isinstance(given, str | bool) else given
            words += [word for value in values for word in (option.opts[0], value) if isinstance(word, str)]
    return " ".join(map(quoted, [*words, *(() if name else more)]))


def lacking_inputs(error: InputError) -> dict[str, list[Fault]]:
    """Sort the faults that ask for an input by its key."""
    lacking: dict[str, list[Fault]] = {}
    for fault in error.faults:
        if fault.code in ("missing", "needs-input") and (key := _SETTING.search(fault.hint)):
            lacking.setdefault(key[1], []).append(fault)
    return lacking


def with_command(error: InputError, further: Sequence[str] = ()) -> InputError:
    """Ask once for each input that a document lacks, as a flag, because it cannot be edited as a device file can.

    `further` are the inputs that the rules may need as well, once they have those. Like faults share a line.
    """
    from rfexempt.reading.account.questions import folded

    lacking = lacking_inputs(error)
    asked = {fault for own in lacking.values() for fault in own}
    others = folded([each for each in error.faults if each not in asked])
    if not lacking:
        return error if len(others) == len(error.faults) else InputError(*others)
    faults = []
    for name, (first, *more) in lacking.items():
        example = re.search(rf'"{name}: ([^"]*)"', first.hint)
        message = first.message + (f", and the same holds in {counted(len(more), 'more row')}" if more else "")
        faults.append(Fault(first.place, message, f"for example {example[1]}" if example else "", first.code))
    advice = f"The document does not state {'it' if len(lacking) == 1 else 'them'}."
    advice += f" The rules may then need {listed(further)} too." if further else ""
    flags = [word for name in (*lacking, *further) for word in ("--set", f"{name}=...")]
    run = Fault(None, f"{advice} With your own figure in place of the dots, run:", command_line(None, flags), "command")
    return InputError(*faults, run, *others)


def can_prompt(file: str | None) -> bool:
    return file != "-" and sys.stdin.isatty() and sys.stdout.isatty() and sys.stderr.isatty()


def prompted(questions: Iterable[Question]) -> list[str]:
    """ID=ANSWER words. Raises QuestionError if the answer is to mend the document."""
    answers = []
    for question in questions:
        click.echo(str(Fault(question.place, question.text)), err=True)
        for number, each in enumerate(question.answers, 1):
            click.echo(printable(f"  {number}. {each.label}"), err=True)
        chosen = question.answers[click.prompt("Answer", type=click.IntRange(1, len(question.answers)), err=True) - 1]
        if chosen.key == MEND:
            raise QuestionError(question)
        click.echo(printable(f"Next time, give {question.flag(chosen)}") + "\n", err=True)
        answers.append(f"{question.id}={chosen.key}")
    return answers
