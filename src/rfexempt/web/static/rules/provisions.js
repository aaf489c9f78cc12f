// Browsing a rule set: its contents, and each provision with the buttons that change it.

import { faultsOf } from "../common/api.js";
import { known } from "../common/catalog.js";
import { choose } from "../common/dialogs.js";
import { banner, basisTag, button, capital, faultList, fill, h, hint, ruleLink, rulesAddress, spaced, table } from "../common/dom.js";
import { applyChange, startAmendment } from "./draft.js";
import { exampleForm, pairsText } from "./example_form.js";
import { aboutForm, fieldLabel, mandatoryForm, provisionForm } from "./provision_form.js";
import { tableForm } from "./table_form.js";

const SECTIONS = {
  Rules: ["Rule"],
  Constants: ["Constant"],
  Tables: ["Grid", "BandTable"],
  Values: ["Value"],
  "Routes, scope and warnings": ["Requirement", "Route", "OutOfScope", "Notice"],
  Inputs: ["Input"],
  "Unconfirmed bands": ["NamedBand"],
};
let search = "";

export const titleOf = ({ title, id }) => (title ? capital(title) : spaced(id.replaceAll("-", " ")));
const mandatoryTag = ({ mandatory }) => mandatory && h("span.tag.accent", null, "mandatory");
const facts = (pairs) => h("dl", null, pairs.map(([term, text]) => text && [h("dt", null, term), h("dd", null, text)]));

function printedTable({ header, rows, derived }) {
  const cell = (row) => (text, column) => h(`${column ? "td" : "th"}.number.${derived[row]?.[column] ? "derived" : ""}`, null, text);
  return [
    h("div.printed", null, table(header.map((text) => `>${text}`), rows.map((cells, row) => h("tr", null, cells.map(cell(row)))))),
    derived.flat().includes(true) && hint("Cells in italics were derived from the formula, not read from a printed source."),
  ];
}

// Each name in a formula leads to its provision.
function formulaText(ruleset, text) {
  return h("code", null, text.split(/(\b[a-z_]\w*\b)/i).map((part) => (ruleset.names.includes(part) ? ruleLink(ruleset.asked, part) : part)));
}

// All that a provision states in figures: its formulas, the constants in them, and its table.
export function figuresOf(ruleset, { kind, formulas, unit, uplink, table: cells }) {
  const names = new Set(Object.values(formulas).flatMap((text) => text.match(/\b[a-z_]\w*\b/gi) ?? []));
  const constants = ruleset.provisions.filter((each) => each.kind === "Constant" && names.has(each.id));
  const lines = [
    ...(uplink ? [["Uplink", uplink]] : []),
    ...Object.entries(formulas).map(([key, text]) => [fieldLabel(key, kind), [formulaText(ruleset, text), kind === "Constant" && unit && ` ${unit}`]]),
    ...constants.map((each, index) => [index ? "" : "With", h("code", null, `${each.id} = ${each.formulas.value} ${each.unit}`)]),
  ];
  return [lines.length > 0 && h("div.formulas", null, facts(lines)), cells && printedTable(cells)];
}

async function direct(ruleset, change, trouble) {
  await applyChange(ruleset.id, change).catch((error) => fill(trouble, faultList(faultsOf(error))));
}

const FORMS = {
  change: provisionForm,
  table: tableForm,
  example: exampleForm,
  about: aboutForm,
  mandatory: mandatoryForm,
  recalculate: (ruleset, { id }, trouble) => direct(ruleset, { kind: "recalculate", name: id }, trouble),
  withdraw: async (ruleset, { id }, trouble) => {
    if (await choose(`Withdraw ${id}?`, "It will no longer be part of these rules. Undo brings it back.", { yes: "Withdraw" })) direct(ruleset, { kind: "withdraw", name: id }, trouble);
  },
};
const open = (form, ruleset, provision, trouble) => (["withdraw", "recalculate"].includes(form) ? FORMS[form](ruleset, provision, trouble) : FORMS[form](ruleset, provision));

// On rules that cannot be changed, it starts an amendment and opens the form there.
function action(text, form, ruleset, provision, trouble, kind) {
  const onclick = () => (ruleset.editable ? open(form, ruleset, provision, trouble) : startAmendment(ruleset.asked, "provisions", provision?.id ?? "", form));
  return known.rulesDir && button(text, onclick, kind);
}

function examples(ruleset, provision) {
  const line = (example) => h("tr", null, h("td", null, capital(example.name), h("div.hint", null, pairsText(example.given))), h("td", null, pairsText(example.expect)),
    h("td.number", null, ruleset.editable && button("Restate", () => exampleForm(ruleset, provision, example), "link", { "aria-label": `Restate ${example.name}` })));
  return provision.examples.length > 0 && [h("h3", null, "Examples"), table(["Example", "Expects", ""], provision.examples.map(line))];
}

