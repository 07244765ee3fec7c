// Changes that come from the picture: a point that was dragged, and a node that was opened.

import { post } from "./api.js";

/** @typedef {import("./api.js").Request} Request */

/**
 * The request as our own JSON. Any other format goes through the service, whose answer is such a request too.
 * @param {Request} request
 * @returns {Promise<Record<string, any>>}
 */
export async function asNative(request) {
  try {
    const native = JSON.parse(request.body);
    const items = native.sites ?? native.nodes ?? native.edges;
    const isOurs = (/** @type {any} */ item) => request.problem === "hierarchy" || (typeof item.x === "number" && typeof item.y === "number" && "id" in item);
    if (!native.children && items.every(isOurs)) return native;
  } catch {
    // It is not JSON, or not an object with such a list.
  }
  const options = Object.fromEntries(Object.entries(request.options).filter(([name]) => name !== "view"));
  const drawing = await (await post({ ...request, options }, request.problem === "grid" ? { showMoves: "true" } : { timeBudgetMs: "0" })).json();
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
function written(native) {
  const value = (/** @type {unknown} */ own) => (Array.isArray(own) && own.length ? `[\n${own.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]` : JSON.stringify(own));
  return `{\n${Object.entries(native).map(([key, part]) => `  ${JSON.stringify(key)}: ${value(part)}`).join(",\n")}\n}\n`;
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

/**
 * The view with a node opened, or closed if it was opened before. With no view yet, all else is closed.
 * @param {{ expand?: (string | number)[] }} view
 * @param {string} id
 */
export function withToggled(view, id) {
  const others = (view.expand ?? []).filter((other) => String(other) !== id);
  const expand = others.length === (view.expand ?? []).length ? [...others, id] : others;
  // A view of nothing would leave nothing to click.
  return Object.keys(view).length === 1 && view.expand && !expand.length ? { focus: [id] } : { ...view, expand };
}
