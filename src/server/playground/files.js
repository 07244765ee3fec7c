// What a dropped file holds, and which problems suit it.

import { glanceAt } from "./api.js";

/**
 * @typedef {object} Opened
 * @property {File} file
 * @property {string} text It is empty for a spreadsheet.
 * @property {boolean} isEditable
 * @property {string} [guess] Its encoding, where that had to be guessed.
 *
 * @typedef {object} Kind
 * @property {RegExp} extension
 * @property {RegExp} [beginning] For a file whose name does not tell.
 * @property {string[]} problems The first of these that can draw it is the best.
 * @property {string[]} others These suit it too, if the user has chosen one.
 */

/** A text area takes seconds for each key beyond about this many characters. */
const LONGEST_EDITABLE = 1_000_000;
/** So much of a file is searched for its kind. It leaves room for a licence in a comment. */
const BEGINNING_LENGTH = 20_000;

const GZIP = [0x1f, 0x8b];
const ZIP = [0x50, 0x4b, 0x03, 0x04];

/** @type {Kind} */
const TABLE = { extension: /\.(xls[xm]|csv|tsv)$/, problems: ["labels", "tree", "flow"], others: ["flow", "hierarchy", "network", "route", "grid"] };
/** @type {Kind} */
const UNDIRECTED_GRAPH = { extension: /\.(edges|edgelist)$/, beginning: /^([#%].*\r?\n)*\d+[ \t]+\d+\s/, problems: ["network"], others: ["flow", "route", "grid"] };
/** @type {Kind} */
const GRAPH = {
  extension: /\.(graphmlz?|gml)$/,
  beginning: /<graphml[\s>]|^\s*graph\s*\[\s*(node|directed|id|label|comment|multigraph)\s/m,
  problems: ["flow"],
  others: ["network", "hierarchy", "tree", "route", "grid"],
};
/** @type {Kind} */
const MAP = { extension: /\.geojsonl?$/, beginning: /"type"\s*:\s*"Feature(Collection)?"/, problems: ["labels"], others: ["grid"] };
/** @type {Kind[]} */
const KINDS = [
  TABLE,
  UNDIRECTED_GRAPH,
  GRAPH,
  {
    extension: /\.(ttl|nt|n3|rdf|rdfs|owl|skos|obo)$/,
    beginning: /^\s*@prefix\s|^PREFIX\s|<rdf:RDF\s|^<\S+> <\S+> |^format-version:|^\[Term\]/m,
    problems: ["hierarchy"],
    others: [],
  },
  { extension: /\.(newick|nwk|nhx|tre|tree|treefile|nex|nexus)$/, beginning: /^\s*(#NEXUS|(\[.*?\]\s*)?\()/i, problems: ["tree"], others: [] },
  MAP,
];

/**
 * @param {Uint8Array} bytes
 * @param {number[]} signature
 */
function beginsWith(bytes, signature) {
  return signature.every((byte, place) => bytes[place] === byte);
}

/**
 * The editor holds only Unicode, so older encodings are read here.
 * @param {Uint8Array} bytes
 * @returns {{ text: string, guess?: string }}
 */
function decoded(bytes) {
  const read = (/** @type {string} */ encoding) => new TextDecoder(encoding).decode(bytes);
  if (bytes[0] === 0xff || bytes[1] === 0) return { text: read("utf-16le") };
  if (bytes[0] === 0xfe || bytes[0] === 0) return { text: read("utf-16be") };
  const text = read("utf-8");
  if (!text.includes("\ufffd")) return { text };
  const isJapanese = !read("shift_jis").includes("\ufffd") && /[\u3040-\u9fff]{2}/.test(read("shift_jis"));
  const guess = isJapanese ? "shift_jis" : "windows-1252";
  return { text: read(guess), guess };
}

/**
 * @param {File} file
 * @returns {Promise<Opened>}
 */
export async function read(file) {
  let bytes = new Uint8Array(await file.arrayBuffer());
  if (beginsWith(bytes, GZIP)) {
    bytes = new Uint8Array(await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
  }
  if (beginsWith(bytes, ZIP)) return { file, text: "", isEditable: false };
  const { text, guess } = decoded(bytes);
  // The service decodes a file that is sent as it is, and says so if it has to guess.
  return text.length > LONGEST_EDITABLE ? { file, text, isEditable: false } : { file, text, guess, isEditable: true };
}

/**
 * `undefined` for a format that suits many problems alike, such as JSON or DOT.
 * @param {Opened} opened
 */
function kindOf({ file, text, isEditable }) {
  if (!isEditable && !text) return TABLE;
  const name = file.name.toLowerCase().replace(/\.gz$/, "");
  const beginning = text.slice(0, BEGINNING_LENGTH);
  const kind = KINDS.find(({ extension }) => extension.test(name)) ?? KINDS.find((candidate) => candidate.beginning?.test(beginning));
  const isDirected = /edgedefault\s*=\s*["']directed|\bdirected\s+1/.test(beginning);
  return kind === GRAPH && !isDirected ? UNDIRECTED_GRAPH : kind;
}

/**
 * The problem in which a file opens. Only the service can tell what a table holds, so it is asked.
 * @param {Opened} opened
 * @param {import("./api.js").Request} request The file, for the problem that is shown now.
 * @param {boolean} isChosen The user has chosen that problem, so it stays if it can.
 */
export async function problemFor(opened, request, isChosen) {
  const kind = kindOf(opened);
  if (!kind) return request.problem;
  const candidates = isChosen && kind.others.includes(request.problem) ? [request.problem, ...kind.problems] : kind.problems;
  if (candidates.length > 1) {
    for (const problem of new Set(candidates)) {
      const drawing = await glanceAt({ ...request, problem });
      if ((drawing?.nodes ?? drawing?.labels)?.length) return problem;
    }
  }
  // Its error is then that of the problem that asks least of it.
  return kind.problems[kind.problems.length - 1];
}

/**
 * The language tags of a thesaurus, in Turtle or RDF/XML.
 * @param {string} text
 */
export function languagesIn(text) {
  const tags = new Set();
  for (const [, tag] of text.matchAll(/(?:["']@|xml:lang=["'])([a-z]{2,3}(?:-\w+)*)(?=["'\s.,;\]])/gi)) tags.add(tag.toLowerCase());
  return [...tags].sort();
}

/** @param {Opened} opened */
export function isMap(opened) {
  return kindOf(opened) === MAP;
}

/** @param {File} file */
export function isImage(file) {
  return file.type.startsWith("image/") || /\.(png|jpe?g|svg)$/i.test(file.name);
}

/**
 * A request with a few sites on an image, to be dragged and renamed.
 * @param {File} file
 */
export async function sitesOn(file) {
  // The page may load images only from itself, or as data.
  const reader = new FileReader();
  const image = new Image();
  reader.readAsDataURL(file);
  await new Promise((resolve) => reader.addEventListener("loadend", resolve));
  image.src = String(reader.result);
  // The service says what is wrong with an image that cannot be read.
  await image.decode().catch(() => undefined);
  const site = (/** @type {string} */ label, /** @type {number} */ share) => ({ id: label, x: Math.round(share * image.naturalWidth), y: Math.round(share * image.naturalHeight) });
  return { sites: [site("Drag this dot", 0.3), site("Rename it in the text", 0.5), site("Add more there", 0.7)] };
}
