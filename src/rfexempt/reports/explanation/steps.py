"""The steps of one verdict's trace as text: those that led to it, or all of them."""

from dataclasses import replace

from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.model import GroupResult, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.numbers import with_unit
from rfexempt.reports.amended_provisions import described
from rfexempt.reports.deciding_steps import GIVEN, WORKED, Trail, by_requirement
from rfexempt.reports.layout import paragraph, table, width_of
from rfexempt.reports.terminal import remarks, verdict_word
from rfexempt.rulesets.model import UNCONFIRMED, RuleSet
from rfexempt.support.errors import printable


def leading_lines(verdict: Verdict, ruleset: RuleSet) -> list[str]:
    """Its inputs, the steps that changed a figure, and a line for each route that did not decide."""
    lines = [line for each, title in titled_parts(verdict) for line in _led_to(Trail(each, ruleset), title)]
    return [*lines, *_notes(verdict), ""]


def titled_parts(verdict: Verdict) -> list[tuple[Verdict, str]]:
    parts = by_requirement([verdict])
    return [(each, f"{each.title}, {each.requirement}" if len(parts) > 1 else each.title) for each in parts]


def _led_to(trail: Trail, title: str) -> list[str]:
    verdict, steps = trail.verdict, trail.leading()
    given = [step for step in verdict.trace if step.kind == "input" and not step.subject]
    read = {name for step in steps if not trail.handed_on(step) for name in step.uses}
    read |= {name for step in trail.figures.values() for name in step.uses}
    given += [step for step in steps if step.kind == "default" and step.name in read and not step.subject]
    # A tolerance that was typed with the power is listed once, with it.
    own = [step for step in given if "±" not in step.typed or step is next(e for e in given if e.typed == step.typed)]
    typed = [f"{step.note} {step.typed}{' (default)' * (step.kind == 'default')}" for step in own]
    lines = [printable(title), *paragraph(", ".join(typed), "  Given: ")]
    for step in steps:
        if step.kind in WORKED and not trail.converted(step) and (step.name in read or not trail.handed_on(step)):
            lines += _brief_equation(step, trail.origin(step), trail.is_idle(step))
    lines += [line for step in trail.figures.values() if step.name == "unrounded" for line in _equation(step, "  ")]
    return lines + [line for text in _routes_not_taken(trail) for line in paragraph(text, "  ", "      ")]


def _brief_equation(step: Step, origin: Step, idle: bool) -> list[str]:
    """A step that only repeats a figure names the step that it came from."""
    if step is not origin and (idle or step.formula.isidentifier()):
        step = replace(step, formula=origin.name, filled="")
    aside = [step.note * (step.kind == "table"), step.clause, step.basis * (step.basis == UNCONFIRMED)]
    return paragraph(_equation_text(step) + f"  [{'; '.join(filter(None, aside))}]" * any(aside), "  ", "      ")


def _routes_not_taken(trail: Trail) -> list[str]:
    said: dict[str, str] = {}
    route = ""
    for step in trail.verdict.trace:
        if step.kind == "requirement":
            route = ""
        elif step.kind == "route":
            route = step.name
            meanings = {"open": "none of its rules applies", "closed": f"closed, as it needs {step.formula}"}
            said[route] = meanings.get(step.note, step.note)
        elif step.kind == "comparison" and step.name == trail.verdict.rule:
            del said[route]
        elif step.kind == "comparison" or (step.kind in ("rule", "scope") and route and step.value is None):
            said[route] = ", ".join(filter(None, (step.clause, step.filled * (step.kind == "comparison"), step.note)))
        elif step.kind == "scope" and step.value and route:
            said[route] = f"closed: {step.note}"
    return [f"Route {name}: {text}" for name, text in said.items()]


def _notes(verdict: Verdict) -> list[str]:
    lines = [line for text in remarks(verdict) for line in paragraph(text, "  Note:    ")]
    return lines + [line for text in verdict.warnings for line in paragraph(text, "  Warning: ")]


