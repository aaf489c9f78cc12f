"""A product in headless Chromium, against the real command."""

import zipfile

import docx
from helpers import D04, REFERENCE, ROOT, V06, run
from playwright.sync_api import expect
from web.steps import (
    ENGINEER,
    add_market,
    at_rest,
    cell,
    concludes,
    downloaded,
    drop,
    go,
    open_example,
    paste,
    press,
    save,
)

# The tables of the public exhibit for FCC ID 2BLQT-AC83, which sums to 0.36.
HEADER = "Mode\tMax Power(dBm)\tMax Power(mW)\tFrequency(MHz)\tMin. distance(mm)\tCalc. thresholds\tlimit"
FILED = f"""BLE

{HEADER}
GFSK\t3.265\t2.12\t2402\t5\t0.66\t3.0

EDR

{HEADER}
GFSK\t4.288\t2.38\t2402\t5\t0.83\t3.0
π/4 DQPSK\t4.942\t3.12\t2402\t5\t0.97\t3.0
8DPSK\t5.320\t3.40\t2402\t5\t1.06\t3.0

NFC

Frequency (MHz)\tElectric Field (dBuV/m)\tPower to antenna (dBm)\tPower to antenna (mW)\tMin. distance(mm)\tLimit (mW)
13.56\t100.07\t4.87\t3.07\t50\t443
"""
DOUBTFUL = "Mode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\tDuty cycle (%)\nBLE\t2402\t{}\t5\t1"


def test_pasted_tables_give_the_filed_sum_a_trail_a_chart_and_an_exhibit(page):
    paste(page, FILED)
    add_market(page, V06, first=True)
    expect(page.locator("#grid tbody tr")).to_have_count(5)
    go(page, "Document")
    expect(page.locator("td.slip")).to_have_text(["2.38✕ should be 2.68"])  # 10 ^ 0.4288
    go(page, "Verdicts")
    cell(page, "Antenna", 5).fill("Loop")
    cell(page, "Antenna").fill("PCB")
    cell(page, "Antenna").press("Control+d")
    expect(page.locator(".verdict-figures tbody tr").last).to_contain_text("0.36")
    go(page, "Headroom")
    expect(page.locator("#margins tbody tr")).to_have_count(5)
    expect(page.locator("#chart img")).to_have_js_property("complete", True)
    assert page.locator("#chart img").evaluate("image => image.naturalWidth") > 0

    go(page, "Exhibit")
    with downloaded(page, "Download exhibit").open("rb") as exhibit:
        tables = docx.Document(exhibit).tables
    assert any("0.36" in each.text for table in tables for row in table.rows for each in row.cells)

    go(page, "Verdicts")
    page.locator("button.verdict").first.press("Enter")
    expect(page.locator(".drawer .lead")).to_contain_text("a) of kdb447498-d01@v06, because 0.6 is at most the limit")
    expect(page.locator(".drawer .origins tr", has_text="3.265 dBm")).to_contain_text("From line 4")
    page.locator(".drawer").get_by_role("link", name="4.3.1-standalone.yaml").first.click()
    expect(page.locator("article pre")).to_contain_text("basis: quoted")


def test_a_changed_cell_takes_the_verdict_down_at_once_and_survives_a_reload(page):
    open_example(page, REFERENCE.name)
    standing = cell(page, "Power").evaluate("""input => {
        input.value = "5";
        input.dispatchEvent(new Event("input"));
        return document.querySelectorAll("#product :is(.verdict, .pass)").length;
    }""")
    assert standing == 0
    expect(cell(page, "Power")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".cell-fault")).to_contain_text("unit")
    cell(page, "Power").fill("50 mW")
    page.reload()
    expect(cell(page, "Power")).to_have_value("50 mW")
    expect(page.locator(".verdict-figures tbody tr").first).to_contain_text("Evaluation required")


def test_a_late_answer_for_older_input_is_never_drawn(page):
    open_example(page, REFERENCE.name)
    page.evaluate("""() => {
        const real = fetch;
        window.fetch = async (...request) => {
            window.fetch = real;
            const response = await real(...request), answer = await response.json();
            await new Promise((resolve) => (window.release = resolve));
            return {ok: true, json: async () => answer};
        };
    }""")
    cell(page, "Power").fill("1 mW")
    page.evaluate("async () => { while (!window.release) await new Promise((next) => setTimeout(next, 20)); }")
    cell(page, "Power").fill("50 mW")
    concludes(page, "Not passed")
    page.evaluate("async () => { release(); await new Promise((next) => setTimeout(next)); }")
    assert page.locator("#conclusion strong").inner_text() == "Not passed"


