// A document's lines and tables, with each figure that was read and each finding marked where it stands.

import { counted, h, hint } from "../common/dom.js";

const BRIEF = 22; // characters, up to which a cell stays on one line

// `inputs` maps a place to the keys that were read there, and `findings` a place to the audit's.
// `asked` are the places that have a question, and `unread` those that await a review.
export function documentPages(blocks, { inputs, findings, asked, unread }) {
  const mark = ({ severity, printed, expected }, inProse) =>
    h("span.mark", null, severity === "error" ? `✕ ${inProse ? `${printed} ` : ""}${expected ? `should be ${expected}` : "does not follow"}` : "see note");
  const placed = (tag, { text, at }) => {
    const found = findings.get(at) ?? [];
    const kinds = { slip: found.some((each) => each.severity === "error"), noted: found.length > 0, asked: asked.has(at), "not-read": unread.has(at), read: inputs.has(at) };
    const kind = Object.keys(kinds).find((each) => kinds[each]) ?? "";
    const title = [at, inputs.has(at) && `Read as ${inputs.get(at)}`, ...found.map((each) => each.message)].filter(Boolean).join("\n");
    return h(`${tag}.${kind}.${text.length <= BRIEF ? "brief" : ""}`, { "data-at": at, title }, text, found.map((each) => mark(each, tag === "p")));
  };
  const grid = ({ at, header, header_at: places, rows, turned, more }) => {
    const labels = header.map((text, index) => placed("th", { text, at: places[index] }));
    const cells = rows.map((row) => row.map((cell) => placed("td", cell)));
    const lines = turned ? labels.map((label, index) => [label, cells.map((row) => row[index])]) : [header.some(Boolean) && labels, ...cells].filter(Boolean);
    return h("div.scroll", { "data-at": at }, h("table", null, h("caption.hint", null, at), h("tbody", null, lines.map((line) => h("tr", null, line)))),
      more > 0 && hint(`${counted(more, "more row")} were read and are not shown.`));
  };
  return blocks.map((block) => (block.rows ? grid(block) : placed(block.heading ? "p.head" : "p", block)));
}

// Scrolls to a place, or else to the row, table or page that it names.
export function reveal(pages, at) {
  const all = [...pages.querySelectorAll("[data-at]")];
  const within = (outer, inner) => outer && inner.startsWith(`${outer},`);
  const target = all.findLast((each) => each.dataset.at === at) ?? all.find((each) => within(at, each.dataset.at)) ?? all.findLast((each) => within(each.dataset.at, at));
  for (const each of pages.querySelectorAll(".shown")) each.classList.remove("shown");
  if (!target) return;
  target.classList.add("shown");
  pages.scrollTop += target.getBoundingClientRect().top - pages.getBoundingClientRect().top - pages.clientHeight / 3;
  target.scrollIntoView({ block: "nearest", inline: "nearest" });
}
