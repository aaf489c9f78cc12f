// A revision's unsaved changes. They stay in the browser until they are saved, and affect no verdict before that.

import { ask, Refusal } from "../common/api.js";
import { author, knownAuthor } from "../common/author.js";
import { idOf, known, listingOf } from "../common/catalog.js";
import { choose, formDialog, toast } from "../common/dialogs.js";
import { counted, h, hint, labelled, rulesAddress, select } from "../common/dom.js";
import { announce, keep, state } from "../common/state.js";

const UNDO_STEPS = 50;
const ID_HELP = "FAMILY@REVISION, in small letters, digits, hyphens and dots.";
const earlier = new Map(); // by revision, the edits before each change

// An edit holds a file's text and the version on disk that it began from. `against` is what it is compared with.
export const draftOf = (id) => (state.drafts[id] ??= { edits: {}, against: listingOf(id)?.amends[0] ?? id });
export const isChanged = (id) => Object.keys(state.drafts[id]?.edits ?? {}).length > 0;
export const requestFor = (id) => ({ id, edits: draftOf(id).edits, against: draftOf(id).against });
export const canUndo = (id) => earlier.get(id)?.length > 0;

function setEdits(id, edits) {
  earlier.set(id, [...(earlier.get(id) ?? []), draftOf(id).edits].slice(-UNDO_STEPS));
  draftOf(id).edits = edits;
  announce("draft");
}

export function undo(id) {
  draftOf(id).edits = earlier.get(id).pop();
  announce("draft");
}

// A change that would leave rules that cannot be used is refused.
export async function applyChange(id, change) {
  const { edits, faults, loads, notes } = await ask("draft/change", { ...requestFor(id), change });
  if (!loads) throw new Refusal(faults);
  setEdits(id, edits);
  if (notes.length) toast(notes.join(" "));
}

export async function saveDraft(id, reason) {
  const by = await author();
  if (!by) return;
  const draft = draftOf(id);
  const sent = { ...draft.edits };
  const { files, recorded } = await ask("save", { id, edits: sent, by, reason });
  for (const file of files.filter((each) => sent[each.name] && draft.edits[each.name])) {
    if (draft.edits[file.name] === sent[file.name]) delete draft.edits[file.name];
    else draft.edits[file.name].version = file.version; // typed while saving
  }
  earlier.delete(id);
  delete draft.reason;
  toast(`Saved ${id}.${recorded.length ? ` The history of ${counted(recorded.length, "product")} has the new verdicts.` : ""}`);
  announce("rules");
}

export async function discardDraft(id) {
  if (await choose("Discard your changes?", `${id} goes back to what is saved.`, { discard: "Discard changes" })) setEdits(id, {});
}

export function freeId(from, word) {
  const stem = `${idOf(from)}-${word}`;
  return [stem, ...known.rulesets.map((_, index) => `${stem}${index + 2}`)].find((each) => !listingOf(each));
}

export function goToRules(...address) {
  history.pushState(null, "", rulesAddress(...address));
  announce("rules");
}

export function startBlankSet() {
  const name = h("input", { value: listingOf("house-rules@v1") ? "" : "house-rules@v1", required: true, spellcheck: false });
  const submit = async () => goToRules((await ask("revisions", { id: name.value.trim(), blank: true, by: knownAuthor() })).id, "text");
  const fields = [hint("It starts with one commented rule, for you to edit as text."), labelled("Id of the rule set", name, ID_HELP)];
  formDialog({ title: "Start a blank rule set", kind: "small", fields, action: "Start", submit });
}

// `rest` is where to go in the amendment. One that the user already has of these rules is offered first.
export function startAmendment(from, ...rest) {
  const own = known.rulesets.filter((each) => each.editable && each.amends.some((base) => idOf(base) === idOf(from)));
  const name = h("input", { value: freeId(from, "amended"), required: true, spellcheck: false });
  const nameField = labelled("Id of the amendment", name, ID_HELP);
  const which = select([["", "A new amendment"], ...own.map((each) => [each.id, each.id])], { onchange: () => (nameField.hidden = Boolean(which.value)) });
  const submit = async () => {
    const { id } = which.value ? { id: which.value } : await ask("revisions", { id: name.value.trim(), from, amend: true, by: knownAuthor() });
    if (!which.value) delete state.drafts[id];
    keep();
    goToRules(id, ...rest);
  };
  const fields = [hint(`${idOf(from)} stays as it is. An amendment of your own states only what differs from it.`), own.length > 0 && labelled("Make the change in", which), nameField];
  formDialog({ title: "Start an amendment", kind: "small", fields, action: "Start", submit });
}