def test_typed_rows_stay_text_and_can_be_grouped_and_compared(page):
    name = "<img src=x onerror=alert(1)>"
    press(page, "New product")
    add_market(page, V06, first=True)
    cell(page, "Name").focus()
    paste(page, f"{name}\tA\t2402 MHz\t5 mm\t6 mW\r\nOther\tB\t2402 MHz\t5 mm\t6 mW\r\n")
    expect(page.locator(".verdict-figures tbody th")).to_have_text([name, "Other", "A + B together"])
    assert page.locator("#verdicts img").count() == 0
    page.get_by_label("Transmitting together").select_option("none")
    expect(page.locator(".verdict-figures tbody th")).to_have_text([name, "Other"])
    page.get_by_label("Add a column").select_option("gain")
    page.keyboard.type("0 dBi")
    page.keyboard.press("Control+d")
    go(page, "Compare")
    page.get_by_label("Compare with").select_option(D04)
    expect(page.locator("#comparison")).to_contain_text("2 of 2 verdicts changed")


def test_a_question_is_answered_with_a_click_and_the_answer_is_saved(page, workspace):
    paste(page, DOUBTFUL.format(20))  # 20 / 5 x sqrt(2.402) is 6.2, and a hundredth of that passes
    add_market(page, V06, first=True)
    expect(page.locator("#attention")).to_contain_text("a fraction or a percentage?")
    assert page.locator("#product .verdict").count() == 0
    press(page, "1 %")
    concludes(page, "Pass")
    save(page)
    assert "Answer: 1 %" in (workspace / "products/device.yaml").read_text("utf-8")


def test_what_was_assumed_is_asked_once_another_market_makes_it_matter(page):
    # 6 mW passes in the US, at 1.9 against 3.0. Canada allows 3 mW there.
    paste(page, DOUBTFUL.format(6).replace("(%)", "(%)\tGain (dBi)") + "\t0")
    add_market(page, V06, first=True)
    concludes(page, "Pass")
    add_market(page, "rss102@issue6")
    expect(page.locator("#attention")).to_contain_text("The verdict depends on")
    press(page, "100 %")
    concludes(page, "Not passed")


def test_what_was_assumed_is_asked_once_a_figure_is_edited(page, workspace):
    paste(page, DOUBTFUL.format(2))
    add_market(page, V06, first=True)
    concludes(page, "Pass")
    cell(page, "Power").fill("3 mW")
    concludes(page, "No verdict yet")
    press(page, "Save")
    expect(page.locator("#toast")).to_contain_text("Not saved yet")
    assert list((workspace / "products").iterdir()) == []
    at_rest(page)
    press(page, "100 % (assumed)")
    concludes(page, "Pass")
    expect(cell(page, "Power")).to_have_value("3 mW")


def test_an_unread_table_leaves_no_verdict_until_its_column_is_corrected(page):
    open_example(page, REFERENCE.name)
    press(page, "Paste a table")
    page.get_by_label("Cells").fill("Mode\tFrequency (MHz)\tDistance (mm)\tZap\nBLE\t2402\t5\t10")
    press(page, "Read the table")
    press(page, "Replace the rows")
    concludes(page, "No verdict")
    page.get_by_role("link", name="See how they were read").click()
    expect(page.get_by_label("Read Zap as")).to_be_visible()
    at_rest(page)
    page.get_by_label("Read Zap as").select_option("power")
    expect(page.get_by_label("Unit of Zap")).to_be_visible()
    at_rest(page)
    page.get_by_label("Unit of Zap").fill("mW")
    page.keyboard.press("Enter")
    expect(page.locator(".figures")).to_contain_text("10 mW")
    go(page, "Verdicts")
    expect(page.locator(".verdict-figures tbody tr")).to_contain_text("3.1")  # 10 / 5 x sqrt(2.402)


def test_nothing_is_lost_unasked(page):
    open_example(page, REFERENCE.name)
    cell(page, "Name").focus()
    paste(page, "LTE\tPCB\t1900 MHz\t5 mm\t200 mW\t\t\t1 dB")
    expect(page.locator("#grid-trouble")).to_contain_text("Nothing was pasted")
    paste(page, "Mode\tAntenna\tMHz\tmW\tmm\nLTE\tMain\t1900\t200\t5")
    press(page, "Add below the rows")
    concludes(page, "Not passed")
    cell(page, "Power", 6).fill("300 mW")

    go(page, "Document")
    page.get_by_text("How the columns were read").click()
    page.get_by_label("Read Antenna as").select_option("note")
    expect(page.get_by_role("dialog")).to_contain_text("will be lost")
    press(page, "Cancel")
    go(page, "Products")
    press(page, "New product")
    expect(page.get_by_role("dialog")).to_contain_text("Save your changes?")
    press(page, "Cancel")
    page.locator("#open-product").click()
    go(page, "Verdicts")
    expect(cell(page, "Power", 6)).to_have_value("300 mW")


