// The Headroom tab: the least or most of any input that passes, the margins, and the chart.

import { faultsOf, newest } from "../common/api.js";
import { known, specs } from "../common/catalog.js";
import { $, banner, capital, empty, faultList, fill, h, hint, keepingFocus, notes, option, select, spaced, svgImage, switcher, table, working } from "../common/dom.js";
import { antennas, isBlank, state } from "../common/state.js";
import { provisionalBanner, unconfirmedMark } from "./badges.js";
import { doubtPanel } from "../documents/questions.js";
import { obstacle } from "./evaluate.js";
import { assumed } from "../documents/source.js";
import { gathered } from "./verdicts.js";

const runBounds = newest(() => $("bounds"));
const runMargins = newest(() => $("margins"));
const chosen = { key: "", set: "", of: "" };

// The antennas whose input is varied when it is `key` that is sought. With none, the server chooses.
export const soughtAntennas = (key) => (key === chosen.key && antennas().includes(chosen.of) ? [chosen.of] : []);

// What a tab shows in place of answers that it cannot give yet. They go beyond the verdict, so no assumption may stand.
export function placeholderPanel() {
  if (known.loading) return h("section", null, working());
  if (obstacle()) return h("section", null, empty("Nothing to work out yet", obstacle()));
  return assumed().length > 0 && doubtPanel("These readings make no difference to the verdict, but they may here.");
}

const boundCell = (bound) => h("td", null, bound ? [h("span.badges", null, h(bound.found ? "b" : "b.fail", null, capital(bound.text)), unconfirmedMark(bound.unconfirmed)), h("span.hint", null, bound.clause)] : "–");

function boundsTable(heading, sets, of) {
  const names = [...new Set(sets.flatMap((set) => of(set).map((each) => each.name)))];
  const line = (name) => h("tr", null, h("th", { scope: "row" }, name), sets.map((set) => boundCell(of(set).find((each) => each.name === name))));
  const title = (set) => (sets.filter((each) => each.market === set.market).length > 1 ? set.id : set.market);
  return names.length > 0 && h("div.matrix", null, table([heading, ...sets.map(title)], names.map(line)));
}

function byBandTable({ header, rows }) {
  const inUse = (cells) => cells.filter((_, column) => rows.some((row) => row[column]));
  const line = ([name, ...cells]) => h("tr", null, h("th", { scope: "row" }, name), cells.map((text) => h("td", null, text)));
  return rows.length > 1 && h("div", { id: "by-band" }, h("h3", null, "By band"),
    hint("All these figures can be used at once, in every group that transmits together."), table(inUse(header), rows.map(inUse).map(line)));
}

function drawBounds({ label, overall, sets, by_band: byBand, varied, notes: caveats, provisional }) {
  const binds = overall.binds && `${overall.found ? "Set by" : "See"} ${overall.binds}${sets.length > 1 ? ` under ${overall.under}` : ""}${overall.clause && `, ${overall.clause}`}. `;
  const said = sets.flatMap((set) => set.subjects.map((each) => ({ ...each, position: set.market })));
  const remarks = gathered(said, (each) => (each.unlimited ? [] : each.notes));
  const isPart = varied.length < state.sheet.rows.filter((row) => !isBlank(row)).length;
  fill($("bounds"),
    banner(!overall.found ? "fail" : provisional.length ? "provisional" : "accent", `${capital(label)}: ${overall.text}`,
      isPart && `For ${varied.join(", ")}; the others stay as entered. `, binds, overall.notes.join(" "), overall.unconfirmed && " This rests on unconfirmed provisions."),
    provisionalBanner(provisional),
    notes(caveats, "caution"),
    byBandTable(byBand),
    h("details", { open: byBand.rows.length < 2 }, h("summary", null, "Each transmitter on its own, and each group and position"),
      boundsTable("Transmitter or group", sets, (set) => set.subjects),
      boundsTable("Position", sets, (set) => set.positions)),
    remarks.length > 0 && h("details", { open: remarks.length < 4 }, h("summary", null, `Notes (${remarks.length})`), notes(remarks)),
    hint(["Each figure is rounded to the safe side. It passes, and so does every value on that side of it. ",
      overall.found && h("a", { href: `#product/exhibit/${encodeURIComponent(chosen.key)}` }, "Write the exhibit for these figures")]));
}

const marginsNeed = (keys) => hint(`Margins need the ${keys.map((key) => spaced(key).toLowerCase()).join(" and the ")}.`);

