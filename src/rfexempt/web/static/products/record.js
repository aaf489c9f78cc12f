// An opened record. It has a view of its own, with nothing to edit, so that nobody takes it for a live product.

import { ask as askOnce, faultsOf, newest } from "../common/api.js";
import { $, button, faultList, fill, h, hint, localTime, spaced, table, working } from "../common/dom.js";
import { download } from "../common/files.js";
import { ownSheet, sheetPrint } from "../common/state.js";
import { conclusion, verdictTables } from "../results/verdicts.js";
import { byPosition } from "../sheet/positions.js";
import { goTo, openProduct, restoreVersion, startProduct } from "./storage.js";

const run = newest(() => $("record"));

// A record is named by its product's `file` and its `stamp`, or by the `sha256` and `name` of a dropped file.
export const recordAddress = ({ file, stamp, sha256, name }) => `#record/${(file ? ["saved", file, stamp] : ["dropped", sha256, name]).map(encodeURIComponent).join("/")}`;

function inputsTable({ rows, groups }) {
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row).filter((key) => row[key])))];
  const text = (cell = "") => (byPosition(cell) ? [...byPosition(cell)].map((pair) => h("div", null, pair.join(": "))) : cell);
  const together = groups === null ? "all named antennas" : groups.map((each) => each.antennas.join(" + ")).join("; ") || "none";
  return [table(keys.map(spaced), rows.map((row) => h("tr", null, keys.map((key) => h("td", null, text(row[key])))))), hint(`Transmitting together: ${together}.`)];
}

function drawn(record, { created, by, engine_version: version, sheet: stored, result }) {
  const sheet = ownSheet(stored);
  const when = localTime(created);
  const trouble = h("div", { role: "alert" });
  const fetched = (route, more) => () => askOnce(route, { record, ...more }).then(download, (error) => fill(trouble, faultList(faultsOf(error))));
  const start = async () => (await startProduct(sheet, { kind: "record", file: record, faults: [], original: sheetPrint(sheet) })) && goTo("verdicts");
  const { source } = sheet;
  return [
    h("div.heading", null, h("h1", null, h("span.hint", null, "Record of "), sheet.details.name || "an unnamed product"),
      record.file && button("Back to the history", () => openProduct(record.file, { tab: "history" })),
      button("Download the record", fetched("record/file")),
      button("Download its exhibit", fetched("download/exhibit", { format: "docx" })),
      record.file ? button("Restore this version", () => restoreVersion(record.file, record.stamp, when)) : button("Start a product from it", start)),
    h("p.banner.archived", null, h("strong", null, "This is a record, and cannot be changed"),
      h("span", null, `It was made on ${when}${by && ` by ${by}`} with rfexempt ${version}. It verifies under the rules that it holds.`)),
    trouble,
    h("section", null, h("h2", null, "Verdicts at that time"), h("div", { id: "record-conclusion" }, conclusion(result)), verdictTables(result, { record })),
    h("section", null, h("h2", null, "Inputs at that time"), inputsTable(sheet),
      source && hint(`Read from ${source.name}, SHA-256 ${source.sha256}${source.reviewed_by ? `, and reviewed by ${source.reviewed_by}` : ""}.`)),
  ];
}

export function showRecord(kind, first = "", second = "") {
  const record = kind === "saved" ? { file: first, stamp: second } : { sha256: first, name: second };
  fill($("record"), h("section", null, working("Verifying the record…")));
  run(async (ask) => fill($("record"), drawn(record, await ask("record", { record }))));
}
