// What this browser tab is working on. It survives a reload, and unsaved.js keeps a copy of whatever is not saved.

export const STATE_KEY = "rfexempt.workbench.1";

// The sheet is the product as typed. Its `source` is the document that it came from, with the passages that nobody read.
export const blankSheet = () => ({ markets: [], details: {}, options: {}, rows: [{}], groups: null, notes: [], answers: [], source: null, revision_history: [] });

// `rules` is what the server's sheets call their first market. The page goes by `markets` alone.
export const ownSheet = ({ rules, ...sheet }) => ({ ...blankSheet(), markets: rules ? [rules] : [], ...sheet });

// Earlier releases kept work in the same place, with a few other keys.
export function revived({ open = true, sheet, product = null, columns = [], source = null, revision = "", drafts = {}, tab }) {
  return { open, sheet: ownSheet(sheet), product, columns, source: source?.lost ? null : source, revision, drafts, tab };
}

function stored() {
  try {
    return revived(JSON.parse(sessionStorage.getItem(STATE_KEY)));
  } catch {
    return null;
  }
}

export const state = {
  tab: "", // names this tab's copy of unsaved work
  open: false, // whether a product is open
  sheet: blankSheet(),
  product: null, // its file in the workspace: the file's name and version, and the product's name and print when it was saved
  columns: [], // added to the grid by hand
  source: null, // the file that the sheet was read from, with what the user said about it and how it was read
  revision: "", // the rule set that the list of products is compared with
  drafts: {}, // unsaved changes to rule sets, by id
  ...stored(),
};

const send = (name, detail) => document.dispatchEvent(new CustomEvent(`workbench:${name}`, { detail }));
export const on = (name, listener) => document.addEventListener(`workbench:${name}`, ({ detail }) => listener(detail));

// Call this after any change to `state` that needs nothing drawn again.
export const keep = () => send("keep");

// "edit": a cell changed. "sheet": rows or columns changed too. "rules": the markets, or the rule sets on disk, changed.
export function announce(change) {
  send("change", change);
  keep();
  send(change);
}

export const isBlank = (row) => !Object.values(row).some((text) => text.trim());
const tidy = (text = "") => text.trim().replace(/\s+/g, " ");

// As the server names them. A transmitter with no antenna is its own.
export const rowName = (row, index) => tidy(row.name) || `Transmitter ${index + 1}`;
export const antennas = () => [...new Set(state.sheet.rows.flatMap((row, index) => (isBlank(row) ? [] : [tidy(row.antenna) || rowName(row, index)])))];
export const isEmpty = () => state.sheet.rows.every(isBlank);

const filled = (cells) => Object.entries(cells).filter(([, text]) => text.trim()).sort();

// A print is a text that is equal for sheets that say the same. The first covers the transmitters and their groups,
// and the second all that a save keeps.
export const figuresPrint = ({ rows, groups }) =>
  JSON.stringify([rows.filter((row) => !isBlank(row)).map(filled), groups?.map((each) => [each.antennas, filled(each.inputs)])]);
export const sheetPrint = (sheet) => JSON.stringify([
  figuresPrint(sheet), sheet.markets, filled(sheet.details), filled(sheet.options), sheet.answers,
  ...(sheet.source ? [sheet.source.sha256, sheet.source.reviewed_by, sheet.source.unread?.length ?? 0] : []),
  ...sheet.revision_history.filter((row) => !isBlank(row)).map(filled),
]);

// A device file or record that was opened and not changed loses nothing by being closed.
export const hasOwnWork = (work = state) => isUnsaved(work) && (Boolean(work.product) || work.source?.original !== sheetPrint(work.sheet));

export function isUnsaved({ open, product, sheet, source } = state) {
  if (!open) return false;
  return product ? sheetPrint(sheet) !== product.print : !sheet.rows.every(isBlank) || source?.kind === "document" || Boolean(source?.base);
}
