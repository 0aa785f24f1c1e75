// Holds the view, and asks again for whatever a change outdates.

import { markSupport, showDerivatives, showFiniteness, showGrowth } from "./analyses.js";
import { Channel, Refusal, asRefusal, post } from "./api.js";
import { AutomatonPanel } from "./automaton.js";
import { byId } from "./dom.js";
import { fillFields, showError, watchFields } from "./form.js";
import { GALLERY } from "./gallery.js";
import { showCommand, watchTakeaways } from "./takeaway.js";
import { DEFAULTS, extent, fromUrl, meaning, toUrl } from "./view.js";

/** @import { Derivatives, Finiteness } from "./analyses.js" */
/** @import { View } from "./view.js" */

const TYPING_PAUSE = 120;

const FIRST = { ...DEFAULTS, ...GALLERY[0][1] };
let view = fromUrl() ?? FIRST;
let [typing, saving] = [0, 0];

const automaton = new AutomatonPanel(() => view, update, (refusal) => {
  showError(view, refusal);
  byId("results").classList.toggle("stale", refusal !== null);
  if (!refusal) showCommand(view, automaton.expanded);
});
const derivatives = new Channel("derive", byId("derivatives"), (/** @type {Derivatives | Refusal} */ answer) => {
  if (!(answer instanceof Refusal)) showDerivatives(answer, update);
  else if (!answer.field) byId("derivatives").replaceChildren(answer.message);
  markSupport(view.support);
});
const finiteness = new Channel("finite", byId("finite"), (/** @type {Finiteness | Refusal} */ answer) => showFiniteness(answer, view, visit));
const growth = new Channel("growth", byId("growth"), showGrowth);

function ask() {
  clearTimeout(typing);
  automaton.ask();
  derivatives.ask({ ...meaning(view), word: view.word });
  finiteness.ask({ ...meaning(view), support: view.support });
  growth.ask(meaning(view));
  markSupport(view.support);
}

/** @param {Partial<View>} change */
function apply(change) {
  // State numbers and places in the picture mean nothing in another automaton.
  const base = (/** @type {View} */ of) => JSON.stringify(extent({ ...of, expand: "" }));
  const forgotten = base({ ...view, ...change }) === base(view) ? {} : { expand: "", selected: "", from: "", camera: "" };
  view = { ...view, ...forgotten, ...("word" in change ? { step: "" } : {}), ...change };
  fillFields(view);
  clearTimeout(saving);
  saving = setTimeout(() => history.replaceState(null, "", toUrl(view)), TYPING_PAUSE);
}

/** @param {Partial<View>} change */
function update(change) {
  apply(change);
  if (Object.keys(change).join() === "camera") automaton.aim();
  else ask();
}

/** @param {Partial<View>} change is a new entry in the browser's history */
function visit(change) {
  history.replaceState(null, "", toUrl(view));
  update(change);
  history.pushState(null, "", toUrl(view));
}

watchFields((change) => {
  apply(change);
  automaton.outdate();
  clearTimeout(typing);
  typing = setTimeout(ask, TYPING_PAUSE);
});
watchTakeaways(() => view, () => automaton.expanded);
addEventListener("popstate", () => update(fromUrl() ?? FIRST));

const gallery = /** @type {HTMLSelectElement} */ (byId("gallery"));
gallery.append(...GALLERY.map(([title], index) => new Option(title, String(index))));
gallery.addEventListener("change", () => gallery.value && visit({ ...DEFAULTS, ...GALLERY[Number(gallery.value)][1] }));
byId("form").addEventListener("input", () => (gallery.value = ""));
byId("random").addEventListener("click", async () => {
  try {
    const { weights, support } = view;
    const { expression } = await (await post("random", { weights, support, seed: Math.floor(Math.random() * 2 ** 32) })).json();
    gallery.value = "";
    visit({ ...DEFAULTS, expression, weights, support, word: "ab", states: "12" });
  } catch (error) {
    showError(view, asRefusal(error));
  }
});
update(view);
