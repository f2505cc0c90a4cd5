// Keeps the selected case in the address, and the filter in the browser's history.

let retry = null;

export function writeAddress(name, filter) {
  const hash = name ? `#${encodeURIComponent(name)}` : "";
  clearTimeout(retry);
  try {
    history.replaceState({ filter }, "", hash || "#");
  } catch {
    // Handled below, together with the browsers that refuse silently.
  }
  // A browser refuses to change the address as often as a key that is held down repeats.
  if (location.hash !== hash) retry = setTimeout(writeAddress, 1000, name, filter);
}

/** The name in the address, which may be empty, and the filter if the history has one. */
export function readAddress() {
  const fragment = location.hash.slice(1).replace(/[&+]/g, encodeURIComponent);
  // Unlike `decodeURIComponent`, this accepts the bare `%` of a name that was typed in.
  const name = new URLSearchParams(`name=${fragment}`).get("name");
  return { name, filter: history.state?.filter };
}
