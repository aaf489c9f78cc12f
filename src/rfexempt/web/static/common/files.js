// Files that come into the page, by a drop or a chooser, and files that leave it.

import { Refusal } from "./api.js";
import { $, h } from "./dom.js";

const MOST_BYTES = 40 * 2 ** 20; // well past the server's limit, which words the refusal of anything smaller

function uploaded(file) {
  return new Promise((resolve, reject) => {
    const refuse = (message) => reject(new Refusal([{ file: file.name, message }]));
    if (file.size > MOST_BYTES) return refuse("is far too large to read");
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => refuse("cannot be read");
    reader.readAsDataURL(file);
  });
}

// `take` is given the promise of the file's name and content.
export function chooseFile(take) {
  $("file").onchange = ({ target }) => {
    if (target.files[0]) take(uploaded(target.files[0]));
    target.value = "";
  };
  $("file").click();
}

// A drop goes to the visible drop zone, if there is one, and otherwise to `take`.
export function takeDrops(take) {
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    const within = document.querySelector("dialog[open]") ?? document.querySelector(".view:not([hidden])");
    const zone = within?.querySelector(".drop-zone");
    if (zone) zone.take(uploaded(file));
    else if (within?.tagName !== "DIALOG") take(uploaded(file));
  });
}

export const dropZone = (text, take) => h("button.drop-zone", { type: "button", take, onclick: () => chooseFile(take) }, text);

export const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export function download({ name, base64 }) {
  const href = URL.createObjectURL(new Blob([bytesOf(base64)], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
