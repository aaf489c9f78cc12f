"""The one table of inputs, and what was said besides about how the product is used."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.devices.settling import ASSUMED
from rfexempt.devices.writing import source_figures
from rfexempt.engine.device import Device, Transmitter
from rfexempt.engine.positions import at_position, positions_of
from rfexempt.engine.results.model import Evaluation
from rfexempt.reports.exhibit.document import (
    Block,
    BoundSection,
    Bullets,
    ExhibitTable,
    Paragraph,
    filled_table,
    notes,
    titled,
)
from rfexempt.reports.exhibit.title_block import Paperwork
from rfexempt.reports.words.glossary import Glossary
from rfexempt.rulesets.model import Input
from rfexempt.support.errors import listed

_TOGETHER = re.compile("together|simultaneous|same time|at once|at a time")
_FLAGS = {"true": "Yes", "false": "No"}
_IN_ONE_UNIT = re.compile(r"([-+<>≤≥±~–.\d ]*\d) *([^\d\s,±~\-][^\d,±~]*)")


def input_blocks(paperwork: Paperwork, glossaries: Sequence[Glossary], bound: BoundSection) -> Iterator[Block]:
    """The table of inputs, and the notes under it."""
    evaluations, device = paperwork.evaluations, _as_judged(paperwork)
    table = _table(device, glossaries)
    yield replace(table, caption=table.caption + f", but at the {bound.title}" * bool(bound.title))
    if bound.title:
        calculated = f"The {bound.title}{f' of {bound.whose}' * bool(bound.whose)} was calculated."
        yield Paragraph(f"{calculated} It stands in place of any figure that was declared.", "note")
    yield from notes(_workings(evaluations))
    yield from notes((each.name, each.note) for each in device.transmitters if each.note)
    yield from notes(_group_inputs(device, glossaries))
    if answers := [_without_place(each) for each in device.answers if ASSUMED not in each]:
        yield Paragraph("The source of these figures left some points open. They were settled as follows.", "lead")
        yield Bullets(answers)
    if assumed := _assumed(device):
        text = "The source leaves these points open. Each answer below was assumed, and no other changes a verdict."
        yield Paragraph(text, "lead")
        yield Bullets([f"{question} Assumed: {answer}." for question, answer in assumed.items()])
    if device.source and device.source.slips:
        text = "The source has these errors. This exhibit takes the inputs from it, and recalculates every result."
        yield Paragraph(text, "lead")
        yield Bullets(device.source.slips)


def _as_judged(paperwork: Paperwork) -> Device:
    """The device as the filed markets judged it. Each evaluation holds only its own transmitters and inputs."""
    merged: dict[str, Transmitter] = {}
    for each in (transmitter for evaluation in paperwork.evaluations for transmitter in evaluation.device.transmitters):
        merged[each.name] = merged.get(each.name, each).supplied(each.entries)
    whole, differ = paperwork.assessment.device, len({each.device.left_out for each in paperwork.evaluations}) > 1
    judged = (replace(merged[e.name], markets=e.markets * differ) for e in whole.transmitters if e.name in merged)
    groups = tuple(group for each in paperwork.evaluations for group in each.device.simultaneous or ())
    return replace(paperwork.evaluations[0].device, transmitters=tuple(judged), simultaneous=groups)


def left_out_paragraph(evaluation: Evaluation) -> Paragraph | None:
    if not (names := evaluation.device.left_out):
        return None
    verb = "is" if len(names) == 1 else "are"
    return Paragraph(f"{listed(names)} {verb} not sold in this market, and {verb} left out of this assessment.")


def _assumed(device: Device) -> dict[str, str]:
    """Each question that nobody answered, and the answer that was taken, without their places in the user's file."""
    parts = (each.partition(ASSUMED) for each in (*device.answers, *device.notes))
    return {_without_place(asked): taken.partition(", as at ")[0].strip(" .") for asked, mark, taken in parts if mark}


def _without_place(sentence: str) -> str:
    """The sentence without a leading place in the user's file, such as "plan.xlsx, Sheet1, F2: "."""
    return re.sub(r"^.*?\.\w{2,5}(:\d+)*(, [^:]*)?: ", "", sentence, count=1).strip()


