// Bringing a device into the grid from pasted cells, a file or an example.

import { ask, faultsOf, newest, uploaded } from "./api.js";
import { columnsPanel } from "./columns.js";
import { $, faultList, fill, h, option } from "./dom.js";
import { announce, blankSheet, remember, state } from "./state.js";

const run = newest(() => $("reading"));
let focusAfter = null;
let drawn = {};

// A table that cannot be read empties the grid, so that the last device's verdicts are never taken for its own.
export function readSource(file, columns = {}) {
  if (!state.source?.reading) remember();
  const { rules, confirmed_only, details, groups } = state.sheet;
  const kept = file === state.source?.file && !state.source.faults.length ? { details, groups } : {};
  Object.assign(state, { sheet: { ...blankSheet(rules), confirmed_only }, columns: [] });
  state.source = { file, columns, faults: [], reading: true };
  announce("sheet");
  run(async (ask) => {
    const source = state.source;
    const { sheet, ...read } = await ask("read", { ...file, rules, columns }).catch((error) => ({ faults: faultsOf(error) }));
    if (state.source !== source) return;
    state.source = { file, columns, ...read };
    if (sheet) state.sheet = { confirmed_only, ...sheet, rules: sheet.rules || state.sheet.rules, ...kept };
    if (!state.sheet.rows.length) state.sheet.rows.push({});
    announce("rules");
  });
}

export function drawReading() {
  const { source } = state;
  if (!source || source.reading) return fill($("reading"), source && h("p.hint", null, "Reading…"));
  if (drawn.source === source && drawn.panel?.isConnected) return; // drawing it again would undo what is being typed in it
  const again = (id) => {
    focusAfter = id;
    readSource(source.file, source.columns);
  };
  const open = source.faults.length > 0 || Object.keys(source.columns).length > 0 || Boolean(focusAfter || source.table?.doubtful);
  const edit = source.faults.length > 0 && source.file.text && h("p", null, h("button", { onclick: () => openPaste(source.file.text) }, "Edit the pasted text"));
  drawn = { source, panel: source.table && columnsPanel(source.table, source.columns, again, open) };
  fill($("reading"), source.faults.length > 0 && faultList(source.faults), edit, drawn.panel);
  if (focusAfter && document.activeElement === document.body) $(focusAfter)?.focus();
}

function openPaste(text) {
  $("paste-text").value = text;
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
$("paste-read").onclick = () => {
  $("paste-dialog").close();
  if ($("paste-text").value.trim()) readSource({ text: $("paste-text").value });
};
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
  readSource({ text });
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
