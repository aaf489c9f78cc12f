"""Writing amendments for tests."""

import textwrap
from pathlib import Path

import rfexempt

# The release's content, whose pin always resolves, so that corrections of the shipped set move no figure here.
BASE = "kdb447498-d01@v06#a141b62c9322"
MINE = "mine@v1"


def amend(folder, text, name=MINE, base=BASE):
    """Write an amendment under `folder`, and return the path of its ruleset.yaml."""
    path = Path(folder, *name.split("@"), "ruleset.yaml")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"amends: {base}\n{textwrap.dedent(text).lstrip()}\n", "utf-8")
    return path


def amended(folder, text, name=MINE, base=BASE):
    amend(folder, text, name, base)
    return rfexempt.load_ruleset(name, folder)
