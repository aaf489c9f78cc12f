"""How mandatory rules and rules without figures are loaded and amended."""

import pytest
from amending import amended
from helpers import verdict

from rfexempt import RuleError

WEAK = {"frequency": "2402 MHz", "power": "1 mW", "distance": "5 mm"}
CITED = "clause: X, source: guidance"
CAP = f"""
values: {{close: {{formula: distance_mm < 3}}}}
citations: {{close: {{basis: primary}}}}
rules: [{{id: cap, mandatory: true, when: close, value: conducted_mw, at_most: 5, basis: primary, {CITED}}}]
"""


def test_a_mandatory_rule_needs_no_route_outcome_or_summary(tmp_path):
    group = f"group_rules: [{{id: total, mandatory: true, value: sum(conducted_mw), below: 9, {CITED}}}]"
    ruleset = amended(tmp_path, CAP + group)
    (cap,), (total,) = ruleset.transmitter.mandatory, ruleset.group.mandatory
    assert (cap.id, cap.if_not.id, cap.unconfirmed) == ("cap", "evaluation_required", False)
    assert (total.id, total.if_not.id, total.unconfirmed) == ("total", "evaluation_required", True)
    assert {cap, total} <= set(ruleset.rules)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ("mandatory: true, route: mpe, value: 1, at_most: 2", "a mandatory rule has no route"),
        ("mandatory: false, value: 1, at_most: 2", '"route"'),
        ("mandatory: true, value: 1", '"at_most"'),
        ("mandatory: true, met_when: implant, at_most: 2", '"met_when" or "at_most", not both'),
        ("mandatory: true, met_when: conducted_mw", "where true or false is needed"),
    ],
)
def test_a_rule_whose_keys_do_not_go_together_is_refused(tmp_path, fields, said):
    with pytest.raises(RuleError, match=said):
        amended(tmp_path, f"rules: [{{id: cap, {fields}, {CITED}}}]")


def test_a_condition_takes_the_place_of_a_rules_figures(tmp_path):
    rule = amended(tmp_path, "rules: [{id: mpe-limit, met_when: not implant}]").provisions["mpe-limit"]
    assert (rule.met_when.text, rule.unit) == ("not implant", "")


@pytest.mark.parametrize(
    ("change", "marked"),
    [
        ("withdraw: [cap, close]", True),
        ("rules: [{id: cap, when: distance_mm < 1}]", True),
        ("rules: [{id: cap, at_most: 50}]", True),
        ("values: {close: {formula: distance_mm < 1}}", True),
        ("rules: [{id: cap, when: distance_mm < 1, basis: primary}]", False),
        (CAP.replace("cap", "other").replace("close", "near").replace("citations", "#"), False),
    ],
)
def test_easing_a_mandatory_rule_without_a_basis_marks_the_passes_that_it_may_have_let_in(tmp_path, change, marked):
    eased = amended(tmp_path, change, "mine@v2", amended(tmp_path, CAP).pin)
    assert ("sar-exclusion-within-50mm" in verdict(eased, **WEAK).unconfirmed) == marked
