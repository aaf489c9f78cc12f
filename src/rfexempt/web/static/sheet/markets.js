// The product's markets: a chip for each with its verdict, and the means to choose them.

import { byMarket, idOf, known, marketOf, setsOf } from "../common/catalog.js";
import { openDialog } from "../common/dialogs.js";
import { $, button, fill, h, keepingFocus } from "../common/dom.js";
import { state } from "../common/state.js";
import { marketBadge } from "../results/badges.js";
import { termsChanged } from "../documents/reading.js";

function setMarkets(markets) {
  state.sheet.markets = markets;
  termsChanged();
}

// Each pin that `wanted` picks gives way to its id, which names the rules as they are today.
export const unpin = (wanted) =>
  setMarkets(state.sheet.markets.map((market) => setsOf(market).map((each) => (wanted(each) ? idOf(each) : each)).join(" or ")));

export function marketChooser(done = () => {}) {
  const { markets } = state.sheet;
  const set = (next) => {
    done();
    setMarkets(next);
  };
  const ways = ({ id, pin, market, goes_with: goesWith }) => {
    if (markets.flatMap(setsOf).some((each) => each === id || each.startsWith(pin))) return h("span.hint", null, "In use");
    const way = (text, next, title = "") => button(text, () => set(next), "", { "aria-label": `${text}: ${id}`, title });
    const at = markets.findIndex((each) => marketOf(setsOf(each)[0]) === market && !goesWith.includes(idOf(setsOf(each)[0])));
    if (at < 0) return way("Add", [...markets, id]);
    return [
      way("Use instead", markets.with(at, id), `Replace ${setsOf(markets[at]).map(idOf).join(" or ")}`),
      way("Accept as an alternative", markets.with(at, `${markets[at]} or ${id}`), "A pass under one of the two rule sets is enough"),
      way("Require as well", [...markets, id], "The product must pass under both rule sets"),
    ];
  };
  const row = (each) => h("li", null,
    h("div", null, h("b", null, each.id), " ", state.source?.suggested?.includes(each.id) && h("span.tag.accent", null, "named in the document"),
      !each.shipped && h("span.tag", null, "your own"), h("div.hint", null, each.title)),
    h("div.bar", null, ways(each)));
  return h("div.chooser", null, byMarket(known.rulesets.filter((each) => each.pin)).map(([name, own]) => h("div", null, h("h3", null, name), h("ul", null, own.map(row)))));
}

function openChooser() {
  const close = () => dialog.close();
  const dialog = openDialog("", "Add a market", marketChooser(close), h("div.bar.actions", null, button("Close", close)));
}

// `verdicts` are the markets of the evaluation, once there is one. `instead` is a word for why there is none.
export function drawMarkets(verdicts = [], instead = "") {
  const { markets } = state.sheet;
  const chip = (market, index) => {
    const name = [...new Set(setsOf(market).map(marketOf))].join(" or ");
    const remove = button("×", () => setMarkets(markets.filter((_, at) => at !== index)), "quiet", { "aria-label": `Remove ${name}`, title: "Remove this market" });
    return h("span.market", null, h("b", null, name), h("span.hint", { title: market }, setsOf(market).map(idOf).join(" or ")),
      verdicts[index] ? marketBadge(verdicts[index]) : instead && h("span.hint.caution", null, instead), remove);
  };
  keepingFocus($("markets"), () => fill($("markets"), markets.map(chip), markets.length > 0 && button("Add a market", openChooser)));
}
