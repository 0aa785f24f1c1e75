// The fields, and errors marked at their place.

import { withoutDashes } from "./api.js";
import { byId, make } from "./dom.js";
import { DEFAULTS } from "./view.js";

/** @import { Refusal } from "./api.js" */
/** @import { Key, Update, View } from "./view.js" */

const fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("main [name]"))];

/** @param {boolean} isShown */
function showMore(isShown) {
  byId("more").hidden = !isShown;
  byId("show-more").ariaExpanded = String(isShown);
}

/** @param {Update} type is called with each change of a field */
export function watchFields(type) {
  byId("form").addEventListener("submit", (event) => event.preventDefault());
  byId("show-more").addEventListener("click", () => showMore(byId("show-more").ariaExpanded !== "true"));
  byId("show-help").addEventListener("click", () => /** @type {HTMLDialogElement} */ (byId("help")).showModal());
  const choices = (/** @type {string} */ name) => /** @type {HTMLElement} */ (document.querySelector(`select[name=${name}]`));
  choices("versus").append(...[...choices("support").children].map((option) => option.cloneNode(true)));
  for (const field of fields) {
    field.addEventListener("input", () => type({ [field.name]: field.value }));
  }
}

/** @param {View} view */
export function fillFields(view) {
  for (const field of fields) {
    const key = /** @type {Key} */ (field.name);
    if (field.value !== view[key]) {
      field.value = view[key];
      if (byId("more").contains(field) && view[key] !== DEFAULTS[key]) showMore(true);
    }
  }
  if (byId("mirror").textContent !== `${view.expression} `) mark(view.expression, null);
}

/**
 * @param {string} text
 * @param {[number, number] | null} span in characters
 */
function mark(text, span) {
  // The blank gives an error at the very end something to mark.
  const characters = [...text, " "];
  const [start, end] = span ? [span[0], Math.max(span[1], span[0] + 1)] : [0, 0];
  const [before, marked, after] = [characters.slice(0, start), characters.slice(start, end), characters.slice(end)];
  byId("mirror").replaceChildren(before.join(""), span ? make("mark", "", marked.join("")) : "", after.join(""));
}

/**
 * @param {View} view
 * @param {Refusal | null} refusal
 */
export function showError(view, refusal) {
  const place = refusal?.span && refusal.field !== "expression" ? ` (${refusal.field}, column ${refusal.span[0] + 1})` : "";
  const invalid = fields.find((field) => !field.validity.valid);
  byId("error").textContent = refusal ? refusal.message + place : (invalid?.validationMessage ?? "");
  byId("error").hidden = !refusal && !invalid;
  fields.forEach((field) => (field.ariaInvalid = String(field.name === refusal?.field || field === invalid)));
  // The server counts places in composed text, except in a pattern, whose ranges composing would change.
  const isCounted = view.syntax !== "monadic" || view.expression === view.expression.normalize();
  mark(view.expression, refusal?.field === "expression" && isCounted ? refusal.span : null);
}

/** @type {Map<string, string[]>} */
const warnings = new Map();

/**
 * @param {string} route whose earlier warnings these replace
 * @param {string[]} given
 */
export function showWarnings(route, given) {
  const distinct = new Set([...warnings.set(route, given).values()].flat());
  byId("warnings").replaceChildren(...[...distinct].map((text) => make("p", "", make("strong", "", "Warning: "), withoutDashes(text))));
}
