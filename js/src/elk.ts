// A class that takes the place of elkjs's.

import { type ClientOptions, Haichi, type Query, type Schemas } from "./client.js";
import { OPTION_IDS } from "./elk-options.js";
import type {
  ElkGraphElement,
  ElkInput,
  ElkLayoutAlgorithmDescription,
  ElkLayoutCategoryDescription,
  ElkLayoutOptionDescription,
  ElkResult,
  LayoutOptions,
} from "./elk-types.js";

type Warning = Schemas["Warning"];

export interface ELKConstructorArguments extends ClientOptions {
  defaultLayoutOptions?: LayoutOptions;
  /** Gets each layout's warnings, and their codes. By default each message goes to the console once. */
  onWarnings?: (codes: string[], warnings: Warning[]) => void;
  /** elkjs's settings for its worker, which have no use here. */
  algorithms?: string[];
  workerUrl?: string;
  workerFactory?(url?: string): unknown;
}

export interface ElkLayoutArguments {
  /** For every element that does not set them itself. */
  layoutOptions?: LayoutOptions;
  signal?: AbortSignal;
  /** haichi's own options, such as `effort`. */
  query?: Omit<Query<"flow">, "format" | "from"> | Omit<Query<"network">, "format" | "from">;
  /** elkjs's switches for its log, which have no use here. */
  logging?: boolean;
  measureExecutionTime?: boolean;
}

/** What the layout reads, and what it writes. An app's other fields, which need not be JSON, stay in the app. */
const READ = ["id", "text", "x", "y", "width", "height", "sources", "targets", "source", "target", "sourcePort", "targetPort", "individualSpacings"];
const WRITTEN = ["x", "y", "width", "height", "sections", "container", "junctionPoints"];

/** The lists of elements that an element can have. */
const LISTS = ["children", "ports", "edges", "labels"] as const;
type List = (typeof LISTS)[number];

const PORT_OPTION = /(^|\.)(side|index|borderOffset|anchor)$/;
const EDGE_LABEL_OPTION = /(^|\.)(edgeLabels\.placement|inline)$/;
const NODE_LABEL_OPTION = /(^|\.)nodeLabels\.placement$/;

/** Whether an option that is given for the whole graph is meant for the elements of a list. */
function concerns(list: List, option: string): boolean {
  switch (list) {
    case "children":
      return !PORT_OPTION.test(option) && !EDGE_LABEL_OPTION.test(option);
    case "ports":
      return PORT_OPTION.test(option);
    case "labels":
      return EDGE_LABEL_OPTION.test(option) || NODE_LABEL_OPTION.test(option);
    case "edges":
      return false;
  }
}

type Element = Record<string, unknown> & ElkGraphElement;

const listOf = (element: Element, list: List) => (element[list] ?? []) as Element[];

/** `properties` often holds an app's own objects too, which are no options. */
function plainEntries(options: LayoutOptions | undefined): [string, unknown][] {
  return Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null && value !== Object(value));
}

function copyForService(element: Element, list: List, defaults: LayoutOptions): Element {
  const copy: Element = Object.fromEntries(READ.map((name) => [name, element[name]]));
  if (element.properties) copy.properties = Object.fromEntries(plainEntries(element.properties));

  // ELK reads `properties` only if there are no `layoutOptions`. Of two spellings of an option, the later wins.
  const field = element.properties && !element.layoutOptions ? "properties" : "layoutOptions";
  const given = plainEntries(element[field]);
  const inherited = plainEntries(defaults).filter(([name]) => concerns(list, name) && !given.some(([other]) => other === name));
  if (element[field] || inherited.length > 0) copy[field] = Object.fromEntries([...inherited, ...given]);

  for (const inner of LISTS) {
    if (element[inner]) copy[inner] = listOf(element, inner).map((item) => copyForService(item, inner, defaults));
  }
  return copy;
}

/** The endpoint that stands in for the algorithm of a graph, once that has its default options. */
function problemFor(root: Element): "flow" | "network" {
  const options = plainEntries(root.layoutOptions ?? root.properties);
  const algorithm = options.filter(([name]) => /(^|\.)algorithm$/.test(name)).pop()?.[1];
  return /(^|\.)(stress|force)$/.test(String(algorithm)) ? "network" : "flow";
}