function drawMargins({ header, rows, legend, needs, provisional }) {
  if (needs.length) return fill($("margins"), marginsNeed(needs));
  const width = rows.some((row) => row.cells[3]) ? 4 : 3;
  const line = (row) => h("tr", null, h("th", { scope: "row" }, row.name), row.cells.slice(0, width).map((text, index) => h(index < 3 ? "td.number" : "td", null, text)));
  const headings = header.slice(0, width).map((text, index) => (index < 3 ? `>${text}` : text));
  fill($("margins"), provisionalBanner(provisional), table(["Transmitter", ...headings], rows.map(line)), notes(gathered(rows, (row) => row.notes)), hint(legend));
}

function drawChart({ svg }) {
  const alt = "The most power that passes at each distance, with each transmitter marked. The table of margins gives the figures.";
  fill($("chart"), svg ? svgImage(svg, alt) : hint("There is nothing to chart for these transmitters."));
}

const numeric = () => [...specs(), ...specs("group_inputs")].filter((each) => each.numeric);

function askBounds(key) {
  const usual = [[known.inUse.find((each) => each.distance)?.distance, "Least distance"], ["gain", "Most gain"], ["duty_cycle", "Most duty cycle"]]
    .filter(([each]) => numeric().some((spec) => spec.key === each));
  const at = usual.findIndex(([each]) => each === key);
  const others = numeric().filter((spec) => !usual.some(([each]) => each === spec.key));
  const onchange = ({ target }) => target.value && askBounds(target.value);
  const chooseAntenna = ({ target }) => {
    chosen.of = target.value;
    askBounds(key);
  };
  const lacking = state.sheet.rows.some((row) => row[key]) && state.sheet.rows.some((row) => !isBlank(row) && !row[key]);
  chosen.key = key;
  keepingFocus($("sought"), () => fill($("sought"),
    switcher("The input to find", usual.map(([, text]) => text), at, (index) => askBounds(usual[index][0])),
    h("select", { value: at < 0 ? key : "", onchange, "aria-label": "Another input" }, option("", "Another input…"), others.map((each) => option(each.key, each.heading))),
    antennas().length > 1 && h("label", null, "of", select([["", lacking ? "the transmitters that lack it" : "every transmitter"], ...antennas().map((each) => [each, each])], { value: soughtAntennas(key)[0] ?? "", onchange: chooseAntenna, "aria-label": "The antenna to vary" }))));
  fill($("bounds"), working());
  runBounds(async (ask) => drawBounds(await ask("bounds", { sheet: state.sheet, key, of: soughtAntennas(key) })));
}

function askMargins(set) {
  const texts = known.inUse.map((each) => [each.market, " ", h("span.hint", null, each.id)]);
  chosen.set = known.inUse[set].id;
  keepingFocus($("margin-sets"), () => fill($("margin-sets"), texts.length > 1 && switcher("Margins for", texts, set, askMargins)));
  const { distance } = known.inUse[set];
  for (const id of ["margins", "chart"]) fill($(id), distance ? working() : hint("This rule set gives no margins."));
  runMargins(!distance ? null : async (ask) => {
    const request = { sheet: state.sheet, set };
    await ask("chart", request).then(drawChart, () => fill($("chart"), hint("There is no chart without a verdict.")));
    await ask("headroom", request).then(drawMargins, (error) => fill($("margins"), faultsOf(error).every((each) => each.input) ? marginsNeed(faultsOf(error).map((each) => each.input)) : faultList(faultsOf(error))));
  });
}

export function showHeadroom(asked) {
  const instead = placeholderPanel() || (known.faults.length > 0 && faultList(known.faults));
  if (instead) {
    for (const run of [runBounds, runMargins]) run(null);
    return fill($("tab-headroom"), instead);
  }
  const key = [asked, chosen.key, ...known.inUse.map((each) => each.distance), numeric()[0]?.key].find((each) => numeric().some((spec) => spec.key === each));
  fill($("tab-headroom"),
    h("section", null, h("div.bar", null, h("h2", null, "The least or most that passes"), h("div.bar", { id: "sought" })), h("div", { id: "bounds" })),
    h("div.sets", { id: "margin-sets" }),
    h("div.pair.margins", null, h("section", null, h("h2", null, "Margins"), h("div", { id: "margins" })), h("section", null, h("h2", null, "Power against distance"), h("div", { id: "chart" }))));
  askBounds(key);
  askMargins(Math.max(known.inUse.findIndex((each) => each.id === chosen.set), 0));
}
