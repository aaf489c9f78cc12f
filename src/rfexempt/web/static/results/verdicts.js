// The verdicts: markets side by side, positions as a grid, and each rule set's figures.

import { banner, button, fill, h, hint, keepingFocus, notes, ruleLink, rulesAddress, switcher, table } from "../common/dom.js";
import { rowName } from "../common/state.js";
import { comparisonText, marketBadge, marketState, verdictBadge, withUnit } from "./badges.js";
import { unpin } from "../sheet/markets.js";
import { hasDocument } from "../documents/source.js";
import { openWhy } from "./why.js";

let shownId = ""; // the rule set whose figures were last chosen

const verdictsOf = (evaluation) => [...evaluation.transmitters, ...evaluation.simultaneous];
const chunks = (items, size) => items.flatMap((_, index) => (index % size ? [] : [items.slice(index, index + size)]));
const severity = ({ passed, needs, ratio }) => (passed ? Math.min(ratio ?? 0, 1) : needs.length ? 2 : 3 + (ratio ?? 0));

// Each text once, after the names of all that it is about, with their positions unless it holds in all of them.
export function gathered(subjects, textsOf) {
  const about = new Map();
  for (const subject of subjects) for (const text of textsOf(subject)) about.set(text, [...(about.get(text) ?? []), subject]);
  const titled = (some) => (name) => {
    const [own, all] = [some, subjects].map((list) => list.filter((each) => each.name === name));
    return own.length < all.length ? `${name} (${own.map((each) => each.position).join(", ")})` : name;
  };
  const names = (some) => (some.length > 3 && some.length === subjects.length ? "All" : [...new Set(some.map((each) => each.name))].map(titled(some)).join(", "));
  return [...about].map(([text, some]) => [h("b", null, `${names(some)}: `), text]);
}

export function conclusion({ passed, markets, provisional }) {
  const reasons = provisional.map((each) => each.message).join("; ");
  const [kind, word] = marketState({ passed, provisional: reasons, waiting: markets.every((each) => each.passed || each.waiting) });
  const names = (some) => some.map((each) => each.name).join(", ");
  const those = (lead, wanted) => markets.some(wanted) && `${lead}: ${names(markets.filter(wanted))}. `;
  return banner(passed && markets.some((each) => each.overturned) ? "caution" : kind, word, markets.length === 1 ? markets[0].required : [
    those("Does not pass", (each) => !each.passed && !each.waiting),
    those("Lacks an input", (each) => each.waiting),
    those("Passes", (each) => each.passed),
    markets.some((each) => each.alone) && `${markets.find((each) => each.alone).alone} `,
    those("Would not pass under the corrected rules", (each) => each.overturned),
    those("Rests on unconfirmed provisions", (each) => each.unconfirmed),
  ], reasons && h("b", null, ` This is provisional: ${reasons}.`));
}

// `subject` names the sheet or the record that was judged.
function badgeOf(result, subject, set, index) {
  const verdict = verdictsOf(result.evaluations[set])[index];
  return verdictBadge(verdict, () => openWhy(subject, set, index, verdict.title));
}

// The worst verdict of the transmitter in one row of the grid, over all positions and markets.
export function rowBadge(result, subject, row) {
  const own = result.markets.flatMap(({ deciding }) => result.evaluations[deciding].transmitters.map((verdict, index) => ({ verdict, index, set: deciding })));
  const worst = own.filter(({ verdict }) => verdict.name === rowName(subject.sheet.rows[row - 1], row - 1)).toSorted((a, b) => severity(b.verdict) - severity(a.verdict))[0];
  return worst && badgeOf(result, subject, worst.set, worst.index);
}

// Where there are positions, each cell shows the worst of them.
function marketsTable(result, subject) {
  const positions = new Set(result.grid.map((row) => row.position)).size;
  const cell = (rows) => ({ deciding }, column) => {
    const all = verdictsOf(result.evaluations[deciding]);
    if (rows[0].verdicts[column] === null) return h("td", null, h("span.hint", null, "Not sold here"));
    const index = rows.map((row) => row.verdicts[column]).reduce((worst, each) => (severity(all[each]) > severity(all[worst]) ? each : worst));
    return h("td", null, badgeOf(result, subject, deciding, index), h("div.hint", null, [comparisonText(all[index].shown), all[index].position].filter(Boolean).join(" · ")));
  };
  const line = (rows) => h("tr", null, h("th", { scope: "row" }, rows[0].name), result.markets.map(cell(rows)));
  const whole = h("tr.total", null, h("th", { scope: "row" }, "The product"), result.markets.map((each) => h("td", null, marketBadge(each), h("div.hint", null, each.required))));
  return h("div.matrix.by-market", null, table(["Transmitter", ...result.markets.map((each) => each.name)], [whole, chunks(result.grid, positions).map(line)]));
}

