"""The grid of transmitters in headless Chromium: Excel's keys, prompts, and the kinds of cell."""

from helpers import REFERENCE, V06
from playwright.sync_api import expect
from web.steps import add_market, at_rest, cell, concludes, drop, go, open_example, paste, press, save

CANADA = "rss102@issue6"
# 24 dBm on LTE band 13 beside Wi-Fi at 27 dBm and 9 dBi, at 20 cm. Wi-Fi takes 3981 / 5027 = 0.792 of the
# sum, and the rest allows 0.208 x 777 / 1500 x 5027 / 251.2 = 2.156, which is 3.33 dBi.
GATEWAY = f"""rules: {V06}
transmitters:
  - {{name: Band 13, antenna: Cellular, frequency: LTE B13, power: 24 dBm, distance: 20 cm}}
  - {{name: Band 2, antenna: Cellular, frequency: LTE B2, power: 24 dBm, distance: 20 cm}}
  - {{name: Wi-Fi, antenna: Wi-Fi, frequency: 2412 MHz, power: 27 dBm, gain: 9 dBi, distance: 20 cm}}
"""


def device(page, rules, *rows):
    drop(page, "device.yaml", f"rules: [{rules}]\ntransmitters: [{', '.join(rows)}]\nsimultaneous: []".encode())
    expect(cell(page, "Name")).not_to_have_value("")
    at_rest(page)


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def test_the_keys_are_excels(page):
    open_example(page, REFERENCE.name)
    power, below, distance = cell(page, "Power"), cell(page, "Power", 2), cell(page, "Distance")
    power.click()
    page.keyboard.type("50 mW")
    expect(power).to_have_value("50 mW")
    keys(page, "Escape")
    expect(power).to_have_value("3.265 dBm")
    page.keyboard.type("50 mW")
    keys(page, "ArrowLeft")
    expect(distance).to_be_focused()
    keys(page, "F2", "Home", "1", "ArrowRight", "Enter")
    expect(distance).to_have_value("15 mm")
    expect(cell(page, "Distance", 2)).to_be_focused()

    keys(page, "Control+z")
    expect(distance).to_have_value("5 mm")
    expect(power).to_have_value("50 mW")
    keys(page, "Control+z")
    expect(power).to_have_value("3.265 dBm")
    keys(page, "Control+y")
    concludes(page, "Not passed")

    power.click()
    keys(page, "Shift+ArrowDown", "Control+d")
    expect(below).to_have_value("50 mW")
    keys(page, "Shift+ArrowDown", "Delete")
    for each in (power, below):
        expect(each).to_have_value("")
    keys(page, "Shift+ArrowDown")
    paste(page, "1 mW\r\n")
    expect(below).to_have_value("1 mW")
    concludes(page, "Pass")


def test_the_verdict_stays_in_view_down_a_long_grid(page):
    device(page, V06, *(f"{{name: Mode {n}, frequency: 2402 MHz, power: 1 mW, distance: 5 mm}}" for n in range(60)))
    cell(page, "Power", 50).fill("50 mW")
    for verdict in (page.locator("#markets .verdict.fail"), page.locator("[data-verdict='50'] .fail")):
        expect(verdict).to_be_in_viewport()


def test_one_missing_gain_gives_one_prompt(page):
    row = "{{name: Mode {}, frequency: 2402 MHz, power: 1 mW, distance: {{Front: 5 mm, Back: 10 mm}}}}"
    device(page, f"{V06}, {CANADA}, en62479@2010", *map(row.format, range(3)))
    expect(page.locator("#verdicts .prompt")).to_have_count(1)
    assert page.locator("#product :is(.faults, .cell-fault)").count() == 0
    page.get_by_label("Gain to use").fill("0 dBi")
    press(page, "Use for all 3")
    concludes(page, "Pass")


def test_the_extremity_limit_is_offered_for_a_wrist_and_never_assumed(page):
    # 20 / 5 x sqrt(2.402) is 6.2, between the thresholds of 3.0 and 7.5.
    device(page, V06, "{name: BLE, frequency: 2402 MHz, power: 20 mW, distance: {Wrist: 5 mm, Mouth: 25 mm}}")
    concludes(page, "Not passed")
    press(page, "Judge Wrist as extremity")
    concludes(page, "Pass")
    expect(page.get_by_label("Exposure, row 1, Mouth")).to_have_value("body")
    page.get_by_label("Exposure, row 1, Wrist").select_option("body")
    concludes(page, "Not passed")


def test_bands_duty_cycles_and_markets_are_kept_as_typed(page, workspace):
    row = "{{name: {}, frequency: {}, power: 20 dBm, gain: 0 dBi, distance: 20 cm, duty_cycle: 1 ms / 8 ms}}"
    device(page, f"{V06}, {CANADA}", row.format("LTE", "LTE B12"), row.format("Wi-Fi", "2412 MHz"))
    expect(page.locator("#grid tbody tr").first.locator(".cell-working")).to_have_text(["= 699 to 716 MHz", "= 12.5 %"])
    page.get_by_label("Add a column").select_option("markets")
    cell(page, "Sold in").click()
    page.get_by_role("dialog").get_by_label("Canada").uncheck()
    press(page, "Apply")
    expect(page.locator(".by-market tr:not(.total)", has_text="LTE")).to_contain_text("Not sold here")
    save(page)
    text = (workspace / "products/device.yaml").read_text("utf-8")
    assert all(each in text for each in ("LTE B12", "1 ms / 8 ms", "markets: [US]"))


def test_the_most_gain_is_given_by_band_for_one_antenna_at_a_time(page):
    drop(page, "gateway.yaml", GATEWAY.encode())
    page.get_by_role("link", name="Find what would pass instead").click()
    expect(page.locator("#by-band tr", has_text="Band 13")).to_contain_text("3.33 dBi")
    expect(page.locator("#bounds")).to_contain_text("the others stay as entered")
    go(page, "Verdicts")
    page.get_by_label("Gain to use").fill("0 dBi")
    press(page, "Use for both")
    go(page, "Headroom")
    page.get_by_label("The antenna to vary").select_option("Cellular")
    expect(page.locator("#bounds .banner")).to_contain_text("at most 3.33 dBi")


def test_a_charger_needs_no_power(page):
    press(page, "New product")
    add_market(page, "kdb680106-d01@v04", first=True)
    assert cell(page, "Power").count() == 0
    typed = {"Frequency": "128 kHz", "Distance": "20 cm", "Coil power": "10 W", "E field": "2 V/m"}
    for column, text in (typed | {"H field": "0.92 A/m"}).items():  # half of 1.63 A/m is 0.815
        cell(page, column).fill(text)
    cell(page, "Direct contact").select_option(label="Yes")
    concludes(page, "Not passed")
    cell(page, "H field").fill("0.5 A/m")
    concludes(page, "Pass")
