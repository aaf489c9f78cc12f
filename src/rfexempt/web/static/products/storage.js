// Opening, saving, copying and removing the workspace's products. Unsaved work is never dropped without a question.

import { ask, faultsOf, query } from "../common/api.js";
import { author } from "../common/author.js";
import { choose, formDialog, toast } from "../common/dialogs.js";
import { $, faultList, fill, h, hint, labelled } from "../common/dom.js";
import { announce, blankSheet, hasOwnWork, isUnsaved, ownSheet, sheetPrint, state } from "../common/state.js";
import { assumed, inDoubt, readingToSave, savedReading } from "../documents/source.js";
import { forgetSteps, makeNoStep } from "../sheet/undo.js";

let saving = false;

const nameOf = (sheet) => sheet.details.name?.trim() ?? "";
const report = (error) => fill($("trouble"), faultList(faultsOf(error)));

export function goTo(tab) {
  history.pushState(null, "", `#product/${tab}`);
  announce("rules");
}

function take(sheet, product, source = null) {
  Object.assign(state, { open: true, sheet, product, source, columns: [] });
  forgetSteps();
  fill($("product-trouble"));
}

async function mayLeave() {
  if (!hasOwnWork()) return true;
  const choice = await choose("Save your changes?", `${nameOf(state.sheet) || "The open product"} has changes that are not saved.`, { save: "Save", drop: "Discard them" });
  return choice === "drop" || (choice === "save" && saveProduct());
}

// Resolves to whether the way is clear.
export async function startProduct(sheet = blankSheet(), source = null) {
  if (!(await mayLeave())) return false;
  take(sheet, null, source);
  return true;
}

export async function newProduct() {
  if (await startProduct()) goTo("verdicts");
}

async function load(file) {
  const { sheet: stored, document: reading, version } = await ask(query("product", { file }));
  const sheet = ownSheet(stored);
  take(sheet, { file, version, name: nameOf(sheet), print: sheetPrint(sheet) }, savedReading(reading, sheet));
}

// `revised` names other rules for one of its markets. Resolves to whether the product is open.
export async function openProduct(file, { revised, tab = "verdicts" } = {}) {
  try {
    if (revised || file !== state.product?.file || !isUnsaved()) {
      if (!(await mayLeave())) return false;
      await load(file);
    }
    if (revised) state.sheet.markets[revised.index] = revised.rules;
    fill($("trouble"));
    goTo(tab);
    return true;
  } catch (error) {
    return report(error) ?? false;
  }
}

// What was assumed of a document may stand only if it is known not to bear on the verdict.
async function isSettled(sheet) {
  if (!assumed().length) return true;
  const asAssumed = ({ missing, evaluations }) => !missing.length && String(evaluations.map((each) => each.pin)) === String(state.source.pins);
  return !inDoubt() && ask("evaluate", { sheet }).then(asAssumed, () => false);
}

// Resolves to the server's answer, or to nothing if the user gives up.
async function stored(request) {
  try {
    return await ask("product/save", request);
  } catch (error) {
    const [{ code, file, message }] = faultsOf(error);
    const choices = { "changed-on-disk": { reload: "Discard mine and open it again" }, comments: { drop: "Save without the comments" }, json: {} }[code];
    if (!choices) throw error;
    const choice = await choose("Nothing was saved", `${file} ${message}.`, { copy: "Save mine as a copy", ...choices });
    if (choice === "reload") await load(file).then(() => announce("rules"));
    const changes = { copy: { file: "", reason: `Saved as a copy of ${file}` }, drop: { drop_comments: true } }[choice];
    return changes && stored({ ...request, ...changes });
  }
}

// A new name may mean a variant, which must not replace the product that it was made from.
async function renameOrCopy(name) {
  const old = state.product?.name;
  if (!old || old === name) return {};
  const ways = { copy: "Save as a new product", rename: `Rename ${old}` };
  const choice = await choose(`Is ${name || "this"} a new product?`, `Save it as a new one, and ${old} stays as it was. Rename ${old}, and it keeps its history and its file, ${state.product.file}.`, ways);
  return { copy: { file: "", reason: `Made from ${old}` }, rename: {} }[choice];
}

