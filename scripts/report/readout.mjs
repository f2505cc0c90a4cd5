// Checks that the read-out gives the files' own values, for the pixel that is under the pointer.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { deflateSync } from "node:zlib";
import { CHANGED_PIXEL } from "./fixtures.mjs";
import { encodePng, GREY, GREY_ALPHA, PALETTE, pack, RGB, RGBA } from "./png.mjs";
import { WINDOWS } from "./session.mjs";

const SIZE = [11, 9];
const BLACK = [0, 0, 0];
const AT_THE_CHANGE = `${CHANGED_PIXEL}  expected #ffffffff  actual #000000ff`;

/** A repeatable value of `bits` bits that looks random. */
function noise(bits, ...seeds) {
  const mix = (hash, seed) => Math.imul(hash ^ (hash >>> 15) ^ seed, 0x9e3779b1);
  return [...seeds, 0].reduce(mix, 1) >>> (32 - bits);
}

/** A PNG of noise, and the `#rgba` of each of its pixels. */
function noisyPng(seed, { type = RGBA, depth = 8, alpha, hasColorKey, size = SIZE, ...options }) {
  const channels = { [GREY]: 1, [RGB]: 3, [PALETTE]: 1, [GREY_ALPHA]: 2, [RGBA]: 4 }[type];
  const samples = (x, y) =>
    Array.from(
      { length: channels },
      (_, c) => (c === 3 ? alpha : null) ?? noise(depth, seed, x, y, c),
    );
  const palette = Array.from({ length: type === PALETTE ? 2 ** depth : 0 }, (_, index) =>
    [0, 1, 2, 3].map((channel) => noise(8, seed, index, channel)),
  );
  const chunks = { ...options.chunks };
  if (hasColorKey) chunks.tRNS = pack(samples(0, 0), 16);
  if (type === PALETTE) {
    chunks.PLTE = palette.flatMap((entry) => entry.slice(0, 3));
    chunks.tRNS = palette.map((entry) => entry[3]);
  }
  const [opaque, digits] = depth === 16 ? [65_535, 4] : [255, 2];
  const rgba = (x, y) => {
    if (type === PALETTE) return palette[samples(x, y)[0]];
    const scaled = samples(x, y).map((sample) => (sample * opaque) / (2 ** depth - 1));
    const isKey = hasColorKey && `${samples(x, y)}` === `${samples(0, 0)}`;
    if (channels % 2) scaled.push(isKey ? 0 : opaque);
    return scaled.length === 2 ? [scaled[0], scaled[0], ...scaled] : scaled;
  };
  const hex = (value) => value.toString(16).padStart(digits, "0");
  return {
    png: encodePng(size, samples, { ...options, type, depth, chunks }),
    color: (x, y) => `#${rgba(x, y).map(hex).join("")}`,
  };
}

/** An ICC profile with linear tone curves and its primaries in the wrong order. */
function iccProfile() {
  const tag = (type, ...values) => [...Buffer.from(type), ...pack([0, ...values], 32)];
  const tags = {
    rXYZ: tag("XYZ ", 0x24a0, 0x0f84, 0xb6cf),
    gXYZ: tag("XYZ ", 0x6fa2, 0x38f5, 0x0390),
    bXYZ: tag("XYZ ", 0x6299, 0xb785, 0x18da),
    ...Object.fromEntries(["rTRC", "gTRC", "bTRC"].map((name) => [name, tag("curv", 0, 0, 0)])),
  };
  const table = Object.keys(tags).flatMap((name, index) => [
    ...Buffer.from(name),
    ...pack([204 + 20 * index, 20], 32),
  ]);
  const header = Buffer.alloc(132);
  header.set(pack([324, 0, 0x02100000], 32));
  header.write("mntrRGB XYZ ", 12);
  header.write("acsp", 36);
  header.set(pack([0xf6d6, 0x10000, 0xd32d], 32), 68);
  header.writeUInt32BE(6, 128);
  return Buffer.from([...header, ...table, ...Object.values(tags).flat()]);
}