def test_positions_are_typed_and_judged_as_a_grid_and_a_bound_needs_no_figure(page):
    paste(page, "Mode\tFrequency (MHz)\tPower (mW)\nWi-Fi\t2500\t20")
    add_market(page, V06, first=True)
    page.get_by_role("link", name="Find the least distance instead").click()
    expect(page.locator("#bounds .banner")).to_contain_text("at least 10.5 mm")  # 20 x sqrt(2.5) / 11 is 2.9

    go(page, "Verdicts")
    press(page, "Positions of use…")
    page.get_by_role("dialog").get_by_label("Positions").fill("Back, Top edge")
    press(page, "Add")
    page.get_by_label("Distance, row 1, Back").fill("5 mm")
    concludes(page, "No verdict")
    page.get_by_label("Distance, row 1, Top edge").fill("30 mm")
    expect(page.locator(".in-positions th")).to_have_text(["Transmitter", "Back", "Top edge", "Wi-Fi"])
    expect(page.locator(".in-positions td")).to_contain_text(["6.3 > 3.0", "1.1 ≤ 3.0"])


def test_a_download_is_refused_once_the_rules_change_and_their_record_still_opens(page, workspace):
    run("rules", "new", "lab@v1", "--from", V06, "--amend", "--rules-dir", workspace / "rules")
    drop(page, "reader.yaml", REFERENCE.read_text("utf-8").replace(V06, "lab@v1").encode())
    concludes(page, "Pass")
    go(page, "Exhibit")
    expect(page.locator("#markets .verdict")).to_be_visible()
    record = downloaded(page, "Download record").read_bytes()
    with (workspace / "rules/lab/v1/ruleset.yaml").open("a", encoding="utf-8") as rules:
        rules.write("constants: {numeric_threshold_1g: {value: 0.8}}\n")
    press(page, "Download exhibit")
    expect(page.locator("#download-notes")).to_contain_text("the rules have changed")

    go(page, "Products")
    drop(page, "reader.record.json", record)
    expect(page.locator("#record")).to_contain_text("They were taken from the record")
    expect(page.locator("#record-conclusion strong")).to_have_text("Pass")
    expect(page.locator("#record .archived")).to_contain_text(f"by {ENGINEER}")
    assert page.locator("main :is(input, select, textarea):visible").count() == 0
    press(page, "Start a product from it")
    concludes(page, "Pass")


def test_no_view_is_wider_than_a_narrow_window(page):
    page.set_viewport_size({"width": 420, "height": 800})
    open_example(page, "watch.yaml")
    save(page)
    for view in ("Verdicts", "Headroom", "Compare", "Exhibit", "History", "Products", "Rules", "Lab"):
        go(page, view)
        expect(page.locator("#conclusion:visible", has_text="Working")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") <= 420, view


def test_a_pass_under_superseded_rules_says_that_the_corrected_ones_overturn_it(page):
    with zipfile.ZipFile(ROOT / "tests/released/4e205c9/stored.zip") as stored:
        drop(page, "ratios.json", stored.read("records/ratios.json"))
    press(page, "Start a product from it")
    expect(page.locator("#markets")).to_contain_text("but not under the corrected rules")
    press(page, "Use the corrected rules")
    concludes(page, "Not passed")


def test_a_file_that_cannot_be_read_says_why_and_asks_for_no_market(page):
    drop(page, "broken.pdf", b"%PDF-1.4 and no more")
    expect(page.locator("#attention h2")).to_have_text(["broken.pdf could not be read"])
    expect(page.locator("#attention .faults")).to_contain_text("damaged")


def test_a_file_that_cannot_be_read_loses_none_of_the_rows_that_it_was_to_replace(page):
    open_example(page, REFERENCE.name)
    cell(page, "Power").fill("1.5 mW")
    drop(page, "broken.pdf", b"%PDF-1.4 and no more")
    press(page, "Replace the rows")
    press(page, "Bring back what was here")
    expect(cell(page, "Power")).to_have_value("1.5 mW")
