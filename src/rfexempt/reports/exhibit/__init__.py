"""The RF exposure exhibit: one document model, and a writer for each format."""

from dataclasses import replace

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.bounds.input_bounds import MarketBounds
from rfexempt.engine.results.model import Evaluation
from rfexempt.records.stored_form import parse_record
from rfexempt.reports.exhibit.bound import at_bound, bound_section
from rfexempt.reports.exhibit.document import PAPERS_MM, BoundSection, Document, numbered
from rfexempt.reports.exhibit.lab import Lab, letterhead_from
from rfexempt.reports.exhibit.long_form.sections import long_form
from rfexempt.reports.exhibit.short_form.sections import short_form
from rfexempt.reports.exhibit.title_block import Paperwork
from rfexempt.reports.exhibit.writers.html import write_html
from rfexempt.reports.exhibit.writers.markdown import write_markdown
from rfexempt.support.errors import Fault, InputError, suggest
from rfexempt.support.extras import require
from rfexempt.support.files import read_bytes

FORMATS = ("pdf", "docx", "html", "md")
PAPERS = tuple(PAPERS_MM)


def render_exhibit(
    evaluation: Evaluation | Assessment | MarketBounds,
    format: str,
    *,
    date: str = "",
    template: str | None = None,
    paper: str = "a4",
    full: bool = False,
    lab: Lab | None = None,
    remarks: str = "",
    record: bytes = b"",
) -> tuple[bytes, tuple[str, ...]]:
    """The exhibit in one of FORMATS, and any warnings about how it came out.

    An assessment gives one for all its markets. Bounds give one for the product at their least or most figure.
    `date` and `remarks` replace the device's own. `template` is the path of a DOCX that lends its styles and
    letterhead, in place of the `lab`'s. `paper` is one of PAPERS, for a PDF or a DOCX without a template. `full`
    gives the long form. `record` is the record of the same assessment, to be attached to a PDF.
    """
    if format not in FORMATS:
        raise InputError(Fault(None, f'unknown exhibit format "{format}"', suggest(format, FORMATS)))
    if paper not in PAPERS:
        raise InputError(Fault(None, f'unknown paper "{paper}"', suggest(paper, PAPERS)))
    if template is not None and format != "docx":
        raise InputError(Fault(None, "a template is for DOCX only", "write a .docx, and save it as PDF from Word"))
    if record and format != "pdf":
        raise InputError(Fault(None, "a record can be attached to a PDF only", "write a .pdf"))
    lab = lab or Lab()
    if format == "docx" and (template := template or lab.template or None):
        lab = replace(lab, letterhead="")  # the template has its own
    assessment, bound = _assessed(evaluation)
    # Where either of two standards is enough, a lab files the one that is met.
    filed = [e for each in assessment.markets for e in ([each.deciding] if each.passed else each.evaluations)]
    details = dict(assessment.device.details)
    details |= {key: text for key, text in (("date", date), ("remarks", remarks)) if text}
    paperwork = Paperwork(assessment, filed, details, lab, parse_record(record, "record")["checksum"] if record else "")
    document = Document(
        title="RF Exposure Evaluation",
        subject=paperwork.subject,
        footer=paperwork.footer,
        blocks=[*paperwork.draft_notice(), *numbered((long_form if full else short_form)(paperwork, bound))],
        paper=paper,
        draft=bool(assessment.provisional),
        letterhead=letterhead_from(read_bytes(lab.letterhead), lab.letterhead) if lab.letterhead else None,
        record=record,
    )
    data, warnings = _written(document, format, template)
    return data, (*lab.notes, *paperwork.warnings(), *warnings)


def _assessed(result: Evaluation | Assessment | MarketBounds) -> tuple[Assessment, BoundSection]:
    if isinstance(result, MarketBounds):
        assessment = at_bound(result)
        return assessment, bound_section(result, assessment)
    return Assessment.of(result) if isinstance(result, Evaluation) else result, BoundSection()


def _written(document: Document, format: str, template: str | None) -> tuple[bytes, tuple[str, ...]]:
    if format == "pdf":
        require("typst", "pdf", "A PDF exhibit")
        from rfexempt.reports.exhibit.writers.pdf import write_pdf

        return write_pdf(document)
    if format == "docx":
        require("docx", "docx", "A DOCX exhibit")
        from rfexempt.reports.exhibit.writers.word import write_docx

        return write_docx(document, template), ()
    return (write_html if format == "html" else write_markdown)(document).encode(), ()
