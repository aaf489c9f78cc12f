// The Text tab: a rule set's YAML files, with the draft's faults at their lines.

import { faultsOf, newest } from "../common/api.js";
import { $, banner, counted, faultList, fill, h, option } from "../common/dom.js";
import { keep } from "../common/state.js";
import { draftOf, requestFor } from "./draft.js";

const TYPING_PAUSE_MS = 500;
const run = newest(() => $("text-faults"));

// `changed` is told of each edit. `start` is a file and a line to open at.
export function showText(body, { id, files }, changed, ...start) {
  const draft = draftOf(id);
  const editable = files.some((file) => file.editable);
  const current = () => files.find((file) => file.name === draft.open) ?? files[0];
  const area = h("textarea", { id: "yaml", wrap: "off", spellcheck: false, "aria-label": "YAML" });
  const gutter = h("div.gutter", { "aria-hidden": "true" });
  const chooser = h("select", { id: "yaml-file", onchange: () => open(chooser.value) });
  const results = h("div", { id: "text-faults", role: "status" });
  let faults = [];

  function drawFrame() {
    const here = faults.filter((fault) => fault.file === current().name);
    fill(gutter, area.value.split("\n").map((_, index) => {
      const fault = here.find((each) => each.line === index + 1);
      return h(fault ? "div.faulty" : "div", fault && { title: fault.message }, index + 1);
    }));
    gutter.scrollTop = area.scrollTop;
    fill(chooser, files.map((file) => option(file.name, file.name + (draft.edits[file.name] ? " (changed)" : editable && !file.editable ? " (read-only)" : ""))));
    chooser.value = current().name;
  }

  function open(name, line = 0) {
    draft.open = name;
    Object.assign(area, { value: draft.edits[current().name]?.text ?? current().text, readOnly: !current().editable });
    if (line) {
      const lines = area.value.split("\n");
      const first = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
      area.focus();
      area.setSelectionRange(first, first + (lines[line - 1]?.length ?? 0));
    }
    area.scrollTop = (line - 6) * parseFloat(getComputedStyle(area).lineHeight);
    drawFrame();
    keep();
  }

  function check(delay) {
    faults = [];
    drawFrame();
    fill(results, editable && banner("idle", "Checking…"));
    run(!editable ? null : async (ask) => {
      faults = await ask("draft/ruleset", requestFor(id)).then((ruleset) => ruleset.unit_faults, faultsOf);
      drawFrame();
      fill(results, faults.length ? banner("fail", counted(faults.length, "fault")) : banner("pass", "The rules load", "Review runs the examples and the deeper checks."),
        faultList(faults, (fault) => files.some((file) => file.name === fault.file) && (() => open(fault.file, fault.line))));
    }, delay);
  }

  area.onscroll = () => (gutter.scrollTop = area.scrollTop);
  area.oninput = () => {
    const { name, text, version } = current();
    const { [name]: before, ...others } = draft.edits;
    draft.edits = area.value === text ? others : { ...others, [name]: { text: area.value, version: before?.version ?? version } };
    keep();
    changed();
    check(TYPING_PAUSE_MS);
  };

  fill(body, h("section", null, h("div.bar", null, h("label", null, "File", chooser), !editable && h("span.tag", null, "read-only")), results, h("div.code", null, gutter, area)));
  open(start[0] ?? draft.open, Number(start[1] ?? 0));
  check();
}
