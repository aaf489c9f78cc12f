// Browsing a revision: its rules, appendices and definitions.

import { newest } from "./api.js";
import { $, fill, h, hint, ruleLink, spaced, table } from "./dom.js";
import { newRevisionForm, showEditor } from "./editor.js";
import { known, state } from "./state.js";
import { basisTag } from "./trace.js";

const SECTIONS = {
  Rules: ["Rule"],
  "Appendices and tables": ["Grid", "BandTable"],
  "Routes, scope and warnings": ["Route", "OutOfScope", "Notice"],
  "Constants and values": ["Constant", "Value"],
  Inputs: ["Input"],
};
const run = newest(() => $("rules-body"));

const facts = (pairs) => h("dl", null, Object.entries(pairs).map(([term, text]) => text && [h("dt", null, term), h("dd", null, text)]));

function printedTable({ header, rows, derived }) {
  const cell = (row) => (text, column) => h(`${column ? "td" : "th"}.number.${derived[row]?.[column] ? "derived" : ""}`, null, text);
  return [
    table(header.map((text) => `>${text}`), rows.map((cells, row) => h("tr", null, cells.map(cell(row))))),
    derived.flat().includes(true) && hint("Cells in italics were derived from the formula, not read from a printed source."),
  ];
}

function provisionPage(provision) {
  const { title, id, summary, clause, source, basis, interpretation, unit, location, yaml } = provision;
  return h("article", null,
    h("h2", { tabIndex: -1 }, spaced(title || id)),
    summary && h("p", null, summary),
    facts({ Clause: clause, Source: source, Basis: basisTag(basis), "Read as": interpretation, Unit: unit, Id: h("code", null, id), File: h("code", null, location) }),
    provision.table && printedTable(provision.table),
    h("pre", { tabIndex: 0, "aria-label": "YAML" }, yaml));
}

function overview(ruleset) {
  const line = (rule) => h("tr", null, h("td.whole", null, rule.clause), h("td", null, ruleLink(ruleset.asked, rule.id, spaced(rule.title || rule.id)), h("div.hint", null, rule.summary)), h("td", null, basisTag(rule.basis)));
  return h("article", null,
    h("h2", null, ruleset.title),
    facts({ Pin: h("code", null, ruleset.pin), Published: ruleset.published, Effective: ruleset.effective, Status: ruleset.status }),
    table(["Clause", "Rule", "Basis"], ruleset.provisions.filter((each) => ["Rule", "Grid"].includes(each.kind)).map(line)));
}

function contents(ruleset, chosen) {
  const item = (each) => {
    const link = ruleLink(ruleset.asked, each.id, each.kind === "Grid" ? each.clause || each.id : each.id);
    if (each === chosen) link.setAttribute("aria-current", "page");
    return link;
  };
  return h("nav.contents", { "aria-label": "Provisions" }, Object.entries(SECTIONS).map(([title, kinds], index) => {
    const own = ruleset.provisions.filter((each) => kinds.includes(each.kind));
    return own.length > 0 && h("details", { open: index < 2 || own.includes(chosen) }, h("summary", null, title), own.map(item));
  }));
}

// The address is #rules/ID/PROVISION, or #rules/ID//edit for the YAML.
export function showRules(asked, provisionId, mode) {
  const id = asked || state.sheet.rules || known.rulesets[0].id;
  const listing = known.rulesets.find((each) => each.id === id.split("#")[0]);
  const base = `#rules/${encodeURIComponent(id)}`;
  const tab = (href, text, current) => h("a", { href, ...(current && { "aria-current": "page" }) }, text);
  const body = h("div", { id: "rules-body" }, hint("Working…"));
  fill($("rules"),
    h("section", null,
      h("nav.tabs", { "aria-label": "Revisions" }, known.rulesets.map((each) => tab(`#rules/${encodeURIComponent(each.id)}`, each.id, each === listing))),
      listing && newRevisionForm(listing.id)),
    h("section", null,
      h("div.bar", null,
        h("nav.tabs", { "aria-label": "Ways to see it" }, tab(base, "Provisions", !mode), tab(`${base}//edit`, listing?.editable ? "Edit YAML" : "YAML files", mode)),
        !listing?.editable && h("span.tag", null, listing?.shipped ? "Shipped, read-only" : "Read-only")),
      body));
  run(async (ask) => {
    if (mode) return showEditor(body, await ask(`files?id=${encodeURIComponent(listing?.id ?? id)}`));
    const ruleset = { ...(await ask(`ruleset?id=${encodeURIComponent(id)}`)), asked: id };
    const chosen = ruleset.provisions.find((each) => each.id === provisionId);
    fill(body, h("div.browse", null, contents(ruleset, chosen), chosen ? provisionPage(chosen) : overview(ruleset)));
    if (chosen) body.querySelector("h2").focus();
  });
}