const KINDS = {
  translucent: {},
  "nearly-transparent": { alpha: 1 },
  opaque: { alpha: 255 },
  rgb: { type: RGB },
  "rgb-with-key": { type: RGB, hasColorKey: true },
  "grey-alpha": { type: GREY_ALPHA },
  "grey-with-key": { type: GREY, depth: 2, hasColorKey: true },
  ...Object.fromEntries(
    [1, 2, 4, 8].flatMap((depth) => [
      [`grey-${depth}`, { type: GREY, depth }],
      [`palette-${depth}`, { type: PALETTE, depth }],
    ]),
  ),
  gamma: { chunks: { gAMA: pack([100_000], 32) } },
  profile: { chunks: { iCCP: [...Buffer.from("odd\0\0"), ...deflateSync(iccProfile())] } },
  interlaced: { isInterlaced: true },
  "interlaced-palette": { type: PALETTE, depth: 4, isInterlaced: true },
};
const DEEP_KINDS = {
  rgba: { depth: 16 },
  rgb: { type: RGB, depth: 16, hasColorKey: true },
  grey: { type: GREY, depth: 16 },
  "grey-alpha": { type: GREY_ALPHA, depth: 16, isInterlaced: true },
};

/** Points at each pixel of the slider view, or at some thousands of them, and checks its values. */
async function checkPixels(session, [expected, actual], [width, height] = SIZE) {
  await session.press("2");
  const readOut = (canvas, [width, height]) => {
    const zoom = Number.parseInt(document.getElementById("zoom").value, 10) / 100;
    const box = canvas.getBoundingClientRect();
    const left = box.x + Math.round((canvas.width - width * zoom) / 2);
    const top = box.y + Math.round((canvas.height - height * zoom) / 2);
    const found = [];
    for (let at = width * height - 1; at >= 0; at -= width > 100 ? 997 : 1) {
      const [x, y] = [at % width, Math.floor(at / width)];
      const [clientX, clientY] = [left + (x + 0.5) * zoom, top + (y + 0.5) * zoom];
      canvas.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY, isPrimary: true }));
      found.push([x, y, document.getElementById("pixel").value]);
    }
    return found;
  };
  const name = await session.text("#name");
  for (const [x, y, text] of await session.page.$eval("#canvas", readOut, [width, height])) {
    const values = `${x},${y}  expected ${expected.color(x, y)}  actual ${actual.color(x, y)}`;
    assert.equal(`${name}: ${text}`, `${name}: ${values}`);
  }
}

/** Compares a pair of noisy files for each entry of `kinds`, and checks the report's values. */
async function checkKinds(session, fixtures, kinds) {
  const files = Object.entries(kinds).map(([name, kind]) => {
    const [expected, actual = expected] = [kind].flat();
    return [name, [noisyPng(1, expected), noisyPng(2, actual)], expected.size];
  });
  const pairs = files.map(([name, pair]) => [name, pair.map(({ png }) => png)]);
  await session.open(fixtures.diff(Object.fromEntries(pairs)));
  for (const [name, pair, size] of files) {
    await session.goTo(`${name}.png`);
    await checkPixels(session, pair, size);
  }
}

