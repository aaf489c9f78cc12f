// The Exhibit tab: the product's details, a preview of the exhibit, and the files to download.

import { ask, faultsOf, newest } from "../common/api.js";
import { author } from "../common/author.js";
import { known, marketOf, setsOf, specs } from "../common/catalog.js";
import { $, banner, button, faultList, fill, h, hint, labelled, notes, select, spaced, table, working } from "../common/dom.js";
import { download } from "../common/files.js";
import { announce, on, state } from "../common/state.js";
import { doubtPanel } from "../documents/questions.js";
import { assumed } from "../documents/source.js";
import { obstacle, shownPins } from "./evaluate.js";
import { soughtAntennas } from "./headroom.js";

const TYPING_PAUSE_MS = 700;
const REVISION_COLUMNS = { revision: "Revision", date: "Date", change: "What changed" };
const runPreview = newest(() => $("preview"));
const form = { format: "docx", paper: "a4", market: "", bound: "", full: "", with_record: false };

function detailBox(tag, object, key, more) {
  const oninput = ({ target }) => {
    object[key] = target.value;
    announce("details");
  };
  return h(tag, { value: object[key] ?? "", oninput, ...more });
}

// Each rule set adds its market's own details. One that the product has for a market it has left is kept in sight.
function detailFields() {
  const { details } = state.sheet;
  const ofMarkets = known.inUse.flatMap((each) => [...(each.identifier ? [each.identifier] : []), ...Object.entries(each.details).map(([key, label]) => ({ key, label }))]);
  const leftOver = Object.keys(details).filter((key) => details[key]).map((key) => ({ key, label: spaced(key).toUpperCase() }));
  const [name, model, ...others] = known.details;
  const all = [model, ...ofMarkets, ...others, name, ...leftOver].filter((each, index, list) => list.findIndex(({ key }) => key === each.key) === index && each !== name);
  const field = ({ key, label, help = "", multiline }) => labelled(label, detailBox(multiline ? "textarea.prose" : "input", details, key, { title: help, placeholder: multiline ? help : "" }));
  return [h("div.fields", null, all.filter((each) => !each.multiline).map(field)), all.filter((each) => each.multiline).map(field)];
}

function revisionHistory() {
  const rows = state.sheet.revision_history;
  const changing = (edit) => () => {
    edit();
    announce("sheet");
  };
  const line = (row, index) => h("tr", null,
    Object.entries(REVISION_COLUMNS).map(([key, label]) => h(key === "change" ? "td.long" : "td", null, detailBox("input", row, key, { "aria-label": `${label}, revision ${index + 1}` }))),
    h("td.end", null, button("×", changing(() => rows.splice(index, 1)), "quiet", { "aria-label": `Remove revision ${index + 1}` })));
  const add = changing(() => rows.push({ revision: String(rows.length + 1), date: new Date().toLocaleDateString("sv-SE"), change: rows.length ? "" : "First issue" }));
  return [rows.length > 0 && h("div.cells", null, table([...Object.values(REVISION_COLUMNS), ""], rows.map(line))), h("p", null, button("Add to the exhibit's revision history", add, "link"))];
}

const needsAnswers = () => Boolean(form.bound) && assumed().length > 0;
const answersPanel = () => doubtPanel("These readings make no difference to the verdict, but they may to the least or most that passes.");

function request() {
  const sheet = { ...state.sheet, markets: shownPins ?? state.sheet.markets };
  return { ...form, sheet, market: form.market ? Number(form.market) : null, full: Boolean(form.full), of: soughtAntennas(form.bound), with_record: form.with_record && form.format === "pdf" };
}

async function get(kind) {
  if (kind === "exhibit" && needsAnswers()) return fill($("download-notes"), answersPanel());
  const asked = request();
  const holdsRecord = kind === "record" || (kind === "exhibit" && asked.with_record);
  const by = holdsRecord ? await author() : "";
  if (holdsRecord && !by) return;
  fill($("download-notes"), working("Preparing the file…"));
  try {
    const file = await ask(`download/${kind}`, { ...asked, by });
    download(file);
    fill($("download-notes"), hint(`Downloaded ${file.name}`), notes(file.warnings, "caution"));
  } catch (error) {
    fill($("download-notes"), faultList(faultsOf(error)));
  }
}

