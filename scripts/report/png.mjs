// A PNG encoder for every colour type, depth and filter, so that the checks know each file's values.

import { deflateSync, gzipSync } from "node:zlib";

export const [GREY, RGB, PALETTE, GREY_ALPHA, RGBA] = [0, 2, 3, 4, 6];

/** The first column and row of each pass, and the steps between them. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/**
 * Encodes the image whose samples are `pixel(x, y)`. `chunks` maps the types of further chunks to
 * their bytes, and `filter(y)` chooses the filter of a row.
 */
export function encodePng([width, height], pixel, options = {}) {
  const { type = RGBA, depth = 8, isInterlaced = false, chunks = {}, filter = () => 0 } = options;
  const step = Math.ceil((pixel(0, 0).length * depth) / 8);
  const scanlines = [];
  for (const [left, top, across, down] of isInterlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    let above = [];
    for (let y = top; y < height && left < width; y += down) {
      const samples = [];
      for (let x = left; x < width; x += across) samples.push(...pixel(x, y));
      const row = pack(samples, depth);
      scanlines.push(Buffer.of(filter(y)), applyFilter(filter(y), row, above, step));
      above = row;
    }
  }
  const header = [...pack([width, height], 32), depth, type, 0, 0, Number(isInterlaced)];
  const all = { IHDR: header, ...chunks, IDAT: deflateSync(Buffer.concat(scanlines)), IEND: [] };
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, ...Object.entries(all).map(encodeChunk)]);
}

/** Packs values of `bits` bits each, with the most significant bit first. */
export function pack(values, bits) {
  const bytes = Buffer.alloc(Math.ceil((values.length * bits) / 8));
  values.forEach((value, index) => {
    const bit = index * bits;
    if (bits >= 8) bytes.writeUIntBE(value, bit / 8, bits / 8);
    else bytes[bit >> 3] |= value << (8 - bits - (bit % 8));
  });
  return bytes;
}

function applyFilter(filter, row, above, step) {
  if (filter === 0) return row;
  return row.map((byte, at) => {
    const [a, b, c] = [row[at - step] ?? 0, above[at] ?? 0, above[at - step] ?? 0];
    const distance = (value) => Math.abs(a + b - c - value);
    const [paeth] = [a, b, c].sort((first, second) => distance(first) - distance(second));
    return byte - [0, a, b, (a + b) >> 1, paeth][filter];
  });
}

function encodeChunk([type, data]) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  // A gzip file ends with the same CRC-32, in the other byte order, and then a length.
  const checksum = gzipSync(body).subarray(-8, -4).reverse();
  return Buffer.concat([pack([data.length], 32), body, checksum]);
}
