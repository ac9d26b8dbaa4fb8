import type { Adapter } from '@sbtools/postgres';
import { type Column, quoteIdent, type Table } from '@sbtools/schema';
import { originalColumn, type TableLineage } from '../../ledger/lineage.js';
import { keptName, type StoredArtifact } from '../../recovery/artifact.js';
import { typesBehind } from '../../recovery/definition.js';
import { type LiveTable, ownRows } from '../../recovery/live-table.js';
import { pairColumns, sameKeySql, unlessPresentSql } from '../../recovery/refill.js';
import { keptRowsSql } from '../../recovery/storage.js';
import { tableOf } from './later-writes.js';
import { idOf, type UndoPlan } from './plan.js';
import type { Refill } from './reversal.js';

/** A query for the rows that a table will have after the rollback, under the names that it will have. */
export interface FutureRows {
  sql: string;
  /** The columns that the query has. */
  columns: Set<string>;
  /** Those whose values come from an artifact. */
  restored: Set<string>;
  origin: 'live' | 'dropped' | 'emptied' | 'rebuilt';
}

export const lineageOf = ({ tables }: UndoPlan, goal: Table): TableLineage | undefined =>
  tables.find(({ original }) => original && idOf(original) === goal.id);

export const refillsOf = ({ refills }: UndoPlan, goal: Table): Refill[] =>
  refills.filter(({ table, kind }) => kind !== 'dropSequence' && idOf(table) === goal.id);

/** The columns of the goal that exist now with their type and values, and their present names. */
export function survivingColumns(plan: UndoPlan, goal: Table, line: TableLineage): Map<string, string> {
  const now = plan.start.tables.find(({ id }) => id === idOf(line.name))?.columns ?? [];
  const isDerived = (name: string): boolean =>
    plan.derivations.some(
      (each) => each.kind === 'column' && idOf(each.original) === goal.id && each.carrier?.definition.name === name,
    );
  return new Map(
    now.flatMap(({ name, type }) => {
      const column = goal.columns.find((each) => each.name === originalColumn(line, name));
      return column?.type === type && !isDerived(column.name) && plan.isAsLeft(line.name, [name])
        ? [[column.name, name] as const]
        : [];
    }),
  );
}

/** An enum may be gone or have other labels, and compares well enough as text. */
const typed = (plan: UndoPlan, value: string, { type }: Column): string =>
  typesBehind(plan.goal, type).length > 0 ? `${value}::text` : `${value}::${type}`;

const selectList = (values: ReadonlyMap<string, string>): string =>
  [...values].map(([name, value]) => `${value} as ${quoteIdent(name)}`).join(', ');

function keptValues(
  plan: UndoPlan,
  goal: Table,
  { names }: Refill,
  artifact: StoredArtifact,
  alias: string,
): Map<string, string> {
  return new Map(
    artifact.details.columns.flatMap((kept, index) => {
      const column = goal.columns.find(({ name }) => name === names(kept));
      return column ? [[column.name, typed(plan, `${alias}.${keptName(index)}`, column)] as const] : [];
    }),
  );
}

/** The present names of an artifact's columns. */
export const namesNow =
  (line: TableLineage, live: LiveTable, { names }: Refill): Refill['names'] =>
  (kept) =>
    live.columns.find(({ name }) => names(kept) !== undefined && originalColumn(line, name) === names(kept))?.name;

