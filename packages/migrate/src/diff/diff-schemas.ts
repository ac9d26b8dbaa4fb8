import { comparable } from '@sbtools/postgres';
import { withoutHistoryTables } from '@sbtools/runners';
import type { Index, Profile, SchemaGraph, Table, View } from '@sbtools/schema';
import { listed, SbtError } from '@sbtools/sdk';
import { type MigrationOp, unsupportedOp, withUndo } from '../operations/index.js';
import type { Key } from './action.js';
import { sortActions } from './action-graph.js';
import { byId } from './collections.js';
import { IndexedGraph } from './indexed-graph.js';
import { decideChanges } from './object-changes.js';
import { OBJECT_KINDS } from './objects/index.js';
import { placeActions } from './place-actions.js';
import { applyRenames, invertRenames, type Rename } from './renames/index.js';
import { schedule } from './schedule.js';
import { assemble } from './to-operations.js';
import { versionRefusals } from './version-refusals.js';

export interface DiffOptions {
  /** False gives the plain forms, which hold their locks longer but fit in one transaction. */
  lowLock?: boolean;
  /** What to rename rather than drop and make anew. */
  renames?: readonly Rename[];
  /** With `supabase`, extensions that the platform installs by itself are no difference. */
  profile?: Profile;
  /** Compare the tables in which migration runners keep their history too. By default they are no difference. */
  historyTables?: boolean;
}

/** What a failed concurrent build left in the desired schema is no index to create. pg_dump leaves it out too. */
function withoutFailedBuilds(desired: SchemaGraph, current: SchemaGraph): SchemaGraph {
  const existing = byId<Table | View>([...current.tables, ...current.views]);
  const clean = <Relation extends Table | View>(relation: Relation): Relation => {
    const isWanted = ({ invalid, parent, name }: Index): boolean =>
      !invalid || parent !== undefined || existing.get(relation.id)?.indexes.some((old) => old.name === name) === true;
    return relation.indexes.every(isWanted) ? relation : { ...relation, indexes: relation.indexes.filter(isWanted) };
  };
  return { ...desired, tables: desired.tables.map(clean), views: desired.views.map(clean) };
}

/** `diffSchemas` without the reversal. */
export function planChanges(current: SchemaGraph, desired: SchemaGraph, options: DiffOptions = {}): MigrationOp[] {
  const own = (graph: SchemaGraph): SchemaGraph => (options.historyTables ? graph : withoutHistoryTables(graph));
  const [before, after] = comparable(own(current), own(desired), options.profile);
  const renamed = applyRenames(before, after, options.renames ?? []);
  const [from, to] = [new IndexedGraph(renamed.graph), new IndexedGraph(withoutFailedBuilds(after, renamed.graph))];
  const pairs = OBJECT_KINDS.flatMap((pairing) => pairing(from, to));
  const leading = [...versionRefusals(before, after), ...renamed.ops];
  const split = new Set<Key>();
  const inputs = {
    from,
    to,
    split,
    lowLock: options.lowLock ?? true,
    pairs: new Map(pairs.map((pair) => [pair.key, pair])),
    changes: decideChanges(pairs),
  };
  for (;;) {
    const { order, cycle } = sortActions(placeActions(inputs));
    if (cycle.length === 0) return assemble(leading, schedule(order));
    if (cycle.every((action) => split.has(action.owner))) {
      const [id = '', ...others] = new Set(cycle.map((action) => action.subject.objectId));
      const reason = `no order of statements changes it${others.length > 0 ? ` together with ${listed(others)}` : ''}`;
      return assemble([unsupportedOp(id, `${reason} without losing what depends on it`), ...leading], schedule(order));
    }
    for (const action of cycle) split.add(action.owner);
  }
}

/**
 * The operations that turn one schema into the other, in the order that they must run. A difference that sbt cannot
 * make is an `unsupported` operation at the head of the list.
 */
export function diffSchemas(from: SchemaGraph, to: SchemaGraph, options: DiffOptions = {}): MigrationOp[] {
  const ops = planChanges(from, to, options);
  if (ops.length === 0) return ops;
  return withUndo(ops, planChanges(to, from, { ...options, renames: invertRenames(options.renames ?? []) }));
}

export function assertSupported(ops: readonly MigrationOp[]): void {
  const notes = ops.filter((op) => op.kind === 'unsupported').map((op) => op.note);
  if (notes.length === 0) return;
  throw new SbtError('UNSUPPORTED_CHANGE', `sbt cannot write SQL for every difference:\n  ${notes.join('\n  ')}`, {
    hint: 'Make these changes in a migration of your own, then run the command again for the rest.',
    refusal: true,
  });
}
