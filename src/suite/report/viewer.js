// biome-ignore lint/suspicious/noRedundantUseStrict: this is embedded as a script, not a module.
"use strict";

/** Draws a test case's images on a canvas. Zooming or panning moves all panes together. */
// biome-ignore lint/correctness/noUnusedVariables: page.js uses it.
class Viewer {
  static MAX_ZOOM = 64;
  /** The zoom at and above which grid lines are drawn between pixels. */
  static GRID_ZOOM = 16;

  constructor(canvas, onDraw) {
    Object.assign(this, { canvas, onDraw, context: canvas.getContext("2d") });
    Object.assign(this, { images: {}, view: "side", split: 0.5, showsActual: false });
    // `zoom` is device pixels per image pixel, so at a whole number all pixels are the same size.
    Object.assign(this, { zoom: 1, center: [0, 0], isFitted: true });
    this.pixelReader = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const tile = new OffscreenCanvas(16, 16).getContext("2d");
    tile.fillStyle = "#fff";
    tile.fillRect(0, 0, 16, 16);
    tile.fillStyle = "#d8d8d8";
    for (const at of [0, 8]) tile.fillRect(at, at, 8, 8);
    this.checkerboard = this.context.createPattern(tile.canvas, "repeat");
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /** The name of the image in each pane, from left to right. */
  get panes() {
    const present = ["expected", "actual"].filter((name) => this.images[name]);
    if (this.view === "side" || !this.images.difference) return present;
    if (this.view === "difference") return ["difference"];
    return [this.view === "blink" && this.showsActual ? "actual" : "expected"];
  }

  get paneSize() {
    return [Math.floor(this.canvas.width / Math.max(1, this.panes.length)), this.canvas.height];
  }

  /** The width and height that hold every image, in image pixels. */
  get extent() {
    const images = Object.values(this.images);
    return ["width", "height"].map((side) => Math.max(1, ...images.map((image) => image[side])));
  }

  /** The position of the images' top left corner within a pane, in device pixels. */
  get origin() {
    return this.paneSize.map((side, axis) => Math.round(side / 2 - this.center[axis] * this.zoom));
  }

  update(changes) {
    Object.assign(this, changes).draw();
  }

  /** The `zoom` and `center` at which a region of the image fills a pane, less `margin`. */
  fitTo([x, y, width, height], margin) {
    const [paneWidth, paneHeight] = this.paneSize.map((side) => Math.max(1, side - margin));
    const zoom = Math.min(paneWidth / width, paneHeight / height, Viewer.MAX_ZOOM / 2);
    return { zoom: zoom > 1 ? Math.floor(zoom) : zoom, center: [x + width / 2, y + height / 2] };
  }

  focus(region) {
    this.update({ ...this.fitTo(region, 80), isFitted: false });
  }

  /** Zooms in (1) or out (-1) to the next power of two. The image point `anchor` stays in place. */
  zoomStep(direction, anchor = this.center) {
    const level = (direction > 0 ? Math.floor : Math.ceil)(Math.log2(this.zoom)) + direction;
    const zoom = Math.min(Math.max(2 ** level, 1 / 64), Viewer.MAX_ZOOM);
    const center = this.center.map(
      (at, axis) => anchor[axis] + ((at - anchor[axis]) * this.zoom) / zoom,
    );
    this.update({ zoom, center, isFitted: false });
  }

  /** Moves the images by `delta`, in CSS pixels. */
  pan(delta) {
    const moved = this.center.map((at, axis) => at - (delta[axis] * devicePixelRatio) / this.zoom);
    const center = moved.map((at, axis) => Math.min(Math.max(at, 0), this.extent[axis]));
    this.update({ center, isFitted: false });
  }

  /** The position of a pointer event, in image pixels. */
  imagePoint({ offsetX, offsetY }) {
    const inPane = [(offsetX * devicePixelRatio) % this.paneSize[0], offsetY * devicePixelRatio];
    return inPane.map((at, axis) => (at - this.origin[axis]) / this.zoom);
  }

  /** The colour of a pixel as `#rrggbbaa`, or null if the image is absent or too small. */
  pixelColor(name, [x, y]) {
    const image = this.images[name];
    if (!image || x < 0 || y < 0 || x >= image.width || y >= image.height) return null;
    this.pixelReader.clearRect(0, 0, 1, 1);
    this.pixelReader.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
    const channels = [...this.pixelReader.getImageData(0, 0, 1, 1).data];
    return `#${channels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
  }

  draw() {
    const { canvas, context } = this;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (this.isFitted) Object.assign(this, this.fitTo([0, 0, ...this.extent], 24));
    const [width, height] = this.paneSize;
    for (const [index, name] of this.panes.entries()) this.drawPane(name, index * width, 0);
    let divider = this.panes.length > 1 ? width : null;
    if (this.view === "slider" && this.images.difference) {
      divider = Math.round(this.split * width);
      this.drawPane("actual", 0, divider);
    }
    context.fillStyle = "#1763c6";
    if (divider !== null) context.fillRect(divider - 1, 0, 2, height);
    this.onDraw();
  }

  /** Draws the pane that starts at `left`, leaving out its first `clipLeft` columns. */
  drawPane(name, left, clipLeft) {
    const { context, zoom } = this;
    const [image, [width, height], [x, y]] = [this.images[name], this.paneSize, this.origin];
    const area = [x, y, image.width * zoom, image.height * zoom];
    context.save();
    context.translate(left, 0);
    context.beginPath();
    context.rect(clipLeft, 0, width - clipLeft, height);
    context.clip();
    context.fillStyle = "#8b9099";
    context.fillRect(0, 0, width, height);
    context.fillStyle = this.checkerboard;
    context.fillRect(...area);
    context.imageSmoothingEnabled = zoom < 1;
    context.imageSmoothingQuality = "high";
    context.drawImage(image, ...area);
    if (zoom >= Viewer.GRID_ZOOM) {
      context.fillStyle = "#8884";
      for (let at = x % zoom; at < width; at += zoom) context.fillRect(at, 0, 1, height);
      for (let at = y % zoom; at < height; at += zoom) context.fillRect(0, at, width, 1);
    }
    context.translate(clipLeft, 0);
    context.scale(devicePixelRatio, devicePixelRatio);
    const caption = `${name} ${image.width}\u00d7${image.height}`;
    context.font = "12px system-ui, sans-serif";
    context.fillStyle = "#000b";
    context.fillRect(6, 6, context.measureText(caption).width + 12, 20);
    context.fillStyle = "#fff";
    context.fillText(caption, 12, 20);
    context.restore();
  }
}
