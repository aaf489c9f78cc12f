// The open product: its heading, its tabs, and whatever needs the user before there can be a verdict.

import { ask, query } from "../common/api.js";
import { known, listingOf, setsOf } from "../common/catalog.js";
import { $, button, faultList, fill, h, keepingFocus, tab } from "../common/dom.js";
import { bytesOf, chooseFile } from "../common/files.js";
import { announce, isEmpty, isUnsaved, on, state } from "../common/state.js";
import { columnsPanel } from "../documents/columns.js";
import { showCompare } from "../results/compare.js";
import { showDocument } from "../documents/tab.js";
import { showExhibit } from "../results/exhibit.js";
import { drawGrid } from "../sheet/grid.js";
import { drawGroups } from "../sheet/groups.js";
import { showHeadroom } from "../results/headroom.js";
import { marketChooser, unpin } from "../sheet/markets.js";
import { drawOptions } from "../sheet/options.js";
import { drawPositions } from "../sheet/positions.js";
import { doubtPanel, questionList } from "../documents/questions.js";
import { openFile, openPaste, termsChanged } from "../documents/reading.js";
import { refreshResults } from "../results/evaluate.js";
import { progressPanel } from "../documents/progress.js";
import { reviewNotice } from "../documents/review.js";
import { assumptionsOutdated, hasDocument, inDoubt, isUnreadable } from "../documents/source.js";
import { canRedo, canUndo, redo, undo } from "../sheet/undo.js";
import { showHistory } from "./history.js";
import { saveProduct, saveProductAs } from "./storage.js";

function showVerdicts() {
  const { source } = state;
  const unread = Boolean(source?.reading || source?.questions) && isEmpty();
  $("transmitters").hidden = $("results").hidden = unread || (!state.sheet.markets.length && isEmpty());
  fill($("grid-trouble"));
  drawGrid();
  drawPositions();
  drawGroups();
  drawOptions();
  $("confirmed-only").checked = Boolean(state.sheet.confirmed_only);
}

const TABS = {
  document: ["Document", showDocument],
  verdicts: ["Verdicts", showVerdicts],
  headroom: ["Headroom", showHeadroom],
  compare: ["Compare", showCompare],
  exhibit: ["Exhibit", showExhibit],
  history: ["History", showHistory],
};
let current = "verdicts";
let lastLabel = null; // of the control in use, which is away while a document is read again

function drawHeading() {
  const name = state.sheet.details.name ?? "";
  const unsaved = isUnsaved();
  if ($("product-name").value !== name) $("product-name").value = name;
  $("saved").textContent = unsaved ? "Not saved" : state.product ? `Saved as ${state.product.file}` : "";
  $("save").classList.toggle("primary", unsaved);
  $("save-as").hidden = !state.product;
  $("undo").disabled = !canUndo();
  $("redo").disabled = !canRedo();
  $("open-product").hidden = !state.open;
  fill($("open-product"), h("span", null, name || "Unnamed product"), unsaved && h("span.dot", { title: "Not saved" }));
}

async function editPasted(file) {
  const { base64 } = await ask(query("document", file));
  openPaste(new TextDecoder().decode(bytesOf(base64)));
}

function unreadablePanel({ faults, file, table }) {
  return h("section.asking", null, h("h2", null, `${file.pasted ? "The table" : file.name} could not be read`), faultList(faults),
    h("div.bar.under", null, file.pasted && button("Edit the pasted text", () => editPasted(file)), button("Open another file", () => chooseFile(openFile)),
      canUndo() && button("Bring back what was here", undo)),
    current !== "document" && table && columnsPanel(table, true));
}

function attention() {
  const { source, sheet } = state;
  if (source?.reading) return progressPanel(source);
  const stale = known.faults.filter((each) => each.code === "pin-mismatch");
  const isStale = (name) => name.includes("#") && listingOf(name) && !known.inUse.some((each) => each.asked === name);
  return [
    source?.faults.length > 0 && isEmpty() && unreadablePanel(source),
    current !== "verdicts" && faultList(stale), // that tab lists them itself
    sheet.markets.flatMap(setsOf).some(isStale) && stale.length > 0 && h("p", null, button("Use the present rules", () => unpin(isStale))),
    !sheet.markets.length && !isUnreadable() && h("section.asking", null, h("h2", null, "Which rules apply?"),
      h("p.hint", null, "Choose the first market's rule set. You can add more markets afterwards."), marketChooser()),
    sheet.markets.length > 0 && source?.questions && h("section.asking", null, h("h2", null, "The verdict depends on what the document leaves open"), questionList(source.questions)),
    current === "verdicts" && source?.table?.doubtful && !isEmpty() && h("p.hint", null, "Some of the document's columns were not recognised. ", h("a", { href: "#product/document" }, "See how they were read")),
    inDoubt() && doubtPanel("These readings made no difference to the verdict as the document stood. They may now."),
    !["document", "history"].includes(current) && reviewNotice(),
  ];
}

const drawAttention = () => keepingFocus($("attention"), () => fill($("attention"), attention()));

export function showProduct(asked = current, ...rest) {
  if (assumptionsOutdated() && !inDoubt()) return termsChanged(); // the document is judged again under the new rules
  const names = Object.keys(TABS).filter((name) => name !== "document" || (hasDocument() && (!isUnreadable() || state.source.settings)));
  current = names.includes(asked) ? asked : "verdicts";
  keepingFocus($("product-tabs"), () => fill($("product-tabs"), names.map((name) => tab(`#product/${name}`, TABS[name][0], name === current))));
  for (const name of Object.keys(TABS)) $(`tab-${name}`).hidden = name !== current;
  drawHeading();
  drawAttention();
  keepingFocus($(`tab-${current}`), () => TABS[current][1](...rest));
  if (document.activeElement === document.body && lastLabel) $("product").querySelector(`:is(select, input)[aria-label="${CSS.escape(lastLabel)}"]`)?.focus({ preventScroll: true });
  refreshResults();
}

// While the rule sets load, nothing that was worked out under the last ones stays up.
export function withdrawProduct() {
  drawHeading();
  if (!$("product").hidden) showProduct();
}

on("sheet", () => ($("product").hidden ? drawHeading() : showProduct()));
on("edit", () => {
  drawHeading();
  drawAttention();
  fill($("grid-trouble"));
  if (!$("groups").contains(document.activeElement)) drawGroups();
  if (!$("positions").contains(document.activeElement)) drawPositions();
  refreshResults();
});
on("details", drawHeading);
addEventListener("focusin", ({ target }) => (lastLabel = target.closest(".reading") && target.ariaLabel));

$("product-name").oninput = ({ target }) => {
  state.sheet.details.name = target.value;
  announce("details");
};
$("confirmed-only").onchange = ({ target }) => {
  state.sheet.confirmed_only = target.checked;
  termsChanged();
};
$("undo").onclick = undo;
$("redo").onclick = redo;
$("save").onclick = () => saveProduct();
$("save-as").onclick = saveProductAs;
$("paste").onclick = () => openPaste();
$("open").onclick = () => chooseFile(openFile);
