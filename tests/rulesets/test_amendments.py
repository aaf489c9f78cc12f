import json
import pickle
import shutil

import pytest
from amending import BASE, MINE, amend, amended
from helpers import V06, evaluate_text, run, verdict

import rfexempt
from rfexempt.rulesets.provenance import provenance, revision_at

# 24 / 5 x sqrt(2.402) = 7.44
WRIST = {"frequency": "2402 MHz", "power": "24 mW", "distance": "5 mm", "exposure": "extremity"}
WEAK = {"frequency": "2402 MHz", "power": "1 mW", "distance": "5 mm"}
LOWER = "constants:\n  numeric_threshold_10g: {value: 5.0}\n"
CITED = "clause: X, source: guidance, summary: Invented."


def cells(ruleset, name="appendix_a"):
    grid = ruleset.names[name]
    return {
        (row.key, column.key): cell.text
        for row, line in zip(grid.rows.headings, grid.cells, strict=True)
        for column, cell in zip(grid.columns.headings, line, strict=True)
    }


def test_a_few_lines_change_a_verdict_and_its_record_outlives_the_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("rules", "new", MINE, "--from", V06, "--amend", "--rules-dir", "own").exit_code == 0
    path = tmp_path / "own/mine/v1/ruleset.yaml"
    path.write_text(path.read_text("utf-8") + LOWER + "withdraw: [sum-of-ratios]\n", "utf-8")
    assert len(path.read_text("utf-8").splitlines()) < 25
    (tmp_path / "d.yaml").write_text(json.dumps({"transmitters": [{"name": "A", **WRIST}]}))
    assert run("evaluate", "d.yaml", "--rules", V06).exit_code == 0
    result = run("evaluate", "d.yaml", "--rules", MINE, "--rules-dir", "own", "--format", "json", "--record", "r.json")
    (found,) = json.loads(result.stdout)["transmitters"]
    assert (result.exit_code, found["limit"], found["unconfirmed"]) == (1, 5.0, ["numeric_threshold_10g"])
    shutil.rmtree("own")
    assert run("verify", "r.json").exit_code == 0


def test_an_amendment_of_an_amendment_keeps_both_changes_and_names_each_revision(tmp_path):
    first = amended(tmp_path, LOWER)
    second = amended(tmp_path, "constants: {numeric_threshold_1g: {value: 2, basis: primary}}", "mine@v2", first.pin)
    second = pickle.loads(pickle.dumps(second))
    assert (verdict(second, **WRIST).limit, verdict(second, **WEAK).limit) == (5, 2)
    assert (verdict(second, **WRIST).unconfirmed, verdict(second, **WEAK).unconfirmed) == (
        ("numeric_threshold_10g",),
        (),
    )
    names = ("numeric_threshold_1g", "numeric_threshold_10g", "test_power_mw")
    assert [provenance(second, second.provisions[name]).revision for name in names] == ["mine@v2", MINE, V06]


def test_the_hash_covers_the_base_even_where_the_amendment_overrides_it(tmp_path):
    hashes = set()
    for figure in (6, 7):
        amend(tmp_path, LOWER.replace("5.0", str(figure)))
        hashes.add(amended(tmp_path, LOWER, "mine@v2", MINE).sha256)
    assert len(hashes) == 2
    assert amended(tmp_path, f"# a remark\n{LOWER}", "mine@v2", MINE).sha256 in hashes


def test_a_changed_base_is_refused_unless_its_old_content_is_kept(tmp_path):
    first = amended(tmp_path, LOWER)
    second = amended(tmp_path, "", "mine@v2", first.pin)
    shutil.copytree(tmp_path / "mine/v1", tmp_path / "old")
    amend(tmp_path, LOWER.replace("5.0", "9"))
    with pytest.raises(rfexempt.RuleError, match=r"ruleset.yaml:1:9: mine@v1 has changed since"):
        rfexempt.load_ruleset("mine@v2", tmp_path)
    shutil.move(tmp_path / "old", tmp_path / "mine/v1/superseded/old")
    assert rfexempt.load_ruleset("mine@v2", tmp_path).sha256 == second.sha256


