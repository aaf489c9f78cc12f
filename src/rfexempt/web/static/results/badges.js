// How a verdict, or a market's, is shown in a word. A provisional pass is never green.

import { banner, h } from "../common/dom.js";

const SIGNS = { pass: "✓", provisional: "✓", fail: "✕", caution: "?", idle: "–" };

export function kindOf({ passed, provisional, needs = [], left_out: leftOut }) {
  if (leftOut) return "idle";
  if (passed) return provisional ? "provisional" : "pass";
  return needs.length ? "caution" : "fail";
}

export const withUnit = (text, unit) => text && [text, unit].filter(Boolean).join(" ");
export const comparisonText = ({ value, sign, limit, unit }) => sign && `${withUnit(value, unit)} ${sign} ${withUnit(limit, unit)}`;

const sign = (kind) => h("span", { "aria-hidden": "true" }, `${SIGNS[kind]} `);
export const unconfirmedMark = (unconfirmed) => unconfirmed && h("span.doubt", { title: "It rests on provisions that were not checked against any source" }, "unconfirmed");
const provisionalMark = (reasons) => reasons && h("span.doubt", { title: `Provisional: ${reasons}` }, "provisional");
export const provisionalBanner = (reasons) => reasons.length > 0 && banner("caution", "Provisional", `This is not final: ${reasons.map((each) => each.message).join("; ")}.`);

// With `explain`, it is a button that shows why.
export function verdictBadge(verdict, explain) {
  const kind = kindOf(verdict);
  if (verdict.left_out) return h("span.verdict.idle", { title: "It is not sold in this market" }, verdict.label);
  const asButton = explain && { type: "button", onclick: explain, title: "Show why", "aria-label": `${verdict.title}: ${verdict.word}. Show why` };
  return h("span.badges", null, h(`${explain ? "button" : "span"}.verdict.${kind}`, asButton, sign(kind), verdict.label),
    provisionalMark(verdict.provisional), unconfirmedMark(verdict.unconfirmed.length > 0));
}

export function marketState({ passed, waiting, provisional }) {
  if (passed) return provisional ? ["provisional", "Provisional pass"] : ["pass", "Pass"];
  return waiting ? ["caution", "No verdict yet"] : ["fail", "Not passed"];
}

export function marketBadge(market) {
  const [kind, word] = marketState(market);
  const title = [market.required, market.provisional && `Provisional: ${market.provisional}.`].filter(Boolean).join(" ");
  return h("span.badges", null, h(`span.verdict.${kind}`, { title }, sign(kind), word), !market.passed && provisionalMark(market.provisional), unconfirmedMark(market.unconfirmed),
    market.superseded && h(market.overturned ? "b.doubt.fail" : "span.doubt", null, market.overturned ? "but not under the corrected rules" : "superseded"));
}
