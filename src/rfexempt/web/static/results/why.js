// Why: one verdict's audit trail.

import { newest } from "../common/api.js";
import { openDialog } from "../common/dialogs.js";
import { banner, basisTag, button, fill, h, notes, ruleLink, table, working } from "../common/dom.js";
import { comparisonText, kindOf } from "./badges.js";

const run = newest(() => document.querySelector(".drawer .trail"));

function drawn(verdict, rules) {
  const of = (...kinds) => verdict.steps.filter((step) => kinds.includes(step.kind));
  const name = (step) => [step.linked ? ruleLink(rules, step.name) : step.name, step.subject && ` of ${step.subject}`];
  const cited = (step) => step.basis && [step.clause, " ", basisTag(step.basis), step.revision && ` · from ${step.revision}`];
  const sides = (step) => [...new Set([step.formula, step.filled])].filter((side) => side && side !== step.value);
  const given = (step) => h("tr", null,
    h("td", null, step.note, step.subject && ` of ${step.subject}`),
    h("td", null, step.typed, step.kind === "default" && h("span.hint", null, " (default)")),
    h("td", null, h("code", null, `${step.name} = ${step.result}`)));
  const worked = (step) => h(`li.${step.kind}`, null,
    h("code", null, name(step), sides(step).map((side) => ` = ${side}`), " = ", h("b", null, step.result)),
    (step.note || step.basis) && h("div.hint", null, step.note, step.note && step.basis && " · ", cited(step)));
  const tried = (step) => {
    if (step.kind === "figure") return worked(step);
    if (step.kind === "comparison") return h("li.comparison", null, h("b", null, [step.filled, step.note].filter(Boolean).join(", ")));
    if (step.kind === "illustration") {
      return h("li.hint", null, "Nearest cell of ", ruleLink(rules, step.name, step.clause), `: ${step.result} at ${step.note}. It illustrates, and does not decide.`);
    }
    const lead = { scope: "Out of scope? ", requirement: "Requirement ", route: "Route ", rule: "Rule " }[step.kind];
    return h(`li.${step.kind}`, null, lead, name(step), ": ", step.note || "no", step.kind === "rule" && h("span.hint", null, " · ", cited(step)),
      step.formula && h("div.hint", null, h("code", null, `when ${sides(step).join(", that is ")}`, step.result && `: ${step.result}`)));
  };
  const inputs = of("input", "default");
  const values = of("constant", "value", "table");
  const rest = verdict.steps.filter((step) => !inputs.includes(step) && !values.includes(step));
  return [
    banner(kindOf(verdict), verdict.word, comparisonText(verdict.shown),
      verdict.rule && [" under ", ruleLink(rules, verdict.rule, verdict.clause), " ", basisTag(verdict.basis)]),
    notes(verdict.remarks), notes(verdict.warnings, "caution"),
    rest.length > 0 && [h("h3", null, "Rules tried"), h("ol.steps", null, rest.map(tried))],
    inputs.length > 0 && [h("h3", null, "Inputs"), table(["Input", "As typed", "As converted"], inputs.map(given))],
    values.length > 0 && [h("h3", null, "Values"), h("ol.steps", null, values.map(worked))],
  ];
}

// `set` counts the sheet's rule sets, and `index` that set's verdicts.
export function openTrace(sheet, set, index, title) {
  const trail = h("div.trail", null, working());
  const dialog = openDialog("drawer", title, button("Close", () => dialog.close(), "close"), trail);
  run(async (ask) => {
    const verdict = await ask("trace", { sheet, set, index });
    fill(trail, h("p.hint", null, `Under ${verdict.pin}`), drawn(verdict, verdict.pin));
  });
}
