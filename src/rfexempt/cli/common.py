"""Options and steps that several commands share."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property, wraps
from typing import Any, NoReturn

import click

from rfexempt.devices.loading import device_from_bytes
from rfexempt.devices.settings import device_from_settings, parse_settings, with_groups, with_settings
from rfexempt.engine.device import Device
from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.results import Evaluation
from rfexempt.rulesets.catalog import PATH_VARIABLE, find_homes, load_ruleset
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RfexemptError, RuleError, listed, named_place
from rfexempt.support.files import read_bytes

rules_option = click.option("--rules", metavar="ID", help="The rule set, FAMILY@REVISION. Overrides the file's own.")
rules_dir_option = click.option(
    "--rules-dir", multiple=True, metavar="DIR", help=f"A folder of your own rule sets. Also {PATH_VARIABLE}."
)
confirmed_only_option = click.option("--confirmed-only", is_flag=True, help="Leave out unconfirmed provisions.")
format_option = click.option(
    "--format", "output_format", type=click.Choice(["text", "json"]), default="text", help="Text (default) or JSON."
)


@dataclass(frozen=True)
class DeviceRequest:
    """What the user said about the device to read."""

    file: str | None
    settings: tuple[str, ...] = ()
    encoding: str | None = None
    rules_dir: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    simultaneous: tuple[str, ...] = ()

    @cached_property
    def data(self) -> bytes:
        """The file's content, kept because standard input can be read only once."""
        return b"" if self.file is None else read_bytes(self.file)

    def read(self, rules: str | None = None) -> Device:
        """With `rules`, a table may also use that rule set's own inputs as headers."""
        if self.file is not None:
            ruleset = None
            with suppress(RfexemptError):  # reported later, together with the device's own faults
                ruleset = load_ruleset(rules, self.rules_dir) if rules else None
            device = device_from_bytes(
                self.data,
                self.file,
                encoding=self.encoding,
                columns=self.columns,
                ruleset=ruleset,
                rules_dir=self.rules_dir,
            )
            return with_groups(device, self.simultaneous)
        if self.columns or self.simultaneous:
            raise click.UsageError("--column and --simultaneous need a FILE.")
        if not self.settings:
            raise click.UsageError('Give a FILE, or describe one transmitter with --set "KEY=VALUE".')
        return device_from_settings(parse_settings(self.settings))

    def ruleset(self, device: Device, rules: str | None) -> RuleSet:
        """The rule set named by --rules, or else by the device. There is no "latest"."""
        if not rules and not device.rules:
            hint = f"give --rules with one of {listed(find_homes(self.rules_dir), 'or')}"
            raise InputError(*device.faults, Fault(device.place if self.file else None, "no rule set is named", hint))
        try:
            place = named_place("--rules") if rules else device.rules_place
            return load_ruleset(rules or device.rules, self.rules_dir, place=place)
        except RuleError as error:
            raise RuleError(*device.faults, *error.faults) from None

    def completed(self, device: Device, ruleset: RuleSet) -> Device:
        return with_settings(device, parse_settings(self.settings), ruleset) if self.file else device

    def with_rules(self, device: Device, rules: str | None) -> tuple[Device, RuleSet]:
        ruleset = self.ruleset(device, rules)
        device = self.completed(device, ruleset)
        if rules and device.rules and rules != device.rules:
            note = f"--rules {rules} overrides the file's own rule set, {device.rules}."
            device = replace(device, notes=(note, *device.notes))
        return device, ruleset

    def evaluate(self, rules: str | None, confirmed_only: bool = False) -> Evaluation:
        """A record is replayed under the rules that it holds."""
        if self.file is not None and self.data.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] in (b"{", b"\xff", b"\xfe"):
            from rfexempt.records.replay import evaluation_from_record, is_record

            if is_record(self.data):
                if rules or self.settings or self.columns or self.simultaneous:
                    hint = "leave out --rules, --set, --column and --simultaneous"
                    raise InputError(
                        Fault(named_place(self.file), "is a record, which fixes its rules and inputs", hint)
                    )
                evaluation = evaluation_from_record(self.data, self.file)
                if confirmed_only and not evaluation.confirmed_only:
                    raise InputError(Fault(named_place(self.file), "is a record made without --confirmed-only"))
                return evaluation
        return evaluate(*self.with_rules(self.read(rules), rules), confirmed_only=confirmed_only)


def takes_device(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the FILE argument and the options for reading it, gathered as its `request`."""

    @click.argument("file", required=False)
    @click.option(
        "--set", "settings", multiple=True, metavar='"KEY=VALUE"', help="An input that the file lacks, with its unit."
    )
    @click.option(
        "--column", "columns", multiple=True, metavar='"HEADER=INPUT"', help="What a table's column holds, or ignored."
    )
    @click.option(
        "--simultaneous", multiple=True, metavar='"A,B"', help="Antennas that transmit together; or all, or none."
    )
    @click.option("--encoding", metavar="NAME", help="The file's encoding if it is not Unicode, such as gbk.")
    @rules_dir_option
    @wraps(function)
    def with_request(**options: Any) -> Any:
        request = DeviceRequest(**{each.name: options.pop(each.name) for each in fields(DeviceRequest)})
        return function(request=request, **options)

    return with_request


def echo_json(data: Any) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def finish(passed: bool) -> NoReturn:
    click.get_current_context().exit(0 if passed else 1)
