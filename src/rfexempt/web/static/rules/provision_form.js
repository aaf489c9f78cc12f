// The form that changes a provision: its figure, formulas or cells, with their faults marked as they are typed.

import { faultsOf, newest } from "../common/api.js";
import { formDialog } from "../common/dialogs.js";
import { capital, faultText, fill, h, hint, labelled, select, table } from "../common/dom.js";
import { applyChange, requestFor } from "./draft.js";

const TYPING_PAUSE_MS = 300;
const LABELS = { when: "Applies when", value: "Figure", unrounded: "Unrounded figure", at_most: "Must be at most", below: "Must be below", met_when: "Met when", formula: "Formula", default: "Default" };
const CASE = /^cases\.(\d+)\.(\w+)$/;
const run = newest(() => document.querySelector("dialog .checked"));

export const BASES = [
  ["", "Unconfirmed: not checked against a source"],
  ["primary", "Primary: read in the regulation itself"],
  ["quoted", "Quoted: seen in a secondary source"],
  ["practice", "Practice: what labs file"],
  ["derived", "Derived: computed from a formula"],
];

export function fieldLabel(key, kind) {
  const [, number, field] = key.match(CASE) ?? [];
  return field ? `Case ${Number(number) + 1}${field === "when" ? ", when" : ""}` : kind === "Constant" ? "Value" : LABELS[key];
}

// The typed text with the part at fault marked, if the fault's line holds that text.
function marked(text, { excerpt, column, length }) {
  const start = column - 1 - (excerpt?.lastIndexOf(text, column - 1) ?? -1);
  if (!text || !excerpt?.includes(text) || !column || start < 0 || start > text.length) return null;
  return h("code", null, text.slice(0, start), h("mark", null, text.slice(start, start + length) || " "), text.slice(start + length));
}

function drawFaults(faults, inputs, checked) {
  const edited = inputs.filter((each) => each.value.trim() !== each.was);
  for (const input of inputs) input.removeAttribute("aria-invalid");
  const one = (fault) => {
    const input = edited.find((each) => marked(each.value.trim(), fault)) ?? (edited.length === 1 && edited[0]);
    if (input) input.setAttribute("aria-invalid", "true");
    return h("li", null, input && marked(input.value.trim(), fault), h("div", null, capital(faultText(fault))));
  };
  fill(checked, faults.length ? h("ul.faults", null, faults.map(one)) : h("p.pass", null, "✓ No faults"));
}

const namesList = (ruleset) => h("details", null, h("summary", null, "Names that a formula can use"), hint(h("code", null, ruleset.names.join(", "))));
const box = (tag, was, more) => h(tag, { value: was, was, spellcheck: false, autocomplete: "off", ...more });

function cellsOf({ header, rows, row_keys: keys, column_keys: columns }) {
  const input = (row) => (text, at) => box("input", text, { spot: { row: keys[row], column: columns?.[at] ?? "" }, "aria-label": columns ? `${rows[row][0]}, ${columns[at]}` : rows[row][0] });
  const inputs = rows.map((cells, row) => cells.slice(1).map(input(row)));
  const line = (cells, row) => h("tr", null, h("th", { scope: "row" }, rows[row][0]), cells.map((each) => h(columns ? "td.figure" : "td.long", null, each)));
  return [inputs.flat(), h("div.cells.tight", null, table(header.map((text, at) => (at && columns ? `>${text}` : text)), inputs.map(line)))];
}

