// The Why panel. It tells the story that `rfexempt explain` prints, from the same data and in the same order.

import { newest } from "../common/api.js";
import { openDialog } from "../common/dialogs.js";
import { basisTag, button, capital, fileAndLine, fill, h, hint, notes, ruleLink, table, working } from "../common/dom.js";
import { sourceLink } from "../documents/review.js";
import { kindOf } from "./badges.js";

const run = newest(() => document.querySelector(".drawer .story"));

// The clause, and the line of the rule file, which leads to the provision.
function citation({ provision, clause, document, basis, file, line, amended }, pin) {
  return h("div.hint", null, [clause, document].filter(Boolean).join(", "), " ", basisTag(basis), " ",
    ruleLink(pin, provision, fileAndLine(`${file}:${line}`)), amended && h("div.amended", null, capital(amended)));
}

// A figure's place is a link only for the open product, since the Document tab shows that product's document.
function origin({ kind, place, rule_line: ruleLine }, pin, isLive) {
  if (ruleLine) return citation(ruleLine, pin);
  if (kind !== "given") return null;
  const typed = place.match(/^(?:Transmitters|Groups|Options)(?::(\d+))?/);
  if (typed) return h("div.hint", null, `Entered in the workbench's grid${typed[1] ? `, row ${typed[1]}` : ""}`);
  return h("div.hint", null, "From ", isLive ? sourceLink(place) : place);
}

function story(why, pin, isLive) {
  const { clause, formula, formula_with_figures: filled, figures, routes_not_taken: routes } = why;
  const figure = (each) => h("tr", null,
    h("th", { scope: "row" }, capital(each.label), each.symbol && each.symbol !== each.label && h("span.hint", null, ` (${each.symbol})`)),
    h("td.number", null, h("b", null, each.figure)), h("td", null, each.kind === "rule" ? each.how : capital(each.how), origin(each, pin, isLive)));
  const route = (each) => h("li", null, h("b", null, capital(each.title)), ". ", each.reason, citation(each.rule_line, pin));
  return [
    clause && [
      h("h3", null, `The clause: ${clause.title}`), clause.words && h("p", null, clause.words),
      clause.applies_because && h("p", null, h("b", null, "Why it applies. "), clause.applies_because),
      clause.reading && h("details", null, h("summary", null, "How its text is read"), h("p", null, clause.reading)),
      citation(clause.rule_line, pin),
    ],
    formula && [h("h3", null, "Its formula, with this product's figures"), h("div.formula", null, h("div", null, formula), h("b", null, filled))],
    figures.length > 0 && [h("h3", null, "Where each figure came from"), h("div.origins", null, table(["What", ">Figure", "How it was found"], figures.map(figure)))],
    routes.length > 0 && h("details", null, h("summary", null, `Routes that did not decide (${routes.length})`), h("ul.routes", null, routes.map(route))),
  ];
}

// `subject` names a sheet or a record. `set` counts its rule sets, and `index` that set's verdicts.
export function openWhy(subject, set, index, title) {
  const body = h("div.story", null, working());
  const dialog = openDialog("drawer", `Why: ${title}`, button("Close", () => dialog.close(), "close"), body);
  run(async (ask) => {
    const { why, pin, ...verdict } = await ask("trace", { ...subject, set, index });
    const isLive = Boolean(subject.sheet);
    const other = (each) => h("details", null, h("summary", null, each.sentence), story(each, pin, isLive));
    fill(body,
      h(`p.banner.lead.${kindOf(verdict)}`, null, h("span", null, why.sentence)),
      story(why, pin, isLive),
      why.other_requirements.length > 0 && [h("h3", null, "What else must hold"), why.other_requirements.map(other)],
      notes(why.notes), notes(why.warnings, "caution"),
      hint(`Judged under ${pin}${isLive ? "" : ", as the record holds it"}.`));
  });
}
