// The name of whoever works in this browser. It goes on each save, review and amendment.

import { formDialog } from "./dialogs.js";
import { $, h, labelled } from "./dom.js";

const KEY = "rfexempt.author";

export const knownAuthor = () => localStorage.getItem(KEY) ?? "";

function draw() {
  $("author").textContent = knownAuthor() ? `Working as ${knownAuthor()}` : "Give your name";
}

export function setAuthor(name) {
  localStorage.setItem(KEY, name.trim());
  draw();
}

export const authorInput = () => h("input", { value: knownAuthor(), required: true, pattern: ".*\\S.*", autocomplete: "name" });

function askForName() {
  return new Promise((resolve) => {
    const name = authorInput();
    const fields = labelled("Your name", name, "The history names you beside each save, review and amendment that you make in this browser.");
    const dialog = formDialog({ title: "Who is working?", kind: "small", fields, action: "Continue", submit: () => setAuthor(name.value) });
    dialog.addEventListener("close", () => resolve(knownAuthor()));
  });
}

// Resolves to "" if the user declines to give a name.
export const author = async () => knownAuthor() || askForName();

$("author").onclick = askForName;
addEventListener("storage", draw);
draw();
