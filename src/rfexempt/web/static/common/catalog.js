// What the server has said about the rule sets. Never stored.

import { faultsOf, query } from "./api.js";
import { h, option } from "./dom.js";
import { state } from "./state.js";

// `inUse` describes each rule set that the open product names, and `faults` say why any could not be loaded.
export const known = { rulesets: [], rulesDir: null, workspace: null, details: [], inUse: [], faults: [], loading: true };

export const idOf = (name) => name.split("#")[0].trim().toLowerCase();
export const setsOf = (market) => market.split(/\s+or\s+/i);
export const listingOf = (name) => known.rulesets.find((each) => each.id === idOf(name));
export const marketOf = (name) => listingOf(name)?.market || known.inUse.find((each) => each.asked === name)?.market || idOf(name);
export const marketNames = () => [...new Set(state.sheet.markets.flatMap(setsOf).map(marketOf))];

export async function loadCatalog(ask) {
  const { rulesets, rules_dir: rulesDir, workspace, details } = await ask("rulesets");
  const faults = [];
  const described = (id) => ask(query("ruleset", { id })).then((each) => ({ ...each, asked: id }), (error) => void faults.push(...faultsOf(error)));
  const inUse = await Promise.all(state.sheet.markets.flatMap(setsOf).map(described));
  Object.assign(known, { rulesets, rulesDir, workspace, details, inUse: inUse.filter(Boolean), faults });
}

// The inputs of all the product's rule sets, each as the first that has it declares it.
export function specs(level = "inputs") {
  const all = known.inUse.flatMap((each) => each[level]);
  return all.filter((spec, index) => all.findIndex((each) => each.key === spec.key) === index);
}

export function byMarket(rulesets = known.rulesets) {
  const markets = new Map();
  for (const each of rulesets) markets.set(each.market || "With faults", [...(markets.get(each.market || "With faults") ?? []), each]);
  return [...markets].sort(([, one], [, other]) => other.length - one.length);
}

export const rulesetOptions = (rulesets) => byMarket(rulesets).map(([label, own]) => h("optgroup", { label }, own.map((each) => option(each.id))));
