// Lays out each graph on standard input with the library that the argument names. A line in, a line out.

import { createInterface } from "node:readline";
import dagre from "@dagrejs/dagre";
import { flextree } from "d3-flextree";
import ELK from "elkjs/lib/elk.bundled.js";

/**
 * @typedef {{ id: number, width: number, height: number }} Box
 * @typedef {{ nodes: Box[], edges: { source: number, target: number }[] }} Graph
 * @typedef {{ boxes: number[][], routes: number[][][] }} Geometry
 * @typedef {(graph: Graph) => () => Promise<() => Geometry>} Peer Prepares, lays out, reads back. Only the second is timed.
 */

const [NODE_GAP, LEVEL_GAP] = [20, 40];
const elk = new ELK();
/** @param {{ x: number, y: number }} point */
const pair = ({ x, y }) => [x, y];

/** @type {Record<string, Peer>} */
const PEERS = {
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

  elkjs({ nodes, edges }) {
    /** @type {import("elkjs").ElkNode} */
    const graph = {
      id: "root",
      layoutOptions: { "elk.direction": "DOWN", "elk.spacing.nodeNode": `${NODE_GAP}`, "elk.layered.spacing.nodeNodeBetweenLayers": `${LEVEL_GAP}` },
      children: nodes.map((node) => ({ ...node, id: `${node.id}` })),
      edges: edges.map(({ source, target }, place) => ({ id: `edge ${place}`, sources: [`${source}`], targets: [`${target}`] })),
    };
    return async () => {
      const { children = [], edges: routed = [] } = await elk.layout(graph);
      return () => ({
        boxes: children.map(({ x = 0, y = 0, width = 0, height = 0 }) => [x, y, width, height]),
        routes: routed.map(({ sections = [] }) => sections.flatMap((one) => [one.startPoint, ...(one.bendPoints ?? []), one.endPoint]).map(pair)),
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

for await (const line of createInterface(process.stdin)) {
  const layOut = PEERS[process.argv[2]](JSON.parse(line));
  const start = performance.now();
  const read = await layOut();
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, ...read() }));
}
