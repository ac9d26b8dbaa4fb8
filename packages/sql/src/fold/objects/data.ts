import type { Bucket } from '@sbtools/schema';
import { listed } from '@sbtools/sdk/wording';
import type { ChangeOf, DataChange, Name } from '../../changes/model/index.js';
import { type Context, evaluate } from '../procedural/evaluate.js';
import { runQuery } from '../procedural/run-query.js';
import { fields, isUnknown, truthOf, UNKNOWN, type Value } from '../procedural/values.js';
import type { FoldState } from '../state/fold-state.js';
import { withDescendants } from './members.js';
import { reportMissingFunction, requireColumn, requireRelation } from './require.js';

// Statements about rows leave the schema alone, but fail when what they name is not there.

export function requireAll(
  state: FoldState,
  { relations = [], calls = [] }: { relations?: (Name & { inString?: boolean })[]; calls?: Name[] },
): undefined {
  for (const name of relations) if (!name.inString) requireRelation(state, name);
  for (const call of calls) reportMissingFunction(state, call);
}

export function writeRows(state: FoldState, change: DataChange, context: () => Context): undefined {
  const target = requireRelation(state, change.table);
  requireAll(state, change.uses);
  if (!target || target.kind === 'sequence') return;
  for (const column of change.columns ?? []) requireColumn(state, target.object, column);
  if (target.object.id === 'storage.buckets' && state.settings.profile === 'supabase')
    writeBuckets(state, change, context());
}

export function truncate(state: FoldState, { tables: names, cascade }: ChangeOf<'truncate'>): undefined {
  const tables = names
    .map((name) => requireRelation(state, name))
    .flatMap((found) => (found?.kind === 'table' ? withDescendants(state, found.object) : []));
  for (const { id } of cascade ? [] : tables) {
    const others = state.catalog.referencing(id).filter(({ table }) => !tables.includes(table));
    if (others.length === 0) continue;
    state.problems.report('DEPENDENT_OBJECTS', {
      condition: 'feature_not_supported',
      objectId: id,
      message: `${id} cannot be truncated while a foreign key of ${listed([...new Set(others.map(({ table }) => table.id))])} points at it, so this statement fails.`,
      fix: 'Use DELETE, or truncate the referencing tables in the same statement.',
      certain: others.some(({ table }) => state.opaqueSql.isCertain(table.id)),
    });
  }
}

const BUCKET_COLUMNS = ['id', 'name', 'owner', 'created_at', 'updated_at', 'public'];

/** Storage's buckets are rows, and one of their columns decides whether anyone can read their files. */
function writeBuckets(
  state: FoldState,
  { verb, alias = 'buckets', columns = BUCKET_COLUMNS, rows = {} }: DataChange,
  context: Context,
): undefined {
  const withBucketRow = ({ id, public: isPublic }: Bucket, next?: Context['rows']): Context => ({
    ...context,
    rows: { alias, row: fields({ id, name: id, public: isPublic }), next },
  });
  const update = (bucket: Bucket, scope: Context, isCertain: boolean): undefined => {
    const value = rows.set?.find(([column]) => column === 'public')?.[1];
    if (value) state.change('bucket', bucket, visibility(evaluate(value, scope), isCertain));
  };
  if (verb === 'insert' && rows.source) {
    // INSERT … WHERE NOT EXISTS asks about the buckets themselves, so an undecided row is taken to be inserted.
    for (const { values } of runQuery(rows.source, context).rows) {
      const [id, isPublic = false] = [values[columns.indexOf('id')], values[columns.indexOf('public')]];
      if (typeof id !== 'string') continue;
      const old = state.store.get('bucket', id);
      if (old) update(old, withBucketRow(old, { alias: 'excluded', row: fields({ id, public: isPublic }) }), true);
      else state.store.put('bucket', { id, ...state.made(), ...visibility(isPublic, true) });
    }
    return;
  }
  for (const bucket of state.store.all('bucket')) {
    const matches = rows.where ? truthOf(evaluate(rows.where, withBucketRow(bucket))) : true;
    if (matches && verb === 'update') update(bucket, withBucketRow(bucket), matches !== UNKNOWN);
    if (matches === true && verb === 'delete') state.store.remove('bucket', bucket.id);
  }
}

function visibility(value: Value, isCertain: boolean): Pick<Bucket, 'public' | 'uncertain'> {
  const truth = truthOf(value);
  return { public: truth === true, ...((isUnknown(truth) || !isCertain) && { uncertain: true }) };
}