def test_a_circle_of_amendments(tmp_path):
    amend(tmp_path, "", "mine@v2", MINE)
    with pytest.raises(rfexempt.RuleError, match="an amendment of itself"):
        amended(tmp_path, "", MINE, "mine@v2")


def test_cells_rows_and_columns_merge_by_key(tmp_path):
    before = cells(rfexempt.load_ruleset(BASE))
    mine = amended(tmp_path, "tables: {appendix_a: {cells: {2450.0: {5: 9}}}, appendix_c: {cells: {1: {< 50: 7}}}}")
    assert cells(mine) == before | {(2450, 5): "9"}
    assert cells(mine, "appendix_c")[1, 0] == "7"
    row = mine.names["appendix_a"].cells[7]
    assert [revision_at(mine, cell.place) for cell in row[:2]] == [MINE, V06]
    text = "tables: {appendix_a: {columns: {keys: [10, 5]}, cells: {150: null, 200: [2, 1]}}}"
    kept = {at: text for at, text in before.items() if at[0] > 150 and at[1] <= 10}
    assert cells(amended(tmp_path, text)) == kept | {(200, 10): "2", (200, 5): "1"}
    text = "tables: {appendix_a: {replace: true, columns: {keys: [7]}, cells: {1: [2]}}}"
    assert cells(amended(tmp_path, text)) == {(1, 7): "2"}


def test_bands_merge_by_their_ends(tmp_path):
    name = next(name for name, each in rfexempt.load_ruleset(BASE).names.items() if hasattr(each, "bands"))

    def bands(text):
        table = amended(tmp_path, f"tables: {{{name}: {{bands: {text}}}}}").names[name]
        return [(band.start, band.end, band.formula.text) for band in table.bands]

    before = bands("[]")
    assert bands("[{from: 1500, value: 2}]") == [*before[:-1], (1500, 100000, "2")]
    assert bands("[{from: 1500, to: 6000}, {from: 6000, to: 100000, value: 3}]")[-2:] == [
        (1500, 6000, before[-1][2]),
        (6000, 100000, "3"),
    ]
    assert bands("[{from: 1500, value: null}]") == before[:-1]


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("values: {numeric_threshold: {formula: 9}}", "numeric_threshold"),
        ("values: {test_power_mw: {formula: floor(conducted_mw), clause: New}}", "test_power_mw"),
        ("rules: [{id: sar-exclusion-within-50mm, below: numeric_threshold}]", "sar-exclusion-within-50mm"),
        ("rules: [{id: sar-exclusion-within-50mm, unrounded: null}]", "sar-exclusion-within-50mm"),
        ("inputs: {exposure: {default: extremity}}", "exposure"),
        ("inputs: {distance: {less_than: {read_as: 50}}}", "sar-exclusion-within-50mm"),
        ("routes: [{id: sar-exclusion, when: not sar_measured}]", "sar-exclusion-within-50mm"),
        ("input_checks: []", "sar-exclusion-within-50mm"),
        (
            "constants: {numeric_threshold_1g: {value: 9}}\ncitations: {numeric_threshold_1g: {clause: X}}",
            "numeric_threshold_1g",
        ),
        ("withdraw: [numeric_threshold_1g]\nvalues: {numeric_threshold_1g: {formula: 9}}", "numeric_threshold_1g"),
        (
            "withdraw: [numeric_threshold_1g]\ninputs: {n: {as: numeric_threshold_1g, default: 9, summary: N}}",
            "sar-exclusion-within-50mm",
        ),
        ("values: {n: {formula: 9}}\nrules: [{id: sar-exclusion-within-50mm, at_most: n, basis: primary}]", "n"),
    ],
)
def test_no_change_keeps_an_inherited_basis(tmp_path, text, marked):
    mine = amended(tmp_path, text)
    assert marked in verdict(mine, **WEAK).unconfirmed
    later = amended(tmp_path, "constants: {numeric_threshold_10g: {clause: Y}}", "mine@v2", mine.pin)
    assert marked in verdict(later, **WEAK).unconfirmed
    try:
        assert not verdict(later, confirmed_only=True, **WEAK).passed
    except rfexempt.InputError as error:
        assert error.faults[0].code == "needs-input"


