// The list of products: each against its markets, and what a chosen revision would change.

import { ask, faultsOf, newest, query } from "../common/api.js";
import { known, listingOf, rulesetOptions } from "../common/catalog.js";
import { choose, formDialog } from "../common/dialogs.js";
import { $, banner, button, counted, empty, faultList, faultText, fill, h, hint, labelled, localTime, option, select, table, working } from "../common/dom.js";
import { chooseFile } from "../common/files.js";
import { marketBadge } from "../results/badges.js";
import { openFile, openPaste } from "../documents/reading.js";
import { duplicateProduct, newProduct, openProduct, removeProduct } from "./storage.js";
import { isUnsaved, keep, state } from "../common/state.js";
import { discardWork, resumeWork, unsavedElsewhere } from "../common/unsaved.js";

const CHANGES_SHOWN = 4;
const run = newest(() => $("product-list"));
let filter = "";

async function chooseExample() {
  const { examples } = await ask("examples").catch((error) => fill($("trouble"), faultList(faultsOf(error))) ?? {});
  if (!examples) return;
  const chooser = select(examples.map((name) => [name, name]));
  const submit = () => void openFile({ example: chooser.value, name: chooser.value });
  formDialog({ title: "Open an example", kind: "small", fields: labelled("Example", chooser), action: "Open", submit });
}

const starts = () => [
  button("Open a document", () => chooseFile(openFile), "primary"),
  button("Paste a table", () => openPaste()),
  button("New product", () => newProduct()),
  button("Examples", chooseExample),
];

const bears = (effect) => Boolean(effect.faults || effect.changes.length);
export const isAffected = (product) => product.effects.some(bears);
const flips = (product) => product.effects.some((effect) => effect.faults || effect.changes.some((each) => each.flips));

export function changeBanner(products, noun) {
  const [affected, flipped] = [isAffected, flips].map((test) => products.filter(test).length);
  return banner(flipped ? "caution" : "idle", `${affected} of ${counted(products.length, noun)} would change`,
    affected > flipped && `In ${affected - flipped} of them, no pass is won or lost.`);
}

export function effectCell(product, usable) {
  const change = (each) => h("li", null, `${each.name}: ${each.was} → `, each.flips ? h("b", null, each.now) : each.now);
  const one = (effect) => h("div.effect", null,
    effect.faults ? h("span.caution", null, `Cannot be judged: ${faultText(effect.faults[0])}`)
      : !bears(effect) ? h("span.hint", null, "No change")
      : [
        h("div.bar", null, marketBadge(effect.before), "→", marketBadge(effect.after)),
        h("ul.changes", null, effect.changes.slice(0, CHANGES_SHOWN).map(change),
          effect.changes.length > CHANGES_SHOWN && h("li", null, `and ${effect.changes.length - CHANGES_SHOWN} more`)),
      ],
    product.has_assumptions && h("span.hint.caution", null, "What was assumed of its document is judged again when you open it."),
    usable && button("Open under this revision", () => openProduct(product.file, { revised: effect }), "link"));
  return h("td", null, product.effects.length ? product.effects.map(one) : h("span.hint", null, "Not in this market"));
}

