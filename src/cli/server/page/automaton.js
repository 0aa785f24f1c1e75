// The one or two panes, their switches, and the run of the word through both.

import { button, byId, counted, redraw } from "./dom.js";
import { Pane } from "./pane.js";
import { UNTOUCHED } from "./view.js";

/** @import { Refusal } from "./api.js" */
/** @import { Drawing } from "./drawing.js" */
/** @import { Update, View } from "./view.js" */

const LISTED = 20;

export class AutomatonPanel {
  #view;
  #update;

  /**
   * @param {() => View} view
   * @param {Update} update
   * @param {(answer: Drawing | Refusal) => void} answered by the first pane
   */
  constructor(view, update, answered) {
    this.#view = view;
    this.#update = update;
    this.first = new Pane("", view, update, (answer) => {
      answered(answer);
      this.#show();
    });
    this.second = new Pane("2", view, update, () => this.#show());
    byId("back").addEventListener("click", () => this.#stepTo(this.first.step - 1));
    byId("forward").addEventListener("click", () => this.#stepTo(this.first.step + 1));
    byId("fold").addEventListener("click", () => update(UNTOUCHED));
    for (const [id, key] of /** @type {const} */ ([["as-table", "table"], ["as-near", "near"], ["tidy", "tidy"]])) {
      byId(id).addEventListener("click", () => update({ [key]: view()[key] ? "" : "1", camera: "", camera2: "" }));
    }
  }

  get #panes() {
    return this.#view().versus ? [this.first, this.second] : [this.first];
  }

  ask() {
    this.second.root.hidden = !this.#view().versus;
    byId("stage").classList.toggle("compared", !this.second.root.hidden);
    if (this.second.root.hidden) this.second.outdate();
    this.#panes.forEach((pane) => pane.ask());
    this.#show();
  }

  outdate() {
    this.#panes.forEach((pane) => pane.outdate());
  }

  aim() {
    this.#panes.forEach((pane) => pane.aim());
  }

  /** @param {number} step */
  #stepTo(step) {
    const last = (this.first.drawing?.run.length ?? 1) - 1;
    this.#update({ step: String(Math.min(Math.max(step, 0), last)), selected: "", selected2: "" });
  }

  #show() {
    const [view, { drawing, step }] = [this.#view(), this.first];
    byId("as-table").ariaPressed = String(Boolean(view.table));
    byId("as-near").ariaPressed = String(Boolean(view.near));
    byId("as-near").hidden = this.#panes.every((pane) => pane.isTooLarge);
    byId("tidy").ariaPressed = String(Boolean(view.tidy));
    byId("expansions").hidden = !this.#panes.some((pane) => pane.drawing?.expanded.length);
    byId("fold").hidden = !view.expand && !view.expand2;
    if (!drawing) return;

    const { run, letters } = drawing;
    const typed = view.syntax === "monadic" ? [] : [...view.word];
    if (view.direction === "right") typed.reverse();
    const buttons = run.map(({ letter }, index) => {
      // A pattern's letter may stand for many characters, of which the word has one.
      const shown = (index && typed.length === letters && typed[index - 1].replace(/\s/, "␣")) || letter;
      const element = button(shown ?? (index ? "?" : "ε"), () => this.#stepTo(index), String(index));
      element.className = index <= step ? "read" : "";
      element.ariaCurrent = index === step ? "step" : null;
      return element;
    });
    redraw(byId("run"), ...buttons);
    byId("run").scrollLeft = buttons[step].offsetLeft - byId("run").clientWidth / 2;
    byId("back").ariaDisabled = String(step === 0);
    byId("forward").ariaDisabled = String(step === run.length - 1);

    const reached = this.#panes.flatMap(({ drawing, root }) => {
      const states = root.classList.contains("refused") ? undefined : drawing?.run[step]?.states;
      return states ? listed(states) + (view.versus ? ` under ${drawing?.support}` : "") : [];
    });
    const cut = run.length <= letters ? ` The run is shown for ${run.length - 1} of ${letters} letters.` : "";
    byId("reached").textContent = reached.length ? `After ${counted(step, "letter")}: ${reached.join("; ")}.${cut}` : "";
  }
}

/** @param {number[]} states */
function listed(states) {
  if (!states.length) return "no state";
  return `${states.length > 1 ? "states" : "state"} ${states.slice(0, LISTED).join(", ")}${states.length > LISTED ? ", …" : ""}`;
}