@pytest.mark.parametrize(
    "text",
    [
        "constants: {numeric_threshold_1g: {value: 3.00, summary: Other words., clause: Z}}",
        "constants: {numeric_threshold_1g: {value: 9, basis: quoted}}",
        "constants: {numeric_threshold_1g: {value: 9}}\ncitations: {numeric_threshold_1g: {basis: quoted}}",
        "routes: [{id: sar-exclusion, when: not sar_measured, basis: primary}]",
        "routes: [{id: mpe, when: judged_by_mpe and frequency_mhz > 1}]",
        "inputs: {exposure: {default: extremity, basis: practice}}",
        "input_checks: []\ncitations: {input_checks: {basis: primary}}",
        "withdraw: [medical-implant, appendix_a]",
    ],
)
def test_what_is_vouched_for_or_beside_the_point_is_not_marked(tmp_path, text):
    assert verdict(amended(tmp_path, text), **WEAK).unconfirmed == ()


@pytest.mark.parametrize(
    "text", ["withdraw: [medical-implant]", "out_of_scope: [{id: medical-implant, when: implant and conducted_mw > 2}]"]
)
def test_an_eased_restriction_marks_what_it_kept_out(tmp_path, text):
    mine, implant = amended(tmp_path, text), WEAK | {"implant": "true"}
    found = verdict(mine, **implant)
    assert (found.passed, found.unconfirmed) == (True, ("lifting_of_medical_implant",))
    assert verdict(mine, confirmed_only=True, **implant).outcome == "not_covered"
    assert verdict(mine, confirmed_only=True, **WEAK).passed
    vouched = amended(tmp_path, "citations: {medical-implant: {basis: primary}}", "mine@v2", mine.pin)
    assert verdict(vouched, confirmed_only=True, **implant).passed


def test_a_basis_that_the_base_cites_does_not_survive_a_change(tmp_path):
    first = amended(tmp_path, "citations: {numeric_threshold: {basis: primary}}")
    second = amended(tmp_path, "values: {numeric_threshold: {formula: 9}}", "mine@v2", first.pin)
    assert verdict(second, **WEAK).unconfirmed == ("numeric_threshold",)


def test_a_withdrawn_route_takes_its_rules_along(tmp_path):
    device = """transmitters:
      - {name: A, antenna: A, frequency: 2402 MHz, power: 1 mW, distance: 5 mm}
      - {name: B, antenna: B, frequency: 2402 MHz, power: 1 mW, distance: 5 mm}"""
    assert evaluate_text(device, rfexempt.load_ruleset(BASE)).simultaneous[0].rule == "sum-of-ratios"
    for name in ("ratios", "sum-of-ratios"):
        mine = amended(tmp_path, f"withdraw: [{name}]")
        assert "sum-of-ratios" not in mine.provisions
        assert evaluate_text(device, mine).simultaneous[0].rule == "sum-of-sar"


