import dagre from '@dagrejs/dagre';
import { groupBy } from '@sbtools/sdk/group-by';

// In most schemas a few tables, such as users and tenants, are referenced by nearly all. Laid out with those keys, 200
// tables become one column as tall as ten screens. Without them the schema falls into groups that belong together: each
// is laid out in layers, and the groups are packed to the shape of the window.

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  id: string;
  width: number;
  height: number;
}

/** A foreign key, from the table that has it. */
export interface Link {
  id: string;
  from: string;
  to: string;
}

export interface Layout {
  /** The top left corner of each box. */
  positions: Map<string, Point>;
  /** By link: the points that it passes between its ends, from the referencing table on. */
  routes: Map<string, Point[]>;
  /** The tables whose incoming keys played no part in the layout. */
  hubs: Set<string>;
}

interface Block extends Pick<Layout, 'positions' | 'routes'> {
  width: number;
  height: number;
}

/** Up to this many tables, every key shapes the layout. */
const SMALL_SCHEMA = 20;
const MIN_HUB_REFERRERS = 8;
const MIN_HUB_SHARE = 0.08;
const GAP = { ranks: 56, boxes: 14, blocks: 36 };

function findHubs(boxes: readonly Box[], links: readonly Link[]): string[] {
  if (boxes.length <= SMALL_SCHEMA) return [];
  const threshold = Math.max(MIN_HUB_REFERRERS, Math.min(2 * MIN_HUB_REFERRERS, boxes.length * MIN_HUB_SHARE));
  return [...groupBy(links, ({ to }) => to)]
    .map(([id, incoming]) => ({ id, referrers: new Set(incoming.map(({ from }) => from)).size }))
    .filter(({ referrers }) => referrers >= threshold)
    .sort((left, right) => right.referrers - left.referrers)
    .map(({ id }) => id);
}

function connectedGroups(boxes: readonly Box[], links: readonly Link[]): Box[][] {
  const graph = new dagre.graphlib.Graph();
  for (const { id } of boxes) graph.setNode(id, {});
  for (const { from, to } of links) graph.setEdge(from, to);
  const byId = new Map(boxes.map((box) => [box.id, box]));
  return dagre.graphlib.alg.components(graph).map((ids) => ids.flatMap((id) => byId.get(id) ?? []));
}

/** A referenced table stands to the left of those that reference it. */
function layered(boxes: readonly Box[], allLinks: readonly Link[]): Block {
  const ids = new Set(boxes.map(({ id }) => id));
  const links = allLinks.filter(({ from, to }) => ids.has(from) && ids.has(to));
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: GAP.boxes,
    ranksep: GAP.ranks,
    edgesep: 6,
  });
  for (const { id, width, height } of boxes) graph.setNode(id, { width, height });
  for (const { from, to } of links) graph.setEdge(to, from, {});
  dagre.layout(graph);
  const rankWidths = new Map<number, number>();
  for (const { id, width } of boxes)
    rankWidths.set(graph.node(id).x, Math.max(width, rankWidths.get(graph.node(id).x) ?? 0));
  const halfRank = (x: number): number => (rankWidths.get(x) ?? 0) / 2;

  // A key crosses each rank between its ends in a straight line, in the gap that the layout kept for it.
  function routeOf({ from, to }: Link): Point[] {
    const [source, target] = [graph.node(from), graph.node(to)];
    if (source.x < target.x) return [];
    const gaps = graph.edge(to, from).points.filter(({ x }) => rankWidths.has(x) && x > target.x && x < source.x);
    return gaps.reverse().flatMap(({ x, y }) => [
      { x: x + halfRank(x), y },
      { x: x - halfRank(x), y },
    ]);
  }
  const cornerOf = ({ id, height }: Box): Point => {
    const { x, y } = graph.node(id);
    return { x: x - halfRank(x), y: y - height / 2 };
  };
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    positions: new Map(boxes.map((box) => [box.id, cornerOf(box)])),
    routes: new Map(links.map((link) => [link.id, routeOf(link)])),
  };
}

const alone = ({ id, width, height }: Box): Block => ({
  width,
  height,
  positions: new Map([[id, { x: 0, y: 0 }]]),
  routes: new Map(),
});

/** Each block goes to the highest place where it fits, and of those the one furthest left. */
function pack(blocks: readonly Block[], width: number): { corners: Point[]; width: number; height: number } {
  const taken: (Point & { right: number; bottom: number })[] = [];
  for (const block of blocks) {
    const gap = block.positions.size > 1 ? GAP.blocks : GAP.boxes;
    const lefts = [0, ...taken.map(({ right }) => right)].filter((x) => x === 0 || x + block.width <= width);
    const places = [...new Set(lefts)].map((x) => ({
      x,
      y: Math.max(
        0,
        ...taken.filter((other) => other.x < x + block.width + gap && other.right > x).map(({ bottom }) => bottom),
      ),
    }));
    const { x, y } = places.reduce((best, place) =>
      place.y < best.y || (place.y === best.y && place.x < best.x) ? place : best,
    );
    taken.push({ x, y, right: x + block.width + GAP.blocks, bottom: y + block.height + gap });
  }
  return {
    corners: taken,
    width: Math.max(0, ...taken.map(({ right }) => right)),
    height: Math.max(0, ...taken.map(({ bottom }) => bottom)),
  };
}

/** `aspect` is the width over the height of the space to fill. */
export function layOut(boxes: readonly Box[], links: readonly Link[], aspect: number): Layout {
  const hubs = new Set(findHubs(boxes, links));
  const shaping = links.filter(({ from, to }) => !hubs.has(to) && !hubs.has(from));
  const blocks = connectedGroups(
    boxes.filter(({ id }) => !hubs.has(id)),
    shaping,
  )
    .map((group) => (group.length === 1 && group[0] ? alone(group[0]) : layered(group, shaping)))
    .sort(
      (left, right) =>
        Number(right.positions.size > 1) - Number(left.positions.size > 1) ||
        (left.positions.size > 1 ? right.height - left.height : 0),
    );

  const area = blocks.reduce((sum, { width, height }) => sum + (width + GAP.blocks) * (height + GAP.boxes), 0);
  const sizeOnScreen = ({ width, height }: { width: number; height: number }): number =>
    Math.max(width / aspect, height);
  const packed = [1, 1.15, 1.3, 1.6, 2]
    .map((slack) => pack(blocks, slack * Math.sqrt(area * aspect)))
    .reduce((best, each) => (sizeOnScreen(each) < sizeOnScreen(best) ? each : best));

  const layout: Layout = { positions: new Map(), routes: new Map(), hubs };
  function place({ positions, routes }: Block, corner: Point): void {
    const moved = ({ x, y }: Point): Point => ({ x: x + corner.x, y: y + corner.y });
    for (const [id, position] of positions) layout.positions.set(id, moved(position));
    for (const [id, route] of routes) layout.routes.set(id, route.map(moved));
  }
  for (const [index, block] of blocks.entries()) place(block, packed.corners[index] ?? { x: 0, y: 0 });

  // The hubs stand in a column to the left of all the rest.
  const hubBoxes = [...hubs].flatMap((hub) => boxes.filter(({ id }) => id === hub));
  const left = -Math.max(0, ...hubBoxes.map(({ width }) => width)) - 2 * GAP.ranks;
  let top = 0;
  for (const box of hubBoxes) {
    place(alone(box), { x: left, y: top });
    top += box.height + GAP.blocks;
  }
  return layout;
}
