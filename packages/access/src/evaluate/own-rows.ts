import type { Table } from '@sbtools/schema';
import { tenantColumnOf } from '../column-names.js';
import { isUniqueColumn } from '../unique-column.js';
import type { Evaluator } from './evaluator.js';
import type { QueryResult } from './queries.js';
import type { Opened } from './sources.js';
import { constant, isOpen, MAYBE, type Row, type Trust, trust, union, type Value } from './value.js';

/** A query that gives the stranger no one else's rows. Unless it asks about the row being judged, it gives their own. */
export function closedResult(
  result: QueryResult,
  opened: Opened[],
  isCorrelated: boolean,
  evaluator: Evaluator,
  conditions: Value[],
): QueryResult {
  const { truth } = result;
  const hasOwnRows =
    truth.tie === 'own' && !isCorrelated && opened.some(({ row }) => evaluator.mayOwnRowsOf(row.table));
  if (hasOwnRows && result.outputs.length > 0) evaluator.noteOwnValue();
  const trusted = opened.flatMap(({ row }) => trustsOf(row, evaluator.world.table(row.table ?? ''), isCorrelated));
  const isOutput = (column: string): boolean =>
    result.outputs.some(([, value]) => value.kind === 'column' && value.name === column);
  const trusts = union(
    truth.trusts,
    trusted.filter(
      ({ use, column }) => use === 'tenant' || ROLE_COLUMN.test(column) || (isOutput(column) && !isCorrelated),
    ),
  );
  const tie = truth.tie === 'own' && !isCorrelated ? 'gated' : truth.tie;
  const outputs = result.outputs.map(([name, value]): [string, Value] => {
    if (!hasOwnRows) return [name, value.kind === 'constant' ? value : constant(null, { tie, trusts })];
    if (value.kind === 'column' && value.name === value.row?.userColumn) return [name, { kind: 'self' }];
    return [name, value.flaw || value.kind === 'constant' ? value : { kind: 'own', trusts }];
  });
  // A test of their own metadata, or of a column against itself, is one that their own rows pass.
  const flaw = hasOwnRows ? conditions.find((condition) => isOpen(condition) && condition.flaw)?.flaw : undefined;
  return {
    ...result,
    outputs,
    membership: hasOwnRows ? membershipIn(opened, conditions, evaluator) : undefined,
    hasOwnRows: hasOwnRows && !flaw,
    truth: flaw ? { ...MAYBE, flaw } : constant(false, { tie, trusts }),
  };
}

/** Whether a query asks just that the caller belong to some tenant, or have some standing in their own. */
export function membershipIn(
  [first, ...others]: Opened[],
  conditions: Value[],
  evaluator: Evaluator,
): Value | undefined {
  const row = others.length === 0 && first?.row.userColumn !== undefined ? first.row : undefined;
  const table =
    row && (row.tenantColumn || conditions.length === 1) ? evaluator.world.table(row.table ?? '') : undefined;
  const column = table && tenantColumnOf(table);
  if (
    !table ||
    column === undefined ||
    column === row?.userColumn ||
    (row?.tenantColumn ?? column) !== column ||
    !evaluator.isMember()
  )
    return undefined;
  return { ...MAYBE, flaw: { kind: 'membership', column, table: table.id } };
}

const ROLE_COLUMN =
  /role|admin|permission|staff|super|level|tier|plan|moderator|is_owner|approved|verified|(^|_)type$/i;

/** The columns of the caller's own row that were read. Found by a unique key, the row cannot be made to be another. */
function trustsOf({ userColumn, used }: Row, table: Table | undefined, isCorrelated: boolean): Trust[] {
  if (!table || userColumn === undefined) return [];
  const others = [...used].filter(([column]) => column !== userColumn && column !== '*');
  if (others.some(([column]) => isUniqueColumn(table, column))) return [];
  return others.map(([column, use]) =>
    trust({
      table: table.id,
      column,
      userColumn,
      use: isCorrelated && use === 'role' && !ROLE_COLUMN.test(column) && /_id$/.test(column) ? 'tenant' : use,
    }),
  );
}
