import { type Profile, type SchemaGraph, sortedBy, tableIdOf } from '@sbtools/schema';
import {
  excludedIds,
  type IntentGraphData,
  type ManagedStatus,
  type OpaqueBlock,
  type Scope,
  type SqlAstData,
  type SyncObjectType,
  type SyncReportData,
} from '@sbtools/sdk';
import { type IntentNode, keyOf, type NodeLists, OBJECT_TYPES, objectsOf, TYPE_NAMES } from './objects.js';
import { statusOfScore } from './score.js';

export interface Candidate {
  type: SyncObjectType;
  node: IntentNode;
}

/** A person's decision comes first, then the exclusion of the table that a policy or trigger is on, then the score. */
export function statusOf(
  object: { id: string; schema: string; table?: string },
  confidence: number,
  scope: Scope,
): ManagedStatus {
  const decided = (id: string): ManagedStatus | undefined =>
    Object.hasOwn(scope.entities, id) ? scope.entities[id] : undefined;
  const { id, schema, table } = object;
  const isOnExcluded = table !== undefined && decided(tableIdOf({ schema, table })) === 'excluded';
  return decided(id) ?? (isOnExcluded ? 'excluded' : statusOfScore(confidence));
}

const opaqueBlock = ({ type, node }: Candidate): OpaqueBlock => ({
  id: keyOf(type, node.id),
  reason: node.presence === 'database' ? 'no-sql-source' : 'too-complex',
  astAvailable: node.presence !== 'database',
  touchedObjects: [node.id],
});

/** Gives each object its status under the scope, and sets the opaque ones apart. */
export function classify(candidates: readonly Candidate[], scope: Scope): NodeLists & { opaqueBlocks: OpaqueBlock[] } {
  const lists: NodeLists = { entities: [], policies: [], functions: [], views: [], triggers: [] };
  const opaqueBlocks: OpaqueBlock[] = [];
  for (const candidate of sortedBy(candidates, ({ node }) => node.id)) {
    const managedStatus = statusOf(candidate.node, candidate.node.confidence, scope);
    const list: IntentNode[] = lists[OBJECT_TYPES[candidate.type].inIntent];
    if (managedStatus === 'opaque') opaqueBlocks.push(opaqueBlock(candidate));
    else list.push({ ...candidate.node, managedStatus });
  }
  return { ...lists, opaqueBlocks };
}

/** Every object of the report with its score. It has the shape that the files give it, where they know it. */
export function candidatesOf(report: SyncReportData, files: SchemaGraph, database: SchemaGraph): Candidate[] {
  const objects = new Map(
    [database, files].flatMap((graph) =>
      TYPE_NAMES.flatMap((type) => objectsOf(graph, type).map((object) => [keyOf(type, object.id), object] as const)),
    ),
  );
  const from = (entries: SyncReportData['matched'], presence: IntentNode['presence']): Candidate[] =>
    entries.flatMap(({ objectType: type, objectId, confidence, driftDetails }) => {
      const object = objects.get(keyOf(type, objectId));
      const scored = {
        presence,
        confidence,
        managedStatus: statusOfScore(confidence),
        ...(driftDetails && { driftDetails }),
      };
      return object ? [{ type, node: { ...object, ...scored } }] : [];
    });
  return [
    ...from(report.matched, 'both'),
    ...from(report.unmatchedIntent, 'migrations'),
    ...from(report.unmatchedDb, 'database'),
  ];
}

interface Surroundings {
  scope: Scope;
  profile: Profile;
  schemas: readonly string[];
  opaqueSql: SqlAstData['opaqueBlocks'];
}

const PLATFORM_SCHEMAS = ['auth', 'extensions', 'realtime', 'storage', 'supabase_functions'];

export function buildIntentGraph(
  candidates: readonly Candidate[],
  { scope, profile, schemas, opaqueSql }: Surroundings,
): IntentGraphData {
  const { opaqueBlocks, ...lists } = classify(candidates, scope);
  const sqlBlocks = opaqueSql.map(({ id, reason, touchedObjects }) => ({
    id,
    reason,
    touchedObjects,
    astAvailable: false,
  }));
  return {
    version: '1.0.0',
    mode: 'brownfield-managed',
    ...lists,
    endpoints: [],
    opaqueBlocks: [...opaqueBlocks, ...sqlBlocks],
    managedScope: {
      schemas: Object.fromEntries([
        ...schemas.map((name) => [name, 'managed']),
        ...(profile === 'supabase' ? PLATFORM_SCHEMAS : []).map((name) => [name, 'excluded']),
      ]),
      explicitExclusions: excludedIds(scope),
    },
  };
}

/** The graph under a new scope. `found` are objects that it may lack: new ones, and those that were opaque. */
export function rescope(graph: IntentGraphData, found: readonly Candidate[], scope: Scope): IntentGraphData {
  const held = TYPE_NAMES.flatMap((type) => graph[OBJECT_TYPES[type].inIntent].map((node) => ({ type, node })));
  const candidates = new Map(
    [...found, ...held].map((candidate) => [keyOf(candidate.type, candidate.node.id), candidate]),
  );
  const { opaqueBlocks, ...lists } = classify([...candidates.values()], scope);
  const explicitExclusions = excludedIds(scope);
  const excluded = new Set(explicitExclusions);
  return {
    ...graph,
    ...lists,
    endpoints: graph.endpoints.filter((endpoint) => !excluded.has(endpoint.objectId)),
    opaqueBlocks: [...opaqueBlocks, ...graph.opaqueBlocks.filter((block) => !candidates.has(block.id))],
    managedScope: { ...graph.managedScope, explicitExclusions },
  };
}
