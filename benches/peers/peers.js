// Lays out each graph on standard input with the library that the argument names. A line in, a line out.

import { createInterface } from "node:readline";
import dagre from "@dagrejs/dagre";
import { flextree } from "d3-flextree";
import ELK from "elkjs/lib/elk.bundled.js";
import { AvoidLib } from "libavoid-js";

/**
 * @typedef {{ id: string, side: "top" | "bottom", x: number, y: number }} Port
 * @typedef {{ id: number, width: number, height: number, x?: number, y?: number, ports?: Port[], parentId?: string }} Box
 * @typedef {{ source: number, target: number, sourcePort?: string, targetPort?: string }} Edge
 * @typedef {{ nodes: Box[], edges: Edge[], groups?: { id: string }[] }} Graph
 * @typedef {{ boxes: number[][], routes: number[][][] }} Geometry
 * @typedef {(graph: Graph) => () => Promise<() => Geometry>} Peer Prepares, lays out, reads back. Only the second is timed.
 */

const [NODE_GAP, LEVEL_GAP] = [20, 40];
const elk = new ELK();
/** @param {{ x: number, y: number }} point */
const pair = ({ x, y }) => [x, y];

/**
 * libavoid, with haichi's distances. The nodes have their positions.
 * @param {number} crossingPenalty
 * @returns {Peer}
 */
const avoid = (crossingPenalty) => ({ nodes, edges }) => async () => {
  /** @type {any} */
  const { Router, RouterFlag, RoutingParameter, RoutingOption } = AvoidLib.getInstance();
  const router = new Router(RouterFlag.OrthogonalRouting);
  const distances = { shapeBufferDistance: 10, idealNudgingDistance: 8, segmentPenalty: 45, crossingPenalty };
  Object.entries(distances).forEach(([name, value]) => router.setRoutingParameter(RoutingParameter[name], value));
  router.setRoutingOption(RoutingOption.nudgeOrthogonalSegmentsConnectedToShapes, true);
  const centres = nodes.map(({ x = 0, y = 0, width, height }) => ({ x: x + width / 2, y: y + height / 2 }));
  nodes.forEach((node) => router.addShape(node));
  const connectors = edges.map(({ source, target }) => router.addConnector(centres[source], centres[target]));
  router.processTransaction();
  return () => {
    const routes = connectors.map((connector) => connector.displayRoute().map(pair));
    router.delete();
    return { boxes: nodes.map(({ x = 0, y = 0, width, height }) => [x, y, width, height]), routes };
  };
};

/** @type {Record<string, Peer>} */
const PEERS = {
  avoid: avoid(0),
  avoidCrossings: avoid(220),

  dagre({ nodes, edges }) {
    const graph = new dagre.graphlib.Graph().setGraph({ nodesep: NODE_GAP, ranksep: LEVEL_GAP });
    nodes.forEach(({ id, width, height }) => graph.setNode(`${id}`, { width, height }));
    edges.forEach(({ source, target }) => graph.setEdge(`${source}`, `${target}`, {}));
    return async () => {
      dagre.layout(graph);
      return () => ({
        boxes: nodes.map(({ id }) => graph.node(`${id}`)).map(({ x, y, width, height }) => [x - width / 2, y - height / 2, width, height]),
        routes: edges.map(({ source, target }) => graph.edge(`${source}`, `${target}`).points.map(pair)),
      });
    };
  },

  elkjs({ nodes, edges, groups = [] }) {
    /** @typedef {import("elkjs").ElkNode} ElkNode */
    const spacing = { "elk.spacing.nodeNode": `${NODE_GAP}`, "elk.layered.spacing.nodeNodeBetweenLayers": `${LEVEL_GAP}` };
    /** @type {(node: Box) => ElkNode} */
    const child = ({ id, width, height, ports }) => ({
      id: `${id}`,
      width,
      height,
      ...(ports && {
        layoutOptions: { "elk.portConstraints": "FIXED_POS" },
        ports: ports.map(({ id, side, x, y }) => ({ id, x, y, layoutOptions: { "elk.port.side": side === "top" ? "NORTH" : "SOUTH" } })),
      }),
    });
    /** @param {string | undefined} group */
    const members = (group) => nodes.filter(({ parentId }) => parentId === group).map(child);
    const nesting = { "elk.hierarchyHandling": "INCLUDE_CHILDREN", "elk.json.edgeCoords": "ROOT" };
    /** @type {ElkNode} */
    const graph = {
      id: "root",
      layoutOptions: { "elk.direction": "DOWN", ...spacing, ...(groups.length > 0 && nesting) },
      children: [...members(undefined), ...groups.map(({ id }) => ({ id, layoutOptions: spacing, children: members(id) }))],
      edges: edges.map(({ source, target, sourcePort, targetPort }, place) => ({
        id: `edge ${place}`,
        sources: [sourcePort ?? `${source}`],
        targets: [targetPort ?? `${target}`],
      })),
    };
    /** @type {(node: ElkNode, left: number, top: number) => number[][]} */
    const boxes = ({ x = 0, y = 0, width = 0, height = 0, children = [] }, left, top) =>
      children.length > 0 ? children.flatMap((member) => boxes(member, left + x, top + y)) : [[left + x, top + y, width, height]];
    return async () => {
      const root = await elk.layout(graph);
      return () => ({
        boxes: boxes(root, 0, 0),
        routes: (root.edges ?? []).map(({ sections = [] }) => sections.flatMap((one) => [one.startPoint, ...(one.bendPoints ?? []), one.endPoint]).map(pair)),
      });
    };
  },

  flextree({ nodes, edges }) {
    /** @typedef {Box & { children: Branch[] }} Branch */
    /** @type {Branch[]} */
    const branches = nodes.map((node) => ({ ...node, children: [] }));
    edges.forEach(({ source, target }) => branches[source].children.push(branches[target]));
    /** @type {import("d3-flextree").FlextreeLayout<Branch>} */
    const layout = flextree({ nodeSize: ({ data }) => [data.width, data.height + LEVEL_GAP], spacing: NODE_GAP });
    return async () => {
      const root = layout(layout.hierarchy(branches[0]));
      return () => ({ boxes: root.descendants().map(({ x, y, data }) => [x - data.width / 2, y, data.width, data.height]), routes: [] });
    };
  },
};

if (process.argv[2].startsWith("avoid")) await AvoidLib.load();
for await (const line of createInterface(process.stdin)) {
  const layOut = PEERS[process.argv[2]](JSON.parse(line));
  const start = performance.now();
  const read = await layOut();
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, ...read() }));
}
