// Pan and zoom, by pointer, wheel and keys.

import { byId } from "./dom.js";

const STEP = 1.25;
/** The least zoom that the picture takes by itself. */
const READABLE = 0.62;
const MARGINS = 24;
/** Pixels that a pointer may move and still click. */
const SLACK = 4;

export class Camera {
  /** The point of the picture in the middle of the frame, and the pixels for each of its units. */
  #x = 0;
  #y = 0;
  #zoom = 1;
  #isFitted = true;
  /** @type {Map<number, PointerEvent>} */
  #pointers = new Map();
  #travel = 0;

  /**
   * @param {import("./view.js").Side} side
   * @param {(camera: string) => void} moved
   */
  constructor(side, moved) {
    const frame = (this.frame = byId(`picture${side}`));
    this.moved = moved;
    new ResizeObserver(() => this.#draw()).observe(frame);
    byId(`zoom-in${side}`).addEventListener("click", () => this.#move(0, 0, STEP));
    byId(`zoom-out${side}`).addEventListener("click", () => this.#move(0, 0, 1 / STEP));
    byId(`fit${side}`).addEventListener("click", () => {
      const svg = frame.querySelector("svg");
      if (svg) this.#fit(svg, 0);
      this.#move(0, 0, 1);
    });
    frame.addEventListener("keydown", (event) => this.#press(event));
    frame.addEventListener("wheel", (event) => this.#turn(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => {
      this.#pointers.set(event.pointerId, event);
      this.#travel = 0;
    });
    addEventListener("pointermove", (event) => this.#drag(event));
    addEventListener("pointerup", (event) => this.#pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    // The end of a drag is no click.
    frame.addEventListener("click", (event) => this.#travel > SLACK && event.stopPropagation(), true);
  }

  /** @param {string} camera as `moved` was given it */
  set(camera) {
    const [x, y, zoom] = camera.split(",").map(Number);
    this.#isFitted = !(Number.isFinite(x + y + zoom) && zoom > 0);
    if (!this.#isFitted) [this.#x, this.#y, this.#zoom] = [x, y, zoom];
    this.#draw();
  }

  /** Where it is now, as `set` takes it. */
  get place() {
    return `${this.#x.toFixed(1)},${this.#y.toFixed(1)},${this.#zoom.toPrecision(4)}`;
  }

  /** @param {Element[]} elements are brought into the frame by the least move, the first of them above all */
  reveal(elements) {
    const outer = this.frame.getBoundingClientRect();
    let [right, down] = [0, 0];
    for (const inner of elements.map((element) => element.getBoundingClientRect()).reverse()) {
      right = Math.max(Math.min(right, outer.right - inner.right - SLACK), outer.left - inner.left + SLACK);
      down = Math.max(Math.min(down, outer.bottom - inner.bottom - SLACK), outer.top - inner.top + SLACK);
    }
    if (right || down) this.#move(right, down, 1);
  }

  /**
   * Shows the whole picture, or else as much as fits round the state of interest.
   * @param {SVGSVGElement} svg
   * @param {number} leastZoom
   */
  #fit(svg, leastZoom) {
    const whole = svg.getBBox();
    const state = svg.querySelector(".selected") ?? svg.querySelector(".reached") ?? svg.querySelector(".state");
    const part = state instanceof SVGGraphicsElement ? state.getBBox() : whole;
    const fitting = Math.min(this.frame.clientWidth / (whole.width + MARGINS), this.frame.clientHeight / (whole.height + MARGINS));
    this.#zoom = Math.min(Math.max(fitting, leastZoom), 1.25);
    const centre = (/** @type {"x" | "y"} */ start, /** @type {"width" | "height"} */ length, /** @type {number} */ pixels) => {
      const middle = whole[start] + whole[length] / 2;
      const play = Math.max(whole[length] + MARGINS - pixels / this.#zoom, 0) / 2;
      return Math.min(Math.max(part[start] + part[length] / 2, middle - play), middle + play);
    };
    [this.#x, this.#y] = [centre("x", "width", this.frame.clientWidth), centre("y", "height", this.frame.clientHeight)];
  }

  #draw() {
    const svg = this.frame.querySelector("svg");
    const { clientWidth, clientHeight } = this.frame;
    if (!svg || !clientWidth) return;
    if (this.#isFitted) {
      this.#fit(svg, READABLE);
    }
    const [width, height] = [clientWidth / this.#zoom, clientHeight / this.#zoom];
    svg.setAttribute("viewBox", `${this.#x - width / 2} ${this.#y - height / 2} ${width} ${height}`);
  }

  /**
   * Shifts the picture by pixels, and zooms it round a point counted from the frame's middle.
   * @param {number} right
   * @param {number} down
   * @param {number} factor
   */
  #move(right, down, factor, [aroundX, aroundY] = [0, 0]) {
    const zoom = Math.min(Math.max(this.#zoom * factor, 0.03), 6);
    const x = this.#x + (aroundX - right) / this.#zoom - aroundX / zoom;
    const y = this.#y + (aroundY - down) / this.#zoom - aroundY / zoom;
    this.moved(`${x.toFixed(1)},${y.toFixed(1)},${zoom.toPrecision(4)}`);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    /** @type {Record<string, [number, number, number]>} */
    const moves = {
      ArrowLeft: [60, 0, 1], ArrowRight: [-60, 0, 1], ArrowUp: [0, 60, 1], ArrowDown: [0, -60, 1],
      "+": [0, 0, STEP], "=": [0, 0, STEP], "-": [0, 0, 1 / STEP],
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in moves)) return;
    event.preventDefault();
    this.#move(...moves[event.key]);
  }

  /** @param {WheelEvent} event */
  #turn(event) {
    // The wheel scrolls the page until the picture has been clicked.
    if (!event.ctrlKey && !this.frame.contains(document.activeElement)) return;
    event.preventDefault();
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    const factor = STEP ** -Math.min(Math.max(event.deltaY / 50, -1), 1);
    this.#move(0, 0, factor, [event.clientX - left - width / 2, event.clientY - top - height / 2]);
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    this.#pointers.set(event.pointerId, event);
    const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    this.#travel += Math.hypot(right, down);
    if (this.#travel <= SLACK) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    const gap = (/** @type {PointerEvent} */ finger) => (other ? Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1 : 1);
    this.#move(right / this.#pointers.size, down / this.#pointers.size, gap(event) / gap(last));
  }
}
