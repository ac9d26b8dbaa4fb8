import type { SchemaGraph } from '@sbtools/schema';
import { tableIdOf } from '@sbtools/schema';
import {
  didYouMean,
  graphOfAst,
  graphOfSnapshot,
  type IntentGraphData,
  isFolder,
  listed,
  type ManagedStatus,
  type RunContext,
  readScope,
  SbtError,
  type Scope,
  writeScope,
} from '@sbtools/sdk';
import { type Candidate, rescope, statusOf } from './intent-graph.js';
import { type IntentNode, OBJECT_TYPES, objectsOf, TYPE_NAMES } from './objects.js';
import { DATABASE_ONLY, MIGRATIONS_ONLY, statusOfScore } from './score.js';

export type Decision = Scope['entities'][string];

export interface PatchResult {
  entity: string;
  /** Absent for an object that only `scope.json` still names. */
  previousStatus?: ManagedStatus;
  status?: ManagedStatus;
  /** Whether a stored intent graph was brought in line. */
  graphUpdated: boolean;
}

function unscored(graph: SchemaGraph, presence: IntentNode['presence'], confidence: number): Candidate[] {
  const scored = { presence, confidence, managedStatus: statusOfScore(confidence) };
  return TYPE_NAMES.flatMap((type) =>
    objectsOf(graph, type).map((object) => ({ type, node: { ...object, ...scored } })),
  );
}

/** Every object that can be named, the best-known form of each first. Nothing here connects to a database. */
async function knownObjects(ctx: RunContext, graph: IntentGraphData | undefined): Promise<Candidate[]> {
  const snapshot = ctx.stored('studio.schema.snapshot');
  const hasFiles = isFolder(ctx.migrationsDir) || (!graph && !snapshot);
  const inFiles = hasFiles ? unscored(graphOfAst(await ctx.need('studio.sql.ast')), 'migrations', MIGRATIONS_ONLY) : [];
  const scores = new Map(ctx.stored('studio.intent.sync-report')?.matched.map((entry) => [entry.objectId, entry]));
  const withScore = ({ type, node }: Candidate): Candidate => {
    const { confidence, driftDetails } = scores.get(node.id) ?? {};
    return { type, node: confidence === undefined ? node : { ...node, presence: 'both', confidence, driftDetails } };
  };
  return [
    ...TYPE_NAMES.flatMap((type) => graph?.[OBJECT_TYPES[type].inIntent].map((node) => ({ type, node })) ?? []),
    ...inFiles.map(withScore),
    ...(snapshot ? unscored(graphOfSnapshot(snapshot), 'database', DATABASE_ONLY) : []),
  ];
}

/** `public.` and a function's argument types may be left out. */
function resolveId(given: string, ids: readonly string[]): string {
  for (const name of [given, `public.${given}`]) {
    if (ids.includes(name)) return name;
    const [overload, ...others] = ids.filter((id) => id.startsWith(`${name}(`));
    if (overload === undefined) continue;
    if (others.length === 0) return overload;
    throw new SbtError('AMBIGUOUS_ENTITY', `${given} names several functions`, {
      hint: `Choose ${listed([overload, ...others], 'or')}.`,
    });
  }
  throw new SbtError('UNKNOWN_ENTITY', `Neither the migrations nor the last snapshot have an object "${given}"`, {
    hint: `${didYouMean(given, ids)}Ids look like public.orders. For an object that only a database has, run sbt studio-introspect first.`,
  });
}

/** Records a decision about one object, or with none takes the earlier one back. */
export async function patchScope(ctx: RunContext, given: string, decision: Decision | undefined): Promise<PatchResult> {
  const graph = ctx.stored('studio.intent.graph');
  const known = await knownObjects(ctx, graph);
  const before = readScope(ctx);
  const entity = resolveId(given, [...new Set([...known.map(({ node }) => node.id), ...Object.keys(before.entities)])]);

  const others = Object.entries(before.entities).filter(([id]) => id !== entity);
  const scope = { ...before, entities: Object.fromEntries(decision ? [...others, [entity, decision]] : others) };
  writeScope(ctx, scope);

  const isAffected = ({ node }: Candidate): boolean =>
    node.id === entity || ('table' in node && tableIdOf(node) === entity);
  if (graph) ctx.publish('studio.intent.graph', rescope(graph, known.filter(isAffected).reverse(), scope));
  ctx.reload();

  const node = known.find((candidate) => candidate.node.id === entity)?.node;
  const statusUnder = (decisions: Scope): ManagedStatus | undefined =>
    node ? statusOf(node, node.confidence, decisions) : decisions.entities[entity];
  return { entity, previousStatus: statusUnder(before), status: statusUnder(scope), graphUpdated: graph !== undefined };
}
