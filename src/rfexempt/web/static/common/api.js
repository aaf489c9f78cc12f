// Asking the server. Every figure on the page comes from it.

import { faultList, fill } from "./dom.js";

// These are sent one at a time, and not at all once out of date, so that typing cannot swamp the server.
const SLOW = ["headroom", "chart", "bounds", "audit", "draft/search", "draft/chart", "exhibit/preview"];

// `needs` are the inputs that are missing, if those stand in the way of a verdict.
export class Refusal extends Error {
  constructor(faults, needs) {
    super(faults[0].message);
    Object.assign(this, { faults, needs });
  }
}

export const faultsOf = (error) => error.faults ?? [{ message: String(error) }];

export const query = (path, fields) => `${path}?${new URLSearchParams(fields)}`;

export async function ask(path, data) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(data) };
  const response = await fetch(`/api/${path}`, data && post).catch(() => {
    throw new Refusal([{ message: "The workbench is not answering.", suggestion: "start it again with rfexempt serve; your work is kept" }]);
  });
  const answer = await response.json().catch(() => ({ faults: [{ message: response.statusText }] }));
  if (!response.ok) throw new Refusal(answer.faults, answer.inputs_needed);
  return answer;
}

// Runs only the newest task. Its `ask` never returns once a newer task has begun, so a late answer is never drawn.
export function newest(faultsGoTo) {
  let turn = 0;
  let slowDone = Promise.resolve();
  return (task, delay = 0) => {
    const mine = ++turn;
    const never = new Promise(() => {});
    const guarded = (path, data) => {
      const slow = SLOW.includes(path);
      const answer = slow ? slowDone.then(() => mine === turn && ask(path, data)) : ask(path, data);
      if (slow) slowDone = answer.catch(() => {});
      return answer.finally(() => mine !== turn && never);
    };
    setTimeout(async () => {
      try {
        if (mine === turn) await task?.(guarded);
      } catch (error) {
        if (mine === turn && faultsGoTo()) fill(faultsGoTo(), faultList(faultsOf(error)));
      }
    }, delay);
  };
}
