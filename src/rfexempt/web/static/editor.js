// Editing a revision's YAML. A draft stays in the browser until it is saved.

import { ask, faultsOf, newest } from "./api.js";
import { comparisonTable } from "./compare.js";
import { $, banner, counted, faultList, fill, h, hint, notes, option } from "./dom.js";
import { announce, isEmpty, known, save, state } from "./state.js";

const TYPING_PAUSE_MS = 500;
const run = newest(() => $("draft-results") ?? h("div"));

export function newRevisionForm(from) {
  if (!known.rulesDir) return hint("To write a revision of your own, start the workbench with: rfexempt serve --rules-dir DIR");
  const name = h("input", { id: "new-id", placeholder: `${from.split("@")[0]}@draft`, size: 26, spellcheck: false });
  const trouble = h("div", { role: "alert" });
  const create = async () => {
    try {
      const { id } = await ask("revisions", { id: name.value.trim() || name.placeholder, from });
      state.drafts[id] = { edits: {}, against: from };
      history.pushState(null, "", `#rules/${encodeURIComponent(id)}//edit`);
      announce("rules");
    } catch (error) {
      fill(trouble, faultList(faultsOf(error)));
    }
  };
  name.onkeydown = (event) => event.key === "Enter" && create();
  return [h("div.bar.under", null, h("label", null, "New revision from this one", name), h("button", { onclick: create }, "Create")), trouble];
}

export function showEditor(body, { id, files }) {
  // An edit holds its text and the version on disk that it began from.
  const draft = (state.drafts[id] ??= { edits: {}, against: id });
  const editable = files.some((file) => file.editable);
  const current = () => files.find((file) => file.name === draft.open) ?? files[0];
  const textOf = (file) => draft.edits[file.name]?.text ?? file.text;
  let faults = [];

  const area = h("textarea", { id: "yaml", wrap: "off", spellcheck: false, "aria-label": "YAML" });
  const gutter = h("div.gutter", { "aria-hidden": "true" });
  const chooser = h("select", { id: "yaml-file", onchange: () => open(chooser.value) });
  const status = h("span.hint", { id: "save-status", role: "status" });
  const trouble = h("div", { role: "alert" });
  const results = h("div", { id: "draft-results" });
  const saveButton = h("button.primary", { onclick: store }, "Save");
  const discardButton = h("button", { onclick: discard }, "Discard changes");
  const against = h("select", { value: draft.against, onchange: () => ((draft.against = against.value), changed()) },
    known.rulesets.map((each) => option(each.id, each.id === id ? "what is saved" : each.id)));

  function drawFrame() {
    const here = faults.filter((fault) => fault.file === current().name);
    fill(gutter, area.value.split("\n").map((_, index) => {
      const fault = here.find((each) => each.line === index + 1);
      return h(fault ? "div.faulty" : "div", fault && { title: fault.message }, index + 1);
    }));
    gutter.scrollTop = area.scrollTop;
    fill(chooser, files.map((file) => option(file.name, file.name + (draft.edits[file.name] ? " (changed)" : editable && !file.editable ? " (read-only)" : ""))));
    chooser.value = current().name;
    const unsaved = Object.keys(draft.edits).length;
    saveButton.disabled = discardButton.disabled = !unsaved;
    status.textContent = unsaved ? "Not saved" : "Saved";
  }

  function open(name, line = 0) {
    draft.open = name;
    Object.assign(area, { value: textOf(current()), readOnly: !current().editable });
    if (line) {
      const lines = area.value.split("\n");
      const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
      area.focus();
      area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    }
    area.scrollTop = (line - 6) * parseFloat(getComputedStyle(area).lineHeight);
    drawFrame();
    save();
  }

  const listed = (some) => some.length > 0 && faultList(some, (fault) => files.some((file) => file.name === fault.file) && (() => open(fault.file, fault.line)));

  async function check(ask) {
    const request = { id, edits: draft.edits, against: draft.against, sheet: isEmpty() ? null : state.sheet };
    const mark = ({ faults: found, count = found.length }) => {
      faults = found;
      drawFrame();
      return [banner(found.length ? "fail" : "pass", found.length ? counted(count, "fault") : "No faults", count > found.length && `The first ${found.length} are listed.`), listed(found)];
    };
    const { examples, device, ...built } = await ask("draft", request);
    if (!examples) {
      const unusable = (found) => fill(results, mark(found), hint("These rules cannot be used until that is mended."));
      unusable(built);
      return unusable(await ask("draft/search", request).catch(() => built));
    }
    const checks = h("div", null, banner("idle", "Checking…"));
    const flips = h("div", null, hint("Working…"));
    const allPass = examples.total > 0 && examples.passed === examples.total;
    fill(results, checks,
      banner(allPass ? "pass" : "fail", `${examples.passed} of ${counted(examples.total, "example")} pass`), listed(examples.faults),
      h("h3", null, "Your device"),
      !device ? hint("Enter a device under Evaluate to see its verdicts here.") : device.faults ? faultList(device.faults) : comparisonTable(device, ["Before", "This draft"]),
      h("h3", null, "Other verdicts that flip"), flips);
    const searched = await ask("draft/search", request).catch((error) => ({ faults: faultsOf(error) }));
    const flip = (each) => [h(`b.${each.passes_now ? "caution" : "fail"}`, null, each.passes_now ? "Now passes: " : "Now fails: "), each.subject, h("div.hint", null, `Was ${each.before}; now ${each.after}`)];
    fill(checks, mark(searched));
    fill(flips, searched.flips?.length ? notes(searched.flips.map(flip)) : hint(searched.flips ? "No input that was tried flips its verdict." : "Not searched."));
  }

  function changed(delay = 0) {
    save();
    faults = [];
    drawFrame();
    fill(results, banner("idle", "Checking…"));
    run(editable ? check : null, delay);
  }

  async function store() {
    fill(trouble);
    const sent = { ...draft.edits };
    try {
      ({ files } = await ask("save", { id, edits: sent }));
    } catch (error) {
      return fill(trouble, faultList(faultsOf(error)));
    }
    for (const file of files.filter((each) => sent[each.name] && draft.edits[each.name])) {
      if (draft.edits[file.name] === sent[file.name]) delete draft.edits[file.name];
      else draft.edits[file.name].version = file.version; // typed while saving
    }
    changed();
  }

  function discard() {
    if (!confirm("Discard your changes and read the files from disk again?")) return;
    draft.edits = {};
    announce("rules");
  }

  area.onscroll = () => (gutter.scrollTop = area.scrollTop);
  area.oninput = () => {
    const file = current();
    if (area.value === file.text) delete draft.edits[file.name];
    else draft.edits[file.name] = { text: area.value, version: draft.edits[file.name]?.version ?? file.version };
    changed(TYPING_PAUSE_MS);
  };
  area.onkeydown = (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    saveButton.click();
  };

  const code = h("div.code", null, gutter, area);
  fill(body,
    h("div.bar", null, h("label", null, "File", chooser), editable && [saveButton, discardButton, status, h("label", null, "Compare with", against)]),
    trouble,
    editable ? h("div.editing", null, code, results) : h("div.under", null, code));
  open(draft.open);
  changed();
}
