"""Writes a release's stored.zip and offered.json with that release's own code. Run it once for a new release.

git worktree add ../released 384122d
PYTHONPATH="$PWD/../released/src:$PWD/tests" python -m released.make 384122d
"""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from released import surface

import rfexempt

HERE = Path(__file__).resolve().parent


def offered(cases):
    promises = {
        "workspace": surface.workspace() if Path("workspace").exists() else {},
        "python": surface.python_names(cases.handed_out()),
        "flags": surface.flags(),
        "json": {command: surface.json_keys(command) for command in cases.JSON_COMMANDS},
        "batch": {arguments: surface.batch_columns(arguments) for arguments in cases.BATCHES},
    }
    devices = {name: surface.verdicts(arguments) for name, arguments in cases.DEVICES.items()}
    promises["web"] = surface.web_answers(cases.call_routes)
    listed = {kind: {name: sorted(facts) for name, facts in each.items()} for kind, each in promises.items()}
    return listed | {"devices": devices}


def one_line_each(kinds):
    def lines(entries):
        return ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in entries.items())

    return "{\n" + ",\n".join(f' "{kind}": {{\n{lines(each)}\n }}' for kind, each in kinds.items()) + "\n}\n"


def make(release):
    checkout = Path(rfexempt.__file__).parents[2]
    commit = subprocess.check_output(["git", "-C", checkout, "rev-parse", "HEAD"], text=True)
    if not commit.startswith(release):
        sys.exit(f"rfexempt is imported from {checkout}, which is not a checkout of {release}.")
    cases = surface.cases_of(release)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(shutil.copytree(HERE / "typed", Path(folder, "in"))):
        cases.write_stored_files()
        for path in filter(Path.is_file, Path().rglob("*")):
            if any(str(local).encode() in path.read_bytes() for local in (folder, checkout, HERE)):
                sys.exit(f"{path} holds a path of this machine.")
        shutil.make_archive(str(HERE / release / "stored"), "zip")
        (HERE / release / "offered.json").write_text(one_line_each(offered(cases)))


if __name__ == "__main__":
    make(sys.argv[1])
