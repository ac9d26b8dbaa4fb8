import { cardOf, type Detail } from './cards.js';
import type { KeyEdge } from './key-edge.js';
import { layOut } from './layout.js';
import { foreignKeysAmong, type TableModel } from './model.js';
import type { TableNode } from './nodes.js';

export interface Elements {
  nodes: TableNode[];
  edges: KeyEdge[];
  /** The tables that most others reference. */
  hubs: string[];
}

export function diagramElements(models: readonly TableModel[], detail: Detail, aspect: number): Elements {
  const keys = foreignKeysAmong(models);
  const cards = models.map((model) => ({ id: model.id, ...cardOf(model, detail) }));
  const { positions, routes, hubs } = layOut(cards, keys, aspect);
  const shown = new Map(cards.map(({ id, columns }) => [id, columns]));
  const handle = (tableId: string, column: string): string | undefined =>
    shown.get(tableId)?.find(({ name }) => name === column)?.name;
  return {
    hubs: [...hubs],
    nodes: cards.map(({ id, model, columns, width, height }) => ({
      id,
      type: 'table',
      position: positions.get(id) ?? { x: 0, y: 0 },
      width,
      height,
      data: { model, columns, countsHidden: detail === 'columns' },
    })),
    edges: keys.map(({ id, from, to, fromColumn, toColumn }) => ({
      id,
      type: 'key',
      source: from,
      target: to,
      sourceHandle: handle(from, fromColumn),
      targetHandle: handle(to, toColumn),
      ariaLabel: `${from} references ${to}`,
      data: { route: routes.get(id) },
    })),
  };
}
