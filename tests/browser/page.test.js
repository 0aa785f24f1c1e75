// Drives the real page in headless Chromium. `DERIVATA` names the program, and `CHROMIUM` may name the browser.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { chromium } from "playwright-core";

const shell = (script) => execFileSync("sh", ["-c", script], { encoding: "utf8" });

const server = spawn(process.env.DERIVATA, ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => server.kill());
const address = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? shell("command -v chromium || command -v chromium-browser").trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
});
after(async () => {
  await browser.close();
  server.kill();
});

/** A test on a fresh page, which must raise no error and ask no other server. */
function onPage(name, body, options = {}) {
  test(name, async () => {
    const [page, faults] = [await browser.newPage(options), []];
    page.setDefaultTimeout(15_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("request", (request) => request.url().includes(address.slice(0, -1)) || faults.push(request.url()));
    await page.goto(address);
    await shows(page, "#counts", "lincomb over nat");
    await body(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

async function shows(page, selector, text) {
  await page.locator(selector, { hasText: text }).first().waitFor();
  await page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
}

const marked = (page, selector) => page.$$eval(`#picture ${selector}`, (nodes) => nodes.map((node) => Number(node.dataset.node)));

onPage("the paper's example", async (page) => {
  await shows(page, "[data-support=lincomb]", "ExtDist(a*.b*+a*,a*.b*,a*.b*.a*+[3]*>a*)");
  await shows(page, "[data-support=gradcomb]", "weight 3");
  await shows(page, "[data-support=maybe]", "takes only the weights bool");
  await shows(page, "#finite", "infinite under lincomb");
  await shows(page, "#growth svg", "gradlin");
  await page.fill("[name=word]", "aab");
  await shows(page, "[data-support=gradcomb]", "weight 0");
  await page.fill("[name=depth]", "");
  await page.click("[data-support=gradcomb] button");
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
  await page.click("#picture .state.open");
  await shows(page, "#selected", "State");
  await page.click("#back");
  await page.click("#zoom-in");
  await page.waitForURL(/camera=/);
  const other = await browser.newPage();
  await other.goto(page.url());
  await shows(other, "#selected", "State");
  for (const id of ["#counts", "#reached", "#selected", "#command"]) {
    assert.equal(await other.textContent(id), await page.textContent(id));
  }
  assert.equal(await other.getAttribute("#picture svg", "viewBox"), await page.getAttribute("#picture svg", "viewBox"));
});

onPage("a download is what the command line writes", async (page) => {
  const command = (await page.textContent("#command")).replace("derivata", '"$DERIVATA"');
  for (const format of ["svg", "tikz", "dot", "json"]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#downloads [value=${format}]`)]);
    assert.equal(readFileSync(await download.path(), "utf8"), shell(`${command} --format ${format} 2>/dev/null`));
  }
});

onPage("a large automaton becomes a table", async (page) => {
  await page.fill("[name=depth]", "");
  await page.fill("[name=states]", "1000");
  await shows(page, "#page", "States 0 to 99");
  await page.click("#later");
  await shows(page, "#page", "States 100 to 199");
});

onPage("a regex's run shows the characters that were typed", async (page) => {
  await page.selectOption("#gallery", { label: "A regex" });
  await shows(page, "#run", "εme@x.com");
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

onPage("it fits a phone in the dark", async (page) => {
  await page.click("#random");
  await page.waitForURL(/states=12/);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(17, 21, 28)");
}, { viewport: { width: 375, height: 700 }, colorScheme: "dark" });
