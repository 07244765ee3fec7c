import type { Node } from "@xyflow/react";
import type { Box, Routed } from "./RoutedEdge";

const SERVICE: string = import.meta.env.VITE_HAICHI_URL ?? "http://127.0.0.1:8080";

interface Drawing {
  nodes: Box[];
  edges: { path: string; labelBox?: Box }[];
}

/** React Flow's nodes and edges are sent as they are, and come back in the same order. */
export async function layOut(nodes: Node[], edges: Routed[], direction: string, signal: AbortSignal) {
  const body = JSON.stringify({ nodes, edges, options: { direction } });
  const response = await fetch(`${SERVICE}/v1/layout/flow`, { method: "POST", body, signal });
  if (!response.ok) throw new Error((await response.json()).detail);
  const drawing: Drawing = await response.json();
  return {
    nodes: nodes.map((node, place) => ({ ...node, position: { x: drawing.nodes[place].x, y: drawing.nodes[place].y } })),
    edges: edges.map((edge, place) => ({ ...edge, data: drawing.edges[place] })),
  };
}
