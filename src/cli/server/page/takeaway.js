// Downloads, and the command line that gives the same automaton.

import { asRefusal, post } from "./api.js";
import { byId } from "./dom.js";
import { DEFAULTS, extent, toUrl } from "./view.js";

/** @import { View } from "./view.js" */

/** @param {string} text */
function quoted(text) {
  return /^[\w,:]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {View} view
 * @param {number[]} expanded
 */
export function showCommand(view, expanded) {
  const { define, max_depth, max_states } = extent(view);
  const chosen = /** @type {const} */ (["support", "weights", "alphabet", "syntax", "identities", "direction"]);
  const options = [
    ...chosen.filter((key) => view[key].trim() && view[key] !== DEFAULTS[key]).map((key) => [key, view[key]]),
    ...define.map((definition) => ["define", definition]),
    ...(max_depth === null ? [] : [["max-depth", String(max_depth)]]),
    ["max-states", String(max_states)],
    ...(expanded.length ? [["expand", expanded.join(",")]] : []),
  ].map(([name, value]) => `--${name}${value.startsWith("-") ? "=" : " "}${quoted(value)}`);
  const expression = quoted(view.expression);
  const words = view.expression.startsWith("-") ? [...options, "--", expression] : [expression, ...options];
  byId("command").textContent = ["derivata explore", ...words].join(" ");
}

/**
 * @param {() => View} view
 * @param {() => number[]} expanded
 */
export function watchTakeaways(view, expanded) {
  const tell = (/** @type {string} */ message) => (byId("saved").textContent = message);
  for (const button of byId("downloads").querySelectorAll("button")) {
    const format = button.value;
    button.addEventListener("click", async () => {
      try {
        const file = await (await post("export", { ...extent(view()), expand: expanded(), format })).blob();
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
