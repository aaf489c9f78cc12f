"""Amending and confirming rules in headless Chromium, against the real command."""

import docx
import typst
from helpers import REFERENCE, V06, run
from playwright.sync_api import expect
from web.steps import (
    add_market,
    apply,
    concludes,
    downloaded,
    drop,
    go,
    open_example,
    open_provision,
    press,
    review,
    save,
    save_rules,
)

AMENDED, CANADA = f"{V06}-amended", "rss102@issue6"
# An invented report. At 20 cm the densities are 316, 126 and 126 mW over 5027 cm², and the limit is f / 1500.
# Its two slips: Wi-Fi's density leaves out the gain, and LoRa has the limit of the row above.
REPORT = """
#set page(flipped: true)
= RF exposure evaluation of a field logger
The radios do not transmit simultaneously.
#table(columns: 7,
  [Mode], [Frequency (MHz)], [Output power (dBm)], [Antenna gain (dBi)], [Distance (cm)],
  [Power density (mW/cm²)], [Limit (mW/cm²)],
  [LTE Band 12], [699], [23.00], [2.00], [20], [0.063], [0.466],
  [Wi-Fi], [2412], [18.00], [3.00], [20], [0.013], [1.000],
  [LoRa], [915], [20.00], [1.00], [20], [0.025], [1.000],
)
"""


def test_from_a_dropped_report_to_the_exhibit_under_an_amendment(page, workspace, tmp_path):
    (tmp_path / "logger.typ").write_text(REPORT, "utf-8")
    drop(page, "logger.pdf", typst.compile(str(tmp_path / "logger.typ")))
    add_market(page, V06, first=True)
    expect(page.locator("td.slip")).to_have_text(["0.013✕ should be 0.025", "1.000✕ should be 0.610"])
    page.locator(".figures li", has_text="LoRa").get_by_role("button", name="Frequency").click()
    expect(page.locator("#pages .shown")).to_have_text("915")

    add_market(page, CANADA)
    review(page)
    go(page, "Verdicts")
    expect(page.locator(".by-market thead th")).to_have_text(["Transmitter", "US", "Canada"])
    concludes(page, "Pass")
    save(page)
    (record,) = (workspace / "records/logger").glob("*.record.json")
    assert run("verify", record).exit_code == 0

    open_provision(page, V06, "Power density limit, general population")
    press(page, "Change")
    press(page, "Start")
    page.get_by_label("300 to 1500").fill("frequncy_mhz / 15000")
    expect(page.locator(".checked mark")).to_have_text("frequncy_mhz")
    page.get_by_label("300 to 1500").fill("frequency_mhz / 15000")  # 0.047 for the LTE band
    apply(page)
    press(page, "Review and save")
    expect(page.locator("#review-difference .summary").first).to_contain_text("frequency_mhz / 15000")
    expect(page.locator("#review-products li")).to_have_text(["LTE Band 12: Compliant → Exceeds limit"])
    expect(page.locator("#review-examples")).to_contain_text("changes inherited examples")
    expect(page.locator("#review-flips img.chart")).to_be_visible()
    amendment = workspace / "rules/kdb447498-d01/v06-amended/ruleset.yaml"
    assert "15000" not in amendment.read_text("utf-8")
    save_rules(page)
    assert "frequency_mhz / 15000" in amendment.read_text("utf-8")

    go(page, "Products")
    page.get_by_label("What would change under").select_option(AMENDED)
    expect(page.locator("#product-list")).to_contain_text("1 of 1 product would change")
    press(page, "Open under this revision")
    concludes(page, "Not passed")
    go(page, "Exhibit")
    with downloaded(page, "Download exhibit").open("rb") as exhibit:
        text = " ".join(docx.Document(exhibit).element.itertext())
    assert AMENDED in text
    assert CANADA in text


