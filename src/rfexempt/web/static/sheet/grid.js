// The grid of transmitters. Its columns come from the rule sets' inputs, and its last one holds each row's verdict.

import { Refusal } from "../common/api.js";
import { known, marketNames, specs } from "../common/catalog.js";
import { formDialog } from "../common/dialogs.js";
import { $, button, faultList, faultText, fill, h, hint, option, spaced, table } from "../common/dom.js";
import { announce, isBlank, on, state } from "../common/state.js";
import { sourceLink } from "../documents/review.js";
import { asCell, inputCell, keepingCell, pasteCells, selectedBlock } from "./cells.js";
import { byPosition } from "./positions.js";

const HINT = "Give each figure its unit. You can paste cells from Excel or Word, or drop a file.";
const LONG_TEXT = 14; // characters, past which a column is wide

const specOf = (key) => specs().find((spec) => spec.key === key);
const allKeys = () => ["name", "antenna", ...specs().filter((spec) => !spec.option).map((spec) => spec.key), "markets", "note"];
const headingOf = (key) => specOf(key)?.heading ?? (key === "markets" ? "Sold in" : spaced(key));

// A cell that holds text is always shown, even under a revision that has no such input.
function shownKeys() {
  const used = state.sheet.rows.flatMap((row) => Object.keys(row).filter((key) => row[key]));
  const usual = known.inUse.flatMap((each) => each.usual);
  const wanted = new Set(["name", "antenna", ...usual, ...state.columns, ...used]);
  return [...new Set([...allKeys().filter((key) => wanted.has(key)), ...used])];
}

export const cellAt = (line, key) => $("grid").querySelector(`[data-line="${line}"][data-key="${CSS.escape(key)}"]`);
const figuresOf = (row) => state.sheet.source?.figures?.filter((each) => each.transmitter === row.name) ?? [];

// A block of figures fills the cells from the focused one, and adds rows as needed. Returns whether it took the text:
// a table with headings is left to the table reader.
export function pasteIntoCells(pasted) {
  const cell = document.activeElement;
  if (!cell.matches(".cell")) return false;
  const text = pasted.replace(/[\r\n]+$/, "");
  const block = text.split(/\r?\n/).map((line) => line.split("\t").map((each) => each.trim()));
  const hasFigure = block[0].some((each) => /^[-−+<>]?\s*\d/.test(each));
  const oneColumn = block.every((cells) => cells.length === 1) && !/:\s/.test(text) && !block[0][0].includes(",");
  if (block.length > 1 && !(hasFigure || oneColumn)) return false;
  if (block.flat().length === 1) return pasteCells(cell, block);
  const refuse = (message, suggestion) => fill($("grid-trouble"), faultList([{ message: `Nothing was pasted: ${message}.`, suggestion }])) ?? true;
  if (!$("grid").contains(cell)) return pasteCells(cell, block) || refuse("the cells do not fit from here");
  const { line, key } = selectedBlock(cell)[0][0].dataset;
  const keys = shownKeys().slice(shownKeys().indexOf(key));
  const width = Math.max(...block.map((cells) => cells.findLastIndex(Boolean) + 1));
  if (width > keys.length) return refuse(`the cells are ${width} columns wide, and the grid has ${keys.length} from here`, "add the columns first, or use Paste a table");
  block.forEach((cells, down) => {
    const row = (state.sheet.rows[line - 1 + down] ??= {});
    cells.slice(0, keys.length).forEach((each, across) => (row[keys[across]] = each));
  });
  announce("sheet");
  return true;
}

// Where the document had this figure, for as long as the cell still holds it. Otherwise what the input means.
function showHint(row, key) {
  const read = figuresOf(row).find((each) => each.input === key && each.text === row[key]);
  fill($("cell-hint"), read ? ["Read from ", sourceLink(read.place)] : specOf(key)?.summary || HINT);
}

// A transmitter with every box ticked names no market, so that it is also judged in markets that are added later.
function chooseMarkets(row) {
  const chosen = (row.markets ?? "").split(",").map((each) => each.trim()).filter(Boolean);
  const boxes = [...new Set([...marketNames(), ...chosen])].map((value) => h("input", { type: "checkbox", value, checked: !chosen.length || chosen.includes(value) }));
  const submit = () => {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    if (!ticked.length) throw new Refusal([{ message: "Tick at least one market, or remove the row." }]);
    row.markets = ticked.length === boxes.length ? "" : ticked.join(", ");
    announce("sheet");
  };
  const fields = [hint("It is judged only in the markets that you tick. The others say that it was left out."), h("div.bar", null, boxes.map((box) => h("label.chip", null, box, box.value)))];
  formDialog({ title: `Where is ${row.name || "this transmitter"} sold?`, kind: "small", fields, action: "Apply", submit });
}

