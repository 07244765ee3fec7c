// Wires the page's parts together.

import { asCurl, post, Refusal } from "./api.js";
import { firstRoot, firstView, withToggled } from "./browse.js";
import { Controls, problemsOf } from "./controls.js";
import { find } from "./dom.js";
import { Editor } from "./editor.js";
import { canMovePoints, withMoved, written } from "./edits.js";
import { isImage, isMap, languagesIn, problemFor, read, sitesOn } from "./files.js";
import { Finder } from "./finder.js";
import { Pane } from "./pane.js";

/** @typedef {{ name: string, problem: string, file: string, title: string, options: Record<string, unknown> }} Example */

const TYPING_PAUSE_MS = 150;
/** Longer, as the first letter of a word finds most of a thesaurus. */
const SEARCH_PAUSE_MS = 350;
/** What a picture adds around its drawing. */
const MARGINS = 40;
/** The problems whose picture stays put while one types. */
const STEADY = ["flow", "route", "network"];
/** @type {Record<string, string>} */
const HINTS = {
  tree: "Click a node, or press Enter on it, to open or close it.",
  hierarchy: "Click a node, or press Enter on it, to open or close it.",
  grid: "Drag a node, or use the arrow keys on it, to move its point.",
  route: "Drag a node, or use the arrow keys on it, and its edges follow.",
  labels: "Drag a site, or use the arrow keys on it, to move it. Drop an image to label it.",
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
const finder = new Finder(panes[0].viewer);
let pause = 0;
/** @type {File | undefined} The image that `labels` draws on. */
let figure;
/** @type {string | undefined} While there is a search: the view to which it gives way again. */
let viewBeforeSearch;
/** Counts the files and examples that were opened, so that a slow one gives way to a later one. */
let openings = 0;
/** Whether the view comes from clicks or a search, and not from its control. */
let isViewOfPage = false;
/** Whether the user has chosen the problem since the last file was opened. */
let isProblemChosen = false;

/**
 * @param {Pane} pane
 * @returns {import("./api.js").Request}
 */
function requestOf(pane) {
  const options = controls.values();
  if (!finder.bar.hidden && finder.language.value) options.language = finder.language.value;
  // With the switch off, the text's own theme and background count.
  if (isOn("theme")) options.theme = "dark";
  if (isOn("fit")) options.canvas = canvasOf(pane);
  if (isOn("compare")) options.method = pane.method.value;
  return { problem: problem.value, body: editor.body, figure: problem.value === "labels" ? figure : undefined, options, token: token.value.trim() };
}

/** @param {Pane} pane */
function canvasOf(pane) {
  const { clientWidth, clientHeight } = pane.viewer.frame;
  return `${Math.max(clientWidth - MARGINS, 50)}x${Math.max(clientHeight - MARGINS, 50)}`;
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

/**
 * @param {string} id
 * @param {[number, number]} by
 */
function move(id, by) {
  attempt(async () => {
    editor.text = await withMoved(requestOf(panes[0]), id, by);
    await draw({ isUpdate: STEADY.includes(problem.value) });
  });
}

/**
 * Opens or closes a node. Returns false for a leaf.
 * @param {import("./api.js").Drawing} drawing
 * @param {string} id
 */
function toggle(drawing, id) {
  const view = withToggled(drawing, id, finder.search.value.trim());
  if (!view) return false;
  if (!view.search) endSearch();
  controls.set("view", view);
  isViewOfPage = true;
  attempt(() => draw({ isUpdate: true }));
  return true;
}

/**
 * @param {import("./api.js").Drawing} drawing
 * @returns {import("./viewer.js").Handles | undefined}
 */
function handlesOf(drawing) {
  if (controls.control("view")) return { selector: ".node, .badge", activate: (id) => toggle(drawing, id) };
  if (!canMovePoints(requestOf(panes[0]), drawing)) return undefined;
  return { selector: problem.value === "labels" ? ".site" : ".node", move };
}

/** An update sends the last answer as `previous`, so that the picture stays put. */
async function draw({ isUpdate = false } = {}) {
  clearTimeout(pause);
  const shown = panes.filter((pane) => !pane.figure.hidden);
  const faults = await Promise.all(shown.map((pane) => pane.draw({ ...requestOf(pane), previous: isUpdate ? pane.answer?.drawing : undefined }, handlesOf)));
  if (faults.includes("cancelled")) return;
  report(faults.find((fault) => typeof fault === "object"));
  finder.count();
}

/** @param {() => unknown} redraw */
function soon(redraw, delay = TYPING_PAUSE_MS) {
  panes.forEach((pane) => pane.cancel());
  clearTimeout(pause);
  pause = setTimeout(redraw, delay);
}

async function search() {
  const wanted = finder.search.value.trim();
  viewBeforeSearch ??= controls.values().view ?? "";
  controls.set("view", wanted ? { search: wanted } : viewBeforeSearch);
  isViewOfPage = true;
  if (!wanted) endSearch();
  await drawAnew();
  if (wanted && wanted === finder.search.value.trim()) finder.revealFirst();
}

function endSearch() {
  finder.search.value = "";
  viewBeforeSearch = undefined;
}

/** @param {File | undefined} image */
function setFigure(image) {
  figure = image;
  find("#figure", HTMLElement).hidden = !image || problem.value !== "labels";
  find("#figure-name", HTMLElement).textContent = `Figure: ${image?.name}`;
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
  finder.bar.hidden = !controls.control("view");
  isViewOfPage = false;
  endSearch();
  setFigure(figure);
  say(HINTS[problem.value] ?? "Drag to pan; scroll or pinch to zoom. Drop a file anywhere.");
}

/** @param {boolean} isDark */
function setTheme(isDark) {
  button("theme").ariaPressed = String(isDark);
  document.documentElement.classList.toggle("dark", isDark);
}

/** @param {import("./files.js").Opened} opened */
function showFile(opened) {
  editor.open(opened);
  finder.offer(languagesIn(opened.text));
}

async function loadExample() {
  const chosen = examples.find(({ name }) => name === example.value);
  if (!chosen) return;
  const opening = ++openings;
  const content = await (await fetch(`playground/examples/${chosen.file}`)).blob();
  const opened = await read(new File([content], chosen.file.replace(/.*\//, "")));
  if (opening !== openings || chosen.name !== example.value) return;
  showFile(opened);
  setFigure(undefined);
  showControls();
  Object.entries(chosen.options).forEach(([name, value]) => controls.set(name, value));
  finder.language.value = String(chosen.options.language ?? "");
  if (chosen.options.theme) setTheme(chosen.options.theme === "dark");
  await drawAnew();
}

/** The user's own text is kept, so that it can be tried with another problem. */
async function chooseProblem(isOwn = example.value === "own") {
  offerExamples(isOwn);
  if (!isOwn) return loadExample();
  showControls();
  return drawAnew();
}

/** @param {boolean} isOwn */
function offerExamples(isOwn) {
  const offered = examples.filter((candidate) => candidate.problem === problem.value);
  example.replaceChildren(...offered.map(({ name, title }) => new Option(title, name)), new Option("Your own text", "own", false, isOwn));
}

/** @param {File} chosen */
async function openDiagram(chosen) {
  const opening = ++openings;
  say(`Reading ${chosen.name}…`);
  const opened = await read(chosen);
  const request = { problem: problem.value, body: opened.isEditable ? opened.text : chosen, options: {}, token: token.value.trim() };
  request.problem = await problemFor(opened, request, isProblemChosen);
  const view = request.problem === "hierarchy" ? await firstView(request) : undefined;
  if (opening !== openings) return;

  problem.value = request.problem;
  isProblemChosen = false;
  showFile(opened);
  // A map brings its own figure.
  if (isMap(opened)) setFigure(undefined);
  offerExamples(true);
  showControls();
  if (view) controls.set("view", view);
  isViewOfPage = !opened.isEditable;
  await drawAnew();
  if (request.problem === "hierarchy" && opening === openings) await makeReadable();
  if (opened.guess) say(`${chosen.name} is not UTF-8, and was read as ${opened.guess}.`);
}

/** A strip, such as the many roots of a flat thesaurus, is stacked. What is still too small is shown from its start. */
async function makeReadable() {
  const [pane] = panes;
  if (pane.answer?.drawing.warnings.some(({ code }) => code === "hard-to-read")) {
    controls.set("canvas", canvasOf(pane));
    await drawAnew();
  }
  const drawing = pane.answer?.drawing;
  const root = drawing && pane.viewer.node(firstRoot(drawing) ?? "");
  if (root && !pane.viewer.isReadable()) pane.viewer.reveal(root);
}

/**
 * The user's own sites stay. Those of an example would mean nothing on the image.
 * @param {File} image
 */
async function openFigure(image) {
  const keepsSites = problem.value === "labels" && example.value === "own";
  setFigure(image);
  if (keepsSites) return drawAnew();
  editor.text = written(await sitesOn(image));
  problem.value = "labels";
  return chooseProblem(true);
}

/** @param {File | undefined} chosen */
function open(chosen) {
  if (chosen) attempt(() => (isImage(chosen) ? openFigure(chosen) : openDiagram(chosen)));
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
problem.addEventListener("change", () => {
  isProblemChosen = true;
  attempt(chooseProblem);
});
example.addEventListener("change", () => attempt(loadExample));
editor.area.addEventListener("input", () => {
  example.value = "own";
  // What was opened or found is of the earlier text, and this one may lack its ids.
  if (isViewOfPage) {
    controls.set("view", "");
    isViewOfPage = false;
    endSearch();
  }
  soon(() => {
    finder.offer(languagesIn(editor.text));
    draw({ isUpdate: STEADY.includes(problem.value) });
  });
});
controls.form.addEventListener("input", ({ target }) => {
  if (target !== controls.control("view")) return;
  isViewOfPage = false;
  endSearch();
});
finder.search.addEventListener("input", () => soon(search, SEARCH_PAUSE_MS));
button("remove-figure").addEventListener("click", () => {
  setFigure(undefined);
  drawAnew();
});
[controls.form, token, finder.language, ...panes.map((pane) => pane.method)].forEach((source) => source.addEventListener("input", () => soon(draw)));
button("afresh").addEventListener("click", drawAnew);
addEventListener("resize", () => isOn("fit") && soon(draw));
button("svg").addEventListener("click", () => save(panes[0].answer?.svg, "svg"));
button("png").addEventListener("click", () =>
  attempt(async () => {
    const isSteady = STEADY.includes(problem.value) || !finder.bar.hidden;
    const response = await post({ ...requestOf(panes[0]), previous: isSteady ? panes[0].answer?.drawing : undefined }, { format: "png", scale: "2" });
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
