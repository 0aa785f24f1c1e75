// Holds the view, and asks again for whatever a change outdates.

import { Channel, Refusal, asRefusal, post } from "./api.js";
import { AutomatonPanel } from "./automaton.js";
import { markSupports, showDerivatives, showMatches } from "./derivatives.js";
import { byId } from "./dom.js";
import { open, unload } from "./files.js";
import { markVerdicts, showFiniteness, showSupports } from "./finiteness.js";
import { fillFields, showError, showWarnings, watchFields } from "./form.js";
import { GALLERY, watchGallery } from "./gallery.js";
import { showGrowth } from "./growth.js";
import { watchQuestions } from "./questions.js";
import { showCommand, watchTakeaways } from "./takeaway.js";
import { DEFAULTS, NARROW, UNTOUCHED, extent, fromUrl, meaning, style, toUrl, wholeNumber } from "./view.js";

/** @import { View } from "./view.js" */

const TYPING_PAUSE = 120;

const FIRST = { ...DEFAULTS, ...GALLERY[0].examples[0][1] };
let view = fromUrl() ?? FIRST;
let [typing, saving] = [0, 0];

/**
 * A channel whose answers name supports, which are then marked.
 * @template Answer
 * @param {string} route
 * @param {string} panel
 * @param {(answer: Answer | Refusal, update: typeof visit) => void} show
 */
function channel(route, panel, show) {
  return new Channel(route, byId(panel), (/** @type {Answer | Refusal} */ answer) => {
    show(answer, visit);
    mark();
  });
}

const automaton = new AutomatonPanel(() => view, update, (answer) => {
  const refusal = answer instanceof Refusal ? answer : null;
  // Where only the pane is at fault, as when it cannot be minimised, the other answers stand.
  const fault = /^(minimize|reduce)$/.test(refusal?.field ?? "") ? null : refusal;
  showError(view, fault);
  showWarnings("automaton", answer instanceof Refusal ? [] : (answer.warnings ?? []));
  // What is shown then belongs to an earlier input.
  for (const part of document.querySelectorAll(".result")) part.toggleAttribute("inert", fault !== null);
  document.body.classList.toggle("stale", fault !== null);
  if (!refusal) showCommand(view, automaton.first);
});
const derivatives = channel("derive", "derivatives", showDerivatives);
const supports = channel("supports", "supports", showSupports);
const finiteness = channel("finite", "finite", (/** @type {import("./finiteness.js").Finiteness | Refusal} */ answer) => showFiniteness(answer, view, visit));
const matches = new Channel("match", byId("matches"), showMatches);
const growth = new Channel("growth", byId("growth"), showGrowth);
const askQuestions = watchQuestions(visit, showWarnings);

function mark() {
  markSupports(view);
  markVerdicts(view);
}

/** Asks in the order of the page, since the server takes only a few requests at a time. */
function ask() {
  clearTimeout(typing);
  const [sense, { word, support, scale }] = [meaning(view), view];
  automaton.ask();
  derivatives.ask({ ...sense, word, step: wholeNumber(view.step) });
  finiteness.ask({ ...sense, support });
  const mayHaveGroups = view.syntax !== "smtlib" && (view.syntax === "monadic" ? /\(\?</ : /\(/).test(view.expression);
  if (mayHaveGroups) matches.ask({ ...sense, word });
  else {
    matches.drop();
    showMatches(null);
  }
  supports.ask(sense);
  askQuestions(view);
  growth.ask({ ...sense, scale });
  mark();
}

/** @param {Partial<View>} change */
function apply(change) {
  const differs = (/** @type {(of: View) => unknown} */ part) => JSON.stringify(part({ ...view, ...change })) !== JSON.stringify(part(view));
  // State numbers and places in the picture mean nothing in another automaton.
  const isOther = differs((of) => extent({ ...of, expand: "" }));
  if (differs((of) => [meaning(of), of.support])) unload();
  const forgotten = {
    ...(differs((of) => [style(of), of.versus]) ? { camera: "", camera2: "" } : {}),
    ...(differs((of) => of.versus) ? { expand2: "", selected2: "", from2: "" } : {}),
    ...(isOther ? UNTOUCHED : {}),
    ...("word" in change ? { step: "" } : {}),
  };
  view = { ...view, ...forgotten, ...change };
  fillFields(view);
  clearTimeout(saving);
  saving = setTimeout(() => history.replaceState(null, "", toUrl(view)), TYPING_PAUSE);
}

/** @param {Partial<View>} change */
function update(change) {
  apply(change);
  if (/^camera2?$/.test(Object.keys(change).join())) automaton.aim();
  else ask();
}

/** @param {Partial<View>} change is a new entry in the browser's history */
function visit(change) {
  history.replaceState(null, "", toUrl(view));
  update(change);
  history.pushState(null, "", toUrl(view));
}

/** @param {() => Promise<void>} action whose failure is shown under the expression */
function reporting(action) {
  return () => action().catch((error) => showError(view, asRefusal(error)));
}

watchFields((change) => {
  apply(change);
  automaton.outdate();
  clearTimeout(typing);
  typing = setTimeout(ask, TYPING_PAUSE);
});
watchGallery((example) => visit({ ...DEFAULTS, ...example }));
watchTakeaways(() => view, automaton.first);
addEventListener("popstate", () => update(fromUrl() ?? FIRST));
NARROW.addEventListener("change", () => update({ camera: "", camera2: "" }));

byId("random").addEventListener("click", reporting(async () => {
  const { weights, support, versus } = view;
  const { expression } = await (await post("random", { weights, support, seed: Math.floor(Math.random() * 2 ** 32) })).json();
  visit({ ...DEFAULTS, expression, weights, support, versus, word: "ab", states: "12" });
}));
const chooser = /** @type {HTMLInputElement} */ (byId("file"));
byId("open").addEventListener("click", () => chooser.click());
chooser.addEventListener("change", reporting(async () => {
  const [file] = chooser.files ?? [];
  chooser.value = "";
  if (!file) return;
  await open(file, view, visit);
  ask();
}));
update(view);
