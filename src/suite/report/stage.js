// The pictures of the selected case, with their toolbar, captions and read-out.

import { byId, showText } from "./dom.js";
import { addGestures } from "./gestures.js";
import { Picture } from "./picture.js";
import { Readout } from "./readout.js";
import { Viewer } from "./viewer.js";

const BLINK_MILLISECONDS = 500;

export class Stage {
  viewer = new Viewer(byId("canvas"), () => this.refresh());
  readout = new Readout(this.viewer);
  viewButtons = [...byId("views").children];
  /** Aborted when another case is selected before this one is decoded. */
  decoding = new AbortController();
  /** Whether the pictures are drawings of models. They have their own legend, and no pixel counts. */
  isModel = false;

  constructor() {
    const { viewer } = this;
    addGestures(viewer);
    for (const button of this.viewButtons) {
      button.onclick = () => viewer.update({ chosenView: button.dataset.view });
    }
    byId("split").oninput = ({ target }) => viewer.update({ split: target.valueAsNumber });
    byId("in").onclick = () => viewer.zoomStep(1);
    byId("out").onclick = () => viewer.zoomStep(-1);
    byId("fit").onclick = () => viewer.update({ isFitted: true });
    const blink = () => viewer.update({ showsActual: !viewer.showsActual });
    setInterval(() => viewer.view === "blink" && blink(), BLINK_MILLISECONDS);
  }

  async show(testCase) {
    this.decoding.abort();
    this.decoding = new AbortController();
    const { signal } = this.decoding;
    const { viewer } = this;
    const embedded = Object.entries(testCase.pictures).filter(([, base64]) => base64);
    const pictures = Object.fromEntries(embedded.map(([name, png]) => [name, new Picture(png)]));
    const all = Object.values(pictures);

    byId("case").ariaBusy = true;
    byId("tools").hidden = byId("stage").hidden = byId("footer").hidden = !all.length;
    byId("pixel").hidden = testCase.isModel;
    byId("focus").disabled = !testCase.bounds;
    byId("focus").onclick = () => viewer.focus(testCase.bounds);
    showText("undecoded", "");
    // Clearing the old pictures now would flicker. The style hides them if the wait is long.
    byId("stage").classList.add("stale");
    for (const old of Object.values(viewer.pictures)) old.samples = null;
    this.readout.refresh();

    await Promise.allSettled(all.map((picture) => picture.decodeBitmap()));
    for (const unused of signal.aborted ? all : Object.values(viewer.pictures)) unused.close();
    if (signal.aborted) return;
    this.isModel = testCase.isModel;
    viewer.update({ pictures, isFitted: true });
    byId("stage").classList.remove("stale");

    const { expected, actual } = pictures;
    await Promise.allSettled([expected, actual].map((picture) => picture?.decodeSamples(signal)));
    if (signal.aborted) return;
    showText("undecoded", describeFailures(pictures));
    viewer.draw();
    byId("case").ariaBusy = false;
  }

  /** Brings everything around the canvas up to date with what it shows. */
  refresh() {
    const { canCompare, isStacked, panes, pictures, split, view, zoom } = this.viewer;
    for (const button of this.viewButtons) {
      button.disabled = !canCompare;
      button.ariaPressed = canCompare && button.dataset.view === view;
    }
    byId("zoom").value = `${zoom < 0.01 ? (zoom * 100).toPrecision(1) : Math.round(zoom * 100)}%`;
    Object.assign(byId("split"), { hidden: view !== "slider", value: split });
    byId("key").hidden = view !== "difference" || this.isModel;

    const names = view === "slider" ? ["expected", "actual"] : panes;
    const [first, second] = names.map((name) => caption(name, pictures[name], this.isModel));
    showText("first-caption", first);
    showText("right-caption", isStacked ? "" : second);
    showText("lower-caption", isStacked ? second : "");
    this.readout.refresh();
  }
}

function caption(name, { bitmap, size }, isModel) {
  if (!bitmap) return `${name} (cannot be shown)`;
  return isModel ? name : `${name} ${size.join("\u00d7")}`;
}

function describeFailures(pictures) {
  const names = Object.keys(pictures);
  const unshown = names.filter((name) => !pictures[name].bitmap);
  const unread = names.filter((name) => name !== "difference" && !pictures[name].samples);
  const [verb, failed] = unshown.length ? ["decode", unshown] : ["read the pixels of", unread];
  if (!failed.length) return "";
  const subject = `${new Intl.ListFormat("en").format(failed)} picture${failed[1] ? "s" : ""}`;
  const advice = "A picture may be too large for it, or the report damaged.";
  return `This browser cannot ${verb} the ${subject}. ${advice}`;
}
