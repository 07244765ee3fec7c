import { useReactFlow } from "@xyflow/react";
import { type Drawing, fromReactFlow, Haichi, toReactFlow } from "haichi";
import { useMemo, useState } from "react";
import type { Link, Stage, Step } from "./pipeline";

const haichi = new Haichi({ url: import.meta.env.VITE_HAICHI_URL });

/**
 * `fresh` places all nodes anew, `steady` keeps them near where they are, and `route` moves none. Nor does `drag`, but its
 * drawing is not remembered, so that the edges which a node pushes aside on its way come back. An earlier task includes the later.
 */
const TASKS = ["fresh", "steady", "route", "drag"] as const;
type Task = (typeof TASKS)[number];

/** Runs one request at a time. Of those asked for meanwhile, one runs afterwards, on the diagram as it is then. */
export function useLayout() {
  const flow = useReactFlow<Step | Stage, Link>();
  const [error, setError] = useState("");

  const layOut = useMemo(() => {
    let previous: Drawing<"flow" | "route"> | undefined;
    let waiting: Task | undefined;
    let isRunning = false;
    const current = () => ({ nodes: flow.getNodes(), edges: flow.getEdges() });

    async function run(task: Task) {
      const request = { ...fromReactFlow(current(), flow.getInternalNode), previous: task === "fresh" ? undefined : previous };
      const [isFirst, movesNodes] = [!request.previous, task === "fresh" || task === "steady"];
      const drawing = await (movesNodes ? haichi.layout("flow", { ...request, options: { direction: "right" } }) : haichi.layout("route", request));
      if (task !== "drag") previous = drawing;
      // What was deleted meanwhile must not come back.
      const now = current();
      const [nodeIds, edgeIds] = [now.nodes, now.edges].map((items) => new Set(items.map((item) => item.id)));
      const placed = toReactFlow(drawing, now);
      flow.setEdges(placed.edges.filter((edge) => edgeIds.has(edge.id)));
      if (!movesNodes) return;
      flow.setNodes(placed.nodes.filter((node) => nodeIds.has(node.id)).map((node) => ({ ...node, className: undefined })));
      if (isFirst) void flow.fitView({ maxZoom: 1.5 });
    }

    return async (task: Task) => {
      waiting = TASKS.find((other) => other === task || other === waiting);
      if (isRunning) return;
      isRunning = true;
      while (waiting) {
        // React Flow has the latest change by the next frame.
        await new Promise(requestAnimationFrame);
        const next = waiting;
        waiting = undefined;
        await run(next).then(() => setError(""), (failure) => setError(String(failure)));
      }
      isRunning = false;
    };
  }, [flow]);

  return { layOut, error };
}
