// The automaton as a picture or a table, the run of the word, and the selected state.

import { Channel, Refusal } from "./api.js";
import { Camera } from "./camera.js";
import { button, byId, counted, make, picture, redraw } from "./dom.js";
import { extent, wholeNumber } from "./view.js";

/** @import { Update, View } from "./view.js" */
/** @typedef {{id: number, depth: number, open: boolean, final: string, term: string}} State */
/** @typedef {State & {next: [string, number][], more: number}} Row */
/** @typedef {{letter: string | null, states: number[], arrows: [number, number][]}} Step */
/**
 * @typedef {object} Drawing
 * @property {string} weights
 * @property {string} status
 * @property {{states: number, transitions: number, open: number}} counts
 * @property {string | null} svg
 * @property {string | null} no_svg
 * @property {Row[]} rows
 * @property {number} letters
 * @property {Step[]} run
 * @property {number[]} expanded
 */

const ROWS = 100;
/** @type {Record<string, string>} */
const ENDINGS = {
  complete: "complete",
  "max-depth": "stopped at the depth cap",
  "max-states": "stopped at the state cap",
  "max-memory": "stopped at the server's memory cap",
  timeout: "stopped at the server's time cap",
};

export class AutomatonPanel {
  /** @type {Drawing | null} */
  #drawing = null;
  #view;
  #update;
  #camera;
  #states;
  #selection;
  /** What the picture last moved to show. */
  #revealed = "";

