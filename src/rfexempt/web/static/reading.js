// Bringing a device into the grid from pasted cells, a file or an example.

import { ask, faultsOf, newest, uploaded } from "./api.js";
import { columnsPanel } from "./columns.js";
import { $, faultList, fill, h, option } from "./dom.js";
import { announce, blankSheet, isBlank, isEmpty, remember, state } from "./state.js";

const run = newest(() => $("reading"));
let focusAfter = null;
let drawn = {};

// A table that cannot be read empties the grid, so that the last device's verdicts are never taken for its own.
// Its rows go below those of `base`, if that is a sheet.
export function readSource(file, columns = {}, base = file === state.source?.file ? state.source.base : null) {
  const browsing = state.before && state.source?.file.example && file.example; // Undo leads back past the examples
  if (!state.source?.reading && !browsing) remember();
  const { rules, confirmed_only, details, groups } = state.sheet;
  const kept = file === state.source?.file && !state.source.faults.length ? { details, groups } : {};
  Object.assign(state, { sheet: { ...blankSheet(rules), confirmed_only }, columns: [] });
  state.source = { file, columns, base, faults: [], reading: true };
  announce("sheet");
  run(async (ask) => {
    const source = state.source;
    const { sheet, ...read } = await ask("read", { ...file, rules, columns }).catch((error) => ({ faults: faultsOf(error) }));
    if (state.source !== source) return;
    const chosen = state.sheet.rules;
    if (sheet) state.sheet = { confirmed_only, ...(base ? below(base, sheet) : sheet), ...kept };
    state.sheet.rules ||= chosen;
    if (!state.sheet.rows.length) state.sheet.rows.push({});
    state.source = { file, columns, base, ...read, rows: JSON.stringify(state.sheet.rows) };
    announce("rules");
  });
}

function below(base, sheet) {
  const { details, groups, notes, rows } = structuredClone(base);
  return { details, groups, notes: [...notes, ...sheet.notes], rows: [...rows.filter((row) => !isBlank(row)), ...sheet.rows] };
}

export function drawReading() {
  const { source } = state;
  if (!source || source.reading) return fill($("reading"), source && h("p.hint", null, "Reading…"));
  if (drawn.source === source && drawn.panel?.isConnected) return; // drawing it again would undo what is being typed in it
  const again = (id, columns) => {
    const edited = !isEmpty() && JSON.stringify(state.sheet.rows) !== source.rows;
    if (edited && !confirm("This reads the table afresh, and your changes to the grid are lost. Go on?")) {
      drawn = {};
      return drawReading();
    }
    focusAfter = id;
    readSource(source.file, columns);
  };
  const open = source.faults.length > 0 || Object.keys(source.columns).length > 0 || Boolean(focusAfter || source.table?.doubtful);
  const edit = source.faults.length > 0 && source.file.text && h("p", null, h("button", { onclick: () => openPaste(source.file.text) }, "Edit the pasted text"));
  drawn = { source, panel: source.table && columnsPanel(source.table, source.columns, again, open) };
  fill($("reading"), source.faults.length > 0 && faultList(source.faults), edit, drawn.panel);
  if (focusAfter && document.activeElement === document.body) $(focusAfter)?.focus();
}

// The sheet that a pasted table can go below. It is not in the grid while a table that was to go below it has faults.
const sheetToAddTo = () => (isEmpty() ? state.source?.faults.length && state.source.base : state.sheet) || null;

function openPaste(text) {
  $("paste-text").value = text;
  $("paste-add").hidden = !sheetToAddTo();
  $("paste-read").textContent = sheetToAddTo() ? "Replace the rows" : "Read the table";
  $("paste-dialog").showModal();
}

export async function listExamples() {
  const { examples } = await ask("examples");
  fill($("example"), option("", "Load an example…"), examples.map((name) => option(name)));
}

async function readFile(file) {
  try {
    readSource(await uploaded(file));
  } catch (error) {
    fill($("reading"), faultList(faultsOf(error)));
  }
}

$("paste").onclick = () => openPaste("");
$("paste-cancel").onclick = () => $("paste-dialog").close();
for (const id of ["paste-read", "paste-add"]) {
  $(id).onclick = () => {
    $("paste-dialog").close();
    const text = $("paste-text").value;
    if (text.trim()) readSource({ text }, {}, id === "paste-add" ? structuredClone(sheetToAddTo()) : null);
  };
}
$("example").onchange = ({ target }) => {
  readSource({ example: target.value });
  target.value = "";
};
$("open").onclick = () => $("file").click();
$("file").onchange = async ({ target }) => {
  if (target.files[0]) await readFile(target.files[0]);
  target.value = "";
};

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const elsewhere = event.target.closest?.("dialog, #details, #groups, #reading");
  if (event.defaultPrevented || $("evaluate").hidden || elsewhere || !text.trim().includes("\n")) return;
  event.preventDefault();
  if (sheetToAddTo()) openPaste(text);
  else readSource({ text });
});
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  if (!$("audit").hidden) return;
  location.hash = "evaluate";
  readFile(file);
});
