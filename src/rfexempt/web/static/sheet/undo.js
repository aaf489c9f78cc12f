// Undo and redo for the open product. Each announced change is a step, and typing in one cell counts as one.

import { announce, on, sheetPrint, state } from "../common/state.js";

const MOST_STEPS = 200;
const snapshot = () => ({ print: sheetPrint(state.sheet), text: JSON.stringify({ sheet: state.sheet, source: state.source, columns: state.columns }) });

let present = snapshot();
let past = [];
let future = [];
let typingIn = null; // the label of the text box whose typing made the last step

export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

// Takes the sheet as it is for the present step, as when a save has pinned its rule sets.
export const makeNoStep = () => (present = snapshot());

export function forgetSteps() {
  [past, future, typingIn] = [[], [], null];
  makeNoStep();
}

export const endTyping = () => (typingIn = null);

function step(from, to) {
  if (!from.length || state.source?.reading) return;
  const before = JSON.stringify(state.sheet.markets);
  to.push(present);
  present = from.pop();
  Object.assign(state, JSON.parse(present.text));
  endTyping();
  announce(before === JSON.stringify(state.sheet.markets) ? "sheet" : "rules");
}

export const undo = () => step(past, future);
export const redo = () => step(future, past);

on("change", (change) => {
  if (state.source?.reading) return; // the grid is empty meanwhile, which is no state to go back to
  const now = snapshot();
  if (now.print !== present.print) {
    const { type, ariaLabel, labels } = document.activeElement;
    const box = !["sheet", "rules"].includes(change) && ["text", "textarea"].includes(type) ? ariaLabel ?? labels[0]?.textContent : null;
    if (!box || box !== typingIn) past = [...past, present].slice(-MOST_STEPS);
    [typingIn, future] = [box, []];
    if (past.at(-1).print === now.print && box) {
      past.pop(); // the old text is back, as after Escape
      endTyping();
    }
  }
  present = now;
});
