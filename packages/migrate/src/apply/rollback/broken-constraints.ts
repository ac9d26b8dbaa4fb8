import type { Adapter } from '@sbtools/postgres';
import {
  type Constraint,
  type Dependency,
  memberId,
  qualifiedName,
  quoteIdent,
  quoteLiteral,
  type Table,
} from '@sbtools/schema';
import { originalColumn } from '../../ledger/lineage.js';
import { type FutureRows, futureRows, lineageOf, refillsOf } from './future-rows.js';
import { idOf, type UndoPlan } from './plan.js';
import type { Conflict } from './refusal.js';
import { attempt, countOf } from './tolerant-sql.js';

/** A rule of the old schema, and a FROM clause for the rows that would break it. */
interface Probe extends Omit<Conflict, 'rows'> {
  fromSql: string;
}

const columnsOf = (
  table: Table,
  { columns, dependsOn = [] }: { columns: string[]; dependsOn?: Dependency[] },
): string[] =>
  [...columns, ...dependsOn.flatMap(({ id, column }) => (id === table.id ? (column ?? []) : []))].filter((name) =>
    table.columns.some((column) => column.name === name),
  );

function duplicatesSql({ sql }: FutureRows, keys: readonly string[], definition: string, predicate = 'true'): string {
  const values = keys.map((key) => (key.startsWith('(') ? key : quoteIdent(key))).join(', ');
  const hasNoNull = definition.includes('NULLS NOT DISTINCT') ? 'true' : `num_nulls(${values}) = 0`;
  return `(select count(*) as copies from (${sql}) future where ${hasNoNull} and (${predicate}) group by ${values} having count(*) > 1) groups, generate_series(2, copies)`;
}

async function orphansSql(
  adapter: Adapter,
  plan: UndoPlan,
  rows: FutureRows,
  { columns, references }: Constraint,
): Promise<string | undefined> {
  const parent = plan.goal.tables.find(({ id }) => id === references?.table);
  const parentRows = parent && (await futureRows(adapter, plan, parent));
  // A table of the platform, such as auth.users, is in no graph and stays as it is.
  const parentSql = parent ? parentRows?.sql : `table ${references?.table}`;
  if (!references || parentSql === undefined) return undefined;
  const same = columns.map(
    (name, index) => `parent.${quoteIdent(references.columns[index] ?? '')} = future.${quoteIdent(name)}`,
  );
  return `(${rows.sql}) future where num_nulls(${columns.map(quoteIdent).join(', ')}) = 0
    and not exists (select from (${parentSql}) parent where ${same.join(' and ')})`;
}

async function probesOf(
  adapter: Adapter,
  plan: UndoPlan,
  goal: Table,
  now: Table | undefined,
  rows: FutureRows,
): Promise<Probe[]> {
  const { origin } = rows;
  const line = lineageOf(plan, goal);
  const probes: Probe[] = [];
  const add = (problem: string, fromSql: string | undefined, canOverwrite = false): void => {
    if (fromSql) probes.push({ objectId: goal.id, problem, fromSql, canOverwrite });
  };
  const needsCheck = (name: string, columns: string[], present: readonly { name: string }[] = []): boolean =>
    columns.every((column) => rows.columns.has(column)) &&
    (columns.some((column) => rows.restored.has(column)) || !present.some((each) => each.name === name));
  const addUnique = (name: string, fromSql: string): void =>
    origin === 'emptied'
      ? add(`with a key of ${name} that a kept row has too`, fromSql, true)
      : add(`with a duplicate key for ${name}`, fromSql);

  // The rows of a dropped table met its own constraints when they were kept.
  for (const { name, nullable, notNull } of origin === 'dropped' ? [] : goal.columns) {
    const required =
      line &&
      now?.columns
        .filter((column) => !column.nullable)
        .map((column) => ({ name: originalColumn(line, column.name) ?? '' }));
    if (!nullable && !notNull?.notValid && needsCheck(name, [name], required))
      add(
        `without a value for ${name}, which was NOT NULL`,
        `(${rows.sql}) future where num_nulls(${quoteIdent(name)}) = 1`,
      );
  }
  for (const constraint of goal.constraints) {
    const { name, type, columns, definition, expression } = constraint;
    if (
      constraint.notValid ||
      constraint.notEnforced ||
      constraint.temporal ||
      constraint.inherited ||
      !needsCheck(name, columnsOf(goal, constraint), now?.constraints)
    )
      continue;
    if (type === 'foreign_key')
      add(
        `without a row in ${constraint.references?.table}, as ${name} requires`,
        await orphansSql(adapter, plan, rows, constraint),
      );
    if (origin === 'dropped') continue;
    if (type === 'check') add(`against the check ${name}`, `(${rows.sql}) future where not (${expression})`);
    if (type === 'primary_key' || type === 'unique') addUnique(name, duplicatesSql(rows, columns, definition));
  }
  for (const index of origin === 'dropped' ? [] : goal.indexes) {
    const { name, unique, columns, definition, predicate } = index;
    if (unique && needsCheck(name, columnsOf(goal, index), now?.indexes))
      addUnique(name, duplicatesSql(rows, columns, definition, predicate));
  }
  return probes;
}

