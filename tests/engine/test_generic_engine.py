"""The engine knows nothing of radio."""

import dataclasses
import pickle
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import REFERENCE, ROOT, RULESETS, V06, evaluate_text, verdict

import rfexempt
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.catalog import find_homes
from rfexempt.support.errors import Source

PARCEL = rfexempt.load_ruleset("parcel@v1", ROOT / "tests/data/other-rules")


def edited(old, new):
    text = PARCEL.files[0].text
    assert old in text
    return build_ruleset("parcel@v2", [Source("ruleset.yaml", text.replace(old, new))])


def test_a_rule_set_from_outside_rf():
    result = verdict(PARCEL, mass="20000 g", length="0.6 m")
    assert (result.outcome, result.value, result.limit, result.clause) == ("accepted", 20, 20, "1.10")
    assert "row 10 to 110, column 1: 30 and 10, interpolated" in [step.note for step in result.trace]
    assert verdict(PARCEL, mass="20.1 kg", length="60 cm").outcome == "refused"
    assert verdict(PARCEL, mass="1 kg", length="111 cm").outcome == "ask"
    cart = evaluate_text(
        "transmitters: [{antenna: a, mass: 20 kg, length: 10 cm}, {antenna: b, mass: 20 kg, length: 10 cm}]", PARCEL
    )
    assert (cart.passed, str(cart.simultaneous[0].shown)) == (False, "40 kg ≥ 40 kg")


@pytest.mark.parametrize(
    ("read", "zone", "limit"),
    [("higher", 2, 12), ("lower", 2, 20), ("linear", 1.5, 18), ("exact", 2, None), ("exact", 3, 12),
    ("lower", 9, 12), ("higher", 0, 20)],
)  # fmt: skip
def test_ways_to_read_a_grid(read, zone, limit):
    result = verdict(edited("read: higher", f"read: {read}"), mass="1 kg", length="60 cm", zone=zone)
    assert (result.limit, result.passed) == (limit, limit is not None)


def test_two_rules_that_apply_at_once_are_an_error():
    other = (
        "{id: other, route: post, clause: x, source: terms, basis: primary, summary: x, "
        "value: 0, at_most: 1, if_met: accepted, if_not: refused}"
    )
    with pytest.raises(rfexempt.RuleError, match="both apply to mass_kg = 1") as caught:
        verdict(edited("\nrules:\n", f"\nrules:\n  - {other}\n"), mass="1 kg", length="60 cm")
    assert len({fault.place.line for fault in caught.value.faults[:2]}) == 2


@pytest.mark.parametrize("formula", ["mass_kg / (zone - 1)", "sqrt(0 - mass_kg)", "1e99 ** 1e99"])
def test_a_formula_that_fails_is_an_error_and_no_pass(formula):
    with pytest.raises(rfexempt.RuleError, match=r"ruleset.yaml:\d+:\d+: formula cannot be worked out"):
        verdict(edited("value: mass_kg,", f"value: {formula},"), mass="1 kg", length="60 cm")


def test_threads_share_one_rule_set():
    def figure(mw):
        return verdict(frequency="1000 MHz", distance="10 mm", power=f"{mw} mW").unrounded

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(8) as pool:
            figures = list(pool.map(figure, range(1, 1501)))
    finally:
        sys.setswitchinterval(interval)
    assert figures == pytest.approx([mw / 10 for mw in range(1, 1501)])


def test_results_are_immutable_and_can_be_pickled():
    result = rfexempt.evaluate(rfexempt.load_device(REFERENCE), RULESETS[V06])
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.transmitters[0].passed = False
    copy = pickle.loads(pickle.dumps(result))
    assert copy.verdicts == result.verdicts
    assert copy.simultaneous[0].trace == result.simultaneous[0].trace


def test_the_source_holds_no_regulation():
    ids = {rule.id for home in find_homes().values() for rule in home.load().rules}
    documents = r"447498|62479|62311|4\.3\.[12]|1\.13(?:07|10)|\b(?:FCC|ISED|RSS)\b"
    pattern = re.compile("|".join([*ids, documents, r"\b(?:95\.2|2\.15|3060|2040|18\.75|0\.6834)\b"]))
    found = {path.name: pattern.findall(path.read_text("utf-8")) for path in (ROOT / "src").rglob("*.py")}
    assert {name: hits for name, hits in found.items() if hits} == {}


def test_every_public_name_can_be_had():
    assert [name for name in rfexempt.__all__ if getattr(getattr(rfexempt, name), "__name__", name) != name] == []
    assert not hasattr(rfexempt, "nothing")
