import { append, byId } from '@sbtools/migrate/diff';
import type { MigrationOp, OpKind } from '@sbtools/migrate/operations';
import { evaluatePolicy, summarizePlan } from '@sbtools/migrate/risk';
import { objectId, sortedBy } from '@sbtools/schema';
import type { EnvironmentConfig, PlanTableEntry } from '@sbtools/sdk';
import type { Comparison } from '../plan/compare.js';
import { type TableHint, withoutHolder } from '../plan/rename-hints.js';
import { blockerFinder } from './blockers.js';

export function riskOfOps(ops: readonly MigrationOp[]): PlanTableEntry['risk'] {
  const { maxRisk, reasonCounts } = summarizePlan(ops);
  return { level: maxRisk, reasons: Object.keys(reasonCounts).sort() };
}

const idsOf = (ops: readonly MigrationOp[], ...kinds: OpKind[]): string[] =>
  [...new Set(ops.filter(({ kind }) => kinds.includes(kind)).map((op) => op.objectId))].sort();

function indexChanges(ops: readonly MigrationOp[], schema: string, table: string): PlanTableEntry['indexes'] {
  // An index that a key takes over goes by the key's id.
  const namesOf = (kind: OpKind): string[] =>
    idsOf(ops, kind)
      .map((id) => id.slice((id.startsWith(`${table}.`) ? table : schema).length + 1))
      .sort();
  const [added, dropped] = [namesOf('addIndex'), namesOf('dropIndex')];
  return {
    create: added.filter((name) => !dropped.includes(name)),
    drop: dropped.filter((name) => !added.includes(name)),
    recreate: added.filter((name) => dropped.includes(name)),
  };
}

type Entry = Omit<PlanTableEntry, 'action' | 'destructiveReasons'>;

function destructiveReasons(entry: Entry, ops: readonly MigrationOp[], isDropped: boolean): string[] {
  const narrowed = ops
    .filter(({ reasons }) => reasons?.includes('NARROWS_TYPE'))
    .map((op) => op.objectId.slice(entry.qualifiedName.length + 1));
  const reasons: [string, string[]][] = [
    ['columns are dropped', entry.droppedColumns],
    ['columns change to a type that may not hold their values', narrowed.sort()],
    [
      'sequences are dropped',
      idsOf(
        ops.filter(({ irreversible }) => irreversible),
        'dropSequence',
      ),
    ],
    [
      'dependent objects are in the way',
      entry.blockingDependencies.map(({ kind, qualifiedName }) => `${kind} ${qualifiedName}`),
    ],
  ];
  const whole = isDropped ? 'the table is dropped with its rows' : 'the table is made anew and its rows are copied';
  return [
    ...(idsOf(ops, 'dropTable').length > 0 ? [whole] : []),
    ...reasons.filter(([, names]) => names.length > 0).map(([reason, names]) => `${reason} (${names.join(', ')})`),
  ];
}

function actionOf(
  entry: Entry,
  ops: readonly MigrationOp[],
  isNew: boolean,
  isDropped: boolean,
): PlanTableEntry['action'] {
  if (isDropped || entry.policy.blockedInProduction) return 'destructive-blocked';
  if (isNew) return 'create';
  const recreates = entry.blockingDependencies.some(({ details }) => details === 'dropped and recreated');
  if (recreates || entry.risk.reasons.includes('REWRITES_TABLE') || idsOf(ops, 'dropTable').length > 0)
    return 'rebuild';
  return ops.length > 0 ? 'alter' : 'noop';
}

/** One entry for each table in scope, under the name that it has after the plan. */
export function tableEntries(plan: Comparison, environment: EnvironmentConfig | undefined): PlanTableEntry[] {
  const { current, desired, ops, renames, renameHints, locked } = plan;
  const newIds = new Map(
    renames
      .filter(({ kind }) => kind === 'table')
      .map(({ schema, from, to }) => [objectId(schema, from), objectId(schema, to)]),
  );
  const renamed = (id: string): string => newIds.get(id) ?? id;
  const [before, after] = [new Map(current.tables.map((table) => [renamed(table.id), table])), byId(desired.tables)];
  const [opsByTable, hintsByTable] = [new Map<string, MigrationOp[]>(), new Map<string, TableHint[]>()];
  for (const op of ops) if (op.table !== undefined) append(opsByTable, renamed(op.table), op);
  for (const hint of renameHints) append(hintsByTable, renamed(hint.holder), hint);
  const findBlockers = blockerFinder(current, ops);

  const entries = [...new Map([...before, ...after])]
    .filter(([id]) => !locked.has(id))
    .map(([id, table]): PlanTableEntry => {
      const [old, own, hints] = [before.get(id), opsByTable.get(id) ?? [], hintsByTable.get(id) ?? []];
      const moves = hints.filter(({ approved, subject }) => approved && subject === 'column');
      const oldNames = new Map(
        old?.columns.map(({ name }) => [moves.find(({ from }) => from === name)?.to ?? name, name]),
      );
      const names = new Set(after.get(id)?.columns.map(({ name }) => name));
      const columnsOf = (kind: OpKind): string[] => idsOf(own, kind).map((column) => column.slice(id.length + 1));
      const droppedColumns = [
        ...new Set([...[...oldNames.keys()].filter((name) => !names.has(name)), ...columnsOf('dropColumn')]),
      ].sort();
      const incompatibleColumns = columnsOf('alterColumnType');
      const places = [...droppedColumns, ...incompatibleColumns].map((name) => `${old?.id}.${oldNames.get(name)}`);
      const risk = riskOfOps(own);
      const entry: Entry = {
        qualifiedName: id,
        renameHints: hints.map(withoutHolder),
        addColumns: [
          ...new Set([...[...names].filter((name) => !oldNames.has(name)), ...columnsOf('addColumn')]),
        ].sort(),
        droppedColumns,
        incompatibleColumns,
        blockingDependencies: findBlockers(old && idsOf(own, 'dropTable').length > 0 ? [old.id] : places),
        indexes: indexChanges(own, table.schema, id),
        policy: evaluatePolicy(environment, own.length > 0 ? risk.level : undefined),
        risk,
      };
      const { qualifiedName, ...details } = entry;
      const isDropped = !after.has(id);
      return {
        qualifiedName,
        action: actionOf(entry, own, !old, isDropped),
        ...details,
        destructiveReasons: destructiveReasons(entry, own, isDropped),
      };
    });
  return sortedBy(entries, ({ qualifiedName }) => qualifiedName);
}
