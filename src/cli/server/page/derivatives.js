// A derivative as the value that it is: states in boxes, weights outside them, and applications as trees.

import { Refusal } from "./api.js";
import { button, byId, counted, make, note, redraw, row, table, wordCode } from "./dom.js";

/** @import { Update, View } from "./view.js" */
/**
 * @typedef {object} Summand
 * @property {string} [weight] unless it is one
 * @property {string} [term] of a state
 * @property {string} [function] applied to `args`
 * @property {Summand[][]} [args]
 * @property {number} [more] summands that are left out
 */
/** @typedef {{support: string, weight: string, summands: Summand[], error?: {message: string}}} Derivative */
/** @typedef {{word: string, supports: Derivative[]}} Derivatives */

/**
 * @param {Summand[]} summands
 * @returns {HTMLElement}
 */
function value(summands) {
  const parts = summands.map(({ weight, term, function: name, args, more }) => {
    if (more) return make("span", "summand faint", `${more.toLocaleString("en")} more`);
    const branches = (args ?? []).map((argument) => make("li", "", value(argument)));
    const body = args ? make("div", "application", make("code", "function", name ?? ""), make("ol", "", ...branches)) : make("code", "state", term ?? "");
    return make("div", "summand", weight ? make("code", "coefficient", weight) : "", body);
  });
  return make("div", "value", ...(parts.length ? parts : [make("span", "faint", "no state")]));
}

/**
 * Supports that give the same value share a card.
 * @param {Derivatives | Refusal} answer
 * @param {Update} update
 */
export function showDerivatives(answer, update) {
  if (answer instanceof Refusal) return void (answer.field || byId("derivatives").replaceChildren(note(answer.message)));
  const fitting = answer.supports.filter(({ error }) => !error);
  const alike = Map.groupBy(fitting, ({ weight, summands }) => JSON.stringify([weight, summands]));
  const cards = [...alike.values()].map((group) => {
    const names = group.map(({ support }) => button(support, () => update({ support }), support));
    const weight = make("span", "weight", make("span", "faint", "weight "), group[0].weight);
    const card = make("div", "card", make("h3", "", make("span", "names", ...names), weight), value(group[0].summands));
    card.dataset.supports = group.map(({ support }) => support).join(" ");
    return card;
  });
  const unfit = answer.supports.filter(({ error }) => error);
  const reasons = unfit.map(({ support, error }) => note(make("b", "", support), `: ${error?.message}`));
  const others = make("details", "", make("summary", "faint", `None under ${unfit.map(({ support }) => support).join(", ")}`), ...reasons);
  byId("derivatives-title").replaceChildren("Derivative by ", wordCode(answer.word));
  redraw(byId("derivatives"), ...cards, unfit.length ? others : "");
}

/** @param {View} view */
export function markSupports({ support, versus }) {
  for (const name of document.querySelectorAll("#derivatives h3 button, #supports td:first-child button")) {
    name.ariaCurrent = [support, versus].includes(name.textContent) ? "true" : null;
  }
}

/** @param {{matches: Record<string, string>[], more: number} | Refusal | null} answer */
export function showMatches(answer) {
  const matches = answer && !(answer instanceof Refusal) ? answer.matches : [];
  const names = [...new Set(matches.flatMap(Object.keys))];
  byId("groups").hidden = !answer || (answer instanceof Refusal ? Boolean(answer.field) : matches.length > 0 && !names.length);
  if (!answer || answer instanceof Refusal) return byId("matches").replaceChildren(note(answer?.message ?? ""));
  const rows = matches.map((bindings) => row(...names.map((name) => (Object.hasOwn(bindings, name) ? wordCode(bindings[name]) : "unbound"))));
  const ways = matches.length ? `The word matches in ${counted(matches.length + answer.more, "way")}.` : "The word does not match.";
  byId("matches").replaceChildren(note(ways), names.length ? table(names, rows) : "", answer.more ? note(`${answer.more} are left out.`) : "");
}