export default {
  async "the read-out tells two translucent fills apart"(session, fixtures) {
    const scene = (fill) =>
      `[canvas]\nbackground = "none"\n[[object]]\ntype = "circle"\nradius = 1\nfill = "${fill}"\nopacity = 0.4`;
    const project = fixtures.project([["scenes/disc.toml", scene("#4682b4")]]);
    fixtures.run(project, "test", "--update");
    fs.writeFileSync(path.join(project, "scenes/disc.toml"), scene("#4783b5"));
    fixtures.run(project, "test", "--report", ".");
    const page = await session.open(path.join(project, "index.html"));
    const { x, y, width, height } = await session.box("#canvas");
    await page.mouse.move(x + width / 4, y + height / 2);
    assert.match(await session.text("#pixel"), / expected #4682b466 {2}actual #4783b566$/);
    const marked = await page.locator("#pixel mark").allTextContents();
    assert.deepEqual(marked, ["46", "82", "b4", "47", "83", "b5"]);
    await session.screenshot("translucent");
  },

  async "the read-out is exact for every kind of PNG"(session, fixtures) {
    const others = { transparent: [{ alpha: 0 }, {}], large: { size: [700, 500] } };
    await checkKinds(session, fixtures, { ...KINDS, ...others });
  },

  async "the read-out has all 16 bits of a file that has them"(session, fixtures) {
    const others = {
      mixed: [{ depth: 16, alpha: 0 }, {}],
      large: { depth: 16, size: [1000, 550] },
    };
    await checkKinds(session, fixtures, { ...DEEP_KINDS, ...others });
  },

  async "the read-out reverses each of PNG's filters"(session, fixtures) {
    const report = fixtures.diff({ pair: [1, 2].map((seed) => noisyPng(seed, {}).png) });
    const pair = [
      noisyPng(3, { type: RGB, filter: (y) => (y + 4) % 5 }),
      noisyPng(4, { depth: 16, filter: (y) => (y + 3) % 5 }),
    ];
    const [expected, actual] = pair.map(({ png }) => png.toString("base64"));
    const embed = ({ pictures }) => Object.assign(pictures, { expected, actual });
    await session.open(fixtures.edited(report, embed));
    await checkPixels(session, pair);
  },

  async "the read-out follows the keys while the pointer stays still"(session, { gallery }) {
    const page = await session.open(gallery, "a-dot.png");
    await session.press("z");
    const [x, y] = (await session.findColor(BLACK)).at;
    await page.mouse.move(x, y);
    assert.equal(await session.text("#pixel"), AT_THE_CHANGE);
    // The pan is 80 px, which is 2.5 pixels at this zoom, and 5 at half of it.
    await session.press("Shift+ArrowDown", "Shift+ArrowDown");
    assert.match(await session.text("#pixel"), /^517,128 /);
    await page.mouse.move(x + 128, y);
    assert.match(await session.text("#pixel"), /^521,128 /);
    await session.press("-");
    assert.match(await session.text("#pixel"), /^525,128 /);

    for (const key of ["+", "0", "4", "z", "1", "j", "l"]) {
      await session.press(key);
      const afterKey = await session.text("#pixel");
      await page.mouse.move(0, 0);
      assert.equal(await session.text("#pixel"), "");
      await page.mouse.move(x + 128, y);
      assert.match(afterKey, /expected/);
      assert.equal(afterKey, await session.text("#pixel"), `after ${key}`);
    }
  },

  async "a pointer or a tap reads out a pixel and moves nothing"(session, { gallery }) {
    for (const [name, options] of Object.entries(WINDOWS)) {
      const page = await session.open(gallery, "a-dot.png", options);
      await session.press("z");
      const [box, { at }] = [await session.box("#canvas"), await session.findColor(BLACK)];
      await (options.hasTouch ? page.touchscreen.tap(...at) : page.mouse.move(...at));
      await session.settle();
      assert.equal(await session.text("#pixel"), AT_THE_CHANGE, name);
      assert.deepEqual(await session.box("#canvas"), box, name);
      assert.equal(await page.isVisible("#marker"), Boolean(options.hasTouch), name);
      await session.screenshot(`readout-${name}`);
    }
  },

  async "the longest read-out fits a window of any width"(session, fixtures) {
    const pair = [1, 2].map((seed) => noisyPng(seed, { depth: 16 }).png);
    const page = await session.open(fixtures.diff({ pair }));
    await session.press("2");
    for (let width = 320; width <= 1320; width += 50) {
      await page.setViewportSize({ width, height: 600 });
      await page.mouse.move(0, 0).then(() => session.settle());
      const canvas = await session.box("#canvas");
      await page.hover("#canvas").then(() => session.settle());
      assert.deepEqual(await session.box("#canvas"), canvas);
      const last = await session.box("#pixel .color:last-child");
      assert(last.x + last.width <= width && last.y + last.height <= 600, `at ${width} px`);
    }
  },
};
