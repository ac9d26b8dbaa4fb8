import type { Adapter } from '@sbtools/postgres';
import { memberId, objectId, type Profile, type SchemaGraph } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { planChanges, type Rename } from '../../diff/index.js';
import type { AppliedMigration } from '../../ledger/applied.js';
import { originalColumn, type TableName } from '../../ledger/lineage.js';
import { applyPartChanges, changedParts, joinSchema, partKey, type SchemaParts } from '../../ledger/schema-parts.js';
import type { StoredSnapshot } from '../../ledger/snapshots.js';
import { listMigrationSteps, type MigrationStepRow, transactionIdsOf } from '../../ledger/steps.js';
import type { MigrationOp } from '../../operations/index.js';
import type { StoredArtifact } from '../../recovery/artifact.js';
import { requireRows } from '../../recovery/catalog.js';
import { graphOfKeys, keysAround } from '../tracking/parts-around.js';
import { type Derivation, derivationsOf } from './derivations.js';
import { mergeParts } from './merge.js';
import { refusal, WRITE_A_MIGRATION } from './refusal.js';
import { type Reversal, reversalOf } from './reversal.js';
import { isSchemaPart, objectOfPart, refuseUnrecordedResume, schemasAround } from './snapshots.js';
import { Trace } from './trace.js';

/** How to undo one migration. Its graphs hold only the objects that the rollback can involve. */
export interface UndoPlan extends Reversal {
  id: string;
  /** The schema once the later migrations are undone, and once this one is. */
  start: SchemaGraph;
  goal: SchemaGraph;
  /** About what will run. */
  ops: MigrationOp[];
  artifacts: Map<string, StoredArtifact>;
  derivations: Derivation[];
  /** The ids of the migration's own transactions. */
  xids: string[];
  /** Whether the later migrations left a table's rows, and these columns, as this one did. */
  isAsLeft(table: TableName, columns?: readonly string[]): boolean;
}

export interface RollbackPlan {
  /** Newest first. */
  undos: UndoPlan[];
  /** The keys of the schema's parts that are involved. */
  keys: Set<string>;
  profile: Profile;
}

export const difference = (from: SchemaGraph, to: SchemaGraph, profile: Profile, renames?: Rename[]): MigrationOp[] =>
  planChanges(from, to, { lowLock: false, profile, renames });

export const objectsOf = (ops: readonly MigrationOp[]): string =>
  listed([...new Set(ops.map((op) => op.objectId))].slice(0, 5));

export const idOf = ({ schema, name }: TableName): string => objectId(schema, name);

interface Recorded {
  id: string;
  steps: MigrationStepRow[];
  before: SchemaParts;
  after: SchemaParts;
  changed: string[];
  xids: string[];
  reversal: Reversal;
  derivations: Derivation[];
}

/** Oldest first. */
async function readRecords(
  adapter: Adapter,
  rows: readonly AppliedMigration[],
  stored: readonly StoredSnapshot[],
  schemaOnly: boolean,
): Promise<Recorded[]> {
  const records: Recorded[] = [];
  let trace: Trace | undefined;
  for (const { id, source } of rows.toReversed()) {
    const steps = await listMigrationSteps(adapter, id);
    const around = source === 'sbt' ? schemasAround(stored, id, steps) : undefined;
    if (!around) throw refusal(`${id} was not run by sbt, so the schema before it is not known`, WRITE_A_MIGRATION);
    refuseUnrecordedResume(stored, id, around, await listMigrationSteps(adapter, id, { allAttempts: true }));
    const [before, after] = [joinSchema(around.before), joinSchema(around.after)];
    const reversal = reversalOf(before, steps);
    if (reversal.irreversible.length > 0 && !schemaOnly) {
      const hint = `${WRITE_A_MIGRATION} To undo its schema and leave the rest as it is, add --schema-only.`;
      throw refusal(`${id} cannot be reversed: ${listed([...new Set(reversal.irreversible)].slice(0, 5))}`, hint);
    }
    trace ??= new Trace(before);
    trace.followMigration(steps);
    const changed = [...changedParts(around.before, around.after).keys()].filter(isSchemaPart);
    const transactions = await transactionIdsOf(adapter, id);
    const derivations = derivationsOf(trace, before, after, around.commits === 1 && transactions.length <= 1);
    records.push({ id, steps, ...around, changed, reversal, derivations, xids: transactions.flat() });
  }
  return records;
}

/** What in `goal` depends on a table, column or other object that `start` has and `goal` lacks. */
function danglingIn(start: SchemaGraph, goal: SchemaGraph): string[] {
  const idsIn = (graph: SchemaGraph): string[] => [
    ...[...graph.tables, ...graph.views, ...graph.functions, ...graph.types, ...graph.sequences].map(({ id }) => id),
    ...graph.tables.flatMap(({ id, columns }) => columns.map(({ name }) => `${id}.${name}`)),
  ];
  const remaining = new Set(idsIn(goal));
  const gone = new Set(idsIn(start).filter((id) => !remaining.has(id)));
  const members = goal.tables.flatMap((table) =>
    [...table.columns, ...table.constraints, ...table.indexes].map((member) => {
      const columns = 'columns' in member ? member.columns.map((column) => ({ id: table.id, column })) : [];
      return {
        id: memberId(table.schema, table.name, member.name),
        dependsOn: [...(member.dependsOn ?? []), ...columns],
      };
    }),
  );
  return [...members, ...goal.views, ...goal.functions, ...goal.policies, ...goal.triggers]
    .filter(({ dependsOn = [] }) => dependsOn.some(({ id, column }) => gone.has(id) || gone.has(`${id}.${column}`)))
    .map(({ id }) => id);
}

