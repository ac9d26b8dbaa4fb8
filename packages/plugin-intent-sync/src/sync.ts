import {
  inputArguments,
  isPlatformSchema,
  type Profile,
  parseTypeName,
  type SchemaGraph,
  typeName,
} from '@sbtools/schema';
import type { SyncCounts, SyncObjectType, SyncReportData } from '@sbtools/sdk';
import { functionDrift, policyDrift, triggerDrift, viewDrift } from './drift/object-drift.js';
import type { SqlComparer } from './drift/same-sql.js';
import { tableDrift } from './drift/table-drift.js';
import { type ObjectOf, objectsOf, TYPE_NAMES } from './objects.js';
import { DATABASE_ONLY, MIGRATIONS_ONLY, objectScore, tableScore } from './score.js';

type Drift<Type extends SyncObjectType> = (
  pair: readonly [ObjectOf<Type>, ObjectOf<Type>],
  same: SqlComparer,
) => string[];

const DRIFT: { [Type in SyncObjectType]: Drift<Type> } = {
  entity: tableDrift,
  policy: policyDrift,
  function: functionDrift,
  view: viewDrift,
  trigger: triggerDrift,
};

type AnyObject = ObjectOf<SyncObjectType>;
type Lists = Pick<SyncReportData, 'matched' | 'unmatchedDb' | 'unmatchedIntent'>;

export interface Sides {
  files: SchemaGraph;
  database: SchemaGraph;
  profile: Profile;
}

/** The files cannot always tell which schema an extension's type is in, so overloads are also matched without it. */
function looseId(object: AnyObject): string {
  if (!('args' in object)) return object.id;
  const types = inputArguments(object.args).map(({ type }) => typeName({ ...parseTypeName(type), schema: undefined }));
  return `${object.schema}.${object.name}(${types})`;
}

function confidenceOf(inFiles: AnyObject, inDatabase: AnyObject, hasDrifted: boolean): number {
  const areTables = 'constraints' in inFiles && 'constraints' in inDatabase;
  return areTables ? tableScore(inFiles.columns, inDatabase.columns) : objectScore(hasDrifted);
}

function compare<Type extends SyncObjectType>(
  objectType: Type,
  { files, database, profile }: Sides,
  same: SqlComparer,
): Lists {
  // Of the platform's schemas, a snapshot holds only policies and triggers.
  const declared = objectsOf(files, objectType).filter(
    (object) => 'table' in object || !isPlatformSchema(object.schema, profile),
  );
  const declaredIds = new Set(declared.map(({ id }) => id));
  const matchKey = (object: AnyObject, ids: ReadonlySet<string>): string =>
    ids.has(object.id) ? object.id : `~${looseId(object)}`;
  const found = objectsOf(database, objectType);
  const foundIds = new Set(found.map(({ id }) => id));
  const byKey = new Map(found.map((object) => [matchKey(object, declaredIds), object]));

  const lists: Lists = { matched: [], unmatchedDb: [], unmatchedIntent: [] };
  const matchedIds = new Set<string>();
  for (const inFiles of declared) {
    const inDatabase = byKey.get(matchKey(inFiles, foundIds));
    if (!inDatabase || matchedIds.has(inDatabase.id)) {
      lists.unmatchedIntent.push({ objectId: inFiles.id, objectType, confidence: MIGRATIONS_ONLY });
      continue;
    }
    matchedIds.add(inDatabase.id);
    const driftDetails = DRIFT[objectType]([inFiles, inDatabase], same).join('; ');
    const confidence = confidenceOf(inFiles, inDatabase, driftDetails !== '');
    lists.matched.push({ objectId: inFiles.id, objectType, confidence, ...(driftDetails && { driftDetails }) });
  }
  for (const { id } of found.filter((object) => !matchedIds.has(object.id))) {
    lists.unmatchedDb.push({ objectId: id, objectType, confidence: DATABASE_ONLY, reason: 'no_sql_source' });
  }
  return lists;
}

const countsOf = ({ matched, unmatchedDb, unmatchedIntent }: Lists): SyncCounts => ({
  matchedCount: matched.length,
  driftedCount: matched.filter((entry) => entry.driftDetails).length,
  unmatchedDbCount: unmatchedDb.length,
  unmatchedIntentCount: unmatchedIntent.length,
});

/** Compares the schema of the migrations with that of a database, object by object. */
export function syncReport(sides: Sides, same: SqlComparer): Omit<SyncReportData, 'syncedAt'> {
  const results = TYPE_NAMES.map((type) => [type, compare(type, sides, same)] as const);
  const matched = results.flatMap(([, lists]) => lists.matched);
  const tables = matched.filter((entry) => entry.objectType === 'entity');
  const total = tables.reduce((sum, entry) => sum + entry.confidence, 0);
  const byType = Object.fromEntries(results.map(([type, lists]) => [type, countsOf(lists)])) as Record<
    SyncObjectType,
    SyncCounts
  >;
  return {
    matched,
    unmatchedDb: results.flatMap(([, lists]) => lists.unmatchedDb),
    unmatchedIntent: results.flatMap(([, lists]) => lists.unmatchedIntent),
    summary: { ...byType.entity, averageConfidence: Number((total / Math.max(1, tables.length)).toFixed(3)), byType },
  };
}