  /**
   * @param {() => View} view
   * @param {Update} update
   * @param {(refusal: Refusal | null) => void} answered
   */
  constructor(view, update, answered) {
    this.#view = view;
    this.#update = update;
    this.#camera = new Camera((camera) => update({ camera }));
    this.#selection = new Channel("state", byId("selected"), showState);
    this.#states = new Channel("automaton", byId("picture"), (/** @type {Drawing | Refusal} */ answer) => {
      if (!(answer instanceof Refusal)) this.#draw(answer);
      answered(answer instanceof Refusal ? answer : null);
    });
    const turn = (/** @type {number} */ rows) => {
      const from = (this.#drawing?.rows[0]?.id ?? 0) + rows;
      if (from >= 0 && from < (this.#drawing?.counts.states ?? 0)) update({ from: String(from) });
    };
    byId("earlier").addEventListener("click", () => turn(-ROWS));
    byId("later").addEventListener("click", () => turn(ROWS));
    byId("back").addEventListener("click", () => update({ step: String(Math.max(this.#step - 1, 0)) }));
    byId("forward").addEventListener("click", () => update({ step: String(this.#step + 1) }));
    byId("as-table").addEventListener("click", () => update({ table: view().table ? "" : "1" }));
    byId("fold").addEventListener("click", () => update({ expand: "", selected: "", camera: "" }));
  }

  /** The states that were expanded by hand or by the word's run. */
  get expanded() {
    return this.#drawing?.expanded ?? [];
  }

  get #step() {
    return Math.min(wholeNumber(this.#view().step) ?? Infinity, (this.#drawing?.run.length ?? 1) - 1);
  }

  ask() {
    const view = this.#view();
    this.#states.ask({ ...extent(view), word: view.word, state: wholeNumber(view.from) ?? 0 });
    this.#highlight();
  }

  /** Stops waiting for an answer that typing has overtaken. */
  outdate() {
    this.#states.drop();
    byId("picture").ariaBusy = "true";
  }

  aim() {
    this.#camera.set(this.#view().camera);
  }

  /**
   * @param {number} id
   * @param {boolean} isOpen
   */
  #choose(id, isOpen) {
    // While an answer is awaited, the numbers on screen may be another automaton's.
    if (byId("picture").ariaBusy === "true" || byId("results").classList.contains("stale")) return;
    // The run's expansions are kept too, so that the state keeps its number when the word changes.
    const expand = isOpen ? [...this.expanded, id] : this.expanded;
    this.#update({ selected: String(id), expand: expand.join(",") });
  }

  /** @param {Drawing} drawing */
  #draw(drawing) {
    const isNew = drawing.svg !== this.#drawing?.svg;
    this.#drawing = drawing;
    const { counts, rows } = drawing;
    const size = `${counted(counts.states, "state")}, ${counted(counts.transitions, "transition")}`;
    const hint = counts.open && drawing.svg ? ". Click a dashed state to expand it." : "";
    byId("counts").textContent = `${this.#view().support} over ${drawing.weights}: ${size}, ${ENDINGS[drawing.status] ?? drawing.status}${hint}`;
    if (isNew) redraw(byId("picture"), drawing.svg ? this.#livened(picture(drawing.svg)) : "");
    redraw(byId("rows"), ...rows.map((row) => this.#row(row)));
    const [first, last] = [rows[0]?.id ?? 0, rows.at(-1)?.id ?? 0];
    byId("page").textContent = `States ${first} to ${last}. ${drawing.no_svg ? `No picture: ${drawing.no_svg}.` : ""}`;
    byId("earlier").ariaDisabled = String(first === 0);
    byId("later").ariaDisabled = String(last + 1 >= counts.states);
    this.#highlight();
  }

  /** @param {SVGSVGElement} svg */
  #livened(svg) {
    svg.querySelector("title")?.remove();
    for (const state of /** @type {NodeListOf<SVGElement>} */ (svg.querySelectorAll(".state"))) {
      const isOpen = state.classList.contains("open");
      const choose = () => this.#choose(Number(state.dataset.node), isOpen);
      Object.assign(state, { tabIndex: 0, role: "button", ariaLabel: `${isOpen ? "Expand" : "Select"} state ${state.textContent}` });
      state.dataset.key = state.dataset.node;
      state.addEventListener("click", choose);
      state.addEventListener("keyup", (event) => event.key === "Tab" && this.#camera.reveal(state));
      state.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        choose();
      });
    }
    return svg;
  }

  /** @param {Row} row */
  #row(row) {
    const next = row.next.map(([letter, id]) => `${letter}→${id}`).join(" ") + (row.more ? ` and ${row.more} more` : "");
    const choose = button(row.open ? `${row.id}: expand` : String(row.id), () => this.#choose(row.id, row.open), String(row.id));
    const cells = [choose, String(row.depth), row.final, row.term, row.open ? "open" : next];
    const line = make("tr", "", ...cells.map((cell) => make("td", "", cell)));
    line.dataset.node = String(row.id);
    return line;
  }

  #highlight() {
    const [drawing, view, step] = [this.#drawing, this.#view(), this.#step];
    if (!drawing) return;
    const isTable = !drawing.svg || Boolean(view.table);
    byId("table").hidden = !isTable;
    byId("picture").hidden = byId("zoom").hidden = isTable;
    byId("as-table").hidden = !drawing.svg;
    byId("as-table").ariaPressed = String(isTable);
    byId("fold").hidden = !view.expand;

    const { states, arrows } = drawing.run[step];
    for (const node of document.querySelectorAll("[data-node]")) {
      const id = node.getAttribute("data-node");
      node.classList.toggle("reached", states.includes(Number(id)));
      node.classList.toggle("selected", id === view.selected);
    }
    const taken = new Set(arrows.map(String));
    for (const arrow of document.querySelectorAll("[data-from]")) {
      arrow.classList.toggle("taken", taken.has(`${arrow.getAttribute("data-from")},${arrow.getAttribute("data-to")}`));
    }
    this.#showRun(drawing, step);
    this.aim();
    const [before, focus] = [this.#revealed, `${states}`];
    this.#revealed = focus;
    const reached = byId("picture").querySelector(".reached");
    if (reached && before && before !== focus && !isTable) this.#camera.reveal(reached);

    const selected = wholeNumber(view.selected);
    if (selected === null) {
      this.#selection.drop();
      byId("selected").replaceChildren(make("p", "faint", "Select a state to see its whole term."));
    } else {
      this.#selection.ask({ ...extent(view), state: selected });
    }
  }

  /**
   * @param {Drawing} drawing
   * @param {number} step
   */
  #showRun({ run, letters }, step) {
    const { syntax, word, direction } = this.#view();
    const typed = syntax === "regex" ? [...word] : [];
    if (direction === "right") typed.reverse();
    const buttons = run.map(({ letter }, index) => {
      // A regex's letter may stand for many characters, of which the word has one.
      const shown = (index && typed.length === letters && typed[index - 1]) || letter;
      const element = button(shown ?? (index ? "?" : "ε"), () => this.#update({ step: String(index) }), String(index));
      element.className = index <= step ? "read" : "";
      element.ariaCurrent = index === step ? "step" : null;
      return element;
    });
    redraw(byId("run"), ...buttons);
    byId("back").ariaDisabled = String(step === 0);
    byId("forward").ariaDisabled = String(step === run.length - 1);
    const { states } = run[step];
    const listed = `${states.length > 1 ? "states" : "state"} ${states.slice(0, 20).join(", ")}${states.length > 20 ? ", …" : ""}`;
    const cut = run.length <= letters ? ` The run is shown for ${run.length - 1} of ${letters} letters.` : "";
    byId("reached").textContent = `After ${counted(step, "letter")}: ${states.length ? listed : "no state"}.${cut}`;
  }
}

/** @param {State | Refusal} state */
function showState(state) {
  if (state instanceof Refusal) return byId("selected").replaceChildren(make("p", "faint", state.message));
  const facts = `State ${state.id}, at depth ${state.depth}, with the final weight ${state.final}`;
  byId("selected").replaceChildren(make("p", "faint weight", facts), make("code", "", state.term));
}
