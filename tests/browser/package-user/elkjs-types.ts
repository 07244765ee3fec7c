// Written for elkjs's types, and only compiled.

import ELK, { type ElkEdgeSection, type ElkExtendedEdge, type ElkNode, type LayoutOptions } from "elkjs/lib/elk.bundled.js";
import type { ELK as Engine, ElkLayoutOptionDescription } from "elkjs/lib/elk-api";
import MainELK from "elkjs";

const engine: Engine = new ELK({ algorithms: ["layered"], workerFactory: (url) => new Worker(url ?? "") });
const options: LayoutOptions = { "elk.spacing.nodeNode": "30" };
export const gap: string = options["elk.spacing.nodeNode"];

export async function firstSources(graph: ElkNode): Promise<string[]> {
  const result: ElkNode = await engine.layout(graph, { layoutOptions: options, logging: false, measureExecutionTime: true });
  const edges: ElkExtendedEdge[] = result.edges ?? [];
  return edges.map((edge) => edge.sources[0]);
}

export async function places(): Promise<string[]> {
  const graph = { id: "root", children: [{ id: "a", width: 10, height: 10, title: "A" }] };
  const result = await new MainELK().layout(graph);
  return (result.children ?? []).map((child) => `${child.title.toLowerCase()} ${child.x} ${child.y}`);
}

export const before = (section: ElkEdgeSection): string[] => section.incomingSections ?? [];
export const known: Promise<ElkLayoutOptionDescription[]> = engine.knownLayoutOptions();
