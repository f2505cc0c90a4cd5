#!/usr/bin/env node
// Tests the HTML report in headless Chromium, and saves screenshots of it.
//
//     npm ci --prefix scripts
//     node scripts/check-report.mjs target/debug/kampyle SCREENSHOT_FOLDER
//
// Uses the browser that the CHROMIUM environment variable names, or else `chromium` on PATH.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [binary, screenshotFolder] = process.argv.slice(2).map((argument) => path.resolve(argument));
assert(screenshotFolder, "usage: check-report.mjs BINARY SCREENSHOT_FOLDER");

/** File names that would break unescaped HTML, an unquoted shell command or the layout. */
const AWKWARD_NAMES = [
  "<img src=x onerror=alert(1)> & co",
  "<!--<script>",
  `it's "$HOME" 100% #1`,
  "two\nlines",
  "曲线 שלום 🙂",
  "long".repeat(50),
];
const CHANGED_PIXEL = [517, 123];

/** Returns a base64 PNG of a curve on a grid. Runs in the browser, because Node has no encoder. */
function drawFigure({ size = [800, 600], bend = 0, dot, isTransparent }) {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: size[0],
    height: size[1],
  });
  const context = canvas.getContext("2d");
  context.fillStyle = "#fff";
  if (!isTransparent) context.fillRect(0, 0, ...size);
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

/** Writes two folders of images, runs `kampyle diff` on them and returns the report's path. */
async function makeReport(page, folder) {
  const draw = async (options) => Buffer.from(await page.evaluate(drawFigure, options), "base64");
  const [plain, bent] = [await draw({}), await draw({ bend: 40 })];
  const pairs = {
    "a-dot": [plain, await draw({ dot: CHANGED_PIXEL })],
    "b-bent": [plain, bent],
    "c-resized": [plain, await draw({ size: [700, 640], isTransparent: true })],
    damaged: [plain, "not a picture"],
    "sub/fresh": [null, plain],
    gone: [plain, null],
    same: [plain, plain],
  };
  for (const name of AWKWARD_NAMES) pairs[`odd/${name}`] = [plain, bent];
  for (let number = 0; number < 500; number++) pairs[`many/${number}`] = [plain, bent];
  for (const [name, pair] of Object.entries(pairs)) {
    ["old", "new"].forEach((side, index) => {
      if (!pair[index]) return;
      const file = path.join(folder, side, `${name}.png`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, pair[index]);
    });
  }
  assert.equal(
    spawnSync(binary, ["diff", "old", "new", "--report", "report"], { cwd: folder }).status,
    2,
  );
  return path.join(folder, "report/index.html");
}

/** Checks the four views, zooming, panning and the pixel readout. */
async function checkViews(page, { press, screenshot, text }) {
  // Counts the device pixels of the canvas that have exactly this colour.
  const countPixels = (color) =>
    page.$eval(
      "#canvas",
      (canvas, color) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let found = 0;
        for (let at = 0; at < data.length; at += 4)
          found += color.every((level, c) => data[at + c] === level);
        return found;
      },
      color,
    );
  const BLACK = [0, 0, 0];

  assert.equal(await text("#status"), "error");
  assert.match(await text("#notes"), /not a PNG/);
  await screenshot("error");
  await press("j", "4");
  assert.equal(await text("#name"), "a-dot.png");
  await screenshot("one-pixel");
  await press("z");
  assert.equal(await text("#zoom"), "3200%");
  // At 3200% one image pixel is a sharp 32 x 32 square, of which the grid covers two sides.
  assert.equal(await countPixels([230, 0, 30]), 31 * 31);
  await press("1");
  assert.equal(await countPixels(BLACK), 31 * 31);
  const box = await page.locator("#canvas").boundingBox();
  await page.mouse.move(box.x + box.width / 4, box.y + box.height / 2);
  assert.equal(await text("#pixel"), `${CHANGED_PIXEL}  expected #ffffffff  actual #000000ff`);
  await screenshot("zoomed");

  await press("2", "ArrowLeft", "ArrowLeft");
  assert.equal(await countPixels(BLACK), 31 * 31);
  await press(...Array(4).fill("ArrowRight"));
  assert.equal(await countPixels(BLACK), 0);
  await press("3");
  const seen = new Set();
  for (let tries = 0; seen.size < 2 && tries < 50; tries++) {
    seen.add(await countPixels(BLACK));
    await page.waitForTimeout(100);
  }
  assert.deepEqual([...seen].sort(), [0, 31 * 31]);

  await press("1");
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => document.getElementById("zoom").value === "1600%");
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 4 + 32, box.y + box.height / 2);
  await page.mouse.up();
  assert.match(await text("#pixel"), new RegExp(`^${CHANGED_PIXEL} `), "the image follows a drag");

  await press("j");
  await screenshot("side-by-side");
  await press("2");
  await screenshot("slider");
  await press("4");
  await screenshot("difference");
  await press("j", "1");
  assert.match(await text("#reason"), /800x600 and 700x640/);
  await screenshot("resized");
}

/** Checks that names are escaped, and that the shell command shown for a case accepts it. */
async function checkNames(page, { press, screenshot, text }, folder) {
  const filter = async (words) => {
    await page.fill("#filter", words);
    await press("Enter");
  };
  const accept = async () => execSync(await text("#command"), { cwd: folder });
  await filter("odd/");
  const shown = [];
  for (const _ of AWKWARD_NAMES) {
    shown.push(await text("#name"));
    await accept();
    await press("j");
  }
  assert.deepEqual(shown.sort(), AWKWARD_NAMES.map((name) => `odd/${name}.png`).sort());
  assert.equal(await page.locator("img").count(), 0);
  await page.emulateMedia({ colorScheme: "dark" });
  await screenshot("odd-names-dark");
  for (const status of ["missing", "new"]) {
    await filter(status);
    await accept();
  }
  const after = spawnSync(binary, ["diff", "old", "new"], { cwd: folder, encoding: "utf8" });
  assert.match(
    after.stdout,
    /\n1 error, 503 changed, 8 passed\n$/,
    "each command accepts its change",
  );

  await page.reload();
  assert.equal(await text("#name"), "sub/fresh.png", "the URL selects the case");
  await page.setViewportSize({ width: 420, height: 800 });
  await screenshot("narrow");
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "kampyle-report-"));
const browser = await chromium.launch({
  // The report needs no network, and neither should the test.
  args: ["--disable-quic", "--disable-background-networking", "--disable-component-update"],
  executablePath:
    process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
});
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  const report = await makeReport(page, folder);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));

  // The page is busy until it has decoded the images of the selected case.
  const waitUntilShown = () => page.waitForSelector("main[aria-busy=false]");
  const actions = {
    text: (selector) => page.textContent(selector),
    screenshot: (name) =>
      waitUntilShown().then(() =>
        page.screenshot({ path: path.join(screenshotFolder, `${name}.png`) }),
      ),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key).then(waitUntilShown);
    },
  };
  const start = performance.now();
  await page.goto(pathToFileURL(report).href).then(waitUntilShown);
  const [loadTime, megabytes] = [performance.now() - start, fs.statSync(report).size / 1e6];
  assert.equal(await actions.text("#summary"), "1 error, 509 changed, 1 new, 1 missing, 1 passed");
  await checkViews(page, actions);
  await checkNames(page, actions, folder);
  assert.deepEqual(problems, []);
  console.log(`The report passed. ${megabytes.toFixed(0)} MB opened in ${loadTime.toFixed(0)} ms.`);
} finally {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
}
