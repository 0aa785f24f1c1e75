// Each thing that the library does, as the page reaches it.

import assert from "node:assert/strict";

import { example, marked, onPage, settled, shell, shows } from "./harness.js";

const texts = (page, selector) => page.locator(selector).allTextContents();
const card = (support) => `[data-supports~=${support}]`;

onPage("a derivative is drawn as a value", async (page) => {
  assert.deepEqual(await texts(page, `${card("gradcomb")} .function`), ["ExtDist"]);
  assert.deepEqual(await texts(page, `${card("gradcomb")} li:last-child :is(.coefficient, .state)`), ["a*.b*.a*", "3", "a*"]);
  await example(page, "One term or two");
  assert.deepEqual(await texts(page, `${card("maybe")} .state`), ["b+c"]);
  assert.deepEqual(await texts(page, `${card("set")} .state`), ["b", "c"]);
});

onPage("stepping through the word updates the cards, from either end", async (page) => {
  await page.fill("[name=expression]", "'id'.b.c");
  await page.fill("[name=word]", "id b c");
  await shows(page, "#reached", "After 3 letters");
  await page.click("#run button >> nth=1");
  await shows(page, `${card("set")} .state`, /^b\.c$/);
  await page.click("#show-more");
  await page.selectOption("[name=direction]", "right");
  await shows(page, `${card("set")} .state`, /^'id'\.b$/);
});

onPage("two supports run one word side by side", async (page) => {
  await example(page, "Brzozowski beside Antimirov");
  await shows(page, "#counts", "maybe over bool: 8 states");
  await shows(page, "#counts2", "set over bool: 4 states");
  await shows(page, "#badge2", "finite");
  await page.click("#back");
  await shows(page, "#reached", /After 2 letters: state \d under maybe; states 0, 2 under set/);
  assert.equal(await page.locator("#picture2 .reached").count(), 2);
  const [left, right] = [await page.locator("#picture").boundingBox(), await page.locator("#picture2").boundingBox()];
  assert.ok(left.x + left.width < right.x);
});

onPage("the table has every support that fits", async (page) => {
  assert.deepEqual(await texts(page, "#supports td:first-child"), ["lincomb", "gradcomb", "gradlin", "multilin", "det", "broken"]);
  assert.deepEqual((await texts(page, "#supports tr:nth-child(2) td")).slice(1, 4), ["7", "14", "finite"]);
  await shows(page, "#supports tr:first-child", /∞.*infinite/);
  await page.click("#supports [data-key=beside-gradcomb]");
  await shows(page, "#counts2", "gradcomb");
});

const SHOWN = {
  "Mohri's subsets: det": ["#counts", /det over.*complete/],
  "Several initial states: broken": ["#picture .initial", "2"],
  "A word twice: capture": ["#matches td", "ab"],
  "Every way to match": ["#matches", "3 ways"],
  "Shuffle": ["#derivatives h3", "weight 2"],
  "Reversal": ["#derivatives h3", "weight true"],
  "Longest run of a: arctic": ["#derivatives h3", "weight 2"],
  "Coefficients that grow as a square": ["#finite", /largest coefficient.*(quadratic|degree 2)/],
  "An extended regex": ["#derivatives h3", "weight true"],
  "An SMT-LIB script": ["#derivatives h3", "weight true"],
  "A warning: + is the sum": ["#warnings", "regex"],
  "Minimised": ["#counts", " 3 states"],
  "Reduced to least dimension": ["#counts", " 2 states"],
  "Is it empty?": ["#empty", /: empty/],
  "Is one inside the other?": ["#questions", /different.*ba.*subset/s],
  "Are they equivalent?": ["#equiv", "equivalent"],
  "A recurrence": ["#growth table", "total(d) ="],
  "A family, on a log scale": ["#growth", /log scale.*2\*2\^n/s],
};

onPage("every example of the gallery works, and its command runs", async (page) => {
  const labels = (await texts(page, "#gallery optgroup option"));
  assert.deepEqual(Object.keys(SHOWN).filter((label) => !labels.includes(label)), []);
  for (const label of labels) {
    await example(page, label);
    assert.ok(await page.isHidden("#error"), label);
    assert.equal(await page.isVisible("#warnings"), label.includes("warning"), label);
    const states = (await page.textContent("#counts")).match(/: ([\d,]+) state/)[1].replace(",", "");
    const command = (await page.textContent("#command")).replace("derivata", '"$DERIVATA"');
    assert.equal(JSON.parse(shell(`${command} --format stats 2>/dev/null`)).counts.states, Number(states), label);
    if (label in SHOWN) await shows(page, ...SHOWN[label]);
  }
});

onPage("a saved automaton opens with its states, and goes on", async (page) => {
  const text = shell(`"$DERIVATA" explore 'Cap(a*.a*,b*.b*)' --define 'Cap(x,y)=x+y' --max-depth 1 --expand 2 --format json`);
  const open = (text) => page.setInputFiles("#file", { name: "saved.json", mimeType: "application/json", buffer: Buffer.from(text) });
  await open(text);
  await shows(page, "#command", "--load saved.json");
  assert.equal(await page.inputValue("[name=expression]"), "Cap(a*.a*,b*.b*)");
  const { states } = JSON.parse(text);
  assert.deepEqual(await marked(page, ".open"), states.filter(({ open }) => open).map(({ id }) => id));
  await page.click('#picture [data-node="1"]');
  await shows(page, "#counts", `${states.length + 1} states`);
  await open(text.slice(0, -40));
  await shows(page, "#error", "line");
  await page.fill("[name=expression]", "a.b");
  await shows(page, "#command", "explore a.b");
  await settled(page);
});
