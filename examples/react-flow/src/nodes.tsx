import { Handle, type NodeProps, Position } from "@xyflow/react";
import type { Stage, Step } from "./pipeline";

/** Its handles stand wherever the style sheet puts them. The layout takes them as they are measured. */
export function StepNode({ data }: NodeProps<Step>) {
  const column = (names: string[], type: "source" | "target", position: Position) => (
    <ul className={type}>
      {names.map((name) => (
        <li key={name}>
          {name}
          <Handle id={name} type={type} position={position} />
        </li>
      ))}
    </ul>
  );
  return (
    <>
      <h2>{data.label}</h2>
      {column(data.inputs, "target", Position.Left)}
      {column(data.outputs, "source", Position.Right)}
    </>
  );
}

export function StageNode({ data: { label, titleBox } }: NodeProps<Stage>) {
  return <h2 style={{ left: titleBox?.x, top: titleBox?.y }}>{label}</h2>;
}
