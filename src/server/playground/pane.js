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
   * @param {(drawing: import("./api.js").Drawing) => import("./viewer.js").Handles | undefined} handlesOf
   * @returns {Promise<import("./api.js").Problem | "cancelled" | undefined>}
   */
  async draw(request, handlesOf) {
    this.cancel();
    const { signal } = (this.#running = new AbortController());
    this.figure.ariaBusy = "true";
    const outcome = await layOut(request, signal).catch((error) => (error instanceof Refusal ? error.problem : { detail: "the service cannot be reached" }));
    if (signal.aborted) return "cancelled";
    this.figure.ariaBusy = "false";
    this.figure.classList.toggle("stale", "detail" in outcome);
    if ("detail" in outcome) return outcome;
    const { stats, changed, warnings } = outcome.drawing;
    const isIgnored = warnings.some(({ code }) => code === "previous-ignored");
    // A warning about what the user never sent should be neither on the page nor in a saved file.
    if (isIgnored && request.previous) return this.draw({ ...request, previous: undefined }, handlesOf);
    this.answer = outcome;
    this.viewer.show(outcome.svg, handlesOf(outcome.drawing), Boolean(changed) && !isIgnored);
    const figures = Object.entries({ ...stats, budgetExhausted: stats.budgetExhausted || undefined, moved: changed?.length, time: `${outcome.ms} ms` });
    const terms = figures.filter(([, value]) => value !== undefined).map(([name, value]) => make("div", {}, make("dt", {}, inWords(name)), make("dd", {}, shown(value))));
    find("dl", HTMLElement, this.figure).replaceChildren(...terms);
    find("ul", HTMLElement, this.figure).replaceChildren(...warnings.map(({ message }) => make("li", {}, `Warning: ${message}`)));
    return undefined;
  }
}
