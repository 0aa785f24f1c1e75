// Emptiness, and inclusion in and equivalence to another expression.

import { Channel, Refusal } from "./api.js";
import { button, byId, make, note, redraw, sentence, wordCode } from "./dom.js";
import { meaning } from "./view.js";

/** @import { Update, View } from "./view.js" */
/** @typedef {{verdict: string, reason: string, word: string | null, weight?: string, left?: string, right?: string, warnings?: string[]}} Answer */

const QUESTIONS = { empty: "Emptiness", equiv: "Equivalence", subset: "Inclusion in the other" };

/**
 * @param {string} name
 * @param {Answer | Refusal} answer
 * @param {(word: string) => void} run
 */
function lines(name, answer, run) {
  if (answer instanceof Refusal) return [note(`${name}: ${answer.message}`)];
  const { verdict, reason, word, weight, left, right } = answer;
  const head = make("div", "bar", make("span", "", `${name}: `, make("strong", "", verdict.replace("-", " "))));
  if (word === null) return [head, note(sentence(reason))];
  const weights = left ? ` weighs ${left} here and ${right} there` : weight ? ` weighs ${weight}` : " is only here";
  head.append(make("p", "", wordCode(word), weights), button("Run it", () => run(word), "run"));
  return [head];
}

/**
 * @param {Update} update
 * @param {(route: string, warnings: string[]) => void} warned
 * @returns {(view: View) => void} asks again
 */
export function watchQuestions(update, warned) {
  const run = (/** @type {string} */ word) => {
    update({ word });
    scrollTo(0, 0);
  };
  const channels = Object.entries(QUESTIONS).map(([route, name]) => {
    return new Channel(route, byId(route), (/** @type {Answer | Refusal} */ answer) => {
      redraw(byId(route), ...lines(name, answer, run));
      warned(route, answer instanceof Refusal ? [] : (answer.warnings ?? []));
    });
  });
  return (view) => {
    for (const channel of channels) {
      if (channel.route === "empty") channel.ask(meaning(view));
      else if (view.other.trim()) channel.ask({ ...meaning(view), other: view.other });
      else {
        channel.drop();
        channel.panel.replaceChildren();
        warned(channel.route, []);
      }
    }
  };
}
