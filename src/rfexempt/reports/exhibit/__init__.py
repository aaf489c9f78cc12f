"""The RF exposure exhibit: one document model, and a writer for each format."""

from typing import TYPE_CHECKING

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.results.model import Evaluation
from rfexempt.reports.exhibit.document import PAPERS_MM, Document, Sought
from rfexempt.support.errors import Fault, InputError, suggest
from rfexempt.support.extras import require

if TYPE_CHECKING:
    from rfexempt.engine.bounds.input_bounds import MarketBounds

FORMATS = ("pdf", "docx", "html", "md")
PAPERS = tuple(PAPERS_MM)


def render_exhibit(
    evaluation: "Evaluation | Assessment | MarketBounds",
    format: str,
    *,
    date: str = "",
    template: str | None = None,
    paper: str = "a4",
    full: bool = False,
) -> tuple[bytes, tuple[str, ...]]:
    """The exhibit in one of FORMATS, and any warnings about how it came out.

    An assessment gives one for all its markets. Bounds give one for the product at their least or most figure.
    `date` replaces the device's own. `template` is the path of a DOCX that lends its styles and letterhead.
    `paper` is one of PAPERS, for a PDF or a DOCX without a template. `full` gives the long form.
    """
    if format not in FORMATS:
        raise InputError(Fault(None, f'unknown exhibit format "{format}"', suggest(format, FORMATS)))
    if paper not in PAPERS:
        raise InputError(Fault(None, f'unknown paper "{paper}"', suggest(paper, PAPERS)))
    if template is not None and format != "docx":
        raise InputError(Fault(None, "a template is for DOCX only", "write a .docx, and save it as PDF from Word"))
    document = _document(evaluation, date, paper, full)
    if format == "pdf":
        require("typst", "pdf", "A PDF exhibit")
        from rfexempt.reports.exhibit.writers.pdf import write_pdf

        return write_pdf(document)
    if format == "docx":
        require("docx", "docx", "A DOCX exhibit")
        from rfexempt.reports.exhibit.writers.word import write_docx

        return write_docx(document, template), ()
    from rfexempt.reports.exhibit.writers.html import write_html
    from rfexempt.reports.exhibit.writers.markdown import write_markdown

    return (write_html if format == "html" else write_markdown)(document).encode(), ()


def _document(result: "Evaluation | Assessment | MarketBounds", date: str, paper: str, full: bool) -> Document:
    from rfexempt.reports.exhibit.long_form import long_form
    from rfexempt.reports.exhibit.short_form import short_form
    from rfexempt.reports.exhibit.title_block import document

    bound = Sought()
    if isinstance(result, Evaluation):
        result = Assessment.of(result)
    elif not isinstance(result, Assessment):
        from rfexempt.reports.exhibit.bound import at_bound, bound_section

        found, result = result, at_bound(result)
        bound = bound_section(found, result)
    # Where either of two standards is enough, a lab files the one that is met.
    evaluations = [e for each in result.markets for e in ([each.deciding] if each.passed else each.evaluations)]
    details = dict(result.device.details) | ({"date": date} if date else {})
    return document(details, evaluations, (long_form if full else short_form)(evaluations, details, bound), paper)
