import ELK, { type ElkNode } from "elkjs/lib/elk.bundled.js";
import { Haichi } from "haichi";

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
