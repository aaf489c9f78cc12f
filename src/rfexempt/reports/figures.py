"""The figures that go with a verdict, in words."""

from rfexempt.engine.results.figure import Figure
from rfexempt.engine.results.formula_text import spoken
from rfexempt.language.numbers import fixed, plain, with_unit


def figure_text(figure: Figure) -> str:
    value = figure.value * figure.shown_factor if isinstance(figure.value, float) else figure.value
    text = fixed(value) if isinstance(value, float) else value if isinstance(value, str) else spoken(value)
    return with_unit(text, figure.shown_unit or figure.unit)


def reported_text(figure: Figure) -> str:
    return f"The {figure.label} is {figure_text(figure)}."


def worst_case_text(figure: Figure) -> str:
    assert isinstance(figure.value, float)
    point = with_unit(plain(figure.value * figure.shown_factor, 12), figure.shown_unit)
    return f"Judged at {point}, the worst {figure.label} of its band."
