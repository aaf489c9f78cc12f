"""The README and the guides work as they are written, and the manual's links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from helpers import EXAMPLES, ROOT, run

PAGES = sorted([ROOT / "README.md", ROOT / "rules/README.md", *(ROOT / "docs").rglob("*.md")])
TRIED = ["README.md", "rules/README.md"]
TRIED += [f"docs/guides/{name}.md" for name in ("judge-a-product", "check-a-filing", "answer-an-auditor")]


def squeezed(text):
    return " ".join(text.split())


def run_line(line):
    """A line that does not exit with 0 says so in a comment."""
    command, _, status = line.partition("# exits ")
    result = run(*shlex.split(command)[1:])
    assert result.exit_code == int(status or 0), f"{line}\n{result.output}"
    return result.stdout


@pytest.mark.parametrize("page", TRIED)
def test_the_commands_of_a_page_print_what_it_shows(page, tmp_path, monkeypatch):
    """A yaml block is the file that the prose before it names last. An output block was just printed."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for prose, kind, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL):
        if kind == "sh":
            lines = [line for line in block.splitlines() if line.removeprefix(".venv/bin/").startswith("rfexempt")]
            printed = "".join(map(run_line, lines)) or printed
        elif kind == "output":
            assert all(squeezed(part) in squeezed(printed) for part in block.split("...\n")), printed
        else:
            path = Path(re.findall(r"`(\S+\.yaml)`", prose)[-1])
            if (ROOT / path).exists():
                assert all(line in (ROOT / path).read_text("utf-8") for line in block.splitlines())
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(block, "utf-8")
    assert printed


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_to_a_file_and_heading(page):
    for target, anchor in re.findall(r"\]\(([^)#\s:]*)#?([^)\s:]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"
