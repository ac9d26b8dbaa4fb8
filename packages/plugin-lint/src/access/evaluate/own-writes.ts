import type { Table } from '@sbtools/schema';
import { tenantColumnOf } from '../column-names.js';
import type { Select } from '../logic/model.js';
import type { OwnWrite } from './frame.js';
import type { Value } from './value.js';

type Assigned = [column: string, value: Value][];

const chosenIn = (assigned: Assigned): string[] =>
  assigned.filter(([, value]) => value.kind === 'chosen' && !value.isVetted).map(([column]) => column);

/** The columns that the caller fills as they like, in a row that is added in their name. */
export function ownInserts(table: Table, { columns }: Select, outputs: Assigned): OwnWrite[] {
  const names = columns ?? table.columns.map(({ name }) => name);
  const assigned = outputs.map(([, value], index): Assigned[number] => [names[index] ?? '', value]);
  if (!assigned.some(([, { kind }]) => kind === 'self')) return [];
  const chosen = chosenIn(assigned);
  const tenant = tenantColumnOf(table);
  // In a tenant that the function picks, which is mostly one that it has just made, any role is theirs to take.
  const isPlaced = assigned.some(([column, { kind }]) => column === tenant && kind !== 'chosen' && kind !== 'constant');
  return isPlaced ? [] : chosen.map((column) => ({ table: table.id, command: 'insert', column }));
}

export const ownUpdates = (table: Table, assigned: Assigned): OwnWrite[] =>
  chosenIn(assigned).map((column) => ({ table: table.id, command: 'update', column }));
