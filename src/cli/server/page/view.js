// Everything that the page shows, kept in the URL's fragment.

/** What has been done in each of the two panes. It means nothing in another automaton. */
export const UNTOUCHED = {
  /** The states expanded by hand, with commas. */
  expand: "",
  selected: "",
  /** The first row of the table. */
  from: "",
  /** The centre and the zoom of the picture; chosen by itself if empty. */
  camera: "",
  expand2: "",
  selected2: "",
  from2: "",
  camera2: "",
};

export const DEFAULTS = {
  expression: "",
  word: "",
  support: "lincomb",
  /** The support whose automaton is shown beside the first. */
  versus: "",
  weights: "",
  depth: "",
  states: "40",
  syntax: "monadic",
  identities: "linear",
  direction: "left",
  alphabet: "",
  define: "",
  /** The expression that the questions compare with. */
  other: "",
  family: "",
  scale: "",
  simplify: "",
  labels: "",
  layout: "",
  tidy: "",
  near: "",
  table: "",
  /** The letters of the word that have been read; all if empty. */
  step: "",
  ...UNTOUCHED,
};

/** @typedef {typeof DEFAULTS} View */
/** @typedef {keyof View} Key */
/** @typedef {(change: Partial<View>) => void} Update */
/** @typedef {"" | "2"} Side ends the keys and the ids of a pane */

export const NARROW = matchMedia("(width < 900px)");
export const MOST_STATES = 10000;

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
  const { expression, weights, alphabet, syntax, identities, direction, family } = view;
  const define = view.define.split(";").filter((definition) => definition.trim());
  return { expression, weights, alphabet, syntax, identities, direction, define, family };
}

/**
 * The states to build, in the API's words. Only a whole automaton is minimised or reduced.
 * @param {View} view
 * @param {Side} side
 */
export function extent(view, side = "") {
  return {
    ...meaning(view),
    support: side ? view.versus : view.support,
    minimize: view.simplify === "minimize",
    reduce: view.simplify === "reduce",
    max_depth: view.simplify ? null : wholeNumber(view.depth),
    max_states: view.simplify ? MOST_STATES : Math.min(Math.max(wholeNumber(view.states) ?? MOST_STATES, 1), MOST_STATES),
    expand: view[`expand${side}`].split(",").flatMap((id) => wholeNumber(id) ?? []),
  };
}

/**
 * How to draw them. Terms need the whole width of a large screen.
 * @param {View} view
 */
export function style(view) {
  const labels = view.labels || (view.versus || NARROW.matches ? "numbers" : "terms");
  return { labels, layout: view.layout, tidy: Boolean(view.tidy) };
}
