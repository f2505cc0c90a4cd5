// Checks of the cases that compare models.

import assert from "node:assert/strict";
import path from "node:path";
import { figure } from "./fixtures.mjs";

const [REMOVED, ADDED] = [
  [255, 130, 20],
  [30, 120, 240],
];

/** A pyramid on a square, as OBJ. */
const pyramid = (height) =>
  `v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nv 2 2 ${height}\nf 4 3 2 1\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5`;

function report(fixtures) {
  const project = fixtures.project([
    ["old/<b>roof.obj", pyramid(2)],
    ["new/<b>roof.obj", pyramid(2.5)],
    ["new/fresh.obj", pyramid(1)],
    ["old/wave.png", figure({ size: [80, 60] })],
    ["new/wave.png", figure({ size: [80, 60], bend: 0.3 })],
  ]);
  fixtures.run(project, "diff", "old", "new", "--report", ".");
  return path.join(project, "index.html");
}

export default {
  async "models are shown old, new and together, with their distance"(session, fixtures) {
    const page = await session.open(report(fixtures), "<b>roof.obj");
    const hasColors = () =>
      Promise.all([REMOVED, ADDED].map(async (color) => (await session.countColor(color)) > 0));
    assert.equal(await session.text("#name"), "<b>roof.obj");
    assert.match(await session.text("#reason"), /up to 0\.5 apart/);
    assert.equal(await session.text("#first-caption"), "expected");
    await session.screenshot("models");
    assert.deepEqual(await hasColors(), [true, true]);
    const [removed, added] = [await session.findColor(REMOVED), await session.findColor(ADDED)];
    assert(removed.at[0] < added.at[0]);

    await session.press("4");
    await session.screenshot("models-difference");
    assert.deepEqual(await hasColors(), [true, true]);
    assert(await page.isHidden("#key"));
    assert(await page.isHidden("#pixel"));

    await session.goTo("wave.png");
    assert(await page.isVisible("#key"));
    assert(await page.isVisible("#pixel"));

    await session.goTo("fresh.obj");
    assert.equal(await session.text("#first-caption"), "actual");
    assert.equal(await session.text("#command"), "cp new/fresh.obj old/fresh.obj");
  },
};
