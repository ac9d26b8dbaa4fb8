import { CARD, layOutCards } from './card-layout.js';
import type { KeyEdge } from './key-edge.js';
import { type ForeignKey, foreignKeysAmong, type TableModel } from './model.js';
import type { SchemaNode, TableNode } from './nodes.js';
import { LINE_HEIGHT, layOutOutline } from './outline-layout.js';

export interface Elements {
  nodes: (TableNode | SchemaNode)[];
  edges: KeyEdge[];
}

const edgeOf = ({ id, from, to }: ForeignKey): KeyEdge => ({
  id,
  type: 'key',
  source: from,
  target: to,
  ariaLabel: `${from} references ${to}`,
});

export function cardElements(models: readonly TableModel[]): Elements {
  const keys = foreignKeysAmong(models);
  const { cards, lanes } = layOutCards(models, keys);
  const shown = new Map(cards.map(({ model, columns }) => [model.id, columns]));
  const handle = (tableId: string, column: string): string | undefined =>
    shown.get(tableId)?.find(({ name }) => name === column)?.name;
  return {
    nodes: cards.map(({ model, columns, x, y, height }) => ({
      id: model.id,
      type: 'table',
      position: { x, y },
      width: CARD.width,
      height,
      data: { model, columns },
    })),
    edges: keys.map((key) => ({
      ...edgeOf(key),
      sourceHandle: handle(key.from, key.fromColumn),
      targetHandle: handle(key.to, key.toColumn),
      data: { lane: lanes.get(key.id) },
    })),
  };
}

export function outlineElements(models: readonly TableModel[], aspect: number): Elements {
  const { entries, routes } = layOutOutline(models, foreignKeysAmong(models), aspect);
  return {
    nodes: entries.map(({ item, x, y, width }) => {
      const box = { position: { x, y }, width, height: LINE_HEIGHT, draggable: false };
      return typeof item === 'string'
        ? { ...box, id: `schema:${item}`, type: 'schema', data: { name: item } }
        : { ...box, id: item.id, type: 'table', data: { model: item } };
    }),
    edges: routes.map(({ key, path, isBranch }) => ({ ...edgeOf(key), data: { path, onlyWhenActive: !isBranch } })),
  };
}
