import type { Table, View } from '@sbtools/schema';
import { listed, plural } from '@sbtools/sdk/wording';
import { TokenList } from '../../text/index.js';
import { canReference } from '../../types/casts.js';
import type { FoldState } from '../state/fold-state.js';
import { hasOwnCasts } from './type-change.js';

const typeOf = ({ columns }: Table, column: string | undefined): string =>
  columns.find(({ name }) => name === column)?.type ?? 'unknown';

/** Each column of a foreign key must be comparable with the one that it points at. */
export function checkForeignKeyTypes(
  state: FoldState,
  table: Table,
  columns: readonly string[],
  parent: Table,
  key: readonly string[],
): undefined {
  const invalid = (condition: string, problem: string, fix: string): undefined =>
    void state.problems.report('INVALID_DEFINITION', {
      condition,
      objectId: table.id,
      message: `${problem}, so this foreign key fails.`,
      fix,
      certain: state.opaqueSql.isCertain(table.id) && state.opaqueSql.isCertain(parent.id),
    });
  if (key.length > 0 && key.length !== columns.length) {
    const problem = `It names ${plural(columns.length, 'column')} of ${table.id} and ${key.length} of ${parent.id}`;
    return invalid('invalid_foreign_key', problem, 'Name as many columns on each side.');
  }
  for (const [position, column] of columns.entries()) {
    const [own, wanted] = [typeOf(table, column), typeOf(parent, key[position])];
    if (canReference(own, wanted, state.catalog) !== false || hasOwnCasts(state)) continue;
    const problem = `${table.id}.${column} is ${own} and ${parent.id}.${key[position]} is ${wanted}`;
    return invalid('datatype_mismatch', problem, `Give ${column} the type ${wanted}.`);
  }
}

/** The columns of a partition key, with undefined for an expression. */
export function partitionColumns({ partitionKey }: Table): (string | undefined)[] {
  const list = new TokenList(partitionKey ?? '');
  return partitionKey ? list.listAt(0).map(([first]) => list.name(first)) : [];
}

/** Each partition has an index of its own, so a key is unique across them only if it decides the partition. */
export function checkUniqueKeyOnPartitioned(state: FoldState, table: Table, key: readonly string[]): undefined {
  const lacking = partitionColumns(table).filter((column) => column === undefined || !key.includes(column));
  if (lacking.length === 0) return;
  const names = lacking.filter((column) => column !== undefined);
  const hasExpression = names.length < lacking.length;
  state.problems.invalid(
    'feature_not_supported',
    table.id,
    hasExpression
      ? `${table.id} is partitioned by an expression, so a unique key on it fails.`
      : `${table.id} is partitioned by ${listed(names)}, which this unique key lacks, so this statement fails.`,
    hasExpression ? 'Put the key on each partition instead.' : `Add ${listed(names)} to the key.`,
  );
}

/** A virtual column stores nothing that an index could hold, or a foreign key check. */
export function checkStoredColumns(state: FoldState, relation: Table | View, used: readonly string[]): undefined {
  const column = relation.columns.find(({ name, virtual }) => virtual && used.includes(name));
  if (!column) return;
  state.problems.invalid(
    'feature_not_supported',
    relation.id,
    `${relation.id}.${column.name} is a virtual column, so an index or a key on it fails.`,
    'Index its expression instead, or declare the column STORED.',
  );
}
