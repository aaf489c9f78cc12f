import os
import shutil
import subprocess
import sys

import pytest

from rfexempt.web.app import create_app
from rfexempt.web.workspace import Workspace

PATIENCE_MS = 60_000
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture
def rules_dir(tmp_path):
    (tmp_path / "rules").mkdir()
    return tmp_path / "rules"


@pytest.fixture(scope="module")
def _served_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("served") / "workspace"


@pytest.fixture
def workspace(_served_folder):
    """Not yet made. Its path is the same for a module's tests, so that they can share one server."""
    shutil.rmtree(_served_folder, ignore_errors=True)
    return _served_folder


@pytest.fixture
def client(rules_dir, workspace):
    return create_app(rules_dir, Workspace(workspace)).test_client()


@pytest.fixture(scope="module")
def address(_served_folder):
    """The real command, serving on a free loopback port."""
    command = [sys.executable, "-m", "rfexempt", "serve", "--port", "0", "--no-browser", "--workspace", _served_folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def browser():
    names = (
        [os.environ["RFEXEMPT_CHROMIUM"]] if os.environ.get("RFEXEMPT_CHROMIUM") else ["chromium", "chromium-browser"]
    )
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        stop = pytest.fail if os.environ.get("RFEXEMPT_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("no browser: put chromium on PATH, or set RFEXEMPT_CHROMIUM to its path")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture
def page(browser, address, workspace):
    """The open workbench. A script error, a breach of the content policy or a request elsewhere fails the test."""
    for folder in ("products", "rules"):
        (workspace / folder).mkdir(parents=True)
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    page, trouble = context.new_page(), []
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("console", lambda message: "Content Security Policy" in message.text and trouble.append(message.text))
    own = (address, "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
    page.goto(address)
    page.get_by_text("No products yet").wait_for()
    yield page
    context.close()
    assert trouble == []
