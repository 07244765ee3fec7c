import { Background, MarkerType, type Node, Panel, ReactFlow, useNodesInitialized, useReactFlow } from "@xyflow/react";
import { useEffect, useState } from "react";
import { layOut } from "./layOut";
import { type Routed, RoutedEdge } from "./RoutedEdge";

const STEPS = { draft: "Write a draft", review: "Review", revise: "Revise", translate: "Translate", publish: "Publish" };
const LINKS = [
  ["draft", "review"],
  ["review", "revise", "changes"],
  ["revise", "review"],
  ["review", "translate", "approved"],
  ["review", "publish", "urgent"],
  ["translate", "publish"],
];

const nodes: Node[] = Object.entries(STEPS).map(([id, label]) => ({ id, data: { label }, position: { x: 0, y: 0 } }));
const edges: Routed[] = LINKS.map(([source, target, label]) => {
  return { id: `${source}-${target}`, source, target, label, type: "routed", markerEnd: { type: MarkerType.ArrowClosed } };
});
const edgeTypes = { routed: RoutedEdge };

export function Chart() {
  const flow = useReactFlow<Node, Routed>();
  const isMeasured = useNodesInitialized();
  const [direction, setDirection] = useState("down");
  const [error, setError] = useState("");

  // React Flow measures the nodes first, so that the layout has their real sizes.
  useEffect(() => {
    if (!isMeasured) return;
    const request = new AbortController();
    layOut(flow.getNodes(), flow.getEdges(), direction, request.signal).then(
      (placed) => {
        flow.setNodes(placed.nodes);
        flow.setEdges(placed.edges);
        setError("");
        void flow.fitView({ maxZoom: 1.5 });
      },
      (failure) => request.signal.aborted || setError(String(failure)),
    );
    return () => request.abort();
  }, [flow, isMeasured, direction]);

  return (
    <ReactFlow defaultNodes={nodes} defaultEdges={edges} edgeTypes={edgeTypes} nodesDraggable={false} nodesConnectable={false}>
      <Background />
      <Panel position="top-left">
        <button onClick={() => setDirection(direction === "down" ? "right" : "down")}>Turn</button>
        <p role="alert">{error}</p>
      </Panel>
    </ReactFlow>
  );
}
