// The growth plot, and the law of each support.

import { Refusal } from "./api.js";
import { byId, make, note, picture, row, table } from "./dom.js";

/** @typedef {{svg: string, laws: {supports: string[], law: string, recurrence: string[]}[]}} Growth */

const TITLE_HEIGHT = 40;

/** @param {Growth | Refusal} answer */
export function showGrowth(answer) {
  if (answer instanceof Refusal) return byId("growth").replaceChildren(note(answer.message));
  // The plot's two panels are shown apart, so that a narrow screen can stack them.
  const panels = ["The states", "Their size or their transitions"].map((ariaLabel, half) => {
    const svg = Object.assign(picture(answer.svg), { role: "img", ariaLabel });
    const { width, height } = svg.viewBox.baseVal;
    svg.querySelector("text")?.remove();
    for (const size of ["width", "height"]) svg.removeAttribute(size);
    svg.setAttribute("viewBox", `${(half * width) / 2} ${TITLE_HEIGHT} ${width / 2} ${height - TITLE_HEIGHT}`);
    return svg;
  });
  const rows = answer.laws.map(({ supports, law, recurrence }) => {
    return row(supports.join(", "), make("div", "", law, ...recurrence.map((line) => make("code", "", line))));
  });
  byId("growth").replaceChildren(...panels, table(["Supports", "States"], rows));
}
