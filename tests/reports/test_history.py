"""What changed between two records."""

from helpers import V06, evaluate_text

import rfexempt
from rfexempt.records.replay import assessment_from_record, record_bytes
from rfexempt.reports.history import changes_between

# 9 mW at 5 mm and 2250 MHz: 9 / 5 × 1.5 = 2.7
DEVICE = "device: {name: Tag}\ntransmitters:\n  - {name: A, frequency: 2250 MHz, power: 9 mW, distance: 5 mm}\n"


def recorded(text=DEVICE, rules=V06):
    return assessment_from_record(record_bytes(evaluate_text(text, rules)), "r.json")


def test_the_same_record_has_no_changes():
    assert changes_between(recorded(), recorded()) == []


def test_inputs_transmitters_and_details():
    later = DEVICE.replace("9 mW", "12 mW").replace("Tag", "Tag 2")
    later += "  - {name: B, frequency: 1000 MHz, power: 1 mW, distance: 5 mm}\n"
    assert [str(each) for each in changes_between(recorded(), recorded(later)) if "verdict of B" not in each.what] == [
        "The conclusion changed from PASS to NOT PASSED",
        "The verdict of A changed from Exempt (4.3.1 a), 2.7 ≤ 3.0) to Evaluation required (4.3.1 a), 3.6 > 3.0)",
        "The power of A changed from 9 mW to 12 mW",
        "The transmitter B was added: 1000 MHz, 1 mW, 5 mm",
        "“Product” changed from Tag to Tag 2",
    ]


def test_the_rule_line_that_turned_a_verdict_comes_first(tmp_path):
    (folder := tmp_path / "lab/v1").mkdir(parents=True)
    (folder / "ruleset.yaml").write_text(
        f"format: 1\ntitle: Ours\namends: {V06}\nconstants:\n"
        "  numeric_threshold_10g: {value: 7}\n  numeric_threshold_1g: {value: 2.5}\n"
    )
    changes = changes_between(recorded(), recorded(rules=rfexempt.load_ruleset("lab@v1", tmp_path)))
    assert [each.after.partition("#")[0] for each in changes if each.kind == "market"] == ["lab@v1"]
    first, *others = (each for each in changes if each.kind == "rule")
    assert (first.provision, first.before, first.after, first.decisive) == ("numeric_threshold_1g", "3.0", "2.5", True)
    assert first.place.endswith("v1/ruleset.yaml:6")
    assert [each.decisive for each in others if each.before == "7.5"] == [False]
