// The bar with which a tree or a hierarchy is searched, and its language chosen.

import { find } from "./dom.js";

export class Finder {
  bar = find("#finder", HTMLElement);
  search = find("#search", HTMLInputElement);
  language = find("#language", HTMLSelectElement);
  #found = find("#found", HTMLElement);
  /** Which match was last brought into view. */
  #place = -1;

  /** @param {import("./viewer.js").Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.search.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && this.#revealNext());
  }

  /**
   * Offers these languages, if there is a choice. The chosen one stays if it is among them.
   * @param {string[]} tags
   */
  offer(tags) {
    const chosen = this.language.value;
    const options = tags.map((tag) => new Option(nameOf(tag), tag, false, tag === chosen));
    this.language.replaceChildren(new Option("(default)", ""), ...options);
    find("#languages", HTMLElement).hidden = tags.length < 2;
  }

  /** Says how many nodes the picture highlights. */
  count() {
    const count = this.#matches().length;
    this.#place = -1;
    this.#found.textContent = this.search.value.trim() ? `${count || "Nothing"} found` : "";
  }

  /** If the whole picture is too small to read, the view goes to the first match. */
  revealFirst() {
    if (!this.viewer.isReadable()) this.#revealNext();
  }

  #revealNext() {
    const matches = this.#matches();
    if (matches.length === 0) return;
    this.#place = (this.#place + 1) % matches.length;
    this.viewer.reveal(matches[this.#place]);
    this.#found.textContent = `${this.#place + 1} of ${matches.length} found${matches.length > 1 ? "; Enter goes to the next" : ""}`;
  }

  #matches() {
    return this.viewer.frame.querySelectorAll(".node.matched");
  }
}

/**
 * `ja` as "Japanese (ja)".
 * @param {string} tag
 */
function nameOf(tag) {
  try {
    const name = new Intl.DisplayNames("en", { type: "language", fallback: "none" }).of(tag);
    return name ? `${name} (${tag})` : tag;
  } catch {
    // Files have tags that are not well formed.
    return tag;
  }
}
