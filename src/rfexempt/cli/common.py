"""The device that a command is given: its FILE argument and options, and reading and judging it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, wraps
from typing import Any

import click

from rfexempt.cli.next_step import can_prompt, lacking_inputs, prompted, with_command
from rfexempt.cli.options import all_pages_option, answer_option, echo_json, reviewed_by_option, rules_dir_option
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.open_device import DocumentDevice, mapped, variants_of
from rfexempt.devices.settings import device_from_settings, parse_settings, with_groups, with_options, with_settings
from rfexempt.devices.settling import settled
from rfexempt.engine.assessment.markets import Assessment, assess
from rfexempt.engine.device import Device, market_texts, parse_markets
from rfexempt.rulesets.catalog import find_homes
from rfexempt.rulesets.markets import load_markets
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RuleError, listed, named_place
from rfexempt.support.files import is_pdf, read_bytes
from rfexempt.support.progress import terminal_progress
from rfexempt.support.questions import QuestionError


@dataclass(frozen=True)
class DeviceRequest:
    """What the user said about the device to read."""

    file: str | None
    settings: tuple[str, ...] = ()
    encoding: str | None = None
    rules_dir: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    simultaneous: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    answers: tuple[str, ...] = ()
    reviewed_by: str | None = None
    all_pages: bool = False

    @cached_property
    def data(self) -> bytes:
        """The file's content, kept because standard input can be read only once."""
        return b"" if self.file is None else read_bytes(self.file)

    @property
    def is_document(self) -> bool:
        """False for a file that has not been read."""
        try:
            return bool("data" in vars(self) and self.file and not is_device_file(self.data, self.file, self.encoding))
        except InputError:
            return False

    def reading_options(self, rules: str | Sequence[str] | None) -> dict[str, Any]:
        """The keyword arguments for reading the file as a document."""
        rulesets: list[RuleSet] = []
        if rules and not is_device_file(self.data, self.file or "", self.encoding):
            markets = load_markets(_markets_in(rules), self.rules_dir, named_place("--rules"))
            rulesets = [each for market in markets for each in market]
        as_given = ("encoding", "columns", "rules_dir", "answers", "reviewed_by", "all_pages")
        return {name: getattr(self, name) for name in as_given} | {
            "rulesets": rulesets,
            "settings": parse_settings(self.settings),
            "grouped": bool(self.simultaneous),
        }

    def read(self, rules: str | Sequence[str] | None = None, confirmed_only: bool = False) -> Device:
        """With `rules`, a table may also use those rule sets' own inputs as headers. Questions are still open."""
        if self.file is not None:
            with terminal_progress():
                device = device_from_bytes(
                    self.data, self.file, **self.reading_options(rules), confirmed_only=confirmed_only
                )
            return mapped(device, lambda each: with_options(with_groups(each, self.simultaneous), self.options))
        if self.columns or self.simultaneous or self.answers:
            raise click.UsageError("--column, --answer and --simultaneous need a FILE.")
        if not self.settings:
            raise click.UsageError('Give a FILE, or describe one transmitter with --set "KEY=VALUE".')
        return with_options(device_from_settings(parse_settings(self.settings)), self.options)

    def markets(self, device: Device, rules: str | Sequence[str] | None) -> tuple[tuple[RuleSet, ...], ...]:
        """The rule sets named by --rules, or else by the device. There is no "latest"."""
        named = _markets_in(rules)
        if not named and not device.markets:
            hint = f"give --rules with one of {listed(find_homes(self.rules_dir), 'or')}"
            if isinstance(device, DocumentDevice) and device.suggested:
                hint += f". The document speaks of {listed(device.suggested)}"
            faults = variants_of(device)[0].device.faults
            raise InputError(*faults, Fault(device.place if self.file else None, "no rule set is named", hint))
        try:
            place = named_place("--rules") if named else device.rules_place
            return load_markets(named or device.markets, self.rules_dir, place)
        except RuleError as error:
            raise RuleError(*variants_of(device)[0].device.faults, *error.faults) from None

    def ruleset(self, device: Device, rules: str | None) -> RuleSet:
        """For a command that takes one rule set."""
        first, *others = (each for market in self.markets(device, rules) for each in market)
        if others:
            place = named_place("--rules") if rules else device.rules_place
            raise InputError(Fault(place, "this command takes one rule set", f"choose it, as in --rules {first.id}"))
        return first

    def completed(self, device: Device, *rulesets: RuleSet) -> Device:
        entries = parse_settings(self.settings) if self.file else ()
        return mapped(device, lambda each: with_settings(each, entries, *rulesets))

    def with_markets(
        self, device: Device, rules: str | Sequence[str] | None, confirmed_only: bool = False, to_keep: bool = False
    ) -> tuple[Device, tuple[tuple[RuleSet, ...], ...]]:
        """The device as completed by the command line, naming the rule sets that are to judge it, and those sets.

        A document's open questions are settled, or raised if the verdict depends on them.
        """
        markets = self.markets(device, rules)
        device = self.completed(device, *(each for market in markets for each in market))
        device = settled(device, markets, confirmed_only=confirmed_only, rules_dir=self.rules_dir, to_keep=to_keep)
        named = _markets_in(rules)
        if named and device.markets and named != device.markets:
            new, old = (listed(market_texts(each)) for each in (named, device.markets))
            note = f"--rules {new} overrides the file's own rule set{'s' * (len(device.markets) > 1)}, {old}."
            device = replace(device, notes=(note, *device.notes))
        return device.naming(named) if named else device, markets

    def assess(self, rules: Sequence[str], confirmed_only: bool = False) -> Assessment:
        """A record is replayed under the rules that it holds."""
        if replayed := self.replayed(rules, confirmed_only):
            return replayed
        device, markets = self.with_markets(self.read(rules, confirmed_only), rules, confirmed_only)
        return assess(device, markets, confirmed_only=confirmed_only, rules_dir=self.rules_dir)

    def further_inputs(self, lacking: Sequence[str], rules: str | Sequence[str] | None) -> list[str]:
        """Find what the rules would ask for next, near the body or far from it, once they had the `lacking` inputs."""
        further: list[str] = []
        markets = [rules] if isinstance(rules, str) else rules or ()
        for ruleset in self.reading_options(rules)["rulesets"] if lacking else ():
            near = {key: spec.example for key, spec in ruleset.inputs.items() if key in lacking and spec.example}
            far = {
                x.key: f"{ruleset.headroom.farthest:g} {x.unit}"
                for x in ruleset.inputs.values()
                if ruleset.headroom and x.key == ruleset.headroom.distance and x.key in near
            }
            for figures in (near, near | far)[: 1 + len(far)]:
                trial = replace(self, settings=(*self.settings, *(f"{key}={text}" for key, text in figures.items())))
                vars(trial)["data"] = self.data
                try:
                    trial.assess(markets).ask_for_inputs()
                except InputError as error:
                    further += [key for key in lacking_inputs(error) if key not in (*lacking, *further)]
        return further

    def replayed(self, rules: Sequence[str], confirmed_only: bool) -> Assessment | None:
        """None unless the file is a record, or a PDF with its record attached for which no rule set is named."""
        is_json = self.data.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] in (b"{", b"\xff", b"\xfe")
        if self.file is None or not (is_json or (is_pdf(self.data) and not rules)):
            return None
        from rfexempt.records.replay import assessment_from_record, record_in

        if record_in(self.data) is None:
            return None
        if rules or replace(self, encoding=None, rules_dir=()) != DeviceRequest(self.file):
            hint = "leave out --rules, --set, --option, --column, --answer, --simultaneous and --reviewed-by"
            raise InputError(Fault(named_place(self.file), "is a record, which fixes its rules and inputs", hint))
        assessment = assessment_from_record(self.data, self.file, self.rules_dir)
        if confirmed_only and not assessment.evaluations[0].confirmed_only:
            raise InputError(Fault(named_place(self.file), "is a record made without --confirmed-only"))
        return assessment


