import { z } from 'zod';
import * as schemas from './schemas/index.js';

export interface ArtifactDefinition<Data = unknown> {
  id: string;
  version: string;
  description: string;
  schema: z.ZodType<Data>;
}

const first = <Data>(schema: z.ZodType<Data>, description: string): Omit<ArtifactDefinition<Data>, 'id'> => ({
  version: '1.0.0',
  description,
  schema,
});

const BUILT_IN = {
  'studio.schema.snapshot': first(schemas.schemaSnapshotSchema, 'The schema that a database holds.'),
  'studio.sql.ast': first(schemas.sqlAstSchema, 'The schema that the migration files build.'),
  'studio.intent.sync-report': first(schemas.syncReportSchema, 'How well the database and the files agree.'),
  'studio.intent.graph': first(schemas.intentGraphSchema, 'What sbt manages, and how sure it is.'),
  'studio.workflow.run': first(schemas.workflowRunSchema, 'The steps of the last workflow and where it stands.'),
  'studio.rls.report': first(schemas.rlsReportSchema, 'Findings about tables, views and policies.'),
  'studio.rls.plan': first(schemas.rlsPlanSchema, 'Proposed policies.'),
  'studio.rpc.plan': first(schemas.rpcPlanSchema, 'Findings about functions.'),
  'studio.access.matrix': first(schemas.accessMatrixSchema, 'What each API role can do to each object.'),
  'studio.access.proof': first(schemas.accessProofSchema, 'The matrix, tried on a throwaway database.'),
  'studio.migration.lint': first(schemas.migrationLintSchema, 'Findings about statements and files.'),
  'studio.release.gate': first(schemas.releaseGateSchema, 'The verdict, with every finding behind it.'),
  'studio.migration.plan': first(schemas.migrationPlanSchema, 'The changes from the database to the desired schema.'),
  'plan.reflect': first(schemas.planReflectSchema, 'The plan by table, for review and approval.'),
  'studio.apply.log': first(schemas.applyLogSchema, 'The last apply.'),
  'migration.analysis': first(schemas.migrationAnalysisSchema, 'The files held against the ledger, and drift.'),
};

export type BuiltInArtifactId = keyof typeof BUILT_IN;

/** The type of an artifact's `data`; `unknown` for a plugin's own. */
export type ArtifactData<Id extends string> = Id extends BuiltInArtifactId
  ? z.infer<(typeof BUILT_IN)[Id]['schema']>
  : unknown;

const builtIn = new Map<string, ArtifactDefinition>(
  Object.entries(BUILT_IN).map(([id, definition]) => [id, { id, ...definition }]),
);

/** The command and `sbtools/sdk` are two copies of this module, and a plugin's artifacts must be known to both. */
const REGISTERED = Symbol.for('sbtools.artifacts');
const shared = globalThis as { [REGISTERED]?: Map<string, ArtifactDefinition> };
shared[REGISTERED] ??= new Map();
const registered = shared[REGISTERED];

export const isBuiltInArtifact = (id: string): id is BuiltInArtifactId => Object.hasOwn(BUILT_IN, id);

export const artifactDefinition = (id: string): ArtifactDefinition | undefined => builtIn.get(id) ?? registered.get(id);

export const listArtifactDefinitions = (): ArtifactDefinition[] => [...builtIn.values(), ...registered.values()];

/** Makes reads and writes of a plugin's artifact validate its data. */
export function registerArtifact(definition: ArtifactDefinition): void {
  if (isBuiltInArtifact(definition.id)) throw new Error(`${definition.id} is one of sbt's own artifacts`);
  registered.set(definition.id, definition);
}

/** The JSON Schema of an artifact's `data`. It allows unknown fields, as readers must. */
export function artifactJsonSchema({ id, version, description, schema }: ArtifactDefinition): Record<string, unknown> {
  return { ...z.toJSONSchema(schema, { io: 'input', reused: 'ref' }), title: `${id} ${version}`, description };
}
