const byId = (id) => document.getElementById(id);
const data = (kind) => [...document.querySelectorAll(`script.${kind}`)].map((s) => JSON.parse(s.text));
const cases = data("case");
const main = document.querySelector("main");
const viewButtons = [...byId("views").children];
let current = null;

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
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

async function decoded([name, base64]) {
  const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  return [name, await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" })];
}

async function show(chosen) {
  if (current) current.row.ariaCurrent = false;
  current = chosen;
  chosen.row.ariaCurrent = true;
  chosen.row.scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", `#${encodeURIComponent(chosen.name)}`);

  const pictures = Object.entries(chosen.pictures).filter(([, base64]) => base64);
  Object.assign(byId("status"), { className: `status ${chosen.status}`, textContent: chosen.status });
  byId("name").textContent = chosen.name;
  byId("reason").textContent = chosen.reason;
  byId("command").textContent = chosen.accept;
  byId("accept").hidden = !chosen.accept;
  Object.assign(byId("notes"), { textContent: chosen.notes.join("\n\n"), hidden: !chosen.notes.length });
  byId("tools").hidden = byId("stage").hidden = !pictures.length;
  byId("focus").disabled = !chosen.bounds;
  byId("pixel").value = "";

  main.ariaBusy = true;
  const images = Object.fromEntries(await Promise.all(pictures.map(decoded)));
  // Another case may have been chosen meanwhile.
  const unused = current === chosen ? viewer.images : images;
  if (current === chosen) {
    viewer.update({ images, isFitted: true });
    main.ariaBusy = false;
  }
  Object.values(unused).forEach((image) => image.close());
}

function move(by) {
  const listed = cases.filter((one) => !one.row.hidden);
  const next = listed[listed.includes(current) ? listed.indexOf(current) + by : 0];
  if (next) show(next);
}

function slide(by) {
  viewer.update({ split: Math.min(Math.max(viewer.split + by, 0), 1) });
}

byId("summary").textContent = data("summary")[0];
document.title = `${data("summary")[0]} \u2013 Kampyle`;
for (const one of cases) {
  const status = element("span", { className: `status ${one.status}` }, one.status);
  const properties = { title: one.name, tabIndex: -1, onclick: () => show(one) };
  one.row = element("button", properties, status, " ", element("bdi", {}, one.name));
  byId("list").append(one.row);
}

byId("filter").oninput = ({ target }) => {
  const words = target.value.toLowerCase().split(" ");
  for (const { row } of cases) row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
  move(0);
};
for (const button of viewButtons) button.onclick = () => viewer.update({ view: button.dataset.view });
byId("split").oninput = ({ target }) => viewer.update({ split: target.valueAsNumber });
byId("in").onclick = () => viewer.step(1);
byId("out").onclick = () => viewer.step(-1);
byId("fit").onclick = () => viewer.update({ isFitted: true });
byId("focus").onclick = () => viewer.focus(current.bounds);
byId("copy").onclick = () => {
  // The clipboard interface is withheld from pages that a CI system serves over plain HTTP.
  getSelection().selectAllChildren(byId("command"));
  document.execCommand("copy");
};
setInterval(() => viewer.view === "blink" && viewer.update({ showsActual: !viewer.showsActual }), 500);

const canvas = byId("canvas");
let lastPointer = null;
let wheeled = 0;
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  lastPointer = event;
};
canvas.onpointermove = (event) => {
  if (canvas.hasPointerCapture(event.pointerId)) {
    viewer.pan([event.clientX - lastPointer.clientX, event.clientY - lastPointer.clientY]);
  }
  lastPointer = event;
  const point = viewer.locate(event).map(Math.floor);
  const colours = ["expected", "actual"].map((name) => [name, viewer.colour(name, point)]);
  const known = colours.filter(([, colour]) => colour).map((pair) => pair.join(" "));
  byId("pixel").value = known.length ? [point, ...known].join("  ") : "";
};
canvas.onwheel = (event) => {
  event.preventDefault();
  // A touchpad sends many small steps where a wheel sends one.
  wheeled += event.deltaY;
  if (Math.abs(wheeled) < 50) return;
  viewer.step(-Math.sign(wheeled), viewer.locate(event));
  wheeled = 0;
};

const press = (id) => () => byId(id).click();
const keys = {
  j: () => move(1),
  k: () => move(-1),
  ArrowDown: () => move(1),
  ArrowUp: () => move(-1),
  ArrowLeft: () => slide(-0.02),
  ArrowRight: () => slide(0.02),
  "+": press("in"),
  "=": press("in"),
  "-": press("out"),
  0: press("fit"),
  z: press("focus"),
  c: press("copy"),
  "/": () => byId("filter").select(),
  ...Object.fromEntries(viewButtons.map((button, index) => [index + 1, () => button.click()])),
};
const pans = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("filter")) {
    if (["Enter", "Escape"].includes(event.key)) event.target.blur();
    return;
  }
  const pan = event.shiftKey && pans[event.key];
  const action = pan ? () => viewer.pan(pan) : keys[event.key];
  if (!action) return;
  event.preventDefault();
  action();
};

const linked = cases.find(({ name }) => location.hash === `#${encodeURIComponent(name)}`);
main.hidden = !cases.length;
if (cases.length) show(linked ?? cases[0]);
