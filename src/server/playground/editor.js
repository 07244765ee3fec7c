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

  constructor() {
    this.area.addEventListener("scroll", () => this.#number());
    this.area.addEventListener("input", () => this.#count());
    new ResizeObserver(() => this.#number()).observe(this.area);
    this.#goto.addEventListener("click", () => this.#selectWrongLine());
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.#count();
  }

  /** @param {import("./api.js").Problem} [problem] */
  showError(problem) {
    const offset = problem?.pointer && this.text.trimStart().startsWith("{") ? offsetOf(this.text, problem.pointer) : -1;
    this.#wrongLine = problem?.line ?? (offset < 0 ? 0 : this.text.slice(0, offset).split("\n").length);
    find("#error", HTMLElement).hidden = !problem;
    find("#detail", HTMLElement).textContent = [this.#wrongLine ? "" : problem?.pointer, problem?.detail].filter(Boolean).join(": ");
    this.#goto.hidden = !this.#wrongLine;
    this.#goto.textContent = `Line ${this.#wrongLine}`;
    this.area.classList.toggle("wrong", this.#wrongLine > 0);
    this.area.style.setProperty("--wrong-top", `${PADDING + LINE_HEIGHT * (this.#wrongLine - 1)}px`);
    this.area.ariaInvalid = String(this.#wrongLine > 0);
    this.#number();
  }

  #count() {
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

/**
 * A file's text. The editor holds only Unicode, so older encodings are read here.
 * @param {File} file
 */
export async function textOf(file) {
  let bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    bytes = new Uint8Array(await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
  }
  const read = (/** @type {string} */ encoding) => new TextDecoder(encoding).decode(bytes);
  if (bytes[0] === 0xff || bytes[1] === 0) return { text: read("utf-16le") };
  if (bytes[0] === 0xfe || bytes[0] === 0) return { text: read("utf-16be") };
  if (!read("utf-8").includes("\ufffd")) return { text: read("utf-8") };
  const isJapanese = !read("shift_jis").includes("\ufffd") && /[\u3040-\u9fff]{2}/.test(read("shift_jis"));
  const guess = isJapanese ? "shift_jis" : "windows-1252";
  return { text: read(guess), guess };
}
