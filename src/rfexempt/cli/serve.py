"""rfexempt serve"""

import contextlib
from pathlib import Path

import click

from rfexempt.rulesets.catalog import find_homes
from rfexempt.support.errors import printable
from rfexempt.support.extras import require

WORKSPACE_VARIABLE, USUAL_FOLDER = "RFEXEMPT_WORKSPACE", "rfexempt-workspace"


@click.command("serve")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="The port to listen on. 0 takes a free one.")
@click.option("--no-browser", is_flag=True, help="Print the address without opening a browser.")
@click.option(
    "--rules-dir",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="A folder of your own rule sets, in place of the workspace's. New revisions are saved here.",
)
@click.option(
    "--workspace",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    envvar=WORKSPACE_VARIABLE,
    metavar="DIR",
    help=f'The folder for products, records and rules. Also {WORKSPACE_VARIABLE}; else "{USUAL_FOLDER}" in your home.',
)
def command(port: int | None, no_browser: bool, rules_dir: Path | None, folder: Path | None) -> None:
    """Open the workbench in a browser, on this machine only."""
    for module in ("flask", "waitress"):
        require(module, "web", "The workbench")
    import threading
    import webbrowser

    from rfexempt.web.server import listen
    from rfexempt.web.workspace import Workspace

    workspace = Workspace((folder or Path.home() / USUAL_FOLDER).absolute())
    rules_dir = rules_dir or workspace.made("rules")
    find_homes(rules_dir)  # a folder that is at fault stops the command, not the page
    workspace.made("products")
    server, address = listen(port, rules_dir, workspace)
    click.echo(address)
    click.echo("The workbench is running at that address. Press Ctrl+C to stop it.", err=True)
    click.echo(printable(f"Products are kept in {workspace.folder}, and your own rules in {rules_dir}."), err=True)
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        server.run()
