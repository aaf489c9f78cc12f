// Who saved a rule set of the user's own, when, why, and what each save changed.

import { empty, fileAndLine, fill, h, localTime } from "../common/dom.js";

const CHANGES_SHOWN = 5;

export function ruleSaveList(saves) {
  const change = ({ what, before, after, place }) => h("li", null,
    what, ": ", before && [h("del", null, before), " → "], after ? h("ins", null, after) : "removed", place && h("span.hint", null, " at ", fileAndLine(place)));
  const save = ({ id, at, by, reason, changes = [] }) => h("li", null,
    h("b", null, by || "Someone who gave no name"), ` saved ${id} on ${localTime(at)}`, reason ? [": ", h("i", null, reason)] : ".",
    h("ul.notes", null, changes.slice(0, CHANGES_SHOWN).map(change)),
    changes.length > CHANGES_SHOWN && h("details", null, h("summary", null, `${changes.length - CHANGES_SHOWN} more`), h("ul.notes", null, changes.slice(CHANGES_SHOWN).map(change))));
  return h("ul.rule-saves", null, saves.map(save));
}

export function showRuleHistory(body, { saves }) {
  fill(body, h("section", null, saves.length ? ruleSaveList(saves) : empty("No history yet", "Each save that is made in the workbench is listed here with its author.")));
}
