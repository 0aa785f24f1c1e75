// Downloads, and the command line that gives the same automaton.

import { asRefusal, post } from "./api.js";
import { byId } from "./dom.js";
import { loadedName } from "./files.js";
import { DEFAULTS, style, toUrl } from "./view.js";

/** @import { Pane } from "./pane.js" */
/** @import { View } from "./view.js" */

/** @param {string} text */
function quoted(text) {
  return /^[\w,:.]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * The request for what a pane shows.
 * @param {View} view
 * @param {Pane} pane
 */
function shown(view, { query, drawing }) {
  return { ...query, ...style(view), expand: drawing?.expanded ?? [], around: drawing?.near?.state ?? null };
}

/**
 * @param {View} view
 * @param {Pane} pane
 */
export function showCommand(view, pane) {
  const { define, max_depth, max_states, expand, labels, layout, around, minimize, reduce, tidy } = shown(view, pane);
  const file = loadedName();
  const chosen = /** @type {const} */ (["support", "weights", "alphabet", "syntax", "identities", "direction"]);
  const model = [
    ...chosen.filter((key) => view[key].trim() && view[key] !== DEFAULTS[key]).map((key) => [key, view[key]]),
    ...define.map((definition) => ["define", definition]),
  ];
  const rest = { "max-depth": max_depth, "max-states": max_states, expand, labels: labels === "terms" ? null : labels, layout, around };
  const options = [...(file ? [["load", file]] : model), ...Object.entries(rest).map(([name, value]) => [name, String(value ?? "")])]
    .filter(([, value]) => value)
    .map(([name, value]) => `--${name}${value.startsWith("-") ? "=" : " "}${quoted(value)}`)
    .concat(Object.entries({ minimize, reduce, tidy }).flatMap(([name, isOn]) => (isOn ? `--${name}` : [])));
  const expression = pane.drawing?.member ?? view.expression;
  const words = file ? options : expression.startsWith("-") ? [...options, "--", quoted(expression)] : [quoted(expression), ...options];
  byId("command").textContent = ["derivata explore", ...words].join(" ");
}

/**
 * @param {() => View} view
 * @param {Pane} pane
 */
export function watchTakeaways(view, pane) {
  const tell = (/** @type {string} */ message) => (byId("saved").textContent = message);
  for (const button of byId("downloads").querySelectorAll("button")) {
    const format = button.value;
    button.addEventListener("click", async () => {
      try {
        const file = await (await post("export", { ...shown(view(), pane), format })).blob();
        const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `automaton.${format === "tikz" ? "tex" : format}` });
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60000);
        tell(`Add --format ${format} to the command for the same file.`);
      } catch (error) {
        tell(asRefusal(error).message);
      }
    });
  }
  const copy = async (/** @type {string} */ text) => {
    try {
      await navigator.clipboard.writeText(text);
      tell("Copied.");
    } catch {
      tell("The browser does not allow copying here; select the text instead.");
    }
  };
  byId("copy-command").addEventListener("click", () => copy(byId("command").textContent));
  byId("copy-link").addEventListener("click", () => copy(toUrl(view())));
}
