// How a document's columns were read, with the means to correct it and to supply what it lacks.

import { h, labelled, option, spaced, table } from "../common/dom.js";
import { announce, state } from "../common/state.js";
import { readAgain } from "./reading.js";

const WITHOUT_UNIT = ["", "ignored", "name", "antenna", "channel", "note", "verdict", "position"];

const again = async (changes) => (await readAgain(changes)) || announce("sheet");

// A correction maps a heading to what its column is to be read as.
export function columnsPanel({ columns, meanings, doubtful }, open) {
  const corrections = state.source.columns;
  const line = (column) => {
    const [meaning = "", unit = ""] = corrections[column.heading]?.split(" ") ?? [];
    const onchange = () => again({ columns: { ...corrections, [column.heading]: chooser.value && `${chooser.value} ${unitBox.value}`.trim() } });
    const chooser = h("select", { value: meaning, onchange, "aria-label": `Read ${column.heading} as` }, option("", "As recognised"), meanings.map((each) => option(each, spaced(each))));
    const unitBox = h("input.short", { value: unit, placeholder: "unit", hidden: WITHOUT_UNIT.includes(meaning), onchange, "aria-label": `Unit of ${column.heading}` });
    return h("tr", null, h("th", { scope: "row" }, column.heading, h("div.hint", null, column.reading)), h("td.whole", null, !column.fixed && [chooser, " ", unitBox]));
  };
  return h("details.reading", { open: open || doubtful || Object.values(corrections).some(Boolean) },
    h("summary", null, "How the columns were read"), table(["Heading", "Correct it"], columns.map(line)));
}

export function settingsField() {
  const onchange = ({ target }) => again({ settings: target.value });
  const input = h("input", { value: state.source.settings, onchange, spellcheck: false });
  return labelled("Inputs that the document lacks", input, "Such as: distance=5 mm; gain=2 dBi");
}

// Of a long PDF, only the pages that speak of exposure are read, unless this is ticked.
export function allPagesBox() {
  const { file, all_pages: checked = false } = state.source;
  const onchange = ({ target }) => again({ all_pages: target.checked });
  return /\.pdf$/i.test(file.name) && h("label.check", null, h("input", { type: "checkbox", checked, onchange }), "Read every page of a long report, which takes longer");
}
