import type { Edge, EdgeProps } from '@xyflow/react';
import { type ReactNode, useContext } from 'react';
import { CARD, type Point } from './card-layout.js';
import { HighlightContext } from './highlight.js';

/** The outline gives each key its `path`. Between cards, which can be dragged, it follows their handles. */
export type KeyEdge = Edge<{ path?: string; onlyWhenActive?: boolean; lane?: Point[] }, 'key'>;

/** Leaves `from` to the left, and reaches `to` from the right. */
function curve(from: Point, to: Point): string {
  const reach = Math.max(32, (from.x - to.x) / 2);
  return `C${from.x - reach} ${from.y} ${to.x + reach} ${to.y} ${to.x} ${to.y}`;
}

function pathOf({ sourceX, sourceY, targetX, targetY, data }: EdgeProps<KeyEdge>): string {
  let at = { x: sourceX, y: sourceY };
  let path = `M${at.x} ${at.y}`;
  // A table that was dragged may have left some of the gaps behind.
  for (const { x, y } of data?.lane?.filter((gap) => gap.x < sourceX && gap.x > targetX) ?? []) {
    path += `${curve(at, { x: x + CARD.width / 2, y })}h${-CARD.width}`;
    at = { x: x - CARD.width / 2, y };
  }
  return path + curve(at, { x: targetX, y: targetY });
}

export function KeyEdgeView(edge: EdgeProps<KeyEdge>): ReactNode {
  const { active } = useContext(HighlightContext);
  const isActive = active === edge.source || active === edge.target;
  if (edge.data?.onlyWhenActive && !isActive) return null;
  return <path className="key-edge" data-active={isActive} d={edge.data?.path ?? pathOf(edge)} />;
}
