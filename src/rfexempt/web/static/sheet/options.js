// The methods that a rule set lets the user pick for the whole device.

import { specs } from "../common/catalog.js";
import { $, fill, h, keepingFocus, select, spaced } from "../common/dom.js";
import { state } from "../common/state.js";
import { termsChanged } from "../documents/reading.js";

export function drawOptions() {
  const { options } = state.sheet;
  const offered = specs().filter((spec) => spec.option);
  const others = Object.keys(options).filter((key) => options[key] && !offered.some((spec) => spec.key === key));
  const one = ({ key, heading = spaced(key), summary = "", choices = [], default: usual }) => {
    const onchange = ({ target }) => {
      options[key] = target.value;
      termsChanged();
    };
    const pairs = [["", usual ? `${usual} (the default)` : "not chosen"], ...[...new Set([...choices, options[key]])].filter(Boolean).map((each) => [each, each])];
    return h("label", { title: summary }, h("b", null, heading), select(pairs, { value: options[key] ?? "", onchange, "data-key": key }));
  };
  keepingFocus($("options"), () => fill($("options"), [...offered, ...others.map((key) => ({ key }))].map(one)));
}
