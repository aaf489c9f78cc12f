// Bringing a device into the grid from a file, pasted cells or an example.

import { ask, faultsOf, newest } from "../common/api.js";
import { choose, formDialog } from "../common/dialogs.js";
import { $, faultList, fill, h, labelled } from "../common/dom.js";
import { announce, figuresPrint, isBlank, isEmpty, ownSheet, remember, sheetPrint, state } from "../common/state.js";
import { isStraight, readingRequest } from "./source.js";
import { goTo, startProduct } from "../products/storage.js";

const run = newest(() => $("product-trouble"));

function below(base, sheet) {
  const { groups, notes, answers, rows } = structuredClone(base);
  return {
    rows: [...rows.filter((row) => !isBlank(row)), ...sheet.rows],
    groups: groups && [...groups, ...(sheet.groups ?? [])],
    notes: [...notes, ...sheet.notes],
    answers: [...answers, ...sheet.answers],
  };
}

// A device file or a record brings its own markets and details. A document only fills in what the product lacks.
function merged(own, sheet, { kind, base }) {
  const figures = base ? below(base, sheet) : { rows: sheet.rows, groups: sheet.groups, notes: sheet.notes, answers: sheet.answers };
  if (kind !== "document" && !base) return { ...sheet, markets: sheet.markets.length ? sheet.markets : own.markets };
  return { ...own, ...figures, details: { ...sheet.details, ...own.details } };
}

// The grid is emptied first, so that the last device's verdicts are never taken for this one's.
// `said` holds the file and what the user has said about it. Its rows go below those of `base`, if that is a sheet.
function read(said) {
  const { file, kind, columns = {}, answers = {}, settings = "", base = null, blocks } = said;
  const source = { file, kind, columns, answers, settings, base, blocks, faults: [], reading: true };
  Object.assign(state, { source, sheet: { ...state.sheet, rows: [{}], groups: null, notes: [], answers: [] } });
  announce("rules");
  run(async (ask) => {
    const { sheet, ...found } = await ask("read", readingRequest()).catch((error) => ({ faults: faultsOf(error) }));
    if (state.source !== source) return;
    if (sheet) state.sheet = merged(state.sheet, ownSheet(sheet), { ...found, base });
    if (!state.sheet.rows.length) state.sheet.rows.push({});
    if (found.blocks && file.name) state.sheet.details.name ??= file.name.replace(/^.*\/|\.\w+$/g, "");
    state.source = { ...source, kind: kind ?? found.kind, ...found, reading: false, print: figuresPrint(state.sheet) };
    if (found.kind !== "document" && !base && !file.text) state.source.original = sheetPrint(state.sheet); // its file has it all
    const arrived = !kind && location.hash.startsWith("#product/");
    if (arrived) history.replaceState(null, "", `#product/${found.kind === "document" && !file.text ? "document" : "verdicts"}`);
    announce("rules");
  });
}

// With other answers, columns or settings. Resolves to whether it was read.
export async function readAgain(changes = {}) {
  const text = "Your changes to the transmitters and their groups will be lost. Undo brings them back.";
  if (!isStraight() && !isEmpty()) {
    if (!(await choose("Read the document again?", text, { read: "Read it again" }))) return false;
    remember();
  }
  read({ ...state.source, ...changes });
  return true;
}

// The markets, options and mode decide which of a document's questions matter.
export function termsChanged() {
  if (isStraight()) read(state.source);
  else announce("rules");
}

// The server holds a record's rules only while it runs, so it is shown the record again.
export async function resumeReading() {
  const { source } = state;
  if (source?.reading && !source.lost) read(source);
  else if (source?.reading) state.source = null;
  else if (source?.kind === "record" && !source.lost) await ask("read", source.file).catch(() => {});
}

// `coming` is a file, or the promise of one.
export async function openFile(coming) {
  try {
    const file = await coming;
    const here = state.open && !$("product").hidden;
    const base = isEmpty() ? state.source?.base : state.sheet; // it is not in the grid while a table below it has faults
    const ways = { replace: "Replace the rows", add: "Add below the rows", apart: "Open as another product" };
    const way = !here ? "apart" : base ? await choose(`Where should ${file.name ?? "the table"} go?`, "This product already has transmitters.", ways) : "replace";
    if (!way || (way === "apart" && !(await startProduct()))) return;
    fill($("trouble"));
    if (base && way !== "apart") remember();
    state.columns = [];
    goTo("verdicts");
    read({ file, base: way === "add" ? structuredClone(base) : null });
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
