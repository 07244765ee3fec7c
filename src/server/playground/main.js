// Wires the page's parts together.

import { asCurl, post, Refusal } from "./api.js";
import { Controls, problemsOf } from "./controls.js";
import { find } from "./dom.js";
import { Editor, textOf } from "./editor.js";
import { asNative, withMoved, withToggled } from "./edits.js";
import { Pane } from "./pane.js";

/** @typedef {{ name: string, problem: string, file: string, title: string, options: Record<string, unknown> }} Example */

const TYPING_PAUSE_MS = 150;
/** What a picture adds around its drawing. */
const MARGINS = 40;
/** The problems whose picture stays put while one types. */
const STEADY = ["flow", "route"];
/** @type {Record<string, string>} */
const HINTS = {
  hierarchy: "Click a node, or press Enter on it, to open or close it.",
  grid: "Drag a node, or use the arrow keys on it, to move its point.",
  route: "Drag a node, or use the arrow keys on it, and its edges follow.",
  labels: "Drag a site, or use the arrow keys on it, to move it.",
};

const button = (/** @type {string} */ id) => find(`#${id}`, HTMLButtonElement);
const isOn = (/** @type {string} */ id) => button(id).ariaPressed === "true";
const say = (/** @type {string} */ text) => (find("#hint", HTMLElement).textContent = text);

/** @type {[import("./controls.js").OpenApi, Example[]]} */
const [api, examples] = await Promise.all([fetch("openapi.json").then((response) => response.json()), fetch("playground/examples/gallery.json").then((response) => response.json())]);
const [problem, example] = [find("#problem", HTMLSelectElement), find("#example", HTMLSelectElement)];
const [token, file] = [find("#token", HTMLInputElement), find("#file", HTMLInputElement)];
const [editor, controls] = [new Editor(), new Controls(find("#options", HTMLFormElement), api)];
const panes = [0, 1].map(() => new Pane(find("#panes", HTMLElement)));
let pause = 0;

/**
 * @param {Pane} pane
 * @returns {import("./api.js").Request}
 */
function requestOf(pane, body = editor.text) {
  const options = controls.values();
  // With the switch off, the text's own theme and background count.
  if (isOn("theme")) options.theme = "dark";
  const { clientWidth, clientHeight } = pane.viewer.frame;
  if (isOn("fit")) options.canvas = `${Math.max(clientWidth - MARGINS, 50)}x${Math.max(clientHeight - MARGINS, 50)}`;
  if (isOn("compare")) options.method = pane.method.value;
  return { problem: problem.value, body, options, token: token.value.trim() };
}

/** @param {import("./api.js").Problem} [fault] */
function report(fault) {
  editor.showError(fault);
  if (fault?.status === 401) find("#access", HTMLElement).hidden = false;
}

/** @param {() => Promise<unknown>} change */
function attempt(change) {
  change().catch((error) => report(error instanceof Refusal ? error.problem : { detail: String(error) }));
}

/** @returns {import("./viewer.js").Handles | undefined} */
function handles() {
  const move = (/** @type {string} */ id, /** @type {[number, number]} */ by) =>
    attempt(async () => {
      editor.text = await withMoved(requestOf(panes[0]), id, by);
      await draw(withPrevious);
    });
  const activate = (/** @type {string} */ id) =>
    attempt(async () => {
      const native = await asNative(requestOf(panes[0]));
      controls.set("view", withToggled(JSON.parse(controls.values().view ?? "null") ?? native.options?.view ?? {}, id));
      await draw((pane) => JSON.stringify({ ...native, previous: pane.answer?.drawing }));
    });
  return { hierarchy: { selector: ".node, .badge", activate }, grid: { selector: ".node", move }, route: { selector: ".node", move }, labels: { selector: ".site", move } }[problem.value];
}

/** @param {(pane: Pane) => string} [bodyOf] In place of the editor's text. */
async function draw(bodyOf) {
  clearTimeout(pause);
  const shown = panes.filter((pane) => !pane.figure.hidden);
  const drawIn = (/** @type {Pane} */ pane) => (bodyOf ? pane.draw(requestOf(pane, bodyOf(pane)), handles(), () => requestOf(pane)) : pane.draw(requestOf(pane), handles()));
  const faults = await Promise.all(shown.map(drawIn));
  if (!faults.includes("cancelled")) report(faults.find((fault) => typeof fault === "object"));
}

/** @param {(pane: Pane) => string} [bodyOf] */
function drawSoon(bodyOf) {
  panes.forEach((pane) => pane.cancel());
  clearTimeout(pause);
  pause = setTimeout(() => draw(bodyOf), TYPING_PAUSE_MS);
}

/**
 * The editor's text with the last answer beside it, so that the picture stays put.
 * @param {Pane} pane
 */
function withPrevious({ answer }) {
  return STEADY.includes(problem.value) && answer ? JSON.stringify({ text: editor.text, previous: answer.drawing }) : editor.text;
}

