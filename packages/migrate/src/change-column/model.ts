import { type Column, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import type { Conversion } from './conversion.js';

export interface ChangeRequest {
  /** The table's id. */
  table: string;
  column: string;
  /** The new name. With the old one, the column is swapped in place. */
  to: string;
  type?: string | undefined;
  /** The new value, as SQL over the old name. */
  using?: string | undefined;
  /** The old value, as SQL over the new name. */
  reverse?: string | undefined;
}

/** One column and the column that will replace it. */
export interface ColumnChange {
  table: Table;
  old: Column;
  /** The new column's name until the change is finished. */
  name: string;
  type: string;
  forward: Conversion;
  /** Only for a rename, where clients write either column. Without it the new column takes the old name at the end. */
  backward?: Conversion | undefined;
}

/** One migration file. Each must commit before the next begins. */
export interface Stage {
  name: string;
  statements: string[];
  /** Its one statement cannot run in a transaction. */
  standsAlone?: boolean;
  down?: string[];
}

export const finalName = ({ old, name, backward }: ColumnChange): string => (backward ? name : old.name);

export const idOf = ({ table, old }: Pick<ColumnChange, 'table' | 'old'>): string => `${table.id}.${old.name}`;

export const alter = (table: Table, action: string): string => `alter table ${qualifiedName(table)} ${action}`;

export const alterColumn = (table: Table, column: string, action: string): string =>
  alter(table, `alter column ${quoteIdent(column)} ${action}`);

export const tablesOf = (changes: readonly ColumnChange[]): Table[] => [
  ...new Map(changes.map(({ table }) => [table.id, table])).values(),
];

export const changesTo = (table: Pick<Table, 'id'>, changes: readonly ColumnChange[]): ColumnChange[] =>
  changes.filter((change) => change.table.id === table.id);

export const refusal = (column: string, reason: string, hint: string): SbtError =>
  new SbtError('CANNOT_CHANGE_ONLINE', `${column} cannot be changed online: ${reason}`, { hint, refusal: true });
