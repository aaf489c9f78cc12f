import json

import pytest
from helpers import D04, V05, V06, run

ROWS = [(mhz, mm, dbm) for mhz in (13.56, 433.92, 915, 2450, 5800) for mm in (5, 50, 80, 200) for dbm in (3, 24)]


@pytest.mark.parametrize("rules", [V05, V06, D04])
def test_an_exhibit_that_uses_every_clause_audits_clean(tmp_path, rules):
    lines = [f"T{n},{mhz},{mm},{dbm},1" for n, (mhz, mm, dbm) in enumerate(ROWS)]
    (tmp_path / "t.csv").write_text("\n".join(["Name,Frequency (MHz),Distance (mm),Power (dBm),Gain (dBi)", *lines]))
    assert run("report", tmp_path / "t.csv", "--rules", rules, "--output", tmp_path / "e.md").exit_code == 1
    findings = json.loads(run("audit", tmp_path / "e.md", "--rules", rules, "--format", "json").stdout)["findings"]
    assert [each for each in findings if each["severity"] == "error"] == []
