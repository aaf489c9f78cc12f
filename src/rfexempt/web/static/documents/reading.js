// Bringing a device into the grid from a file, pasted cells or an example.

import { ask, faultsOf, newest, query } from "../common/api.js";
import { choose, formDialog, toast } from "../common/dialogs.js";
import { $, faultList, fill, h, labelled } from "../common/dom.js";
import { announce, figuresPrint, isBlank, isEmpty, ownSheet, sheetPrint, state } from "../common/state.js";
import { recordAddress } from "../products/record.js";
import { goTo, startProduct } from "../products/storage.js";
import { awaitsReview, hasDocument, isAsRead, readingRequest } from "./source.js";

const run = newest(() => $("product-trouble"));
let view = {}; // the last reading's lines, tables and figures, which are too large to keep in `state`

// Rows from two documents have one source between them, which stays provisional while either has unread passages.
function joinedSources(base, added) {
  if (!base.source || !added.source) return added.source ?? base.source;
  const both = (key, sheets = [base, added]) => sheets.flatMap((each) => each.source[key] ?? []);
  const waiting = [base, added].filter(awaitsReview);
  const review = waiting.length ? { unread: both("unread", waiting), reviewed_by: null }
    : { unread: both("unread"), reviewed_by: [...new Set(both("reviewed_by"))].join(" and ") || null };
  return { ...added.source, ...review, proved: base.source.proved && added.source.proved, figures: both("figures"), slips: both("slips") };
}

function below(base, sheet) {
  const { groups, notes, answers, rows } = structuredClone(base);
  return {
    rows: [...rows.filter((row) => !isBlank(row)), ...sheet.rows],
    groups: groups && [...groups, ...(sheet.groups ?? [])],
    notes: [...notes, ...sheet.notes],
    answers: [...answers, ...sheet.answers],
    source: joinedSources(base, sheet),
  };
}

// A device file brings its own markets and details. A document only fills in what the product lacks.
function merged(own, sheet, { kind, base }) {
  const { rows, groups, notes, answers, source } = sheet;
  if (kind !== "document" && !base) return { ...sheet, markets: sheet.markets.length ? sheet.markets : own.markets };
  return { ...own, ...(base ? below(base, sheet) : { rows, groups, notes, answers, source }), details: { ...sheet.details, ...own.details } };
}

// The grid is emptied first, so that the last device's verdicts are never taken for this one's.
// `said` holds the file and what the user has said about it. Its rows go below those of `base`, if that is a sheet.
function read(said) {
  const { file, kind, columns = {}, answers = {}, settings = "", all_pages = false, base = null, earlier = [] } = said;
  const source = { file, kind, columns, answers, settings, all_pages, base, earlier, faults: [], reading: true, job: crypto.randomUUID() };
  Object.assign(state, { source, sheet: { ...state.sheet, rows: [{}], groups: null, notes: [], answers: [], source: null } });
  announce("rules");
  run(async (ask) => {
    const request = readingRequest();
    const { sheet, blocks, figures, unread_places: unread, ...found } = await ask("read", { ...request, job: source.job }).catch((error) => ({ faults: faultsOf(error) }));
    if (state.source !== source) return;
    view = { print: JSON.stringify(request), blocks, figures, unread, table: found.table };
    if (sheet) state.sheet = merged(state.sheet, ownSheet(sheet), { ...found, base });
    if (!state.sheet.rows.length) state.sheet.rows.push({});
    if (blocks && !file.pasted) state.sheet.details.name ??= file.name.replace(/\.\w+$/, "");
    state.source = { ...source, kind: kind ?? found.kind, ...found, reading: false, print: figuresPrint(state.sheet) };
    if (found.kind !== "document" && !base && !file.pasted) state.source.original = sheetPrint(state.sheet); // its file has it all
    const arrived = !kind && location.hash.startsWith("#product/");
    if (arrived) history.replaceState(null, "", `#product/${found.kind === "document" && !file.pasted ? "document" : "verdicts"}`);
    announce("rules");
  });
}

// The document's lines and tables, and the figures in them. After a reload, or for a saved product, it is read again.
export async function documentView(ask) {
  const request = readingRequest();
  const print = JSON.stringify(request);
  if (view.print === print) return view;
  const { blocks, figures, unread_places: unread, table } = await ask("read", request);
  return (view = { print, blocks, figures, unread, table });
}

// With other answers, columns or settings. Resolves to whether it was read.
export async function readAgain(changes = {}) {
  const text = "Your changes to the transmitters and their groups will be lost. Undo brings them back.";
  if (!isAsRead() && !isEmpty() && !(await choose("Read the document again?", text, { read: "Read it again" }))) return false;
  read({ ...state.source, ...changes });
  return true;
}

// The markets, options and mode decide which of a document's questions matter.
export function termsChanged() {
  if (isAsRead()) read(state.source);
  else announce("rules");
}

// The server holds a record's rules only while it runs, so after a reload it is shown the record or the product again.
export async function resumeReading() {
  const { source, product } = state;
  if (source?.reading) read(source);
  else if (source?.kind === "record") await ask("record", { record: source.file }).catch(() => {});
  else if (product) await ask(query("product", { file: product.file })).catch(() => {});
}

// `coming` is a file, or the promise of one.
export async function openFile(coming) {
  try {
    const given = await coming;
    if (given.base64) toast(`Opening ${given.name}…`);
    const { is_record: isRecord, ...kept } = await ask("upload", given).finally(() => toast(""));
    fill($("trouble"));
    if (isRecord) return void (location.hash = recordAddress(kept));
    const file = { ...kept, pasted: "text" in given };
    const here = state.open && !$("product").hidden;
    const base = isEmpty() ? state.source?.base : state.sheet; // it is not in the grid while a table below it has faults
    const ways = { replace: "Replace the rows", add: "Add below the rows", apart: "Open as another product" };
    const way = !here ? "apart" : base ? await choose(`Where should ${file.pasted ? "the table" : file.name} go?`, "This product already has transmitters.", ways) : "replace";
    if (!way || (way === "apart" && !(await startProduct()))) return;
    const earlier = way === "add" && hasDocument() ? [...(state.source.earlier ?? []), ...(isEmpty() ? [] : [state.source.file])] : [];
    state.columns = [];
    goTo("verdicts");
    read({ file, earlier, base: way === "add" ? structuredClone(base) : null });
  } catch (error) {
    fill($("trouble"), faultList(faultsOf(error)));
  }
}

export const pasted = (text) => openFile({ text });

export function openPaste(text = "") {
  const area = h("textarea", { rows: 12, wrap: "off", spellcheck: false, value: text, required: true });
  const help = "Copy them in Excel, Word or a PDF, with their headings. Several tables can follow one another.";
  formDialog({ title: "Paste a table", fields: labelled("Cells", area, help), action: "Read the table", submit: () => void pasted(area.value) });
}