// `how` overrides parts of the request: no `file` saves a new product. Resolves to whether it was saved.
export async function saveProduct(how) {
  if (saving || state.source?.reading) return false;
  saving = true;
  const open = state.sheet;
  const sheet = structuredClone(open);
  const request = { sheet, document: readingToSave(), file: state.product?.file, version: state.product?.version };
  fill($("product-trouble"));
  try {
    if (!(await isSettled(sheet))) {
      state.source.asked = true;
      goTo("verdicts");
      toast("Not saved yet. Answer the document's questions first.");
      return false;
    }
    const chosen = how ?? (await renameOrCopy(nameOf(sheet)));
    const by = chosen && (await author());
    const saved = by && (await stored({ ...request, ...chosen, by }));
    if (!saved) return false;
    const { markets, recorded, file, version } = saved;
    const mode = sheet.confirmed_only ? " Only the record says that unconfirmed provisions were left out." : "";
    toast(recorded ? `Saved as ${file}, with a record.${mode}` : `Saved as ${file}. There is no record, since there is no verdict yet.`);
    if (state.sheet !== open) return true;
    if (String(open.markets) === String(sheet.markets)) open.markets = markets;
    state.product = { file, version, name: nameOf(sheet), print: sheetPrint({ ...sheet, markets }) };
    makeNoStep();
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

function askForCopyName(title, old, action, copy) {
  const name = h("input", { value: `${old || "Product"} (copy)`, required: true });
  const fields = [hint(`${old || "The saved product"} stays as it was saved. The new product starts a history of its own.`), labelled("Name of the new product", name)];
  formDialog({ title, kind: "small", fields, action, submit: () => void copy(name.value.trim(), `Made from ${old}`) });
  name.select();
}

export function saveProductAs() {
  askForCopyName("Save as a new product", state.product.name ?? "", "Save the copy", (name, reason) => {
    state.sheet.details.name = name;
    announce("details");
    saveProduct({ file: "", reason });
  });
}

export function duplicateProduct({ file, name: old }, done) {
  askForCopyName(`Duplicate ${old}`, old, "Duplicate", async (name, reason) => {
    try {
      const [{ sheet, document }, by] = await Promise.all([ask(query("product", { file })), author()]);
      if (by) await ask("product/save", { sheet: { ...sheet, details: { ...sheet.details, name } }, document, by, reason }).then(done);
    } catch (error) {
      report(error);
    }
  });
}

// Restoring is one more save, so the history loses nothing. Resolves to whether it was saved.
export async function restoreVersion(file, stamp, when) {
  try {
    const { sheet: stored, document: reading, pins, rules_differ: rulesDiffer } = await ask(query("history/version", { file, stamp }));
    const ways = rulesDiffer ? { then: "Restore with the rules of that time", today: "Restore with today's rules" } : { today: "Restore" };
    const text = `It is saved as the latest version, and every other stays in the history.${rulesDiffer ? " Its rules have been changed since." : ""}`;
    const choice = await choose(`Restore the version of ${when}?`, text, ways);
    if (!choice || !(await mayLeave())) return false;
    await load(file);
    const sheet = ownSheet({ ...stored, ...(choice === "then" && { markets: pins }) });
    Object.assign(state, { sheet, source: savedReading(reading, sheet) });
    goTo("history");
    return await saveProduct({ reason: `Restored the version of ${when}` });
  } catch (error) {
    return report(error) ?? false;
  }
}

export async function removeProduct({ file, name }) {
  if (!(await choose(`Remove ${name}?`, 'Its file moves to the workspace\'s folder "removed". Its history stays.', { remove: "Remove" }))) return;
  try {
    toast(`Moved to ${(await ask("product/remove", { file })).moved_to}`);
    if (file === state.product?.file) {
      if (isUnsaved()) state.product = null;
      else Object.assign(state, { open: false, sheet: blankSheet(), product: null, source: null });
      announce("sheet");
    }
  } catch (error) {
    report(error);
  }
}
