// The form that adds a worked example, or restates what one expects.

import { formDialog } from "../common/dialogs.js";
import { fill, h, hint, labelled, option, select, spaced } from "../common/dom.js";
import { applyChange } from "./draft.js";

const YES_OR_NO = [["", "Not tested"], ["true", "Yes"], ["false", "No"]];
const LABELS = { value: "Figure", limit: "Limit", passed: "Passes", applies: "Applies" };

export function pairsText(value) {
  if (Array.isArray(value)) return value.map((each) => `(${pairsText(each)})`).join(" + ");
  return typeof value === "object" ? Object.entries(value).map(([key, each]) => `${key.replaceAll("_", " ")} ${pairsText(each)}`).join(", ") : value;
}

const typed = (controls) => Object.fromEntries([...controls].map(([key, control]) => [key, control.value]));

// The usual inputs of a transmitter, and any other on request.
function inputFields(specs, usual) {
  const controls = new Map();
  const fields = h("div.fields");
  const specOf = (key) => specs.find((each) => each.key === key);
  const draw = (added) => {
    for (const key of added) controls.set(key, h("input", { placeholder: specOf(key).example && `e.g. ${specOf(key).example}`, spellcheck: false }));
    const others = specs.filter((each) => !controls.has(each.key));
    const onchange = ({ target: { value } }) => {
      draw([value]);
      controls.get(value).focus();
    };
    fill(fields, [...controls].map(([key, control]) => labelled(specOf(key).heading, control)),
      others.length > 0 && labelled("More", h("select", { onchange }, option("", "Add an input…"), others.map((each) => option(each.key, each.heading)))));
  };
  draw(usual);
  return { fields, values: () => typed(controls) };
}

export function exampleForm(ruleset, provision, example) {
  const name = h("input", { value: example?.name ?? "", required: true, placeholder: "What the example shows" });
  const usual = { Rule: ["value", "limit", "passed", "applies"], OutOfScope: ["applies"], Notice: ["applies"], Requirement: ["applies"] }[provision.kind] ?? ["value"];
  const control = (key) => {
    const value = example?.expect[key] ?? "";
    return [key, ["passed", "applies"].includes(key) ? select(YES_OR_NO, { value }) : h("input", { value, spellcheck: false })];
  };
  const expects = new Map([...new Set([...usual, ...Object.keys(example?.expect ?? {})])].map(control));
  const ofGroup = provision.level !== "transmitter";
  const transmitter = () => inputFields(ruleset.inputs, ruleset.usual);
  const given = ofGroup ? inputFields(ruleset.group_inputs, []) : transmitter();
  const members = ofGroup && !example ? [transmitter(), transmitter()] : [];
  const submit = () => applyChange(ruleset.id, {
    kind: "example", name: provision.id, title: name.value, expect: typed(expects), ...(!example && { given: given.values(), transmitters: members.map((each) => each.values()) }),
  });
  const fields = [
    example ? h("p", null, pairsText(example.given)) : [
      labelled("Name", name),
      members.map((each, index) => [h("h3", null, `Transmitter ${index + 1}`), each.fields]),
      h("h3", null, ofGroup ? "The group" : "Given"), given.fields,
    ],
    h("h3", null, "Expect"),
    h("div.fields", null, [...expects].map(([key, each]) => labelled(LABELS[key] ?? spaced(key), each))),
    hint("Work the figures out yourself, or take them from a printed source: one that is copied from the rules tests nothing. Each is compared to the digits that you write."),
  ];
  formDialog({ title: example ? `Restate "${example.name}"` : "Add an example", fields, action: "Apply", submit });
}
