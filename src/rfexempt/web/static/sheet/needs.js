// Prompts above the verdicts: one for each input that is missing, and one for each limit that a position may qualify for.

import { known } from "../common/catalog.js";
import { button, counted, h, option } from "../common/dom.js";
import { announce, state } from "../common/state.js";
import { readAgain } from "../documents/reading.js";
import { isAsRead } from "../documents/source.js";
import { choiceText } from "./cells.js";
import { cellAt } from "./grid.js";
import { setAtPosition } from "./positions.js";

const NAMES_SHOWN = 4;

// While the grid is still what the document gave, the figure joins the document's settings, and so outlasts a new reading.
function supply({ key, rows }, text) {
  const lacking = state.sheet.rows.filter((row) => !row[key]?.trim());
  if (isAsRead() && !state.source.base && rows.length === lacking.length) {
    return readAgain({ settings: [state.source.settings, `${key}=${text}`].filter(Boolean).join("; ") });
  }
  for (const line of rows) state.sheet.rows[line - 1][key] = text;
  announce("sheet");
}

export function neededPrompt(need) {
  const { key, heading, summary, example, choices, numeric, rows, names } = need;
  const label = { "aria-label": `${heading} to use`, required: true };
  const input = choices.length ? h("select", label, option("", "Choose…"), choices.map((each) => option(each, choiceText(each))))
    : h("input", { ...label, placeholder: example && `e.g. ${example}`, spellcheck: false });
  const onsubmit = (event) => {
    event.preventDefault();
    supply(need, input.value.trim());
  };
  const whose = names.length > NAMES_SHOWN ? counted(names.length, "transmitter") : names.join(", ");
  const isDistance = known.inUse.some((each) => each.distance === key);
  return h("form.prompt", { onsubmit },
    h("p", null, h("b", null, `${heading} is missing`), ` for ${whose}. `, h("span.hint", null, summary)),
    h("div.bar", null,
      rows.length > 0 && [input, h("button.primary", { type: "submit" }, ["Use it", "Use for both"][rows.length - 1] ?? `Use for all ${rows.length}`)],
      rows.length > 1 && h("a", { href: "#product/verdicts", onclick: () => cellAt(rows[0], key)?.focus() }, "Type each in the grid"),
      numeric && h("a", { href: `#product/headroom/${encodeURIComponent(key)}` }, isDistance ? "Find the least distance instead" : "Find what would pass instead")));
}

// The user decides, since a position's name does not prove how the product is used.
export function offerPrompt(offer) {
  return h("div.prompt.offer", null, h("p", null, offer.text), button(`Judge ${offer.position} as ${offer.value}`, () => setAtPosition(offer)));
}
