import * as z from 'zod';
import { loadSchemas, type Schemas } from './load-schemas.js';

export interface ArtifactDefinition<Data = unknown> {
  id: string;
  version: string;
  description: string;
  schema: z.ZodType<Data>;
}

const first = <Name extends keyof Schemas>(schemaName: Name, description: string) => ({
  version: '1.0.0',
  description,
  schemaName,
});

const BUILT_IN = {
  'studio.schema.snapshot': first('schemaSnapshotSchema', 'The schema that a database holds.'),
  'studio.sql.ast': first('sqlAstSchema', 'The schema that the migration files build.'),
  'studio.intent.sync-report': first('syncReportSchema', 'How well the database and the files agree.'),
  'studio.intent.graph': first('intentGraphSchema', 'What sbt manages, and how sure it is.'),
  'studio.workflow.run': first('workflowRunSchema', 'The steps of the last workflow and where it stands.'),
  'studio.rls.report': first('rlsReportSchema', 'Findings about tables, views and policies.'),
  'studio.rls.plan': first('rlsPlanSchema', 'Proposed policies.'),
  'studio.rpc.plan': first('rpcPlanSchema', 'Findings about functions.'),
  'studio.access.matrix': first('accessMatrixSchema', 'What each API role can do to each object.'),
  'studio.access.proof': first('accessProofSchema', 'The matrix, tried on a throwaway database.'),
  'studio.migration.lint': first('migrationLintSchema', 'Findings about statements and files.'),
  'studio.release.gate': first('releaseGateSchema', 'The verdict, with every finding behind it.'),
  'studio.migration.plan': first('migrationPlanSchema', 'The changes from the database to the desired schema.'),
  'plan.reflect': first('planReflectSchema', 'The plan by table, for review and approval.'),
  'studio.apply.log': first('applyLogSchema', 'The last apply.'),
  'migration.analysis': first('migrationAnalysisSchema', 'The files compared with the ledger, and drift.'),
};

export type BuiltInArtifactId = keyof typeof BUILT_IN;

/** The type of an artifact's `data`; `unknown` for a plugin's own. */
export type ArtifactData<Id extends string> = Id extends BuiltInArtifactId
  ? z.infer<Schemas[(typeof BUILT_IN)[Id]['schemaName']]>
  : unknown;

const builtIn = new Map<string, ArtifactDefinition>(
  Object.entries(BUILT_IN).map(([id, { version, description, schemaName }]) => [
    id,
    {
      id,
      version,
      description,
      get schema() {
        return loadSchemas()[schemaName];
      },
    },
  ]),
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
