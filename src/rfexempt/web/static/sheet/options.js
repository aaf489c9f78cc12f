// The methods that a rule set lets the user pick for the whole device.

import { specs } from "../common/catalog.js";
import { $, capital, fill, h, keepingFocus, select, spaced } from "../common/dom.js";
import { state } from "../common/state.js";
import { termsChanged } from "../documents/reading.js";
import { choiceText } from "./cells.js";

export function drawOptions() {
  const { options } = state.sheet;
  const offered = specs().filter((spec) => spec.option);
  const others = Object.keys(options).filter((key) => options[key] && !offered.some((spec) => spec.key === key));
  const one = ({ key, label = spaced(key), summary = "", choices = [], default: usual }) => {
    const onchange = ({ target }) => {
      options[key] = target.value;
      termsChanged();
    };
    const pairs = [["", usual ? `${choiceText(usual)} (default)` : "not chosen"], ...[...new Set([...choices, options[key]])].filter(Boolean).map((each) => [each, choiceText(each)])];
    const chooser = select(pairs, { value: options[key] ?? "", onchange, "data-key": key });
    return h("div.bar", null, h("label", null, h("b", null, capital(label)), chooser), h("span.hint", null, summary));
  };
  keepingFocus($("options"), () => fill($("options"), [...offered, ...others.map((key) => ({ key }))].map(one)));
}
