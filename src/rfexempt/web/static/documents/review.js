// The review of whatever the reader could not account for. Until someone has read it, every verdict is provisional.

import { ask, faultsOf } from "../common/api.js";
import { authorInput, setAuthor } from "../common/author.js";
import { known } from "../common/catalog.js";
import { toast } from "../common/dialogs.js";
import { banner, counted, faultList, fill, h, hint, labelled } from "../common/dom.js";
import { announce, state } from "../common/state.js";
import { awaitsReview, hasDocument, placeWithin, readingRequest } from "./source.js";

const documentAddress = (at) => `#product/document/${encodeURIComponent(at)}`;

// A place in the source document. It is a link while the workspace has that document.
export function sourceLink(place) {
  const at = placeWithin(place);
  return at ? h("a.place", { href: documentAddress(at), title: place }, at) : h("span.hint", null, place);
}

export const placeLink = (at) => at && h("a.place", { href: documentAddress(at) }, at);

// The reader joins like passages with a bar.
const passageList = (unread) => h("ol.unread", null, unread.map(({ place, text }) => h("li", null, text.split(" | ").map((each) => h("div", null, each)), sourceLink(place))));

function reviewForm(source) {
  const by = authorInput();
  const template = h("input", { type: "checkbox" });
  const trouble = h("div", { role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    setAuthor(by.value);
    try {
      if (template.checked) toast(`The template is saved in ${(await ask("review/template", { ...readingRequest(), by: by.value })).path}`);
      Object.assign(source, await ask("review", { source, by: by.value }));
      announce("sheet");
    } catch (error) {
      fill(trouble, faultList(faultsOf(error)));
    }
  };
  return h("form", { onsubmit }, labelled("Reviewed by", by),
    hasDocument() && known.rulesDir && h("label.check", null, template, "This is our lab's template: do not ask about the same passages in other documents"),
    trouble, h("p", null, h("button.primary", { type: "submit" }, "I have read these passages")));
}

export function reviewPanel() {
  const { source } = state.sheet;
  if (!source) return null;
  const { unread = [], reviewed_by: reviewer, proved, name, sha256 } = source;
  const proof = proved && "The inputs give the results that the document prints.";
  if (!awaitsReview()) {
    return h("section", { id: "review" }, h("h2", null, "Review"),
      banner("pass", unread.length ? `Reviewed by ${reviewer}` : "Nothing is unread", proof),
      unread.length > 0 && h("details", null, h("summary", null, `${counted(unread.length, "passage")} that the program did not read`), passageList(unread)));
  }
  return h("section.asking", { id: "review" }, h("h2", null, `Read ${counted(unread.length, "passage")} to make the verdict final`),
    hint([proof, " The program neither used nor checked what follows. If any of it changes a power, a gain, a distance or what transmits, correct the transmitters first."]),
    passageList(unread), reviewForm(source), hint(`The review holds for this file alone: ${name}, SHA-256 ${sha256.slice(0, 12)}…`));
}

// What the tabs other than Document show until the review is done.
export function reviewNotice() {
  if (!awaitsReview()) return null;
  if (!hasDocument()) return reviewPanel();
  const { unread, name } = state.sheet.source;
  return banner("caution", "Provisional", `${counted(unread.length, "passage")} of ${name} ${unread.length > 1 ? "were" : "was"} not read. `, h("a", { href: "#product/document" }, "Review what was not read"));
}
