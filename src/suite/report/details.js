// The text about the selected case: its name, status, messages and command.

import { byId, element, showText } from "./dom.js";

/** A case's name, with its folder set apart from the file's own name. */
export function nameParts({ name }) {
  const start = name.lastIndexOf("/") + 1;
  return [element("span", { className: "folder" }, name.slice(0, start)), name.slice(start)];
}

export function showDetails(testCase) {
  const { status, reason, accept, notes } = testCase;
  Object.assign(byId("status"), { className: `status ${status}`, textContent: status });
  byId("name").replaceChildren(...nameParts(testCase));
  showText("reason", reason);
  showText("notes", notes.join("\n\n"));
  byId("command").textContent = accept;
  byId("accept").hidden = byId("copy").disabled = !accept;
}

export function copyCommand() {
  // `navigator.clipboard` is unavailable when a CI system serves the page over plain HTTP.
  getSelection().selectAllChildren(byId("command"));
  document.execCommand("copy");
}
