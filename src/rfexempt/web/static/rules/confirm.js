// The Confirm tab: comparing a rule set with the regulator's document, and putting on record who confirmed what.

import { ask, faultsOf, newest } from "../common/api.js";
import { authorInput, setAuthor } from "../common/author.js";
import { known } from "../common/catalog.js";
import { toast } from "../common/dialogs.js";
import { $, banner, faultList, fill, h, hint, labelled, notes, ruleLink, select, table, working } from "../common/dom.js";
import { dropZone } from "../common/files.js";
import { applyChange, freeId, goToRules, requestFor } from "./draft.js";
import { figuresOf, titleOf } from "./provisions.js";

const BASES = [["quoted", "It quotes the regulation"], ["primary", "It is the regulation itself"]];
const run = newest(() => $("compared"));
let work = {}; // the document and the ticks, which outlast a look at a provision

function comparisonOf({ tables, differs, passed, warnings }, ruleset) {
  const found = tables.filter((each) => each.found.length);
  const differences = (each) => each.differences.length > 0 && table(["Where", ">The rules have", ">The document has", "At"], each.differences.map((one) =>
    h("tr", null, h("th", { scope: "row" }, one.where), h("td.number", null, one.rules), h("td.number.fail", null, h("b", null, one.document)), h("td.hint", null, one.location))));
  const one = (each) => [
    h("h3", null, ruleLink(ruleset.asked, each.id, each.clause || each.id), `: ${each.agree} of ${each.figures} agree`, each.unseen > 0 && h("span.hint", null, `, ${each.unseen} not seen`)),
    differences(each),
    each.extra.length > 0 && hint(`The document also has ${each.extra.join(", ")}, so this table can be confirmed only by name.`),
  ];
  return [
    differs ? banner("fail", "The document differs from the rules", "Nothing can be recorded. Change the provision if the document is right.")
      : passed ? banner("pass", "Every figure that was found agrees")
      : banner("idle", "No table of these rules was found", "Tick the provisions that you have read there yourself."),
    found.map(one), notes(warnings, "caution"),
  ];
}

function openList(ruleset) {
  const line = ({ id, why }) => {
    const provision = ruleset.provisions.find((each) => each.id === id);
    const onchange = ({ target }) => work.names[target.checked ? "add" : "delete"](id);
    return h("tr", null, h("td.end", null, h("input", { type: "checkbox", checked: work.names.has(id), onchange, "aria-label": `Confirm ${id}` })),
      h("td", null, ruleLink(ruleset.asked, id, titleOf(provision)), h("div.hint", null, provision.summary), figuresOf(ruleset, provision), why && h("div.hint.caution", null, why)), h("td", null, provision.clause));
  };
  return ruleset.open.length
    ? [hint("Tables are compared for you. Tick anything else whose figures you have read in the document and found to be as shown here."), table(["", "Provision", "Clause"], ruleset.open.map(line))]
    : hint("Every provision has a basis.");
}

function recordForm(ruleset, tables) {
  const inPlace = ruleset.editable && ruleset.amends.length > 0;
  const by = authorInput();
  const basis = select(BASES);
  const name = h("input", { value: freeId(ruleset.id, "checked"), required: true, spellcheck: false });
  const trouble = h("div", { role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    setAuthor(by.value);
    const change = { kind: "confirm", file: work.file, tables, names: [...work.names], by: by.value, basis: basis.value };
    try {
      const { id } = inPlace ? await applyChange(ruleset.id, change).then(() => ruleset) : await ask("confirm/record", { id: name.value.trim(), from: ruleset.id, change });
      work = {};
      toast(inPlace ? "The confirmation is in the draft. Save it to keep it." : `Recorded in ${id}. Choose that as a product's market to use it.`);
      goToRules(id, inPlace ? "review" : "confirm");
    } catch (error) {
      fill(trouble, faultList(faultsOf(error)));
    }
  };
  return h("form", { onsubmit }, h("h3", null, "Put it on record"),
    h("div.fields", null, labelled("Confirmed by", by), labelled("The document", basis), !inPlace && labelled("As the amendment", name)),
    trouble, h("p", null, h("button.primary", { type: "submit" }, "Record the confirmation")));
}

export function showConfirm(body, ruleset) {
  if (work.id !== ruleset.id) work = { id: ruleset.id, names: new Set() };
  const compared = h("div", { id: "compared" });
  const compare = (coming) => {
    fill(compared, working("Comparing…"));
    run(async (ask) => {
      work.file = await coming;
      fill(zone, `${work.file.name}. Drop another, or choose it`);
      const result = await ask("confirm/compare", { ...requestFor(ruleset.id), file: work.file }).catch((error) => ({ faults: faultsOf(error) }));
      const unread = result.faults && [faultList(result.faults), hint("Its tables cannot be compared, but you can still confirm provisions by name.")];
      fill(compared, unread || comparisonOf(result, ruleset), !result.differs && known.rulesDir && recordForm(ruleset, !result.faults));
    });
  };
  const zone = dropZone("Drop the regulator's document here, or choose it", compare);
  fill(body, h("div.pair", null,
    h("section", null, h("h2", null, "Compare with a document"), zone, compared),
    h("section", { id: "still-open" }, h("h2", null, `Still open (${ruleset.open.length})`), openList(ruleset))));
  if (work.file) compare(work.file);
  else run(null);
}
