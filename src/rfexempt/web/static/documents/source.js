// Where the product in hand stands with the document that it was read from.

import { figuresPrint, isEmpty, state } from "../common/state.js";

export const hasDocument = () => state.source?.kind === "document";

// Nothing at all came of the file, so no market can help.
export const isUnreadable = () => state.source?.faults.length > 0 && !state.source.table && !state.source.blocks && isEmpty();

// Whether the grid still holds just what the document gave, so that reading it again loses nothing.
export const isStraight = () => hasDocument() && !state.source.lost && (state.source.reading || figuresPrint(state.sheet) === state.source.print);

// The document's questions that were not asked, because no answer changed the verdict.
export const assumed = () => state.source?.assumed ?? [];

// That was so for the document's own figures. For any others, it is not known.
export const inDoubt = () => assumed().length > 0 && (!isStraight() || Boolean(state.source.base || state.source.asked));

// What the routes that read a document take.
export function readingRequest() {
  const { file, columns, answers, settings } = state.source;
  const { markets, options, confirmed_only } = state.sheet;
  return { ...file, columns, answers, settings, markets, options, confirmed_only };
}