/** Values of an enum label that the migration added. */
function labelProbes(plan: UndoPlan): Probe[] {
  const isRenamed = plan.renames.some((sql) => sql.includes(' rename value '));
  return (isRenamed ? [] : plan.start.types).flatMap((type) => {
    const old = plan.goal.types.find(({ id }) => id === type.id);
    const added =
      type.kind === 'enum' && old?.kind === 'enum' ? type.labels.filter((label) => !old.labels.includes(label)) : [];
    return (added.length === 0 ? [] : plan.tables).flatMap((line) => {
      const table = plan.start.tables.find(({ id, partitionOf }) => id === idOf(line.name) && !partitionOf);
      const columns =
        table?.columns.filter(
          (column) => column.type === qualifiedName(type) && originalColumn(line, column.name) !== undefined,
        ) ?? [];
      return columns
        .filter(({ name }) => plan.isAsLeft(line.name, [name]))
        .map(({ name }) => ({
          objectId: memberId(line.name.schema, line.name.name, name),
          problem: `with a label that ${type.id} did not have`,
          fromSql: `${qualifiedName(line.name)} where ${quoteIdent(name)}::text in (${added.map(quoteLiteral).join(', ')})`,
          canOverwrite: false,
        }));
    });
  });
}

/**
 * Counts the rows that would break the old schema's constraints once the kept data is back. This only foresees: the
 * constraints themselves decide, in the rollback's transaction.
 */
export async function brokenConstraints(
  adapter: Adapter,
  plan: UndoPlan,
): Promise<{ conflicts: Conflict[]; unchecked: string[] }> {
  const probes = labelProbes(plan);
  const unchecked = new Set<string>();
  for (const goal of plan.goal.tables.filter(({ kind }) => kind !== 'foreign')) {
    const line = lineageOf(plan, goal);
    const now = line && plan.start.tables.find(({ id }) => id === idOf(line.name));
    const hasRefills = refillsOf(plan, goal).length > 0;
    if (!hasRefills && JSON.stringify(now) === JSON.stringify(goal)) continue;
    const rows = await futureRows(adapter, plan, goal);
    if (rows) probes.push(...(await probesOf(adapter, plan, goal, now, rows)));
    else if (now || hasRefills) unchecked.add(goal.id);
  }
  const conflicts: Conflict[] = [];
  for (const { fromSql, ...conflict } of probes) {
    const rows = await attempt(adapter, () => countOf(adapter, fromSql));
    if (rows === undefined) unchecked.add(conflict.objectId);
    else if (rows > 0) conflicts.push({ ...conflict, rows });
  }
  return { conflicts, unchecked: [...unchecked] };
}
