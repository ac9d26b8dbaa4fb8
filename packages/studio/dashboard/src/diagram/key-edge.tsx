import type { Edge, EdgeProps } from '@xyflow/react';
import { type ReactNode, useContext } from 'react';
import { HighlightContext } from './highlight.js';
import type { Point } from './layout.js';

/** A key to or from a hub has no route: it runs faintly behind whatever is in its way. */
export type KeyEdge = Edge<{ route?: Point[] }, 'key'>;

/** Leaves `from` to the left, and reaches `to` from the right. */
function curve(from: Point, to: Point): string {
  const reach = from.x >= to.x ? (from.x - to.x) / 2 : 48;
  return `C${from.x - reach} ${from.y} ${to.x + reach} ${to.y} ${to.x} ${to.y}`;
}

function pathOf({ sourceX, sourceY, targetX, targetY, data }: EdgeProps<KeyEdge>): string {
  // A table that was dragged may have left part of the route behind.
  const passed = data?.route?.filter(({ x }) => x < sourceX && x > targetX) ?? [];
  const points = [{ x: sourceX, y: sourceY }, ...passed, { x: targetX, y: targetY }];
  const line = points.map((point, index) =>
    index === 0 ? `M${point.x} ${point.y}` : curve(points[index - 1] ?? point, point),
  );
  const arrowhead = `m6 -3.5l-6 3.5l6 3.5`;
  return line.join('') + arrowhead;
}

export function KeyEdgeView(edge: EdgeProps<KeyEdge>): ReactNode {
  const { active } = useContext(HighlightContext);
  const isActive = active === edge.source || active === edge.target;
  return <path className="key-edge" data-active={isActive} data-faint={!edge.data?.route} d={pathOf(edge)} />;
}
