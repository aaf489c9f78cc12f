// Starts the page and switches between its views.

import { newest } from "./api.js";
import { showAudit } from "./audit.js";
import { showCompare } from "./compare.js";
import { $, faultList, fill, option } from "./dom.js";
import { drawDetails, drawGrid } from "./grid.js";
import { drawGroups } from "./groups.js";
import { drawReading, listExamples, readSource } from "./reading.js";
import { refreshResults } from "./results.js";
import { showRules } from "./rules.js";
import { announce, blankSheet, isEmpty, known, on, remember, state } from "./state.js";

const run = newest(() => $("trouble"));

function drawSheet() {
  fill($("grid-trouble"));
  drawReading();
  drawGrid();
  drawDetails();
  drawGroups();
  $("confirmed-only").checked = Boolean(state.sheet.confirmed_only);
  $("undo").hidden = !state.before;
  refreshResults();
}

const VIEWS = { evaluate: drawSheet, compare: showCompare, audit: showAudit, rules: showRules };

function route() {
  const [asked, ...rest] = location.hash.slice(1).split("/").map(decodeURIComponent);
  const name = Object.hasOwn(VIEWS, asked) ? asked : "evaluate";
  for (const view of Object.keys(VIEWS)) $(view).hidden = view !== name;
  for (const link of document.querySelectorAll("header nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  VIEWS[name](...rest);
}

function loadRules() {
  const { rules } = state.sheet;
  known.loading = true;
  fill($("comparison"));
  fill($("findings"));
  if (!$("evaluate").hidden) drawSheet();
  run(async (ask) => {
    const listed = await ask("rulesets").catch((error) => {
      known.loading = false;
      throw error;
    });
    Object.assign(known, { rulesets: listed.rulesets, rulesDir: listed.rules_dir });
    const ids = new Set([...known.rulesets.map((each) => each.id), rules].filter(Boolean));
    fill($("revision"), !rules && option("", "Choose…"), [...ids].map((id) => option(id)));
    $("revision").value = rules;
    fill($("trouble"));
    const failed = (error) => void fill($("trouble"), faultList(error.faults));
    known.ruleset = rules ? await ask(`ruleset?id=${encodeURIComponent(rules)}`).catch(failed) : null;
    known.loading = false;
    route();
  });
}

on("rules", loadRules);
on("sheet", drawSheet);
on("edit", () => {
  $("undo").hidden = true;
  fill($("grid-trouble"));
  if (!$("groups").contains(document.activeElement)) drawGroups();
  refreshResults();
});
addEventListener("hashchange", route);

$("revision").onchange = ({ target }) => {
  state.sheet.rules = target.value;
  announce("rules");
  if (state.source?.faults.length && isEmpty()) readSource(state.source.file, state.source.columns);
};
$("confirmed-only").onchange = ({ target }) => {
  state.sheet.confirmed_only = target.checked;
  announce("edit");
};
$("clear").onclick = () => {
  remember();
  Object.assign(state, { sheet: blankSheet(state.sheet.rules), source: null, columns: [] });
  announce("sheet");
};
$("undo").onclick = () => {
  Object.assign(state, state.before, { before: null });
  announce("rules");
  $("paste").focus();
};

loadRules();
listExamples();
if (state.source?.reading) readSource(state.source.file, state.source.columns);
