import contextlib
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from rfexempt import RuleError
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import parse_formula
from rfexempt.language.functions import FUNCTIONS
from rfexempt.language.yaml_nodes import parse_document
from rfexempt.support.errors import Source


class Names(dict):
    vector_cache = None


def parsed(text):
    block = "f: |\n" + "".join(f"  {line}\n" for line in text.split("\n"))
    return parse_formula(parse_document(Source("rules.yaml", block), [])["f"])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("__import__('os')", 'unknown function "__import__"'),
        ("open('x')", "unknown function"),
        ("rand()", "unknown function"),
        ("log(2)", "log10 or ln"),
        ("x.real", "not allowed"),
        ("().__class__", "not allowed"),
        ("x[0]", "not allowed"),
        ("(lambda: 1)()", "not allowed"),
        ("max(x for x in y)", "2 to 20 arguments"),
        ("abs(x for x in y)", "not allowed"),
        ("(x := 1)", "not allowed"),
        ("f'{x}'", "not allowed"),
        ("b'x'", "not allowed"),
        ("None", "not allowed"),
        ("...", "not allowed"),
        ("abs(*x)", "not allowed"),
        ("round(x, **y)", "not allowed"),
        ("1 << 99", "not allowed"),
        ("7 // 2", "not allowed"),
        ("x in y", "not allowed"),
        ("x is y", "not allowed"),
        ("0x10", "not allowed"),
        ("1e999", "not allowed"),
        ("ｘ", "not allowed"),
        ("x = 3", "write =="),
        ("1; 2", "not allowed"),
        ("1 # + 2", "comment"),
        ("10^2", "write ** for a power"),
        ("-x ** 2", "add brackets"),
        ("1,500", "comma"),
        ("5x_mm", "write * to multiply"),
        ("1e9if x else 2", "a space before a word"),
        ("2 m ** 2", "2 m²"),
        ("x % 2", "after a number"),
        ("sum(x + 1)", "takes a name"),
        pytest.param("+".join("1" * 600), "limit of 40 levels", id="600 terms"),
        pytest.param("1+" * 1000 + "1", "limit of 2000 characters", id="long"),
        pytest.param("(" * 500 + "1" + ")" * 500, "nested", id="brackets"),
    ],
)
def test_refused_when_loaded(text, said):
    with pytest.raises(RuleError) as caught:
        parsed(text)
    assert said in str(caught.value)
    assert str(caught.value).startswith("rules.yaml:2:")


def test_a_fault_on_a_later_line_is_located():
    with pytest.raises(RuleError, match=r"rules.yaml:3:8: "):
        parsed("1 +\n   2 ^ 3")


@pytest.mark.parametrize(
    ("text", "value"),
    [("1\n+ 2", 3), ("2 * 3 ** 2", 18), ("2.5e9 ** 0.5", 50_000), ("round(2.5)", 3), ("0.1 + 0.2 <= 0.3", True)],
)
def test_arithmetic_is_as_on_paper(text, value):
    with warnings.catch_warnings(action="error"):
        assert run(parsed(text), Names()) == value


@pytest.mark.parametrize("text", ["9 ** 9 ** 6", "(-8) ** 0.5", "1 / 0", "ln(0)", "exp(700) * exp(700)", "exp(999)"])
def test_a_result_is_a_finite_real_number_or_a_located_error(text):
    with pytest.raises(RuleError, match=r"rules.yaml:1:4: formula cannot be worked out"):
        run(parsed(text), Names())


def test_threads_share_a_formula_without_mixing_names():
    formula = parsed(" + ".join(["x"] * 20))
    with ThreadPoolExecutor(4) as pool:
        sums = pool.map(lambda x: {run(formula, Names(x=float(x))) for _ in range(400)}, range(4))
    assert list(sums) == [{0}, {20}, {40}, {60}]


def runs_one_way(figures):
    steps = [after - before for before, after in pairwise(figures)]
    return all(step >= 0 for step in steps) or all(step <= 0 for step in steps)


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"abs", "min", "max"}))
def test_every_function_runs_as_the_search_takes_it_to(name):
    """If this fails for a new function, the search could miss the worst point of a band. See the class Function."""
    function, values = FUNCTIONS[name], {}
    for point in (step / 7 + 0.01 for step in range(-200, 200)):
        with contextlib.suppress(ValueError):
            values[point] = function.run(point)
    assert runs_one_way(values.values())
    if not function.steps:
        assert function.arguments == (1, 1)
        slopes = [function.derivative(point) for point in values]
        assert runs_one_way(slopes)
        assert slopes == pytest.approx([(function.run(x + 1e-7) - function.run(x - 1e-7)) / 2e-7 for x in values], 1e-4)
