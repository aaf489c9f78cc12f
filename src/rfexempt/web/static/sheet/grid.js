// The grid of transmitters. Its columns come from the rule sets' inputs.

import { known, specs } from "../common/catalog.js";
import { $, button, faultList, faultText, fill, h, option, spaced, table } from "../common/dom.js";
import { announce, isBlank, on, remember, state } from "../common/state.js";
import { byPosition } from "./positions.js";
import { placeLink } from "../documents/questions.js";

const HINT = "Give each figure its unit. You can paste cells from Excel or Word, or drop a file.";

const allKeys = () => ["name", "antenna", ...specs().filter((spec) => !spec.option).map((spec) => spec.key), "note"];
const headingOf = (key) => specs().find((spec) => spec.key === key)?.heading ?? spaced(key);

// A cell that holds text is always shown, even under a revision that has no such input.
function shownKeys() {
  const used = state.sheet.rows.flatMap((row) => Object.keys(row).filter((key) => row[key]));
  const usual = known.inUse.flatMap((each) => each.usual);
  const wanted = new Set(["name", "antenna", ...usual, ...state.columns, ...used]);
  return [...new Set([...allKeys().filter((key) => wanted.has(key)), ...used])];
}

const cellAt = (line, key) => $("grid").querySelector(`[data-line="${line}"][data-key="${CSS.escape(key)}"]`);

function fillDown(event, line, key) {
  event.preventDefault();
  remember();
  for (const row of state.sheet.rows.slice(line)) if (!isBlank(row)) row[key] ||= event.target.value;
  announce("sheet");
}

function move(event, line, key) {
  if (event.key === "d" && (event.ctrlKey || event.metaKey)) return fillDown(event, line, key);
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing || (event.target.list && event.key !== "Enter")) return;
  event.preventDefault();
  if (event.key === "Enter" && line + step > state.sheet.rows.length) addRow();
  cellAt(line + step, key)?.focus();
}

// A block of figures fills the grid from this cell. Anything with headings is left to the table reader.
function pasteBlock(event, line, key) {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!/[\t\n]/.test(text)) return;
  const block = text.split(/\r?\n/).map((each) => each.split("\t"));
  const keys = shownKeys().slice(shownKeys().indexOf(key));
  const hasFigure = block[0].some((cell) => /^\s*[-−+<>]?\s*\d/.test(cell));
  const oneColumn = block.every((cells) => cells.length === 1) && !/:\s/.test(text) && !block[0][0].includes(",");
  const width = Math.max(...block.map((cells) => cells.findLastIndex((cell) => cell.trim()) + 1));
  if (block.length > 1 && !(hasFigure || oneColumn)) return;
  event.preventDefault();
  if (width > keys.length) {
    const message = `Nothing was pasted: the cells are ${width} columns wide, and the grid has ${keys.length} from here.`;
    return fill($("grid-trouble"), faultList([{ message, suggestion: "add the columns first, or use Paste a table" }]));
  }
  remember();
  block.forEach((cells, down) => {
    const row = (state.sheet.rows[line - 1 + down] ??= {});
    cells.slice(0, keys.length).forEach((cell, across) => (row[keys[across]] = cell.trim()));
  });
  announce("sheet");
}

// Where the document had this figure, for as long as the cell still holds it. Otherwise what the input means.
function cellHint(row, key, spec) {
  const read = state.source?.figures?.find((each) => each.name === row.name)?.inputs.find((each) => each.key === key && each.text === row[key]);
  fill($("cell-hint"), read?.at ? ["Read from ", placeLink(read.at)] : spec?.summary || HINT);
}

