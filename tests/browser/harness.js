// Drives the real page in headless Chromium. `DERIVATA` names the program, and `CHROMIUM` may name the browser.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { after, test } from "node:test";

import { chromium } from "playwright-core";

export const shell = (script) => execFileSync("sh", ["-c", script], { encoding: "utf8" });

const server = spawn(process.env.DERIVATA, ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => server.kill());
const address = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
export const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? shell("command -v chromium || command -v chromium-browser").trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
});
after(async () => {
  await browser.close();
  server.kill();
});

/** A test on a fresh page, which must raise no error and ask no other server. */
export function onPage(name, body, options = {}) {
  test(name, async () => {
    const [page, faults] = [await browser.newPage(options), []];
    page.setDefaultTimeout(30_000);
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

export async function shows(page, selector, text) {
  await page.locator(selector, { hasText: text }).first().waitFor();
  await settled(page);
}

export const settled = (page) => page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));

export async function example(page, label) {
  await page.selectOption("#gallery", { label });
  await settled(page);
}

export const marked = (page, selector) => page.$$eval(`#picture ${selector}`, (nodes) => nodes.map((node) => Number(node.dataset.node)));
