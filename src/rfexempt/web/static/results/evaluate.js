// Asking for the verdicts. They are taken down the moment the input changes.

import { faultsOf, newest } from "../common/api.js";
import { known } from "../common/catalog.js";
import { $, banner, faultList, fill, h } from "../common/dom.js";
import { isEmpty, state } from "../common/state.js";
import { faultCell, markFaults } from "../sheet/grid.js";
import { drawMarkets } from "../sheet/markets.js";
import { inDoubt } from "../documents/source.js";
import { conclusion, verdictTables } from "./verdicts.js";

const TYPING_PAUSE_MS = 200;
const run = newest(() => $("verdicts"));
const listed = (faults) => faultList(faults, (fault) => faultCell(fault) && (() => faultCell(fault).focus()));

// Why there is nothing to judge, or "" if there is.
export function obstacle() {
  if (state.source?.reading) return "The document is being read.";
  if (!state.sheet.markets.length) return "Choose a market first.";
  if (inDoubt() || (state.source?.questions && isEmpty())) return "Answer the questions above first.";
  return isEmpty() ? "Type a transmitter, paste a table or drop a document." : "";
}

// The pins of the verdicts on show. A download names them, so that a rule file that was edited since is refused.
export let shownPins = null;

const leastDistance = (key) => h("p", null, h("a", { href: `#product/headroom/${encodeURIComponent(key)}` }, "Find the least distance instead"));

export function refreshResults() {
  const sheet = structuredClone(state.sheet);
  const waiting = obstacle();
  shownPins = null;
  drawMarkets();
  fill($("conclusion"), banner("idle", waiting ? "No verdict yet" : "Working…", waiting));
  $("verdicts").style.minHeight = waiting ? "" : `${$("verdicts").offsetHeight}px`; // so that the page does not jump
  fill($("verdicts"));
  if (waiting) markFaults([]);
  if (waiting || known.loading) return run(null); // the whole view is drawn again once the rule sets have loaded
  run(async (ask) => {
    const { error, ...result } = await ask("evaluate", { sheet }).catch((refusal) => ({ error: refusal }));
    const faults = error ? faultsOf(error) : result.missing;
    $("verdicts").style.minHeight = "";
    markFaults(faults);
    if (error) {
      fill($("conclusion"), banner("caution", "No verdict", "The input needs attention first."));
      return fill($("verdicts"), listed(faults), error.lacks && leastDistance(error.lacks));
    }
    shownPins = result.pins;
    const lacking = known.inUse.find((each) => result.evaluations.some((one) => one.transmitters.some((verdict) => verdict.needs.includes(each.distance))));
    drawMarkets(result.markets);
    fill($("conclusion"), conclusion(result));
    fill($("verdicts"), listed(faults), faults.length > 0 && lacking && leastDistance(lacking.distance), verdictTables(result, { ...sheet, markets: result.pins }));
  }, TYPING_PAUSE_MS);
}
