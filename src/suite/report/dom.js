// Helpers for the document.

export const byId = (id) => document.getElementById(id);

/** Creates an element. A child that is a string becomes a text node, and never markup. */
export function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** Sets an element's text, and hides the element if there is none. */
export function showText(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}
