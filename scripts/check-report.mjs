#!/usr/bin/env node
// Tests the HTML report in headless Chromium, and saves screenshots of it.
//
//     npm ci --prefix scripts
//     node scripts/check-report.mjs target/debug/kampyle SCREENSHOT_FOLDER [WORD]
//
// Runs the checks in scripts/report, or only those whose description has WORD in it. Uses the
// browser that the CHROMIUM environment variable names, or else `chromium` on PATH.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";
import { Fixtures } from "./report/fixtures.mjs";
import layout from "./report/layout.mjs";
import list from "./report/list.mjs";
import models from "./report/models.mjs";
import names from "./report/names.mjs";
import readout from "./report/readout.mjs";
import { Session } from "./report/session.mjs";
import views from "./report/views.mjs";

const [binary, screenshotFolder, word = ""] = process.argv.slice(2);
assert(screenshotFolder, "usage: check-report.mjs BINARY SCREENSHOT_FOLDER [WORD]");
const allChecks = Object.entries({ ...views, ...readout, ...list, ...names, ...layout, ...models });
const checks = allChecks.filter(([description]) => description.includes(word));
assert(checks.length, `no check has "${word}" in its description`);

const browser = await chromium.launch({
  // The report needs neither a network nor WebGL, and nor should the test.
  args: [
    "--disable-3d-apis",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
  ],
  executablePath:
    process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
});
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "kampyle-report-"));
try {
  const fixtures = new Fixtures(path.resolve(binary), folder);
  for (const [description, check] of checks) {
    const session = new Session(browser, screenshotFolder);
    try {
      await check(session, fixtures);
      assert.deepEqual(session.problems, []);
      console.log(`passed  ${description}`);
    } catch (error) {
      console.error(`FAILED  ${description}\n`, error, ...session.problems);
      process.exitCode = 1;
    }
    await session.close();
  }
} finally {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
}
