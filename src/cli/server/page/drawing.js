// The answer of /api/automaton, and its picture made to answer clicks and keys.

import { make, picture } from "./dom.js";

/** @typedef {{id: number, depth: number, open: boolean, final: string, term: string}} State */
/** @typedef {State & {leads: [string, number][], more_leads: number}} Row */
/** @typedef {{letter: string | null, states: number[], arrows: [number, number][]}} Step */
/**
 * @typedef {object} Drawing
 * @property {string} support
 * @property {string} weights
 * @property {string} status
 * @property {{states: number, transitions: number, open: number}} counts
 * @property {string | null} svg
 * @property {string | null} no_svg
 * @property {{state: number, svg: string} | null} near
 * @property {Row[]} rows
 * @property {number} letters
 * @property {Step[]} run
 * @property {number[]} expanded
 * @property {string} [member] of a family
 * @property {string[]} [warnings]
 */

/**
 * The legend is taken out as text, which stays readable at any zoom.
 * @param {string} text
 * @param {(id: number, isOpen: boolean) => void} choose
 * @param {(state: Element) => void} focused
 */
export function livened(text, choose, focused) {
  const svg = picture(text);
  const entries = [...svg.querySelectorAll(".legend")].map((entry) => entry.textContent);
  svg.querySelectorAll("title, .paper, .caption, .legend").forEach((part) => part.remove());
  const terms = new Map(entries.map((entry) => [entry.split(":")[0], entry]));
  for (const state of /** @type {NodeListOf<SVGElement>} */ (svg.querySelectorAll(".state"))) {
    const [id, isOpen] = [state.dataset.node ?? "", state.classList.contains("open")];
    // A box is named by its own text.
    Object.assign(state, { tabIndex: 0, role: "button", ariaLabel: terms.get(id) ?? null });
    state.setAttribute("aria-description", isOpen ? "Expands this state" : "Selects this state");
    state.dataset.key = id;
    state.addEventListener("click", () => choose(Number(id), isOpen));
    state.addEventListener("keyup", (event) => event.key === "Tab" && focused(state));
    state.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose(Number(id), isOpen);
    });
  }
  const legend = [...terms].map(([id, entry]) => {
    const line = make("div", "", make("b", "", id), make("code", "", entry.slice(id.length + 2)));
    line.dataset.node = id;
    return line;
  });
  return { svg, legend };
}
