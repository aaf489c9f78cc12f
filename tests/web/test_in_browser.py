"""The workbench in headless Chromium, against the real command."""

import docx
import openpyxl
from helpers import D04, REFERENCE, V06, run
from playwright.sync_api import expect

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
THRESHOLD = "numeric_threshold_1g:\n    value: 3.0"
PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def cell(page, column, row=1):
    return page.get_by_label(f"{column}, row {row}", exact=True)


def choose(page, rules):
    page.locator("#revision").select_option(rules)
    cell(page, "Frequency").wait_for()


def load_reference(page):
    page.get_by_label("Load an example").select_option(REFERENCE.name)
    expect(page.locator("#conclusion strong")).to_have_text("Pass")


def go(page, view):
    page.get_by_role("link", name=view, exact=True).click()


def test_pasted_tables_give_the_filed_sum_a_trace_and_an_exhibit(page, tmp_path):
    choose(page, V06)
    page.evaluate(PASTE, FILED)
    expect(page.locator("#grid tbody tr")).to_have_count(5)
    cell(page, "Antenna", 5).fill("Loop")
    cell(page, "Antenna").fill("PCB")
    cell(page, "Antenna").press("Control+d")
    expect(page.locator("#verdicts tbody tr").last).to_contain_text("0.36")
    expect(page.locator("#headroom tbody tr")).to_have_count(5)
    expect(page.locator("#chart img")).to_have_js_property("complete", True)
    assert page.locator("#chart img").evaluate("image => image.naturalWidth") > 0

    with page.expect_download() as download:
        page.get_by_role("button", name="Download exhibit").click()
    download.value.save_as(tmp_path / "exhibit.docx")
    tables = docx.Document(tmp_path / "exhibit.docx").tables
    assert any("0.36" in each.text for table in tables for row in table.rows for each in row.cells)

    page.locator("button.verdict").first.press("Enter")
    expect(page.locator("#trace")).to_contain_text("0.6 ≤ 3.0")
    page.locator("#trace .banner").get_by_role("link", name="4.3.1 a)").click()
    expect(page.locator("article pre")).to_contain_text("basis: quoted")


def test_a_changed_cell_takes_the_verdict_down_at_once_and_survives_a_reload(page):
    load_reference(page)
    standing = cell(page, "Power").evaluate("""input => {
        input.value = "5";
        input.dispatchEvent(new Event("input"));
        return document.querySelectorAll("#evaluate :is(.verdict, .pass, #chart img, [data-kind]:enabled)").length;
    }""")
    assert standing == 0
    expect(cell(page, "Power")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".cell-fault")).to_contain_text("unit")
    cell(page, "Power").fill("50 mW")
    page.reload()
    expect(cell(page, "Power")).to_have_value("50 mW")
    expect(page.locator("#verdicts tbody tr").first).to_contain_text("Evaluation required")


