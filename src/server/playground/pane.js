// One picture with its figures and warnings.

import { layOut, Refusal } from "./api.js";
import { find, inWords, make } from "./dom.js";
import { Viewer } from "./viewer.js";

/** @param {unknown} value */
function shown(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" ? value.toLocaleString("en", { maximumFractionDigits: 2 }) : String(value);
}

export class Pane {
  /** @type {import("./api.js").Answer | undefined} */
  answer;
  #running = new AbortController();

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.figure = find("figure", HTMLElement, document.importNode(find("#pane", HTMLTemplateElement).content, true));
    parent.append(this.figure);
    this.method = find(".method", HTMLSelectElement, this.figure);
    this.viewer = new Viewer(find(".viewer", HTMLElement, this.figure));
    find(".in", HTMLElement, this.figure).addEventListener("click", () => this.viewer.zoomBy(1.25));
    find(".out", HTMLElement, this.figure).addEventListener("click", () => this.viewer.zoomBy(0.8));
    find(".whole", HTMLElement, this.figure).addEventListener("click", () => this.viewer.showAll());
  }

  /** Hanging up stops the service's search too. */
  cancel() {
    this.#running.abort();
  }

  /**
   * Resolves to what went wrong, if anything, or to `"cancelled"`.
   * @param {import("./api.js").Request} request
   * @param {import("./viewer.js").Handles} [handles]
   * @returns {Promise<import("./api.js").Problem | "cancelled" | undefined>}
   */
  async draw(request, handles) {
    this.cancel();
    const { signal } = (this.#running = new AbortController());
    this.figure.ariaBusy = "true";
    const outcome = await layOut(request, signal).catch((error) => (error instanceof Refusal ? error.problem : { detail: "the service cannot be reached" }));
    if (signal.aborted) return "cancelled";
    this.figure.ariaBusy = "false";
    this.figure.classList.toggle("stale", "detail" in outcome);
    if ("detail" in outcome) return outcome;
    this.answer = outcome;
    const { stats, changed } = outcome.drawing;
    // The page sent `previous` of its own accord, so a warning about that is no news to the user.
    const warnings = outcome.drawing.warnings.filter(({ code }) => code !== "previous-ignored");
    this.viewer.show(outcome.svg, handles, Boolean(changed) && warnings.length === outcome.drawing.warnings.length);
    const figures = Object.entries({ ...stats, budgetExhausted: stats.budgetExhausted || undefined, moved: changed?.length, time: `${outcome.ms} ms` });
    const terms = figures.filter(([, value]) => value !== undefined).map(([name, value]) => make("div", {}, make("dt", {}, inWords(name)), make("dd", {}, shown(value))));
    find("dl", HTMLElement, this.figure).replaceChildren(...terms);
    find("ul", HTMLElement, this.figure).replaceChildren(...warnings.map(({ message }) => make("li", {}, `Warning: ${message}`)));
    return undefined;
  }
}
