"""The exhibit, read back from each format."""

import html
import io
import json
import math
import re

import docx
import pypdf
import pytest
import typst
from helpers import D04, EXAMPLES, REFERENCE, RULESETS, V06, evaluate_text, run

from rfexempt import load_device
from rfexempt.audit.filing import audit_filing
from rfexempt.reports.exhibit import FORMATS, render_exhibit
from rfexempt.reports.exhibit.chart import chart_data
from rfexempt.reports.exhibit.document import Document, Paragraph
from rfexempt.reports.exhibit.writers.markdown import write_markdown
from rfexempt.reports.words.maths import typeset
from rfexempt.rulesets.building.ruleset import build_ruleset

ONE = """
device: {{name: Tag, fcc_id: ABC-T1}}
transmitters:
  - {{name: '{}', frequency: 2250 MHz, power: {} mW, distance: 5 mm}}
"""


@pytest.fixture(scope="module")
def reference():
    evaluation = evaluate_text(REFERENCE.read_text(encoding="utf-8"))
    return {name: render_exhibit(evaluation, name, full=True)[0] for name in FORMATS}


def words(data, kind):
    """What a reader sees, with one space between cells."""
    if kind == "pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(data)).pages)
    elif kind == "docx":
        paragraphs = docx.Document(io.BytesIO(data)).element.body.xpath(".//w:p")
        text = " ".join(each.text for each in paragraphs)
    elif kind == "html":
        text = html.unescape(re.sub(r"<[^>]*>", " ", data.decode()))
    else:
        text = re.sub(r"\\(.)|\||\*\*", lambda match: match[1] or " ", data.decode())
    return " ".join(text.split())


@pytest.mark.parametrize("kind", FORMATS)
def test_the_filed_figures_read_back(reference, kind):
    text = words(reference[kind], kind)
    assert "BLE GFSK 2402 2.12 2 5 0.66 0.6 3.0 0.22 Exempt" in text
    assert "EDR π/4 DQPSK 2402 3.12 3 5 0.97 0.9 3.0 0.32 Exempt" in text
    assert "3.07 3 442.65" in text
    assert "PCB + Loop 0.36 1 Exempt" in text
    assert "0.9 ≤ 3.0 Exempt" in text
    assert RULESETS[V06].sha256 in text
    assert "Appendix A" in text and "4.3.1 c) 2)" in text
    assert "Appendix B" not in text and "4.3.1 b) 2)" not in text


@pytest.mark.parametrize("kind", FORMATS)
def test_a_failing_device_gets_its_report_and_markup_stays_text(tmp_path, kind):
    name = '<b>µ</b> #x *a* $y$ | "\\'
    device, first, second = tmp_path / "device.yaml", tmp_path / f"a.{kind}", tmp_path / f"b.{kind}"
    device.write_text(ONE.format(name, 40), encoding="utf-8")
    for output in (first, second):
        assert run("report", device, "--rules", V06, "--full", "--date", "2 May 2031", "-o", output).exit_code == 1
    assert first.read_bytes() == second.read_bytes()
    text = words(first.read_bytes(), kind)
    assert f"A SAR test or other exposure evaluation is required for {name}." in text
    assert "10.49 mW" in text  # 10 / 5 × 1.5 is 3.0, and 10.5 mW rounds to 11
    assert "Not passed." in text and "Pass." not in text and "2 May 2031" in text


@pytest.mark.parametrize("kind", ["docx", "md"])
@pytest.mark.parametrize(("example", "rules"), [("2BLQT-AC83", V06), ("gateway", D04)])
def test_audit_finds_no_error(example, rules, kind):
    evaluation = evaluate_text((EXAMPLES / f"{example}.yaml").read_text(encoding="utf-8"), rules)
    audit = audit_filing(render_exhibit(evaluation, kind)[0], f"exhibit.{kind}", RULESETS[rules])
    assert (audit.findings, audit.rows) == ((), 5)
    assert audit.checked >= 25


@pytest.mark.parametrize(("right", "wrong"), [("0.66", "0.56"), ("442.65", "885.3"), ("2.12", "1.12")])
def test_audit_catches_an_altered_figure(reference, right, wrong):
    word, altered = docx.Document(io.BytesIO(reference["docx"])), io.BytesIO()
    for node in word.element.body.xpath(f".//w:t[.='{right}']"):
        node.text = wrong
    word.save(altered)
    markdown = reference["md"].replace(f"| {right} |".encode(), f"| {wrong} |".encode())
    assert not audit_filing(altered.getvalue(), "exhibit.docx", RULESETS[V06]).passed
    assert not audit_filing(markdown, "exhibit.md", RULESETS[V06]).passed


