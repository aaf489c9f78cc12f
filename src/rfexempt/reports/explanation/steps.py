"""Every step of one verdict's trace as text, under the names that the rule files use."""

from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.model import GroupResult, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.reports.amended_provisions import described
from rfexempt.reports.deciding_steps import GIVEN, WORKED, step_value
from rfexempt.reports.layout import paragraph, table, width_of
from rfexempt.reports.terminal import remarks, verdict_word
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import printable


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
            f"{step.name} = {step_value(step)}",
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


def _citation(step: Step) -> str:
    return f"{step.clause}; {step.basis}; {step.location}" if step.basis else ""


def _equation_text(step: Step) -> str:
    name = f"{step.name} of {step.subject}" if step.subject else step.name
    bare = "" if step.value is None else spoken(step.value)
    sides = [side for side in dict.fromkeys((step.formula, step.filled)) if side and side not in (bare, f"({bare})")]
    return " = ".join([name, *sides, step_value(step)])


def _equation(step: Step, indent: str) -> list[str]:
    lines = paragraph(_equation_text(step), indent, indent + "    ")
    aside = ". ".join(filter(None, (step.note, _citation(step))))
    return lines + (paragraph(f"[{aside}]", indent + "    ") if aside else [])


def _condition(step: Step, indent: str) -> list[str]:
    if not step.formula:
        return []
    filled = [f"that is {step.filled}"] if step.filled not in (step.formula, step_value(step)) else []
    result = f": {step_value(step)}" if step.value is not None else ""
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
    text = f"Nearest cell of {step.clause}: {step_value(step)} at {step.note}. It illustrates, and does not decide."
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
