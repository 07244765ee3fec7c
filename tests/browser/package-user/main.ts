import ELK, { type ElkNode } from "elkjs/lib/elk.bundled.js";
import { type ElkNode as AnyElkNode, Haichi } from "haichi";

const haichi = new Haichi();
const edges = ["left", "right"].map((target) => ({ source: "root", target }));
const tree = await haichi.layout("tree", { edges, options: { direction: "right" } });
console.log(`${tree.nodes[0].x},${tree.nodes[0].y} ${tree.stats.optimal}`);

const png = await haichi.png("flow", "graph TD; a --> b", { query: { scale: 2 } });
console.log(new TextDecoder().decode(png.slice(1, 4)));

const graph: ElkNode = { id: "root", children: ["a", "b"].map((id) => ({ id, width: 10, height: 10 })), edges: [{ id: "e", sources: ["a"], targets: ["b"] }] };
console.log((await new ELK().layout(graph)).children?.map((node) => node.x).join(" "));

// @ts-expect-error Only `grid` has cells.
export const refused = () => haichi.layout("tree", { edges, options: { cell: 20 } });

const pinned = { id: "root", x: 0, y: 0, pinned: true };
export const stress = async (): Promise<number> => (await haichi.layout("network", { nodes: [pinned], options: { edgeLength: 80 } })).stats.stress;
export const found = async (): Promise<boolean | undefined> => {
  const nodes = [{ id: "root", aliases: ["origin"] }];
  return (await haichi.layout("tree", { nodes, options: { view: { search: "origin" } } }, { query: { language: "en" } })).nodes[0].matched;
};

// What haichi's types allow beyond elkjs's: numbers as options, edges in the older form, and coordinates that are certain.
export async function innerTop(): Promise<number> {
  const group = { id: "g", children: [{ id: "a" }, { id: "b" }], edges: [{ id: "e", source: "a", target: "b" }] };
  const result = await new ELK().layout({ id: "root", layoutOptions: { "elk.aspectRatio": 2 }, children: [group] });
  return result.children.map((child) => child.y + child.children[0].y + (child.edges[0].sections?.length ?? 0))[0];
}

export const sameType = <Graph extends ElkNode>(given: Graph): Promise<Graph> => new ELK().layout(given);

// The package's main entry also lets a graph with edges in the older form be called an `ElkNode`.
const older: AnyElkNode = { id: "root", children: [{ id: "a" }], edges: [{ id: "e", source: "a", target: "a" }] };
export const olderAgain = (): Promise<AnyElkNode> => new ELK().layout(older);
