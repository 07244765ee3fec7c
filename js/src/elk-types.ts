// ELK's JSON graph, under the names by which programs for elkjs import it.

export type LayoutOptions = Record<string, string | number | boolean>;

export interface ElkPoint {
  x: number;
  y: number;
}

export interface ElkGraphElement {
  id?: string;
  labels?: ElkLabel[];
  layoutOptions?: LayoutOptions;
  /** An older name for `layoutOptions`. */
  properties?: LayoutOptions;
}

export interface ElkShape extends ElkGraphElement, Partial<ElkPoint> {
  width?: number;
  height?: number;
}

export interface ElkLabel extends ElkShape {
  text?: string;
}

export interface ElkPort extends ElkShape {
  id: string;
}

export interface ElkNode extends ElkShape {
  id: string;
  children?: ElkNode[];
  ports?: ElkPort[];
  edges?: (ElkExtendedEdge | ElkPrimitiveEdge)[];
}

export interface ElkEdgeSection {
  id: string;
  startPoint: ElkPoint;
  bendPoints?: ElkPoint[];
  endPoint: ElkPoint;
  incomingShape?: string;
  outgoingShape?: string;
}

export interface ElkEdge extends ElkGraphElement {
  id: string;
  container?: string;
  sections?: ElkEdgeSection[];
  junctionPoints?: ElkPoint[];
}

export interface ElkExtendedEdge extends ElkEdge {
  sources: string[];
  targets: string[];
}

export interface ElkPrimitiveEdge extends ElkEdge {
  source: string;
  sourcePort?: string;
  target: string;
  targetPort?: string;
}
