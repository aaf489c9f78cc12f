"""Words for a reviewer take their figures from the formulas, and fall away when those change."""

import pytest
from helpers import RULESETS, V06

from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.wording import Wording, wording_faults
from rfexempt.support.errors import Source


def with_value(formula, words):
    text = f"format: 1\nvalues:\n  extra: {{formula: '{formula}'}}\nwording:\n  extra: {words}\n"
    return build_ruleset("lab@v1", [*RULESETS[V06].files, Source("extra.yaml", text)])


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("2.50 * distance_mm + 2.5", "Times 2.50."),
        ("(-3) * distance_mm + -3", "Times -3."),
        ("numeric_threshold_10g * distance_mm + 7.5", "Times 7.5."),
        ("2 * distance_mm + 3", None),
        ("2 * distance_mm - 2", None),
        ("2 * distance_cm + 2", None),
        ("frequency_mhz * distance_mm + frequency_mhz", None),
    ],
)
def test_a_name_in_capitals_stands_for_one_figure(formula, text):
    ruleset = with_value(formula, '{fits: [K * distance_mm + K], text: "Times {K}."}')
    words = Wording(ruleset).of(ruleset.names["extra"])
    assert (words and words.text) == text
    assert len(wording_faults(ruleset)) == (text is None)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ('{text: "It is {numeric_threshhold_1g}."}', 'did you mean "numeric_threshold_1g"'),
        ("{formula: 2 * distnce_mm}", 'did you mean "distance_mm"'),
        ("{columns: [powr in dBm]}", 'unknown name "powr"'),
        ("{fits: [2 ^ distance_mm]}", "write ** for a power"),
    ],
)
def test_a_mistake_in_the_words_is_placed(words, message):
    (fault,) = wording_faults(with_value("2 * distance_mm", words))
    assert message in str(fault) and fault.place.file_and_line == "extra.yaml:5"
