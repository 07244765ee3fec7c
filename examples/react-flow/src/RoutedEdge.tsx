import { BaseEdge, type Edge, type EdgeProps } from "@xyflow/react";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Routed = Edge<{ path: string; labelBox?: Box }, "routed">;

/** Draws haichi's route in place of React Flow's own. Both are in the same coordinates as the nodes. */
export function RoutedEdge({ id, data, label, markerEnd }: EdgeProps<Routed>) {
  if (!data) return null;
  const box = data.labelBox;
  const centre = box && { labelX: box.x + box.width / 2, labelY: box.y + box.height / 2 };
  return <BaseEdge id={id} path={data.path} markerEnd={markerEnd} label={label} {...centre} />;
}
