// What fits which screen, and the accessibility check.

import assert from "node:assert/strict";

import axe from "axe-core";

import { example, onPage, shows } from "./harness.js";

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const PHONE = { viewport: { width: 375, height: 700 }, colorScheme: "dark" };
const VARIED = ["Its figure of 25 states", "Brzozowski beside Antimirov", "Every way to match", "A warning: + is the sum", "An SMT-LIB script"];

async function isAccessible(page, label) {
  // The page's policy forbids a script tag.
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)), [], label);
}

// A browser's own bars leave about 650 pixels of such a screen.
for (const height of [768, 650]) {
  onPage(`a laptop shows the input, the verdict and the picture in ${height} pixels`, async (page) => {
    for (const label of ["The paper's example: infinite", ...VARIED]) {
      await example(page, label);
      for (const part of ["[name=expression]", ":is(.verdict, #badge):visible", "#picture", "#run"]) {
        const box = await page.locator(part).first().boundingBox();
        assert.ok(box.y >= 0 && box.y + box.height <= height, `${label}: ${part}`);
      }
      assert.ok((await page.locator("#picture").boundingBox()).height >= 180, label);
    }
  }, { viewport: { width: 1366, height } });
}

onPage("nothing is cut off on a phone", async (page) => {
  await page.click("#show-more");
  for (const label of ["The paper's example: infinite", ...VARIED, "A family, on a log scale"]) {
    await example(page, label);
    const cut = await page.$$eval("body :is(header, main) *:not(svg *, option, optgroup, .unseen)", (parts) => {
      const isCut = (part) => part.getBoundingClientRect().right > innerWidth || (part.clientWidth && part.scrollWidth > part.clientWidth + 4);
      return parts.filter(isCut).map((part) => part.outerHTML.slice(0, 80));
    });
    assert.deepEqual(cut, [], label);
  }
}, PHONE);

for (const [name, screen] of Object.entries({ "a laptop": LAPTOP, "a phone in the dark": PHONE })) {
  onPage(`it passes axe on ${name}`, async (page) => {
    await isAccessible(page, "at the start");
    for (const label of ["Brzozowski beside Antimirov", "Every way to match", "A warning: + is the sum", "Is one inside the other?"]) {
      await example(page, label);
      await isAccessible(page, label);
    }
    await page.click("#show-more");
    await page.click("#as-table");
    await page.click("#rows button >> nth=0");
    await shows(page, "#selected", "State 0");
    await isAccessible(page, "the table");
    await page.fill("[name=expression]", "a+");
    await shows(page, "#error", "+");
    await isAccessible(page, "an error");
    await page.click("#show-help");
    await isAccessible(page, "the help");
  }, screen);
}
