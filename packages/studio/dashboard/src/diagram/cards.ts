import type { Column, Table } from '@sbtools/schema';
import type { TableModel } from './model.js';

/** How much of each table is drawn. */
export type Detail = 'names' | 'keys' | 'columns';

/** These match diagram.css. */
export const CARD = { width: 232, header: 32, row: 22, padding: 4 };
const NAME = { height: 28, minWidth: 96, maxWidth: 280, frame: 40, perCharacter: 7.1 };
const MAX_ROWS = 9;

export interface Card {
  model: TableModel;
  /** Absent when only the name is drawn. */
  columns?: Column[];
  width: number;
  height: number;
}

/** The key columns, then as many of the others as fit, in table order. */
function shownColumns({ columns, constraints }: Table, detail: Detail): Column[] {
  const keys = new Set(
    constraints.filter(({ type }) => type === 'primary_key' || type === 'foreign_key').flatMap((key) => key.columns),
  );
  if (detail === 'columns' && columns.length <= MAX_ROWS + 1) return columns;
  const room = detail === 'keys' ? 0 : Math.max(0, MAX_ROWS - keys.size);
  const others = columns.filter(({ name }) => !keys.has(name)).slice(0, room);
  return columns.filter((column) => keys.has(column.name) || others.includes(column));
}

export function cardOf(model: TableModel, detail: Detail): Card {
  if (detail === 'names') {
    const wideLetters = model.label.match(/[mwA-Z]|\P{ASCII}/gu)?.length ?? 0;
    const width = NAME.frame + (model.label.length + wideLetters * 0.7) * NAME.perCharacter;
    return { model, width: Math.round(Math.min(NAME.maxWidth, Math.max(NAME.minWidth, width))), height: NAME.height };
  }
  const columns = shownColumns(model.table, detail);
  const rows = columns.length + Number(detail === 'columns' && columns.length < model.table.columns.length);
  return {
    model,
    columns,
    width: CARD.width,
    height: CARD.header + rows * CARD.row + (rows > 0 ? 2 * CARD.padding : 0),
  };
}
