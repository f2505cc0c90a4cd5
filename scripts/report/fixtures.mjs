// Makes the reports that the checks open, by running the binary.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { encodePng } from "./png.mjs";

export const CHANGED_PIXEL = [517, 123];
/** Names that differ only at their start, in their middle or at their end. */
export const LONG_NAMES = ["aaa", "baa", "aba", "aab"].map(
  ([start, middle, end]) =>
    `thesis/${start}-chapter-on-the-convergence/of-subdivision-${middle}-schemes/figure-with-labels-${end}`,
);

/** A PNG of a wave on a grid, with a black pixel at `dot`. */
export function figure({ size = [800, 600], bend = 0, dot = [], paper = 255 } = {}) {
  const wave = Array.from({ length: size[0] }, (_, x) => {
    const t = x / size[0];
    return size[1] * (0.6 + 0.2 * Math.sin(9 * t) + bend * Math.max(t - 0.6, 0));
  });
  return encodePng(size, (x, y) => {
    if (x === dot[0] && y === dot[1]) return [0, 0, 0, 255];
    if (Math.abs(y - wave[x]) < 3) return [220, 20, 60, 255];
    return x % 50 && y % 50 ? [255, 255, 255, paper] : [204, 204, 221, 255];
  });
}

export class Fixtures {
  #gallery = null;

  constructor(binary, folder) {
    Object.assign(this, { binary, folder });
  }

  /** Makes a new folder with these files, which are given by path, and returns its path. */
  project(files) {
    const project = fs.mkdtempSync(path.join(this.folder, "project-"));
    for (const [name, content] of files) {
      fs.mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
      fs.writeFileSync(path.join(project, name), content);
    }
    return project;
  }

  /** Runs the binary in `project`, and returns what it prints. */
  run(project, ...args) {
    const { error, stdout } = spawnSync(this.binary, args, { cwd: project, encoding: "utf8" });
    assert.ifError(error);
    return stdout;
  }

  /** Compares pairs of files, of which either may be null, and returns the report's path. */
  diff(pairs, ...flags) {
    const files = Object.entries(pairs).flatMap(([name, [expected, actual]]) => [
      [`old/${name}.png`, expected],
      [`new/${name}.png`, actual],
    ]);
    const project = this.project(files.filter(([, content]) => content));
    this.run(project, "diff", "old", "new", "--report", ".", ...flags);
    return path.join(project, "index.html");
  }

  /** Makes a copy of a report in which `edit` has changed each case, and returns its path. */
  edited(report, edit) {
    const page = fs.readFileSync(report, "utf8").replace(/(?<=class="case">)[^<]*/g, (json) => {
      const testCase = JSON.parse(json);
      edit(testCase);
      return JSON.stringify(testCase);
    });
    return path.join(this.project([["index.html", page]]), "index.html");
  }

  /** A report of 200 cases: 1 error, 196 changed, 1 new, 1 missing and 1 passed. */
  get gallery() {
    if (this.#gallery) return this.#gallery;
    const [plain, bent] = [figure(), figure({ bend: 0.1 })];
    const small = [0, 0.3].map((bend) => figure({ size: [80, 60], bend }));
    const pairs = {
      "a-dot": [plain, figure({ dot: CHANGED_PIXEL })],
      "b-bent": [plain, bent],
      "c-resized": [plain, figure({ size: [700, 640], paper: 0 })],
      damaged: [plain, "not a picture"],
      fresh: [null, plain],
      gone: [plain, null],
      same: [plain, plain],
    };
    for (const name of LONG_NAMES) pairs[name] = [plain, bent];
    for (let number = 100; number < 109; number++) pairs[`curves/${number}`] = small;
    for (let number = 100; number < 280; number++) pairs[`solids/${number}`] = small;
    this.#gallery = this.diff(pairs);
    return this.#gallery;
  }
}
