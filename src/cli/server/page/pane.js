// One support's automaton: a picture, a neighbourhood or a table, and its selected state.

import { Channel, Refusal } from "./api.js";
import { Camera } from "./camera.js";
import { button, byId, counted, make, note, redraw, row } from "./dom.js";
import { livened } from "./drawing.js";
import { loaded } from "./files.js";
import { extent, style, wholeNumber } from "./view.js";

/** @import { Drawing, Row, State } from "./drawing.js" */
/** @import { Side, Update, View } from "./view.js" */

const ROWS = 100;
/** @type {Record<string, string>} */
const ENDINGS = {
  complete: "complete",
  "max-depth": "stopped at the depth cap",
  "max-states": "stopped at the state cap",
  "max-memory": "stopped at the server's memory cap",
  timeout: "stopped at the server's time cap",
};

export class Pane {
  /** @type {Drawing | null} */
  drawing = null;
  #side;
  #view;
  #update;
  #camera;
  #states;
  #selection;
  /** The automaton that was last asked for, and the one that proved too large to draw. */
  #asked = "";
  #tooLarge = "";
  /** The states that the picture last moved to show. */
  #revealed = "";
  /** The number of states before a click expanded one. */
  #known = Infinity;

  /**
   * @param {Side} side
   * @param {() => View} view
   * @param {Update} update
   * @param {(answer: Drawing | Refusal) => void} answered
   */
  constructor(side, view, update, answered) {
    this.root = /** @type {HTMLElement} */ (/** @type {HTMLTemplateElement} */ (byId("pane")).content.children[0].cloneNode(true));
    this.root.querySelectorAll("[id]").forEach((part) => (part.id += side));
    byId("panes").append(this.root);
    this.#side = side;
    this.#view = view;
    this.#update = update;
    this.#camera = new Camera(side, (camera) => update({ [`camera${side}`]: camera }));
    this.#selection = new Channel("state", this.#part("selected"), (/** @type {State | Refusal} */ state) => this.#showState(state));
    this.#states = new Channel("automaton", this.#part("picture"), (/** @type {Drawing | Refusal} */ answer) => {
      this.root.classList.toggle("refused", answer instanceof Refusal);
      if (answer instanceof Refusal) this.#part("counts").textContent = answer.message;
      else this.#draw(answer);
      answered(answer);
    });
    const turn = (/** @type {number} */ rows) => {
      const from = (this.drawing?.rows[0]?.id ?? 0) + rows;
      if (from >= 0 && from < (this.drawing?.counts.states ?? 0)) update({ [`from${side}`]: String(from) });
    };
    this.#part("earlier").addEventListener("click", () => turn(-ROWS));
    this.#part("later").addEventListener("click", () => turn(ROWS));
  }

  /** @param {string} name */
  #part(name) {
    return byId(name + this.#side);
  }

  /** The letters of the word that have been read. */
  get step() {
    return Math.min(wholeNumber(this.#view().step) ?? Infinity, (this.drawing?.run.length ?? 1) - 1);
  }

  /** The request for these states. */
  get query() {
    return { ...extent(this.#view(), this.#side), ...(this.#side ? {} : loaded()) };
  }

  ask() {
    const view = this.#view();
    this.#asked = JSON.stringify({ ...this.query, expand: [] });
    const isNear = view.near || this.#asked === this.#tooLarge;
    const reached = this.drawing?.run.slice(0, this.step + 1).findLast(({ states }) => states.length)?.states[0];
    const around = isNear ? (wholeNumber(view[`selected${this.#side}`]) ?? reached ?? 0) : null;
    this.#states.ask({ ...this.query, ...style(view), around, word: view.word, state: wholeNumber(view[`from${this.#side}`]) ?? 0 });
    this.#highlight();
  }

  /** Stops waiting for an answer that has been overtaken. */
  outdate() {
    this.#states.drop();
    this.#selection.drop();
    this.#part("picture").ariaBusy = String(!this.root.hidden);
  }

  aim() {
    this.#camera.set(this.#view()[`camera${this.#side}`]);
  }

  /** Whether the whole automaton is past the limit of a drawing. */
  get isTooLarge() {
    return this.#asked === this.#tooLarge;
  }

  /**
   * @param {number} id
   * @param {boolean} isOpen
   */
  #choose(id, isOpen) {
    // While an answer is awaited, the numbers on screen may be another automaton's.
    if (!this.drawing || this.#part("picture").ariaBusy === "true" || this.root.classList.contains("refused")) return;
    const [side, { expanded, near, counts }] = [this.#side, this.drawing];
    // The run's expansions are kept too, so that the state keeps its number when the word changes.
    const change = { [`selected${side}`]: String(id), [`expand${side}`]: (isOpen ? [...expanded, id] : expanded).join(",") };
    const holdsStill = !near && !this.#view().tidy && !this.#view().table;
    if (isOpen && holdsStill) this.#known = counts.states;
    this.#update({ ...change, [`camera${side}`]: holdsStill ? this.#camera.place : "" });
  }

  /** @param {Drawing} drawing */
  #draw(drawing) {
    const [old, text] = [this.drawing, drawing].map((of) => of?.svg ?? of?.near?.svg);
    this.drawing = drawing;
    if (drawing.no_svg) this.#tooLarge = this.#asked;
    const { counts, rows, near } = drawing;
    const size = `${counted(counts.states, "state")}, ${counted(counts.transitions, "transition")}`;
    const hint = near ? ` Around state ${near.state}: click another to walk there.` : counts.open ? " Click a dashed state to expand it." : "";
    const facts = ` over ${drawing.weights}: ${size}, ${ENDINGS[drawing.status] ?? drawing.status}.`;
    this.#part("counts").replaceChildren(make("b", "", drawing.support), facts, make("span", "hint", hint));
    if (text !== old) {
      const parts = text ? livened(text, (id, isOpen) => this.#choose(id, isOpen), (state) => this.#camera.reveal([state])) : null;
      redraw(this.#part("picture"), parts?.svg ?? "");
      this.#part("legend").replaceChildren(...(parts?.legend ?? []));
    }
    redraw(this.#part("rows"), ...rows.map((state) => this.#row(state)));
    const [first, last] = [rows[0]?.id ?? 0, rows.at(-1)?.id ?? 0];
    this.#part("page").textContent = `States ${first} to ${last}.`;
    this.#part("earlier").ariaDisabled = String(first === 0);
    this.#part("later").ariaDisabled = String(last + 1 >= counts.states);
    this.#highlight();
    const found = [...this.#part("picture").querySelectorAll(".state")].filter((state) => Number(state.getAttribute("data-node")) >= this.#known);
    this.#known = Infinity;
    this.#camera.reveal(found);
    // A neighbourhood follows the run, which is known only now.
    if (near && !drawing.no_svg) this.ask();
  }

  /** @param {Row} state */
  #row({ id, depth, open, final, term, leads, more_leads: more }) {
    const next = leads.map(([label, target]) => `${label}→${target}`).join(" ") + (more ? " …" : "");
    const line = row(button(open ? `${id}: expand` : String(id), () => this.#choose(id, open), String(id)), String(depth), final, term, open ? "open" : next);
    line.dataset.node = String(id);
    return line;
  }

  #highlight() {
    const [drawing, view] = [this.drawing, this.#view()];
    if (!drawing) return;
    const isTable = Boolean(view.table) || !(drawing.svg ?? drawing.near);
    this.#part("table").hidden = !isTable;
    this.#part("figure").hidden = isTable;

    const { states, arrows } = drawing.run[this.step];
    const selected = wholeNumber(view[`selected${this.#side}`]);
    for (const node of this.root.querySelectorAll("[data-node]")) {
      const id = Number(node.getAttribute("data-node"));
      node.classList.toggle("reached", states.includes(id));
      node.classList.toggle("selected", id === selected);
    }
    const taken = new Set(arrows.map(String));
    for (const arrow of this.root.querySelectorAll("[data-from]")) {
      arrow.classList.toggle("taken", taken.has(`${arrow.getAttribute("data-from")},${arrow.getAttribute("data-to")}`));
    }
    this.aim();
    const [before, legend] = [this.#revealed, this.#part("legend")];
    this.#revealed = `${states}`;
    if (before !== this.#revealed && !isTable) {
      if (before && view[`camera${this.#side}`]) this.#camera.reveal([...this.#part("picture").querySelectorAll(".reached")]);
      const entry = legend.querySelector(".reached");
      if (entry instanceof HTMLElement) legend.scrollTop = entry.offsetTop - legend.clientHeight / 2;
    }

    if (selected !== null) return void this.#selection.ask({ ...this.query, state: selected });
    this.#selection.drop();
    this.#part("selected").replaceChildren();
  }

  /** @param {State | Refusal} state */
  #showState(state) {
    if (state instanceof Refusal) return this.#part("selected").replaceChildren(note(state.message));
    const facts = make("span", "faint", `State ${state.id}, at depth ${state.depth}, with the final weight ${state.final}: `);
    this.#part("selected").replaceChildren(Object.assign(make("p", "", facts, make("code", "", state.term)), { tabIndex: 0 }));
  }
}
