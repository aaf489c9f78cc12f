"""Reviews, history and the keeping of work in headless Chromium, against the real command."""

from urllib.parse import urlsplit

from helpers import REFERENCE, ROOT, V06
from playwright.sync_api import expect
from web.steps import (
    ENGINEER,
    add_market,
    apply,
    at_rest,
    cell,
    concludes,
    downloaded,
    drop,
    go,
    open_example,
    open_provision,
    paste,
    press,
    review,
    save,
    save_rules,
    serving,
    work_as,
)

REPORT, AMENDED = ROOT / "examples/tables/card-reader.pdf", f"{V06}-amended"
NOTED = "Mode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\tRemark\nBLE\t2402\t2\t5\tzork fitted"


def kept_by_the_server(page, power):
    """Waits for the request that gives the server this tab's work, once it holds that text."""
    return page.expect_response(lambda each: each.url.endswith("/unsaved") and power in (each.request.post_data or ""))


def set_threshold(page, value, reason):
    page.get_by_label("Value").fill(value)
    apply(page)
    press(page, "Review and save")
    page.get_by_label("Reason for the change").fill(reason)
    press(page, "Accept the new figures")
    expect(page.locator("#review-examples .banner.pass")).to_be_visible()
    save_rules(page)


def test_the_history_alone_says_who_changed_what_and_which_line_decided(page, workspace):
    drop(page, REPORT.name, REPORT.read_bytes())
    add_market(page, V06, first=True)
    expect(page.locator("#markets .verdict")).to_have_text("✓ Provisional pass")
    review(page)
    expect(page.locator("#markets .verdict")).to_have_text("✓ Pass")
    save(page)

    work_as(page, "Rules owner")
    open_provision(page, V06, "Numeric threshold, 1-g SAR")
    press(page, "Change")
    press(page, "Start")
    set_threshold(page, "2.5", "House margin")
    go(page, "Products")
    page.get_by_label("What would change under").select_option(AMENDED)
    press(page, "Open under this revision")
    concludes(page, "Pass")
    save(page)

    work_as(page, "Quality manager")
    open_provision(page, AMENDED, "Numeric threshold, 1-g SAR")
    press(page, "Change")
    set_threshold(page, "0.2", "Customer's requirement")
    go(page, "Products")
    expect(page.locator("#product-rows .verdict").first).to_have_text("✕ Not passed")
    press(page, "History of Card reader")

    flipped, moved, first = (page.locator(".version").nth(n) for n in range(3))
    lines = (workspace / "rules/kdb447498-d01/v06-amended/ruleset.yaml").read_text("utf-8").splitlines()
    line = next(number for number, text in enumerate(lines, 1) if "value: 0.2" in text)
    expect(flipped.locator(".verdict")).to_have_text("✕ Not passed")
    decisive = flipped.locator("tr", has_text="this line changed the verdict")
    expect(decisive.locator("th, td")).to_contain_text([f"v06-amended/ruleset.yaml:{line}", "2.5", "0.2"])
    expect(flipped.locator(".rule-saves > li")).to_contain_text([f"Quality manager saved {AMENDED}"])
    expect(flipped).to_contain_text("Customer's requirement")
    expect(moved.locator("h3")).to_contain_text("Rules owner")
    expect(first).to_contain_text(f"card-reader.pdf, reviewed by {ENGINEER}")
    assert downloaded(page, "card-reader.pdf").read_bytes() == REPORT.read_bytes()

    for each in (flipped, first):
        each.get_by_role("checkbox").check()
    expect(page.locator("#history-comparison .changed").first.locator("td")).to_have_text(["3.0", "0.2"])
    first.get_by_role("button", name="Restore").click()
    page.get_by_role("dialog").get_by_role("button", name="Restore").click()
    expect(page.locator(".version")).to_have_count(4)
    expect(page.locator(".version").first.locator(".verdict")).to_have_text("✓ Pass")

    go(page, "Verdicts")
    page.locator("#verdicts button.verdict").first.click()
    page.locator(".drawer .origins tr", has_text="dBm").first.get_by_role("link").click()
    expect(page.locator("#pages .shown")).to_be_visible()


def test_a_provisional_verdict_is_marked_everywhere_and_outlasts_edits_and_saves(page):
    paste(page, NOTED)
    add_market(page, V06, first=True)
    concludes(page, "Provisional pass")
    cell(page, "Power").fill("3 mW")
    paste(page, "Mode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\nWi-Fi\t2412\t1\t5")
    press(page, "Add below the rows")
    expect(cell(page, "Name", 2)).to_have_value("Wi-Fi")
    concludes(page, "Provisional pass")
    save(page)
    go(page, "Headroom")
    expect(page.locator("#bounds")).to_contain_text("This is not final")
    go(page, "Compare")
    page.get_by_label("Compare with").select_option("kdb447498-d01@v05")
    expect(page.locator("#comparison")).to_contain_text("This is not final")
    go(page, "History")
    expect(page.locator(".version .verdict")).to_have_text("✓ Provisional pass")
    go(page, "Products")
    expect(page.locator("#product-rows .verdict")).to_have_text("✓ Provisional pass")
    press(page, "device")
    go(page, "Document")
    expect(page.locator("#review .unread")).to_contain_text("zork fitted")
    review(page)
    go(page, "Verdicts")
    concludes(page, "Pass")


