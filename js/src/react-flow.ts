// From React Flow's nodes and edges to a request, and from a drawing back. It needs nothing of React Flow itself.

import type { Drawing, LayoutRequest, Schemas } from "./client.js";

type Side = Schemas["Side"];
type Rect = Schemas["Rect"];

export interface FlowHandle {
  id?: string | null;
  type: "source" | "target";
  position: Side;
  x: number;
  y: number;
  width?: number;
  height?: number;
}

/** What is used of a node of React Flow's. */
export interface FlowNode {
  id: string;
  position: { x: number; y: number };
  data: Record<string, unknown>;
  type?: string;
  parentId?: string;
  origin?: [number, number];
  hidden?: boolean;
  width?: number;
  height?: number;
  measured?: { width?: number; height?: number };
  handles?: FlowHandle[];
}

export interface FlowEdge {
  id: string;
  source: string;
  target: string;
  sourceHandle?: string | null;
  targetHandle?: string | null;
  label?: unknown;
  hidden?: boolean;
  data?: Record<string, unknown>;
}

export interface Flow<Node = FlowNode, Edge = FlowEdge> {
  nodes: Node[];
  edges: Edge[];
}

/** What a drawing adds to a node's `data`. Coordinates count from the node's corner. */
export type NodeLayout = {
  /** For a group: the place for its title that no edge crosses. */
  titleBox?: Rect;
  /** For a node that the drawing brought: its handles, for its component to draw. */
  handles?: FlowHandle[];
};

/** What a drawing adds to an edge's `data`, in the flow's coordinates. */
export type EdgeLayout = { route?: Pick<Schemas["RoutedEdge"], "path" | "points" | "labelBox"> };

/** React Flow's `getInternalNode`, which knows the handles that it has measured. */
export type InternalNodes = (id: string) => { internals: { handleBounds?: Partial<Record<"source" | "target", FlowHandle[] | null>> } } | undefined;

const textOf = (label: unknown) => (typeof label === "string" || typeof label === "number" ? String(label) : undefined);

const sizeOf = (node: FlowNode) => ({ width: node.measured?.width ?? node.width, height: node.measured?.height ?? node.height });

/** From a node's corner to the point that its `position` means. */
const originOf = ({ origin = [0, 0] }: Partial<FlowNode>, width = 0, height = 0) => ({ x: origin[0] * width, y: origin[1] * height });

/** A source and a target may have the same id, or none. */
function portId(handles: FlowHandle[], { id, type }: FlowHandle): string {
  return id && !handles.some((other) => other.id === id && other.type !== type) ? id : `${type}:${id ?? ""}`;
}

function portOf(handles: FlowHandle[], handle: FlowHandle, { width = 0, height = 0 }): Schemas["Port"] {
  const [x, y] = [handle.x + (handle.width ?? 0) / 2, handle.y + (handle.height ?? 0) / 2];
  const point = { left: { x: 0, y }, right: { x: width, y }, top: { x, y: 0 }, bottom: { x, y: height } }[handle.position];
  return { id: portId(handles, handle), side: handle.position, ...point };
}

/** The ids of the nodes that are drawn, or have a descendant that is. React Flow draws the children of a hidden parent. */
function idsThatNeedRoom(nodes: FlowNode[]): Set<string> {
  const parents = new Map(nodes.map((node) => [node.id, node.parentId]));
  const ids = new Set<string>();
  for (const node of nodes.filter((node) => !node.hidden)) {
    for (let id: string | undefined = node.id; id !== undefined && !ids.has(id); id = parents.get(id)) ids.add(id);
  }
  return ids;
}

/** The `nodes` and `edges` of a request for `flow`, `network` or `route`. Call it once React Flow has measured the nodes. */
export function fromReactFlow({ nodes, edges }: Flow, getInternalNode?: InternalNodes): Pick<LayoutRequest<"flow">, "nodes" | "edges"> {
  const handles = new Map(
    nodes.map((node) => {
      const measured = getInternalNode?.(node.id)?.internals.handleBounds;
      return [node.id, measured ? [...(measured.source ?? []), ...(measured.target ?? [])] : (node.handles ?? [])];
    }),
  );
  const named = (node: string, type: FlowHandle["type"], id?: string | null) => {
    const all = handles.get(node) ?? [];
    const handle = all.find((own) => own.type === type && (!id || own.id === id)) ?? all.find((own) => id && own.id === id);
    return handle && portId(all, handle);
  };
  const needRoom = idsThatNeedRoom(nodes);
  const hiddenIds = new Set(nodes.filter((node) => node.hidden).map((node) => node.id));
  // React Flow wants each group before its members.
  const corners = new Map<string | undefined, { x: number; y: number }>();
  return {
    nodes: nodes.map((node) => {
      const [size, own, parent] = [sizeOf(node), handles.get(node.id) ?? [], corners.get(node.parentId) ?? { x: 0, y: 0 }];
      const origin = originOf(node, size.width, size.height);
      const corner = { x: parent.x + node.position.x - origin.x, y: parent.y + node.position.y - origin.y };
      corners.set(node.id, corner);
      const ports = own.map((handle) => portOf(own, handle, size));
      const label = node.hidden && needRoom.has(node.id) ? "" : textOf(node.data.label);
      return { id: node.id, label, parentId: node.parentId, hidden: node.hidden && !needRoom.has(node.id), ...corner, ...size, ports };
    }),
    edges: edges.map(({ id, source, target, sourceHandle, targetHandle, label, hidden }) => {
      const [sourcePort, targetPort] = [named(source, "source", sourceHandle), named(target, "target", targetHandle)];
      const isHidden = hiddenIds.has(source) || hiddenIds.has(target) || hidden;
      return { id, source, target, label: textOf(label), hidden: isHidden, sourcePort, targetPort };
    }),
  };
}

