import pickle

import pytest
from helpers import ROOT, RULESETS, V06, verdict

from rfexempt import RuleError
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.support import limits
from rfexempt.support.errors import Source

PARCEL = (ROOT / "tests/data/other-rules/parcel/v1/ruleset.yaml").read_text("utf-8")


def built(*texts):
    return build_ruleset("parcel@v1", [Source(f"{number}.yaml", text) for number, text in enumerate(texts)])


def values(**formulas):
    return "format: 1\nvalues:\n" + "".join(
        f"  {name}:\n    summary: S.\n    formula: {formula}\n" for name, formula in formulas.items()
    )


def faults(*texts):
    with pytest.raises(RuleError) as caught:
        built(*texts)
    return [f"{fault.place}: {fault.message} {fault.hint}".strip() for fault in caught.value.faults]


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("1 if true else mas_kg", '1.yaml:5:29: unknown name "mas_kg" did you mean "mass_kg"?'),
        ("mass", '1.yaml:5:14: unknown name "mass" did you mean "mass_kg"?'),
        ("3 * '5'", "1.yaml:5:18: \"'5'\" is a word, where a number is needed"),
        ("True + 1", '1.yaml:5:14: "True" is true or false, where a number is needed'),
        ("1 if zone else 2", '1.yaml:5:19: "zone" is a number, where true or false is needed'),
        ("sum(mass_kg)", "1.yaml:5:18: sum() works only in a formula that is per group"),
        ("a + 1", "1.yaml:5:14: these values depend on each other in a circle: a -> a"),
    ],
)
def test_a_formula_that_makes_no_sense_is_refused_at_its_place(formula, said):
    assert faults(PARCEL, values(a=formula)) == [said]


def test_a_circle_is_named_in_order():
    assert faults(PARCEL, values(a="2 * b", b="c", c="a")) == [
        "1.yaml:5:18: these values depend on each other in a circle: a -> b -> c -> a"
    ]


def test_a_long_chain_is_refused():
    chain = values(v0="1", **{f"v{n + 1}": f"v{n} + 1" for n in range(40)})
    assert "limit of 120 levels" in faults(PARCEL, chain)[0]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("value: mass_kg,", "value: mass_kg, when: zone,", "where true or false is needed"),
        ("[30, 20]", "[30, 1,000]", "3 cells for 2 columns"),
        ("[30, 20]", "[30, .nan]", "number"),
        ("above: 0", "above: .nan", "must be a number"),
        ("uncovered: ask", "uncovered: accepted", "name an outcome that fails"),
        ("if_not: refused", "if_not: accepted", "name an outcome that fails"),
        ("route: post", "route: psot", 'did you mean "post"?'),
        ("format: 1", "format: 2", "must be 1"),
        ("format: 1", "format: 1\n7: x", 'unknown key "7"'),
        ("id: cart-limit", "id: mass-limit", "already defined at 0.yaml:"),
    ],
)
def test_mistakes_are_refused(old, new, said):
    assert said in "\n".join(faults(PARCEL.replace(old, new, 1)))


def test_all_faults_come_at_once():
    assert len(faults(PARCEL.replace("route: post", "route: psot"), values(a="x", b="2 ^ 3"))) == 3


@pytest.mark.parametrize("formula", ["w{}", "v{}", "2 ^ {}", "[{}]"])
def test_the_search_for_faults_ends(monkeypatch, formula):
    monkeypatch.setattr(limits, "FAULTS_SOUGHT", 10)
    assert len(faults(PARCEL, values(**{f"v{n}": formula.format(n) for n in range(30)}))) == 10


@pytest.mark.parametrize(("limit", "size"), [("RULE_SET_NODES", 400), ("RULE_SET_BYTES", 3000)])
def test_the_files_are_bounded_together(monkeypatch, limit, size):
    monkeypatch.setattr(limits, limit, size)
    assert built(PARCEL).title
    assert "takes the rule set past the limit" in faults(PARCEL, PARCEL, PARCEL)[0]


def test_a_clause_number_keeps_its_last_zero():
    assert built(PARCEL).provisions["mass-limit"].clause == "1.10"


def test_the_hash_ignores_comments_layout_and_the_split_into_files():
    head, _, rest = PARCEL.partition("group_routes:")
    same = [
        built(f"# A comment\n\n{PARCEL}".replace("uncovered: ask", "uncovered:   'ask'  # why")),
        built(PARCEL.replace("{id: post, title: By post}", "{title: By post,\n  id: post}")),
        built(head, f"format: 1\ngroup_routes:{rest}"),
    ]
    assert {each.sha256 for each in same} == {built(PARCEL).sha256}


@pytest.mark.parametrize(("old", "new"), [("[30, 20]", "[31, 20]"), ("below:", "at_most:"), ("heavy", "big")])
def test_the_hash_covers_figures_comparisons_and_words(old, new):
    assert built(PARCEL.replace(old, new)).sha256 != built(PARCEL).sha256


def test_a_rule_set_survives_pickling():
    copy = pickle.loads(pickle.dumps(RULESETS[V06]))
    inputs = {"frequency": "2402 MHz", "power": "4 mW", "distance": "5 mm"}
    assert copy.pin == RULESETS[V06].pin
    assert verdict(copy, **inputs) == verdict(**inputs)


def test_an_error_survives_pickling():
    with pytest.raises(RuleError) as caught:
        built(PARCEL, values(a="x"))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_the_hash_is_the_same_however_an_editor_saves_an_accent():
    texts = [PARCEL.replace("summary: ", f"summary: {word} ", 1) for word in ("Caf\u00e9", "Cafe\u0301", "Cafe")]
    one, two, plain = (build_ruleset("p@v1", [Source("p.yaml", text)]).sha256 for text in texts)
    assert one == two != plain