// Where several requirements must hold, a cell also shows those whose figures differ by position, such as a charger's fields.
function positionsTable(evaluation, badge) {
  const partsOf = (verdict) => verdict.parts.map((part) => `${part.requirement}: ${comparisonText(part.shown)}`);
  const cell = ([index, verdict], _, own) => {
    const differing = partsOf(verdict).filter((text, at) => verdict.parts[at].requirement !== verdict.requirement && own.some(([, other]) => !partsOf(other).includes(text)));
    return h("td", null, badge(index), [comparisonText(verdict.shown), ...differing].map((text) => h("div.hint", null, text)));
  };
  const line = (own) => h("tr", null, h("th", { scope: "row" }, own[0][1].name), own.map(cell));
  return h("div.matrix.in-positions", null, table(["Transmitter", ...evaluation.positions], chunks([...verdictsOf(evaluation).entries()], evaluation.positions.length).map(line)));
}

function figuresTable(evaluation, badge) {
  const rounds = verdictsOf(evaluation).some((each) => each.shown.unrounded);
  const cells = ({ shown: { value, sign, limit, unrounded, ratio, unit }, rule, clause }) => [
    h("td.number", null, withUnit(value, unit)),
    h("td.whole", null, `${sign} ${withUnit(limit, unit)}`),
    rounds && h("td.number", null, withUnit(unrounded, unit)),
    h("td.number", null, ratio),
    h("td.whole", null, rule && ruleLink(evaluation.pin, rule, clause || rule)),
  ];
  const row = (verdict, index) => [
    h(index === evaluation.transmitters.length ? "tr.divide" : "tr", null,
      h("th", { scope: "row" }, verdict.title, verdict.members && h("span.hint", null, " together")), h("td", null, badge(index)), cells(verdict)),
    [...verdict.parts, ...verdict.mandatory].map((part) => h("tr.part", null, h("th", { scope: "row" }, part.requirement), h("td", null, verdictBadge(part)), cells(part))),
  ];
  return h("div.verdict-figures", null, table(["Transmitter", "Verdict", ">Figure", "Limit", ...(rounds ? [">Unrounded"] : []), ">Ratio", "Clause"], verdictsOf(evaluation).map(row)));
}

function supersededNotice({ correction, pin }, isLive) {
  return correction && h("div.notice", null, banner("caution", "Superseded", correction.summary), notes(correction.corrected),
    isLive && button("Use the corrected rules", () => unpin((name) => name.toLowerCase().startsWith(pin))));
}

function setDetails(result, subject, set) {
  const evaluation = result.evaluations[set];
  const { pin, correction, positions, own_rules: own } = evaluation;
  const all = verdictsOf(evaluation);
  const badge = (index) => badgeOf(result, subject, set, index);
  const figures = figuresTable(evaluation, badge);
  const remarks = gathered(all, (each) => each.remarks);
  const options = evaluation.options.map((each) => `${each.label}: ${each.value}${each.default ? " (the default)" : ""}`);
  return [
    positions.length ? [positionsTable(evaluation, badge), h("details", null, h("summary", null, "The figures in every position"), figures)] : figures,
    notes([...evaluation.warnings.filter((each) => each !== correction?.summary), ...gathered(all, (each) => each.warnings)], "caution"),
    evaluation.unconfirmed.length > 0 && [
      notes(evaluation.unconfirmed_texts.map((text) => [h("b", null, "Not checked against any source: "), text]), "caution"),
      subject.sheet && h("p", null, h("a", { href: rulesAddress(pin, "confirm") }, "Confirm these against the regulator's document")),
    ],
    remarks.length > 0 && h("details", { open: remarks.length < 4 || !evaluation.passed }, h("summary", null, `Notes (${remarks.length})`), notes(remarks)),
    hint([["Choose a verdict to see why", ...evaluation.identifiers, ...options].join(" · "), " · ", h("a", { href: rulesAddress(pin) }, pin), own && " (your own rules)"]),
  ];
}

export function verdictTables(result, subject) {
  const { evaluations, markets } = result;
  const { answers } = evaluations[0];
  const details = h("div");
  const draw = (set) => keepingFocus(details, () => {
    const pick = (index) => {
      shownId = evaluations[index].ruleset.id;
      draw(index);
    };
    const texts = evaluations.map(({ ruleset }) => [ruleset.market, " ", h("span.hint", null, ruleset.id)]);
    fill(details, evaluations.length > 1 && h("div.bar.sets", null, h("h3", null, "Figures for"), switcher("Figures for", texts, set, pick)), setDetails(result, subject, set));
  });
  const remembered = evaluations.findIndex((each) => each.ruleset.id === shownId);
  draw(remembered >= 0 ? remembered : (markets.find((each) => !each.passed) ?? markets[0]).deciding);
  return [
    evaluations.map((each) => supersededNotice(each, Boolean(subject.sheet))),
    notes([...new Set(evaluations.flatMap((each) => each.standing))], "caution"),
    markets.length > 1 && marketsTable(result, subject),
    details,
    answers.length > 0 && [
      h("h3", null, "How its document was read"),
      notes(answers),
      subject.sheet && !hasDocument() && hint("Whatever was assumed held for the figures and markets of that time. If you have changed those, look in the document again."),
    ],
  ];
}
