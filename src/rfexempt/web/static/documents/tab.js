// The Document tab: the review, the audit's findings and each figure that was read, beside the document itself.

import { ask as askOnce, faultsOf, newest, query } from "../common/api.js";
import { known } from "../common/catalog.js";
import { $, banner, button, faultList, faultText, fill, h, hint, notes, spaced, working } from "../common/dom.js";
import { download } from "../common/files.js";
import { state } from "../common/state.js";
import { allPagesBox, columnsPanel, settingsField } from "./columns.js";
import { documentPages, reveal } from "./pages.js";
import { questionList } from "./questions.js";
import { documentView } from "./reading.js";
import { reviewPanel } from "./review.js";
import { assumed, inDoubt, isAsRead, readingRequest } from "./source.js";

const run = newest(() => $("pages"));
let audited = {}; // the last audit with its request, since an audit reads the document again

function findingsOf(audit, go) {
  if (audit.faults.length) return [banner("idle", "Not audited"), notes(audit.faults.map((each) => [each.file, each.cell].filter(Boolean).join(", ") + (each.file ? ": " : "") + faultText(each)))];
  if (audit.questions) return [banner("caution", "Not audited", "The findings depend on an answer."), !state.source.questions && questionList(audit.questions)];
  const one = ({ severity, row, column, printed, message, at }) => h("li", null, button(
    [h("b", null, [row, column].filter(Boolean).join(", ")), h("span", null, `Printed ${printed}. ${message}`)], () => go(at), `finding.${severity === "error" ? "fail" : "caution"}`));
  const folded = (title, texts, kind) => texts.length > 0 && h("details", null, h("summary", null, `${title} (${texts.length})`), notes(texts, kind));
  const reasons = audit.provisional.filter(({ kind }) => kind !== "reading" || !state.sheet.source?.reviewed_by).map((each) => each.message);
  const errorsFirst = audit.findings.toSorted((a, b) => (b.severity === "error") - (a.severity === "error"));
  return [
    banner(!audit.passed ? "fail" : reasons.length ? "provisional" : "pass", audit.word, audit.summary, reasons.length > 0 && ` This is provisional: ${reasons.join("; ")}.`),
    h("ul.findings", null, errorsFirst.map(one)),
    folded("Warnings", audit.warnings, "caution"),
    folded("Not checked", audit.not_checked),
  ];
}

function figuresOf({ figures, table }, go) {
  const figure = ({ key, text, position, at }) => button([h("span.hint", null, spaced(key), position && `, ${position}`), text], () => go(at), "figure-read", {
    title: at || "Given by you",
    onfocus: () => go(at),
  });
  return [
    figures?.length ? [
      hint(["Choose a figure to see where it stood.", !isAsRead() && " The transmitters under Verdicts have been edited since."]),
      h("ul.figures", null, figures.map(({ name, inputs }) => h("li", null, h("b", null, name), h("div", null, inputs.map(figure))))),
    ] : hint("None yet."),
    table && columnsPanel(table, state.source.faults.length > 0),
    settingsField(),
    allPagesBox(),
  ];
}

function openQuestions() {
  const answered = state.source.answered ?? [];
  const standing = inDoubt() ? [] : assumed();
  return answered.length + standing.length > 0 && h("section", null, h("h2", null, "What the document left open"), questionList(answered, "your answer"),
    standing.length > 0 && [hint("The verdicts are the same whatever the answer to these."), questionList(standing, "assumed")]);
}

export function downloadLink({ name, sha256 }, text = name) {
  const fetched = () => askOnce(query("document", { name, sha256 })).then(download, (error) => fill($("trouble"), faultList(faultsOf(error))));
  return sha256 && button(text, fetched, "link");
}

function drawPages(pages, { blocks, figures, unread }, findings, at) {
  const marks = {
    inputs: new Map((figures ?? []).flatMap((each) => each.inputs).filter((each) => each.at).map((each) => [each.at, spaced(each.key)])),
    findings: findings.reduce((byPlace, each) => byPlace.set(each.at, [...(byPlace.get(each.at) ?? []), each]), new Map()),
    asked: new Set(state.source.questions?.map((each) => each.at)),
    unread: new Set(unread?.filter(Boolean)),
  };
  fill(pages, blocks?.length ? documentPages(blocks, marks) : hint("There is nothing to show."));
  const first = pages.querySelector(".asked") ?? pages.querySelector(".slip") ?? pages.querySelector(".read");
  if (at) reveal(pages, at);
  else if (first) pages.scrollTop += first.getBoundingClientRect().top - pages.getBoundingClientRect().top - pages.clientHeight / 3;
}

export function showDocument(at) {
  const { source, sheet } = state;
  if (source.reading) return run(null) ?? fill($("document"));
  const pages = h("div.pages", { id: "pages", tabIndex: 0, role: "region", "aria-label": "The document" }, working("Opening the document…"));
  const go = (place) => place && reveal(pages, place);
  const findings = h("div", { id: "findings" }, sheet.markets.length ? working() : hint("Choose a market, and each printed figure is worked out again."));
  const figures = h("div", null, working());
  const legend = [["read", "used"], ["not-read", "not read"], ["slip", "does not follow"]].map(([kind, text]) => h(`span.legend.${kind}`, null, text));
  fill($("document"), h("div.beside", null,
    h("div", null, reviewPanel(), h("section", null, h("h2", null, "Audit"), findings), openQuestions(), h("section", null, h("h2", null, "Figures read"), figures)),
    h("section.document", null, h("div.bar", null, h("h2", null, source.file.name), legend, downloadLink(source.file, "Download")), pages,
      source.earlier?.length > 0 && hint(["The rows above this document's came from: ", source.earlier.map((each) => [downloadLink(each), " "])]))));
  run(known.loading ? null : async (ask) => {
    const view = await documentView(ask).catch((error) => {
      for (const each of [findings, figures]) fill(each, hint("The document could not be opened."));
      throw error;
    });
    fill(figures, figuresOf(view, go));
    const print = JSON.stringify([readingRequest(), known.inUse.map((each) => each.pin)]);
    if (audited.print !== print) drawPages(pages, view, [], at);
    if (!sheet.markets.length) return;
    if (audited.print !== print) audited = { print, audit: await ask("audit", readingRequest()).catch((error) => ({ faults: faultsOf(error) })) };
    fill(findings, findingsOf(audited.audit, go));
    drawPages(pages, view, audited.audit.findings ?? [], pages.querySelector(".shown")?.dataset.at ?? at);
  });
}
