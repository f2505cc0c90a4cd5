// The report page: the list of cases, the toolbar and the keyboard shortcuts.
// It is embedded after viewer.js, in the same script element.

const byId = (id) => document.getElementById(id);
const embeddedJson = (className) =>
  [...document.querySelectorAll(`script.${className}`)].map((script) => JSON.parse(script.text));
const cases = embeddedJson("case");
const main = document.querySelector("main");
const viewButtons = [...byId("views").children];
let current = null;

// biome-ignore lint/correctness/noUndeclaredVariables: viewer.js declares it.
const viewer = new Viewer(byId("canvas"), () => {
  const canCompare = Boolean(viewer.images.difference);
  byId("zoom").value = `${Math.round(viewer.zoom * 100)}%`;
  byId("split").hidden = !canCompare || viewer.view !== "slider";
  byId("split").value = viewer.split;
  for (const button of viewButtons) {
    button.disabled = !canCompare;
    button.ariaPressed = canCompare && button.dataset.view === viewer.view;
  }
});

function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

async function decodeImage([name, base64]) {
  const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  return [name, await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" })];
}

async function showCase(testCase) {
  if (current) current.row.ariaCurrent = false;
  current = testCase;
  testCase.row.ariaCurrent = true;
  testCase.row.scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", `#${encodeURIComponent(testCase.name)}`);

  const pictures = Object.entries(testCase.pictures).filter(([, base64]) => base64);
  Object.assign(byId("status"), {
    className: `status ${testCase.status}`,
    textContent: testCase.status,
  });
  byId("name").textContent = testCase.name;
  byId("reason").textContent = testCase.reason;
  byId("command").textContent = testCase.accept;
  byId("accept").hidden = !testCase.accept;
  Object.assign(byId("notes"), {
    textContent: testCase.notes.join("\n\n"),
    hidden: !testCase.notes.length,
  });
  byId("tools").hidden = byId("stage").hidden = !pictures.length;
  byId("focus").disabled = !testCase.bounds;
  byId("pixel").value = "";

  main.ariaBusy = true;
  const images = Object.fromEntries(await Promise.all(pictures.map(decodeImage)));
  // The user may have selected another case while these images were being decoded.
  const unused = current === testCase ? viewer.images : images;
  if (current === testCase) {
    viewer.update({ images, isFitted: true });
    main.ariaBusy = false;
  }
  for (const image of Object.values(unused)) image.close();
}

function moveSelection(delta) {
  const listed = cases.filter((testCase) => !testCase.row.hidden);
  const next = listed[listed.includes(current) ? listed.indexOf(current) + delta : 0];
  if (next) showCase(next);
}

function moveSlider(delta) {
  viewer.update({ split: Math.min(Math.max(viewer.split + delta, 0), 1) });
}

byId("summary").textContent = embeddedJson("summary")[0];
document.title = `${embeddedJson("summary")[0]} \u2013 Kampyle`;
for (const testCase of cases) {
  const status = element("span", { className: `status ${testCase.status}` }, testCase.status);
  const properties = { title: testCase.name, tabIndex: -1, onclick: () => showCase(testCase) };
  testCase.row = element("button", properties, status, " ", element("bdi", {}, testCase.name));
  byId("list").append(testCase.row);
}

byId("filter").oninput = ({ target }) => {
  const words = target.value.toLowerCase().split(" ");
  for (const { row } of cases) {
    row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
  }
  moveSelection(0);
};
for (const button of viewButtons) {
  button.onclick = () => viewer.update({ view: button.dataset.view });
}
byId("split").oninput = ({ target }) => viewer.update({ split: target.valueAsNumber });
byId("in").onclick = () => viewer.zoomStep(1);
byId("out").onclick = () => viewer.zoomStep(-1);
byId("fit").onclick = () => viewer.update({ isFitted: true });
byId("focus").onclick = () => viewer.focus(current.bounds);
byId("copy").onclick = () => {
  // `navigator.clipboard` is unavailable when a CI system serves the page over plain HTTP.
  getSelection().selectAllChildren(byId("command"));
  document.execCommand("copy");
};
setInterval(
  () => viewer.view === "blink" && viewer.update({ showsActual: !viewer.showsActual }),
  500,
);

const canvas = byId("canvas");
let lastPointer = null;
let wheelDelta = 0;
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  lastPointer = event;
};
canvas.onpointermove = (event) => {
  if (canvas.hasPointerCapture(event.pointerId)) {
    viewer.pan([event.clientX - lastPointer.clientX, event.clientY - lastPointer.clientY]);
  }
  lastPointer = event;
  const point = viewer.imagePoint(event).map(Math.floor);
  const colors = ["expected", "actual"].map((name) => [name, viewer.pixelColor(name, point)]);
  const known = colors.filter(([, color]) => color).map((pair) => pair.join(" "));
  byId("pixel").value = known.length ? [point, ...known].join("  ") : "";
};
canvas.onwheel = (event) => {
  event.preventDefault();
  // A touchpad sends many small events for each notch of a mouse wheel, so accumulate them.
  wheelDelta += event.deltaY;
  if (Math.abs(wheelDelta) < 50) return;
  viewer.zoomStep(-Math.sign(wheelDelta), viewer.imagePoint(event));
  wheelDelta = 0;
};

const clicks = (id) => () => byId(id).click();
const shortcuts = {
  j: () => moveSelection(1),
  k: () => moveSelection(-1),
  ArrowDown: () => moveSelection(1),
  ArrowUp: () => moveSelection(-1),
  ArrowLeft: () => moveSlider(-0.02),
  ArrowRight: () => moveSlider(0.02),
  "+": clicks("in"),
  "=": clicks("in"),
  "-": clicks("out"),
  0: clicks("fit"),
  z: clicks("focus"),
  c: clicks("copy"),
  "/": () => byId("filter").select(),
  ...Object.fromEntries(viewButtons.map((button, index) => [index + 1, () => button.click()])),
};
const panDeltas = {
  ArrowLeft: [80, 0],
  ArrowRight: [-80, 0],
  ArrowUp: [0, 80],
  ArrowDown: [0, -80],
};
document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("filter")) {
    if (["Enter", "Escape"].includes(event.key)) event.target.blur();
    return;
  }
  const pan = event.shiftKey && panDeltas[event.key];
  const action = pan ? () => viewer.pan(pan) : shortcuts[event.key];
  if (!action) return;
  event.preventDefault();
  action();
};

const linked = cases.find(({ name }) => location.hash === `#${encodeURIComponent(name)}`);
main.hidden = !cases.length;
if (cases.length) showCase(linked ?? cases[0]);
