"""What an exhibit carries besides its results: the draft mark, the lab's details, and the record."""

import json

import docx
import pypdf
import pytest
from helpers import EXAMPLES, REFERENCE, V06, run
from PIL import Image

from rfexempt.reports.exhibit import FORMATS
from rfexempt.reports.exhibit.lab import Lab, Signatory, lab_yaml, load_lab

UNREAD = f"source: {{name: plan.pdf, sha256: {'a' * 64}, unread: [{{place: page 1, text: booster fitted}}]"
LAB = """
name: Your Laboratory
address: |
  1 Example Road
  Example Town
signatories:
  - {role: Prepared by, name: RF engineer}
  - {role: Approved by, name: Lab manager}
paragraph: The applicant declared the antenna gain.
letterhead: logo.png
"""


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())
    if path.suffix == ".docx":
        return " ".join(each.text for each in docx.Document(path).element.body.xpath(".//w:p"))
    return path.read_text(encoding="utf-8")


def reference_with(folder, more):
    (device := folder / "device.yaml").write_text(f"{REFERENCE.read_text(encoding='utf-8')}\n{more}\n", "utf-8")
    return device


@pytest.fixture
def lab(tmp_path):
    Image.new("RGB", (900, 60), "navy").save(tmp_path / "logo.png")
    (tmp_path / "lab.yaml").write_text(LAB)
    return tmp_path / "lab.yaml"


@pytest.mark.parametrize("form", [[], ["--full"]])
@pytest.mark.parametrize("kind", FORMATS)
def test_a_provisional_verdict_gives_a_draft_that_cannot_be_signed(tmp_path, kind, form):
    output = tmp_path / f"exhibit.{kind}"
    assert run("report", reference_with(tmp_path, UNREAD + "}"), "-o", output, *form).exit_code == 0
    text = text_of(output)
    assert "1 passage was not read" in text and "Pass, provisional." in text and "Signature" not in text
    if kind == "pdf":
        assert all("Draft" in page.extract_text() for page in pypdf.PdfReader(output).pages)
    elif kind == "docx":
        assert "Draft" in docx.Document(output).sections[0].header.paragraphs[-1].text


def test_a_reviewed_document_gives_a_final_exhibit_that_names_its_reviewer(tmp_path):
    run("report", reference_with(tmp_path, UNREAD + ", reviewed_by: Your Name}"), "-o", output := tmp_path / "e.md")
    text = text_of(output)
    assert "Draft" not in text and "Signature" in text and "reviewed by Your Name" in text


def test_every_header_of_a_template_is_marked_as_a_draft(tmp_path):
    template = docx.Document()
    template.sections[0].different_first_page_header_footer = template.settings.odd_and_even_pages_header_footer = True
    template.save(tmp_path / "lab.docx")
    run(
        "report", reference_with(tmp_path, UNREAD + "}"), "--template", tmp_path / "lab.docx", "-o", tmp_path / "e.docx"
    )
    section = docx.Document(tmp_path / "e.docx").sections[0]
    for header in (section.header, section.first_page_header, section.even_page_header):
        assert "Draft" in header.paragraphs[-1].text


def test_strict_refuses_a_provisional_pass_and_its_record_stays_provisional(tmp_path):
    device, record = reference_with(tmp_path, UNREAD + "}"), tmp_path / "r.json"
    run("evaluate", device, "--record", record, "--by", "Your Name")
    assert json.loads(record.read_bytes())["format"] == 3
    for words in (["report", record, "-o", tmp_path / "e.md"], ["explain", record], ["verify", record]):
        lenient = run(*words)
        assert (lenient.exit_code, run(*words, "--strict").exit_code) == (0, 2) and "PROVISIONAL" in lenient.stdout
    answer = json.loads(run("verify", record, "--format", "json").stdout)
    assert (answer["by"], answer["reading"]["name"], len(answer["provisional"])) == ("Your Name", "plan.pdf", 1)


@pytest.mark.parametrize("kind", FORMATS)
def test_a_labs_details_reach_every_format(tmp_path, lab, kind, monkeypatch):
    monkeypatch.setenv("RFEXEMPT_LAB", str(lab))
    output = tmp_path / f"exhibit.{kind}"
    assert run("report", REFERENCE, "--remarks", "Model R2 is alike.", "-o", output).exit_code == 0
    text = text_of(output)
    for words in (
        "Your Laboratory",
        "Example Town",
        "Approved by",
        "Lab manager",
        "declared the antenna",
        "R2 is alike",
    ):
        assert words in text
    assert "Reviewed by" not in text
    if kind == "pdf":
        assert len(pypdf.PdfReader(output).pages[0].images) == 1
    else:
        assert len(docx.Document(output).inline_shapes) == 1 if kind == "docx" else "data:image/png" in text


