// Changes that come from the picture: a point that was dragged.

import { post } from "./api.js";

/** @typedef {import("./api.js").Request} Request */

/**
 * The request as our own JSON. Any other format goes through the service, whose answer is such a request too.
 * @param {Request} request
 * @returns {Promise<Record<string, any>>}
 */
async function asNative(request) {
  try {
    const native = JSON.parse(String(request.body));
    const items = native.sites ?? native.nodes ?? native.edges;
    const isOurs = (/** @type {any} */ item) => typeof item.x === "number" && typeof item.y === "number" && "id" in item;
    if (!native.children && items.every(isOurs)) return native;
  } catch {
    // It is not JSON, or not an object with such a list.
  }
  const drawing = await (await post(request, request.problem === "grid" ? { showMoves: "true" } : { timeBudgetMs: "0" })).json();
  if (drawing.labels) {
    const site = (/** @type {any} */ { id, label, width, height, points: [[x, y]] }) => ({ id, x, y, label, width, height });
    return { frame: drawing.frame, sites: drawing.labels.map(site) };
  }
  if (request.problem === "route") return withoutResults(drawing);
  const node = (/** @type {any} */ { id, label, shape, width, height, colors, class: own, from = [] }) => ({ id, x: from[0], y: from[1], label, shape, width, height, colors, class: own });
  const edge = (/** @type {any} */ { id, source, target, label, kind, colors, class: own }) => ({ id, source, target, label, kind, colors, class: own });
  return { nodes: drawing.nodes.map(node), edges: drawing.edges.map(edge) };
}

/** Fields that only an answer has. */
const RESULTS = ["lines", "styledLines", "points", "path", "kind", "labelBox", "outerLabelBox", "sourceLabelBox", "targetLabelBox", "cells", "isGroup"];

/**
 * A routed drawing as a request. In that, a port counts from its node's corner.
 * @param {import("./api.js").Drawing} drawing
 */
function withoutResults({ nodes = [], edges, groups }) {
  /** @param {import("./api.js").Item} item */
  const asked = (item) => ({
    ...Object.fromEntries(Object.entries(item).filter(([key]) => !RESULTS.includes(key))),
    ports: item.ports?.map((/** @type {import("./api.js").Item} */ port) => ({ ...port, x: port.x - item.x, y: port.y - item.y })),
  });
  return { nodes: nodes.map(asked), edges: edges.map(asked), ...(groups && { groups: groups.map(asked) }) };
}

/**
 * JSON with each item of a list on a line of its own.
 * @param {Record<string, unknown>} native
 */
export function written(native) {
  const value = (/** @type {unknown} */ own) => (Array.isArray(own) && own.length ? `[\n${own.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]` : JSON.stringify(own));
  return `{\n${Object.entries(native).map(([key, part]) => `  ${JSON.stringify(key)}: ${value(part)}`).join(",\n")}\n}\n`;
}

/**
 * Whether a drag can be written back as a position. It cannot where the picture has other units than the text, or
 * where the answer, as a request, would lose the map or the colours.
 * @param {Request} request
 * @param {import("./api.js").Drawing} drawing
 */
export function canMovePoints({ problem, body }, drawing) {
  if (typeof body !== "string") return false;
  if (problem === "labels") return !drawing.plot && !drawing.baseMap && !drawing.labels?.some((label) => label.outline);
  if (problem === "grid") return drawing.stats.method !== "tiles" && !drawing.legend;
  return problem === "route";
}

/**
 * The text with one point moved. A site stays within its frame.
 * @param {Request} request
 * @param {string} id
 * @param {[number, number]} by
 */
export async function withMoved(request, id, by) {
  const native = await asNative(request);
  const item = (native.sites ?? native.nodes).find((/** @type {any} */ own) => String(own.id) === id);
  const { x = -Infinity, y = -Infinity, width, height } = native.frame ?? {};
  const within = (/** @type {number} */ value, /** @type {number} */ start, /** @type {number | undefined} */ extent) =>
    Math.min(Math.max(Math.round(value * 10) / 10, start), extent === undefined ? Infinity : start + extent);
  if (item) [item.x, item.y] = [within(item.x + by[0], x, width), within(item.y + by[1], y, height)];
  return written(native);
}