def test_a_new_route_goes_last_or_where_it_says(tmp_path):
    rule = (
        f"rules: [{{id: r, route: low, value: conducted_mw, at_most: 1, if_met: exempt, if_not: not_covered, {CITED}}}]"
    )
    assert verdict(amended(tmp_path, f"routes: [{{id: low, title: Low}}]\n{rule}"), **WEAK).unconfirmed == ()
    found = verdict(amended(tmp_path, f"routes: [{{id: low, title: Low, before: sar-exclusion}}]\n{rule}"), **WEAK)
    assert (found.rule, found.unconfirmed) == ("r", ("r",))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("constants: {numeric_treshold_10g: {value: 5}}", 'did you mean "numeric_threshold_10g"'),
        (f"constants: {{threshold_10g: {{value: 5, {CITED}}}}}", 'did you mean "numeric_threshold_10g"'),
        ("values: {numeric_treshold: {formula: 5}}", "nothing uses it"),
        ("values: {numeric_threshold_10g: {formula: 5}}", 'stands under "constants"'),
        ("inputs: {distance_mm: {at_least: 1}}", 'did you mean "distance"'),
        ("constants: {numeric_threshold_10g: 5}", "{value: 5}"),
        ("constants: {numeric_threshold_10g: null}", "withdraw"),
        ("constants: {numeric_threshold_10g: {valeu: 5}}", 'did you mean "value"'),
        ("constants: {numeric_threshold_10g: {value: 5 mW}}", "must be a number"),
        ("constants: {numeric_threshold_10g: {value: 5, without: 9}}", "must state its basis"),
        ("constant: {numeric_threshold_10g: {value: 5}}", 'did you mean "constants"'),
        ("rules: [{id: sar-exclusion-within-50, at_most: 2}]", 'did you mean "sar-exclusion-within-50mm"'),
        ("rules: [{id: sar-exclusion-within-50mm, when: }]", "has no value"),
        ("rules: [{id: sar-exclusion-within-50mm, at_most: treshold}]", 'unknown name "treshold"'),
        ("rules: [{at_most: 2}]", 'lacks "id"'),
        ("rules: [{id: sum-of-ratios, at_most: 2}]", 'stands under "group_rules"'),
        ("rules: [{id: sar-exclusion-within-50mm, examples: [{name: a wrist has a higher threshold}]}]", "has the"),
        ("routes: [{id: mpe, when: mobile, basis: sure}]", '"basis" must be'),
        ("tables: {appendix_a: {cells: {2540: {5: 9}}}}", "no row 2540"),
        ("tables: {appendix_a: {cells: {2450: {6: 9}}}}", "no column 6"),
        ("tables: {appendix_a: {cells: {2450: {5: 9,5}}}}", "given twice"),
        ("tables: {appendix_a: {cells: {2450: {5: nine}}}}", "not a number"),
        ("tables: {appendix_a: {cells: {2450: 9}}}", "which cell"),
        ("tables: {appendix_a: {cells: {2450: [9]}}}", "1 cells for 10 columns"),
        ("tables: {appendix_a: {columns: {keys: [5, 7]}}}", "no cell for column 7"),
        ("withdraw: [sum-of-ratio]", 'did you mean "sum-of-ratios"'),
        ("withdraw: sum-of-ratios", "must be a list"),
        ("withdrawn: [sum-of-ratios]", 'did you mean "withdraw"'),
        ("withdraw: [numeric_threshold_1g]", "while numeric_threshold uses it"),
        ("withdraw: [one mW more]", "each have an example"),
    ],
)
def test_a_slip_is_refused_at_its_line(tmp_path, text, words):
    with pytest.raises(rfexempt.RuleError) as caught:
        amended(tmp_path, text)
    assert words in str(caught.value)
    assert {(each.place.source.name, each.place.line) for each in caught.value.faults} == {
        (str(tmp_path / "mine/v1/ruleset.yaml"), 2)
    }


@pytest.mark.parametrize(
    ("base", "words"),
    [
        ("kdb447498-d01@v6", "did you mean"),
        (BASE.replace("#", " #"), "delete the space"),
        (f"{V06}#abc", "12 or more digits"),
        (f"{V06}#{'0' * 12}", "has changed"),
        ("[a, b]", "must name one rule set"),
    ],
)
def test_a_base_that_cannot_be_told(tmp_path, base, words):
    with pytest.raises(rfexempt.RuleError, match=words):
        amended(tmp_path, "", base=base)


COIL = {"frequency": "1 MHz", "power": "1 mW", "gain": "0 dBi", "distance": "5 mm"}


@pytest.mark.parametrize("text", ["withdraw: [{id}]", "requirements: [{{id: {id}, when: false}}]"])
def test_waiving_a_requirement_marks_the_pass_that_follows(tmp_path, text):
    base = rfexempt.load_ruleset("rss102@issue5")
    nerve = next(each for each in base.transmitter.requirements if each.out_of_scope and each.when)
    assert not verdict(base, **COIL).passed
    mine = amended(tmp_path, text.format(id=nerve.key), base=base.pin)
    found = verdict(mine, **COIL)
    assert (found.passed, found.rule in found.unconfirmed) == (True, True)
    assert not verdict(mine, confirmed_only=True, **COIL).passed


