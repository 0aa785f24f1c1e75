// The picture, the run and what can be taken away.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { browser, example, marked, onPage, settled, shell, shows } from "./harness.js";

onPage("the paper's example", async (page) => {
  await shows(page, "[data-supports~=lincomb]", "ExtDist(a*.b*+a*,a*.b*,a*.b*.a*+[3]*>a*)");
  await shows(page, "[data-supports~=gradcomb]", "weight 3");
  await shows(page, "#derivatives details", "takes only the weights bool");
  await shows(page, "#finite", "infinite under lincomb");
  await shows(page, "#growth svg", "gradcomb");
  await page.fill("[name=word]", "aab");
  await shows(page, "[data-supports~=gradcomb]", "weight 0");
  await page.fill("[name=depth]", "");
  await page.click("#derivatives [data-key=gradcomb]");
  await shows(page, "#counts", /gradcomb over nat: 7 states.*complete/);
});

onPage("an open state expands, by mouse and by keyboard", async (page) => {
  await page.fill("[name=expression]", "a.b.c.d.e");
  await page.fill("[name=word]", "");
  await shows(page, "#counts", "3 states");
  await page.click("#picture .state.open");
  await shows(page, "#counts", "4 states");
  await shows(page, "#selected", "c.d.e");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await shows(page, "#counts", "5 states");
  assert.deepEqual(await marked(page, ".open"), [4]);
});

onPage("the run is highlighted step by step", async (page) => {
  await page.selectOption("#gallery", { label: "Binary numbers" });
  await shows(page, "#reached", "After 4 letters: states 0, 1");
  await page.click("#run button >> nth=0");
  assert.deepEqual(await marked(page, ".reached"), [0]);
  await page.click("#forward");
  assert.deepEqual(await marked(page, ".reached"), [0, 1]);
  assert.equal(await page.locator("#picture .arrow.taken").count(), 2);
});

onPage("an error is marked at its place", async (page) => {
  await page.fill("[name=expression]", "a.Mux(b,c)");
  await shows(page, "#error", "Max");
  assert.match(await page.textContent("#mirror mark"), /^Mux/);
  await page.fill("[name=expression]", "a");
  await page.locator("#error").waitFor({ state: "hidden" });
});

onPage("the URL holds the whole view", async (page) => {
  await page.click("text=Walk the pump");
  await shows(page, "#command", "--max-depth 0");
  await page.click("#back");
  await settled(page);
  await page.click("#picture .state.open");
  await shows(page, "#selected", "State");
  await page.click("#zoom-in");
  await page.waitForURL(/camera=/);
  const other = await browser.newPage();
  await other.goto(page.url());
  await shows(other, "#selected", "State");
  for (const id of ["#counts", "#reached", "#selected", "#command"]) {
    assert.equal(await other.textContent(id), await page.textContent(id));
  }
  assert.equal(await other.getAttribute("#picture svg", "viewBox"), await page.getAttribute("#picture svg", "viewBox"));
  await other.close();
});

onPage("a download is what the command line writes", async (page) => {
  const command = (await page.textContent("#command")).replace("derivata", '"$DERIVATA"');
  for (const format of ["svg", "tikz", "dot", "json"]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#downloads [value=${format}]`)]);
    assert.equal(readFileSync(await download.path(), "utf8"), shell(`${command} --format ${format} 2>/dev/null`));
  }
});

onPage("expanding a state leaves the others where they were", async (page) => {
  const places = () => page.$$eval("#picture .state", (states) => states.map((state) => {
    const [inPicture, onScreen] = [state.getBBox(), state.getBoundingClientRect()];
    return { place: [inPicture.x, inPicture.y], x: onScreen.x, y: onScreen.y };
  }));
  for (const labels of ["terms", "numbers"]) {
    await example(page, "A later factor freezes it again");
    await page.selectOption("[name=labels]", labels);
    await settled(page);
    for (let round = 0; round < 4; round++) {
      const [before, state] = [await places(), page.locator("#picture .state.open").first()];
      const id = await state.getAttribute("data-node");
      await state.dispatchEvent("click");
      await shows(page, "#selected", `State ${id},`);
      const after = await places();
      assert.ok(!(await marked(page, ".open")).includes(Number(id)));
      assert.deepEqual(after.slice(0, before.length).map(({ place }) => place), before.map(({ place }) => place));
      // The picture may slide to show a new state, but is not zoomed.
      assert.ok(Math.abs(after[1].y - after[0].y - before[1].y + before[0].y) < 1);
    }
  }
});

onPage("a large automaton is walked state by state, or read as a table", async (page) => {
  await example(page, "A walk through 1,024 states");
  await shows(page, "#counts", /1,024 states.*Around state 13:/);
  const shown = await marked(page, ".state");
  assert.ok(shown.length <= 20 && shown.includes(13));
  const last = shown.at(-1);
  await page.click(`#picture [data-node="${last}"]`);
  await shows(page, "#counts", `Around state ${last}:`);
  assert.ok((await marked(page, ".state")).some((state) => !shown.includes(state)));
  await page.click("#run button >> nth=1");
  await shows(page, "#counts", "Around state 1:");
  await page.click("#as-table");
  await shows(page, "#page", "States 0 to 99");
  await page.click("#later");
  await shows(page, "#page", "States 100 to 199");
});

onPage("numbers come with a legend, in either direction", async (page) => {
  await example(page, "Its figure of 25 states");
  assert.equal(await page.locator("#legend div").count(), 25);
  await shows(page, "#legend .reached", "ExtDist(b*,b*,b*.a*)");
  for (const layout of ["down", "right"]) {
    await page.selectOption("[name=layout]", layout);
    await shows(page, "#command", `--labels numbers --layout ${layout}`);
    assert.equal(await page.$eval("#picture svg", (svg) => svg.getBBox().width > svg.getBBox().height), layout === "right");
  }
});

onPage("typing drops the requests that it outdates", async (page) => {
  const held = new Promise((resolve) => page.route("**/api/growth", (route) => resolve(route.request()), { times: 1 }));
  await page.fill("[name=expression]", "a.b");
  const request = await held;
  await Promise.all([page.waitForEvent("requestfailed", (failed) => failed === request), page.fill("[name=expression]", "a.c")]);
});

onPage("a regex's run shows the characters that were typed", async (page) => {
  await page.selectOption("#gallery", { label: "A regex" });
  await shows(page, "#run", "εme@x.com");
  const labels = await page.locator("#picture .label").allTextContents();
  assert.deepEqual([...new Set(labels)].sort(), ["@", "\\.", "\\w", "c", "m", "o"]);
  assert.doesNotMatch(await page.textContent("#derivatives"), /u\{/);
  await page.fill("[name=depth]", "-1");
  await page.locator("[name=depth][aria-invalid=true]").waitFor();
});

onPage("a letter named <script> is text", async (page) => {
  await page.fill("[name=expression]", "'<script>'.'<img src=x onerror=alert(1)>'");
  await page.fill("[name=word]", "'<script>'");
  for (const part of ["#picture", "#run", "#command"]) await shows(page, part, "<script>");
  await shows(page, "#derivatives", "<img src=x");
  assert.equal(await page.locator("main script, main img").count(), 0);
});

