// Opening, saving and removing the workspace's products. Unsaved work is never dropped without a question.

import { ask, faultsOf, query } from "../common/api.js";
import { choose, toast } from "../common/dialogs.js";
import { $, faultList, fill } from "../common/dom.js";
import { announce, blankSheet, isUnsaved, ownSheet, sheetPrint, state } from "../common/state.js";
import { assumed, inDoubt } from "../documents/source.js";

let saving = false;

export function goTo(tab) {
  history.pushState(null, "", `#product/${tab}`);
  announce("rules");
}

function take(sheet, product) {
  Object.assign(state, { open: true, sheet, product, source: null, before: null, columns: [] });
  fill($("product-trouble"));
}

async function mayLeave() {
  if (!isUnsaved() || (!state.product && state.source?.original === sheetPrint(state.sheet))) return true;
  const name = state.sheet.details.name || "The product in hand";
  const choice = await choose("Save your changes?", `${name} has changes that are not saved.`, { save: "Save", drop: "Discard them" });
  return choice === "drop" || (choice === "save" && saveProduct());
}

// Resolves to whether the way is clear.
export async function startProduct() {
  if (!(await mayLeave())) return false;
  take(blankSheet(), null);
  return true;
}

export async function newProduct() {
  if (await startProduct()) goTo("verdicts");
}

async function load(file) {
  const { sheet, ...product } = await ask(query("product", { file }));
  take(ownSheet(sheet), { ...product, print: sheetPrint(ownSheet(sheet)) });
}

// `revised` names other rules for one of its markets.
export async function openProduct(file, revised) {
  try {
    if (revised || file !== state.product?.file || !isUnsaved()) {
      if (!(await mayLeave())) return;
      const { product, source } = state;
      const sameAsInHand = !isUnsaved() && file === product?.file;
      await load(file);
      if (sameAsInHand && !revised && product.version === state.product.version) state.source = source;
    }
    if (revised) state.sheet.markets[revised.index] = revised.rules;
    fill($("trouble"));
    goTo("verdicts");
  } catch (error) {
    fill($("trouble"), faultList(faultsOf(error)));
  }
}

// What was assumed of a document may stand only if it is known not to bear on the verdict.
async function isSettled(sheet) {
  if (!assumed().length) return true;
  return !inDoubt() && ask("evaluate", { sheet }).then(({ missing }) => !missing.length, () => false);
}

async function stored(sheet, request) {
  try {
    return await ask("product/save", { sheet, ...request });
  } catch (error) {
    const [{ code, file, message }] = faultsOf(error);
    const choices = { "changed-on-disk": { reload: "Discard mine and open it again" }, comments: { drop: "Save without the comments" }, json: {} }[code];
    if (!choices) throw error;
    const choice = await choose("Nothing was saved", `${file} ${message}.`, { copy: "Save mine as a copy", ...choices });
    if (choice === "reload") await load(file).then(() => announce("rules"));
    return { copy: () => stored(sheet, {}), drop: () => stored(sheet, { ...request, drop_comments: true }) }[choice]?.();
  }
}

// Resolves to whether it was saved.
export async function saveProduct() {
  if (saving) return false;
  saving = true;
  const inHand = state.sheet;
  const sheet = structuredClone(inHand);
  fill($("product-trouble"));
  try {
    if (!(await isSettled(sheet))) {
      state.source.asked = true;
      goTo("verdicts");
      toast("Not saved yet. Answer the document's questions first.");
      return false;
    }
    const saved = await stored(sheet, { file: state.product?.file, version: state.product?.version });
    if (!saved) return false;
    const { markets, recorded, ...product } = saved;
    const mode = sheet.confirmed_only ? " Only the record says that unconfirmed provisions were left out." : "";
    toast(recorded ? `Saved as ${product.file}, with a record.${mode}` : `Saved as ${product.file}. There is no record, since there is no verdict yet.`);
    if (state.sheet !== inHand) return true;
    if (String(inHand.markets) === String(sheet.markets)) inHand.markets = markets;
    state.product = { ...product, print: sheetPrint({ ...sheet, markets }) };
    announce("rules");
    return true;
  } catch (error) {
    if ($("product").hidden) goTo("verdicts");
    fill($("product-trouble"), faultList(faultsOf(error)));
    return false;
  } finally {
    saving = false;
  }
}

export async function removeProduct({ file, name }) {
  if (!(await choose(`Remove ${name}?`, 'Its file moves to the workspace\'s folder "removed". Its records stay.', { remove: "Remove" }))) return;
  try {
    toast(`Moved to ${(await ask("product/remove", { file })).moved_to}`);
    if (file === state.product?.file) {
      if (isUnsaved()) state.product = null;
      else Object.assign(state, { open: false, sheet: blankSheet(), product: null, source: null, before: null });
      announce("sheet");
    }
  } catch (error) {
    fill($("trouble"), faultList(faultsOf(error)));
  }
}
