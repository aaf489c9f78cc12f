// Building the page. Text only ever becomes a text node, so nothing a user types can become markup.

export const $ = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export function h(tag, properties, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  element.append(...present(children));
  for (const [key, value] of Object.entries(properties ?? {})) {
    if (key.includes("-") || key === "list") element.setAttribute(key, value);
    else element[key] = value;
  }
  return element;
}

export const fill = (element, ...children) => element.replaceChildren(...present(children));
export const hint = (text) => h("p.hint", null, text);
export const option = (value, text = value) => h("option", { value }, text);
export const spaced = (key) =>
  key.replaceAll("_", " ").replace(/^.|\b(ei?rp|sar)\b/g, (part) => part.toUpperCase()).replace(/^Ei?rp\b/, (word) => word.toUpperCase());
export const capital = (text) => text.replace(/^./, (letter) => letter.toUpperCase());
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const localTime = (instant) => new Date(instant).toLocaleString("sv-SE"); // the Swedish form is 2026-01-15 14:30:05

// A heading that starts with ">" is set to the right, over figures.
export function table(headings, rows) {
  const heading = (text) => h(text[0] === ">" ? "th.number" : "th", { scope: "col" }, text.replace(/^>/, ""));
  const head = h("thead", null, h("tr", null, headings.map(heading)));
  return h("div.scroll", null, h("table", null, head, h("tbody", null, rows)));
}

export function notes(texts, kind = "") {
  return texts.length > 0 && h(`ul.notes.${kind}`, null, texts.map((text) => h("li", null, text)));
}

export const faultText = (fault) => [fault.message, fault.suggestion].filter(Boolean).join(" — ");

// `go` gives, for a fault that can be shown in place, the function that goes there.
export function faultList(faults, go = () => null) {
  const item = (fault) => {
    const row = ["Transmitters", "Groups"].includes(fault.file) ? "row" : "line";
    const where = [fault.file, fault.line && `${row} ${fault.line}`, fault.cell].filter(Boolean).join(", ");
    const text = faultText(fault).replace(`${fault.cell}: `, "");
    const onclick = go(fault);
    return h("li", null, where && [onclick ? h("button.link", { onclick }, where) : h("b", null, where), ": "], text);
  };
  return faults.length > 0 && h("ul.faults", null, faults.map(item));
}

export function banner(kind, word, ...text) {
  return h(`p.banner.${kind}`, null, h("strong", null, word), h("span", null, text));
}

export const button = (text, onclick, kind = "", more = {}) => h(`button.${kind}`, { type: "button", onclick, ...more }, text);
export const labelled = (text, control, help) => h("label.field", null, h("span", null, text), control, help && h("span.hint", null, help));
export const select = (pairs, properties) => h("select", properties, pairs.map(([value, text]) => option(value, text)));
export const tab = (href, text, current) => h("a", { href, ...(current && { "aria-current": "page" }) }, text);
export const empty = (title, text, ...actions) => h("div.empty", null, h("h2", null, title), h("p", null, text), h("div.bar", null, actions));
export const svgImage = (svg, alt) => h("img.chart", { alt, src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
export const working = (text = "Working…") => h("p.hint.working", null, text);

// Buttons of which one is pressed. `pick` is given the index of the one that is clicked.
export function switcher(label, texts, current, pick) {
  const one = (text, index) => button(text, () => pick(index), "", { "aria-pressed": String(index === current) });
  return h("div.switcher", { role: "group", "aria-label": label }, texts.map(one));
}

// Draws again, and puts the keyboard back on the control that stands where the focused one stood.
export function keepingFocus(element, draw) {
  const controls = () => [...element.querySelectorAll("button, input, select, textarea, a, summary")];
  const index = controls().indexOf(document.activeElement);
  draw();
  if (index >= 0 && !element.contains(document.activeElement)) controls()[index]?.focus({ preventScroll: true });
}

export const rulesAddress = (rules, ...rest) => `#rules/${[rules, ...rest].map(encodeURIComponent).join("/")}`;
export const ruleLink = (rules, id, text = id) => h("a", { href: rulesAddress(rules, "provisions", id) }, text);

// A line of a rule file by the file's own folder and name, with the whole path as its tooltip.
export const fileAndLine = (place) => h("span", { title: place }, place.split(/[\\/]/).slice(-2).join("/"));
export const basisTag = (basis) => basis && h(`span.tag.${basis === "unconfirmed" ? "caution" : ""}`, null, basis);
