// The Review tab: before a revision is saved, its difference, its examples' results and the verdicts that it flips.

import { ask as askOnce, faultsOf, newest } from "../common/api.js";
import { idOf, known, listingOf, setsOf } from "../common/catalog.js";
import { $, banner, button, capital, counted, faultList, fill, h, hint, notes, ruleLink, rulesAddress, select, table, working } from "../common/dom.js";
import { comparisonTable } from "../results/compare.js";
import { assumed } from "../documents/source.js";
import { changeBanner, effectCell, isAffected } from "../products/list.js";
import { isEmpty, isUnsaved, keep, state } from "../common/state.js";
import { applyChange, draftOf, isChanged, requestFor, saveDraft } from "./draft.js";
import { exampleForm } from "./example_form.js";

const run = newest(() => $("review-trouble"));
const reporting = (work) => () => work().catch((error) => fill($("review-trouble"), faultList(faultsOf(error))));

const atLine = (id) => (fault) => fault.line && (() => (location.hash = rulesAddress(id, "text", fault.file, fault.line)));

function difference(changes) {
  const line = ({ path, before, after }) => h("tr", null, h("th", { scope: "row" }, capital(path.join(" › "))),
    h("td", null, before === null ? h("span.hint", null, "–") : h("del", null, before)), h("td", null, after === null ? h("span.hint", null, "removed") : h("ins", null, after)));
  const listed = (some) => h("div.difference", null, table(["What", "Was", "Now"], some.map(line)));
  const isAside = ({ path }) => ["title", "published", "effective", "status"].includes(path[0]) || path.at(-1) === "basis";
  const [main, aside] = [changes.filter((each) => !isAside(each)), changes.filter(isAside)];
  return [
    main.length ? listed(main) : hint("No figure, formula or wording differs."),
    aside.length > 0 && h("details", { open: !main.length }, h("summary", null, `Bases, title and dates (${aside.length})`), listed(aside)),
  ];
}

function productsPart(products, id) {
  const concerned = products.filter((each) => each.effects.length);
  const affected = concerned.filter(isAffected);
  const unjudged = products.filter((each) => each.faults.length).map((each) => each.name);
  const line = (product) => h("tr", null, h("th", { scope: "row" }, product.name, h("div.hint", null, product.file)), effectCell(product, !isChanged(id)));
  return [
    concerned.length ? changeBanner(concerned, "saved product") : hint("No saved product is judged under these rules or their base."),
    affected.length > 0 && table(["Product", "Under these rules"], affected.map(line)),
    unjudged.length > 0 && hint(`Not tried, for want of a verdict today: ${unjudged.join(", ")}.`),
  ];
}

function examplesPart({ total, passed, failing, faults }, id) {
  const restate = ({ provision, name }) => reporting(async () => {
    const ruleset = await askOnce("draft/ruleset", requestFor(id));
    const owner = ruleset.provisions.find((each) => each.id === provision);
    exampleForm(ruleset, owner, owner.examples.find((each) => each.name === name));
  });
  const withdraw = (some) => reporting(() => applyChange(id, { kind: "withdraw-examples", examples: some.map(({ provision, name }) => ({ provision, name })) }));
  const line = (each) => h("tr", null,
    h("td", null, capital(each.name), h("div.hint", null, ruleLink(id, each.provision), ": ", each.faults.map((fault) => fault.message.replace(/^example ".*" of \S+?:? /, "")).join("; "))),
    h("td.number", null, button("Restate", restate(each), "link"), each.inherited && [" · ", button("Withdraw", withdraw([each]), "link")]));
  const inherited = failing.filter((each) => each.inherited);
  return [
    banner(total && !failing.length ? "pass" : "caution", `${passed} of ${counted(total, "example")} pass`,
      inherited.length > 0 && "The amendment changes inherited examples. Work each out again and restate it, or withdraw it."),
    failing.length ? table(["Example", ""], failing.map(line)) : faultList(faults),
    inherited.length > 1 && h("p", null, button(`Withdraw all ${inherited.length}`, withdraw(inherited))),
  ];
}

function flipsPart(flips) {
  const flip = (each) => [h(`b.${each.passes_now ? "caution" : "fail"}`, null, each.passes_now ? "Now passes: " : "Now fails: "), each.subject, h("div.hint", null, `Was ${each.before}; now ${each.after}`)];
  return flips.length ? notes(flips.map(flip)) : hint("No input that was tried flips its verdict.");
}

export function showReview(body, id) {
  const draft = draftOf(id);
  const onchange = ({ target }) => {
    draft.against = target.value;
    keep();
    showReview(body, id);
  };
  const bases = listingOf(id).amends.slice(0, 1);
  const others = known.rulesets.filter((each) => each.pin && each.id !== id && !bases.includes(each.pin)).map((each) => [each.id, each.id]);
  const choices = [...bases.map((each) => [each, `its base, ${idOf(each)}`]), [id, "what is saved"], ...others];
  if (!choices.some(([value]) => value === draft.against)) draft.against = choices[0][0];
  const parts = Object.fromEntries(["checks", "difference", "products", "examples", "flips"].map((name) => [name, h("div", { id: `review-${name}` }, working())]));
  const save = button("Save", reporting(() => saveDraft(id)), "primary", { id: "save-rules", disabled: true, title: "Ctrl+S" });
  const part = (title, name) => h("section", null, h("h2", null, title), parts[name]);
  fill(body,
    h("section", null, h("div.bar", null, h("h2", null, "What differs"), h("label", null, "Compare with", select(choices, { value: draft.against, onchange })), isChanged(id) && save),
      h("div", { id: "review-trouble", role: "alert" }), parts.difference, parts.checks),
    h("div.pair", null, h("div", null, part("Your products", "products"), part("Other inputs whose verdict flips", "flips")), part("Examples", "examples")));

  const concerned = state.sheet.markets.flatMap(setsOf).some((each) => [id, idOf(draft.against)].includes(idOf(each)));
  const request = { ...requestFor(id), sheet: concerned && isUnsaved() && !isEmpty() && !assumed().length ? state.sheet : null };
  run(async (ask) => {
    const { examples, products, device } = await ask("draft", request);
    const inHand = device && [h("h3", null, "The product in hand"), device.faults ? faultList(device.faults) : comparisonTable(device, ["Before", "These rules"])];
    const unusable = () => hint("Not known until the faults are mended.");
    fill(parts.products, examples ? [productsPart(products, id), inHand] : unusable());
    fill(parts.examples, examples ? examplesPart(examples, id) : unusable());
    const { faults, count = faults.length, changes, flips } = await ask("draft/search", request).catch((error) => ({ faults: faultsOf(error) }));
    fill(parts.difference, changes && difference(changes));
    fill(parts.flips, changes ? flipsPart(flips) : hint("Not searched."));
    fill(parts.checks, !faults.length ? h("p.pass", null, "✓ The rules have no faults")
      : [banner(examples ? "caution" : "fail", counted(count, "fault"), !examples && "These rules cannot be used until that is mended."), faultList(faults, atLine(id))]);
    save.disabled = false;
  });
}