def _table(device: Device, glossaries: Sequence[Glossary]) -> ExhibitTable:
    """The inputs as typed, in a row for each position."""
    views = {name: at_position(device, name).transmitters for name in positions_of(device)} or {"": device.transmitters}
    rows = [(view[index], name) for index in range(len(device.transmitters)) for name, view in views.items()]
    assumed = {(each.transmitter, each.input, each.text) for each in source_figures(device) if each.assumed}
    typed = [{entry.key: entry.text for entry in each.entries} for each, _ in rows]
    header = ["Transmitter", "Antenna", "Position"]
    columns = [[each.name for each, _ in rows], [each.antenna for each, _ in rows], [name for _, name in rows]]
    specs: dict[str, tuple[Input, Glossary]] = {}
    for glossary in glossaries:
        for key, spec in glossary.ruleset.transmitter.inputs.items():
            specs.setdefault(key, (spec, glossary))
    for key in sorted(specs, key=lambda key: not all(key in each for each in typed)):  # what all rows give comes first
        spec, glossary = specs[key]
        stated_in_words = spec.option and len({each.get(key) for each in typed}) == 1
        if stated_in_words or not any(key in each for each in typed):
            continue
        texts = [each.get(key, spec.default_text) for each in typed]
        title, cells = _column(spec, texts, glossary)
        marks = (
            " (assumed)" * ((each.name, key, text) in assumed) for (each, _), text in zip(rows, texts, strict=True)
        )
        header.append(title)
        columns.append([cell + mark for cell, mark in zip(cells, marks, strict=True)])
    header.append("Markets")
    columns.append([", ".join(each.markets) for each, _ in rows])
    return filled_table("Transmitters, as declared", header, list(zip(*columns, strict=True)))


def _column(spec: Input, texts: list[str], glossary: Glossary) -> tuple[str, list[str]]:
    """One input's header and cells. A unit that the whole column shares moves to the header."""
    title = glossary.words(spec).title or spec.heading
    if spec.type == "flag":
        return title, [_FLAGS.get(text.lower(), text) for text in texts]
    split = {text: _IN_ONE_UNIT.fullmatch(text) for text in texts if text}
    units = {match[2] if match else "" for match in split.values()}
    unit = units.pop() if len(units) == 1 and spec.unit else ""
    known = glossary.ruleset.units.find(unit)
    cells = [match[1] if unit and (match := split.get(text)) else text for text in texts]
    return titled(title, known.symbol if known else unit), cells


def _workings(evaluations: Sequence[Evaluation]) -> Iterator[tuple[str, str]]:
    """The working of each input that was not typed as a plain figure, after its transmitter's name."""
    for evaluation in evaluations:
        for verdict in evaluation.transmitters:
            for step in (each for each in verdict.trace if each.kind == "input" and each.working):
                yield verdict.name, f"{evaluation.ruleset.inputs[step.note].heading}: {step.working}."


def _group_inputs(device: Device, glossaries: Sequence[Glossary]) -> Iterator[tuple[str, str]]:
    labels = {key: each.label(spec) for each in glossaries for key, spec in each.ruleset.group.inputs.items()}
    for group in device.simultaneous or ():
        for entry in (each for each in group.entries if each.key in labels):
            where = f" ({entry.position})" * bool(entry.position)
            yield " + ".join(each.text for each in group.antennas) + where, f"The {labels[entry.key]} is {entry.text}."


def option_sentences(evaluation: Evaluation, glossary: Glossary, used: set[str]) -> Iterator[str]:
    """The methods that were picked, and those that were taken by default where a verdict hung on them."""
    for option in evaluation.options:
        spec = evaluation.ruleset.inputs[option.key]
        if spec.id in used or not option.default:
            words = glossary.wording.of(spec, value=option.value)
            yield (words and words.text) or f"The method chosen for the {glossary.label(spec)} is “{option.value}”."


def judged_alone(evaluation: Evaluation) -> bool:
    """Whether there are several transmitters, and nothing says which of them transmit together."""
    return evaluation.judged_alone and not evaluation.simultaneous


def what_transmits_together(evaluation: Evaluation) -> str:
    """Sentences on which antennas transmit simultaneously. A device with one transmitter needs none."""
    device = evaluation.device
    antennas = [each.antenna for each in device.transmitters if each.antenna]
    groups = dict.fromkeys(each.members for each in evaluation.simultaneous)
    assumed = any(_TOGETHER.search(asked + taken) for asked, taken in _assumed(device).items())
    if not groups:
        if len(device.transmitters) == 1:
            return ""
        if judged_alone(evaluation):
            return "Simultaneous transmission was not assessed."
        return f"The transmitters {'are assumed not to' if assumed else 'do not'} transmit simultaneously."
    verb = "are taken to transmit" if device.simultaneous is None else "transmit"
    verb = "are assumed, as the worst case, to transmit" if assumed else verb
    sentences = [
        f"{'The antennas ' * set(members).issubset(antennas)}{listed(members)} {verb} simultaneously."
        for members in groups
    ]
    if len(set(antennas)) < len(antennas):
        sentences.append("Each antenna carries one mode at a time, so its worst case is used.")
    return " ".join(sentences)
