// ELK's JSON graph, under the names by which programs for elkjs import it.

/** Programs for elkjs read the values as strings, and others write numbers and booleans. Only `any` allows both. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type LayoutOptions = Record<string, any>;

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
  edges?: ElkExtendedEdge[];
}

/** What `layout` takes: an `ElkNode` whose edges may also have the older form. */
export interface ElkInput extends Omit<ElkNode, "children" | "edges"> {
  children?: ElkInput[];
  edges?: (ElkExtendedEdge | ElkPrimitiveEdge)[];
}

/** The type of the items in one of an element's lists, if it has that list. */
type ItemOf<Element, List> = List extends keyof Element ? (NonNullable<Element[List]> extends readonly (infer Item)[] ? Item : unknown) : unknown;

/** What a layout gives a node, whose elements keep the types that the app gave them. */
export interface ElkLaidOut<Node> extends ElkNode {
  x: number;
  y: number;
  width: number;
  height: number;
  children?: ElkResult<ItemOf<Node, "children">>[];
  ports?: (ElkPort & ElkPoint & ItemOf<Node, "ports">)[];
  labels?: (ElkLabel & ElkPoint & ItemOf<Node, "labels">)[];
  edges?: (ElkExtendedEdge & ItemOf<Node, "edges">)[];
}

/** The order matters: a method such as `map` takes the type of its items from the first of two lists. */
export type ElkResult<Node> = ElkLaidOut<Node> & Node;

export interface ElkEdgeSection extends ElkGraphElement {
  id: string;
  startPoint: ElkPoint;
  bendPoints?: ElkPoint[];
  endPoint: ElkPoint;
  incomingShape?: string;
  outgoingShape?: string;
  incomingSections?: string[];
  outgoingSections?: string[];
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
  sourcePoint?: ElkPoint;
  targetPoint?: ElkPoint;
  bendPoints?: ElkPoint[];
}

export interface ElkCommonDescription {
  id?: string;
  name?: string;
  description?: string;
}

export interface ElkLayoutAlgorithmDescription extends ElkCommonDescription {
  category?: string;
  knownOptions?: string[];
  supportedFeatures?: string[];
}

export interface ElkLayoutOptionDescription extends ElkCommonDescription {
  group?: string;
  type?: string;
  targets?: string[];
}

export interface ElkLayoutCategoryDescription extends ElkCommonDescription {
  knownLayouters?: string[];
}
