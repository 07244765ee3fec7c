// The diagram that the app starts with. It has no positions or sizes: React Flow measures, and haichi places.

import { type Edge, MarkerType, type Node } from "@xyflow/react";
import type { EdgeLayout, NodeLayout } from "haichi";

export type Step = Node<NodeLayout & { label: string; inputs: string[]; outputs: string[] }, "step">;
export type Stage = Node<NodeLayout & { label: string }, "stage">;
export type Link = Edge<EdgeLayout, "routed">;

const position = { x: 0, y: 0 };

/** It is unseen until it has its place. */
export function step(id: string, label: string, parentId?: string, inputs = ["in"], outputs = ["out"]): Step {
  return { id, type: "step", parentId, extent: parentId ? "parent" : undefined, position, className: "unplaced", data: { label, inputs, outputs } };
}

/** It needs some size to be measured, and gets its own from the layout. */
function stage(id: string, label: string): Stage {
  return { id, type: "stage", position, width: 1, height: 1, className: "unplaced", data: { label } };
}

export function link(source: string, sourceHandle: string, target: string, targetHandle: string, label?: string): Link {
  const id = `${source}.${sourceHandle}-${target}.${targetHandle}`;
  return { id, type: "routed", source, sourceHandle, target, targetHandle, label, markerEnd: { type: MarkerType.ArrowClosed, width: 28, height: 28, color: "#27498f" } };
}

export const nodes: (Step | Stage)[] = [
  stage("ingest", "Ingest"),
  stage("enrich", "Enrich"),
  step("orders", "Orders", "ingest", []),
  step("customers", "Customers", "ingest", []),
  step("validate", "Validate", "ingest", ["in"], ["valid", "invalid"]),
  step("join", "Join", "enrich", ["left", "right"], ["matched", "unmatched"]),
  step("total", "Total by region", "enrich"),
  step("report", "Report", undefined, ["in"], []),
  step("review", "Review", undefined, ["in"], []),
];

export const edges: Link[] = [
  link("orders", "out", "validate", "in"),
  link("validate", "valid", "join", "left"),
  link("validate", "invalid", "review", "in"),
  link("customers", "out", "join", "right"),
  link("join", "matched", "total", "in"),
  link("join", "unmatched", "review", "in"),
  link("total", "out", "report", "in", "daily"),
];