def test_cjk_names_survive_and_a_character_without_a_font_is_reported():
    evaluation = evaluate_text(ONE.format("蓝牙 블루투스 \U00050000", 1))
    for kind in ("docx", "html"):
        assert "蓝牙 블루투스" in words(render_exhibit(evaluation, kind)[0], kind)
    data, warnings = render_exhibit(evaluation, "pdf")
    assert "[U+50000]" in words(data, "pdf") and len(warnings) == 1
    assert "蓝" in words(data, "pdf") or "蓝" in warnings[0]


def test_a_computer_without_cjk_fonts_is_told_which_to_install(monkeypatch):
    compiled = typst.compile
    monkeypatch.setattr(typst, "compile", lambda text, **given: compiled(text, **given | {"ignore_system_fonts": True}))
    (warning,) = render_exhibit(evaluate_text(ONE.format("블루투스", 1)), "pdf")[1]
    assert "Install the font Noto Sans CJK KR" in warning


def test_a_template_lends_its_styles_and_letterhead_only(tmp_path):
    lab, template, output = docx.Document(), tmp_path / "lab.docx", tmp_path / "out.docx"
    lab.sections[0].header.paragraphs[0].text = "Letterhead"
    lab.styles["Heading 1"].font.name = "Georgia"
    lab.styles["Caption"].delete()
    lab.add_paragraph("Last job")
    lab.save(template)
    assert run("report", REFERENCE, "--template", template, "-o", output).exit_code == 0
    word = docx.Document(output)
    assert word.sections[0].header.paragraphs[0].text == "Letterhead"
    assert {each.style.font.name for each in word.paragraphs if each.text == "4. Results"} == {"Georgia"}
    assert "Last job" not in words(output.read_bytes(), "docx")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "out.txt"], "which format"),
        (["-o", "lab.docx", "--template", "lab.docx"], "overwritten"),
        (["-o", "out.docx", "--template", "lab.docx"], "not a Word document"),
        (["-o", "out.pdf", "--template", "lab.docx"], "DOCX only"),
    ],
)
def test_refusals_write_nothing(tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lab.docx").write_text("text")
    result = run("report", REFERENCE, *options)
    assert result.exit_code == 2 and message in result.stderr
    assert [each.read_text() for each in tmp_path.iterdir()] == ["text"]


def test_the_curve_follows_the_rounded_equation():
    (mark,) = chart_data(evaluate_text(ONE.format("A", 2))).marks
    assert (mark.distance, mark.power) == (5, 2) and len(mark.curve) > 10
    for distance, power in mark.curve:
        whole = math.ceil(3.05 * max(5, math.floor(distance + 0.5)) / 1.5) - 1
        assert power == pytest.approx(whole + 0.5)


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("1 - (2 - 3)", r"1 - \left(2 - 3\right)"),
        ("(1 + 2) * 3", r"\left(1 + 2\right) \times 3"),
        ("(1 / 2) ** 3", r"{\left(\frac{1}{2}\right)}^{3}"),
    ],
)
def test_brackets_that_matter_are_kept(formula, tex):
    assert f"${tex}$" in write_markdown(Document("", "", "", [Paragraph(typeset(formula, RULESETS[V06]))]))


def test_letter_paper(tmp_path):
    for name in ("e.pdf", "e.docx"):
        assert run("report", REFERENCE, "--output", tmp_path / name, "--paper", "letter").exit_code == 0
    page, section = pypdf.PdfReader(tmp_path / "e.pdf").pages[0], docx.Document(tmp_path / "e.docx").sections[0]
    assert (page.mediabox.width / 72, page.mediabox.height / 72) == pytest.approx((8.5, 11))
    assert (section.page_width.inches, section.page_height.inches) == pytest.approx((8.5, 11))


def test_rules_that_are_not_shipped_are_named_in_the_title_block():
    own = build_ruleset("lab@v07", RULESETS[V06].files)
    fronts = [render_exhibit(evaluate_text(REFERENCE.read_text("utf-8"), each), "md")[0][:600] for each in (own, V06)]
    assert [b"not one of those that come with" in each for each in fronts] == [True, False]


@pytest.mark.parametrize(
    ("example", "kind"), [("three-market-tag", "pdf"), ("tablet", "docx"), ("handset", "html"), ("gateway", "md")]
)
def test_an_exhibit_reads_back_as_the_device_that_it_was_written_for(tmp_path, example, kind):
    def figures(*words):
        data = json.loads(run("evaluate", *words, "--format", "json").stdout)
        verdicts = [v for each in data.get("evaluations", [data]) for v in each["transmitters"] + each["simultaneous"]]
        return [(each.get("name"), each.get("position"), each["outcome"], each["value"]) for each in verdicts]

    device, exhibit = EXAMPLES / f"{example}.yaml", tmp_path / f"exhibit.{kind}"
    run("report", device, "-o", exhibit)
    rules = [word for market in load_device(device).markets for word in ("--rules", " or ".join(market))]
    assert figures(exhibit, *rules) == figures(device)