export function provisionForm(ruleset, provision) {
  const { id, kind } = provision;
  const submitOnEnter = (event) => event.key === "Enter" && !event.isComposing && (event.preventDefault(), event.target.form.requestSubmit());
  const formulaBox = ([key, text]) => (kind === "Constant" || kind === "Input" ? box("input", text, { key }) : box("textarea", text, { key, rows: Math.ceil((text.length + 10) / 90), onkeydown: submitOnEnter }));
  const formulas = Object.entries(provision.formulas).map(formulaBox);
  const [cells, cellTable] = provision.table ? cellsOf(provision.table) : [[]];
  const words = [box("input", provision.clause, { key: "clause" }), box("textarea.prose", provision.summary, { key: "summary", spellcheck: true })];
  const basis = select(BASES);
  const checked = h("div.checked", { role: "status" });
  const edited = (inputs) => inputs.filter((each) => each.value.trim() !== each.was);
  const oneLine = (input) => input.value.replace(/\s+/g, " ");

  function change() {
    const cases = [];
    for (const input of edited(formulas).some((each) => CASE.test(each.key)) ? formulas : []) {
      const [, number, field] = input.key.match(CASE);
      cases[number] = { ...cases[number], [field]: oneLine(input) };
    }
    const fields = Object.fromEntries(edited([...formulas, ...words]).filter((each) => !CASE.test(each.key)).map((each) => [each.key, oneLine(each)]));
    const figures = edited(cells).map((each) => ({ ...each.spot, text: each.value }));
    return { kind: "provision", name: id, cases, fields: { ...fields, ...(basis.value && { basis: basis.value }) }, [kind === "Grid" ? "cells" : "bands"]: figures };
  }

  const fields = [
    formulas.map((each) => labelled(fieldLabel(each.key, kind) + (kind === "Constant" && provision.unit ? ` (${provision.unit})` : ""), each)),
    cellTable,
    checked,
    !["Input", "Route", "Requirement"].includes(kind) && [labelled("Clause", words[0]), labelled("Summary", words[1], "Reword it with the change. One that was written for the old figures is left out of every output.")],
    labelled("Basis of the change", basis, "Every verdict that rests on an unconfirmed change says so."),
    formulas.some((each) => each.rows) && namesList(ruleset),
  ];
  const dialog = formDialog({ title: `Change ${provision.title || id}`, kind: cells.length > 20 ? "wide" : "", fields, action: "Apply", submit: () => applyChange(ruleset.id, change()) });
  dialog.addEventListener("close", () => run(null));
  dialog.addEventListener("input", () => {
    fill(checked, h("p.hint", null, "Checking…"));
    run(async (ask) => {
      const { faults } = await ask("draft/change", { ...requestFor(ruleset.id), change: change() }).catch((error) => ({ faults: faultsOf(error) }));
      drawFaults(faults, [...formulas, ...cells], checked);
    }, TYPING_PAUSE_MS);
  });
}

// A rule in a route is one more way to pass. Only a mandatory one can take a pass away, so that is what this form adds.
export function mandatoryForm(ruleset) {
  const boxes = {
    title: ["Title", "Lap-held limit", ""],
    when: ["Applies when", "distance_mm < 20 mm", "Leave it empty for a limit that always applies."],
    value: ["Figure", "conducted_mw", ""],
    at_most: ["Must be at most", "5 mW", ""],
    clause: ["Clause", "Section 3", ""],
    source: ["Source", "House rules, issue 2", ""],
  };
  const inputs = Object.entries(boxes).map(([key, [, example]]) => h("input", { key, placeholder: `e.g. ${example}`, required: key !== "when", spellcheck: false }));
  const basis = select(BASES);
  const submit = () => applyChange(ruleset.id, { kind: "mandatory-rule", fields: { ...Object.fromEntries(inputs.map((each) => [each.key, each.value])), basis: basis.value || "unconfirmed" } });
  const fields = [
    hint("A transmitter must meet this limit wherever it applies, beside whatever else lets it pass."),
    inputs.map((each) => labelled(boxes[each.key][0], each, boxes[each.key][2])), labelled("Basis", basis), namesList(ruleset),
  ];
  formDialog({ title: "Add a mandatory limit", fields, action: "Apply", submit });
}

export function aboutForm(ruleset) {
  const inputs = ["title", "published", "effective", "status"].map((key) => h("input", { key, value: ruleset[key] }));
  const submit = () => applyChange(ruleset.id, { kind: "about", fields: Object.fromEntries(inputs.map((each) => [each.key, each.value])) });
  formDialog({ title: "Title and dates", fields: inputs.map((each) => labelled(capital(each.key), each)), action: "Apply", submit });
}
