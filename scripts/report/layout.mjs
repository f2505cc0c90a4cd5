// Checks of the layout, in windows of every shape.

import assert from "node:assert/strict";
import { LONG_NAMES } from "./fixtures.mjs";
import { WINDOWS } from "./session.mjs";

/** Runs in the page. Whether all of an element's text is inside the window and its container. */
function isTextWhole(element) {
  const range = document.createRange();
  range.selectNodeContents(element);
  const [text, box] = [range, element.parentElement].map((it) => it.getBoundingClientRect());
  const [right, bottom] = [Math.min(box.right, innerWidth), Math.min(box.bottom, innerHeight)];
  const isInside = text.left >= box.left - 1 && text.top >= box.top - 1;
  return text.width > 0 && isInside && text.right <= right + 1 && text.bottom <= bottom + 1;
}

/** Runs in the page. The ids of the visible elements that lie over the canvas or off the window. */
function findMisplaced(canvas) {
  const { left, top, right, bottom } = canvas.getBoundingClientRect();
  const isMisplaced = (element) => {
    const box = element.getBoundingClientRect();
    const overlaps =
      box.left < right && box.right > left && box.top < bottom - 0.1 && box.bottom > top + 0.1;
    return box.width > 0 && (overlaps || box.right > innerWidth || box.bottom > innerHeight);
  };
  const elements = document.querySelectorAll("main button, #position, .strip > *, footer");
  return [...elements].filter(isMisplaced).map((element) => element.id || element.textContent);
}

export default {
  async "the pictures get most of any window, and nothing covers them"(session, { gallery }) {
    for (const [name, options] of Object.entries(WINDOWS)) {
      const page = await session.open(gallery, "b-bent.png", options);
      for (const [index, view] of ["side", "slider", "blink", "difference"].entries()) {
        await page.emulateMedia({ colorScheme: index % 2 ? "dark" : "light" });
        await session.press(`${index + 1}`);
        if (view !== "blink") await session.screenshot(`${name}-${view}`);
        const share = (await session.box("#canvas")).height / options.viewport.height;
        assert(share > 0.5, `the ${view} view has ${share} of the height of the ${name} window`);
        assert.deepEqual(await page.$eval("#canvas", findMisplaced), [], `${name}, ${view}`);
      }
    }
  },

  async "the captions follow the panes, and leave the corner of a picture in sight"(
    session,
    { gallery },
  ) {
    const captions = () => session.page.locator(".strip > span:visible").allTextContents();
    for (const [name, second] of [
      ["wide", "#right-caption"],
      ["phone", "#lower-caption"],
    ]) {
      await session.open(gallery, "c-resized.png", WINDOWS[name]);
      assert.deepEqual(await captions(), ["expected 800×600", "actual 700×640"]);
      assert(await session.page.isVisible(second), name);
      await session.screenshot(`resized-${name}`);
    }
    // Zoomed in on plain paper, the canvas holds nothing else, not even in its corner.
    await session.open(gallery, "a-dot.png");
    await session.press("4", "z", "+");
    const corner = await session.page.$eval("#canvas", (canvas) =>
      Math.min(...canvas.getContext("2d").getImageData(0, 0, 150, 40).data),
    );
    assert(corner > 50);
  },

  async "a long name is shown whole"(session, { gallery }) {
    for (const name of ["wide", "medium", "narrow", "short", "phone"]) {
      const page = await session.open(gallery, `${LONG_NAMES[0]}.png`, WINDOWS[name]);
      assert(await page.$eval("#name", isTextWhole), name);
      await session.filter("thesis");
      for (const _ of LONG_NAMES) {
        assert(await page.$eval("#list [aria-current] bdi", isTextWhole), name);
        await session.press("ArrowDown");
      }
      await session.screenshot(`long-names-${name}`);
    }
  },
};
