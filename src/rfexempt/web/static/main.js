// Starts the page and switches between its views.

import { faultsOf, newest } from "./common/api.js";
import { known, loadCatalog } from "./common/catalog.js";
import { $, faultList, fill } from "./common/dom.js";
import { takeDrops } from "./common/files.js";
import { showProduct, withdrawProduct } from "./products/page.js";
import { openFile, pasted, resumeReading } from "./documents/reading.js";
import { saveLab, showLab } from "./products/lab.js";
import { showRecord } from "./products/record.js";
import { pasteIntoCells } from "./sheet/grid.js";
import { redo, undo } from "./sheet/undo.js";
import { startKeeping } from "./common/unsaved.js";
import { saveProduct } from "./products/storage.js";
import { showProducts } from "./products/list.js";
import { saveRules, showRules } from "./rules/page.js";
import { on, state } from "./common/state.js";

const VIEWS = { products: showProducts, product: showProduct, record: showRecord, rules: showRules, lab: showLab };
const run = newest(() => $("trouble"));
let current = "";

function addressParts() {
  try {
    return location.hash.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return [];
  }
}

function route() {
  if (known.loading && !current) return;
  const [asked, ...rest] = addressParts();
  const name = Object.hasOwn(VIEWS, asked) && (asked !== "product" || state.open) ? asked : "products";
  if (name !== current) scrollTo(0, 0);
  document.body.dataset.view = current = name;
  for (const view of Object.keys(VIEWS)) $(view).hidden = view !== name;
  for (const link of document.querySelectorAll("header nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  VIEWS[name](...rest);
}

function setLoading(loading) {
  known.loading = loading;
  document.querySelector("main").ariaBusy = String(loading);
}

function loadRules() {
  setLoading(true);
  withdrawProduct();
  run(async (ask) => {
    const faults = await loadCatalog(ask).then(() => [], faultsOf);
    setLoading(false);
    fill($("trouble"), faultList(faults));
    Object.assign($("workspace"), { textContent: known.workspace ?? "", title: `The workspace: ${known.workspace}` });
    route();
  });
}

on("rules", loadRules);
addEventListener("hashchange", () => {
  document.querySelector("dialog.drawer")?.close();
  route();
});
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const inDialog = document.querySelector("dialog[open]");
  if (key === "s") {
    event.preventDefault();
    if (!inDialog) ({ product: saveProduct, rules: saveRules, lab: saveLab })[current]?.();
  }
  const hasOwnUndo = event.target.matches("input, textarea") && !event.target.closest("#transmitters");
  if (["z", "y"].includes(key) && current === "product" && !inDialog && !hasOwnUndo) {
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  }
});
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (text && pasteIntoCells(text)) return event.preventDefault();
  const typing = event.target.closest?.("dialog, input, textarea") && !event.target.closest("#grid");
  if (current === "rules" || typing || !text.trim().includes("\n")) return;
  event.preventDefault();
  pasted(text);
});
takeDrops(openFile);

startKeeping().then(resumeReading).finally(loadRules);
