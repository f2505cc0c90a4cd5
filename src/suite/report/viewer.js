// Draws a case's pictures on a canvas. Zooming or panning moves all panes together.

const MIN_ZOOM = 1 / 64;
const MAX_ZOOM = 64;
/** The zoom at and above which grid lines are drawn between pixels. */
const GRID_ZOOM = 16;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Viewer {
  /** The `Picture`s that the case has, by name: `expected`, `actual` and `difference`. */
  pictures = {};
  /** The view that the user chose. It is kept while they pass a case that cannot show it. */
  chosenView = "side";
  split = 0.5;
  showsActual = false;
  /** Device pixels per image pixel, so at a whole number all pixels are the same size. */
  zoom = 1;
  center = [0, 0];
  isFitted = true;

  constructor(canvas, onDraw) {
    Object.assign(this, { canvas, onDraw, context: canvas.getContext("2d") });
    const tile = new OffscreenCanvas(16, 16).getContext("2d");
    tile.fillStyle = "#fff";
    tile.fillRect(0, 0, 16, 16);
    tile.fillStyle = "#d8d8d8";
    for (const at of [0, 8]) tile.fillRect(at, at, 8, 8);
    this.checkerboard = this.context.createPattern(tile.canvas, "repeat");
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  get canCompare() {
    return "difference" in this.pictures;
  }

  get view() {
    return this.canCompare ? this.chosenView : "side";
  }

  /** The name of the picture in each pane. */
  get panes() {
    if (this.view === "side") return ["expected", "actual"].filter((name) => name in this.pictures);
    if (this.view === "difference") return ["difference"];
    return [this.view === "blink" && this.showsActual ? "actual" : "expected"];
  }

  /** Whether there are two panes, and the pictures fit larger with one above the other. */
  get isStacked() {
    const [width, height] = [this.canvas.width, this.canvas.height];
    const fitsLarger = this.zoomToFit([width, height / 2]) > this.zoomToFit([width / 2, height]);
    return this.panes.length > 1 && fitsLarger;
  }

  get paneSize() {
    const { width, height } = this.canvas;
    if (this.panes.length < 2) return [width, height];
    return this.isStacked ? [width, Math.ceil(height / 2)] : [Math.ceil(width / 2), height];
  }

  /** The width and height that hold every picture, in image pixels. */
  get extent() {
    const sizes = Object.values(this.pictures).map((picture) => picture.size);
    return [0, 1].map((axis) => Math.max(1, ...sizes.map((size) => size[axis])));
  }

  /** The position of the pictures' top left corner within a pane, in device pixels. */
  get origin() {
    return this.paneSize.map((side, axis) => Math.round(side / 2 - this.center[axis] * this.zoom));
  }

  update(changes) {
    Object.assign(this, changes).draw();
  }

  /** The largest zoom at which `size`, in image pixels, fits in `room`, in device pixels. */
  zoomToFit(room, size = this.extent) {
    const zoom = Math.min(room[0] / size[0], room[1] / size[1], MAX_ZOOM / 2);
    return zoom > 1 ? Math.floor(zoom) : zoom;
  }

  /** The `zoom` and `center` at which a region of the image fills a pane, less `margin`. */
  fitTo([x, y, width, height], margin) {
    const room = this.paneSize.map((side) => Math.max(1, side - margin, side * 0.8));
    return { zoom: this.zoomToFit(room, [width, height]), center: [x + width / 2, y + height / 2] };
  }

  focus(region) {
    this.update({ ...this.fitTo(region, 80), isFitted: false });
  }

  /** Zooms in (1) or out (-1) to the next power of two. The image point `anchor` stays in place. */
  zoomStep(direction, anchor = this.center) {
    const level = (direction > 0 ? Math.floor : Math.ceil)(Math.log2(this.zoom)) + direction;
    // A very long picture is fitted at less than the usual minimum.
    const zoom = clamp(2 ** level, Math.min(MIN_ZOOM, this.zoomToFit(this.paneSize)), MAX_ZOOM);
    const center = this.center.map(
      (at, axis) => anchor[axis] + ((at - anchor[axis]) * this.zoom) / zoom,
    );
    this.moveTo(center, zoom);
  }

  /** Moves the pictures by `delta`, in CSS pixels. */
  pan(delta) {
    const center = this.center.map((at, axis) => at - (delta[axis] * devicePixelRatio) / this.zoom);
    this.moveTo(center, this.zoom);
  }

  /** Keeps the centre of a pane over the pictures, so that they cannot be lost from sight. */
  moveTo(center, zoom) {
    const inside = center.map((at, axis) => clamp(at, 0, this.extent[axis]));
    this.update({ center: inside, zoom, isFitted: false });
  }

  slide(delta) {
    this.update({ split: clamp(this.split + delta, 0, 1) });
  }

  /** The image point at a position in the window, or null if that is outside the canvas. */
  imagePoint([x, y]) {
    const { left, top, right, bottom, width, height } = this.canvas.getBoundingClientRect();
    if (x < left || x >= right || y < top || y >= bottom) return null;
    const scale = [this.canvas.width / width, this.canvas.height / height];
    const inPane = [x - left, y - top].map((at, axis) => (at * scale[axis]) % this.paneSize[axis]);
    return inPane.map((at, axis) => (at - this.origin[axis]) / this.zoom);
  }

  draw() {
    const { canvas, context } = this;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (this.isFitted) Object.assign(this, this.fitTo([0, 0, ...this.extent], 12));
    const [[first, second], [width, height]] = [this.panes, this.paneSize];
    if (first) this.drawPane(first, [0, 0]);
    context.fillStyle = "#1763c6";
    if (this.view === "slider") {
      const divider = Math.round(this.split * width);
      this.drawPane("actual", [0, 0], divider);
      context.fillRect(divider - 1, 0, 2, height);
    } else if (this.isStacked) {
      this.drawPane(second, [0, height]);
      context.fillRect(0, height - 1, width, 2);
    } else if (second) {
      this.drawPane(second, [width, 0]);
      context.fillRect(width - 1, 0, 2, height);
    }
    this.onDraw();
  }

  /** Draws the pane whose top left is at `corner`, leaving out its first `clipLeft` columns. */
  drawPane(name, corner, clipLeft = 0) {
    const { context, zoom } = this;
    const [width, height] = this.paneSize;
    context.save();
    context.translate(...corner);
    context.beginPath();
    context.rect(clipLeft, 0, width - clipLeft, height);
    context.clip();
    context.clearRect(0, 0, width, height);
    const source = this.visibleRegion(this.pictures[name]);
    if (source) {
      const [x, y] = this.origin.map((at, axis) => at + source[axis] * zoom);
      const area = [x, y, source[2] * zoom, source[3] * zoom];
      context.fillStyle = this.checkerboard;
      context.fillRect(...area);
      context.imageSmoothingEnabled = zoom < 1;
      context.imageSmoothingQuality = "high";
      context.drawImage(this.pictures[name].bitmap, ...source, ...area);
      if (zoom >= GRID_ZOOM) this.drawGrid(area);
    }
    context.restore();
  }

  /**
   * The whole pixels of a picture that a pane shows, as `[x, y, width, height]`, or null. Only they
   * are drawn, because a canvas works in single precision and would misplace a long picture.
   */
  visibleRegion({ size }) {
    const [[left, right], [top, bottom]] = this.origin.map((origin, axis) => [
      Math.max(Math.floor(-origin / this.zoom), 0),
      Math.min(Math.ceil((this.paneSize[axis] - origin) / this.zoom), size[axis]),
    ]);
    return left < right && top < bottom ? [left, top, right - left, bottom - top] : null;
  }

  drawGrid([x, y, width, height]) {
    const { context, zoom } = this;
    context.fillStyle = "#8884";
    for (let at = 0; at < width; at += zoom) context.fillRect(x + at, y, 1, height);
    for (let at = 0; at < height; at += zoom) context.fillRect(x, y + at, width, 1);
  }
}