def test_forms_and_text_edit_one_draft_and_comments_survive(page, workspace):
    open_example(page, REFERENCE.name)
    open_provision(page, V06, "Numeric threshold, 1-g SAR")
    press(page, "Start an amendment")
    press(page, "Start")
    expect(page.locator("#rules h1")).to_contain_text(AMENDED)
    go(page, "Text")
    text = page.locator("#yaml").input_value() + "constants:\n  numeric_threshold_1g:\n    value: N  # see the memo\n"
    page.locator("#yaml").fill(text.replace("value: N", "value: three"))
    expect(page.locator(".gutter .faulty").first).to_have_text(str(text.count("\n")))
    page.locator("#yaml").fill(text.replace("value: N", "value: 2.0"))

    page.reload()
    open_provision(page, AMENDED, "Numeric threshold, 1-g SAR")
    press(page, "Change")
    page.get_by_label("Value").fill("0.8")
    apply(page)
    expect(page.locator(".formulas")).to_contain_text("0.8")
    press(page, "Add an example")
    given = {"Name": "the new figure", "Frequency": "2402 MHz", "Distance": "5 mm", "Power": "1 mW", "Figure": "0.8"}
    for label, typed in given.items():
        page.get_by_role("dialog").get_by_label(label, exact=True).fill(typed)
    apply(page)
    expect(page.locator("article")).to_contain_text("The new figure")

    page.keyboard.press("Control+s")
    expect(page.locator("#review-products tr.changed").first).to_contain_text("EDR GFSK")  # at 0.9
    expect(page.locator("#review-warnings")).to_contain_text("would be provisional")
    press(page, "Accept the new figures")
    expect(page.locator("#review-examples .banner.pass")).to_be_visible()
    save_rules(page)
    saved = (workspace / "rules/kdb447498-d01/v06-amended/ruleset.yaml").read_text("utf-8")
    assert "value: 0.8  # see the memo" in saved
    assert run("rules", "test", AMENDED, "--rules-dir", workspace / "rules").exit_code == 0


def test_a_provision_is_confirmed_against_a_dropped_document(page, workspace):
    go(page, "Rules")
    page.get_by_role("link", name=CANADA, exact=True).click()
    go(page, "Confirm")
    row = page.locator("#still-open tr", has=page.get_by_label("Confirm total-exposure-ratio", exact=True))
    expect(row.locator(".formulas")).to_contain_text("Must be at most")
    row.get_by_role("checkbox").check()
    drop(page, "standard.txt", b"The exposure ratios must sum to at most 1.\n")
    page.get_by_label("Confirmed by").fill("Rules owner")
    press(page, "Record the confirmation")
    expect(page.locator("#rules h1")).to_contain_text(f"{CANADA}-checked")
    expect(page.locator("#still-open")).to_be_visible()
    assert page.get_by_label("Confirm total-exposure-ratio", exact=True).count() == 0
    assert "Rules owner" in (workspace / "rules/rss102/issue6-checked/ruleset.yaml").read_text("utf-8")


def test_a_mandatory_limit_takes_a_pass_away_and_a_fault_of_units_is_shown(page):
    open_example(page, REFERENCE.name)
    save(page)
    go(page, "Rules")
    page.get_by_role("link", name=V06, exact=True).click()
    press(page, "Add a mandatory limit")
    press(page, "Start")
    typed = {"Title": "House limit", "Figure": "conducted_mw", "Must be at most": "3.2 mW", "Clause": "H1"}
    for label, text in (typed | {"Source": "House rules"}).items():
        page.get_by_role("dialog").get_by_label(label, exact=True).fill(text)
    apply(page)
    expect(page.locator("article tr", has_text="House limit").first).to_contain_text("mandatory")
    press(page, "Review and save")
    expect(page.locator("#review-products li b").first).to_be_visible()
    expect(page.locator("#review-products li:has(b)").first).to_contain_text("8DPSK")  # 5.320 dBm is 3.40 mW

    go(page, "Provisions")
    page.locator(".contents").get_by_role("link", name="House limit").click()
    press(page, "Change")
    page.get_by_label("Must be at most").fill("distance_mm")
    expect(page.locator(".checked .faults")).to_contain_text("mm")
