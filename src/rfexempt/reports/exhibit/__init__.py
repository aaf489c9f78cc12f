"""The RF exposure exhibit: one document model, and a writer for each format."""

from rfexempt.engine.markets import Assessment
from rfexempt.engine.results import Evaluation
from rfexempt.reports.exhibit.document import PAPERS_MM, Document
from rfexempt.support.errors import Fault, InputError, suggest
from rfexempt.support.extras import require

FORMATS = ("pdf", "docx", "html", "md")
PAPERS = tuple(PAPERS_MM)


def render_exhibit(
    evaluation: Evaluation | Assessment,
    format: str,
    *,
    date: str = "",
    template: str | None = None,
    paper: str = "a4",
    full: bool = False,
) -> tuple[bytes, tuple[str, ...]]:
    """The exhibit in one of FORMATS, and any warnings about how it came out. An assessment gives one for all markets.

    `date` replaces the device's own. `template` is the path of a DOCX that lends its styles and letterhead.
    `paper` is one of PAPERS, for a PDF or a DOCX without a template. `full` gives the long form.
    """
    if format not in FORMATS:
        raise InputError(Fault(None, f'unknown exhibit format "{format}"', suggest(format, FORMATS)))
    if paper not in PAPERS:
        raise InputError(Fault(None, f'unknown paper "{paper}"', suggest(paper, PAPERS)))
    if template is not None and format != "docx":
        raise InputError(Fault(None, "a template is for DOCX only", "write a .docx, and save it as PDF from Word"))
    assessment = Assessment.of(evaluation) if isinstance(evaluation, Evaluation) else evaluation
    document = _document(assessment, date, paper, full)
    if format == "pdf":
        require("typst", "pdf", "A PDF exhibit")
        from rfexempt.reports.exhibit.pdf import write_pdf

        return write_pdf(document)
    if format == "docx":
        require("docx", "docx", "A DOCX exhibit")
        from rfexempt.reports.exhibit.word import write_docx

        return write_docx(document, template), ()
    from rfexempt.reports.exhibit.html import write_html
    from rfexempt.reports.exhibit.markdown import write_markdown

    return (write_html if format == "html" else write_markdown)(document).encode(), ()


def _document(assessment: Assessment, date: str, paper: str, full: bool) -> Document:
    from rfexempt.reports.exhibit.front import document
    from rfexempt.reports.exhibit.long_form import long_form
    from rfexempt.reports.exhibit.short_form import short_form

    device = assessment.device
    details = dict(device.details) | ({"date": date} if date else {})
    # Where either of two standards is enough, a lab files the one that is met.
    evaluations = [e for each in assessment.markets for e in ([each.deciding] if each.passed else each.evaluations)]
    blocks = long_form(evaluations, details, ()) if full else short_form(device, evaluations, details, ())
    return document(details, evaluations, blocks, paper)
