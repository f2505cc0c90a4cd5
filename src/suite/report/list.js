// The list of cases, its filter, and which case is selected.

import { nameParts } from "./details.js";
import { byId, element, showText } from "./dom.js";

/** In a window this narrow the list takes the pictures' room, so it is open only while in use. */
const narrowWindow = matchMedia("(max-width: 900px)");

const fold = (text) => text.normalize().toLowerCase();

export class CaseList {
  /** The selected case, which is always listed. Null if none is. */
  selected = null;

  /** `onChange` is called after any change to the selection or the filter. */
  constructor(cases, onChange) {
    Object.assign(this, { cases, listed: cases, onChange });
    this.rows = new Map(cases.map((testCase) => [testCase, this.addRow(testCase)]));
    byId("filter").oninput = () => this.setFilter(this.filter);
    byId("filter").onfocus = () => this.setOpen(true);
    byId("clear").onclick = () => this.setFilter("");
    byId("previous").onclick = () => this.move(-1);
    byId("next").onclick = () => this.move(1);
    byId("toggle").onclick = () => this.setOpen(byId("list").hidden);
    narrowWindow.onchange = () => this.setOpen(!narrowWindow.matches);
    this.setOpen(!narrowWindow.matches);
  }

  get filter() {
    return byId("filter").value;
  }

  addRow(testCase) {
    const status = element("span", { className: `status ${testCase.status}` }, testCase.status);
    const name = element("bdi", {}, ...nameParts(testCase));
    const onclick = () => {
      this.select(testCase);
      this.closeIfNarrow();
    };
    return byId("list").appendChild(
      element("button", { tabIndex: -1, onclick }, status, " ", name),
    );
  }

  /** Whether a case's status and name hold every word of `filter`. */
  static matches({ status, name }, filter) {
    const words = fold(filter).split(/\s+/);
    return words.every((word) => fold(`${status} ${name}`).includes(word));
  }

  /** Lists the cases that match `filter`, and selects `wanted` or else the first of them. */
  setFilter(filter, wanted = this.selected) {
    // Assigning even the same text would interrupt an input method.
    if (filter !== this.filter) byId("filter").value = filter;
    for (const [testCase, row] of this.rows) row.hidden = !CaseList.matches(testCase, filter);
    const unlisted = this.cases.filter((testCase) => this.rows.get(testCase).hidden);
    this.listed = this.cases.filter((testCase) => !this.rows.get(testCase).hidden);
    byId("filtered").hidden = !unlisted.length;
    showText("matches", unlisted.length ? describeMatches(this.listed, unlisted) : "");
    this.select(this.listed.includes(wanted) ? wanted : (this.listed[0] ?? null));
  }

  select(testCase) {
    this.rows.get(this.selected)?.removeAttribute("aria-current");
    this.rows.get(testCase)?.setAttribute("aria-current", true);
    this.selected = testCase;
    this.scrollToSelected();
    const position = this.listed.indexOf(testCase) + 1;
    byId("position").value = `${position} of ${this.listed.length}`;
    byId("previous").disabled = position <= 1;
    byId("next").disabled = position === this.listed.length;
    this.onChange();
  }

  /** Moves the selection by `delta` rows, and stops at either end. */
  move(delta) {
    const index = Math.max(this.listed.indexOf(this.selected) + delta, 0);
    this.select(this.listed[index] ?? this.listed.at(-1) ?? null);
  }

  setOpen(isOpen) {
    byId("list").hidden = !isOpen;
    byId("toggle").ariaExpanded = isOpen;
    this.scrollToSelected();
  }

  closeIfNarrow() {
    if (narrowWindow.matches) this.setOpen(false);
  }

  scrollToSelected() {
    this.rows.get(this.selected)?.scrollIntoView({ block: "nearest" });
  }
}

function describeMatches(listed, unlisted) {
  const total = listed.length + unlisted.length;
  const matches = listed.length ? `Showing ${listed.length} of ${total}.` : "No case matches.";
  const failures = unlisted.filter((testCase) => testCase.isFailure).length;
  if (!failures) return matches;
  return `${matches} ${failures} ${failures === 1 ? "failure is" : "failures are"} hidden.`;
}
