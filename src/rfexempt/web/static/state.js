// The user's work, kept in the browser. Each tab keeps its own, and a new tab starts from the latest.

import { $, banner, fill } from "./dom.js";

const KEY = "rfexempt.workbench.1";

export const blankSheet = (rules = "") => ({ rules, details: {}, rows: [{}], groups: null, notes: [] });

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
  } catch {
    return null;
  }
}

export const state = {
  sheet: blankSheet(),
  columns: [], // added to the grid by hand
  source: null, // the table that the sheet was read from, with corrections and how it was read
  before: null, // what Undo brings back
  other: "",
  audit: { text: "", columns: {} },
  drafts: {},
  ...stored(),
};

// What the server has said about the rule sets. Never stored.
export const known = { rulesets: [], rulesDir: null, ruleset: null, loading: false };

export function save() {
  const store = (kept) => [sessionStorage, localStorage].forEach((each) => each.setItem(KEY, JSON.stringify(kept)));
  try {
    store(state);
  } catch {
    try {
      store({ ...state, source: null, before: null, audit: { ...state.audit, file: null } });
    } catch {
      fill($("trouble"), banner("caution", "Not kept", "The browser cannot store this work. Download the device file before you reload."));
    }
  }
}

export function remember() {
  state.before = structuredClone({ sheet: state.sheet, source: state.source, columns: state.columns });
}

// "edit": a cell changed. "sheet": rows or columns changed too. "rules": the revision, or the list of them, changed.
export function announce(change) {
  if (change === "edit") state.before = null;
  save();
  document.dispatchEvent(new Event(`workbench:${change}`));
}

export const on = (change, listener) => document.addEventListener(`workbench:${change}`, listener);
export const isBlank = (row) => !Object.values(row).some((text) => text.trim());
export const isEmpty = () => state.sheet.rows.every(isBlank);
