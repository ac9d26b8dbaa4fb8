import { type Constraint, objectId, qualifiedName, quoteIdent, supports, type Table } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { hasIndex } from '../indexed-graph.js';
import { boundsKey, columnKey, constraintKey, relationName, rowsKey, tableKey, validKey } from '../keys.js';
import type { Plan } from '../object-kind.js';
import { interimName, NAME, words } from '../sql-text.js';
import { alterOnly, alterTable, canUseLowLock, canUseLowLockInHierarchy, hasRows } from './hierarchy.js';
import { losesParentKeyFirst, partitionedIndexOrder } from './indexes.js';

export const constraintSql = ({ name, definition }: Constraint): string =>
  `CONSTRAINT ${quoteIdent(name)} ${definition}`;

export const validate = (table: Table, { name }: Pick<Constraint, 'name'>, plan: Plan): DiffAction =>
  sqlAction('validateConstraint', `${alterTable(table)} VALIDATE CONSTRAINT ${quoteIdent(name)}`, {
    ...(plan.lowLock && { mode: 'validate' }),
    reasons: ['VALIDATES_CONSTRAINT', 'MAY_FAIL_ON_ROWS'],
  });

/** A check or a foreign key is added without looking at the rows, and validated later under a weaker lock. */
function addAndValidate(
  table: Table,
  constraint: Constraint,
  isLowLock: boolean,
  order: DiffAction,
  plan: Plan,
): DiffAction[] {
  const sql = `${alterTable(table)} ADD ${constraintSql(constraint)}`;
  if (constraint.notEnforced) return [sqlAction('addConstraint', sql, { ...order, reasons: ['ALTERS_OBJECT'] })];
  if (constraint.notValid) return [sqlAction('addConstraint', `${sql} NOT VALID`, order)];
  if (!hasRows(table, plan)) return [sqlAction('addConstraint', sql, order)];
  if (!isLowLock) return [sqlAction('addConstraint', sql, { ...order, reasons: ['SCANS_TABLE', 'MAY_FAIL_ON_ROWS'] })];
  return [sqlAction('addConstraint', `${sql} NOT VALID`, order), validate(table, constraint, plan)];
}

export function addCheck(table: Table, constraint: Constraint, plan: Plan): DiffAction[] {
  const awaits = plan.to.withDescendants(table).map(({ id }) => constraintKey(id, constraint.name));
  return addAndValidate(
    table,
    constraint,
    canUseLowLockInHierarchy(table, plan),
    { needs: [rowsKey(table.id)], awaits },
    plan,
  );
}

/** A table's unique indexes and keys, on which a foreign key could come to depend. */
const uniqueKeysOf = ({ id, schema, constraints, indexes }: Table): Key[] => [
  ...constraints.filter(hasIndex).map(({ name }) => constraintKey(id, name)),
  ...indexes.filter((index) => index.unique).map(({ name }) => `index:${objectId(schema, name)}`),
];

export function addForeignKey(table: Table, constraint: Constraint, plan: Plan): DiffAction[] {
  const target = constraint.references?.table ?? '';
  const oldTarget = plan.from.tables.get(target);
  const needs = [
    ...plan.to.keysOf(constraint.dependsOn).map(validKey),
    ...[table.id, target].flatMap((id) => [rowsKey(id), `persistence:${id}`, boundsKey(id)]),
  ];
  const takesNotValid =
    table.kind !== 'partitioned' || supports(plan.from.graph.postgresVersion, 'notValidForeignKeyOnPartitioned');
  const isLowLock =
    takesNotValid && (table.kind === 'partitioned' ? canUseLowLockInHierarchy : canUseLowLock)(table, plan);
  return addAndValidate(
    table,
    constraint,
    isLowLock,
    { needs, awaits: oldTarget ? uniqueKeysOf(oldTarget) : [] },
    plan,
  );
}

const LIST = `\\(${NAME}(?:, ${NAME})*\\)`;
const KEY = new RegExp(
  `^(PRIMARY KEY|UNIQUE)( NULLS NOT DISTINCT)? (${LIST}(?: INCLUDE ${LIST})?)( WITH \\(.*\\))?( DEFERRABLE.*)?$`,
  's',
);

/** The parts of a primary key or unique constraint that can take over an index. `index` is what follows the table. */
export function parseKey(definition: string): { type: string; index: string; timing: string | undefined } | undefined {
  const [, type, nulls = '', keys, options = '', timing] = KEY.exec(definition) ?? [];
  return type === undefined ? undefined : { type, index: `${keys}${nulls}${options}`, timing: timing?.trim() };
}

/** A primary key, unique or exclusion constraint. The first two can take over an index that was built concurrently. */
export function addKey(table: Table, constraint: Constraint, plan: Plan): DiffAction[] {
  const { name, definition, columns } = constraint;
  const plain = `${table.kind === 'partitioned' ? alterOnly(table, plan) : alterTable(table)} ADD ${constraintSql(constraint)}`;
  if (table.kind === 'partitioned')
    return [sqlAction('addConstraint', plain, partitionedIndexOrder(table, name, plan))];
  if (!hasRows(table, plan)) return [sqlAction('addConstraint', plain)];
  const key = parseKey(definition);
  const oldKeys = plan.from.tables.get(table.id)?.constraints.filter((old) => old.name === name && hasIndex(old)) ?? [];
  const dropsOldFirst = oldKeys.some((old) => plan.from.keysOf(old.dependsOn).some(plan.isBlocking));
  if (
    !key ||
    dropsOldFirst ||
    losesParentKeyFirst(table, plan) ||
    !canUseLowLock(table, plan) ||
    plan.to.reliedOn.has(constraintKey(table.id, name))
  ) {
    return [sqlAction('addConstraint', plain, { reasons: ['BUILDS_INDEX_BLOCKING', 'MAY_FAIL_ON_ROWS'] })];
  }
  const index = quoteIdent(
    plan.from.takenNames.has(relationName(objectId(table.schema, name))) ? interimName(name, 'new') : name,
  );
  const used = [...columns.map((column) => columnKey(table.id, column)), ...plan.to.keysOf(constraint.dependsOn)];
  return [
    sqlAction('addIndex', `CREATE UNIQUE INDEX CONCURRENTLY ${index} ON ${qualifiedName(table)} ${key.index}`, {
      mode: 'alone',
      needs: [tableKey(table.id), ...used],
      awaits: [relationName(objectId(table.schema, interimName(name, 'new')))],
      reasons: ['BUILDS_INDEX_CONCURRENTLY', 'MAY_FAIL_ON_ROWS'],
    }),
    sqlAction(
      'addConstraint',
      words(alterTable(table), 'ADD CONSTRAINT', quoteIdent(name), key.type, 'USING INDEX', index, key.timing),
      {
        main: true,
        binds: true,
      },
    ),
  ];
}
