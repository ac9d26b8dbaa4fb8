import {
  type Adapter,
  introspect,
  type Replayable,
  replayError,
  replayMigrations,
  rolesFile,
  withShadow,
} from '@sbtools/postgres';
import { migrationOf, orderMigrations } from '@sbtools/runners';
import type { Profile, SchemaGraph } from '@sbtools/schema';
import type { Project, SourceFile } from '@sbtools/sdk';
import { declaredFiles } from './declared-files.js';
import { asMadeBy, withTargetExtensions } from './like-target.js';
import { loadDeclared } from './load-declared.js';
import { cachedShadowResult } from './shadow-cache.js';
import { hasOtherDefaults, withDefaultPrivilegesOf, withUnstatedGrantsOf } from './target-defaults.js';

export interface LoadOptions {
  /** The database that the result will be compared with. The shadow gets its roles. */
  like?: SchemaGraph | undefined;
  /** Whether SQL that sets no default privileges runs under those of `like`. True when absent. */
  inheritsDefaults?: boolean;
  shadowUrl?: string | undefined;
  /** The project's, when absent. */
  profile?: Profile;
  /** Runs first, to set the search path. */
  setUpSql?: string;
  /** For the embedded shadow, when neither `like` nor the project tells. */
  postgresVersion?: number | undefined;
}

/** Files in any order, or migrations in theirs. */
export type SqlSource = { declared: readonly SourceFile[] } | { migrations: readonly Replayable[] };

export interface LoadedSchema {
  graph: SchemaGraph;
  /** The extensions that the shadow only imitated. */
  standIns: string[];
}

async function replay(adapter: Adapter, migrations: readonly Replayable[]): Promise<void> {
  const [failure] = (await replayMigrations(adapter, migrations)).failures;
  if (failure) throw replayError(failure);
}

/** The schema that SQL builds, as a throwaway database prints it. */
export async function loadSchema(
  project: Project,
  source: SqlSource,
  options: LoadOptions = {},
): Promise<LoadedSchema> {
  const { like, shadowUrl, setUpSql, profile = project.settings().profile, inheritsDefaults = true } = options;
  const postgresVersion = options.postgresVersion ?? like?.postgresVersion;
  const files = 'declared' in source ? source.declared.map((file) => migrationOf(file)) : source.migrations;
  const build = (defaultsOf?: SchemaGraph): Promise<LoadedSchema> =>
    withShadow(project, { profile, shadowUrl, like, postgresVersion }, async (shadow) => {
      await replay(shadow, rolesFile(project));
      if (setUpSql) await shadow.exec(setUpSql);
      const adapter = defaultsOf ? await withDefaultPrivilegesOf(defaultsOf, shadow, profile) : shadow;
      await ('declared' in source ? loadDeclared(adapter, source.declared) : replay(adapter, source.migrations));
      return { standIns: await shadow.standIns(), graph: await introspect(shadow, { profile, detailed: true }) };
    });
  async function load(defaultsOf?: SchemaGraph): Promise<LoadedSchema> {
    const inputs = {
      sql: [...rolesFile(project), ...files].map(({ path, sql, transactional }) => [path, sql, transactional]),
      isDeclared: 'declared' in source,
      platform: [profile, project.supabase?.api, project.settings()],
      setUpSql,
      postgresVersion,
      roles: like?.roles,
      defaults: defaultsOf && [defaultsOf.defaultPrivileges, defaultsOf.migrationRole, defaultsOf.postgresVersion],
    };
    // What a server builds also depends on the server.
    const { graph, standIns } = await (shadowUrl === undefined
      ? cachedShadowResult(project, inputs, () => build(defaultsOf))
      : build(defaultsOf));
    return { graph: asMadeBy(withTargetExtensions(graph, standIns, like), like?.migrationRole), standIns };
  }
  const plain = await load();
  if (!like || !inheritsDefaults || !hasOtherDefaults(like, plain.graph)) return plain;
  if (files.some(({ sql }) => /\balter\s+default\s+privileges\b/i.test(sql))) return plain;
  return { ...plain, graph: withUnstatedGrantsOf(like, plain.graph, (await load(like)).graph) };
}

export const projectMigrations = (project: Project, allowMissing = false): Replayable[] =>
  orderMigrations(project.sources({ allowMissing }), project.config.layout).migrations.filter(
    ({ kind }) => kind !== 'uncommitted',
  );

/** The declared schema, or else the end of the migrations. */
export async function desiredSchema(
  project: Project,
  options: LoadOptions = {},
): Promise<LoadedSchema & { source: 'declared' | 'migrations' }> {
  const declared = declaredFiles(project);
  if (declared.length > 0) return { ...(await loadSchema(project, { declared }, options)), source: 'declared' };
  return { ...(await loadSchema(project, { migrations: projectMigrations(project) }, options)), source: 'migrations' };
}
