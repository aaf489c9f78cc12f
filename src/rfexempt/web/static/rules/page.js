// The Rules view: the rule sets, and one of them with its tabs. Its address is #rules/ID/TAB/PROVISION/FORM.

import { faultsOf, newest, query } from "../common/api.js";
import { byMarket, known, listingOf } from "../common/catalog.js";
import { $, banner, button, faultList, fill, h, keepingFocus, rulesAddress, tab, working } from "../common/dom.js";
import { on } from "../common/state.js";
import { showConfirm } from "./confirm.js";
import { canUndo, discardDraft, isChanged, requestFor, startAmendment, startBlankSet, undo } from "./draft.js";
import { showRuleHistory } from "./history.js";
import { showProvisions } from "./provisions.js";
import { showReview } from "./review.js";
import { showText } from "./text.js";

const run = newest(() => $("rules-body"));
let shown = {};

function shelf() {
  const row = ({ id, title, shipped, amends }) => h("tr", null,
    h("th", { scope: "row" }, h("a.name", { href: rulesAddress(id) }, id), isChanged(id) && h("span.dot", { title: "Not saved" })),
    h("td", null, title, amends.length > 0 && h("div.hint", null, `Amends ${amends[0]}`)),
    h("td.number", null, h(`span.tag.${shipped ? "" : "accent"}`, null, shipped ? "shipped" : "your own")));
  return [
    h("div.heading", null, h("h1", null, "Rules"), known.rulesDir && button("Start a blank rule set", startBlankSet)),
    byMarket().map(([market, own]) => h("section.shelf", null, h("h2", null, market), h("table", null, h("tbody", null, own.map(row))))),
    h("p.hint", null, "Shipped rule sets never change. Open one and change a provision, and that starts an amendment of your own", known.rulesDir ? `, kept in ${known.rulesDir}` : "."),
  ];
}

function drawActions() {
  const { id, editable, name } = shown;
  keepingFocus($("rules-actions"), () => fill($("rules-actions"),
    editable && h("span.hint", { id: "save-status", role: "status" }, isChanged(id) ? "Not saved" : "Saved"),
    editable && canUndo(id) && button("Undo", () => undo(id)),
    editable && isChanged(id) && button("Discard changes", () => discardDraft(id)),
    editable && isChanged(id) && name !== "review" && button("Review and save", saveRules, "primary", { title: "Ctrl+S" }),
    known.rulesDir && !isChanged(id) && listingOf(id)?.pin && button(editable ? "Start a further amendment" : "Start an amendment", () => startAmendment(id))));
}

// Nothing is saved before its effects have been shown.
export function saveRules() {
  if (!shown.editable) return;
  if (shown.name === "review") $("save-rules")?.click();
  else location.hash = rulesAddress(shown.id, "review");
}

export function showRules(asked, name = "provisions", ...rest) {
  if (!asked) {
    shown = {};
    return run(null) ?? fill($("rules"), shelf());
  }
  const listing = listingOf(asked);
  const id = asked === listing?.pin ? listing.id : asked;
  const isPresent = id === listing?.id; // and not an earlier content, known by its pin
  const editable = isPresent && listing.editable;
  const tabs = { provisions: "Provisions", confirm: isPresent && "Confirm", text: isPresent && "Text", review: editable && "Review", history: editable && "History" };
  const samePage = shown.id === id && $("rules-body");
  const sameTab = samePage && shown.name === name;
  shown = { id, editable, name: tabs[name] ? name : "provisions", rest };
  if (!samePage) {
    fill($("rules"),
      h("div.heading", null, h("h1", null, h("a", { href: "#rules" }, "Rules"), h("span.hint", null, " / "), id), h("div.bar", { id: "rules-actions" })),
      h("nav.tabs", { id: "rules-tabs", "aria-label": "This rule set" }), h("div", { id: "rules-body" }));
  }
  keepingFocus($("rules-tabs"), () => fill($("rules-tabs"), Object.entries(tabs).map(([key, text]) => text && tab(rulesAddress(id, key), text, key === shown.name))));
  drawActions();
  const body = $("rules-body");
  if (!sameTab) fill(body, h("section", null, working()));
  run(async (ask) => {
    if (shown.name === "text") return showText(body, await ask(query("files", { id })), drawActions, ...rest);
    if (shown.name === "history") return showRuleHistory(body, await ask(query("rules/history", { id })));
    if (shown.name === "review") return showReview(body, id);
    const { error, ...ruleset } = await (editable ? ask("draft/ruleset", requestFor(id)) : ask(query("ruleset", { id }))).catch((refusal) => ({ error: refusal }));
    if (error) {
      const mend = isPresent && h("a", { href: rulesAddress(id, "text") }, "Mend them in the text.");
      return fill(body, h("section", null, banner("fail", "These rules cannot be used", mend), faultList(faultsOf(error))));
    }
    (shown.name === "confirm" ? showConfirm : showProvisions)(body, { ...ruleset, asked: id, editable }, ...rest);
  });
}

on("draft", () => shown.id && !$("rules").hidden && showRules(shown.id, shown.name, shown.rest[0]));
