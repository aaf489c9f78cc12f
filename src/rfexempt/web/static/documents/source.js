// How the open product relates to the document that it was read from.
//
// `state.source` is about the reading: the file, the user's answers, and what was assumed.
// `state.sheet.source` is saved with the product: the document's hash, each figure's cell, and what nobody has read.

import { known } from "../common/catalog.js";
import { figuresPrint, isEmpty, state } from "../common/state.js";

export const hasDocument = () => state.source?.kind === "document";

// Nothing at all came of the file, so no market can help.
export const isUnreadable = () => state.source?.faults.length > 0 && !state.source.table && isEmpty();

// Whether the grid still holds just what the document gave, so that reading it again loses nothing.
export const isAsRead = () => hasDocument() && (state.source.reading || figuresPrint(state.sheet) === state.source.print);

// The document's questions that were not asked, because no answer changed the verdict.
export const assumed = () => state.source?.assumed ?? [];

// An assumption was harmless for the document's own figures. Once they are edited or joined by others, nobody knows.
export const inDoubt = () => assumed().length > 0 && (!isAsRead() || Boolean(state.source.base || state.source.asked));

// The rules have been amended since the assumptions were found to be harmless.
export const assumptionsOutdated = () =>
  assumed().length > 0 && !known.loading && !known.faults.length && String(state.source.pins) !== String(known.inUse.map((each) => each.pin));

export const awaitsReview = ({ source } = state.sheet) => source?.unread?.length > 0 && !source.reviewed_by;

// A place such as "plan.xlsx, Sheet1, C4" or "plan.csv:3" as the Document tab knows it, or "" if it is in another file.
export function placeWithin(place) {
  const name = hasDocument() && state.source.file.name;
  const [, line, label] = (name && place.startsWith(name) && place.slice(name.length).match(/^(?::(\d+)(?::\d+)?)?(?:, (.*))?$/s)) || [];
  return [line && `line ${line}`, label].filter(Boolean).join(", ");
}

// What the routes that read a document take.
export function readingRequest() {
  const { file, columns, answers, settings, all_pages } = state.source;
  const { markets, options, confirmed_only } = state.sheet;
  return { ...file, columns, answers, settings, all_pages, markets, options, confirmed_only };
}

// What a save keeps of the reading, and back.
export function readingToSave() {
  if (!hasDocument() || !state.source.file.sha256) return null;
  const { file: { name, sha256 }, columns, answers, settings, all_pages, assumed, answered, pins, earlier, base } = state.source;
  return { name, sha256, columns, answers, settings, all_pages, assumed, answered, pins, earlier, edited: !isAsRead() || Boolean(base) };
}

export function savedReading(saved, sheet) {
  if (!saved) return null;
  const { name, sha256, edited, ...said } = saved;
  return { ...said, file: { name, sha256 }, kind: "document", faults: [], print: edited ? "" : figuresPrint(sheet) };
}
