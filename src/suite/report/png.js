// Decodes the exact samples of the report's PNGs, which are RGB or RGBA and not interlaced.
//
// A canvas cannot give them: it keeps 8 bits per channel and premultiplies by alpha, which rounds
// the colour of a translucent pixel and erases that of a transparent one.

const COLOR_TYPE_RGBA = 6;
/** Deflate expands data at most about 1,000 times, so a piece this long is quick to inflate. */
const PIECE_BYTES = 4096;
/** How much to decode before the browser gets a turn to paint and to handle input. */
const BATCH_BYTES = 4 << 20;

export class PngSamples {
  /** Decodes the bytes of a PNG. Rejects if they are damaged, or once `signal` aborts. */
  static async decode(png, signal) {
    const samples = new PngSamples(png);
    const reader = inflateImageData(png).getReader();
    let [filled, row, pauseAt] = [0, 0, BATCH_BYTES];
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      signal.throwIfAborted();
      samples.scanlines.set(piece.value, filled);
      filled += piece.value.length;
      while ((row + 1) * samples.stride <= filled) samples.unfilter(row++);
      if (filled >= pauseAt) {
        await new Promise((resume) => setTimeout(resume));
        pauseAt = filled + BATCH_BYTES;
      }
    }
    if (row < samples.height) throw new Error("the PNG ends too soon");
    return samples;
  }

  constructor(png) {
    const header = new DataView(png.buffer, 16, 13);
    [this.width, this.height] = [header.getUint32(0), header.getUint32(4)];
    this.sampleBytes = header.getUint8(8) / 8;
    this.pixelBytes = this.sampleBytes * (header.getUint8(9) === COLOR_TYPE_RGBA ? 4 : 3);
    // Each scanline starts with a byte that names its filter.
    this.stride = 1 + this.width * this.pixelBytes;
    this.scanlines = new Uint8Array(this.stride * this.height);
  }

  /** A pixel's red, green, blue and alpha in hexadecimal, or null if it is outside the image. */
  hexChannels([x, y]) {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return null;
    const pixel = this.row(y).subarray(x * this.pixelBytes, (x + 1) * this.pixelBytes);
    const hex = Array.from(pixel, (byte) => byte.toString(16).padStart(2, "0")).join("");
    const digits = 2 * this.sampleBytes;
    const rgba = hex.padEnd(4 * digits, "f");
    return [0, 1, 2, 3].map((channel) => rgba.slice(channel * digits, (channel + 1) * digits));
  }

  row(y) {
    return this.scanlines.subarray(y * this.stride + 1, (y + 1) * this.stride);
  }

  /** Reverses the filter of row `y` in place. The rows above it must be done already. */
  unfilter(y) {
    const [row, step] = [this.row(y), this.pixelBytes];
    const above = y > 0 ? this.row(y - 1) : new Uint8Array(row.length);
    const predict = PREDICTORS[this.scanlines[y * this.stride]];
    for (let at = 0; at < step; at++) row[at] += predict(0, above[at], 0);
    for (let at = step; at < row.length; at++) {
      row[at] += predict(row[at - step], above[at], above[at - step]);
    }
  }
}

/** PNG's filter types, in order: none, sub, up, average and Paeth. */
const PREDICTORS = [() => 0, (left) => left, (_, up) => up, (left, up) => (left + up) >> 1, paeth];

function paeth(left, up, upLeft) {
  const toLeft = Math.abs(up - upLeft);
  const toUp = Math.abs(left - upLeft);
  const toUpLeft = Math.abs(left + up - 2 * upLeft);
  if (toLeft <= toUp && toLeft <= toUpLeft) return left;
  return toUp <= toUpLeft ? up : upLeft;
}

/** A stream of the inflated contents of the `IDAT` chunks. */
function inflateImageData(png) {
  const view = new DataView(png.buffer);
  const start = (stream) => {
    // After the 8-byte signature, each chunk is a length, a type, the data and a checksum.
    for (let chunk = 8; chunk < png.length; chunk += 12 + view.getUint32(chunk)) {
      if (String.fromCharCode(...png.subarray(chunk + 4, chunk + 8)) !== "IDAT") continue;
      const data = png.subarray(chunk + 8, chunk + 8 + view.getUint32(chunk));
      for (let at = 0; at < data.length; at += PIECE_BYTES) {
        stream.enqueue(data.subarray(at, at + PIECE_BYTES));
      }
    }
    stream.close();
  };
  return new ReadableStream({ start }).pipeThrough(new DecompressionStream("deflate"));
}
