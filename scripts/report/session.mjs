// A browser window with a report in it, and what the checks do there.

import path from "node:path";
import { pathToFileURL } from "node:url";

const desktop = (width, height) => ({ viewport: { width, height } });
const phone = (width, height) => ({
  ...desktop(width, height),
  deviceScaleFactor: 3,
  hasTouch: true,
  isMobile: true,
});

export const WINDOWS = {
  wide: desktop(1400, 850),
  medium: { ...desktop(1000, 700), deviceScaleFactor: 1.25 },
  narrow: desktop(640, 720),
  short: desktop(1100, 380),
  small: desktop(640, 400),
  phone: phone(360, 680),
  "phone-sideways": phone(740, 340),
};

export class Session {
  /** The page's errors, and whatever it tried to fetch. */
  problems = [];
  page = null;

  constructor(browser, screenshotFolder) {
    Object.assign(this, { browser, screenshotFolder });
  }

  /** Opens a report from its file, in place of any that is open. */
  async open(report, name = "", options = WINDOWS.wide) {
    await this.close();
    this.page = await this.browser.newPage({ ...options, offline: true });
    const { page, problems } = this;
    page.on("pageerror", (error) => problems.push(error));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
    await page.goto(pathToFileURL(report).href + (name && `#${encodeURIComponent(name)}`));
    await this.settle();
    return page;
  }

  async close() {
    await this.page?.close();
  }

  /** Waits until the pictures of the selected case are decoded, and the page is laid out again. */
  settle() {
    return this.page.evaluate(async () => {
      const frame = () => new Promise(requestAnimationFrame);
      do await frame();
      while (document.querySelector("main").ariaBusy === "true");
      await frame();
    });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key).then(() => this.settle());
  }

  async filter(words) {
    await this.press("/");
    await this.page.keyboard.type(words);
    await this.settle();
  }

  /** Changes the address as a user does who edits the part after the `#`. */
  async goTo(fragment) {
    await this.page.goto(`${this.page.url().split("#")[0]}#${fragment}`);
    await this.settle();
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  box(selector) {
    return this.page.locator(selector).boundingBox();
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(this.screenshotFolder, `${name}.png`) });
  }

  /** How many of the canvas's pixels have this colour, and their mean position in the window. */
  findColor(color) {
    const find = (canvas, [red, green, blue]) => {
      const { width, height } = canvas;
      const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
      let [count, x, y] = [0, 0, 0];
      for (let at = 0; at < width * height; at++) {
        const isOpaque = data[4 * at + 3] === 255;
        const isSame = data[4 * at] === red && data[4 * at + 1] === green;
        if (!isOpaque || !isSame || data[4 * at + 2] !== blue) continue;
        count++;
        x += ((at % width) + 0.5) / width;
        y += (Math.floor(at / width) + 0.5) / height;
      }
      const box = canvas.getBoundingClientRect();
      return { count, at: [box.x + (box.width * x) / count, box.y + (box.height * y) / count] };
    };
    return this.page.$eval("#canvas", find, color);
  }

  async countColor(color) {
    return (await this.findColor(color)).count;
  }
}
