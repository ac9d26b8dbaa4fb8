import type { Table } from '@sbtools/schema';
import type { Select } from '@sbtools/sql/code';
import { tenantColumnOf } from '../column-names.js';
import type { Evaluator } from './evaluator.js';
import { evaluate } from './expressions.js';
import { absorb, emptyLog, type Frame, type OwnWrite, within } from './frame.js';
import type { QueryResult } from './queries.js';
import type { Opened } from './sources.js';
import { is, type Value } from './value.js';

type Assigned = [column: string, value: Value][];

const chosenIn = (assigned: Assigned): string[] =>
  assigned.filter(([, value]) => value.kind === 'chosen' && !value.isVetted).map(([column]) => column);

/** The columns that the caller fills as they like, in a row that is added in their name. */
function ownInserts(table: Table, { columns }: Select, outputs: Assigned): OwnWrite[] {
  const names = columns ?? table.columns.map(({ name }) => name);
  const assigned = outputs.map(([, value], index): Assigned[number] => [names[index] ?? '', value]);
  if (!assigned.some(([, { kind }]) => kind === 'self')) return [];
  const chosen = chosenIn(assigned);
  const tenant = tenantColumnOf(table);
  // In a tenant that the function picks, which is mostly one that it has just made, any role is theirs to take.
  const isPlaced = assigned.some(([column, { kind }]) => column === tenant && kind !== 'chosen' && kind !== 'constant');
  return isPlaced
    ? []
    : chosen.map((column) => ({ table: table.id, command: 'insert', column, isTenant: column === tenant }));
}

const ownUpdates = (table: Table, assigned: Assigned): OwnWrite[] =>
  chosenIn(assigned).map((column) => ({ table: table.id, command: 'update', column }));

/** Only a write that depends on nothing but who the caller is counts as unchecked. */
export function noteOwnWrites(
  select: Select,
  target: Opened | undefined,
  inserted: QueryResult | undefined,
  frame: Frame,
  evaluator: Evaluator,
): void {
  const table = frame.user === evaluator.role ? undefined : evaluator.world.table(target?.row.table ?? '');
  if (!table || !target || !is(target.truth, true)) return;
  const isOwnRow = target.row.userColumn !== undefined && select.where.length === 1;
  const setFrame = within(frame, emptyLog());
  const sets = isOwnRow ? (select.sets ?? []) : [];
  const ownWrites =
    inserted && is(inserted.truth, true)
      ? ownInserts(table, select, inserted.outputs)
      : ownUpdates(
          table,
          sets.map(([column, value]) => [column, evaluate(value, setFrame, evaluator)]),
        );
  if (ownWrites.length > 0) absorb(frame.log, { reads: [], writes: [], ownWrites }, false);
}
