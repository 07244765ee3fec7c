// The `view` of a tree or a hierarchy: the first that is shown of a file, and the next after a click.

import { glanceAt } from "./api.js";

/**
 * @typedef {import("./api.js").Drawing} Drawing
 * @typedef {{ top?: number, depth?: number, search?: string, focus?: string[], expand?: string[] }} View
 */

/** About so many nodes can be read in a window without zooming. */
const MOST_AT_FIRST = 60;
/** With more roots than this, the first picture has only the nodes with the most below them. */
const MOST_ROOTS = 400;

/**
 * As many levels from the top as can be read. `undefined` if that is all of them.
 * @param {import("./api.js").Request} request
 * @returns {Promise<View | undefined>}
 */
export async function firstView(request) {
  for (let depth = 0; depth < MOST_AT_FIRST; depth++) {
    const nodes = (await glanceAt({ ...request, options: { ...request.options, view: JSON.stringify({ depth }) } }))?.nodes ?? [];
    if (nodes.length > MOST_ROOTS) return { top: MOST_AT_FIRST };
    let hidden = 0;
    for (const node of nodes) hidden += node.hiddenChildren ?? 0;
    if (hidden === 0) return undefined;
    // One box alone is no picture.
    const isFull = nodes.length + hidden > (nodes.length > 1 ? MOST_AT_FIRST : MOST_ROOTS);
    if (isFull) return { depth };
  }
  return { depth: MOST_AT_FIRST };
}

/** @param {Drawing} drawing */
export function firstRoot({ nodes = [], edges }) {
  const children = new Set(edges.map((/** @type {any} */ edge) => String(edge.target)));
  return nodes.map((node) => String(node.id)).find((id) => !children.has(id));
}

/**
 * The children that each node of a drawing shows. A link that leads sideways or up makes no child.
 * @param {Drawing} drawing
 */
function childrenIn({ nodes = [], edges }) {
  const shown = edges.filter((/** @type {any} */ edge) => !edge.hidden);
  /** @type {Map<string, string[]>} */
  const children = new Map(nodes.filter((node) => !node.hidden).map((node) => [String(node.id), []]));
  const depths = new Map([...children.keys()].map((id) => [id, 0]));
  for (const { source, target, kind } of shown) {
    if (kind === "link") continue;
    children.get(String(source))?.push(String(target));
    depths.delete(String(target));
  }
  // Only the roots are left. A map's iterator also visits what is added meanwhile.
  for (const [id, depth] of depths) {
    for (const child of children.get(id) ?? []) depths.set(child, depth + 1);
  }
  for (const { source, target, kind } of shown) {
    const leadsDown = Number(depths.get(String(source))) < Number(depths.get(String(target)));
    if (kind === "link" && leadsDown) children.get(String(source))?.push(String(target));
  }
  return children;
}

/**
 * @param {Map<string, string[]>} children
 * @param {string} id
 */
function descendantsOf(children, id) {
  const descendants = new Set(children.get(id));
  for (const descendant of descendants) {
    for (const child of children.get(descendant) ?? []) descendants.add(child);
  }
  return descendants;
}

/**
 * The view that shows the drawing's nodes with one opened, or closed if it shows all its children already. It names
 * the nodes, so it does not matter what chose them before. `undefined` for a leaf.
 * @param {Drawing} drawing
 * @param {string} id
 * @param {string} [search] It goes on, unless that would bring back what was closed.
 * @returns {View | undefined}
 */
export function withToggled(drawing, id, search) {
  const nodes = new Map(drawing.nodes?.map((node) => [String(node.id), node]));
  const children = childrenIn(drawing);
  const opens = nodes.get(id)?.hiddenChildren > 0;
  const removed = opens ? new Set() : descendantsOf(children, id);
  if (!opens && removed.size === 0) return undefined;

  const expand = opens ? [id] : [];
  const leaves = new Set();
  for (const [node, below] of children) {
    if (removed.has(node)) continue;
    const kept = below.filter((child) => !removed.has(child));
    if (kept.length === 0) leaves.add(node);
    else if (kept.length === below.length && !nodes.get(node)?.hiddenChildren) expand.push(node);
  }
  // A view shows the children of what it expands, and all ancestors. Only other leaves have to be named.
  for (const node of expand) {
    leaves.delete(node);
    for (const child of children.get(node) ?? []) leaves.delete(child);
  }
  const closesMatch = [...removed].some((node) => nodes.get(node)?.matched);
  return { expand, focus: [...leaves], search: search && !closesMatch ? search : undefined };
}
