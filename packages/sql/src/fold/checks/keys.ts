import { parseTypeName, type Table, type View } from '@sbtools/schema';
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

/** PostgreSQL checks the foreign keys on both sides of a column again when its type changes. */
export function checkRetypedKey(state: FoldState, table: Table, column: string, type: string): undefined {
  const { catalog, opaqueSql } = state;
  const own = table.constraints.map((constraint) => ({ table, constraint }));
  for (const { table: child, constraint } of [...own, ...catalog.referencing(table.id)]) {
    const { references, columns, name, uncertain } = constraint;
    const parent = references && catalog.table(references.table);
    // One statement can change both ends of a key that stays within its table.
    if (!parent || parent.id === child.id || uncertain) continue;
    const position = (child.id === table.id ? columns : references.columns).indexOf(column);
    if (position < 0) continue;
    const [from, to] =
      child.id === table.id
        ? [type, typeOf(parent, references.columns[position])]
        : [typeOf(child, columns[position]), type];
    if (canReference(from, to, catalog) !== false || hasOwnCasts(state)) continue;
    return void state.problems.report('INVALID_DEFINITION', {
      condition: 'datatype_mismatch',
      objectId: `${table.id}.${column}`,
      message: `The foreign key ${name} of ${child.id} would join ${from} to ${to}, so this change of type fails.`,
      fix: 'Drop the foreign key, change both columns, and add it again.',
      certain: opaqueSql.isCertain(child.id) && opaqueSql.isCertain(parent.id),
    });
  }
}

/** The built-in types for which a method has no default operator class, and the extension that adds one. */
const UNINDEXABLE: Readonly<Record<string, [types: RegExp, extension?: string]>> = {
  btree: [/^(json|xml|point)$/],
  gin: [/^(text|varchar|uuid|int[248]|bool|date|timestamp(tz)?)$/, 'btree_gin'],
  gist: [/^(text|varchar|uuid|int[248]|bool|date|timestamp(tz)?)$/, 'btree_gist'],
};

/** `columns` are the keys that name no operator class. */
export function checkOperatorClasses(
  state: FoldState,
  relation: Table | View,
  method: string,
  columns: readonly string[],
): undefined {
  const { catalog, memory, settings } = state;
  const [types, extension] = UNINDEXABLE[method] ?? [];
  const column = relation.columns.find(({ name, type }) => {
    const { name: typeName, isArray } = parseTypeName(type);
    return columns.includes(name) && !isArray && (types?.test(typeName) || (typeName === 'json' && method === 'gin'));
  });
  if (
    !column ||
    (extension !== undefined && column.type !== 'json' && (catalog.extension(extension) || settings.withoutHistory))
  )
    return;
  // The extension may have been installed by hand.
  const mayBeInstalled = extension !== undefined && column.type !== 'json';
  state.problems.report('INVALID_DEFINITION', {
    condition: 'undefined_object',
    objectId: relation.id,
    message: `A ${method} index has no default operator class for ${column.type}, the type of ${column.name}, so this statement fails.`,
    fix: mayBeInstalled
      ? `Name an operator class, or create the extension ${extension} first.`
      : `Index an expression of ${column.name} instead${column.type === 'json' ? ', or make it jsonb' : ''}.`,
    certain: !mayBeInstalled && !memory.hasUnknownSql && state.opaqueSql.isCertain(relation.id),
  });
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
