"""What the page says about the grid's own cells: which inputs are missing, and how a cell's text was worked out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from rfexempt.engine.device import Device
from rfexempt.engine.missing import MissingInput
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault
from rfexempt.web.api.payload import Json
from rfexempt.web.sheet import TRANSMITTERS


def input_json(spec: Input) -> Json:
    return {
        "key": spec.key,
        "heading": spec.heading,
        "label": spec.label,
        "summary": spec.summary,
        "required": spec.required,
        "option": spec.option,
        "numeric": spec.type == "number",
        "example": spec.example,
        "default": spec.default_text,
        "choices": ["true", "false"] if spec.type == "flag" else spec.choices,
    }


def _need(fault: MissingInput, rulesets: Sequence[RuleSet]) -> Json:
    spec = next(each.inputs[fault.key] for each in rulesets if fault.key in each.inputs)
    rows = sorted({each.line for each in fault.places if each.source == TRANSMITTERS})
    return input_json(spec) | {"names": [each.strip('"') for each in fault.subjects], "rows": rows}


def inputs_needed(faults: Sequence[Fault], rulesets: Sequence[RuleSet]) -> list[Json]:
    """One entry for each missing input, with the `names` that lack it and their `rows` in the grid."""
    return [_need(each, rulesets) for each in faults if isinstance(each, MissingInput)]


def workings(device: Device, rulesets: Sequence[RuleSet]) -> Iterator[Json]:
    """For a cell such as "LTE B12" or "1 ms / 8 ms", the figure that it stands for."""
    readers = {key: (spec, each.units) for each in reversed(rulesets) for key, spec in each.inputs.items()}
    for entry in (entry for each in device.transmitters for entry in each.entries):
        if entry.key in readers and not entry.position:
            spec, units = readers[entry.key]
            with suppress(Unreadable):
                if working := read_input(spec, entry.text, units).working:
                    yield {"row": entry.place.line, "key": entry.key, "text": f"= {working.rpartition(' = ')[2]}"}