def test_a_figure_that_only_a_closing_case_reads_marks_the_route_that_it_opens(tmp_path):
    closing = f"out_of_scope: [{{id: c, closes: sar-exclusion, when: conducted_mw > cap, basis: primary, {CITED}}}]"
    first = amended(tmp_path, f"constants: {{cap: {{value: 0.5, basis: primary, {CITED}}}}}\n{closing}")
    assert not verdict(first, **WEAK).passed
    for text in ("constants: {cap: {value: 2}}", "withdraw: [c]", "out_of_scope: [{id: c, when: false}]"):
        found = verdict(amended(tmp_path, text, "mine@v2", first.pin), **WEAK)
        assert (found.passed, found.rule in found.unconfirmed) == (True, True)


def test_a_changed_cell_loses_the_basis_that_it_had_of_its_own(tmp_path):
    base, near = rfexempt.load_ruleset("rss102@issue5"), WEAK | {"frequency": "2450 MHz", "gain": "0 dBi"}
    table = "sar_exemption_table_mw"
    assert table not in verdict(base, **near).unconfirmed
    mine = amended(tmp_path, f"tables: {{{table}: {{cells: {{2450: {{5: 40}}}}}}}}", base=base.pin)
    assert table in verdict(mine, **near).unconfirmed
    assert table not in verdict(mine, **near | {"distance": "10 mm"}).unconfirmed


def test_check_warns_of_a_base_that_has_been_corrected(tmp_path):
    for base, warned in ((BASE, True), (rfexempt.load_ruleset(V06).pin, False)):
        amend(tmp_path, "", base=base)
        result = run("rules", "check", MINE, "--rules-dir", tmp_path, "--format", "json")
        codes = [each["code"] for each in json.loads(result.stdout)["rulesets"][0]["warnings"]]
        assert (result.exit_code, "superseded-base" in codes) == (0, warned)


def test_an_accepted_example_has_the_new_figures_until_they_are_restated_by_hand(tmp_path):
    name, rule = "a wrist has the higher threshold", "sar-exclusion-within-50mm"

    def example(ruleset):
        (found,) = (each for each in ruleset.provisions[rule].examples if each.name == name)
        return dict(found.expect), found.accepted

    first = amended(tmp_path, LOWER + f"accepted: [{{example: {name}, of: {rule}, expect: {{limit: 5.0}}}}]")
    assert example(first) == ({"limit": "5.0"}, True)
    by_hand = f"rules: [{{id: {rule}, examples: [{{name: {name}, expect: {{passed: false}}}}]}}]"
    assert example(amended(tmp_path, by_hand, "mine@v2", first.pin)) == ({"passed": "false"}, False)
    for wrong, said in [
        ("example: other, expect: {limit: 5}", "to accept"),
        (f"example: {name}, expect: {{limt: 5}}", "limit"),
    ]:
        with pytest.raises(rfexempt.RuleError, match=said):
            amended(tmp_path, f"accepted: [{{{wrong}}}]")


def test_a_table_follows_its_formula_except_in_the_cells_that_the_amendment_gives(tmp_path):
    text = "constants: {numeric_threshold_1g: {value: 2.5}}\ntables: {appendix_a: {cells: {2450: {10: 15}}}}"
    first = amended(tmp_path, text)
    found = cells(first)
    # 2.5 x 5 / sqrt(2.45) = 7.99, and 2.5 x 50 / sqrt(0.1) = 395.3
    assert (found[2450, 5], found[2450, 10], cells(first, "appendix_c")[100, 50]) == ("8", "15", "395")
    assert first.names["appendix_c"].unconfirmed
    assert all(cell.derived and cell.followed for cell in first.names["appendix_c"].cells[0])
    assert cells(amended(tmp_path, LOWER, "mine@v2", first.pin)) == found
    later = amended(tmp_path, "constants: {numeric_threshold_1g: {value: 2, basis: primary}}", "mine@v3", first.pin)
    assert cells(later)[2450, 10] == "13"  # 2 x 10 / sqrt(2.45) = 12.8
    assert not later.names["appendix_c"].unconfirmed
