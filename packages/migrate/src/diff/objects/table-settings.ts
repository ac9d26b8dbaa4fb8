import { objectId, quoteIdent, type Table } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { differs } from '../collections.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { columnKey, constraintKey, notNullKey, tableKey, validKey } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { foreignOptions, optionChanges } from '../sql-text.js';
import { alterOnly, alterTable } from './hierarchy.js';

export function rlsActions(before: Partial<Table>, after: Table): DiffAction[] {
  const toggle = (was = false, is = false, on: string, off: string): DiffAction[] => {
    if (was === is) return [];
    const sql = `${alterTable(after)} ${is ? on : off} ROW LEVEL SECURITY`;
    return [is ? sqlAction('enableRls', sql) : sqlAction('disableRls', sql, { phase: 'late' })];
  };
  return [
    ...toggle(before.rlsEnabled, after.rlsEnabled, 'ENABLE', 'DISABLE'),
    ...toggle(before.rlsForced, after.rlsForced, 'FORCE', 'NO FORCE'),
  ];
}

/** A logged table cannot point at an unlogged one, so the tables around it change first. */
function setPersistence(before: Table, after: Table, plan: Plan): DiffAction {
  const keysOf = (table: Table): Key[] =>
    table.constraints.filter(({ references }) => references).map(({ name }) => constraintKey(table.id, name));
  const others = after.unlogged
    ? (plan.to.referrers.get(after.id) ?? []).map(({ id }) => id)
    : after.constraints.flatMap(({ references }) => references?.table ?? []);
  return sqlAction('alterTable', `${alterTable(after)} SET ${after.unlogged ? 'UNLOGGED' : 'LOGGED'}`, {
    phase: 'conversion',
    provides: [`persistence:${after.id}`],
    needs: others.map((id) => `persistence:${id}`),
    awaits: [before, ...(plan.from.referrers.get(after.id) ?? [])].flatMap(keysOf),
    reasons: ['REWRITES_TABLE'],
  });
}

export function storageActions(before: Table, after: Table, plan: Plan): DiffAction[] {
  const actions: DiffAction[] = [];
  const change = (action: string | false | undefined, rest?: DiffAction): void => {
    if (action) actions.push(sqlAction('alterTable', `${alterTable(after)} ${action}`, rest));
  };
  const rewrite: DiffAction = { phase: 'conversion', reasons: ['REWRITES_TABLE'] };
  if (after.kind === 'foreign') change(foreignOptions(after.options, before.options ?? {}));
  else
    for (const action of optionChanges(before.options, after.options))
      change(action, { needs: after.columns.map(({ name }) => columnKey(after.id, name)) });
  if (before.unlogged !== after.unlogged) actions.push(setPersistence(before, after, plan));
  change(
    before.accessMethod !== after.accessMethod && `SET ACCESS METHOD ${quoteIdent(after.accessMethod ?? 'heap')}`,
    { ...rewrite, binds: true, unbinds: true },
  );
  change(
    before.tablespace !== after.tablespace && `SET TABLESPACE ${quoteIdent(after.tablespace ?? 'pg_default')}`,
    rewrite,
  );
  return actions;
}

const indexKeyOf = (table: Table, name: string, side: IndexedGraph): Key => side.indexKey(objectId(table.schema, name));

function identitySql(table: Table, plan: Plan, identity: Table['replicaIdentity']): string {
  const how =
    typeof identity === 'object' ? `USING INDEX ${quoteIdent(identity.index)}` : (identity?.toUpperCase() ?? 'DEFAULT');
  return `${alterOnly(table, plan)} REPLICA IDENTITY ${how}`;
}

const REPLICATION: DiffAction = { reasons: ['CHANGES_REPLICATION'] };

export const replicaIdentities = defineKind<Table>({
  phase: 'index',
  list: ({ graph }) => graph.tables.filter((table) => table.replicaIdentity !== undefined),
  info(table, side) {
    const { id, replicaIdentity } = table;
    const name = typeof replicaIdentity === 'object' ? replicaIdentity.index : undefined;
    const columns = [...table.indexes, ...table.constraints].find((index) => index.name === name)?.columns ?? [];
    const index = name === undefined ? [] : [indexKeyOf(table, name, side), validKey(indexKeyOf(table, name, side))];
    const dependsOn = [tableKey(id), ...index, ...columns.map((column) => notNullKey(id, column))];
    return { key: `replica-identity:${id}`, id, table: id, parent: tableKey(id), dependsOn };
  },
  compare: (before, after) => replacedIf(differs(before.replicaIdentity, after.replicaIdentity)),
  create: (table, plan) => [sqlAction('alterTable', identitySql(table, plan, table.replicaIdentity), REPLICATION)],
  drop: (table, plan) => [sqlAction('alterTable', identitySql(table, plan, undefined), REPLICATION)],
});

export const clusterings = defineKind<Table>({
  phase: 'index',
  list: ({ graph }) => graph.tables.filter((table) => table.clusteredOn !== undefined),
  info: (table, side) => ({
    key: `cluster:${table.id}`,
    id: table.id,
    table: table.id,
    parent: tableKey(table.id),
    dependsOn: [tableKey(table.id), indexKeyOf(table, table.clusteredOn ?? '', side)],
  }),
  compare: (before, after) => replacedIf(before.clusteredOn !== after.clusteredOn),
  create: (table) => [
    sqlAction('alterTable', `${alterTable(table)} CLUSTER ON ${quoteIdent(table.clusteredOn ?? '')}`),
  ],
  drop: (table) => [sqlAction('alterTable', `${alterTable(table)} SET WITHOUT CLUSTER`)],
});