def _markets_in(rules: str | Sequence[str] | None) -> tuple[tuple[str, ...], ...]:
    return parse_markets([rules] if isinstance(rules, str) else rules or ())


def takes_device(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the FILE argument and the options for reading it, gathered as its `request`."""

    @click.argument("file", required=False)
    @click.option(
        "--set", "settings", multiple=True, metavar='"KEY=VALUE"', help="An input that the file lacks, with its unit."
    )
    @click.option(
        "--option", "options", multiple=True, metavar="KEY=VALUE", help="A method that the rule set lets you pick."
    )
    @click.option(
        "--column", "columns", multiple=True, metavar='"HEADER=INPUT"', help="What a table's column holds, or ignored."
    )
    @click.option(
        "--simultaneous", multiple=True, metavar='"A,B"', help="Antennas that transmit together; or all, or none."
    )
    @answer_option
    @reviewed_by_option
    @all_pages_option
    @click.option("--encoding", metavar="NAME", help="The file's encoding if it is not Unicode, such as gbk.")
    @rules_dir_option
    @wraps(function)
    def with_request(**options: Any) -> Any:
        request = DeviceRequest(**{each.name: options.pop(each.name) for each in fields(DeviceRequest)})
        as_json = options.get("output_format") == "json"
        while True:
            try:
                return function(request=request, **options)
            except QuestionError as error:
                if as_json:
                    echo_json({"passed": False, "questions": [each.as_json() for each in error.questions]})
                if as_json or not can_prompt(request.file):
                    again = Fault(
                        None, "The verdict depends on this. Run the command again with a flag for each answer."
                    )
                    raise InputError(*error.faults, again) from None
                request = replace(request, answers=(*request.answers, *prompted(error.questions)))
            except InputError as error:
                if not request.is_document:
                    raise
                further = request.further_inputs(list(lacking_inputs(error)), options.get("rules"))
                raise with_command(error, further) from None

    return with_request
