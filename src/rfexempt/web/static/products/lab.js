// The Lab view: the name, address, signatories and letterhead that every exhibit of this workspace carries.

import { ask, faultsOf, newest } from "../common/api.js";
import { toast } from "../common/dialogs.js";
import { $, button, faultList, fill, h, hint, keepingFocus, labelled, table, working } from "../common/dom.js";
import { chooseFile } from "../common/files.js";

const run = newest(() => $("lab"));
let unsaved = null; // the form as it was left, while it differs from what is saved

function draw(lab) {
  const trouble = h("div", { role: "alert" });
  const status = h("span.hint", { role: "status" }, unsaved && "Not saved");
  const report = (error) => fill(trouble, faultList(faultsOf(error)));
  const changed = () => {
    unsaved = lab;
    status.textContent = "Not saved";
  };
  const redrawing = (edit) => async (...given) => {
    await edit(...given);
    changed();
    keepingFocus($("lab"), () => draw(lab));
  };
  const box = (tag, object, key, more) => h(tag, { value: object[key], oninput: ({ target }) => changed((object[key] = target.value)), ...more });
  const signatory = (each, index) => h("tr", null,
    h("td", null, box("input", each, "role", { "aria-label": `Role of signatory ${index + 1}`, placeholder: "e.g. Approved by" })),
    h("td", null, box("input", each, "name", { "aria-label": `Name of signatory ${index + 1}` })),
    h("td.end", null, button("×", redrawing(() => lab.signatories.splice(index, 1)), "quiet", { "aria-label": `Remove signatory ${index + 1}` })));
  const fileRow = (key, label, help) => [
    h("h3", null, label), hint(help),
    key === "letterhead" && lab[key] && h("img.letterhead", { src: `data:image/png;base64,${lab[key].base64}`, alt: "The letterhead" }),
    h("div.bar", null, lab[key] && h("span", null, lab[key].name),
      button(lab[key] ? "Replace" : "Choose a file", () => chooseFile((coming) => coming.then(redrawing((file) => (lab[key] = file)), report)), "", { "aria-label": `Choose the ${label.toLowerCase()}` }),
      lab[key] && button("Remove", redrawing(() => (lab[key] = null)), "", { "aria-label": `Remove the ${label.toLowerCase()}` })),
  ];
  const onsubmit = async (event) => {
    event.preventDefault();
    try {
      const saved = await ask("lab", lab);
      unsaved = null;
      toast("Saved. Every exhibit now carries these details.");
      keepingFocus($("lab"), () => draw(saved));
    } catch (error) {
      report(error);
    }
  };
  fill($("lab"), h("form", { onsubmit },
    h("div.heading", null, h("h1", null, "Lab"), status, h("button.primary", { type: "submit", title: "Ctrl+S" }, "Save")), trouble,
    h("div.pair", null,
      h("section", null, h("h2", null, "On every exhibit"),
        labelled("Name of the lab", box("input", lab, "name")),
        labelled("Address", box("textarea.prose", lab, "address", { rows: 3 })),
        labelled("Standard paragraph", box("textarea.prose", lab, "paragraph", { rows: 4 }), "Such as a statement of accreditation. A paragraph for one product goes under Remarks, on its Exhibit tab."),
        h("h3", null, "Signatories"), hint("Each gets a line to sign on. A draft exhibit has none."),
        lab.signatories.length > 0 && h("div.cells", null, table(["Role", "Name", ""], lab.signatories.map(signatory))),
        h("p", null, button("Add a signatory", redrawing(() => lab.signatories.push({ role: "", name: "" }))))),
      h("section", null, h("h2", null, "Stationery"),
        fileRow("letterhead", "Letterhead", "A PNG or JPEG picture for the top of the first page, in every format."),
        fileRow("template", "Word template", "A DOCX file that lends its styles, header and footer to exhibits in Word.")))));
}

export const saveLab = () => $("lab").querySelector("form")?.requestSubmit();

export function showLab() {
  if (unsaved) return draw(unsaved);
  fill($("lab"), h("section", null, working()));
  run(async (ask) => draw(await ask("lab")));
}

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
