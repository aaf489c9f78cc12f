// The user's unsaved work, kept in the browser. Each tab keeps its own, and a new tab starts from the latest.

import { $, banner, fill } from "./dom.js";

const KEY = "rfexempt.workbench.1";

export const blankSheet = () => ({ markets: [], details: {}, options: {}, rows: [{}], groups: null, notes: [], answers: [] });

// `rules` is what the server's sheets call their first market. The page goes by `markets` alone.
export const ownSheet = ({ rules, ...sheet }) => ({ ...blankSheet(), markets: rules ? [rules] : [], ...sheet });

function stored() {
  try {
    const kept = JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
    const earlier = !("open" in kept) && { open: true, source: null, before: null }; // a page that had no products kept it
    return { ...kept, ...earlier, sheet: ownSheet(kept.sheet) };
  } catch {
    return null;
  }
}

export const state = {
  open: false, // whether there is a product in hand
  sheet: blankSheet(),
  product: null, // its file in the workspace: name, version, records, and the sheet's print when it was saved
  columns: [], // added to the grid by hand
  source: null, // the file that the sheet was read from, with what the user said about it and how it was read
  before: null, // what Undo brings back
  revision: "", // the one that the list of products is held against
  drafts: {},
  confirmer: "",
  ...stored(),
};

export function keep() {
  const store = (kept) => [sessionStorage, localStorage].forEach((each) => each.setItem(KEY, JSON.stringify(kept)));
  try {
    store(state);
  } catch {
    try {
      const source = state.source && { ...state.source, file: { name: state.source.file.name }, blocks: [], lost: true };
      store({ ...state, source, before: null });
    } catch {
      fill($("trouble"), banner("caution", "Not kept", "The browser cannot store this work. Save it before you reload."));
    }
  }
}

export function remember() {
  state.before = structuredClone({ sheet: state.sheet, source: state.source, columns: state.columns });
}

// "edit": a cell changed. "sheet": rows or columns changed too. "rules": the markets, or the rule sets on disk, changed.
export function announce(change) {
  if (change === "edit") state.before = null;
  keep();
  document.dispatchEvent(new Event(`workbench:${change}`));
}

export const on = (change, listener) => document.addEventListener(`workbench:${change}`, listener);
export const isBlank = (row) => !Object.values(row).some((text) => text.trim());
export const isEmpty = () => state.sheet.rows.every(isBlank);

const filled = (cells) => Object.entries(cells).filter(([, text]) => text.trim()).sort();

// Equal for sheets that say the same: of the transmitters and their groups, or of all that a save keeps.
export const figuresPrint = ({ rows, groups }) =>
  JSON.stringify([rows.filter((row) => !isBlank(row)).map(filled), groups?.map((each) => [each.antennas, filled(each.inputs)])]);
export const sheetPrint = (sheet) => JSON.stringify([figuresPrint(sheet), sheet.markets, filled(sheet.details), filled(sheet.options), sheet.answers]);
export const isUnsaved = () => state.open && (state.product ? sheetPrint(state.sheet) !== state.product.print : !isEmpty() || Boolean(state.source?.blocks || state.source?.base));
