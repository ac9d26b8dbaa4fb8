import { resolve } from 'node:path';
import { createAnalyzer, inputsOf } from '@sbtools/analyzer';
import type { Rule } from '@sbtools/rules';
import {
  type Config,
  configSchema,
  emptyTree,
  openProject,
  overlayTree,
  type Project,
  projectIn,
  type ReleaseGateData,
  SbtError,
} from '@sbtools/sdk';

export interface AnalyzeOptions {
  /** A project on disk. Its plugins are not loaded. */
  cwd?: string;
  /**
   * Contents by path from the project root. With `cwd` they stand in for the files on disk. Without it they are the
   * whole project, and its migrations are in `config.migrations`, or else `supabase/migrations`.
   */
  files?: Record<string, string | Uint8Array>;
  /** In place of `.sbt/config.json`. */
  config?: Config;
  /** Run beside the built-in rules. */
  rules?: readonly Rule[];
  failOn?: 'error' | 'warning';
}

/** The gate's verdict on some migrations. It needs no database and writes nothing. */
export async function analyze({ cwd, files, config, rules, failOn }: AnalyzeOptions = {}): Promise<ReleaseGateData> {
  const checked = config && configSchema.parse(config);
  const base = files && cwd === undefined ? projectInMemory(checked) : openProject({ cwd });
  const overlay = new Map(Object.entries(files ?? {}).map(([path, text]) => [resolve(base.projectRoot, path), text]));
  const migrationsDir = resolve(base.projectRoot, checked?.migrations ?? base.migrationsDir);
  const project = projectIn({ ...base, migrationsDir }, overlayTree(base.tree, overlay), checked);
  const inputs = inputsOf(project);
  if (inputs.sources.files.length === 0 && !project.tree.list(migrationsDir)) throw noMigrations(inputs.sources.dir);
  return createAnalyzer({ rules }).update(inputs).verdict({ failOn });
}

function projectInMemory(config: Config | undefined): Project {
  const projectRoot = resolve('/project');
  const migrationsDir = resolve(projectRoot, 'supabase/migrations');
  return projectIn({ projectRoot, cwd: projectRoot, migrationsDir, options: {} }, emptyTree, config);
}

const noMigrations = (dir: string): SbtError =>
  new SbtError('NO_MIGRATIONS', `There are no migrations in ${dir}`, {
    hint: 'Put the files there, or name their folder in config.migrations.',
  });
