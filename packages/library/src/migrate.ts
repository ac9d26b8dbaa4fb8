// `sbtools/migrate`: the engine, and the two commands that plan for a whole project.
import {
  type GenerateInput,
  type GenerateOutput,
  planReflectPlugin,
  type ReflectInput,
} from '@sbtools/plugin-plan-reflect';
import { createContext, createRegistry, type GlobalOptions, openProject, type PlanReflectData } from '@sbtools/sdk';

export * from '@sbtools/migrate';
export type { GenerateOutput, PlanReflectData };

/** Which project and database, as the flags of every command would say. */
type Where = Pick<GlobalOptions, 'cwd' | 'migrations' | 'dbUrl' | 'env'>;

export type PlanReflectOptions = Where & Partial<ReflectInput>;
export type GenerateOptions = Where & Partial<GenerateInput>;

function run<Output>(toolId: string, { cwd, migrations, dbUrl, env, ...input }: Where): Promise<Output> {
  const project = openProject({ cwd, migrations, dbUrl, env });
  return createContext(project, createRegistry([planReflectPlugin])).runTool(toolId, input);
}

/** What `sbt plan-reflect --json` prints: the changes from the database to the desired schema, for review. */
export const planReflect = async (options: PlanReflectOptions = {}): Promise<PlanReflectData> =>
  run('plan-reflect', options);

/** What `sbt migrate generate` does: writes the migration that leads to the declared schema, unless `dryRun` is set. */
export const generateMigration = async (options: GenerateOptions = {}): Promise<GenerateOutput> =>
  run('migrate-generate', options);