function drawAnew() {
  panes.forEach((pane) => pane.viewer.showAll());
  return draw();
}

function showControls() {
  controls.show(problem.value);
  const methods = controls.methods();
  panes.forEach((pane, place) => pane.method.replaceChildren(...methods.map((method) => new Option(method, method, false, method === methods[place]))));
  button("fit").disabled = !controls.control("canvas");
  button("afresh").hidden = !STEADY.includes(problem.value);
  if (button("fit").disabled) button("fit").ariaPressed = "false";
  say(HINTS[problem.value] ?? "Drag to pan; scroll or pinch to zoom. Drop a file anywhere.");
}

/** @param {boolean} isDark */
function setTheme(isDark) {
  button("theme").ariaPressed = String(isDark);
  document.documentElement.classList.toggle("dark", isDark);
}

async function loadExample() {
  const chosen = examples.find(({ name }) => name === example.value);
  if (!chosen) return;
  const text = await (await fetch(`playground/examples/${chosen.file}`)).text();
  if (chosen.name !== example.value) return;
  editor.text = text;
  editor.area.scrollTo(0, 0);
  showControls();
  Object.entries(chosen.options).forEach(([name, value]) => controls.set(name, value));
  if (chosen.options.theme) setTheme(chosen.options.theme === "dark");
  await drawAnew();
}

/** The user's own text is kept, so that it can be tried with another problem. */
async function chooseProblem(isOwn = example.value === "own") {
  const offered = examples.filter((candidate) => candidate.problem === problem.value);
  example.replaceChildren(...offered.map(({ name, title }) => new Option(title, name)), new Option("Your own text", "own", false, isOwn));
  if (!isOwn) return loadExample();
  showControls();
  return drawAnew();
}

/** @param {File | undefined} chosen */
function open(chosen) {
  if (!chosen) return;
  attempt(async () => {
    const { text, guess } = await textOf(chosen);
    editor.text = text;
    await chooseProblem(true);
    if (guess) say(`${chosen.name} is not UTF-8, and was read as ${guess}.`);
  });
}

/**
 * @param {string | Blob | undefined} content
 * @param {string} extension
 */
function save(content, extension) {
  if (!content) return;
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([content])), download: `${problem.value}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * @param {string} id
 * @param {(isOn: boolean) => unknown} follow
 */
function onToggle(id, follow) {
  button(id).addEventListener("click", () => {
    button(id).ariaPressed = String(!isOn(id));
    follow(isOn(id));
  });
}

/** @param {boolean} isComparing */
function showPanes(isComparing) {
  panes[1].figure.hidden = !isComparing;
  panes[1].cancel();
  panes.forEach((pane) => (pane.method.hidden = !isComparing));
}

onToggle("fit", drawAnew);
onToggle("theme", (isDark) => {
  setTheme(isDark);
  draw();
});
onToggle("compare", (isComparing) => {
  showPanes(isComparing);
  drawAnew();
});
problem.addEventListener("change", () => attempt(chooseProblem));
example.addEventListener("change", () => attempt(loadExample));
editor.area.addEventListener("input", () => (example.value = "own"));
editor.area.addEventListener("input", () => drawSoon(withPrevious));
[controls.form, token, ...panes.map((pane) => pane.method)].forEach((source) => source.addEventListener("input", () => drawSoon()));
button("afresh").addEventListener("click", drawAnew);
addEventListener("resize", () => isOn("fit") && drawSoon());
button("svg").addEventListener("click", () => save(panes[0].answer?.svg, "svg"));
button("png").addEventListener("click", () =>
  attempt(async () => {
    const response = await post(requestOf(panes[0], withPrevious(panes[0])), { format: "png", scale: "2" });
    save(await response.blob(), "png");
    if (response.headers.get("haichi-warnings")?.includes("font-missing")) say("The service lacks a font for some of the text in the PNG.");
  }),
);
button("json").addEventListener("click", () => save(JSON.stringify(panes[0].answer?.drawing), "json"));
button("curl").addEventListener("click", async () => {
  const command = asCurl(requestOf(panes[0]));
  // Only a secure page has a clipboard.
  const isCopied = await navigator.clipboard?.writeText(command).then(() => true, () => false);
  if (!isCopied) save(command, "sh");
  say(isCopied ? "The command is on the clipboard." : "The clipboard is not available here, so the command was saved as a file.");
});
button("open").addEventListener("click", () => file.click());
file.addEventListener("change", () => {
  open(file.files?.[0]);
  file.value = "";
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") open(event.dataTransfer.files[0]);
  });
}

problem.append(...problemsOf(api).map((name) => new Option(name, name, false, name === examples[0].problem)));
setTheme(matchMedia("(prefers-color-scheme: dark)").matches);
showPanes(false);
attempt(chooseProblem);