def full_lines(verdict: Verdict, ruleset: RuleSet) -> list[str]:
    kind = "Simultaneous group" if isinstance(verdict, GroupResult) else "Transmitter"
    heading = printable(f"{kind} {verdict.title}: {verdict_word(verdict)}")
    steps = verdict.trace
    given = [
        [
            step.subject,
            step.note,
            step.typed + " (default)" * (step.kind == "default"),
            f"{step.name} = {_result(step)}",
        ]
        for step in steps
        if step.kind in GIVEN
    ]
    sections = {
        "Inputs": [f"  {line}" for line in table(("Of", "Input", "As typed", "As converted"), given)] if given else [],
        "Values": [line for step in steps if step.kind in WORKED for line in _equation(step, "  ")],
        "Rules": [line for step in steps if step.kind not in (*GIVEN, *WORKED) for line in _rule_step(step)],
        "Verdict": _verdict(verdict, ruleset),
    }
    lines = [heading, "=" * width_of(heading), ""]
    return lines + [line for title, body in sections.items() if body for line in (title, *body, "")]


def _result(step: Step) -> str:
    return "" if step.value is None else with_unit(spoken(step.value), step.unit)


def _citation(step: Step) -> str:
    return f"{step.clause}; {step.basis}; {step.location}" if step.basis else ""


def _equation_text(step: Step) -> str:
    name = f"{step.name} of {step.subject}" if step.subject else step.name
    bare = "" if step.value is None else spoken(step.value)
    sides = [side for side in dict.fromkeys((step.formula, step.filled)) if side and side not in (bare, f"({bare})")]
    return " = ".join([name, *sides, _result(step)])


def _equation(step: Step, indent: str) -> list[str]:
    lines = paragraph(_equation_text(step), indent, indent + "    ")
    aside = ". ".join(filter(None, (step.note, _citation(step))))
    return lines + (paragraph(f"[{aside}]", indent + "    ") if aside else [])


def _condition(step: Step, indent: str) -> list[str]:
    if not step.formula:
        return []
    filled = [f"that is {step.filled}"] if step.filled not in (step.formula, _result(step)) else []
    result = f": {_result(step)}" if step.value is not None else ""
    return paragraph(", ".join([f"when {step.formula}", *filled]) + result, indent, indent + "     ")


def _rule_step(step: Step) -> list[str]:
    match step.kind:
        case "scope":
            return [*paragraph(f"Out of scope ({step.name})? {step.note or 'No'}", "  "), *_condition(step, " " * 6)]
        case "requirement":
            return [*paragraph(f"Requirement {step.name}: {step.note}", "  "), *_condition(step, " " * 6)]
        case "route":
            return [*paragraph(f"Route {step.name}: {step.note}", "  "), *_condition(step, " " * 6)]
        case "rule":
            return [*paragraph(f"Rule {step.name}, {step.clause}: {step.note}", "    "), *_condition(step, " " * 8)]
        case "figure":
            return _equation(step, "    ")
        case "comparison":
            return paragraph(f"{step.clause}: {', '.join(filter(None, (step.filled, step.note)))}", "    ")
    text = f"Nearest cell of {step.clause}: {_result(step)} at {step.note}. It illustrates, and does not decide."
    return [*paragraph(text, "  "), *paragraph(f"[{step.basis}; {step.location}]", " " * 6)]


def _verdict(verdict: Verdict, ruleset: RuleSet) -> list[str]:
    lines = paragraph(": ".join(filter(None, (verdict_word(verdict), str(verdict.shown)))), "  ")
    if verdict.rule:
        rule = ruleset.provisions[verdict.rule]
        facts = {
            "Rule": f"{rule.id}, {rule.place.file_and_line}",
            "Clause": f"{rule.clause} ({rule.source})",
            "Basis": rule.basis,
            **dict(zip(("Says", "Read as"), described(ruleset, rule), strict=True)),
        }
        lines += [line for key, text in facts.items() for line in paragraph(text, f"  {key + ':':<9}")]
    return lines + _notes(verdict)