function provisionPage(ruleset, provision, trouble) {
  const { id, kind, summary, clause, source, basis, interpretation, unit, location, yaml, amended, confirmed } = provision;
  const act = (text, form, style) => action(text, form, ruleset, provision, trouble, style);
  return h("article", null,
    h("div.bar", null, h("h2", { tabIndex: -1 }, titleOf(provision)),
      kind !== "NamedBand" && act("Change", "change", "primary"),
      kind === "Grid" && act("Paste a table", "table"),
      ruleset.editable && provision.table?.has_formula && act("Recalculate", "recalculate"),
      !["Input", "Route", "NamedBand"].includes(kind) && act("Add an example", "example"),
      (!ruleset.editable || ruleset.amends.length > 0) && act("Withdraw", "withdraw")),
    trouble,
    provision.mandatory && h("p", null, mandatoryTag(provision), " It must be met wherever it applies, beside whatever else passes."),
    summary && h("p", null, summary),
    figuresOf(ruleset, provision),
    facts([["Clause", clause], ["Source", source], ["Basis", basisTag(basis)], ["Read as", interpretation], ["Unit", unit], ["Amended", capital(amended)],
      ["Confirmed", confirmed.map(capital).join("; ")], ["Id", h("code", null, id)], ["File", h("code", null, location)]]),
    examples(ruleset, provision),
    h("details", null, h("summary", null, "As it is written"), h("pre", { tabIndex: 0, "aria-label": "YAML" }, yaml)));
}

function overview(ruleset) {
  const line = (each) => h("tr", null, h("td", null, each.clause),
    h("td", null, ruleLink(ruleset.asked, each.id, titleOf(each)), " ", mandatoryTag(each), each.kind === "Constant" && h("b", null, ` = ${each.formulas.value} ${each.unit}`), h("div.hint", null, each.summary)),
    h("td", null, basisTag(each.basis)));
  const listed = (title, some) => some.length > 0 && [h("h3", null, title), h("div.listed", null, table(["Clause", "Provision", "Basis"], some.map(line)))];
  return h("article", null,
    h("div.bar", null, h("h2", null, ruleset.title), ruleset.editable && action("Title and dates", "about", ruleset), action("Add a mandatory limit", "mandatory", ruleset), action("Add a table", "table", ruleset)),
    facts([["Market", ruleset.market], ["Amends", ruleset.amends.length > 0 && h("a", { href: rulesAddress(ruleset.amends[0]) }, ruleset.amends[0])],
      ["Published", ruleset.published], ["Effective", ruleset.effective], ["Status", ruleset.status], ["Pin", h("code", null, ruleset.pin)]]),
    listed("Changed by this amendment", ruleset.provisions.filter((each) => each.amended_in === ruleset.id)),
    ["Rules", "Constants", "Tables"].map((title) => listed(title, ruleset.provisions.filter((each) => SECTIONS[title].includes(each.kind)))));
}

function contents(ruleset, chosen) {
  const item = (each) => {
    const link = ruleLink(ruleset.asked, each.id, [titleOf(each), each.amended_in === ruleset.id && h("span.dot", { title: "Changed by this amendment" })]);
    if (each === chosen) link.setAttribute("aria-current", "page");
    return link;
  };
  const matches = (each) => [each.id, each.title, each.clause, each.summary].join(" ").toLowerCase().includes(search.trim().toLowerCase());
  const groups = () => Object.entries(SECTIONS).map(([title, kinds], index) => {
    const own = ruleset.provisions.filter((each) => kinds.includes(each.kind) && matches(each));
    return own.length > 0 && h("details", { open: index < 3 || Boolean(search) || own.includes(chosen) }, h("summary", null, title), own.map(item));
  });
  const list = h("div", null, groups());
  const oninput = ({ target }) => {
    search = target.value;
    fill(list, ruleset.provisions.some(matches) ? groups() : hint("No provision matches."));
  };
  return h("nav.contents", { "aria-label": "Provisions" },
    h("input", { type: "search", placeholder: "Find a provision", "aria-label": "Find a provision", value: search, oninput }),
    h("a.all", { href: rulesAddress(ruleset.asked), ...(!chosen && { "aria-current": "page" }) }, "Overview"), list);
}

const unitFaults = ({ unit_faults: faults = [] }) =>
  faults.length > 0 && [banner("fail", "The units do not work out", "Nothing can pass under these rules until that is mended."), faultList(faults)];

export function showProvisions(body, ruleset, provisionId, form) {
  const chosen = ruleset.provisions.find((each) => each.id === provisionId);
  const trouble = h("div", { role: "alert" });
  const scrolled = body.querySelector(".contents")?.scrollTop ?? 0;
  fill(body, unitFaults(ruleset), h("section.browse", null, contents(ruleset, chosen), chosen ? provisionPage(ruleset, chosen, trouble) : overview(ruleset)));
  body.querySelector(".contents").scrollTop = scrolled;
  if (chosen && !document.querySelector("dialog[open]")) body.querySelector("article h2").focus();
  if (!ruleset.editable || !Object.hasOwn(FORMS, form ?? "")) return;
  history.replaceState(null, "", rulesAddress(ruleset.id, "provisions", provisionId));
  if (chosen || ["table", "mandatory"].includes(form)) open(form, ruleset, chosen, trouble);
}