def test_a_late_answer_for_older_input_is_never_drawn(page):
    load_reference(page)
    held = []
    page.route("**/api/evaluate", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/api/evaluate"):
        cell(page, "Power").fill("1 mW")
    cell(page, "Power").fill("50 mW")
    expect(page.locator("#conclusion strong")).to_have_text("Not passed")
    with page.expect_event("requestfinished", lambda request: request is held[0].request):
        held[0].continue_()
    expect(page.locator("#chart img")).to_be_visible()
    expect(page.locator("#conclusion strong")).to_have_text("Not passed")


def test_typed_rows_stay_text_and_can_be_grouped_and_compared(page):
    name = "<img src=x onerror=alert(1)>"
    choose(page, V06)
    cell(page, "Name").focus()
    page.evaluate(PASTE, f"{name}\tA\t2402 MHz\t5 mm\t6 mW\r\nOther\tB\t2402 MHz\t5 mm\t6 mW\r\n")
    expect(page.locator("#verdicts tbody th")).to_have_text([name, "Other", "A + B"])
    assert page.locator("#verdicts img").count() == 0
    page.get_by_label("Transmitting together").select_option("none")
    expect(page.locator("#verdicts tbody th")).to_have_text([name, "Other"])
    page.get_by_label("Add a column").select_option("gain")
    page.keyboard.type("0 dBi")
    page.keyboard.press("Enter")
    page.keyboard.type("0 dBi")
    go(page, "Compare")
    page.locator("#other").select_option(D04)
    expect(page.locator("#comparison")).to_contain_text("2 of 2 verdicts changed")


def test_an_unread_table_leaves_no_verdict_until_its_column_is_corrected(page):
    load_reference(page)
    page.get_by_role("button", name="Paste a table").click()
    page.locator("#paste-text").fill("Mode\tFrequency (MHz)\tDistance (mm)\tZap\nBLE\t2402\t5\t10")
    page.get_by_role("button", name="Replace the rows").click()
    expect(page.get_by_label("Read Zap as")).to_be_visible()
    assert page.locator("#verdicts .verdict").count() == 0
    page.get_by_label("Read Zap as").select_option("power")
    page.get_by_label("Unit of Zap").fill("mW")
    page.keyboard.press("Enter")
    expect(page.locator("#verdicts tbody tr")).to_contain_text("3.1")  # 10 / 5 x sqrt(2.402)


def test_a_paste_never_loses_rows_unasked(page):
    load_reference(page)
    cell(page, "Name").focus()
    page.evaluate(PASTE, "LTE\tPCB\t1900 MHz\t5 mm\t200 mW\t\t\t1 dB")
    expect(page.locator("#grid-trouble")).to_contain_text("Nothing was pasted")
    expect(cell(page, "Name")).to_have_value("BLE GFSK")
    page.evaluate(PASTE, "Mode\tAntenna\tMHz\tmW\tmm\nLTE\tMain\t1900\t200\t5")
    page.get_by_role("button", name="Add below the rows").click()
    expect(page.locator("#conclusion strong")).to_have_text("Not passed")
    expect(page.locator("#grid tbody tr")).to_have_count(6)

    cell(page, "Power", 6).fill("300 mW")
    page.get_by_text("How the columns were read").click()
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        page.get_by_label("Read Antenna as").select_option("note")
    assert "your changes to the grid are lost" in asked.value.message
    expect(cell(page, "Power", 6)).to_have_value("300 mW")


def test_an_opened_workbook_can_be_undone(page, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Mode", "MHz", "mW", "mm"], ["Wi-Fi", 2402, 10, 5]):
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    load_reference(page)
    page.locator("#file").set_input_files(tmp_path / "table.xlsx")
    expect(page.locator("#conclusion strong")).to_have_text("Not passed")  # 10 / 5 x sqrt(2.402) is 3.1
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#conclusion strong")).to_have_text("Pass")


def test_a_download_is_refused_once_the_rules_have_changed_on_disk(page, rules_dir):
    run("rules", "new", "lab@v1", "--from", V06, "--rules-dir", rules_dir)
    load_reference(page)
    choose(page, "lab@v1")
    expect(page.locator("#verdicts")).to_contain_text("These are your own rules")
    path = rules_dir / "lab/v1/d01-standalone.v1.yaml"
    path.write_text(path.read_text("utf-8").replace(THRESHOLD, THRESHOLD.replace("3.0", "0.8")), "utf-8")
    page.get_by_role("button", name="Record").click()
    expect(page.locator("#download-notes")).to_contain_text("the rules have changed")


def test_an_audit_marks_a_slip_in_its_cell(page):
    choose(page, V06)
    go(page, "Audit")
    page.locator("#audit-text").fill(FILED)
    expect(page.locator("td.slip")).to_have_text(["2.38✕ should be 2.68"])  # 10 ^ 0.4288


def test_an_edited_threshold_in_a_new_revision_flips_a_verdict(page, rules_dir):
    load_reference(page)
    go(page, "Rules")
    page.get_by_label("New revision from this one").fill("lab@strict")
    page.get_by_role("button", name="Create").click()
    expect(page.locator("#draft-results")).to_contain_text("0 of 6 verdicts changed")
    (path,) = [each for each in rules_dir.rglob("*.yaml") if THRESHOLD in each.read_text(encoding="utf-8")]
    text = path.read_text(encoding="utf-8")
    page.locator("#yaml-file").select_option(path.name)

    page.locator("#yaml").fill(text.replace(THRESHOLD, THRESHOLD.replace("3.0", "three")))
    expect(page.locator(".gutter .faulty").first).to_have_text(
        str(text[: text.index(THRESHOLD) + len(THRESHOLD)].count("\n") + 1)
    )

    page.locator("#yaml").fill(text.replace(THRESHOLD, THRESHOLD.replace("3.0", "0.8")))
    page.reload()
    expect(page.locator("#draft-results tr.changed").first).to_contain_text("EDR GFSK")
    assert path.read_text(encoding="utf-8") == text
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#save-status")).to_have_text("Saved")
    go(page, "Evaluate")
    choose(page, "lab@strict")
    expect(page.locator("#verdicts tbody tr").nth(1)).to_contain_text("Evaluation required")
    expect(page.locator("#verdicts tbody tr").nth(0)).to_contain_text("Exempt")
