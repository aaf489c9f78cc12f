// Asking for the verdicts. They are taken down the moment the input changes.

import { faultsOf, newest } from "../common/api.js";
import { known } from "../common/catalog.js";
import { $, banner, faultList, fill, h } from "../common/dom.js";
import { isEmpty, state } from "../common/state.js";
import { assumptionsOutdated, inDoubt } from "../documents/source.js";
import { drawRowVerdicts, faultCell, markCells } from "../sheet/grid.js";
import { drawMarkets } from "../sheet/markets.js";
import { neededPrompt, offerPrompt } from "../sheet/needs.js";
import { conclusion, rowBadge, verdictTables } from "./verdicts.js";

const TYPING_PAUSE_MS = 200;
const run = newest(() => $("verdicts"));
const listed = (faults) => faultList(faults, (fault) => faultCell(fault) && (() => faultCell(fault).focus()));

// Why there is nothing to judge, or "" if there is.
export function obstacle() {
  if (state.source?.reading) return "The document is being read.";
  if (!state.sheet.markets.length) return "Choose a market first.";
  if (inDoubt() || assumptionsOutdated() || (state.source?.questions && isEmpty())) return "Answer the questions above first.";
  return isEmpty() ? "Type a transmitter, paste a table or drop a document." : "";
}

// The pins of the verdicts on show. A download names them, so that a rule file that was edited since is refused.
export let shownPins = null;

function drawRefusal(error) {
  const needs = error.needs ?? [];
  const faults = faultsOf(error).filter((fault) => !(needs.length && fault.input));
  markCells({ faults, needs });
  drawMarkets([], "No verdict");
  fill($("conclusion"), banner("caution", "No verdict", faults.length ? "The input needs attention first." : "An input is missing."));
  fill($("verdicts"), listed(faults), needs.map(neededPrompt));
  if (!$("tab-document").hidden) fill($("document-needs"), faults.length > 0 && banner("caution", "No verdict", h("a", { href: "#product/verdicts" }, "The transmitters need attention")), needs.map(neededPrompt));
}

export function refreshResults() {
  const sheet = structuredClone(state.sheet);
  const waiting = obstacle();
  shownPins = null;
  drawMarkets();
  drawRowVerdicts();
  fill($("conclusion"), banner("idle", waiting ? "No verdict yet" : "Working…", waiting));
  $("verdicts").style.minHeight = waiting ? "" : `${$("verdicts").offsetHeight}px`; // so that the page does not jump
  fill($("verdicts"));
  fill($("document-needs"));
  if (waiting) markCells();
  if (waiting || known.loading) return run(null); // the whole view is drawn again once the rule sets have loaded
  run(async (ask) => {
    const { error, ...result } = await ask("evaluate", { sheet }).catch((refusal) => ({ error: refusal }));
    $("verdicts").style.minHeight = "";
    if (error) return drawRefusal(error);
    const subject = { sheet: { ...sheet, markets: (shownPins = result.pins) } };
    markCells({ needs: result.inputs_needed, workings: result.workings });
    drawMarkets(result.markets);
    drawRowVerdicts((row) => rowBadge(result, subject, row));
    fill($("conclusion"), conclusion(result));
    if (!$("tab-document").hidden) fill($("document-needs"), result.inputs_needed.map(neededPrompt));
    fill($("verdicts"), result.inputs_needed.map(neededPrompt), result.offers.map(offerPrompt), verdictTables(result, subject));
  }, TYPING_PAUSE_MS);
}
