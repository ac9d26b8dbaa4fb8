import dagre from '@dagrejs/dagre';
import type { Column, Table } from '@sbtools/schema';
import type { ForeignKey, TableModel } from './model.js';

export const CARD = { width: 216, header: 32, row: 22, padding: 4, gap: 24 };
const COLUMN_GAP = 64;
const MAX_ROWS = 9;

export interface Point {
  x: number;
  y: number;
}

export interface Card {
  model: TableModel;
  columns: Column[];
  x: number;
  y: number;
  height: number;
}

/** The key columns, then as many of the others as fit, in table order. */
function shownColumns({ columns, constraints }: Table): Column[] {
  const keys = new Set(
    constraints.filter(({ type }) => type === 'primary_key' || type === 'foreign_key').flatMap((key) => key.columns),
  );
  if (columns.length <= MAX_ROWS + 1) return columns;
  const others = columns.filter(({ name }) => !keys.has(name)).slice(0, Math.max(0, MAX_ROWS - keys.size));
  return columns.filter((column) => keys.has(column.name) || others.includes(column));
}

function measure(model: TableModel): Card {
  const columns = shownColumns(model.table);
  const rows = columns.length + Number(columns.length < model.table.columns.length);
  return { model, columns, x: 0, y: 0, height: CARD.header + rows * CARD.row + 2 * CARD.padding };
}

interface CardLayout {
  cards: Card[];
  /** By key: the gaps that it passes through in the columns between its two tables, from right to left. */
  lanes: Map<string, Point[]>;
}

/** A referenced table stands to the left of those that reference it. Tables without keys go in rows below. */
export function layOutCards(models: readonly TableModel[], keys: readonly ForeignKey[]): CardLayout {
  const linked = new Set(keys.flatMap(({ from, to }) => [from, to]));
  const all = models.map(measure);
  const { cards, lanes } = placeLinked(
    all.filter(({ model }) => linked.has(model.id)),
    keys,
  );
  return {
    cards: [
      ...cards,
      ...placeLoose(
        all.filter(({ model }) => !linked.has(model.id)),
        cards,
      ),
    ],
    lanes,
  };
}

function placeLinked(cards: Card[], keys: readonly ForeignKey[]): CardLayout {
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: CARD.gap,
    ranksep: COLUMN_GAP,
    edgesep: 14,
  });
  for (const { model, height } of cards) graph.setNode(model.id, { width: CARD.width, height });
  for (const { from, to } of keys) graph.setEdge(to, from, {});
  dagre.layout(graph);
  const centres = new Set(cards.map(({ model }) => graph.node(model.id).x));
  const laneOf = ({ from, to }: ForeignKey): Point[] =>
    graph.node(from).x < graph.node(to).x
      ? []
      : graph
          .edge(to, from)
          .points.slice(1, -1)
          .filter(({ x }) => centres.has(x))
          .reverse();
  return {
    cards: cards.map((card) => {
      const { x, y } = graph.node(card.model.id);
      return { ...card, x: x - CARD.width / 2, y: y - card.height / 2 };
    }),
    lanes: new Map(keys.map((key) => [key.id, laneOf(key)])),
  };
}

/** Each goes below the shortest column. */
function placeLoose(cards: Card[], placed: Card[]): Card[] {
  const step = CARD.width + COLUMN_GAP;
  const columns = Math.max(
    Math.ceil(Math.sqrt(cards.length * 1.5)),
    ...placed.map(({ x }) => Math.round(x / step) + 1),
  );
  const top = Math.max(0, ...placed.map(({ y, height }) => y + height + 2 * CARD.gap));
  const bottoms = Array.from({ length: columns }, () => top);
  return cards.map((card) => {
    const y = Math.min(...bottoms);
    const column = bottoms.indexOf(y);
    bottoms[column] = y + card.height + CARD.gap;
    return { ...card, x: column * step, y };
  });
}
