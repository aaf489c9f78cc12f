"""rfexempt serve"""

import contextlib
from pathlib import Path

import click

from rfexempt.rulesets.catalog import find_homes
from rfexempt.support.extras import require


@click.command("serve")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="The port to listen on. 0 takes a free one.")
@click.option("--no-browser", is_flag=True, help="Print the address without opening a browser.")
@click.option(
    "--rules-dir",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="A folder of your own rule sets. New revisions are saved here.",
)
def command(port: int | None, no_browser: bool, rules_dir: Path | None) -> None:
    """Open the workbench in a browser, on this machine only."""
    for module in ("flask", "waitress"):
        require(module, "web", "The workbench")
    import threading
    import webbrowser

    from rfexempt.web.server import listen

    find_homes(rules_dir)  # a folder that is at fault stops the command, not the page
    server, address = listen(port, rules_dir)
    click.echo(address)
    click.echo("The workbench is running at that address. Press Ctrl+C to stop it.", err=True)
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        server.run()
