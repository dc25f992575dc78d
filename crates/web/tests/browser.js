// Chromium, and the ways in which a reader uses a page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { ROOT } from "./command.js";

export { ROOT, rungs } from "./command.js";
export const PLAYGROUND = new URL("target/playground/index.html", ROOT).href;
export const LAPTOP = { width: 1366, height: 768 }, PHONE = { width: 390, height: 844 };
/** A laptop at 150%. */
export const HALL = { width: 911, height: 512 };

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim() });
after(() => browser.close());

/** Opens a page for the test `t`, which fails if the page throws or uses the network. */
export async function open(t, address, viewport = LAPTOP) {
  const page = await browser.newPage({ viewport }), faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(address);
  return page;
}

export const link = (program, fields = {}) => `#${Object.entries({ program, ...fields }).map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;
export const settled = (page) => page.waitForSelector("#views[aria-busy=false]");
export const answer = (page) => page.waitForSelector("#answer[aria-busy=false]").then((it) => it.innerText());
/** How far the page scrolls sideways. */
export const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
export const step = async (page) => parseInt(await page.innerText("#count"));

export async function playground(t, program, fields, viewport) {
  const page = await open(t, PLAYGROUND + link(program, fields), viewport);
  await settled(page);
  return page;
}

/** Follows a link in a page that is open already. */
export const follow = (page, hash) =>
  page.evaluate((hash) => {
    history.replaceState(null, "", hash);
    dispatchEvent(new Event("hashchange"));
  }, hash);

export async function type(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+A");
  await page.keyboard.type(text);
}

export async function stepUntil(page, selector, text) {
  for (let n = 0; !(await page.locator(selector).allInnerTexts()).join().includes(text); n++) {
    assert.ok(n < 200, `${selector} never has ${text}`);
    await page.keyboard.press("ArrowRight");
  }
}

/** Chooses from a menu, wherever it is. */
export async function choose(page, id, choice) {
  await settled(page);
  if (!(await page.isVisible(`#${id}`))) await page.click("#more summary");
  await page.selectOption(`#${id}`, choice);
}

export const asked = (page) => page.waitForSelector("#quiz[aria-busy=false]").then(() => page.innerText("#asked"));

/** Answers the question on the card, and gives the verdict. */
export async function reply(page, text) {
  await page.fill("#reply", text);
  await page.click("#submit");
  return (await page.waitForSelector("#quiz[aria-busy=false] #marked:not(:empty)")).getAttribute("class");
}

const AXE = readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8");

/** At each size and in each theme, axe finds no fault and nothing is too wide. `target/screenshots` gets a picture of each. */
export async function assertAccessible(page, name) {
  const folder = new URL("target/screenshots/", ROOT);
  mkdirSync(folder, { recursive: true });
  await page.evaluate(AXE);
  for (const [viewport, colorScheme] of [[PHONE, "light"], [HALL, "dark"], [LAPTOP, "light"]]) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate("axe.run()");
    await page.screenshot({ path: fileURLToPath(new URL(`${name}-${viewport.width}.png`, folder)), fullPage: viewport === PHONE });
    assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id} at ${target}`)), [], `${name} at ${viewport.width}`);
    assert.equal(await overflow(page), 0, name);
  }
}
