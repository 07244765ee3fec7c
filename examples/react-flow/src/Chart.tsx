import { Background, Controls, Panel, ReactFlow, useNodesInitialized, useReactFlow } from "@xyflow/react";
import { useEffect, useRef } from "react";
import { StageNode, StepNode } from "./nodes";
import { edges, type Link, link, nodes, type Stage, type Step, step } from "./pipeline";
import { RoutedEdge } from "./RoutedEdge";
import { useLayout } from "./useLayout";

const nodeTypes = { step: StepNode, stage: StageNode };
const edgeTypes = { routed: RoutedEdge };

export function Chart() {
  const flow = useReactFlow<Step | Stage, Link>();
  const { layOut, error } = useLayout();
  const added = useRef(0);

  // It turns true whenever React Flow has measured new nodes and their handles.
  const isMeasured = useNodesInitialized();
  useEffect(() => void (isMeasured && layOut("steady")), [isMeasured, layOut]);

  /** It follows the selected step, or else the last one that has an output. */
  function addStep() {
    const sources = flow.getNodes().filter((node): node is Step => node.type === "step" && node.data.outputs.length > 0);
    const source = sources.find((node) => node.selected) ?? sources.at(-1);
    const id = `step-${++added.current}`;
    flow.addNodes(step(id, `Step ${added.current}`, source?.parentId));
    if (source) flow.addEdges(link(source.id, source.data.outputs[0], id, "in"));
  }

  return (
    <ReactFlow<Step | Stage, Link>
      defaultNodes={nodes}
      defaultEdges={edges}
      defaultEdgeOptions={{ type: "routed", markerEnd: edges[0].markerEnd }}
      nodeTypes={nodeTypes}
      edgeTypes={edgeTypes}
      onNodeDrag={() => layOut("drag")}
      onNodeDragStop={() => layOut("route")}
      onConnect={() => layOut("route")}
      onDelete={() => layOut("route")}
    >
      <Background />
      <Controls showInteractive={false} />
      <Panel position="top-left">
        <button onClick={addStep}>Add a step</button> <button onClick={() => layOut("fresh")}>Lay out afresh</button>
        <p role="alert">{error}</p>
      </Panel>
    </ReactFlow>
  );
}
