// The form that takes a grid from pasted cells or a file into the rules.

import { faultsOf, Refusal } from "../common/api.js";
import { formDialog } from "../common/dialogs.js";
import { faultText, fill, h, labelled, select } from "../common/dom.js";
import { dropZone } from "../common/files.js";
import { applyChange } from "./draft.js";
import { BASES } from "./provision_form.js";

const READINGS = [["exact", "Only at a heading"], ["lower", "At the lower heading"], ["higher", "At the higher heading"], ["linear", "Interpolated"]];

// Without `grid`, the table is a new one.
export function tableForm(ruleset, grid) {
  let file = null;
  const name = h("input", { value: grid?.id ?? "", required: true, spellcheck: false, placeholder: "limit_table_mw" });
  const area = h("textarea", { rows: 8, wrap: "off", spellcheck: false, oninput: () => take(null) });
  const prompt = "Or drop the workbook or document here, or choose it";
  const zone = dropZone(prompt, (coming) => coming.then(take, (error) => fill(zone, faultText(faultsOf(error)[0]))));
  const take = (chosen) => {
    file = chosen;
    fill(zone, file ? `Taking the table from ${file.name}` : prompt);
  };
  const told = [["", grid ? "As before" : "Told from the units"]];
  const by = () => select([...told, ...ruleset.names.map((each) => [each, each])]);
  const read = () => select([...(grid ? told : []), ...READINGS]);
  const options = {
    source: ["Source", h("input", { placeholder: "The document that prints it" })],
    clause: ["Clause", h("input", { placeholder: grid?.clause ?? "" })],
    basis: ["Basis", select(BASES)],
    rows_by: ["Rows by", by()],
    read_rows: ["Between two rows", read()],
    unit: ["Unit of the cells", h("input", { placeholder: grid?.unit ?? "" })],
    columns_by: ["Columns by", by()],
    read_columns: ["Between two columns", read()],
    numbers: ["Table number", h("input", { placeholder: "If the file has several" })],
  };
  const submit = () => {
    if (!file && !area.value.trim()) throw new Refusal([{ message: "Paste the cells, or choose a file." }]);
    const said = Object.fromEntries(Object.entries(options).map(([key, [, control]]) => [key, control.value]));
    return applyChange(ruleset.id, { kind: "table", name: name.value, file: file ?? { name: "pasted text", text: area.value }, options: said });
  };
  const fields = [
    !grid && labelled("Name", name, "What formulas will call it."),
    labelled("Cells", area, "Copy them in Excel with the headings of the rows and the columns."),
    zone,
    h("div.fields", null, Object.values(options).map(([label, control]) => labelled(label, control))),
  ];
  formDialog({ title: grid ? `Replace the cells of ${grid.title || grid.id}` : "Add a table", fields, action: "Apply", submit });
}