function control(row, line, key) {
  const spec = specOf(key);
  const place = { "data-line": line, "data-key": key, "aria-label": `${headingOf(key)}, row ${line}` };
  const ownFigures = key === "name" && figuresOf(row);
  const write = (text) => {
    if (key === "name") for (const each of ownFigures) each.transmitter = text; // a renamed row still leads to its cells in the document
    row[key] = text;
  };
  if (key === "markets") return asCell(button(row.markets || "All markets", () => chooseMarkets(row), "link", { ...place, value: row.markets ?? "" }), write);
  if (spec && byPosition(row[key])) {
    const go = () => $("positions").querySelector(`[data-varied="${line} ${CSS.escape(key)}"]`).focus();
    return asCell(button("by position", go, "link", { ...place, value: row[key], "aria-label": `${place["aria-label"]}: by position` }), write);
  }
  const placeholder = spec?.default || (state.sheet.rows.length === 1 && spec?.example ? `e.g. ${spec.example}` : "");
  return inputCell(spec, row[key] ?? "", write, { ...place, placeholder, onfocus: () => showHint(row, key) });
}

function gridRow(row, index, keys) {
  const onclick = () => {
    state.sheet.rows.splice(index, 1);
    if (!state.sheet.rows.length) state.sheet.rows.push({});
    announce("sheet");
    $("add-row").focus();
  };
  const isLong = (key) => key === "name" || state.sheet.rows.some((each) => each[key]?.length > LONG_TEXT && !byPosition(each[key]));
  const cell = (key) => h(`td.${specOf(key) ? "figure" : ""}.${isLong(key) ? "long" : ""}`, null, control(row, index + 1, key));
  const remove = button("×", onclick, "quiet", { "aria-label": `Remove row ${index + 1}`, title: "Remove this row" });
  return h("tr", null, h("th", { scope: "row" }, index + 1), keys.map(cell), h("td.row-verdict", { "data-verdict": index + 1 }), h("td.end", null, remove));
}

export function drawGrid() {
  const keys = shownKeys();
  const headings = keys.map((key) => (specOf(key) ? ">" : "") + headingOf(key));
  fill($("cell-hint"), HINT);
  keepingCell($("grid"), () => fill($("grid"), h("div.cells", null, table(["", ...headings, "Verdict", ""], state.sheet.rows.map((row, index) => gridRow(row, index, keys))))));
  fill($("add-column"), option("", "Add a column…"), allKeys().filter((key) => !keys.includes(key)).map((key) => option(key, headingOf(key))));
}

// `badgeFor` gives the verdict of the row with that number. Without it, the column is emptied.
export function drawRowVerdicts(badgeFor = () => null) {
  for (const cell of $("grid").querySelectorAll("[data-verdict]")) fill(cell, badgeFor(Number(cell.dataset.verdict)));
}

// The cell that a fault is about. A fault of a whole row goes to the row's name.
export function faultCell(fault) {
  if (fault.file === "Groups") return $("groups").querySelector(`[data-line="${fault.line}"] ${fault.cell ? `[data-key="${CSS.escape(fault.cell)}"]` : "input"}`);
  if (fault.file === "Options") return $("options").querySelector(`[data-key="${CSS.escape(fault.cell ?? "")}"]`);
  if (fault.file !== "Transmitters" || !fault.line) return null;
  return cellAt(fault.line, fault.cell ?? "name") ?? cellAt(fault.line, "name");
}

// Marks each fault at its cell and each empty cell that is needed, and shows under a cell how its text was worked out.
export function markCells({ faults = [], needs = [], workings = [] } = {}) {
  const newColumns = needs.filter(({ key, rows }) => rows.length && !shownKeys().includes(key));
  if (newColumns.length) {
    state.columns.push(...newColumns.map((each) => each.key));
    drawGrid();
  }
  for (const old of document.querySelectorAll(".cell-fault, .cell-working")) old.remove();
  for (const old of document.querySelectorAll("#transmitters [aria-invalid]")) old.removeAttribute("aria-invalid");
  for (const old of document.querySelectorAll(".cell.needed")) old.classList.remove("needed");
  for (const { key, rows } of needs) for (const line of rows) cellAt(line, key)?.classList.add("needed");
  for (const { row, key, text } of workings) cellAt(row, key)?.closest("td").append(h("div.cell-working", null, text));
  faults.forEach((fault, index) => {
    const input = faultCell(fault);
    if (!input) return;
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-errormessage", `fault-${index}`);
    input.closest("td, .bar").append(h("div.cell-fault", { id: `fault-${index}`, title: faultText(fault) }, fault.message.replace(`${fault.cell}: `, "")));
  });
}

function addRow(key) {
  state.sheet.rows.push({});
  announce("sheet");
  cellAt(state.sheet.rows.length, key).focus();
}

on("edit", () => $("positions").contains(document.activeElement) && drawGrid());
$("grid").addEventListener("past-last-row", ({ target }) => isBlank(state.sheet.rows.at(-1)) || addRow(target.dataset.key));
$("add-row").onclick = () => addRow("name");
$("add-column").onchange = ({ target: { value: key } }) => {
  state.columns.push(key);
  announce("sheet");
  cellAt(1, key).focus();
};
