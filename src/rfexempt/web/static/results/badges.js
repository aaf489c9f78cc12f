// How a verdict, or a market's, is shown in a word.

import { h } from "../common/dom.js";

const SIGNS = { pass: "✓", fail: "✕", caution: "?" };

export const kindOf = (verdict) => (verdict.passed ? "pass" : verdict.needs.length ? "caution" : "fail");
export const withUnit = (text, unit) => text && [text, unit].filter(Boolean).join(" ");
export const comparisonText = ({ value, sign, limit, unit }) => sign && `${withUnit(value, unit)} ${sign} ${withUnit(limit, unit)}`;

const sign = (kind) => h("span", { "aria-hidden": "true" }, `${SIGNS[kind]} `);
export const doubt = (unconfirmed) => unconfirmed && h("span.doubt", { title: "It rests on provisions that were not checked against any source" }, "unconfirmed");

// With `explain`, it is a button that shows why.
export function verdictBadge(verdict, explain) {
  const kind = kindOf(verdict);
  const asButton = explain && { type: "button", onclick: explain, title: "Show why", "aria-label": `${verdict.title}: ${verdict.word}. Show why` };
  return h("span.badges", null, h(`${explain ? "button" : "span"}.verdict.${kind}`, asButton, sign(kind), verdict.label), doubt(verdict.unconfirmed.length > 0));
}

export const marketState = ({ passed, waiting }) => (passed ? ["pass", "Pass"] : waiting ? ["caution", "No verdict yet"] : ["fail", "Not passed"]);

export function marketBadge(market) {
  const [kind, word] = marketState(market);
  return h("span.badges", null, h(`span.verdict.${kind}`, { title: market.required }, sign(kind), word), doubt(market.unconfirmed),
    market.superseded && h(market.overturned ? "b.doubt.fail" : "span.doubt", null, market.overturned ? "but not under the corrected rules" : "superseded"));
}
