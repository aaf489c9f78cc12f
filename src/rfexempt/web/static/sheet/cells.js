// Cells that behave as Excel's do, for the grid of transmitters and the grids by position.
//
// A cell that has just been entered has its text selected, so typing replaces it and the arrow keys move on.
// F2, a double click or a second click starts editing, and the left and right arrows then move within the text.

import { h, option } from "../common/dom.js";
import { announce } from "../common/state.js";
import { endTyping } from "./undo.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const CHOICE_WORDS = { true: "Yes", false: "No" };

let farCorner = null; // the other corner of the selected block, whose first corner is the focused cell

export const choiceText = (choice) => CHOICE_WORDS[choice] ?? choice;

const rowsAround = (cell) => [...cell.closest("tbody").rows].map((row) => [...row.querySelectorAll(".cell")]);

function placeOf(cell) {
  const rows = rowsAround(cell);
  const row = rows.findIndex((each) => each.includes(cell));
  return [row, rows[row].indexOf(cell)];
}

function neighbour(cell, [down, across]) {
  const [row, column] = placeOf(cell);
  return rowsAround(cell)[row + down]?.[column + across];
}

// The selected cells, row by row. Without a selection, it is the focused cell alone.
export function selectedBlock(cell) {
  if (!farCorner?.isConnected) return [[cell]];
  const [[row, column], [farRow, farColumn]] = [cell, farCorner].map(placeOf);
  const between = (list, one, other) => list.slice(Math.min(one, other), Math.max(one, other) + 1);
  return between(rowsAround(cell), row, farRow).map((cells) => between(cells, column, farColumn));
}

function selectTo(cell, corner) {
  farCorner = corner === cell ? null : corner;
  for (const each of document.querySelectorAll(".cell.selected")) each.classList.remove("selected");
  if (farCorner) for (const each of selectedBlock(cell).flat()) each.classList.add("selected");
}

// `pairs` are cells with their new texts. It is one step for Undo.
function writeCells(pairs) {
  for (const [cell, text] of pairs) cell.write?.(text);
  announce("sheet");
}

// A selected block takes its first row, as in Excel. A single cell is copied into the empty cells below it.
function fillDown(cell) {
  const [first, ...rest] = selectedBlock(cell);
  if (rest.length) return writeCells(rest.flatMap((cells) => cells.map((each, column) => [each, first[column].value])));
  const [row, column] = placeOf(cell);
  const inUse = rowsAround(cell).slice(row + 1).filter((cells) => cells.some((each) => each.value));
  writeCells(inUse.filter((cells) => !cells[column].value).map((cells) => [cells[column], cell.value]));
}

function setMode(cell, mode) {
  cell.dataset.mode = mode;
  if (mode === "entered") cell.select?.();
}

function move(cell, step, event) {
  if (event.shiftKey && event.key !== "Enter") return selectTo(cell, neighbour(farCorner ?? cell, step) ?? farCorner);
  const next = neighbour(cell, step);
  if (next) return next.focus();
  enter(cell);
  if (event.key === "Enter" && !event.shiftKey) cell.dispatchEvent(new Event("past-last-row", { bubbles: true }));
}

function startEditing(cell) {
  setMode(cell, "editing");
  cell.setSelectionRange?.(cell.value.length, cell.value.length);
}

function cancelTyping(cell) {
  if (cell.value !== cell.entered) {
    cell.write((cell.value = cell.entered));
    announce("edit");
  }
  enter(cell);
}

// What a key does in a cell, or nothing if the browser is to handle it.
function actionFor(event, cell) {
  const { key, altKey, shiftKey } = event;
  const { mode } = cell.dataset;
  if (event.isComposing || altKey) return null;
  if (event.ctrlKey || event.metaKey) return key === "d" && (() => fillDown(cell));
  if (key === "Enter") return cell.tagName !== "BUTTON" && (() => move(cell, [shiftKey ? -1 : 1, 0], event));
  if (STEPS[key]) return (mode !== "editing" || STEPS[key][0]) && (() => move(cell, STEPS[key], event));
  if (key === "Home" || key === "End") return mode === "entered" && (() => rowsAround(cell)[placeOf(cell)[0]].at(key === "Home" ? 0 : -1).focus());
  if (key === "F2") return () => startEditing(cell);
  if (key === "Escape") return () => cancelTyping(cell);
  if (key === "Delete") return mode === "entered" && (() => writeCells(selectedBlock(cell).flat().map((each) => [each, ""])));
  return null;
}

