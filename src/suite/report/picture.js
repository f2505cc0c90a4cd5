// One of a case's pictures: a bitmap to draw, and the exact samples to read out.

import { PngSamples } from "./png.js";

export class Picture {
  /** Null if the browser cannot decode the picture, which then has no size. */
  bitmap = null;
  /** Null until `decodeSamples` succeeds. */
  samples = null;

  constructor(base64) {
    this.base64 = base64;
  }

  get size() {
    return [this.bitmap?.width ?? 0, this.bitmap?.height ?? 0];
  }

  async decodeBitmap() {
    this.png = decodeBase64(this.base64);
    this.bitmap = await createImageBitmap(new Blob([this.png]), { colorSpaceConversion: "none" });
  }

  async decodeSamples(signal) {
    if (this.bitmap) this.samples = await PngSamples.decode(this.png, signal);
  }

  /** Frees the bitmap now. The garbage collector does not know how large it is. */
  close() {
    this.bitmap?.close();
  }
}

function decodeBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