/** The schema without what the migration did. What has been changed by hand since stays, if the two do not collide. */
function without(
  { id, before, after, changed }: Recorded,
  present: SchemaParts,
  keys: Set<string>,
  profile: Profile,
): SchemaParts {
  const pick = (parts: SchemaParts): Map<string, string | null> =>
    new Map(changed.map((key) => [key, parts.get(key) ?? null]));
  const replaced = (changes: Map<string, string | null>): SchemaParts => {
    const parts = new Map(present);
    applyPartChanges(parts, changes);
    return parts;
  };
  const start = graphOfKeys(present, keys);
  // Another server version can print the same definition differently, which only a diff sees through.
  const isAsLeft =
    changed.every((key) => present.get(key) === after.get(key)) ||
    difference(graphOfKeys(replaced(pick(after)), keys), start, profile).length === 0;
  const { changes, conflicts } = isAsLeft
    ? { changes: pick(before), conflicts: [] }
    : mergeParts(present, pick(after), pick(before));
  const result = replaced(changes);
  const objects = conflicts.length > 0 ? conflicts.map(objectOfPart) : danglingIn(start, graphOfKeys(result, keys));
  if (objects.length === 0) return result;
  throw refusal(
    `${listed(objects.slice(0, 5))} changed outside the migrations since ${id}, in a way that depends on it`,
    'See sbt migration-audit, and undo that first.',
  );
}

/** The statements to show before running. Only renames within a schema, to names that are free, show as such. */
function previewOps({ tables }: Reversal, start: SchemaGraph, goal: SchemaGraph, profile: Profile): MigrationOp[] {
  const renames = tables.flatMap((line): Rename[] => {
    const {
      name: { schema, name },
      original,
    } = line;
    const table = start.tables.find(({ id }) => id === objectId(schema, name));
    const isTaken = [...start.tables, ...start.views].some(
      ({ id }) => original && id === idOf(original) && id !== table?.id,
    );
    if (!table || original?.schema !== schema || isTaken) return [];
    const columns = table.columns.flatMap(({ name: from }): Rename[] => {
      const to = originalColumn(line, from);
      return to === undefined || table.columns.some((column) => column.name === to)
        ? []
        : [{ kind: 'column', schema, parent: name, from, to }];
    });
    return original.name === name ? columns : [...columns, { kind: 'table', schema, from: name, to: original.name }];
  });
  return difference(start, goal, profile, renames);
}

function isUntouchedBy(later: readonly Recorded[], table: TableName, columns: readonly string[] | undefined): boolean {
  const touches = (name: TableName, column?: string): boolean =>
    idOf(name) === idOf(table) && (column === undefined || !columns || columns.includes(column));
  const isConverted = later.some(({ derivations }) =>
    derivations.some((each) => each.kind === 'column' && touches(each.original, each.target.original ?? '')),
  );
  return (
    !isConverted &&
    later
      .flatMap(({ steps }) => steps)
      .every(
        ({ undo: { events = [], artifacts = [] } = {} }) =>
          events.every((event) => {
            if (event.kind === 'renameSchema') return event.schema !== table.schema;
            if (event.kind === 'create') return event.column !== undefined || !touches(event.table);
            return (
              event.kind === 'write' ||
              !('table' in event) ||
              !touches(event.table, 'column' in event ? event.column : undefined)
            );
          }) &&
          artifacts.every(
            ({ loss }) =>
              !touches({ schema: loss.schema, name: loss.table }, 'column' in loss ? loss.column : undefined),
          ),
      )
  );
}

/** Works out from the ledger how to undo these migrations, given newest first. It reads none of the user's rows. */
export async function planRollback(
  adapter: Adapter,
  rows: readonly AppliedMigration[],
  stored: readonly StoredSnapshot[],
  present: SchemaParts,
  { profile, schemaOnly = false }: { profile: Profile; schemaOnly?: boolean },
): Promise<RollbackPlan> {
  const records = (await readRecords(adapter, rows, stored, schemaOnly)).toReversed();
  const seeds = records.flatMap(({ changed, reversal, derivations }) => [
    ...changed,
    ...[...reversal.refills, ...derivations].map(({ table }) => partKey('relation', table)),
    ...reversal.additions.map(({ schema, table }) => partKey('relation', { schema, name: table })),
  ]);
  const changedOnly = records.flatMap(({ before, after, changed }) =>
    [before, after].map((parts) => new Map([...parts].filter(([key]) => changed.includes(key)))),
  );
  const keys = keysAround([present, ...changedOnly], seeds);

  const undos: UndoPlan[] = [];
  let parts = present;
  for (const [index, record] of records.entries()) {
    const { id, reversal, derivations } = record;
    const start = graphOfKeys(parts, keys);
    parts = without(record, parts, keys, profile);
    const goal = graphOfKeys(parts, keys);
    const artifacts = new Map<string, StoredArtifact>();
    for (const { artifact } of reversal.refills) artifacts.set(artifact, await requireRows(adapter, artifact));
    undos.push({
      ...reversal,
      id,
      start,
      goal,
      artifacts,
      derivations,
      ops: previewOps(reversal, start, goal, profile),
      xids: record.xids,
      isAsLeft: (table, columns) => isUntouchedBy(records.slice(0, index), table, columns),
    });
  }
  return { undos, keys, profile };
}
