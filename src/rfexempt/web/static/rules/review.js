// The Review tab: before a revision is saved, its difference, its examples' results and the verdicts that it flips.

import { ask as askOnce, faultsOf, newest } from "../common/api.js";
import { idOf, known, listingOf, setsOf } from "../common/catalog.js";
import { $, banner, button, capital, counted, faultList, fill, h, hint, notes, ruleLink, rulesAddress, select, spaced, svgImage, table, working } from "../common/dom.js";
import { comparisonTable } from "../results/compare.js";
import { assumed } from "../documents/source.js";
import { changeBanner, effectCell, isAffected } from "../products/list.js";
import { isEmpty, isUnsaved, keep, state } from "../common/state.js";
import { applyChange, draftOf, isChanged, requestFor, saveDraft } from "./draft.js";
import { exampleForm } from "./example_form.js";

const MISTAKES = { higher: "10 % higher", lower: "10 % lower", edge: "wrong at its very edge" };
const run = newest(() => $("review-trouble"));
const reporting = (work) => () => work().catch((error) => fill($("review-trouble"), faultList(faultsOf(error))));

const atLine = (id) => (fault) => fault.line && (() => (location.hash = rulesAddress(id, "text", fault.file, fault.line)));

const listed = (texts) => h("ul.summary", null, texts.map((text) => h("li", null, text)));

