// Dialogs, and the brief message at the foot of the window.

import { faultsOf } from "./api.js";
import { $, button, faultList, fill, h } from "./dom.js";

const TOAST_MS = 6000;
let toastTimer;

export function toast(text) {
  fill($("toast"), text && h("span", null, text));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill($("toast")), TOAST_MS);
}

export function openDialog(kind, title, ...content) {
  const dialog = h(`dialog.${kind}`, { "aria-label": title }, h("h2", null, title), content);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

// Resolves to the key of the choice, or to "" for Cancel. The first choice is the usual one.
export function choose(title, text, choices) {
  return new Promise((resolve) => {
    const one = ([key, label], index) => button(label, () => dialog.close(key), index ? "" : "primary");
    const buttons = h("div.bar.actions", null, Object.entries({ ...choices, "": "Cancel" }).map(one));
    const dialog = openDialog("small", title, h("p", null, text), buttons);
    dialog.addEventListener("close", () => resolve(dialog.returnValue));
  });
}

// `submit` may throw, which keeps the dialog open with the faults. Escape asks before it drops what was typed.
export function formDialog({ title, kind = "", fields, action, submit }) {
  const trouble = h("div", { role: "alert" });
  const go = h("button.primary", { type: "submit" }, action);
  let typed = false;
  const onsubmit = async (event) => {
    event.preventDefault();
    go.disabled = true;
    try {
      if ((await submit()) !== false) dialog.close();
    } catch (error) {
      fill(trouble, faultList(faultsOf(error)));
    }
    go.disabled = false;
  };
  const oninput = () => {
    typed = true;
    fill(trouble);
  };
  const form = h("form", { onsubmit, oninput }, fields, trouble, h("div.bar.actions", null, go, button("Cancel", () => dialog.close())));
  const dialog = openDialog(kind, title, form);
  dialog.oncancel = async (event) => {
    if (!typed || !event.cancelable) return;
    event.preventDefault();
    if (await choose("Close this form?", "What you have typed in it will be lost.", { close: "Close it" })) dialog.close();
  };
  return dialog;
}
