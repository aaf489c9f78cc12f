// The same device under two revisions.

import { newest } from "./api.js";
import { $, banner, counted, fill, h, hint, notes, option, table } from "./dom.js";
import { isEmpty, known, save, state } from "./state.js";
import { comparisonText, verdictBadge } from "./trace.js";

const run = newest(() => $("comparison"));

// `sheets` gives, for each column, the sheet whose trace a verdict opens.
export function comparisonTable({ rows, warnings }, headings, sheets = []) {
  const cell = (index) => (verdict, column) => h("td", null,
    verdictBadge(verdict, sheets[column], index), " ", h("span.whole", null, comparisonText(verdict.shown)),
    [verdict.clause, ...(verdict.needs.length ? [] : verdict.remarks), ...verdict.warnings].map((text) => text && h("div.hint", null, text)));
  const line = (row, index) => h(row.changed ? "tr.changed" : "tr", null,
    h("th", { scope: "row" }, row.name), row.verdicts.map(cell(index)), h("td.whole", null, row.change ? h("b", null, row.change) : h("span.hint", null, "Same")));
  const changed = rows.filter((row) => row.changed).length;
  const unjudged = rows.filter((row) => row.verdicts.some((each) => each.needs.length)).length;
  return [
    banner(changed || unjudged ? "caution" : "idle", `${changed} of ${counted(rows.length, "verdict")} changed`,
      unjudged > 0 && `${unjudged} could not be judged under both. Add what they need under Evaluate.`),
    h("div.compared", null, table(["Transmitter", ...headings, "Change"], rows.map(line))),
    notes(warnings, "caution"),
  ];
}

export function showCompare() {
  const others = known.rulesets.map((each) => each.id).filter((id) => id !== state.sheet.rules);
  fill($("other"), option("", "Choose…"), others.map((id) => option(id)));
  $("other").value = others.includes(state.other) ? state.other : "";
  const rulesets = [state.sheet.rules, $("other").value];
  const waiting = (isEmpty() && "Enter a device under Evaluate first.") || (rulesets.includes("") && "Choose a revision at the top of the page, and another to compare it with.");
  fill($("comparison"), hint(waiting || "Working…"));
  run(waiting ? null : async (ask) => {
    const result = await ask("compare", { sheet: state.sheet, rulesets });
    const sheets = rulesets.map((rules) => ({ ...state.sheet, rules }));
    fill($("comparison"), comparisonTable(result, rulesets, sheets), hint(`Rule sets: ${result.pins.join(" and ")}`));
  });
}

$("other").onchange = ({ target }) => {
  state.other = target.value;
  save();
  showCompare();
};
