// The Document tab: the audit's findings and each figure that was read, beside the document itself.

import { faultsOf, newest } from "../common/api.js";
import { known } from "../common/catalog.js";
import { $, banner, button, faultText, fill, h, hint, notes, spaced, working } from "../common/dom.js";
import { state } from "../common/state.js";
import { columnsPanel, settingsField } from "./columns.js";
import { documentPages, reveal } from "./pages.js";
import { questionList } from "./questions.js";
import { assumed, inDoubt, readingRequest } from "./source.js";

const run = newest(() => $("findings"));
let audited = {}; // the last audit with its request, since reading a document again takes a second or more

function findingsOf(audit, go) {
  if (audit.faults.length) return [banner("idle", "Not audited"), notes(audit.faults.map((each) => [each.file, each.cell].filter(Boolean).join(", ") + (each.file ? ": " : "") + faultText(each)))];
  if (audit.questions) return [banner("caution", "Not audited", "The findings depend on an answer."), !state.source.questions && questionList(audit.questions)];
  const one = ({ severity, row, column, printed, message, at }) => h("li", null, button(
    [h("b", null, [row, column].filter(Boolean).join(", ")), h("span", null, `Printed ${printed}. ${message}`)], () => go(at), `finding.${severity === "error" ? "fail" : "caution"}`));
  const folded = (title, texts, kind) => texts.length > 0 && h("details", null, h("summary", null, `${title} (${texts.length})`), notes(texts, kind));
  const errorsFirst = audit.findings.toSorted((a, b) => (b.severity === "error") - (a.severity === "error"));
  return [
    banner(audit.passed ? "pass" : "fail", audit.word, audit.summary),
    h("ul.findings", null, errorsFirst.map(one)),
    folded("Warnings", audit.warnings, "caution"),
    folded("Not checked", audit.not_checked),
  ];
}

function figuresOf(figures, go) {
  const figure = ({ key, text, position, at }) => button([h("span.hint", null, spaced(key), position && `, ${position}`), text], () => go(at), "figure-read", {
    title: at || "Given by you",
    onfocus: () => go(at),
  });
  return h("ul.figures", null, figures.map(({ name, inputs }) => h("li", null, h("b", null, name), h("div", null, inputs.map(figure)))));
}

export function showDocument(at) {
  const { source, sheet } = state;
  const figures = source.figures ?? [];
  const inputs = new Map(figures.flatMap((each) => each.inputs).filter((each) => each.at).map((each) => [each.at, spaced(each.key)]));
  const pages = h("div.pages", { id: "pages", tabIndex: 0, role: "region", "aria-label": "The document" });
  const go = (place) => place && reveal(pages, place);
  const drawPages = (findings = []) => {
    const byPlace = new Map();
    for (const each of findings) byPlace.set(each.at, [...(byPlace.get(each.at) ?? []), each]);
    fill(pages, source.blocks?.length ? documentPages(source.blocks, inputs, byPlace, new Set(source.questions?.map((each) => each.at)))
      : hint(source.lost ? "The document was too large to keep through a reload. Drop it again to see it." : "There is nothing to show."));
    const first = pages.querySelector(".asked") ?? pages.querySelector(".slip") ?? pages.querySelector(".read");
    if (at) go(at);
    else if (first) pages.scrollTop += first.getBoundingClientRect().top - pages.getBoundingClientRect().top - pages.clientHeight / 3;
  };
  const canAudit = !source.reading && !source.lost && sheet.markets.length > 0;
  const standing = [...(source.answered ?? []), ...(inDoubt() ? [] : assumed())];
  fill($("tab-document"), h("div.beside", null,
    h("div", null,
      h("section", null, h("h2", null, "Audit"), h("div", { id: "findings" }, canAudit || source.reading ? working() : hint(source.lost ? "Drop the document again to audit it." : "Choose a market, and each printed figure is worked out again."))),
      standing.length > 0 && h("section", null, h("h2", null, "What the document left open"),
        questionList(source.answered, "your answer"), !inDoubt() && assumed().length > 0 && [hint("The verdict is the same whatever the answer to these."), questionList(assumed(), "assumed")]),
      !source.reading && h("section", null, h("h2", null, "Figures read"),
        figures.length ? [hint("Choose a figure to see where it stood."), figuresOf(figures, go)] : hint("None yet."),
        source.table && columnsPanel(source.faults.length > 0), settingsField())),
    h("section.document", null, h("div.bar", null, h("h2", null, source.file.name ?? "Pasted cells"), h("span.legend.read", null, "read"), h("span.legend.slip", null, "does not follow")), pages)));
  drawPages();
  if (!canAudit || known.loading) return run(null);
  const request = readingRequest();
  const print = JSON.stringify(request);
  const draw = ({ audit }) => {
    fill($("findings"), findingsOf(audit, go));
    drawPages(audit.findings);
  };
  if (audited.print === print && audited.source === source) return run(null) ?? draw(audited);
  run(async (ask) => {
    audited = { print, source, audit: await ask("audit", request).catch((error) => ({ faults: faultsOf(error) })) };
    draw(audited);
  });
}