function liveRows(plan: UndoPlan, goal: Table, line: TableLineage, live: LiveTable): FutureRows | undefined {
  const values = new Map<string, string>();
  for (const column of goal.columns) {
    const name = survivingColumns(plan, goal, line).get(column.name);
    if (name !== undefined) values.set(column.name, typed(plan, `live.${quoteIdent(name)}`, column));
  }
  const refills = refillsOf(plan, goal);
  const [emptied] = refills.filter(({ kind }) => kind === 'truncate');
  const emptiedArtifact = emptied && plan.artifacts.get(emptied.artifact);
  if (emptied && emptiedArtifact) {
    const kept = keptValues(plan, goal, emptied, emptiedArtifact, 'kept');
    const common = [...values.keys()].filter((name) => kept.has(name));
    const list = (from: Map<string, string>): string =>
      selectList(new Map(common.map((name) => [name, from.get(name) ?? ''])));
    const unlessPresent = unlessPresentSql(
      live,
      pairColumns(emptiedArtifact, live, namesNow(line, live, emptied)),
      true,
    );
    const sql = `select ${list(values)} from ${ownRows(live)} live
      union all select ${list(kept)} from (${keptRowsSql(emptiedArtifact.storage)}) kept ${unlessPresent}`;
    return { sql, columns: new Set(common), restored: new Set(common), origin: 'emptied' };
  }
  const restored = new Set<string>();
  const joins: string[] = [];
  const carried = plan.derivations.flatMap((each) =>
    each.kind === 'column' && idOf(each.original) === goal.id ? (each.carrier?.definition.name ?? []) : [],
  );
  for (const [index, refill] of refills.entries()) {
    const [artifact, column] = [
      plan.artifacts.get(refill.artifact),
      goal.columns.find(({ name }) => name === refill.column),
    ];
    const isSole = refills.filter((other) => other.column === refill.column).length === 1;
    if (artifact?.kind !== 'soft_drop_column' || !column || !isSole || carried.includes(column.name)) continue;
    const keyOnly = { ...artifact, column: undefined };
    const key = pairColumns(keyOnly, live, (kept) => (kept.isKey ? namesNow(line, live, refill)(kept) : undefined));
    if (key.length !== artifact.columns.length - 1) continue;
    const value = keptValues(plan, goal, refill, artifact, `kept${index}`).get(column.name);
    // The value of a default that calls a function is not known, and is unlikely to break anything.
    const isComputed = column.identity !== undefined || /\w\(/.test(column.default ?? '');
    const fallback =
      column.default === undefined || isComputed
        ? 'null'
        : typed(plan, `(${column.default.replace(/::[^']+$/, '')})`, column);
    joins.push(
      `${isComputed ? '' : 'left'} join lateral (select *, true as is_found from (${keptRowsSql(artifact.storage)}) kept where ${sameKeySql(key)}) kept${index} on true`,
    );
    values.set(column.name, `case when kept${index}.is_found then ${value} else ${fallback} end`);
    restored.add(column.name);
  }
  return {
    sql: `select ${selectList(values)} from ${ownRows(live)} live ${joins.join(' ')}`,
    columns: new Set(values.keys()),
    restored,
    origin: 'live',
  };
}

/** Gives nothing for a table whose rows cannot be told from today's. */
export async function futureRows(adapter: Adapter, plan: UndoPlan, goal: Table): Promise<FutureRows | undefined> {
  const line = lineageOf(plan, goal);
  if (!plan.isAsLeft(line?.name ?? goal, [])) return undefined;
  if (plan.derivations.some((each) => each.kind === 'table' && each.rebuilt?.id === goal.id)) {
    const live = await tableOf(adapter, goal);
    const values = new Map(
      goal.columns
        .filter(({ generated }) => !generated)
        .map((column) => [column.name, typed(plan, quoteIdent(column.name), column)]),
    );
    return (
      live && {
        sql: `select ${selectList(values)} from ${ownRows(live)}`,
        columns: new Set(values.keys()),
        restored: new Set(values.keys()),
        origin: 'rebuilt',
      }
    );
  }
  if (line) {
    const live = await tableOf(adapter, line.name);
    return live && liveRows(plan, goal, line, live);
  }
  const [refill, ...others] = refillsOf(plan, goal);
  const artifact = refill && plan.artifacts.get(refill.artifact);
  if (!refill || !artifact || others.length > 0) return undefined;
  const values = keptValues(plan, goal, refill, artifact, 'kept');
  return {
    sql: `select ${selectList(values)} from (${keptRowsSql(artifact.storage)}) kept`,
    columns: new Set(values.keys()),
    restored: new Set(values.keys()),
    origin: 'dropped',
  };
}
