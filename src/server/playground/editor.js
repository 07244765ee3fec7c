// The text, its line numbers, and an error at its line.

import { find, make } from "./dom.js";

const LINE_HEIGHT = 18;
const PADDING = 8;

/**
 * Where the value at a JSON pointer begins, or else the nearest one that holds it.
 * @param {string} text
 * @param {string} pointer
 */
function offsetOf(text, pointer) {
  const wanted = pointer.split("/").slice(1).map((part) => part.replaceAll("~1", "/").replaceAll("~0", "~"));
  /** @type {(string | number)[]} The key or index in each open object or array. */
  const path = [];
  let [best, depth, isKey] = [-1, 0, false];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]+|\\.)*"|[{}[\],]|[^\s"{}[\],:]+/g)) {
    const last = path.at(-1);
    if (token === "}" || token === "]") {
      path.pop();
      isKey = false;
    } else if (token === ",") {
      isKey = typeof last === "string";
      if (typeof last === "number") path[path.length - 1] = last + 1;
    } else if (isKey) {
      [path[path.length - 1], isKey] = [token.slice(1, -1), false];
    } else {
      if (path.length > depth && path.every((part, place) => String(part) === wanted[place])) [best, depth] = [index, path.length];
      if (token === "{" || token === "[") path.push(token === "{" ? "" : 0);
      isKey = token === "{";
    }
  }
  return best;
}

export class Editor {
  area = find("#text", HTMLTextAreaElement);
  #gutter = find("#gutter", HTMLElement);
  #goto = find("#goto", HTMLButtonElement);
  #wrongLine = 0;
  #lines = 1;
  /** @type {File | undefined} One that is not shown, as it is no text or too long. Typing replaces it. */
  #attached;

  constructor() {
    this.area.addEventListener("scroll", () => this.#number());
    this.area.addEventListener("input", () => this.#changed());
    new ResizeObserver(() => this.#number()).observe(this.area);
    this.#goto.addEventListener("click", () => this.#selectWrongLine());
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.#changed();
  }

  /** What is sent to the service. */
  get body() {
    return this.#attached ?? this.text;
  }

  /** @param {import("./files.js").Opened} opened */
  open({ file, text, isEditable }) {
    this.text = isEditable ? text : "";
    this.area.scrollTo(0, 0);
    if (isEditable) return;
    this.#attached = file;
    const kilobytes = Math.ceil(file.size / 1000).toLocaleString("en");
    this.area.placeholder = `${file.name} (${kilobytes} kB)\nis ${text ? "too long to edit here" : "no text"}, and is sent as it is.\nType or paste to replace it.`;
  }

  /** @param {import("./api.js").Problem} [problem] */
  showError(problem) {
    const offset = problem?.pointer && this.text.trimStart().startsWith("{") ? offsetOf(this.text, problem.pointer) : -1;
    this.#wrongLine = problem?.line ?? (offset < 0 ? 0 : this.text.slice(0, offset).split("\n").length);
    find("#error", HTMLElement).hidden = !problem;
    find("#detail", HTMLElement).textContent = [this.#wrongLine ? "" : problem?.pointer, problem?.detail].filter(Boolean).join(": ");
    this.#goto.hidden = !this.#wrongLine;
    this.#goto.disabled = Boolean(this.#attached);
    this.#goto.textContent = `Line ${this.#wrongLine}`;
    this.area.classList.toggle("wrong", this.#wrongLine > 0);
    this.area.style.setProperty("--wrong-top", `${PADDING + LINE_HEIGHT * (this.#wrongLine - 1)}px`);
    this.area.ariaInvalid = String(this.#wrongLine > 0);
    this.#number();
  }

  #changed() {
    this.#attached = undefined;
    this.area.placeholder = "";
    this.#lines = this.text.split("\n").length;
    this.#number();
  }

  /** Only the lines in sight get a number, so a long text costs nothing. */
  #number() {
    const first = Math.floor(this.area.scrollTop / LINE_HEIGHT);
    const length = Math.min(this.#lines - first, Math.ceil(this.area.clientHeight / LINE_HEIGHT) + 1);
    const numbers = Array.from({ length }, (_, place) => {
      const number = make("div", { className: first + place + 1 === this.#wrongLine ? "wrong" : "" }, `${first + place + 1}`);
      number.style.top = `${PADDING + LINE_HEIGHT * (first + place) - this.area.scrollTop}px`;
      return number;
    });
    this.#gutter.replaceChildren(...numbers);
  }

  #selectWrongLine() {
    const lines = this.text.split("\n", this.#wrongLine);
    const end = lines.join("\n").length;
    this.area.focus();
    this.area.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
    this.area.scrollTop = LINE_HEIGHT * this.#wrongLine - this.area.clientHeight / 2;
  }
}
