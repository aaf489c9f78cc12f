// An exhibit's printed figures, worked out again, with its slips marked in place.

import { faultsOf, newest, uploaded } from "./api.js";
import { columnsPanel } from "./columns.js";
import { $, banner, faultList, fill, h, hint, notes, table } from "./dom.js";
import { save, state } from "./state.js";

const TYPING_PAUSE_MS = 400;
const run = newest(() => $("findings"));

function filedTable({ title, header, rows }) {
  const mark = ({ error, expected }) => h("div", null, error ? `✕ ${expected ? `should be ${expected}` : "error"}` : "see note");
  const cell = ({ text, marks }) => h(marks.some((each) => each.error) ? "td.slip" : marks.length ? "td.noted" : "td", null, text, marks.map(mark));
  return h("div.filed", null, title && h("h3", null, title), table(header, rows.map((row) => h("tr", null, row.map(cell)))));
}

function drawFindings(result) {
  if (result.faults.length) return fill($("findings"), faultList(result.faults));
  const listed = (title, texts, kind) => texts.length > 0 && [h("h3", null, title), notes(texts, kind)];
  const of = (severity) => result.findings.filter((each) => each.severity === severity)
    .map(({ row, column, printed, message }) => [h("b", null, `${row}, ${column}: `), `Printed ${printed}. ${message}`]);
  fill($("findings"),
    banner(!result.passed ? "fail" : result.checked ? "pass" : "caution", result.word, result.summary),
    result.tables.map(filedTable),
    listed("Errors", of("error"), "fail"), listed("Notes", of("note")),
    listed("Warnings", result.warnings, "caution"), listed("Not checked", result.not_checked),
    hint(`Rule set: ${result.pin}`));
}

function audit(delay = 0, focus = null) {
  const { text, file, columns, settings } = state.audit;
  const { rules } = state.sheet;
  const waiting = (!file && !text.trim() && "Paste an exhibit's tables above, or open its file.") || (!rules && "Choose the revision that the exhibit cites, at the top of the page.");
  save();
  $("audit-text").placeholder = file ? `Auditing ${file.name}. Paste here to audit something else.` : "";
  fill($("findings"), hint(waiting || "Working…"));
  if (!focus) fill($("audit-reading"));
  run(waiting ? null : async (ask) => {
    const result = await ask("audit", { ...(file ?? { text }), rules, columns, settings });
    const open = result.faults.length > 0 || Boolean(focus);
    const correct = (id, next) => {
      state.audit.columns = next;
      audit(0, id);
    };
    fill($("audit-reading"), result.table && columnsPanel(result.table, columns, correct, open));
    if (focus) $(focus)?.focus();
    drawFindings(result);
  }, delay);
}

export function showAudit() {
  $("audit-text").value = state.audit.text;
  $("audit-settings").value = state.audit.settings ?? "";
  audit();
}

async function auditFile(file) {
  try {
    state.audit = { text: "", file: await uploaded(file), columns: {} };
    showAudit();
  } catch (error) {
    fill($("findings"), faultList(faultsOf(error)));
  }
}

$("audit-text").oninput = ({ target, inputType }) => {
  const afresh = state.audit.file || inputType === "insertFromPaste";
  state.audit = { text: target.value, settings: state.audit.settings, columns: afresh ? {} : state.audit.columns };
  audit(TYPING_PAUSE_MS);
};
$("audit-settings").oninput = ({ target }) => {
  state.audit.settings = target.value;
  audit(TYPING_PAUSE_MS);
};
$("audit-open").onclick = () => $("audit-file").click();
$("audit-file").onchange = async ({ target }) => {
  if (target.files[0]) await auditFile(target.files[0]);
  target.value = "";
};
document.addEventListener("drop", ({ dataTransfer: { files } }) => files[0] && !$("audit").hidden && auditFile(files[0]));
