// Verdicts, headroom, the chart and the downloads. All are taken down the moment the input changes.

import { ask, faultsOf, newest } from "./api.js";
import { $, banner, faultList, fill, h, hint, notes, ruleLink, table } from "./dom.js";
import { faultCell, markFaults } from "./grid.js";
import { isEmpty, known, state } from "./state.js";
import { verdictBadge, withUnit } from "./trace.js";

const TYPING_PAUSE_MS = 200;
const run = newest(() => $("verdicts"));
let shown = null; // the sheet behind the verdicts, pinned, so that a rule file edited since is refused

function allowDownloads(allowed) {
  for (const button of $("downloads").querySelectorAll("button")) button.disabled = !allowed;
}

// Each text once, after the names of all that it is about.
function gathered(subjects, textsOf) {
  const about = new Map();
  for (const subject of subjects) for (const text of textsOf(subject)) about.set(text, [...(about.get(text) ?? []), subject.name]);
  return [...about].map(([text, names]) => [h("b", null, `${names.join(", ")}: `), text]);
}

function drawVerdicts(result, sheet) {
  shown = { ...sheet, rules: result.pin };
  const all = [...result.transmitters, ...result.simultaneous];
  const row = (verdict, index) => {
    const { value, sign, limit, unrounded, ratio, unit } = verdict.shown;
    return h(index === result.transmitters.length ? "tr.divide" : "tr", null,
      h("th", { scope: "row" }, verdict.name),
      h("td", null, verdictBadge(verdict, shown, index)),
      h("td", null, verdict.members ? h("span.hint", null, "together") : verdict.antenna),
      h("td.number", null, withUnit(value, unit)),
      h("td.whole", null, `${sign} ${withUnit(limit, unit)}`),
      h("td.number", null, withUnit(unrounded, unit)),
      h("td.number", null, ratio),
      h("td.whole", null, verdict.rule && ruleLink(sheet.rules, verdict.rule, verdict.clause)));
  };
  fill($("conclusion"), banner(result.passed ? "pass" : "fail", result.passed ? "Pass" : "Not passed", result.conclusion,
    result.unconfirmed.length > 0 && " This rests on unconfirmed provisions."));
  fill($("verdicts"),
    table(["Transmitter", "Verdict", "Antenna", ">Figure", "Limit", ">Unrounded", ">Ratio", "Clause"], all.map(row)),
    result.own_rules && notes(["These are your own rules. Look under Rules that they have no faults."], "caution"),
    notes([...result.warnings, ...gathered(all, (each) => each.warnings)], "caution"),
    notes(gathered(all, (each) => each.remarks)),
    notes(result.unconfirmed_texts.map((text) => [h("b", null, "Not checked against any source: "), text]), "caution"),
    hint(`Click a verdict to see why. Rule set: ${result.pin}`));
}

function drawHeadroom({ header, rows, legend }) {
  const width = rows.some((row) => row.cells[3]) ? 4 : 3;
  const line = (row) => h("tr", null, h("th", { scope: "row" }, row.name),
    row.cells.slice(0, width).map((text, index) => h(index < 3 ? "td.number" : "td", null, text)));
  const headings = header.slice(0, width).map((text, index) => (index < 3 ? `>${text}` : text));
  fill($("headroom"), table(["Transmitter", ...headings], rows.map(line)), notes(gathered(rows, (row) => row.notes)), hint(legend));
}

function drawChart({ svg }) {
  const alt = "The most power that passes at each distance, with each transmitter marked. The headroom table gives the figures.";
  fill($("chart"), svg ? h("img", { alt, src: `data:image/svg+xml,${encodeURIComponent(svg)}` }) : hint("There is nothing to chart for these transmitters."));
}

function drawFaults(faults) {
  markFaults(faults);
  fill($("conclusion"), banner("caution", "No verdict", "The input needs attention first."));
  fill($("verdicts"), faultList(faults, (fault) => faultCell(fault) && (() => faultCell(fault).focus())));
  $("margins").hidden = true;
}

export function refreshResults() {
  const sheet = structuredClone(state.sheet);
  const waiting = (isEmpty() && "Type a transmitter above, paste a table or load an example.") || (!sheet.rules && "Choose a revision at the top of the page.");
  allowDownloads(false);
  fill($("download-notes"));
  fill($("conclusion"), banner("idle", waiting ? "No verdict yet" : "Working…", waiting));
  for (const id of ["verdicts", "headroom", "chart"]) {
    $(id).style.minHeight = waiting ? "" : `${$(id).offsetHeight}px`; // so that the page does not jump
    fill($(id), id !== "verdicts" && hint("Working…"));
  }
  if (waiting) {
    markFaults([]);
    $("margins").hidden = true;
    return run(null);
  }
  if (known.loading) return run(null); // the whole view is drawn again once the revision has loaded
  run(async (ask) => {
    const part = async (id, path, draw, failed = (faults) => fill($(id), faultList(faults))) => {
      const answer = await ask(path, { sheet }).catch((error) => void failed(faultsOf(error)));
      if (answer) draw(answer, sheet);
      $(id).style.minHeight = "";
      return answer;
    };
    const result = await part("verdicts", "evaluate", drawVerdicts, drawFaults);
    if (!result) return;
    markFaults([]);
    allowDownloads(true);
    $("margins").hidden = !result.has_headroom;
    if (!result.has_headroom) return;
    await part("headroom", "headroom", drawHeadroom);
    await part("chart", "chart", drawChart);
  }, TYPING_PAUSE_MS);
}

async function download(kind) {
  fill($("download-notes"), hint("Preparing the file…"));
  try {
    const file = await ask(`download/${kind}`, { sheet: shown, format: $("format").value });
    const bytes = Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    h("a", { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    fill($("download-notes"), notes(file.warnings, "caution"));
  } catch (error) {
    fill($("download-notes"), faultList(faultsOf(error)));
  }
}

for (const button of $("downloads").querySelectorAll("button")) button.onclick = () => download(button.dataset.kind);
