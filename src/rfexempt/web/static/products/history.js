// The History tab: each save of the open product, with its verdict, its author, its rule sets and what it changed.

import { ask as askOnce, faultsOf, newest, query } from "../common/api.js";
import { $, button, empty, faultList, fileAndLine, fill, h, hint, localTime, ruleLink, rulesAddress, table, working } from "../common/dom.js";
import { state } from "../common/state.js";
import { downloadLink } from "../documents/tab.js";
import { marketBadge } from "../results/badges.js";
import { openWhy } from "../results/why.js";
import { ruleSaveList } from "../rules/history.js";
import { recordAddress } from "./record.js";
import { restoreVersion } from "./storage.js";

const CHANGES_SHOWN = 8;
const run = newest(() => $("history"));
const runComparison = newest(() => $("history-comparison"));

function changeTable(changes) {
  const line = ({ what, before, after, place, decisive }) => h(decisive ? "tr.changed" : "tr", null,
    h("th", { scope: "row" }, what, decisive && [" ", h("span.tag.caution", null, "this line changed the verdict")], place && h("div.hint", null, fileAndLine(place))),
    h("td.was", null, before || "–"), h("td", null, h("b", null, after || "–")));
  return h("div.difference", null, table(["What changed", "Was", "Now"], changes.map(line)));
}

// What differs between two versions, and who amended the rules in between. The conclusion and its causes come first.
function difference({ changes, amendments, unattributed }, nothing) {
  const verdicts = changes.filter((each) => each.kind === "verdict" && each.what !== "The conclusion");
  const main = changes.filter((each) => !verdicts.includes(each)).toSorted((a, b) => (b.kind === "verdict" || b.decisive) - (a.kind === "verdict" || a.decisive));
  const folded = (title, some) => some.length > 0 && h("details", null, h("summary", null, `${title} (${some.length})`), changeTable(some));
  return [
    main.length > 0 && changeTable(main.slice(0, CHANGES_SHOWN)),
    !changes.length && nothing && hint(nothing),
    folded("More changes", main.slice(CHANGES_SHOWN)),
    folded("What that did to each transmitter and group", verdicts),
    amendments.length > 0 && [h("h4", null, "Who amended the rules"), ruleSaveList(amendments)],
    unattributed.map((id) => h("p.hint.caution", null, `${id} was edited outside the workbench, so nobody's name is on that change.`)),
  ];
}

function marketLine(subject, market) {
  const { title, comparison, clause, provision, place, set, index } = market.decided;
  return h("li", null, h("b", null, market.name), marketBadge(market), h("a", { href: rulesAddress(market.pin) }, market.pin),
    h("div.hint", null, `Decided by ${title}`, comparison && `: ${comparison}`, clause && ` under ${clause}`, provision && [", at ", ruleLink(market.pin, provision, fileAndLine(place))],
      subject && [" · ", button("Why", () => openWhy(subject, set, index, title), "link")]));
}

function entryCard(file, entry, isLatest) {
  const { stamp, at, by, reason, markets, faults, document, is_first: isFirst } = entry;
  const when = localTime(at);
  const record = markets.length > 0 && { file, stamp };
  const review = document?.reviewed_by && `, reviewed by ${document.reviewed_by}`;
  return h("li.version", null,
    h("div.bar", null,
      h("h3", null, when, " ", h("span.hint", null, by ? "by " : "with no name on record"), by, isLatest && [" ", h("span.tag.accent", null, "latest")]),
      record && h("label.hint", null, h("input", { type: "checkbox", value: stamp, onchange: compareTicked, "aria-label": `Compare the version of ${when}` }), "Compare"),
      record && h("a", { href: recordAddress(record) }, "Open the record"),
      !isLatest && button("Restore", () => restoreVersion(file, stamp, when))),
    reason && h("p", null, reason),
    faultList(faults),
    record ? h("ul.markets", null, markets.map((each) => marketLine({ record }, each))) : !faults.length && hint("There was no verdict at this save."),
    document && hint(["Read from ", downloadLink(document), review]),
    record && difference(entry, isFirst ? "This is the first version with a verdict." : "Nothing changed."));
}

function todayCard(today) {
  return h("li.version.today", null, h("h3", null, "Today ", h("span.hint", null, "differs from the latest save, because its file or its rules have changed since")),
    h("ul.markets", null, today.markets.map((each) => marketLine(null, each))), difference(today), hint("Save the product to put this on record."));
}

// Ticking a third version unticks the others but the one nearest to it.
function compareTicked({ target }) {
  const ticked = () => [...$("history").querySelectorAll("input:checked")];
  if (ticked().length > 2) ticked().findLast((each) => each !== target).checked = false;
  const [newer, older] = ticked();
  fill($("history-comparison"), older && h("section", null, working()));
  runComparison(older && (async (ask) => {
    const found = await ask(query("history/compare", { file: state.product.file, older: older.value, newer: newer.value }));
    const side = ({ at, by }) => `${localTime(at)}${by && ` (${by})`}`;
    fill($("history-comparison"), h("section.asking", null, h("h2", null, `From ${side(found.older)} to ${side(found.newer)}`), difference(found, "The two versions are the same.")));
    $("history-comparison").scrollIntoView({ block: "nearest" });
  }));
}

function earlierButton(file, list, start) {
  const more = button("Show earlier versions", async () => {
    try {
      const { entries, next } = await askOnce(query("history", { file, start }));
      list.append(...entries.map((each) => entryCard(file, each, false)));
      more.replaceWith(next ? earlierButton(file, list, next) : "");
    } catch (error) {
      fill($("product-trouble"), faultList(faultsOf(error)));
    }
  });
  return more;
}

export function showHistory() {
  const file = state.product?.file;
  const none = h("section", null, empty("No history yet", "Each save is kept here with its verdict, its author and its rules."));
  if (!file) return run(null) ?? fill($("tab-history"), none);
  fill($("tab-history"), h("div", { id: "history-comparison" }), h("div", { id: "history" }, h("section", null, working())));
  run(async (ask) => {
    const { entries, today, next } = await ask(query("history", { file }));
    const list = h("ol.versions", null, today && todayCard(today), entries.map((each, index) => entryCard(file, each, index === 0 && !today)));
    fill($("history"), entries.length ? [entries.length > 1 && hint("Tick two versions to compare them."), list, next && earlierButton(file, list, next)] : none);
  });
}
