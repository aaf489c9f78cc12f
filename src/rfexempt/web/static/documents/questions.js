// A document's questions, each with a button for every answer.

import { button, h } from "../common/dom.js";
import { announce, state } from "../common/state.js";
import { readAgain } from "./reading.js";
import { placeLink } from "./review.js";
import { assumed, isAsRead } from "./source.js";

// Agreeing with what was assumed changes no figure, so the user's edits can stay.
function agree(question) {
  const { source, sheet } = state;
  const start = `${question.place}: ${question.question}`;
  const { label } = question.answers.find((each) => each.key === question.taken);
  sheet.answers = [...sheet.answers.filter((each) => !each.startsWith(start)), `${start} Answer: ${label}.`];
  source.answers[question.id] = question.taken;
  source.assumed = assumed().filter((each) => each.id !== question.id);
  source.answered.push(question);
  announce("sheet");
}

function answer(question, key) {
  const agrees = key === question.taken && assumed().some((each) => each.id === question.id);
  if (agrees && (!isAsRead() || state.source.base)) agree(question);
  else readAgain({ answers: { ...state.source.answers, [question.id]: key } });
}

// `mark` is the word for the answer that stands, where one does.
export function questionList(questions, mark) {
  const one = (question) => {
    const way = ({ key, label, flag }) => {
      const taken = key === question.taken;
      if (!flag) return h("span.hint", null, label.includes("Inputs that the document lacks") ? `${label}.` : `Or mend the document and drop it again. ${label}.`);
      return button([label, taken && h("span.hint", null, ` (${mark})`)], () => answer(question, key), taken ? "taken" : "");
    };
    return h("li", { role: "group", "aria-label": question.question },
      h("p", null, question.question, " ", placeLink(question.at)), h("div.bar", null, question.answers.map(way)));
  };
  return h("ul.questions", null, questions.map(one));
}

// What stands in for an answer that may turn on what was assumed.
export const doubtPanel = (why) =>
  h("section.asking", null, h("h2", null, "Confirm how the document was read"), h("p.hint", null, why), questionList(assumed(), "assumed"));
