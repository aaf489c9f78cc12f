"""The text of a Word paragraph with its tracked changes accepted. Markup that is not listed here raises a doubt."""

from collections.abc import Callable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.flow import Attachment, Passage
from rfexempt.documents.markup.package import DEPTH
from rfexempt.documents.markup.runs import GAP, PROMPT, Run, unknown
from rfexempt.documents.markup.symbols import symbol
from rfexempt.documents.word.controls import IS_PROMPT
from rfexempt.documents.word.equations import equation_runs
from rfexempt.documents.word.fields import Field
from rfexempt.documents.word.styles import Settings, Styles, Surround, formatted, typed

WRAPPERS = {"ins", "moveTo", "hyperlink", "smartTag", "customXml", "sdt", "sdtContent", "dir"}
_SIGNS = {"br": "\n", "cr": "\n", "tab": "\t", "ptab": "\t", "noBreakHyphen": "-", "softHyphen": ""}
_MARKS = {"footnoteReference", "endnoteReference", "commentReference", "drawing", "pict", "object"}
_UNSEEN = {
    *("del", "moveFrom", "delText", "delInstrText", "proofErr", "lastRenderedPageBreak", "tblGrid", "tblPrEx"),
    *("footnoteRef", "endnoteRef", "annotationRef", "separator", "continuationSeparator", "pgNum", "fldData"),
    *("dayShort", "dayLong", "monthShort", "monthLong", "yearShort", "yearLong"),
}


def is_unseen(element: Element) -> bool:
    """Deleted text, properties, and the ends of bookmarks and other ranges."""
    return element.tag in _UNSEEN or element.tag.endswith(("Pr", "Start", "End"))


def not_understood(element: Element) -> Run:
    return unknown(f"holds Word markup that is not understood ({element.tag[:40]})")


@dataclass
class ParagraphReader:
    """`fields` are those still open, which may have begun in an earlier paragraph."""

    styles: Styles
    style: str | None
    surround: Surround
    fields: list[Field]
    attachments: Callable[[Element], list[Attachment]]
    passage: Passage

    def runs(self, parent: Element) -> list[Run]:
        runs: list[Run] = []
        for child in parent:
            if child.tag == "r":
                runs += self._run(child)
            elif child.tag in WRAPPERS:
                runs += self.runs(child)
            elif child.tag == "fldSimple":
                result = self.runs(child)
                field = Field(code=child.get("instr", ""), has_result=any(run.text for run in result))
                runs += result + field.drawn()
            elif child.tag in ("oMath", "oMathPara"):
                runs += [GAP, *equation_runs(child, self._run), GAP]
            elif not is_unseen(child):
                runs += [*self.runs(child), not_understood(child)]
        return runs

    def _run(self, run: Element) -> list[Run]:
        # A run of an equation has two sets of properties, of which Word's own come last.
        own = next(reversed(run.findall("rPr")), None)
        settings = self.styles.of_run(own, self.style, self.surround)
        runs = [formatted(each, settings, self.surround.ground) for each in self._content(run, settings)]
        return [each._replace(withdrawn=PROMPT) for each in runs] if run.get(IS_PROMPT) else runs

    def _content(self, run: Element, settings: Settings) -> list[Run]:
        runs: list[Run] = []
        for child in run:
            if child.tag == "fldChar":
                drawn = self._field_mark(child)
            elif child.tag == "instrText":
                drawn = []
                if self.fields:
                    self.fields[-1].code += (child.text or "")[:200]
            else:
                drawn = self._drawn(child, settings)
            if drawn and all(field.in_result for field in self.fields):
                runs += drawn
                for field in self.fields:
                    field.has_result = True
        return runs

    def _drawn(self, child: Element, settings: Settings) -> list[Run]:
        if child.tag == "t":
            return [typed(child.text.replace("\n", " "), settings)] if child.text else []
        if child.tag in _SIGNS:
            return [Run(_SIGNS[child.tag])]
        if child.tag == "sym":
            return [symbol(int(child.get("char", "0")[:4], 16), child.get("font", ""))]
        if child.tag in _MARKS:
            self.passage.attached += self.attachments(child)
            return [GAP]
        if child.tag == "ruby":
            return [run for base in child.iterfind("rubyBase") for run in self.runs(base)]
        if child.tag in ("ins", "moveTo"):  # within a run of an equation
            return self._content(child, settings)
        return [] if is_unseen(child) else [not_understood(child)]

    def _field_mark(self, mark: Element) -> list[Run]:
        kind = mark.get("fldCharType")
        if len(self.fields) > DEPTH:
            raise ValueError("fields are opened and never closed")
        if kind == "begin":
            self.fields.append(Field(mark.find("ffData")))
        elif kind == "separate" and self.fields:
            self.fields[-1].in_result = True
        elif self.fields:
            return self.fields.pop().drawn()
        return []
