// Keeping unsaved work safe. Each tab has its own copy in the workspace, so that no tab replaces another's.
// A change waits in the browser's storage until the server has it, which covers the time while the server is down.

import { ask, query } from "./api.js";
import { $, banner, fill } from "./dom.js";
import { hasOwnWork, isUnsaved, on, revived, state, STATE_KEY } from "./state.js";

const UNSENT = "rfexempt.unsent.";
const PAUSE_MS = 300;
const RETRY_MS = 2000;
const RELOAD_MS = 1000; // how long the page that a reload replaces may still hold its lock

let lastCopy = "";
let timer;
let sending = Promise.resolve();

// The copy of a tab that has nothing unsaved holds no `work`, which makes the server delete it.
function copyOf(work) {
  const rules = Object.keys(work.drafts).filter((id) => Object.keys(work.drafts[id].edits).length > 0);
  const product = hasOwnWork(work) && (work.sheet.details.name || work.source?.file.name || "Unnamed product");
  const title = [product, ...rules.map((id) => `Changes to ${id}`)].filter(Boolean).join(", ");
  return JSON.stringify(title ? { tab: work.tab, title, work } : { tab: work.tab });
}

// Each tab holds a lock that bears its name for as long as it is open.
const openTabs = async () => (await navigator.locks.query()).held.map((lock) => lock.name);

const claimed = (tab) => new Promise((resolve) => {
  const holdForGood = () => new Promise(() => resolve(true));
  navigator.locks.request(tab, { signal: AbortSignal.timeout(RELOAD_MS) }, holdForGood).catch(() => resolve(false));
});

// Sends this tab's waiting copy, and any that a closed tab has left behind.
async function sendWaiting() {
  const others = (await openTabs()).filter((tab) => tab !== state.tab);
  for (const key of Object.keys(localStorage).filter((each) => each.startsWith(UNSENT) && !others.includes(each.slice(UNSENT.length)))) {
    const copy = localStorage.getItem(key);
    if (copy) await ask("unsaved", JSON.parse(copy));
    if (localStorage.getItem(key) === copy) localStorage.removeItem(key);
  }
}

function send() {
  clearTimeout(timer);
  sending = sending.then(sendWaiting).catch(() => (timer = setTimeout(send, RETRY_MS)));
  return sending;
}

function store() {
  const copy = copyOf(state);
  try {
    sessionStorage.setItem(STATE_KEY, JSON.stringify(state));
    if (copy === lastCopy) return;
    localStorage.setItem(UNSENT + state.tab, copy);
  } catch {
    return fill($("trouble"), banner("caution", "Not kept", "The browser cannot store this work. Save it before you close or reload the page."));
  }
  lastCopy = copy;
  clearTimeout(timer);
  timer = setTimeout(send, PAUSE_MS);
}

// Earlier releases kept one copy for all tabs. It becomes the copy of a closed tab.
function adoptSharedCopy() {
  try {
    const work = { ...revived(JSON.parse(localStorage.getItem(STATE_KEY))), tab: crypto.randomUUID() };
    localStorage.removeItem(STATE_KEY);
    localStorage.setItem(UNSENT + work.tab, copyOf(work));
  } catch {
    // There is none.
  }
}

// A duplicated tab starts with the original's state, and must take a name of its own.
export async function startKeeping() {
  if (!state.tab || !(await claimed(state.tab))) await claimed((state.tab = crypto.randomUUID()));
  adoptSharedCopy();
  on("keep", store);
  store();
}

// The unsaved work of other tabs. `isOpen` marks those that are still open in this browser.
export async function unsavedElsewhere() {
  await send();
  const [{ unsaved }, open] = await Promise.all([ask("unsaved"), openTabs()]);
  return unsaved.filter(({ tab }) => tab !== state.tab).map((each) => ({ ...each, isOpen: open.includes(each.tab) }));
}

export const discardWork = (tab) => ask("unsaved", { tab });

// This tab takes the work over. Whatever it had unsaved itself stays in the list, as a closed tab's would.
export async function resumeWork(tab) {
  const work = { ...revived((await ask(query("unsaved/work", { tab }))).work), tab: crypto.randomUUID() };
  await ask("unsaved", JSON.parse(copyOf(work)));
  await discardWork(tab);
  sessionStorage.setItem(STATE_KEY, JSON.stringify(work));
  history.pushState(null, "", isUnsaved(work) ? "#product/verdicts" : "#rules");
  location.reload();
}
