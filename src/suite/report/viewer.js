"use strict";

/** Draws a case's pictures on a canvas. All views share one zoom and one centre. */
class Viewer {
  static MOST_ZOOM = 64;
  /** From this zoom on, lines part the pixels. */
  static GRID_ZOOM = 16;

  constructor(canvas, onDraw) {
    Object.assign(this, { canvas, onDraw, context: canvas.getContext("2d") });
    Object.assign(this, { images: {}, view: "side", split: 0.5, showsActual: false });
    // `zoom` is in device pixels, so that a whole number keeps every image pixel one size.
    Object.assign(this, { zoom: 1, centre: [0, 0], isFitted: true });
    this.probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const tile = new OffscreenCanvas(16, 16).getContext("2d");
    tile.fillStyle = "#fff";
    tile.fillRect(0, 0, 16, 16);
    tile.fillStyle = "#d8d8d8";
    [0, 8].forEach((at) => tile.fillRect(at, at, 8, 8));
    this.checks = this.context.createPattern(tile.canvas, "repeat");
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /** The names of the images that stand next to each other. */
  get panes() {
    const present = ["expected", "actual"].filter((name) => this.images[name]);
    if (this.view === "side" || !this.images.difference) return present;
    if (this.view === "difference") return ["difference"];
    return [this.view === "blink" && this.showsActual ? "actual" : "expected"];
  }

  get paneSize() {
    return [Math.floor(this.canvas.width / Math.max(1, this.panes.length)), this.canvas.height];
  }

  get extent() {
    const images = Object.values(this.images);
    return ["width", "height"].map((side) => Math.max(1, ...images.map((image) => image[side])));
  }

  /** Where the images' top left corner is in a pane. */
  get origin() {
    return this.paneSize.map((side, axis) => Math.round(side / 2 - this.centre[axis] * this.zoom));
  }

  update(changes) {
    Object.assign(this, changes).draw();
  }

  /** The zoom and centre that fill a pane with a region. */
  framing([x, y, width, height], margin) {
    const [across, down] = this.paneSize.map((side) => Math.max(1, side - margin));
    const zoom = Math.min(across / width, down / height, Viewer.MOST_ZOOM / 2);
    return { zoom: zoom > 1 ? Math.floor(zoom) : zoom, centre: [x + width / 2, y + height / 2] };
  }

  focus(region) {
    this.update({ ...this.framing(region, 80), isFitted: false });
  }

  /** Goes to the next power of two, holding the image point `fixed` still. */
  step(direction, fixed = this.centre) {
    const level = (direction > 0 ? Math.floor : Math.ceil)(Math.log2(this.zoom)) + direction;
    const zoom = Math.min(Math.max(2 ** level, 1 / 64), Viewer.MOST_ZOOM);
    const centre = this.centre.map((at, axis) => fixed[axis] + ((at - fixed[axis]) * this.zoom) / zoom);
    this.update({ zoom, centre, isFitted: false });
  }

  /** Moves the images by so many CSS pixels. */
  pan(by) {
    const moved = this.centre.map((at, axis) => at - (by[axis] * devicePixelRatio) / this.zoom);
    const centre = moved.map((at, axis) => Math.min(Math.max(at, 0), this.extent[axis]));
    this.update({ centre, isFitted: false });
  }

  /** The image point under a pointer. */
  locate({ offsetX, offsetY }) {
    const inPane = [(offsetX * devicePixelRatio) % this.paneSize[0], offsetY * devicePixelRatio];
    return inPane.map((at, axis) => (at - this.origin[axis]) / this.zoom);
  }

  /** A pixel as `#rrggbbaa`, if the image has it. */
  colour(name, [x, y]) {
    const image = this.images[name];
    if (!image || x < 0 || y < 0 || x >= image.width || y >= image.height) return null;
    this.probe.clearRect(0, 0, 1, 1);
    this.probe.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
    const channels = [...this.probe.getImageData(0, 0, 1, 1).data];
    return "#" + channels.map((level) => level.toString(16).padStart(2, "0")).join("");
  }

  draw() {
    const { canvas, context } = this;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (this.isFitted) Object.assign(this, this.framing([0, 0, ...this.extent], 24));
    const [width, height] = this.paneSize;
    this.panes.forEach((name, index) => this.drawPane(name, index * width, 0));
    let divider = this.panes.length > 1 ? width : null;
    if (this.view === "slider" && this.images.difference) {
      divider = Math.round(this.split * width);
      this.drawPane("actual", 0, divider);
    }
    context.fillStyle = "#1763c6";
    if (divider !== null) context.fillRect(divider - 1, 0, 2, height);
    this.onDraw();
  }

  /** Draws the pane that starts at `left`, leaving out its first `hidden` columns. */
  drawPane(name, left, hidden) {
    const { context, zoom } = this;
    const [image, [width, height], [x, y]] = [this.images[name], this.paneSize, this.origin];
    const area = [x, y, image.width * zoom, image.height * zoom];
    context.save();
    context.translate(left, 0);
    context.beginPath();
    context.rect(hidden, 0, width - hidden, height);
    context.clip();
    context.fillStyle = "#8b9099";
    context.fillRect(0, 0, width, height);
    context.fillStyle = this.checks;
    context.fillRect(...area);
    context.imageSmoothingEnabled = zoom < 1;
    context.imageSmoothingQuality = "high";
    context.drawImage(image, ...area);
    if (zoom >= Viewer.GRID_ZOOM) {
      context.fillStyle = "#8884";
      for (let at = x % zoom; at < width; at += zoom) context.fillRect(at, 0, 1, height);
      for (let at = y % zoom; at < height; at += zoom) context.fillRect(0, at, width, 1);
    }
    context.translate(hidden, 0);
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
