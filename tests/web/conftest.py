import os
import shutil

import pytest
from web.steps import ENGINEER, at_rest, serving

from rfexempt.web.app import create_app
from rfexempt.web.workspace import Workspace

PATIENCE_MS = 120_000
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
    with serving(_served_folder) as (_, address):
        yield address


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
def new_tab(browser):
    """Opens the workbench in a tab. A script error, a breach of the content policy or a request elsewhere fails."""
    context, trouble = browser.new_context(viewport={"width": 1280, "height": 900}), []
    context.set_default_timeout(PATIENCE_MS)
    context.add_init_script(f"if (location.host) localStorage['rfexempt.author'] ??= '{ENGINEER}'")
    own = ("http://127.0.0.1:", "data:", "blob:")
    context.on("weberror", lambda error: trouble.append(str(error.error)))
    context.on("console", lambda message: "Content Security Policy" in message.text and trouble.append(message.text))
    context.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
    context.on("response", lambda response: response.status < 500 or trouble.append(response.url))

    def opened(address):
        page = context.new_page()
        page.goto(address)
        at_rest(page)
        return page

    yield opened
    context.close()
    assert trouble == []


@pytest.fixture
def page(new_tab, address, workspace):
    for folder in ("products", "rules"):
        (workspace / folder).mkdir(parents=True, exist_ok=True)
    return new_tab(address)