function difference(summary, changes) {
  const line = ({ path, before, after }) => h("tr", null, h("th", { scope: "row" }, capital(path.join(" › "))),
    h("td", null, before === null ? h("span.hint", null, "–") : h("del", null, before)), h("td", null, after === null ? h("span.hint", null, "removed") : h("ins", null, after)));
  return !changes.length ? hint("No figure, formula or wording differs.") : [
    listed(summary),
    h("details", null, h("summary", null, `Every difference (${changes.length})`), h("div.difference", null, table(["What", "Was", "Now"], changes.map(line)))),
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

function examplesPart({ total, passed, failing, changed, faults }, id) {
  const restate = ({ provision, name }) => reporting(async () => {
    const ruleset = await askOnce("draft/ruleset", requestFor(id));
    const owner = ruleset.provisions.find((each) => each.id === provision);
    exampleForm(ruleset, owner, owner.examples.find((each) => each.name === name));
  });
  const change = (kind, some) => reporting(() => applyChange(id, { kind, examples: some.map(({ provision, name }) => ({ provision, name })) }));
  const figuresOf = ({ provision, name }) => changed.find((each) => each.provision === provision && each.example === name);
  const acceptable = failing.filter((each) => Object.keys(figuresOf(each)?.after ?? {}).length > 0);
  const oldAndNew = ({ given, before, after, passes_now: passesNow }) => [
    h("div.hint", null, given.replace(/^\{|\}$/g, "")),
    Object.keys(after).filter((key) => after[key] !== before[key]).map((key) => h("div", null, `${spaced(key)}: `, key in before && [h("del", null, before[key]), " → "], h("ins", null, after[key]))),
    passesNow && h("b.caution", null, "It did not pass before, and now it does."),
  ];
  const complaint = (each) => h("div.hint", null, each.faults.map((fault) => fault.message.replace(/^example ".*" of \S+?:? /, "")).join("; "));
  const line = (each) => h("tr", null,
    h("td", null, capital(each.name), " ", h("span.hint", null, ruleLink(id, each.provision)), acceptable.includes(each) ? oldAndNew(figuresOf(each)) : complaint(each)),
    h("td.number", null, acceptable.includes(each) && [button("Accept", change("accept-examples", [each]), "link"), " · "],
      button("Restate", restate(each), "link"), each.inherited && [" · ", button("Withdraw", change("withdraw-examples", [each]), "link")]));
  return [
    banner(total && !failing.length ? "pass" : "caution", `${passed} of ${counted(total, "example")} pass`,
      changed.length > 0 && "The amendment changes inherited examples. If the new figures are what you meant, accept them: they are then marked as accepted, and no longer as printed."),
    acceptable.length > 0 && h("p", null, button("Accept the new figures", change("accept-examples", acceptable))),
    failing.length ? table(["Example", ""], failing.map(line)) : faultList(faults),
  ];
}

function unnoticedPart(figures, id) {
  const faults = figures.map(({ file, line, figure, mistakes }) => ({ file, line, message: `${figure} could be ${mistakes.map((each) => MISTAKES[each]).join(" or ")}` }));
  return figures.length > 0 && h("details.untested", null, h("summary", null, `Figures that no example would notice being wrong (${figures.length})`), faultList(faults, atLine(id)));
}

function flipsPart(flips) {
  const flip = (each) => [h(`b.${each.passes_now ? "caution" : "fail"}`, null, each.passes_now ? "Now passes: " : "Now fails: "), each.subject, h("div.hint", null, `Was ${each.before}; now ${each.after}`)];
  return flips.length ? h("details", { open: flips.length < 4 || flips.some((each) => each.passes_now) }, h("summary", null, `Inputs whose verdict flips (${flips.length})`), notes(flips.map(flip)))
    : hint("No input that was tried flips its verdict.");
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
  const reason = h("input.reason", { value: draft.reason ?? "", placeholder: "Reason for the change (optional)", "aria-label": "Reason for the change", oninput: () => (draft.reason = reason.value) });
  const save = button("Save", reporting(() => saveDraft(id, reason.value)), "primary", { id: "save-rules", disabled: true, title: "Ctrl+S" });
  const part = (title, name) => h("section", null, h("h2", null, title), parts[name]);
  fill(body,
    h("section", null, h("div.bar", null, h("h2", null, "What differs"), h("label", null, "Compare with", select(choices, { value: draft.against, onchange })), isChanged(id) && [reason, save]),
      h("div", { id: "review-trouble", role: "alert" }), parts.difference, h("div.untested", { id: "review-warnings" }), parts.checks),
    h("div.pair", null, h("div", null, part("Your products", "products"), part("What the change does", "flips")), part("Examples", "examples")));

  const concerned = state.sheet.markets.flatMap(setsOf).some((each) => [id, idOf(draft.against)].includes(idOf(each)));
  const request = { ...requestFor(id), sheet: concerned && isUnsaved() && !isEmpty() && !assumed().length ? state.sheet : null };
  run(async (ask) => {
    const { examples, products, device, summary, changes, warnings = [], provisional } = await ask("draft", request);
    const inHand = device && [h("h3", null, "The open product"), device.faults ? faultList(device.faults) : comparisonTable(device, ["Before", "These rules"])];
    fill($("review-warnings"), provisional && banner("caution", "Provisional", `Every verdict under these rules would be provisional: ${provisional}.`), faultList(warnings, atLine(id)));
    const unusable = () => hint("Not known until the faults are mended.");
    fill(parts.products, examples ? [productsPart(products, id), inHand] : unusable());
    fill(parts.examples, examples ? examplesPart(examples, id) : unusable());
    fill(parts.difference, changes && difference(summary, changes));
    save.disabled = !examples; // rules that do not load wait for the list of their faults
    const found = await ask("draft/search", request).catch((error) => ({ faults: faultsOf(error) }));
    const { faults, count = faults.length, effects, flips, unnoticed = [] } = found;
    parts.examples.append(unnoticedPart(unnoticed, id) || "");
    fill(parts.flips, effects ? [effects.length > 0 && listed(effects), flipsPart(flips)] : hint("Not searched."));
    fill(parts.checks, !faults.length ? h("p.pass", null, "✓ No gap, overlap or fault of units was found")
      : [banner(examples ? "caution" : "fail", counted(count, "fault"), !examples && "These rules cannot be used until that is mended."), faultList(faults, atLine(id))]);
    save.disabled = false;
    const { svg } = effects?.length ? await ask("draft/chart", request).catch(() => ({})) : {}; // some rule sets have no power to draw
    if (svg) parts.flips.append(svgImage(svg, "The most power that passes under the old rules and under the new"));
  });
}
