// How far the reading of a long document has come.

import { ask, query } from "../common/api.js";
import { button, h } from "../common/dom.js";

const POLL_MS = 400;

export function progressPanel({ job, file }) {
  const bar = h("progress", { "aria-label": "Progress" });
  const detail = h("span.hint");
  const panel = h("section", null, h("div.bar.working", null,
    h("b", null, `Reading ${file.pasted ? "the table" : file.name}…`), bar, detail, button("Stop", () => ask("job/stop", { job }).catch(() => {}))));
  const poll = async () => {
    if (!panel.isConnected) return;
    const { stage, done, total } = await ask(query("job", { job })).catch(() => ({}));
    if (stage) detail.textContent = `${stage}: ${done}${total ? ` of ${total}` : ""}`;
    if (total) Object.assign(bar, { max: total, value: done });
    setTimeout(poll, POLL_MS);
  };
  setTimeout(poll, POLL_MS);
  return panel;
}