function preview(delay = 0) {
  const instead = known.loading ? working() : obstacle() ? hint(obstacle()) : needsAnswers() && answersPanel();
  if (instead) return runPreview(null) ?? fill($("preview"), instead);
  $("preview").querySelector(".working")?.remove();
  $("preview").prepend(working("Drawing the preview…"));
  runPreview(async (ask) => {
    const { pages, more, warnings } = await ask("exhibit/preview", request());
    fill($("preview"), notes(warnings, "caution"), pages.map((page, index) => h("img", { src: `data:image/png;base64,${page}`, alt: `Page ${index + 1} of the exhibit` })),
      more > 0 && hint(`The download has ${more} more.`));
  }, delay);
}

function choice(label, key, pairs) {
  if (!pairs.some(([value]) => value === form[key])) form[key] = pairs[0][0];
  const onchange = ({ target }) => {
    form[key] = target.value;
    $("with-record").hidden = form.format !== "pdf";
    if (key !== "format") preview();
  };
  return pairs.length > 1 && labelled(label, select(pairs, { value: form[key], onchange }));
}

function slipsNotice() {
  const { name, slips = [] } = state.sheet.source ?? {};
  return slips.length > 0 && h("div", { id: "slips" },
    banner("caution", "The source document has errors", `The audit found these in ${name}. The exhibit works every result out afresh from the inputs, and remarks on them. Check that the inputs themselves are right.`),
    notes(slips, "caution"));
}

export function showExhibit(bound) {
  form.bound = bound ?? form.bound;
  if (known.loading) return runPreview(null) ?? fill($("tab-exhibit"), h("section", null, working()));
  const { markets } = state.sheet;
  const each = markets.length > 1 ? markets.map((market, index) => [String(index), marketOf(setsOf(market)[0])]) : [];
  const sought = specs().filter((spec) => spec.numeric)
    .map((spec) => [spec.key, known.inUse.some(({ distance }) => distance === spec.key) ? `With the least ${spec.label} that passes` : `With the ${spec.label} that only just passes`]);
  const action = (text, kind, style) => button(text, () => get(kind), style, { disabled: Boolean(obstacle()) });
  const withRecord = h("input", { type: "checkbox", checked: form.with_record, onchange: () => (form.with_record = withRecord.checked) });
  fill($("tab-exhibit"), slipsNotice(), h("div.pair", null,
    h("div", null,
      h("section", null, h("h2", null, "Download"),
        h("div.fields", null,
          choice("Markets", "market", [["", "All in one document"], ...each]),
          choice("Format", "format", [["docx", "Word"], ["pdf", "PDF"], ["html", "HTML"]]),
          choice("Paper", "paper", [["a4", "A4"], ["letter", "Letter"]]),
          choice("Length", "full", [["", "Short, as a lab files it"], ["full", "Long, with every step"]]),
          choice("Figures", "bound", [["", "As entered"], ...sought])),
        h("label.check", { id: "with-record", hidden: form.format !== "pdf" }, withRecord, "Attach the record, so that the PDF alone can be verified later"),
        h("div.bar.under", null, action("Download exhibit", "exhibit", "primary"), action("Download record", "record"), action("Download device file", "device")),
        h("div", { id: "download-notes", role: "status" })),
      h("section", null, h("h2", null, "Details of the product"), detailFields(), revisionHistory(),
        hint(["Your lab's name, address, signatories and letterhead are set once, under ", h("a", { href: "#lab" }, "Lab"), "."]))),
    h("section.preview", null, h("h2", null, "Preview"), h("div", { id: "preview", tabIndex: 0, role: "region", "aria-label": "Preview" }))));
  preview();
}

on("details", () => !$("product").hidden && !$("tab-exhibit").hidden && $("preview") && preview(TYPING_PAUSE_MS));
