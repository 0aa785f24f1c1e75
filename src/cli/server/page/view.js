// Everything that the page shows, kept in the URL's fragment.

export const DEFAULTS = {
  expression: "",
  word: "",
  support: "lincomb",
  weights: "",
  depth: "",
  states: "40",
  syntax: "monadic",
  identities: "linear",
  direction: "left",
  alphabet: "",
  define: "",
  /** The states expanded by hand, with commas. */
  expand: "",
  /** The letters of the word that have been read; all if empty. */
  step: "",
  selected: "",
  table: "",
  /** The first row of the table. */
  from: "",
  /** The centre and the zoom of the picture; chosen by itself if empty. */
  camera: "",
};

/** @typedef {typeof DEFAULTS} View */
/** @typedef {keyof View} Key */
/** @typedef {(change: Partial<View>) => void} Update */

const KEYS = /** @type {Key[]} */ (Object.keys(DEFAULTS));

/** @returns {View | null} */
export function fromUrl() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!given.has("expression")) return null;
  return KEYS.reduce((view, key) => ({ ...view, [key]: given.get(key) ?? view[key] }), DEFAULTS);
}

/** @param {View} view */
export function toUrl(view) {
  const named = KEYS.filter((key) => key === "expression" || view[key] !== DEFAULTS[key]);
  return new URL(`#${new URLSearchParams(named.map((key) => [key, view[key]]))}`, location.href).href;
}

/** @param {string} text */
export function wholeNumber(text) {
  return text.trim() && Number.isSafeInteger(Number(text)) && Number(text) >= 0 ? Number(text) : null;
}

/**
 * What the expression means, in the API's words.
 * @param {View} view
 */
export function meaning(view) {
  const { expression, weights, alphabet, syntax, identities, direction } = view;
  const define = view.define.split(";").filter((definition) => definition.trim());
  return { expression, weights, alphabet, syntax, identities, direction, define };
}

/**
 * The states to build, in the API's words.
 * @param {View} view
 */
export function extent(view) {
  return {
    ...meaning(view),
    support: view.support,
    max_depth: wholeNumber(view.depth),
    max_states: Math.min(Math.max(wholeNumber(view.states) ?? 10000, 1), 10000),
    expand: view.expand.split(",").flatMap((id) => wholeNumber(id) ?? []),
  };
}
