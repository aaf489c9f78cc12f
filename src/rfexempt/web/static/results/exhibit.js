// The Exhibit tab: the product's details, the files to download, and its records.

import { ask, faultsOf, query } from "../common/api.js";
import { known, marketOf, setsOf, specs } from "../common/catalog.js";
import { $, button, faultList, fill, h, hint, labelled, notes, select, spaced, table, working } from "../common/dom.js";
import { download } from "../common/files.js";
import { announce, state } from "../common/state.js";
import { doubtPanel } from "../documents/questions.js";
import { openFile } from "../documents/reading.js";
import { obstacle, shownPins } from "./evaluate.js";
import { assumed } from "../documents/source.js";
import { startProduct } from "../products/storage.js";

const DETAILS = { applicant: "Applicant", lab: "Laboratory", report_number: "Report number", date: "Date", prepared_by: "Prepared by", reviewed_by: "Reviewed by" };
const form = { format: "docx", paper: "a4", market: "", bound: "", full: "" };

// Each rule set names its own identifier. One that the product has for a market it is not in is kept in sight.
function detailFields() {
  const { details } = state.sheet;
  const identifiers = known.inUse.filter((each) => each.identifier).map(({ identifier }) => [identifier.key, identifier.label]);
  const labels = { model: "Model", ...Object.fromEntries(identifiers), ...DETAILS };
  for (const key of Object.keys(details)) if (key !== "name" && details[key]) labels[key] ??= spaced(key).toUpperCase();
  const field = ([key, label]) => {
    const oninput = ({ target }) => {
      details[key] = target.value;
      announce("details");
    };
    return labelled(label, h("input", { value: details[key] ?? "", oninput }));
  };
  return h("div.fields", null, Object.entries(labels).map(field));
}

async function fetched(work) {
  fill($("download-notes"), working("Preparing the file…"));
  try {
    const file = await work();
    download(file);
    fill($("download-notes"), hint(`Downloaded ${file.name}`), notes(file.warnings, "caution"));
  } catch (error) {
    fill($("download-notes"), faultList(faultsOf(error)));
  }
}

function get(kind) {
  if (kind === "exhibit" && form.bound && assumed().length) return fill($("download-notes"), doubtPanel("These readings make no difference to the verdict, but they may to a bound."));
  const sheet = { ...state.sheet, markets: shownPins ?? state.sheet.markets };
  return fetched(() => ask(`download/${kind}`, { ...form, sheet, market: form.market ? Number(form.market) : null, full: Boolean(form.full) }));
}

function choice(label, key, pairs) {
  if (!pairs.some(([value]) => value === form[key])) form[key] = pairs[0][0];
  return pairs.length > 1 && labelled(label, select(pairs, { value: form[key], onchange: ({ target }) => (form[key] = target.value) }));
}

function records() {
  const { file, records: names = [] } = state.product ?? {};
  const stored = (record) => ask(query("product/record", { file, record }));
  const open = async (record) => {
    if (await startProduct()) openFile(stored(record));
  };
  const line = (record) => h("tr", null,
    h("td", null, record.replace(/^(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(\d\d).*/, "$1 $2:$3:$4")),
    h("td.number", null, button("Open", () => open(record), "link"), " · ", button("Download", () => fetched(() => stored(record)), "link")));
  return h("section", { id: "records" }, h("h2", null, "Records"),
    hint("Each save keeps a record: the inputs, the rules and the verdicts of that moment. It opens even when those rules are gone."),
    names.length > 0 && table(["Saved", ""], names.map(line)));
}

export function showExhibit(bound) {
  form.bound = bound ?? form.bound;
  const { markets } = state.sheet;
  const each = markets.length > 1 ? markets.map((market, index) => [String(index), marketOf(setsOf(market)[0])]) : [];
  const waiting = obstacle();
  const action = (text, kind, style) => button(text, () => get(kind), style, { disabled: Boolean(waiting) || known.loading });
  fill($("tab-exhibit"),
    h("section", null, h("h2", null, "Details for the heading"), detailFields()),
    h("section", null, h("h2", null, "Exhibit"),
      !known.loading && h("div.fields", null,
        choice("Markets", "market", [["", "All in one document"], ...each]),
        choice("Format", "format", [["docx", "Word"], ["pdf", "PDF"], ["html", "HTML"]]),
        choice("Paper", "paper", [["a4", "A4"], ["letter", "Letter"]]),
        choice("Form", "full", [["", "As a lab files it"], ["full", "Long, with every step"]]),
        choice("Figures", "bound", [["", "As entered"], ...specs().filter((spec) => spec.numeric).map((spec) => [spec.key, `At the bound of ${spec.label}`])])),
      h("div.bar.under", null, action("Download exhibit", "exhibit", "primary"), action("Download record", "record"), action("Download device file", "device"), waiting && h("span.hint", null, waiting)),
      h("div", { id: "download-notes", role: "status" })),
    records());
}
