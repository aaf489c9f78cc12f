import json

import pytest
from helpers import D04, EXAMPLES, V05, V06, run

from rfexempt import load_device, load_ruleset
from rfexempt.audit.filing import audit_filing

ROWS = [(mhz, mm, dbm) for mhz in (13.56, 433.92, 915, 2450, 5800) for mm in (5, 50, 80, 200) for dbm in (3, 24)]


@pytest.mark.parametrize("rules", [V05, V06, D04])
def test_an_exhibit_that_uses_every_clause_audits_clean(tmp_path, rules):
    lines = [f"T{n},{mhz},{mm},{dbm},1" for n, (mhz, mm, dbm) in enumerate(ROWS)]
    (tmp_path / "t.csv").write_text("\n".join(["Name,Frequency (MHz),Distance (mm),Power (dBm),Gain (dBi)", *lines]))
    assert run("report", tmp_path / "t.csv", "--rules", rules, "--output", tmp_path / "e.md").exit_code == 1
    findings = json.loads(run("audit", tmp_path / "e.md", "--rules", rules, "--format", "json").stdout)["findings"]
    assert [each for each in findings if each["severity"] == "error"] == []


@pytest.mark.parametrize("form", [(), ("--full",)], ids=["short", "full"])
@pytest.mark.parametrize(
    ("name", "rules", "right", "wrong"),
    [
        ("watch", V06, "| 2.00 |", "| 2.50 |"),
        ("gateway", D04, "| 0.5 | 25 |", "| 0.5 | 50 |"),
        ("gateway", "rss102@issue6", "| 2.68 |", "| 2.86 |"),
        ("watch", "rss102@issue5", "| 6.31 |", "| 6.13 |"),
        ("watch", "en62479@2010", "| 6.31 |", "| 6.13 |"),
        ("gateway", "en62311@2020", "| 14.54 |", "| 14.45 |"),
    ],
)
def test_an_exhibit_audits_clean_until_a_figure_is_edited(tmp_path, name, rules, right, wrong, form):
    run("report", EXAMPLES / f"{name}.yaml", "--rules", rules, *form, "--output", tmp_path / "e.md")
    text = (tmp_path / "e.md").read_text(encoding="utf-8")
    ruleset = load_ruleset(rules)
    assert audit_filing(text.encode(), "e.md", ruleset).findings == ()
    assert right in text
    assert not audit_filing(text.replace(right, wrong, 1).encode(), "e.md", ruleset).passed


def test_each_market_of_an_exhibit_is_held_to_its_own_rules(tmp_path):
    run("report", EXAMPLES / "three-market-tag.yaml", "--output", tmp_path / "e.md")
    data, sets = (tmp_path / "e.md").read_bytes(), [load_ruleset(x) for x in (V06, "rss102@issue6", "en62479@2010")]
    whole, part = audit_filing(data, "e.md", sets), audit_filing(data, "e.md", sets[1])
    assert whole.findings == part.findings == ()
    assert part.checked < whole.checked
    assert any("another regulator" in each for each in part.not_checked)


def test_a_table_of_bounds_is_not_taken_for_one_of_sums(tmp_path):
    radio = "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: {Wrist: 5 mm, Face: 10 mm}"
    radios = ", ".join(f"{{name: {name}1, antenna: {name}, {radio}}}" for name in "AB")
    (tmp_path / "d.yaml").write_text(f"rules: [{V06}, rss102@issue6]\ntransmitters: [{radios}]")
    run("report", tmp_path / "d.yaml", "--for", "distance", "--output", tmp_path / "e.md")
    data = (tmp_path / "e.md").read_bytes()
    audit = audit_filing(data, "e.md", [load_ruleset(V06), load_ruleset("rss102@issue6")])
    assert b"| A + B |" in data
    assert (audit.findings, [each for each in audit.not_checked if "A + B" in each]) == ((), [])


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_the_exhibit_of_every_example_has_no_error(tmp_path, example):
    run("report", example, "--output", tmp_path / "e.md")
    named = [each for market in load_device(example).markets for each in market]
    audit = audit_filing((tmp_path / "e.md").read_bytes(), "e.md", [load_ruleset(each) for each in named])
    assert [str(each) for each in audit.findings if each.severity == "error"] == []