function takeCoordinates(element: Element, answer: Element): void {
  // The algorithm `fixed` gives an edge no route, and leaves it the one that it has.
  const isEdge = "source" in answer || "sources" in answer;
  if (isEdge && !("sections" in answer)) return;
  for (const name of WRITTEN) {
    if (name in answer) element[name] = answer[name];
    else if (name in element) delete element[name];
  }
  for (const list of LISTS) {
    listOf(element, list).forEach((item, place) => takeCoordinates(item, listOf(answer, list)[place]));
  }
}

/** An app may lay out at every change, and must not fill the console. */
function tellEachOnce(): (codes: string[], warnings: Warning[]) => void {
  const told = new Set<string>();
  return (codes, warnings) => {
    // A service before 0.3 gives only the codes.
    for (const message of warnings.length > 0 ? warnings.map((warning) => warning.message) : codes) {
      if (!told.has(message)) console.warn(`haichi: ${message}`);
      told.add(message);
    }
  };
}

export class ELK {
  readonly #client: Haichi;
  readonly #defaults: LayoutOptions;
  readonly #onWarnings: (codes: string[], warnings: Warning[]) => void;
  #running = new AbortController();

  constructor({ defaultLayoutOptions = {}, onWarnings, ...client }: ELKConstructorArguments = {}) {
    this.#client = new Haichi(client);
    this.#defaults = defaultLayoutOptions;
    this.#onWarnings = onWarnings ?? tellEachOnce();
  }

  /** As elkjs does, it puts the coordinates into `graph` itself, and returns that. */
  async layout<Graph extends ElkInput>(graph: Graph, { layoutOptions = this.#defaults, signal, query }: ElkLayoutArguments = {}): Promise<ElkResult<Graph>> {
    const root = graph as unknown as Element;
    let codes: string[] = [];
    const sent = copyForService(root, "children", layoutOptions);
    const response = await this.#client.send(problemFor(sent), "elk", JSON.stringify(sent), {
      query: { ...query, from: "elk" },
      signal: AbortSignal.any(signal ? [signal, this.#running.signal] : [this.#running.signal]),
      onWarnings: (found) => (codes = found),
    });
    const answer: Element & { haichiWarnings?: Warning[] } = await response.json();
    if (codes.length > 0) this.#onWarnings(codes, answer.haichiWarnings ?? []);
    takeCoordinates(root, answer);
    return graph as ElkResult<Graph>;
  }

  /** Those that haichi honours. */
  async knownLayoutAlgorithms(): Promise<ElkLayoutAlgorithmDescription[]> {
    return [
      { id: "org.eclipse.elk.layered", name: "Layered", category: "org.eclipse.elk.layered" },
      { id: "org.eclipse.elk.mrtree", name: "Tree", category: "org.eclipse.elk.tree" },
      { id: "org.eclipse.elk.stress", name: "Stress", category: "org.eclipse.elk.force" },
      { id: "org.eclipse.elk.force", name: "Force", category: "org.eclipse.elk.force" },
      { id: "org.eclipse.elk.fixed", name: "Fixed" },
    ];
  }

  /** Those that haichi honours, by their ids alone. */
  async knownLayoutOptions(): Promise<ElkLayoutOptionDescription[]> {
    return OPTION_IDS.map((id) => ({ id }));
  }

  async knownLayoutCategories(): Promise<ElkLayoutCategoryDescription[]> {
    const categories = new Map<string, ElkLayoutCategoryDescription>();
    for (const { id = "", name, category } of await this.knownLayoutAlgorithms()) {
      const others = categories.get(category ?? "")?.knownLayouters ?? [];
      if (category) categories.set(category, { id: category, name, knownLayouters: [...others, id] });
    }
    return [...categories.values()];
  }

  /** Aborts the layouts that are running. */
  terminateWorker(): void {
    this.#running.abort();
    this.#running = new AbortController();
  }
}
