"""Faults and warnings as the page shows them, where advice about command-line options is of no use."""

import re
from collections.abc import Sequence

from rfexempt.engine.assessment.markets import DistanceMissing
from rfexempt.engine.missing import MissingInput
from rfexempt.support import limits
from rfexempt.support.errors import Fault, RfexemptError
from rfexempt.web.api.payload import Json

# Each pattern of the command line's advice, with the page's words for it. They are applied in this order.
_ON_THE_PAGE = (
    # Inputs and documents
    (r': give --set "(\w+)=[^"]*"', r': give the \1 under "Inputs that the document lacks"'),
    (r",? or give --(set .*|encoding\b(?! \w))|, or with --set", ""),
    (r"give --encoding \S+ or --encoding [\w-]+", "save it as UTF-8"),
    (r'give --set "(\w+)=[^"]*"', r"add the column \1"),
    (r"with --set", 'under "Inputs that the document lacks"'),
    (r'--set "([^"]*)"', r'"\1"'),
    (r'with --column "HEADER=INPUT", or --column "[^"]*"', 'under "How the columns were read"'),
    (r'--column "([^"]*)=([^"]*)"', r'"\1" the meaning \2'),
    (r"(give |with )?--all-pages", 'tick "Read every page"'),
    (r'the sheet that "rfexempt template" writes', "the grid of a new product"),
    (r'use "rfexempt evaluate" to judge a table of inputs', "its verdicts are under Verdicts"),
    # Markets and bounds
    (r'with "rfexempt pin --update"', 'by choosing "Use the present rules"'),
    (r"; --rules-dir adds your own", ""),
    (r"which --rules can add", "whose market you can add"),
    (r"Add those with --rules", "Add their markets to check them"),
    (r'"rfexempt headroom --for \w+"', "the Headroom tab"),
    # The rule editor
    (r"give --unit, such as mW, or --unit 1", 'fill in "Unit of the cells": such as mW, or 1'),
    (r'"rfexempt rules table \S+ \S+ --recalculated[^"]*"', '"Recalculate", on the table\'s page,'),
    (r'"rfexempt rules diff [^"]*"', "a product's Compare tab"),
    (r'"rfexempt rules new ID [^"]*"', 'choose "Start an amendment"'),
    (r"give --by NAME", "give your name"),
    (r"with --number, and repeat that", 'under "Table number", with commas'),
    (r"--rows-by", '"Rows by"'),
    (r"--columns-by", '"Columns by"'),
)


def for_the_page(advice: str) -> str:
    for pattern, words_for_it in _ON_THE_PAGE:
        advice = re.sub(pattern, words_for_it, advice)
    return advice


def _fault_json(fault: Fault) -> Json:
    """`length` is that of the text at fault, from its column. `input` is the key of an input that is missing."""
    return fault.as_json() | {
        "suggestion": for_the_page(fault.hint) or None,
        "length": fault.place.length if fault.place else None,
        "input": fault.key if isinstance(fault, MissingInput) else None,
    }


def faults_json(faults: Sequence[Fault]) -> list[Json]:
    return [_fault_json(each) for fault in faults[: limits.FAULTS_SHOWN] for each in (fault, *fault.related)]


def refusal_json(error: RfexemptError) -> Json:
    """`lacks` is the distance's key, if nothing else stands in the way of a verdict."""
    return {"faults": faults_json(error.faults)} | ({"lacks": error.key} if isinstance(error, DistanceMissing) else {})
