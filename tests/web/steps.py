"""What a user does in the browser. Each step waits for the page, and never for the clock."""

import base64
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect

ENGINEER = "RF engineer"
_PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""
_DROP = """([name, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), (each) => each.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


@contextmanager
def serving(workspace, port=0):
    """The real command on a loopback port: its process and its address."""
    options = ["--port", str(port), "--no-browser", "--workspace", workspace]
    with subprocess.Popen([sys.executable, "-m", "rfexempt", "serve", *options], stdout=subprocess.PIPE) as server:
        try:
            yield server, server.stdout.readline().decode().strip()
        finally:
            server.terminate()


def at_rest(page):
    """Until the rule sets have loaded, a view may still be drawn again."""
    expect(page.locator("main")).to_have_attribute("aria-busy", "false")
    expect(page.locator(".working:visible")).to_have_count(0)
    expect(page.locator("main")).to_have_attribute("aria-busy", "false")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def go(page, name):
    link = page.locator("nav:visible").get_by_role("link", name=name, exact=True)
    link.click()
    expect(link).to_have_attribute("aria-current", "page")
    at_rest(page)


def paste(page, text):
    page.evaluate(_PASTE, text)


def drop(page, name, content):
    page.evaluate(_DROP, [name, base64.b64encode(content).decode()])


def cell(page, column, row=1):
    return page.get_by_label(f"{column}, row {row}", exact=True)


def concludes(page, word):
    expect(page.locator("#conclusion strong")).to_have_text(word)


def add_market(page, rules, first=False):
    if first:
        page.get_by_text("Which rules apply?").wait_for()
        at_rest(page)
    else:
        press(page, "Add a market")
    press(page, f"Add: {rules}")
    expect(page.locator("#markets")).to_contain_text(rules)
    at_rest(page)


def open_example(page, name):
    press(page, "Examples")
    page.get_by_label("Example", exact=False).last.select_option(name)
    press(page, "Open")
    concludes(page, "Pass")


def save(page):
    press(page, "Save")
    expect(page.locator("#saved")).to_contain_text("Saved as")
    at_rest(page)


def work_as(page, name):
    page.locator("#author").click()
    page.get_by_label("Your name").fill(name)
    press(page, "Continue")


def apply(page):
    press(page, "Apply")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.locator("#save-status")).to_have_text("Not saved")


def save_rules(page):
    page.locator("#save-rules").click()
    expect(page.locator("#save-status")).to_have_text("Saved")
    expect(page.locator("main")).to_have_attribute("aria-busy", "false")


def review(page):
    press(page, "I have read these passages")
    expect(page.locator("#review .banner")).to_contain_text("Reviewed by")
    at_rest(page)


def open_provision(page, rules, title):
    go(page, "Rules")
    page.get_by_role("link", name=rules, exact=True).click()
    page.get_by_label("Find a provision").fill(title)
    page.locator(".contents").get_by_role("link", name=title).click()
    expect(page.locator("article h2")).to_have_text(title)


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name, exact=True).last.click()
    return download.value.path()
