import { type Constraint, objectId, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { boundsKey, columnKey, constraintKey, relationName, rowsKey, tableKey, validKey } from '../keys.js';
import type { Plan } from '../object-kind.js';
import { hasIndex } from '../side.js';
import { interimName, NAME, words } from '../sql-text.js';
import { type Key, type Step, step } from '../step.js';
import { alterOnly, alterTable, canSpread, canSpreadOverFamily, hasRows } from './family.js';

export const constraintSql = ({ name, definition }: Constraint): string =>
  `CONSTRAINT ${quoteIdent(name)} ${definition}`;

export const validate = (table: Table, { name }: Constraint, plan: Plan): Step =>
  step('validateConstraint', `${alterTable(table)} VALIDATE CONSTRAINT ${quoteIdent(name)}`, {
    ...(plan.lowLock && { mode: 'validate' }),
    reasons: ['VALIDATES_CONSTRAINT', 'MAY_FAIL_ON_ROWS'],
  });

/** A check or a foreign key is added without looking at the rows, and validated later under a weaker lock. */
function addAndValidate(table: Table, constraint: Constraint, isSpread: boolean, order: Step, plan: Plan): Step[] {
  const sql = `${alterTable(table)} ADD ${constraintSql(constraint)}`;
  if (constraint.notValid) return [step('addConstraint', `${sql} NOT VALID`, order)];
  if (!hasRows(table, plan)) return [step('addConstraint', sql, order)];
  if (!isSpread) return [step('addConstraint', sql, { ...order, reasons: ['SCANS_TABLE', 'MAY_FAIL_ON_ROWS'] })];
  return [step('addConstraint', `${sql} NOT VALID`, order), validate(table, constraint, plan)];
}

export function addCheck(table: Table, constraint: Constraint, plan: Plan): Step[] {
  const awaits = plan.to.familyOf(table).map(({ id }) => constraintKey(id, constraint.name));
  return addAndValidate(
    table,
    constraint,
    canSpreadOverFamily(table, plan),
    { needs: [rowsKey(table.id)], awaits },
    plan,
  );
}

/** A table's unique indexes and keys, on which a foreign key could come to rest. */
const uniqueKeysOf = ({ id, schema, constraints, indexes }: Table): Key[] => [
  ...constraints.filter(hasIndex).map(({ name }) => constraintKey(id, name)),
  ...indexes.filter((index) => index.unique).map(({ name }) => `index:${objectId(schema, name)}`),
];

export function addForeignKey(table: Table, constraint: Constraint, plan: Plan): Step[] {
  const target = constraint.references?.table ?? '';
  const oldTarget = plan.from.tables.get(target);
  const needs = [
    ...plan.to.keysOf(constraint.dependsOn).map(validKey),
    ...[table.id, target].flatMap((id) => [rowsKey(id), `persistence:${id}`, boundsKey(id)]),
  ];
  // A partitioned table cannot take NOT VALID.
  const isSpread = canSpread(table, plan) && table.kind !== 'partitioned';
  return addAndValidate(table, constraint, isSpread, { needs, awaits: oldTarget ? uniqueKeysOf(oldTarget) : [] }, plan);
}

const LIST = `\\(${NAME}(?:, ${NAME})*\\)`;
const KEY = new RegExp(
  `^(PRIMARY KEY|UNIQUE)( NULLS NOT DISTINCT)? (${LIST}(?: INCLUDE ${LIST})?)( WITH \\(.*\\))?( DEFERRABLE.*)?$`,
  's',
);

/** A primary key, unique or exclusion constraint. The first two can take over an index that was built concurrently. */
export function addKey(table: Table, constraint: Constraint, plan: Plan): Step[] {
  const { name, definition, columns } = constraint;
  const plain = `${table.kind === 'partitioned' ? alterOnly(table, plan) : alterTable(table)} ADD ${constraintSql(constraint)}`;
  if (table.kind === 'partitioned') return [step('addConstraint', plain, { awaits: [boundsKey(table.id)] })];
  if (!hasRows(table, plan)) return [step('addConstraint', plain)];
  const [, type, nulls = '', keys, options = '', timing] = KEY.exec(definition) ?? [];
  const oldKeys = plan.from.tables.get(table.id)?.constraints.filter((old) => old.name === name && hasIndex(old)) ?? [];
  const losesOldEarly = oldKeys.some((old) =>
    old.columns.some((column) => plan.isInTheWay(columnKey(table.id, column))),
  );
  if (!type || losesOldEarly || !canSpread(table, plan) || plan.to.reliedOn.has(constraintKey(table.id, name))) {
    return [step('addConstraint', plain, { reasons: ['BUILDS_INDEX_BLOCKING', 'MAY_FAIL_ON_ROWS'] })];
  }
  const index = quoteIdent(
    plan.from.takenNames.has(relationName(objectId(table.schema, name))) ? interimName(name, 'new') : name,
  );
  const used = [...columns.map((column) => columnKey(table.id, column)), ...plan.to.keysOf(constraint.dependsOn)];
  return [
    step('addIndex', `CREATE UNIQUE INDEX CONCURRENTLY ${index} ON ${qualifiedName(table)} ${keys}${nulls}${options}`, {
      mode: 'alone',
      needs: [tableKey(table.id), ...used],
      reasons: ['BUILDS_INDEX_CONCURRENTLY', 'MAY_FAIL_ON_ROWS'],
    }),
    step(
      'addConstraint',
      words(alterTable(table), 'ADD CONSTRAINT', quoteIdent(name), type, 'USING INDEX', index, timing?.trim()),
      {
        main: true,
        binds: true,
      },
    ),
  ];
}
