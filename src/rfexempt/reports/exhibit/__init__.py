"""The RF exposure exhibit: one document model, and a writer for each format."""

from rfexempt.engine.results import Evaluation
from rfexempt.reports.exhibit.document import PAPERS_MM
from rfexempt.support.errors import Fault, InputError, suggest
from rfexempt.support.extras import require

FORMATS = ("pdf", "docx", "html", "md")
PAPERS = tuple(PAPERS_MM)


def render_exhibit(
    evaluation: Evaluation, format: str, *, date: str = "", template: str | None = None, paper: str = "a4"
) -> tuple[bytes, tuple[str, ...]]:
    """The exhibit in one of FORMATS, and any warnings about how it came out.

    `date` replaces the device's own. `template` is the path of a DOCX that lends its styles and letterhead.
    `paper` is one of PAPERS, for a PDF or a DOCX without a template.
    """
    from rfexempt.reports.exhibit.content import build_document

    if format not in FORMATS:
        raise InputError(Fault(None, f'unknown exhibit format "{format}"', suggest(format, FORMATS)))
    if paper not in PAPERS:
        raise InputError(Fault(None, f'unknown paper "{paper}"', suggest(paper, PAPERS)))
    if template is not None and format != "docx":
        raise InputError(Fault(None, "a template is for DOCX only", "write a .docx, and save it as PDF from Word"))
    if format == "pdf":
        require("typst", "pdf", "A PDF exhibit")
        from rfexempt.reports.exhibit.pdf import write_pdf

        return write_pdf(build_document(evaluation, date, paper))
    if format == "docx":
        require("docx", "docx", "A DOCX exhibit")
        from rfexempt.reports.exhibit.word import write_docx

        return write_docx(build_document(evaluation, date, paper), template), ()
    from rfexempt.reports.exhibit.html import write_html
    from rfexempt.reports.exhibit.markdown import write_markdown

    return (write_html if format == "html" else write_markdown)(build_document(evaluation, date)).encode(), ()
