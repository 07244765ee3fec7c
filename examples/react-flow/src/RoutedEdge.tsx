import { BaseEdge, type EdgeProps, getSmoothStepPath } from "@xyflow/react";
import type { Link } from "./pipeline";

/** A route ends on its node's border, and React Flow's end is at the outside of the handle. */
const HANDLE_REACH = 8;

/** Draws haichi's route. While a dragged node is ahead of its route, React Flow's own keeps the edge attached. */
export function RoutedEdge(edge: EdgeProps<Link>) {
  const { id, data, label, markerEnd, sourceX, sourceY, targetX, targetY } = edge;
  const isAt = ([x, y]: number[], otherX: number, otherY: number) => Math.hypot(x - otherX, y - otherY) < HANDLE_REACH;
  const route = data?.route;
  const isCurrent = route && isAt(route.points[0], sourceX, sourceY) && isAt(route.points[route.points.length - 1], targetX, targetY);
  const [plain, middleX, middleY] = getSmoothStepPath(edge);
  const box = isCurrent ? route.labelBox : undefined;
  const [labelX, labelY] = box ? [box.x + box.width / 2, box.y + box.height / 2] : [middleX, middleY];
  return <BaseEdge id={id} path={isCurrent ? route.path : plain} className={route ? undefined : "unplaced"} {...{ markerEnd, label, labelX, labelY }} />;
}
