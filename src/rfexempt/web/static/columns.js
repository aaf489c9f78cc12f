// How a table's columns were read, with the means to correct it.

import { h, option, spaced, table } from "./dom.js";

const WITHOUT_UNIT = ["", "ignored", "name", "antenna", "channel", "note", "verdict"];

// `corrections` maps a heading to what its column is to be read as. `changed` is given the new ones.
export function columnsPanel({ columns, meanings }, corrections, changed, open) {
  const line = (column, index) => {
    const [meaning = "", unit = ""] = corrections[column.heading]?.split(" ") ?? [];
    const onchange = ({ target }) => {
      const next = { ...corrections, [column.heading]: [chooser.value, unitBox.value.trim()].filter(Boolean).join(" ") };
      if (!chooser.value) delete next[column.heading];
      changed(target.id, next);
    };
    const id = `${location.hash.slice(1)}-column-${index}`;
    const chooser = h("select", { id, value: meaning, onchange, "aria-label": `Read ${column.heading} as` },
      option("", "As recognised"), meanings.map((each) => option(each, spaced(each))));
    const unitBox = h("input.short", { id: `${id}-unit`, value: unit, placeholder: "unit", hidden: WITHOUT_UNIT.includes(meaning), onchange, "aria-label": `Unit of ${column.heading}` });
    return h("tr", null, h("th", { scope: "row" }, column.heading), h("td", null, column.reading), h("td.whole", null, !column.fixed && [chooser, " ", unitBox]));
  };
  return columns.length > 0 && h("details.reading", { open },
    h("summary", null, "How the columns were read"),
    table(["Heading", "Read as", "Correct it"], columns.map(line)));
}