type Placed = Drawing<"flow" | "network" | "route" | "tree" | "hierarchy">;

/** Each port is a handle of every type that an edge needs it as. */
function handlesOf(item: Schemas["PlacedNode"] | Schemas["PlacedGroup"], uses: Set<string>): FlowHandle[] {
  return (item.ports ?? []).flatMap((port) => {
    const types = (["source", "target"] as const).filter((type) => uses.has(JSON.stringify([type, String(item.id), String(port.id)])));
    const handle = { id: String(port.id), position: port.side as Side, x: port.x - item.x, y: port.y - item.y, width: 0, height: 0 };
    return (types.length > 0 ? types : (["source"] as const)).map((type) => ({ ...handle, type }));
  });
}

/**
 * React Flow's nodes and edges for a drawing: each group before its members, whose positions count from its corner.
 * Those of `current` keep all else that they have, and stay if the drawing lacks them. The others are made from the drawing.
 */
export function toReactFlow<Node extends FlowNode = FlowNode, Edge extends FlowEdge = FlowEdge>(
  drawing: Placed,
  current: Flow<Node, Edge> = { nodes: [], edges: [] },
): Flow<Node & { data: NodeLayout }, Edge & { data?: EdgeLayout }> {
  const groups = new Map((drawing.groups ?? []).map((group) => [String(group.id), group]));
  const uses = new Set(drawing.edges.flatMap((edge) => (["source", "target"] as const).map((type) => JSON.stringify([type, String(edge[type]), String(edge[`${type}Port`])]))));
  const oldNodes = new Map(current.nodes.map((node) => [node.id, node]));
  const items = [...groups.values(), ...drawing.nodes.filter((node) => !groups.has(String(node.id)))];
  const nodes = items.map((item) => {
    const id = String(item.id);
    const [old, group, parent] = [oldNodes.get(id), groups.get(id), groups.get(String(item.parentId))];
    oldNodes.delete(id);
    if (old?.hidden && !group) return old;
    // The service hides what is in a hidden node, and gives it no place.
    const hiding = "hidden" in item && item.hidden ? { hidden: true } : undefined;
    if (old && hiding) return { ...old, ...hiding };
    const [size, origin] = [{ width: item.width, height: item.height }, originOf(old ?? {}, item.width, item.height)];
    const position = { x: item.x - (parent?.x ?? 0) + origin.x, y: item.y - (parent?.y ?? 0) + origin.y };
    const titleBox = group?.labelBox && { ...group.labelBox, x: group.labelBox.x - item.x, y: group.labelBox.y - item.y };
    const handles = item.ports && (!old || old.data.handles) ? { handles: handlesOf(item, uses) } : {};
    const base = old ?? { id, type: group && "group", parentId: parent && String(parent.id), ...size, data: { label: item.label } };
    return { ...base, ...hiding, ...(group && size), ...handles, position, data: { ...base.data, ...handles, ...(group && { titleBox }) } };
  });

  const oldEdges = new Map(current.edges.map((edge) => [edge.id, edge]));
  const edges = drawing.edges.map(({ path, points, labelBox, ...edge }, place) => {
    const id = String(edge.id ?? `edge-${place}`);
    const ends = { source: String(edge.source), target: String(edge.target), sourceHandle: edge.sourcePort?.toString(), targetHandle: edge.targetPort?.toString() };
    const base: FlowEdge = oldEdges.get(id) ?? { id, ...ends, label: edge.label, ...(edge.hidden && { hidden: true }) };
    oldEdges.delete(id);
    return { ...base, data: { ...base.data, route: { path, points, labelBox } } };
  });
  return { nodes: [...nodes, ...oldNodes.values()], edges: [...edges, ...oldEdges.values()] } as Flow<Node, Edge>;
}
