// Inputs that differ by position of use, as a grid of transmitters against positions.
// The sheet holds such a cell as one text, {Wrist: 0 mm, Mouth: 10 mm}.

import { known, specs } from "../common/catalog.js";
import { formDialog } from "../common/dialogs.js";
import { $, button, fill, h, keepingFocus, labelled, option, select, spaced, table } from "../common/dom.js";
import { announce, isBlank, rowName, state } from "../common/state.js";
import { inputCell, keepingCell } from "./cells.js";

const QUOTED = String.raw`"(?:[^"\\]|\\["\\nt]|\\u[0-9a-f]{4})*"`;
const PAIR = String.raw`\s*(${QUOTED}|[^:,{}"]+):\s*(${QUOTED}|[^,{}"[\]]*)\s*`;
const WHOLE = new RegExp(String.raw`^\s*\{${PAIR}(,${PAIR})*\}\s*$`);

const unquoted = (text) => (text[0] === '"' ? JSON.parse(text) : text.trim());
const written = (values) => (values.size ? `{${[...values].map((pair) => pair.map((each) => JSON.stringify(each)).join(": ")).join(", ")}}` : "");

// A map of position to text, or null for a cell that is not by position.
export function byPosition(text = "") {
  return WHOLE.test(text) ? new Map([...text.matchAll(new RegExp(PAIR, "g"))].map(([, name, value]) => [unquoted(name), unquoted(value)])) : null;
}

const rows = () => state.sheet.rows.filter((row) => !isBlank(row));
const varied = () => [...new Set(rows().flatMap((row) => Object.keys(row).filter((key) => byPosition(row[key]))))];
const positions = () => [...new Set(rows().flatMap((row) => Object.values(row).flatMap((text) => [...(byPosition(text)?.keys() ?? [])])))];
const distanceKey = () => known.inUse.find((each) => each.distance)?.distance;
const specOf = (key) => specs().find((each) => each.key === key);
const spread = (row, key, names) => byPosition(row[key]) ?? new Map(names.map((name) => [name, row[key]?.trim() || specOf(key)?.default || ""]));

// A blank stays in the text, where it is a fault, if leaving it out would let a position go unjudged.
function put(row, key, values) {
  const needed = key === distanceKey() || specOf(key)?.required || specOf(key)?.default || varied().length < 2;
  const kept = new Map([...values].map(([name, text]) => [name, text || (specOf(key)?.choices.length && specOf(key).default) || ""]).filter(([, text]) => needed || text.trim()));
  row[key] = written(kept.size ? kept : values);
}

function change(edit) {
  edit();
  announce("sheet");
}

export function setAtPosition({ key, position, value, transmitters }) {
  const names = positions();
  const chosen = state.sheet.rows.filter((row, index) => transmitters.includes(rowName(row, index)));
  change(() => chosen.forEach((row) => put(row, key, spread(row, key, names).set(position, value))));
}

function eachCell(edit) {
  for (const key of varied()) for (const row of rows().filter((each) => byPosition(each[key]))) row[key] = written(edit(byPosition(row[key])));
}

function inputGrid(key, names) {
  const label = specOf(key)?.heading ?? spaced(key);
  const line = (row) => {
    const number = state.sheet.rows.indexOf(row) + 1;
    const cell = (name) => {
      const write = (text) => put(row, key, spread(row, key, names).set(name, text));
      const value = spread(row, key, names).get(name) ?? "";
      return h("td.figure", null, inputCell(specOf(key), value, write, { "data-varied": `${number} ${key}`, "aria-label": `${label}, row ${number}, ${name}` }));
    };
    return h("tr", null, h("th", { scope: "row" }, row.name || `Transmitter ${number}`), names.map(cell));
  };
  const merge = () => change(() => rows().forEach((row) => (row[key] = [...spread(row, key, names).values()][0] ?? "")));
  const title = "Use the first position's value in all of them";
  return h("div.cells.by-position", null, table([label, ...names.map((name) => `>${name}`)], rows().map(line)), button("Same in all positions", merge, "link", { title }));
}

function openPositions() {
  const first = !positions().length;
  const names = h("input", { required: true, placeholder: first ? "Front, Back, Top edge" : "Left edge" });
  const input = select(specs().filter((each) => !each.option).map((each) => [each.key, each.heading]), { value: distanceKey() });
  const submit = () => change(() => {
    const added = names.value.split(",").map((each) => each.trim()).filter(Boolean);
    if (first) for (const row of rows()) row[input.value] = written(spread(row, input.value, added));
    else eachCell((values) => new Map([...values, ...added.filter((name) => !values.has(name)).map((name) => [name, ""])]));
  });
  const fields = [labelled("Positions", names, "Separate their names with commas. Each is judged on its own."), first && labelled("What differs between them", input)];
  formDialog({ title: first ? "Positions of use" : "Add a position", kind: "small", fields, action: "Add", submit });
}

export function drawPositions() {
  const names = positions();
  $("add-positions").hidden = names.length > 0 || !rows().length || !specs().length;
  const chip = (name) => h("span.chip", null, name,
    button("×", () => change(() => eachCell((values) => new Map([...values].filter(([each]) => each !== name)))), "quiet", { "aria-label": `Remove the position ${name}` }));
  const onchange = ({ target: { value: key } }) => change(() => rows().forEach((row) => (row[key] = written(spread(row, key, names)))));
  const others = specs().filter((each) => !each.option && !varied().includes(each.key));
  const draw = () => fill($("positions"), names.length > 0 && [
    h("div.bar", null, h("b", null, "Positions of use"), names.map(chip), button("Add a position", openPositions),
      h("select", { onchange, "aria-label": "Give another input by position" }, option("", "Vary another input…"), others.map((each) => option(each.key, each.heading)))),
    h("div.grids", null, varied().map((key) => inputGrid(key, names))),
  ]);
  keepingFocus($("positions"), () => keepingCell($("positions"), draw));
}

$("add-positions").onclick = openPositions;