def test_a_saved_products_assumptions_are_judged_again_under_another_market(page, new_tab, address):
    # 6 mW passes in the US at any duty cycle. Canada allows 3 mW there.
    paste(page, "Mode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\tDuty cycle (%)\tGain (dBi)\nBLE\t2402\t6\t5\t1\t0")
    add_market(page, V06, first=True)
    save(page)
    later = new_tab(address)
    press(later, "device")
    concludes(later, "Pass")
    add_market(later, "rss102@issue6")
    expect(later.locator("#attention")).to_contain_text("a fraction or a percentage?")


def test_a_new_name_never_replaces_a_product_unasked(page, workspace):
    open_example(page, "watch.yaml")
    page.evaluate("localStorage['rfexempt.author'] = ''")
    press(page, "Save")
    page.get_by_label("Your name").fill("Project engineer")
    press(page, "Continue")
    expect(page.locator("#saved")).to_have_text("Saved as Watch.yaml")
    original = (workspace / "products/Watch.yaml").read_bytes()
    page.get_by_label("Product name").fill("Watch Pro")
    press(page, "Save")
    press(page, "Save as a new product")
    expect(page.locator("#saved")).to_have_text("Saved as Watch-Pro.yaml")
    press(page, "Save as…")
    press(page, "Save the copy")
    expect(page.locator("#saved")).to_have_text("Saved as Watch-Pro-copy.yaml")
    page.get_by_label("Product name").fill("Watch Max")
    press(page, "Save")
    press(page, "Rename Watch Pro (copy)")
    expect(page.locator("#saved")).to_have_text("Saved as Watch-Pro-copy.yaml")
    go(page, "Products")
    press(page, "Duplicate Watch")
    press(page, "Duplicate")
    expect(page.locator("#product-rows .name")).to_have_text(["Watch (copy)", "Watch Max", "Watch Pro", "Watch"])
    expect(page.locator("#product-rows tbody tr").last).to_contain_text("by Project engineer")
    assert (workspace / "products/Watch.yaml").read_bytes() == original


def test_two_tabs_and_a_killed_server_lose_nothing(new_tab, tmp_path):
    with serving(tmp_path) as (server, address):
        first, second = new_tab(address), new_tab(address)
        for tab, name, power in ((first, "First", "1.1 mW"), (second, "Second", "2.2 mW")):
            open_example(tab, REFERENCE.name)
            tab.get_by_label("Product name").fill(name)
            with kept_by_the_server(tab, power):
                cell(tab, "Power").fill(power)
        server.kill()
    cell(second, "Power").fill("3.3 mW")
    expect(second.locator("#verdicts")).to_contain_text("The workbench is not answering")
    second.close()

    with serving(tmp_path, urlsplit(address).port):
        first.reload()
        expect(cell(first, "Power")).to_have_value("1.1 mW")
        third = new_tab(address)
        expect(third.locator("#unsaved-work tr", has_text="First")).to_contain_text("Open in another tab")
        press(third, "Continue Second")
        expect(cell(third, "Power")).to_have_value("3.3 mW")
        at_rest(third)
        with third.expect_response(lambda each: each.url.endswith("/unsaved") and "work" not in each.request.post_data):
            save(third)

    with serving(tmp_path) as (_, another_address):  # where the browser's own storage is of no help
        fourth = new_tab(another_address)
        expect(fourth.locator("#unsaved-work tbody th")).to_have_text(["First"])
        press(fourth, "Continue First")
        expect(cell(fourth, "Power")).to_have_value("1.1 mW")


def test_two_tabs_on_one_product_keep_both_versions(page, new_tab, address, workspace):
    open_example(page, "watch.yaml")
    save(page)
    other = new_tab(address)
    press(other, "Watch")
    cell(other, "Power").fill("1 mW")
    cell(page, "Power").fill("2 mW")
    save(other)
    theirs = (workspace / "products/Watch.yaml").read_bytes()
    page.keyboard.press("Control+s")
    press(page, "Save mine as a copy")
    expect(page.locator("#saved")).to_have_text("Saved as Watch-2.yaml")
    assert (workspace / "products/Watch.yaml").read_bytes() == theirs
    assert "power: 2 mW" in (workspace / "products/Watch-2.yaml").read_text("utf-8")


def test_a_lab_is_set_once_and_the_exhibit_is_previewed(page):
    go(page, "Lab")
    page.get_by_label("Name of the lab").fill("Example Test Lab")
    press(page, "Add a signatory")
    page.get_by_label("Role of signatory 1").fill("Approved by")
    page.keyboard.press("Control+s")
    expect(page.locator("#toast")).to_contain_text("Saved")
    go(page, "Products")
    open_example(page, REFERENCE.name)
    go(page, "Exhibit")
    page.get_by_role("textbox", name="Remarks").fill("Tested with the lid open.")
    expect(page.get_by_alt_text("Page 1 of the exhibit")).to_be_visible()
    page.get_by_label("Format").select_option("html")
    exhibit = downloaded(page, "Download exhibit").read_text("utf-8")
    assert all(each in exhibit for each in ("Example Test Lab", "Approved by", "Tested with the lid open."))

    page.get_by_label("Format").select_option("pdf")
    page.get_by_label("Attach the record").check()
    drop(page, "filed.pdf", downloaded(page, "Download exhibit").read_bytes())
    expect(page.locator("#record .archived")).to_contain_text("It verifies")
