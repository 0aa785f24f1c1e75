// Opening a file: a saved automaton, an SMT-LIB script or an expression.

import { post } from "./api.js";
import { DEFAULTS } from "./view.js";

/** @import { View } from "./view.js" */

/** @type {{name: string, text: string} | null} */
let saved = null;

/** The saved automaton that stands in for the expression, in the API's words. */
export function loaded() {
  return saved ? { load: saved.text } : {};
}

export function loadedName() {
  return saved?.name ?? null;
}

export function unload() {
  saved = null;
}

/**
 * @param {File} file
 * @param {View} view lends the functions that a file may lack
 * @param {(view: View) => void} visit
 */
export async function open(file, view, visit) {
  const text = await file.text();
  if (!/^\s*\{/.test(text) && !/\.json$/i.test(file.name)) {
    return visit({ ...DEFAULTS, expression: text.trim(), syntax: /\.smt2$/i.test(file.name) ? "smtlib" : view.syntax });
  }
  const define = view.define.split(";").filter((definition) => definition.trim());
  const head = await (await post("load", { load: text, define })).json();
  // Caps that are too low for the stored states change nothing.
  visit({ ...DEFAULTS, ...head, define: head.define.join("; "), depth: "0", states: "" });
  saved = { name: file.name, text };
}