function cell(row, line, key) {
  const spec = specs().find((each) => each.key === key);
  if (spec && byPosition(row[key])) {
    const go = () => $("positions").querySelector(`[data-varied="${line} ${CSS.escape(key)}"]`).focus();
    return h("td.figure", null, button("by position", go, "link", { "data-line": line, "data-key": key, "aria-label": `${spec.heading}, row ${line}: by position` }));
  }
  const input = h("input", {
    value: row[key] ?? "",
    placeholder: spec?.default || (state.sheet.rows.length === 1 && spec?.example ? `e.g. ${spec.example}` : ""),
    spellcheck: false,
    autocomplete: "off",
    "aria-label": `${headingOf(key)}, row ${line}`,
    "data-line": line,
    "data-key": key,
    ...(spec?.choices.length && { list: `choices-${key}` }),
    oninput: () => {
      row[key] = input.value;
      announce("edit");
    },
    onfocus: () => cellHint(row, key, spec),
    onkeydown: (event) => move(event, line, key),
    onpaste: (event) => pasteBlock(event, line, key),
  });
  const long = key === "name" || state.sheet.rows.some((each) => each[key]?.length > 14);
  return h(`td.${spec ? "figure" : ""}.${long ? "long" : ""}`, null, input);
}

function gridRow(row, index, keys) {
  const onclick = () => {
    remember();
    state.sheet.rows.splice(index, 1);
    if (!state.sheet.rows.length) state.sheet.rows.push({});
    announce("sheet");
    $("add-row").focus();
  };
  const remove = button("×", onclick, "quiet", { "aria-label": `Remove row ${index + 1}`, title: "Remove this row" });
  return h("tr", null, h("th", { scope: "row" }, index + 1), keys.map((key) => cell(row, index + 1, key)), h("td.end", null, remove));
}

export function drawGrid() {
  const { dataset, selectionStart, selectionEnd } = document.activeElement;
  const keys = shownKeys();
  const headings = keys.map((key) => (specs().some((spec) => spec.key === key) ? ">" : "") + headingOf(key));
  const lists = specs().map((spec) => h("datalist", { id: `choices-${spec.key}` }, spec.choices.map((each) => option(each))));
  fill($("grid"), h("div.cells", null, table(["", ...headings, ""], state.sheet.rows.map((row, index) => gridRow(row, index, keys)))), lists);
  fill($("cell-hint"), HINT);
  fill($("add-column"), option("", "Add a column…"), allKeys().filter((key) => !keys.includes(key)).map((key) => option(key, headingOf(key))));
  const again = dataset.key && dataset.line && cellAt(dataset.line, dataset.key);
  again?.focus();
  again?.setSelectionRange?.(selectionStart, selectionEnd);
}

// The cell that a fault is about. One that concerns a whole row goes to the input it names, or else to the name.
export function faultCell(fault) {
  if (fault.file === "Groups") return $("groups").querySelector(`[data-line="${fault.line}"] ${fault.cell ? `[data-key="${CSS.escape(fault.cell)}"]` : "input"}`);
  if (fault.file === "Options") return $("options").querySelector(`[data-key="${CSS.escape(fault.cell ?? "")}"]`);
  if (fault.file !== "Transmitters" || !fault.line) return null;
  const named = fault.suggestion?.match(/^add "(\w+):/)?.[1];
  return cellAt(fault.line, fault.cell ?? named ?? "name") ?? cellAt(fault.line, "name");
}

// Adds the columns that faults ask for, and marks each fault at its cell.
export function markFaults(faults) {
  const asked = faults.map((fault) => fault.file === "Transmitters" && fault.suggestion?.match(/^add "(\w+):/)?.[1]);
  const missing = asked.filter((key) => key && !shownKeys().includes(key));
  if (missing.length) {
    state.columns.push(...new Set(missing));
    drawGrid();
  }
  for (const old of document.querySelectorAll(".cell-fault")) old.remove();
  for (const old of document.querySelectorAll("#transmitters [aria-invalid]")) old.removeAttribute("aria-invalid");
  faults.forEach((fault, index) => {
    const input = faultCell(fault);
    if (!input) return;
    const text = !fault.cell && asked[index] && !input.value ? "Needed" : fault.message.replace(`${fault.cell}: `, "");
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-errormessage", `fault-${index}`);
    input.closest("td, .bar").append(h("div.cell-fault", { id: `fault-${index}`, title: faultText(fault) }, text));
  });
}

function addRow() {
  state.sheet.rows.push({});
  announce("sheet");
}

on("positions", drawGrid);
$("add-row").onclick = () => {
  addRow();
  cellAt(state.sheet.rows.length, "name").focus();
};
$("add-column").onchange = ({ target: { value: key } }) => {
  state.columns.push(key);
  announce("sheet");
  cellAt(1, key).focus();
};