function enter(cell) {
  cell.entered = cell.value;
  selectTo(cell, null);
  setMode(cell, "entered");
  endTyping();
}

function pressed(event) {
  const { currentTarget: cell, shiftKey } = event;
  const focused = document.activeElement;
  if (cell === focused) return cell.type === "text" && setMode(cell, "editing");
  const extending = shiftKey && focused.matches(".cell") && focused.closest("tbody") === cell.closest("tbody");
  if (!extending && cell.type !== "text") return;
  event.preventDefault();
  if (extending) selectTo(focused, cell);
  else cell.focus();
}

// Makes any control a cell. `write` stores a text in the sheet, for a cell that can take one.
export function asCell(cell, write) {
  cell.classList.add("cell");
  cell.write = write;
  cell.addEventListener("focus", () => cell.windowLeft || enter(cell));
  cell.addEventListener("blur", () => {
    cell.windowLeft = document.activeElement === cell; // typing goes on after a look at another window
    if (!cell.windowLeft) selectTo(cell, null);
  });
  cell.addEventListener("mousedown", pressed);
  cell.addEventListener("keydown", (event) => {
    const action = actionFor(event, cell);
    if (!action) return;
    event.preventDefault();
    action();
  });
  cell.addEventListener("input", () => {
    if (cell.type === "text" && cell.dataset.mode === "entered") setMode(cell, "typing");
    selectTo(cell, null);
    write(cell.value);
    announce("edit");
  });
  return cell;
}

// A list if the input has choices, and otherwise a text box. A value that is no choice stays in sight, as a fault.
export function inputCell(spec, value, write, properties) {
  if (!spec?.choices.length) return asCell(h("input", { value, spellcheck: false, autocomplete: "off", ...properties }), write);
  const choices = [...new Set([...spec.choices, value])].filter(Boolean).map((each) => option(each, choiceText(each)));
  return asCell(h("select", { value, ...properties }, option("", spec.default ? `${choiceText(spec.default)} (default)` : ""), choices), write);
}

// Draws cells again, and puts the keyboard back in the cell with the same label, in the same mode.
export function keepingCell(element, draw) {
  const old = element.contains(document.activeElement) && document.activeElement.matches(".cell") && document.activeElement;
  const { value, selectionStart, selectionEnd, entered } = old || {};
  draw();
  const cell = old && element.querySelector(`.cell[aria-label="${CSS.escape(old.ariaLabel)}"]`);
  if (!cell) return;
  cell.focus({ preventScroll: true });
  if (cell.value !== value || old.dataset.mode === "entered") return;
  Object.assign(cell, { entered }).dataset.mode = old.dataset.mode;
  cell.setSelectionRange?.(selectionStart, selectionEnd);
}

for (const kind of ["copy", "cut"]) {
  document.addEventListener(kind, (event) => {
    const cell = document.activeElement;
    if (!cell.matches(".cell") || cell.dataset.mode !== "entered") return;
    const block = selectedBlock(cell);
    event.preventDefault();
    event.clipboardData.setData("text/plain", block.map((cells) => cells.map((each) => each.value).join("\t")).join("\n"));
    if (kind === "cut") writeCells(block.flat().map((each) => [each, ""]));
  });
}

// Pastes one text into each selected cell, or a block into the cells that are there. Returns whether it did.
export function pasteCells(cell, block) {
  const selected = selectedBlock(cell).flat();
  const isOneText = block.flat().length === 1;
  if (isOneText && cell.dataset.mode !== "entered") return false;
  const pairs = isOneText ? selected.map((each) => [each, block[0][0]])
    : block.flatMap((texts, down) => texts.map((text, across) => [neighbour(selected[0], [down, across]), text]));
  if (pairs.some(([each]) => !each)) return false;
  writeCells(pairs);
  return true;
}
