// The entry point: joins the list, the stage and the address, and binds the keys.

import { readAddress, writeAddress } from "./address.js";
import { copyCommand, showDetails } from "./details.js";
import { byId, element, showText } from "./dom.js";
import { CaseList } from "./list.js";
import { Stage } from "./stage.js";

const embeddedJson = (className) =>
  [...document.querySelectorAll(`script.${className}`)].map((script) => JSON.parse(script.text));
const [summary] = embeddedJson("summary");
const cases = embeddedJson("case");
const stage = new Stage();
const list = new CaseList(cases, showSelected);
let shown = null;

function showSelected() {
  const { selected, filter } = list;
  writeAddress(selected?.name, filter);
  showText("unknown", "");
  byId("case").hidden = !selected;
  if (!selected || selected === shown) return;
  shown = selected;
  showDetails(selected);
  stage.show(selected);
}

function followAddress() {
  const { name, filter = list.filter } = readAddress();
  const linked = cases.find((testCase) => testCase.name === name);
  const isLinkFiltered = linked && !CaseList.matches(linked, filter);
  list.setFilter(isLinkFiltered ? "" : filter, name ? linked : null);
  if (name && !linked) showText("unknown", `This report has no case called \u201c${name}\u201d.`);
}

function leaveFilter() {
  byId("filter").blur();
  list.closeIfNarrow();
}

const clicks = (id) => () => byId(id).click();
const filterKeys = {
  ArrowDown: () => list.move(1),
  ArrowUp: () => list.move(-1),
  Enter: leaveFilter,
  Escape: () => {
    list.setFilter("");
    leaveFilter();
  },
};
const pageKeys = {
  ArrowDown: filterKeys.ArrowDown,
  ArrowUp: filterKeys.ArrowUp,
  Escape: filterKeys.Escape,
  j: filterKeys.ArrowDown,
  k: filterKeys.ArrowUp,
  Home: () => list.move(-cases.length),
  End: () => list.move(cases.length),
  ArrowLeft: () => stage.viewer.slide(-0.02),
  ArrowRight: () => stage.viewer.slide(0.02),
  "+": clicks("in"),
  "=": clicks("in"),
  "-": clicks("out"),
  0: clicks("fit"),
  z: clicks("focus"),
  c: clicks("copy"),
  l: clicks("toggle"),
  "/": () => {
    list.setOpen(true);
    byId("filter").focus();
    byId("filter").select();
  },
  ...Object.fromEntries(stage.viewButtons.map((view, index) => [index + 1, () => view.click()])),
};
const shiftKeys = {
  ...pageKeys,
  ArrowLeft: () => stage.viewer.pan([80, 0]),
  ArrowRight: () => stage.viewer.pan([-80, 0]),
  ArrowUp: () => stage.viewer.pan([0, 80]),
  ArrowDown: () => stage.viewer.pan([0, -80]),
};

document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const keys = event.shiftKey ? shiftKeys : pageKeys;
  const action = (event.target === byId("filter") ? filterKeys : keys)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
};
byId("copy").onclick = copyCommand;
// Each count is kept on one line with its status.
const counts = summary.split(/(?<=,) /).flatMap((count) => [" ", element("span", {}, count)]);
byId("summary").replaceChildren(...counts.slice(1));
document.title = `${summary} \u2013 Kampyle`;
// This event follows Back and Forward, and also an edit of the `#name` in the address.
addEventListener("popstate", followAddress);
followAddress();
