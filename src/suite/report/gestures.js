// Panning and zooming with a mouse, a touchpad or fingers.

/** A touchpad sends many small events for each notch of a mouse wheel, so they are added up. */
const WHEEL_STEP = 50;
/** The factor by which two fingers must spread or close for one step of zoom. */
const PINCH_STEP = 1.5;

export function addGestures(viewer) {
  const { canvas } = viewer;
  const position = (event) => [event.clientX, event.clientY];
  const zoomAt = (at, direction) => viewer.zoomStep(direction, viewer.imagePoint(at) ?? undefined);
  /** The position of each pointer that is down, by its id. */
  const pointers = new Map();
  let lastSpread = null;
  let wheelDelta = 0;

  function pinch(a, b) {
    const spread = Math.hypot(a[0] - b[0], a[1] - b[1]);
    lastSpread ??= spread;
    if (Math.max(spread / lastSpread, lastSpread / spread) >= PINCH_STEP) {
      zoomAt([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], Math.sign(spread - lastSpread));
      lastSpread = spread;
    }
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, position(event));
  };
  canvas.onpointermove = (event) => {
    const [from, to] = [pointers.get(event.pointerId), position(event)];
    if (!from) return;
    pointers.set(event.pointerId, to);
    viewer.pan(to.map((at, axis) => (at - from[axis]) / pointers.size));
    if (pointers.size === 2) pinch(...pointers.values());
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    lastSpread = null;
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    wheelDelta += event.deltaY;
    if (Math.abs(wheelDelta) < WHEEL_STEP) return;
    zoomAt(position(event), -Math.sign(wheelDelta));
    wheelDelta = 0;
  };
}
