// Building the page. Users' text only ever becomes text nodes.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/** @param {...(Node | string)} children */
export function note(...children) {
  return make("p", "faint", ...children);
}

/** @param {string} word */
export function wordCode(word) {
  return make("code", "", word || "ε");
}

/** @param {string} reason from the server, which advises options that the page does not have */
export function sentence(reason) {
  return `${reason.charAt(0).toUpperCase()}${reason.slice(1).replace(/; raise --.*/, "; the command line goes further")}.`;
}

/**
 * @param {string[]} heads
 * @param {HTMLElement[]} rows
 */
export function table(heads, rows) {
  const head = make("tr", "", ...heads.map((name) => make("th", "", name)));
  return make("table", "", make("thead", "", head), make("tbody", "", ...rows));
}

/** @param {...(Node | string)} cells */
export function row(...cells) {
  return make("tr", "", ...cells.map((cell) => make("td", "", cell)));
}

/**
 * @param {string} label
 * @param {() => void} act
 * @param {string} key names the button across redraws, so that it keeps the focus
 */
export function button(label, act, key) {
  const element = make("button", "", label);
  element.dataset.key = key;
  element.addEventListener("click", act);
  return element;
}

/**
 * Replaces the children, and moves the focus to the new element with the same key.
 * @param {Element} parent
 * @param {...(Node | string)} children
 */
export function redraw(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  parent.replaceChildren(...children);
  const heir = key && parent.querySelector(`[data-key="${key}"]`);
  if (heir instanceof HTMLElement || heir instanceof SVGElement) heir.focus({ preventScroll: true });
}

/** @param {string} text a picture from the server */
export function picture(text) {
  const root = document.importNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement, true);
  if (!(root instanceof SVGSVGElement)) throw new Error("the picture cannot be read");
  return root;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
