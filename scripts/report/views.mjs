// Checks of the four views, of zooming, and of pictures that cannot be shown.

import assert from "node:assert/strict";
import { CHANGED_PIXEL, figure } from "./fixtures.mjs";
import { encodePng, GREY } from "./png.mjs";
import { WINDOWS } from "./session.mjs";

const BLACK = [0, 0, 0];
/** At 3200% one image pixel is a sharp 32 x 32 square, of which the grid covers two sides. */
const ONE_PIXEL = 31 * 31;

const plain = (color, size = [40, 30]) => encodePng(size, () => [...color, 255]);

export default {
  async "each view shows a change of one pixel"(session, { gallery }) {
    const page = await session.open(gallery, "a-dot.png");
    await session.press("4");
    await session.screenshot("one-pixel");
    await session.press("z");
    assert.equal(await session.text("#zoom"), "3200%");
    assert.equal(await session.countColor([230, 0, 30]), ONE_PIXEL);
    await session.press("1");
    assert.equal(await session.countColor(BLACK), ONE_PIXEL);

    await session.press("2", "ArrowLeft", "ArrowLeft");
    assert.equal(await session.countColor(BLACK), ONE_PIXEL);
    await session.press(...Array(4).fill("ArrowRight"));
    assert.equal(await session.countColor(BLACK), 0);

    await session.press("3");
    const seen = new Set();
    for (let tries = 0; seen.size < 2 && tries < 50; tries++) {
      seen.add(await session.countColor(BLACK));
      await page.waitForTimeout(100);
    }
    assert.deepEqual([...seen].sort(), [0, ONE_PIXEL]);
  },

  async "the wheel zooms about the pointer, and the picture follows a drag"(session, { gallery }) {
    const page = await session.open(gallery, "a-dot.png");
    await session.press("z", "Shift+ArrowLeft");
    const [x, y] = (await session.findColor(BLACK)).at;
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, 100);
    await page.waitForFunction(() => document.getElementById("zoom").value === "1600%");
    const before = await session.findColor(BLACK);
    await page.mouse.down();
    await page.mouse.move(x + 32, y);
    await page.mouse.up();
    assert.equal(Math.round((await session.findColor(BLACK)).at[0] - before.at[0]), 32);
    assert.match(await session.text("#pixel"), new RegExp(`^${CHANGED_PIXEL} `));
  },

  async "two fingers zoom"(session, { gallery }) {
    const page = await session.open(gallery, "a-dot.png", WINDOWS.phone);
    await session.press("z");
    const { x, y, width, height } = await session.box("#canvas");
    const device = await page.context().newCDPSession(page);
    const touch = (type, ...offsets) => {
      const touchPoints = offsets.map((at) => ({ x: x + width / 2 + at, y: y + height / 4 }));
      return device.send("Input.dispatchTouchEvent", { type, touchPoints });
    };
    await touch("touchStart", -100, 100);
    for (const half of [90, 80, 70, 60, 50]) await touch("touchMove", -half, half);
    await touch("touchEnd");
    await session.settle();
    assert.equal(await session.text("#zoom"), "1600%");
  },

  async "the key names every colour of the difference"(session, fixtures) {
    const changed = encodePng([120, 70], (x, y) => {
      const grey = { "20,20": 0, "60,20": 254 }[[x, y]] ?? 255;
      return [grey, grey, grey, 255];
    });
    const pair = [plain([255, 255, 255], [120, 60]), changed];
    const flags = ["--tolerance", "1", "--ignore", "90,10,20,20"];
    const page = await session.open(fixtures.diff({ pair }, ...flags));
    assert(await page.isHidden("#key"));
    await session.press("4");
    assert(await page.isVisible("#key"));
    await session.screenshot("key");
    const entries = await page.$$eval("#key li", (items) =>
      items.map((item) => {
        const style = getComputedStyle(item.firstChild);
        return [item.textContent.trim(), style.getPropertyValue("--color")];
      }),
    );
    const zoom = Number.parseInt(await session.text("#zoom"), 10) / 100;
    const areas = {};
    for (const [label, color] of entries) {
      areas[label] = (await session.countColor(color.match(/\d+/g).map(Number))) / zoom ** 2;
    }
    assert.deepEqual(areas, {
      different: 1,
      "near a change": 16 * 16 - 1,
      tolerated: 1,
      ignored: 20 * 20,
      "in one image": 120 * 10,
    });
  },

  async "a picture that cannot be decoded is named, and replaces the last"(session, fixtures) {
    const [blue, green, white] = [
      [0, 0, 200],
      [0, 200, 0],
      [255, 255, 255],
    ];
    const pair = [plain(white), plain(green)];
    const report = fixtures.diff({ a: [plain(white), plain(blue)], b: pair, c: pair, d: pair });
    const damage = {
      "b.png": ({ expected }) => ({ expected: expected.slice(0, 40) }),
      "c.png": () => ({ expected: "AAAA", actual: "not base64!", difference: "AAAA" }),
    };
    const damaged = fixtures.edited(report, ({ name, pictures }) =>
      Object.assign(pictures, damage[name]?.(pictures)),
    );
    const page = await session.open(damaged);
    assert.notEqual(await session.countColor(blue), 0);
    await session.press("j");
    assert.equal(await session.countColor(blue), 0);
    assert.equal(await session.countColor(white), 0);
    await page.mouse.move(...(await session.findColor(green)).at);
    assert.match(await session.text("#pixel"), /^\d+,\d+ {2}actual #00c800ff$/);
    assert.match(await page.innerText("#undecoded"), /cannot decode the expected picture\./);
    await session.screenshot("undecoded");
    await session.press("j");
    for (const view of ["2", "3", "4", "1"]) {
      await session.press(view);
      assert.equal(await session.countColor(green), 0);
    }
    assert.equal(await session.text("#pixel"), "");
    await session.press("j");
    assert(await page.isHidden("#undecoded"));
    assert.notEqual(await session.countColor(green), 0);
  },

  async "the end of a very long picture is drawn in its place"(session, fixtures) {
    const last = 32_767;
    const pair = [255, 0].map((grey) =>
      encodePng([3, last + 1], (x, y) => [x === 1 && y === last ? grey : 255], { type: GREY }),
    );
    const page = await session.open(fixtures.diff({ pair }));
    await session.press("z");
    const { count, at } = await session.findColor(BLACK);
    assert.equal(count, ONE_PIXEL);
    await page.mouse.move(...at);
    assert.equal(await session.text("#pixel"), `1,${last}  expected #ffffffff  actual #000000ff`);
  },

  async "the last of a burst of selections is the one shown"(session, fixtures) {
    const [large, small] = [figure(), plain(BLACK)];
    const pairs = { a: [large, small], z: [null, small] };
    for (let number = 1; number < 30; number++) pairs[number] = [small, large];
    const page = await session.open(fixtures.diff(pairs));
    await page.evaluate(() => {
      for (const key of "j".repeat(30))
        document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    });
    await session.settle();
    assert.equal(await session.text("#name"), "z.png");
    assert.notEqual(await session.countColor(BLACK), 0);
    assert.equal(await session.countColor([255, 255, 255]), 0);
  },
};
