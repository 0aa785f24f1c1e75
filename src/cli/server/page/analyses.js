// The derivatives side by side, the verdict and the growth plot.

import { Refusal } from "./api.js";
import { button, byId, make, picture, redraw } from "./dom.js";

/** @import { Update, View } from "./view.js" */
/** @typedef {{supports: {support: string, derivative: string, weight: string, error?: {message: string}}[]}} Derivatives */
/** @typedef {{verdict: string, reason: string, support: string, prefix: string | null, pump: string | null}} Finiteness */

const PUMPINGS = 3;

/**
 * @param {Derivatives} answer
 * @param {Update} update
 */
export function showDerivatives({ supports }, update) {
  const cards = supports.map(({ support, derivative, weight, error }) => {
    const card = error
      ? make("div", "card unfit", make("h3", "", support), make("p", "faint", error.message))
      : make("div", "card", make("h3", "", button(support, () => update({ support }), support), make("span", "weight", make("span", "faint", "weight "), weight)), make("code", "", derivative));
    card.dataset.support = support;
    return card;
  });
  redraw(byId("derivatives"), ...cards);
}

/** @param {string} support */
export function markSupport(support) {
  for (const card of byId("derivatives").children) {
    card.classList.toggle("chosen", card.getAttribute("data-support") === support);
  }
}

/**
 * @param {Finiteness | Refusal} answer
 * @param {View} view
 * @param {Update} update
 */
export function showFiniteness(answer, view, update) {
  if (answer instanceof Refusal) return redraw(byId("finite"), make("p", "faint", answer.message));
  const { verdict, reason, support, prefix, pump } = answer;
  const parts = [
    make("p", "", make("strong", "verdict", verdict), ` under ${support}`),
    make("p", "faint", `${reason[0].toUpperCase()}${reason.slice(1).replace(/; raise --.*/, "; the command line goes further")}.`),
  ];
  if (prefix !== null && pump !== null) {
    const word = view.direction === "right" ? pump.repeat(PUMPINGS) + prefix : prefix + pump.repeat(PUMPINGS);
    const walk = () => {
      // Only the states that the pump passes are expanded, which keeps the picture small.
      update({ word, depth: "0", step: "", camera: "" });
      byId("automaton-title").scrollIntoView();
    };
    parts.push(make("p", "", "Prefix ", make("code", "", prefix || "ε"), ", pump ", make("code", "", pump)), button("Walk the pump", walk, "walk"));
  }
  redraw(byId("finite"), ...parts);
}

/** @param {{svg: string} | Refusal} answer */
export function showGrowth(answer) {
  byId("growth").replaceChildren(answer instanceof Refusal ? make("p", "faint", answer.message) : picture(answer.svg));
}
