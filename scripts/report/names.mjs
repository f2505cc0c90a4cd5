// Checks that names stay text, and of the command that accepts a case.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import path from "node:path";
import { figure } from "./fixtures.mjs";

/** File names that would break unescaped HTML, an unquoted shell command, an address or the layout. */
const AWKWARD_NAMES = [
  "<img src=x onerror=alert(1)> & co",
  "<!--<script>",
  `it's "$HOME" 100% #1`,
  "a+b%20c",
  "two\nlines",
  "曲线 שלום 🙂",
  "long".repeat(50),
];

const pair = [0, 0.3].map((bend) => figure({ size: [80, 60], bend }));

export default {
  async "an awkward name stays text, and has a working address and command"(session, fixtures) {
    const pairs = Object.fromEntries(AWKWARD_NAMES.map((name) => [`odd/${name}`, pair]));
    Object.assign(pairs, { "sub/fresh": [null, pair[0]], gone: [pair[0], null] });
    const report = fixtures.diff(pairs);
    const page = await session.open(report);
    await session.screenshot("awkward-names");
    const shown = [];
    for (const _ of Object.keys(pairs)) {
      await page.reload().then(() => session.settle());
      shown.push(await session.text("#name"));
      assert.equal(await page.locator("img").count(), 0);
      execSync(await session.text("#command"), { cwd: path.dirname(report) });
      await session.press("j");
    }
    const names = Object.keys(pairs).map((name) => `${name}.png`);
    assert.deepEqual(shown.sort(), names.sort());
    assert.equal(fixtures.run(path.dirname(report), "diff", "old", "new"), "8 passed\n");
  },

  async "only a case with something to accept has a command to copy"(session, fixtures) {
    const page = await session.open(fixtures.diff({ moved: pair, same: [pair[0], pair[0]] }));
    await session.press("c", "j", "c");
    assert.equal(await session.text("#status"), "passed");
    assert(await page.isHidden("#accept"));
    await session.screenshot("passed");
    await session.press("/", "ControlOrMeta+v");
    assert.equal(await page.inputValue("#filter"), "cp new/moved.png old/moved.png");
  },
};
