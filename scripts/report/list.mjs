// Checks of the list: its filter, the position in it, and the address.

import assert from "node:assert/strict";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { WINDOWS } from "./session.mjs";

/** The text in the filter's box, and the number of rows that are listed. */
async function filterState({ page }) {
  return [await page.inputValue("#filter"), await page.locator("#list button:visible").count()];
}

async function selection(session) {
  return [await session.text("#name"), await session.text("#position")];
}

export default {
  async "the list starts at the worst case, and gives the position"(session, { gallery }) {
    const page = await session.open(gallery);
    const summary = "1 error, 196 changed, 1 new, 1 missing, 1 passed";
    assert.equal(await session.text("#summary"), summary);
    assert.match(await session.text("#notes"), /not a PNG/);
    await session.screenshot("error");
    await session.press("k");
    assert.deepEqual(await selection(session), ["damaged.png", "1 of 200"]);
    await page.click("#list button:nth-child(56)");
    await page.click("#next");
    assert.deepEqual(await selection(session), ["solids/143.png", "57 of 200"]);
    await session.press("End", "j");
    assert.deepEqual(await selection(session), ["same.png", "200 of 200"]);
    await session.filter("CURVES changed");
    await session.press("ArrowDown", "Enter", "j");
    assert.deepEqual(await selection(session), ["curves/102.png", "3 of 9"]);
  },

  async "Escape clears the filter and lists every case"(session, { gallery }) {
    const page = await session.open(gallery);
    for (const keys of [["Escape"], ["Enter", "Escape"]]) {
      await session.filter("curves");
      assert.deepEqual(await filterState(session), ["curves", 9]);
      assert.equal(await session.text("#matches"), "Showing 9 of 200. 190 failures are hidden.");
      await session.press(...keys);
      assert.deepEqual(await filterState(session), ["", 200]);
      assert.deepEqual(await selection(session), ["curves/100.png", "5 of 200"]);
      assert(await page.isHidden("#matches"));
    }
  },

  async "a filter with no match says so"(session, { gallery }) {
    for (const name of ["wide", "small", "phone"]) {
      const page = await session.open(gallery, "a-dot.png", WINDOWS[name]);
      await session.filter("zebra");
      await session.press("Enter", "j", "z", "c");
      assert(await page.isVisible("#matches"), name);
      assert.equal(await session.text("#matches"), "No case matches. 199 failures are hidden.");
      assert(await page.isHidden("#canvas"));
      await session.screenshot(`no-match-${name}`);
      await page.click("#clear");
      assert.deepEqual(await selection(session), ["damaged.png", "1 of 200"]);
    }
  },

  async "the filter and the list agree after Back and after a reload"(session, fixtures) {
    const page = await session.open(fixtures.gallery);
    await session.filter("curves");
    await session.press("Enter", "j");
    const elsewhere = path.join(
      fixtures.project([["other.html", "<p>Another page"]]),
      "other.html",
    );
    const leaveAndReturn = (url) => page.goto(url).then(() => page.goBack());
    for (const action of [
      () => leaveAndReturn(pathToFileURL(elsewhere).href),
      () => session.goTo("a-dot.png").then(() => page.goBack()),
      () => page.reload(),
    ]) {
      await action().then(() => session.settle());
      assert.deepEqual(await filterState(session), ["curves", 9]);
      assert.deepEqual(await selection(session), ["curves/101.png", "2 of 9"]);
    }
  },

  async "a changed address selects its case"(session, { gallery }) {
    const page = await session.open(gallery);
    await session.goTo("solids/143.png");
    assert.deepEqual(await selection(session), ["solids/143.png", "57 of 200"]);
    await session.filter("curves");
    await session.goTo("b-bent.png");
    assert.deepEqual(await selection(session), ["b-bent.png", "3 of 200"]);
    assert.deepEqual(await filterState(session), ["", 200]);

    await session.goTo("<b>100%.png");
    assert.equal(await page.innerText("#unknown"), "This report has no case called “<b>100%.png”.");
    await session.press("Escape", "j");
    assert(await page.isHidden("#unknown"));
  },

  async "the address catches up after the browser refuses to change it"(session, { gallery }) {
    const page = await session.open(gallery);
    // Some browsers do this when a key is held down.
    await page.evaluate(() => {
      history.replaceState = () => {
        throw new DOMException("too many changes of address", "SecurityError");
      };
    });
    await session.press("j", "j");
    assert.equal(await session.text("#name"), "b-bent.png");
    await page.evaluate(() => delete history.replaceState);
    await page.waitForFunction(() => location.hash === "#b-bent.png");
  },

  async "a narrow window opens the list only while it is in use"(session, { gallery }) {
    const page = await session.open(gallery, "", WINDOWS.phone);
    assert(await page.isHidden("#list"));
    await page.tap("#toggle");
    await session.screenshot("list-phone");
    await page.tap("#list button:nth-child(3)");
    assert.deepEqual(await selection(session), ["b-bent.png", "3 of 200"]);
    assert(await page.isHidden("#list"));
    await page.tap("#filter");
    assert(await page.isVisible("#list"));
  },

  async "a report of nothing says so"(session, fixtures) {
    const project = fixtures.project([["scenes/.keep", ""]]);
    fixtures.run(project, "test", "--report", ".");
    const page = await session.open(path.join(project, "index.html"), "", WINDOWS.small);
    await session.press("j", "End", "z", "c", "+", "l", "Escape");
    assert(await page.isVisible("#summary"));
    assert.equal(await session.text("#summary"), "found nothing to compare");
  },
};
