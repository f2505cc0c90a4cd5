// The read-out: the coordinates and the colours of the pixel under the pointer.

import { byId, element } from "./dom.js";

export class Readout {
  /**
   * The last pointer event, or null. It holds a position in the window and not a pixel, because the
   * picture can move under a pointer that stays still.
   */
  pointer = null;

  constructor(viewer) {
    this.viewer = viewer;
    const { canvas } = viewer;
    for (const type of ["pointerdown", "pointermove"]) {
      canvas.addEventListener(type, (event) => event.isPrimary && this.follow(event));
    }
    // A finger leaves as soon as it lifts, which is when its read-out is wanted.
    canvas.onpointerleave = (event) => event.pointerType === "touch" || this.follow(null);
  }

  follow(pointer) {
    this.pointer = pointer;
    this.refresh();
  }

  refresh() {
    const { pointer, viewer } = this;
    const point = pointer && viewer.imagePoint([pointer.clientX, pointer.clientY]);
    const parts = point ? describePixel(viewer.pictures, point.map(Math.floor)) : [];
    byId("pixel").replaceChildren(...parts);

    const marker = byId("marker");
    marker.hidden = !parts.length || pointer.pointerType !== "touch";
    if (!marker.hidden) marker.style.translate = `${pointer.clientX}px ${pointer.clientY}px`;
  }
}

/** The pixel's coordinates, and its colour in each picture that has it. Empty if none has. */
function describePixel(pictures, pixel) {
  const names = ["expected", "actual"];
  const colors = names.map((name) => pictures[name]?.samples?.hexChannels(pixel));
  const parts = names.flatMap((name, index) =>
    colors[index] ? [describeColor(name, colors[index], colors[1 - index] ?? colors[index])] : [],
  );
  return parts.length ? [element("span", {}, pixel.join()), ...parts] : [];
}

/** A colour as a swatch and in hexadecimal, with the channels that differ from `other` marked. */
function describeColor(name, channels, other) {
  const swatch = element("i", { className: "swatch" });
  swatch.style.setProperty("--color", `#${channels.map((hex) => hex.slice(0, 2)).join("")}`);
  // Repeating its digits scales an 8-bit value to 16 bits.
  const widen = (hex) => hex.padEnd(4, hex);
  const digits = channels.map((hex, index) =>
    element(widen(hex) === widen(other[index]) ? "span" : "mark", {}, hex),
  );
  return element("span", { className: "color" }, `  ${name} `, swatch, "#", ...digits);
}
