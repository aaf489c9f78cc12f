"""The entry point. A command's module is imported only when it runs."""

import atexit
import gc
import io
import sys
from importlib import import_module
from typing import Any

import click

from rfexempt.support.errors import RfexemptError
from rfexempt.version import __version__

# Each names a module of this package that has a `command`.
COMMANDS = {
    "evaluate": "evaluate",
    "explain": "explain",
    "headroom": "headroom",
    "compare": "compare",
    "report": "report",
    "review": "review",
    "audit": "audit",
    "batch": "batch",
    "import": "import_table",
    "template": "template",
    "pin": "pin",
    "verify": "verify",
    "rules": "rules",
    "serve": "serve",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"rfexempt.cli.{COMMANDS[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except RfexemptError as error:
            click.echo(str(error), err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(130)
        except BrokenPipeError:
            raise
        except OSError as error:
            click.echo(f"{error.filename or 'rfexempt'}: {error.strerror or error}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="rfexempt", message="%(prog)s %(version)s")
def cli() -> None:
    """Decide whether a radio product needs RF exposure (SAR) testing, and show which rule said so.

    \b
    Start with:
      rfexempt rules list
      rfexempt evaluate device.yaml
      rfexempt explain device.yaml

    Exit status: 0 if all passed; 1 if something did not pass, or a check found faults; 2 for bad input, rules or usage.
    """


def main() -> None:
    # Modules and rule sets last as long as the process, so searching them for garbage, as at exit, is wasted.
    gc.freeze()
    gc.set_threshold(200_000)  # so that a block of batch's rows is gone before the collector looks
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows would otherwise use a code page that lacks ≤ and most names.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    cli(prog_name="rfexempt")
