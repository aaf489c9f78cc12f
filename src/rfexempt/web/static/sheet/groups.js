// Which antennas transmit together.

import { specs as allSpecs } from "../common/catalog.js";
import { $, fill, h, option, spaced } from "../common/dom.js";
import { announce, antennas, state } from "../common/state.js";

function change(edit, focus) {
  edit();
  drawGroups();
  announce("edit");
  $(focus).focus();
}

function groupRow(group, index) {
  const box = (name) => {
    const onchange = ({ target }) => {
      group.antennas = target.checked ? [...group.antennas, name] : group.antennas.filter((each) => each !== name);
      announce("edit");
    };
    return h("label.chip", null, h("input", { type: "checkbox", checked: group.antennas.includes(name), onchange }), name);
  };
  const specs = allSpecs("group_inputs");
  const input = (key) => {
    const oninput = ({ target }) => {
      group.inputs[key] = target.value;
      announce("edit");
    };
    const title = specs.find((spec) => spec.key === key)?.summary ?? "";
    return h("label", { title }, spaced(key), h("input.short", { value: group.inputs[key] ?? "", "data-key": key, oninput }));
  };
  const keys = new Set([...specs.map((spec) => spec.key), ...Object.keys(group.inputs).filter((key) => group.inputs[key])]);
  const onclick = () => change(() => state.sheet.groups.splice(index, 1), "together");
  return h("div.group.bar", { "data-line": index + 1, role: "group", "aria-label": `Group ${index + 1}` },
    h("span.hint", null, `Group ${index + 1}`),
    [...new Set([...antennas(), ...group.antennas])].map(box),
    [...keys].map(input),
    h("button.quiet", { onclick, "aria-label": `Remove group ${index + 1}` }, "×"));
}

export function drawGroups() {
  const { sheet } = state;
  const everyone = () => ({ antennas: antennas(), inputs: {} });
  const onchange = ({ target }) => change(() => (sheet.groups = { all: null, none: [], some: [everyone()] }[target.value]), "together");
  const value = sheet.groups === null ? "all" : sheet.groups.length ? "some" : "none";
  fill($("groups"),
    h("div.bar", null,
      h("label", null, h("b", null, "Transmitting together"),
        h("select", { id: "together", value, onchange }, option("all", "All named antennas"), option("some", "These groups"), option("none", "None"))),
      value === "some" && h("button", { id: "add-group", onclick: () => change(() => sheet.groups.push(everyone()), "add-group") }, "Add a group")),
    sheet.groups?.map(groupRow));
}
