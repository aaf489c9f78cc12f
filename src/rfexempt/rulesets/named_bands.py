"""Names that have moved to model.py."""

from rfexempt.rulesets.model import NamedBand as NamedBand
from rfexempt.rulesets.model import NamedBands as NamedBands