function listing(products) {
  const markets = [...new Set(products.flatMap((each) => each.markets.map((market) => market.market)))];
  const cell = (product) => (name) => {
    const own = product.markets.filter((each) => each.market === name);
    const one = (market) => h("div", null, marketBadge(market), h("div.hint", null, market.rules));
    return h("td", null, own.length ? own.map(one) : h("span.hint", { "aria-label": "Not in this market" }, "–"));
  };
  const row = (product) => h(flips(product) ? "tr.changed" : "tr", null,
    h("th", { scope: "row" }, button(product.name, () => openProduct(product.file), "link.name"),
      h("div.hint", null, [product.details.model, ...(product.identifiers ?? []), product.file].filter(Boolean).join(" · ")),
      product.assumptions_outdated && h("div.hint.caution", null, "Its rules have changed. Open it to judge again what was assumed of its document.")),
    product.faults.length
      ? h("td.caution", { colSpan: Math.max(markets.length, 1) + Boolean(state.revision) }, `No verdict: ${faultText(product.faults[0])}`)
      : [markets.map(cell(product)), state.revision && effectCell(product, true)],
    h("td.whole.hint", null, product.saved, product.by && h("div", null, `by ${product.by}`)),
    h("td.whole.number", null, button("History", () => openProduct(product.file, { tab: "history" }), "link", { "aria-label": `History of ${product.name}` }), " · ",
      button("Duplicate", () => duplicateProduct(product, showProducts), "link", { "aria-label": `Duplicate ${product.name}` })),
    h("td.end", null, button("×", () => removeProduct(product).then(showProducts), "quiet", { "aria-label": `Remove ${product.name}`, title: "Remove" })));
  const matches = (each) => [each.name, each.file, ...Object.values(each.details)].join(" ").toLowerCase().includes(filter.trim().toLowerCase());
  const shown = products.filter(matches);
  const headings = ["Product", ...(markets.length ? markets : ["Verdict"]), ...(state.revision ? [`Under ${state.revision}`] : []), "Saved", "", ""];
  return shown.length ? table(headings, shown.map(row)) : hint(`No product matches "${filter}".`);
}

function drawList(products) {
  const rows = h("div", { id: "product-rows" }, listing(products));
  const oninput = ({ target }) => {
    filter = target.value;
    fill(rows, listing(products));
  };
  const onchange = ({ target }) => {
    state.revision = target.value;
    keep();
    fill(rows, working());
    load(() => $("against-revision").focus());
  };
  fill($("product-list"),
    h("div.bar", null,
      h("input.search", { type: "search", placeholder: "Find a product", "aria-label": "Find a product", value: filter, oninput }),
      h("label", null, "What would change under",
        h("select", { id: "against-revision", value: state.revision, onchange }, option("", "Choose a revision…"), rulesetOptions(known.rulesets.filter((each) => each.pin))))),
    state.revision && changeBanner(products, "product"),
    rows);
}

function load(then) {
  run(async (ask) => {
    const { products, folder } = await ask(query("products", { revision: state.revision }));
    fill($("starts"), products.length > 0 && starts());
    if (products.length) drawList(products);
    else {
      fill($("product-list"),
        empty("No products yet", "Drop a test report or a table of powers here: PDF, Word, Excel, OpenDocument, CSV or text. A device file or a record opens too.", starts()),
        h("p.hint.centred", null, `What you save is kept in ${folder}`));
    }
    then?.();
  });
}

function drawUnsaved(copies) {
  const attempt = (work) => () => work().catch((error) => fill($("trouble"), faultList(faultsOf(error))));
  const discard = async ({ tab, title }) => {
    if (await choose("Discard this work?", `${title} was never saved, and cannot be brought back.`, { discard: "Discard it" })) await discardWork(tab).then(showProducts);
  };
  const line = (copy) => h("tr", null, h("th", { scope: "row" }, copy.title), h("td.hint", null, localTime(copy.at)),
    h("td.number", null, copy.isOpen ? h("span.hint", null, "Open in another tab") : [
      button("Continue", attempt(() => resumeWork(copy.tab)), "", { "aria-label": `Continue ${copy.title}` }), " ",
      button("Discard", attempt(() => discard(copy)), "", { "aria-label": `Discard ${copy.title}` }),
    ]));
  fill($("unsaved-work"), copies.length > 0 && h("section.asking", null, h("h2", null, "Unsaved work from other tabs"), table(["What", "Last changed", ""], copies.map(line))));
}

export function showProducts() {
  if (!listingOf(state.revision)?.pin) state.revision = "";
  fill($("products"),
    h("div.heading", null, h("h1", null, "Products"), h("div.bar", { id: "starts" })),
    isUnsaved() && banner("caution", "Not saved", h("a", { href: "#product" }, state.sheet.details.name || "The open product"), " has changes that are not in this list yet."),
    h("div", { id: "unsaved-work" }),
    h("section", { id: "product-list" }, working()));
  unsavedElsewhere().then(drawUnsaved, () => {}); // the list of products reports a server that is down
  load();
}
