// The Compare tab: the same device under two revisions.

import { newest } from "../common/api.js";
import { idOf, known, marketOf, rulesetOptions, setsOf } from "../common/catalog.js";
import { $, banner, counted, fill, h, hint, notes, option, select, table, working } from "../common/dom.js";
import { state } from "../common/state.js";
import { comparisonText, provisionalBanner, verdictBadge } from "./badges.js";
import { placeholderPanel } from "./headroom.js";
import { openWhy } from "./why.js";

const run = newest(() => $("comparison"));
const chosen = { own: "", other: "" };

// Given the sheet, each verdict opens its explanation.
export function comparisonTable({ rows, warnings, pins, provisional }, headings, sheet) {
  const cell = (verdict, set) => h("td", null,
    verdictBadge(verdict, sheet && (() => openWhy({ sheet: { ...sheet, markets: [pins[set]] } }, 0, verdict.index, verdict.title))), " ", h("span.whole", null, comparisonText(verdict.shown)),
    h("div.hint", null, verdict.reason || verdict.clause));
  const line = (row) => h(row.changed ? "tr.changed" : "tr", null,
    h("th", { scope: "row" }, row.name), row.verdicts.map(cell), h("td.whole", null, row.change ? h("b", null, row.change) : h("span.hint", null, "Same")));
  const changed = rows.filter((row) => row.changed).length;
  const unjudged = rows.filter((row) => row.verdicts.some((each) => each.needs.length)).length;
  return [
    banner(changed || unjudged ? "caution" : "idle", `${changed} of ${counted(rows.length, "verdict")} changed`,
      unjudged > 0 && `${unjudged} could not be judged under both. Add what they need under Verdicts.`),
    provisionalBanner(provisional),
    table(["Transmitter", ...headings, "Change"], rows.map(line)),
    notes(warnings, "caution"),
  ];
}

function compare(own, other) {
  Object.assign(chosen, { own, other });
  fill($("comparison"), other ? working() : hint("Choose another revision, of this market or any other."));
  run(!other ? null : async (ask) => {
    const result = await ask("compare", { sheet: state.sheet, rulesets: [own, other] });
    fill($("comparison"), comparisonTable(result, [idOf(own), other], state.sheet), hint(`Rule sets: ${result.pins.join(" and ")}`));
  });
}

export function showCompare() {
  if (placeholderPanel()) return run(null) ?? fill($("tab-compare"), placeholderPanel());
  const used = state.sheet.markets.flatMap(setsOf);
  const onchange = () => compare(own.value, other.value);
  const own = select(used.map((each) => [each, `${marketOf(each)}: ${idOf(each)}`]), { value: used.includes(chosen.own) ? chosen.own : used[0], onchange, "aria-label": "The product's rule set" });
  const other = h("select", { value: chosen.other, onchange }, option("", "Choose…"), rulesetOptions(known.rulesets.filter((each) => each.pin)));
  fill($("tab-compare"), h("section", null,
    h("div.bar", null, h("h2", null, "The same device under two revisions"), own, h("label", null, "Compare with", other)), h("div", { id: "comparison" })));
  onchange();
}
