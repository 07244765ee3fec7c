// A class that takes the place of elkjs's.

import { type ClientOptions, Haichi, type Query } from "./client.js";
import type { ElkGraphElement, ElkNode, LayoutOptions } from "./elk-types.js";

export interface ELKConstructorArguments extends ClientOptions {
  defaultLayoutOptions?: LayoutOptions;
  /** Gets the codes of each layout's warnings. By default each code goes to the console once. */
  onWarnings?: (codes: string[]) => void;
  /** elkjs's settings for its worker, which have no use here. */
  algorithms?: string[];
  workerUrl?: string;
  workerFactory?: unknown;
}

export interface ElkLayoutArguments {
  /** For every element that does not set them itself. */
  layoutOptions?: LayoutOptions;
  signal?: AbortSignal;
  /** haichi's own options, such as `effort`. */
  query?: Omit<Query<"flow">, "format" | "from">;
}

/** What the layout reads, and what it writes. An app's other fields, which need not be JSON, stay in the app. */
const READ = ["id", "text", "x", "y", "width", "height", "sources", "targets", "source", "target", "sourcePort", "targetPort"];
const WRITTEN = ["x", "y", "width", "height", "sections", "container", "junctionPoints"];
/** Each list of elements, and the names of the options that concern those in it. */
const LISTS = { children: /./, ports: /(^|\.)(side|index|borderOffset|anchor)$/, edges: /edgeLabels\.|(^|\.)inline$/, labels: /^$/ };

type Element = Record<string, unknown> & ElkGraphElement;

const listOf = (element: Element, name: string) => (element[name] ?? []) as Element[];

function copyForService(element: Element, defaults: LayoutOptions, concerns: RegExp): Element {
  const copy: Element = Object.fromEntries(READ.map((name) => [name, element[name]]));
  const options = [Object.entries(defaults).filter(([name]) => concerns.test(name)), ...[element.properties, element.layoutOptions].map((own) => Object.entries(own ?? {}))];
  // The last spelling of an option wins. `properties` often holds an app's own objects too.
  const plain = options.flat().filter(([, value]) => value !== Object(value));
  if (plain.length > 0) copy.layoutOptions = Object.fromEntries(plain);
  for (const [name, pattern] of Object.entries(LISTS)) {
    if (element[name]) copy[name] = listOf(element, name).map((item) => copyForService(item, defaults, pattern));
  }
  return copy;
}

function takeCoordinates(element: Element, answer: Element): void {
  for (const name of WRITTEN) {
    if (name in answer) element[name] = answer[name];
    else if (name in element) delete element[name];
  }
  for (const name of Object.keys(LISTS)) {
    listOf(element, name).forEach((item, place) => takeCoordinates(item, listOf(answer, name)[place]));
  }
}

export class ELK {
  readonly #client: Haichi;
  readonly #defaults: LayoutOptions;
  readonly #onWarnings: (codes: string[]) => void;
  #running = new AbortController();

  constructor({ defaultLayoutOptions = {}, onWarnings, ...client }: ELKConstructorArguments = {}) {
    const told = new Set<string>();
    const tellOnce = (codes: string[]) => {
      for (const code of codes.filter((code) => !told.has(code))) {
        told.add(code);
        console.warn(`haichi: ${code}. To see what it concerns, give the graph to the command \`haichi flow --from elk\`.`);
      }
    };
    this.#client = new Haichi(client);
    this.#defaults = defaultLayoutOptions;
    this.#onWarnings = onWarnings ?? tellOnce;
  }

  /** As elkjs does, it puts the coordinates into `graph` itself, and returns that. */
  async layout<Graph extends ElkNode>(graph: Graph, { layoutOptions = this.#defaults, signal, query }: ElkLayoutArguments = {}): Promise<Graph & ElkNode> {
    const root = graph as unknown as Element;
    const response = await this.#client.send("flow", "elk", JSON.stringify(copyForService(root, layoutOptions, LISTS.children)), {
      query: { ...query, from: "elk" },
      signal: AbortSignal.any(signal ? [signal, this.#running.signal] : [this.#running.signal]),
      onWarnings: this.#onWarnings,
    });
    takeCoordinates(root, await response.json());
    return graph;
  }

  /** Aborts the layouts that are running. */
  terminateWorker(): void {
    this.#running.abort();
    this.#running = new AbortController();
  }
}