def test_a_lab_file_reads_back_the_same(tmp_path):
    written = Lab("No", "1, Road\n#2 Town", (Signatory("By: me", ""),), "null", str(tmp_path / "a b.png"))
    (tmp_path / "lab.yaml").write_text(lab_yaml(written), "utf-8")
    assert load_lab(tmp_path / "lab.yaml") == written


@pytest.mark.parametrize(
    ("kind", "picture", "said"),
    [("md", b"GIF89a", "is not a picture"), *((each, b"\x89PNG\r\n\x1a\n cut", "damaged") for each in ("pdf", "docx"))],
)
def test_a_bad_letterhead_is_named(tmp_path, lab, kind, picture, said):
    (tmp_path / "logo.png").write_bytes(picture)
    result = run("report", REFERENCE, "--lab", lab, "-o", tmp_path / f"e.{kind}")
    assert result.exit_code == 2 and "logo.png" in result.stderr and said in result.stderr


def test_a_guess_at_a_lab_files_encoding_is_told(tmp_path):
    (tmp_path / "lab.yaml").write_bytes("name: Prüflabor".encode("cp1252"))
    result = run("report", REFERENCE, "--lab", tmp_path / "lab.yaml", "-o", tmp_path / "e.md")
    assert "Prüflabor" in text_of(tmp_path / "e.md") and "lab.yaml" in result.stderr


def test_an_exhibit_without_a_name_or_identifier_is_warned_of(tmp_path):
    inputs = ["--set", "frequency=2402 MHz", "--set", "power=1 mW", "--set", "distance=5 mm"]
    warnings = run("report", "--rules", V06, *inputs, "-o", tmp_path / "e.md").stderr
    assert "does not name the product" in warnings and "has no FCC ID" in warnings
    assert "The exhibit" not in run("report", REFERENCE, "-o", tmp_path / "e.md").stderr


@pytest.mark.parametrize(("example", "options"), [("2BLQT-AC83", []), ("three-market-tag", ["--each-market"])])
def test_a_filed_pdf_alone_can_be_verified(tmp_path, example, options):
    run(
        "report", EXAMPLES / f"{example}.yaml", "--with-record", "--by", "Your Name", "-o", tmp_path / "e.pdf", *options
    )
    exhibits = list(tmp_path.glob("*.pdf"))
    assert len(exhibits) == (3 if options else 1)
    for exhibit in exhibits:
        result = run("verify", exhibit)
        assert result.exit_code == 0 and "by Your Name" in result.stdout
        assert f"under {'' if options else '4.3.1 a) of ' + V06}" in run("explain", exhibit).stdout
        ((record,),) = pypdf.PdfReader(exhibit).attachments.values()
        assert json.loads(record)["checksum"][:12] in text_of(exhibit)


def test_an_exhibit_of_a_record_carries_that_record_and_a_changed_one_does_not_verify(tmp_path):
    record, exhibit = tmp_path / "r.json", tmp_path / "e.pdf"
    run("evaluate", REFERENCE, "--record", record, "--by", "Your Name")
    run("report", record, "--with-record", "-o", exhibit)
    ((name, (attached,)),) = pypdf.PdfReader(exhibit).attachments.items()
    assert attached == record.read_bytes()
    writer = pypdf.PdfWriter()
    writer.append(exhibit)
    writer.add_attachment(name, attached.replace(b"3.265 dBm", b"1.265 dBm"))
    writer.write(tmp_path / "changed.pdf")
    assert run("verify", tmp_path / "changed.pdf").exit_code == 1


def test_a_record_needs_a_pdf_and_a_pdf_needs_a_record(tmp_path):
    assert "PDF only" in run("report", REFERENCE, "--with-record", "-o", tmp_path / "e.docx").stderr
    run("report", REFERENCE, "-o", tmp_path / "e.pdf")
    result = run("verify", tmp_path / "e.pdf")
    assert result.exit_code == 2 and "has no record attached" in result.stderr
