// The verdict of the chosen support, and the table of all that fit.

import { Refusal } from "./api.js";
import { button, byId, make, note, redraw, row, sentence, table, wordCode } from "./dom.js";

/** @import { Update, View } from "./view.js" */
/**
 * @typedef {object} Finiteness
 * @property {string} verdict
 * @property {string} reason
 * @property {string} support
 * @property {string | null} prefix
 * @property {string | null} pump
 * @property {string} [coefficient_law]
 */
/** @typedef {{support: string, status?: string, states?: number, transitions?: number, verdict: string, reason: string}} Size */

const PUMPINGS = 3;

/**
 * @param {Finiteness | Refusal} answer
 * @param {View} view
 * @param {Update} update
 */
export function showFiniteness(answer, view, update) {
  if (answer instanceof Refusal) return redraw(byId("finite"), note(answer.message));
  const { verdict, reason, support, prefix, pump, coefficient_law: law } = answer;
  const parts = [make("p", "", make("strong", `verdict ${verdict}`, verdict), ` under ${support}`), note(sentence(reason))];
  if (law) parts.push(note(`Growth of the largest coefficient: ${law}.`));
  if (prefix !== null && pump !== null) {
    const word = view.direction === "right" ? pump.repeat(PUMPINGS) + prefix : prefix + pump.repeat(PUMPINGS);
    // Only the states that the pump passes are expanded, which keeps the picture small.
    const walk = button("Walk the pump", () => update({ word, depth: "0", step: "", camera: "" }), "walk");
    parts.push(make("div", "bar", make("span", "", "Prefix ", wordCode(prefix), ", pump ", wordCode(pump)), walk));
  }
  redraw(byId("finite"), ...parts);
}

/** @type {Size[]} */
let sizes = [];

/**
 * @param {{supports: Size[]} | Refusal} answer
 * @param {Update} update
 */
export function showSupports(answer, update) {
  sizes = answer instanceof Refusal ? [] : answer.supports;
  if (answer instanceof Refusal) return redraw(byId("supports"), note(answer.message));
  const rows = sizes.map(({ support, status, states, transitions, verdict, reason }) => {
    const count = (/** @type {number | undefined} */ count) => (count === undefined ? "∞" : `${status === "complete" ? "" : "≥\u00a0"}${count.toLocaleString("en")}`);
    const show = (/** @type {Partial<View>} */ change) => () => {
      update(change);
      scrollTo(0, 0);
    };
    const beside = Object.assign(button("beside", show({ versus: support }), `beside-${support}`), { ariaLabel: `Show ${support} beside the first` });
    const verdictCell = Object.assign(make("span", verdict, verdict), { title: sentence(reason) });
    return row(button(support, show({ support }), support), count(states), count(transitions), verdictCell, beside);
  });
  const isCapped = sizes.some(({ status }) => status && status !== "complete");
  redraw(byId("supports"), table(["Support", "States", "Transitions", "Verdict", "Show"], rows), isCapped ? note("≥ marks a count at the server's caps.") : "");
}

/** @param {View} view has each of two compared supports' verdicts shown above its automaton */
export function markVerdicts({ support, versus }) {
  for (const [side, name] of [["", support], ["2", versus]]) {
    const verdict = (versus && sizes.find((size) => size.support === name)?.verdict) || "";
    Object.assign(byId(`badge${side}`), { textContent: verdict, className: `badge ${verdict}` });
  }
}
