#!/usr/bin/env node
// Drives the HTML report in headless Chromium, and leaves screenshots to look at.
//
//     npm install --no-save playwright-core
//     node scripts/check-report.mjs target/release/kampyle SCREENSHOT_FOLDER
//
// Chromium is looked for on PATH, unless CHROMIUM names it. NODE_PATH may say where
// playwright-core is.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const { chromium } = createRequire(import.meta.url)("playwright-core");
const [binary, shots] = process.argv.slice(2).map((argument) => path.resolve(argument));
assert(shots, "usage: check-report.mjs BINARY SCREENSHOT_FOLDER");

const ODD_NAMES = [
  "<img src=x onerror=alert(1)> & co",
  "<!--<script>",
  `it's "$HOME" 100% #1`,
  "two\nlines",
  "曲线 שלום 🙂",
  "long".repeat(50),
];
const DOT = [517, 123];

/** A PNG of a curve on a grid. Runs in the browser, which has an encoder. */
function figure({ size = [800, 600], bend = 0, dot, isClear }) {
  const canvas = Object.assign(document.createElement("canvas"), { width: size[0], height: size[1] });
  const context = canvas.getContext("2d");
  context.fillStyle = "#fff";
  if (!isClear) context.fillRect(0, 0, ...size);
  context.fillStyle = "#ccd";
  for (let at = 0; at < 800; at += 50) {
    context.fillRect(at, 0, 1, 600);
    context.fillRect(0, at, 800, 1);
  }
  Object.assign(context, { strokeStyle: "crimson", lineWidth: 4, fillStyle: "#000" });
  context.stroke(new Path2D(`M50 500 C200 0 300 500 400 300 S${600 + bend} 100 750 400`));
  if (dot) context.fillRect(...dot, 1, 1);
  return canvas.toDataURL().split(",")[1];
}

async function makeReport(page, folder) {
  const draw = async (options) => Buffer.from(await page.evaluate(figure, options), "base64");
  const [plain, bent] = [await draw({}), await draw({ bend: 40 })];
  const pairs = {
    "a-dot": [plain, await draw({ dot: DOT })],
    "b-bent": [plain, bent],
    "c-resized": [plain, await draw({ size: [700, 640], isClear: true })],
    damaged: [plain, "not a picture"],
    "sub/fresh": [null, plain],
    gone: [plain, null],
    same: [plain, plain],
  };
  for (const name of ODD_NAMES) pairs[`odd/${name}`] = [plain, bent];
  for (let number = 0; number < 500; number++) pairs[`many/${number}`] = [plain, bent];
  for (const [name, pair] of Object.entries(pairs)) {
    ["old", "new"].forEach((side, index) => {
      if (!pair[index]) return;
      const file = path.join(folder, side, `${name}.png`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, pair[index]);
    });
  }
  assert.equal(spawnSync(binary, ["diff", "old", "new", "--report", "report"], { cwd: folder }).status, 2);
  return path.join(folder, "report/index.html");
}

async function checkViews(page, { press, shoot, text }) {
  // How many device pixels of the canvas have exactly this colour.
  const count = (colour) =>
    page.$eval("#canvas", (canvas, colour) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let found = 0;
      for (let at = 0; at < data.length; at += 4) found += colour.every((level, c) => data[at + c] === level);
      return found;
    }, colour);
  const BLACK = [0, 0, 0];

  assert.equal(await text("#status"), "error");
  assert.match(await text("#notes"), /not a PNG/);
  await shoot("error");
  await press("j", "4");
  assert.equal(await text("#name"), "a-dot.png");
  await shoot("one-pixel");
  await press("z");
  assert.equal(await text("#zoom"), "3200%");
  // One pixel is a crisp square, less the lines of the grid.
  assert.equal(await count([230, 0, 30]), 31 * 31);
  await press("1");
  assert.equal(await count(BLACK), 31 * 31);
  const box = await page.locator("#canvas").boundingBox();
  await page.mouse.move(box.x + box.width / 4, box.y + box.height / 2);
  assert.equal(await text("#pixel"), `${DOT}  expected #ffffffff  actual #000000ff`);
  await shoot("zoomed");

  await press("2", "ArrowLeft", "ArrowLeft");
  assert.equal(await count(BLACK), 31 * 31);
  await press(...Array(4).fill("ArrowRight"));
  assert.equal(await count(BLACK), 0);
  await press("3");
  const seen = new Set();
  for (let tries = 0; seen.size < 2 && tries < 50; tries++) {
    seen.add(await count(BLACK));
    await page.waitForTimeout(100);
  }
  assert.deepEqual([...seen].sort(), [0, 31 * 31]);

  await press("1");
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => document.getElementById("zoom").value === "1600%");
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 4 + 32, box.y + box.height / 2);
  await page.mouse.up();
  assert.match(await text("#pixel"), new RegExp(`^${DOT} `), "the image follows a drag");

  await press("j");
  await shoot("side-by-side");
  await press("2");
  await shoot("slider");
  await press("4");
  await shoot("difference");
  await press("j", "1");
  assert.match(await text("#reason"), /800x600 and 700x640/);
  await shoot("resized");
}

async function checkNames(page, { press, shoot, text }, folder) {
  const filter = async (words) => {
    await page.fill("#filter", words);
    await press("Enter");
  };
  const accept = async () => execSync(await text("#command"), { cwd: folder });
  await filter("odd/");
  const shown = [];
  for (const _ of ODD_NAMES) {
    shown.push(await text("#name"));
    await accept();
    await press("j");
  }
  assert.deepEqual(shown.sort(), ODD_NAMES.map((name) => `odd/${name}.png`).sort());
  assert.equal(await page.locator("img").count(), 0);
  await page.emulateMedia({ colorScheme: "dark" });
  await shoot("odd-names-dark");
  for (const status of ["missing", "new"]) {
    await filter(status);
    await accept();
  }
  const after = spawnSync(binary, ["diff", "old", "new"], { cwd: folder, encoding: "utf8" });
  assert.match(after.stdout, /\n1 error, 503 changed, 8 passed\n$/, "each command accepts its change");

  await page.reload();
  assert.equal(await text("#name"), "sub/fresh.png", "the address names the case");
  await page.setViewportSize({ width: 420, height: 800 });
  await shoot("narrow");
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "kampyle-report-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
});
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  const report = await makeReport(page, folder);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));

  // A case is shown once its pictures are decoded.
  const settle = () => page.waitForSelector("main[aria-busy=false]");
  const tools = {
    text: (selector) => page.textContent(selector),
    shoot: (name) => settle().then(() => page.screenshot({ path: path.join(shots, `${name}.png`) })),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key).then(settle);
    },
  };
  const start = performance.now();
  await page.goto(pathToFileURL(report).href).then(settle);
  const [opening, megabytes] = [performance.now() - start, fs.statSync(report).size / 1e6];
  assert.equal(await tools.text("#summary"), "1 error, 509 changed, 1 new, 1 missing, 1 passed");
  await checkViews(page, tools);
  await checkNames(page, tools, folder);
  assert.deepEqual(faults, []);
  console.log(`The report holds. ${megabytes.toFixed(0)} MB opened in ${opening.toFixed(0)} ms.`);
} finally {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
}
