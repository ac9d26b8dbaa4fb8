import { type Profile, quoteIdent, type Role, type SchemaGraph } from '@sbtools/schema';
import { messageOf, type Project, SbtError } from '@sbtools/sdk';
import { type Adapter, using } from '../adapter.js';
import { statedVersion } from '../embedded/version.js';
import { STAND_IN_VERSION } from '../extensions/stand-ins.js';
import { autoExposureSql, installSupabase } from '../supabase/install.js';
import { ROLES } from '../supabase/roles.js';
import { EMBEDDED_LABEL } from '../target/resolve-target.js';
import { EMBEDDED_REWRITES, serverExtensionRewrites } from './extension-rewrites.js';
import { rewriting } from './rewriting.js';
import { serverGuard, skippingRoles } from './server-guard.js';
import { withThrowawayDatabase } from './throwaway-database.js';

export interface Shadow extends Adapter {
  /** The extensions for which an inert stand-in was installed. */
  standIns(): Promise<string[]>;
}

export interface ShadowOptions {
  profile: Profile;
  /** A server on which to make a throwaway database. Without one the shadow is the embedded Postgres. */
  shadowUrl?: string;
  /** A database whose roles the shadow should have. */
  like?: SchemaGraph;
  /** The server version that the embedded Postgres stands in for. By default that of `like`, or else the project's. */
  postgresVersion?: number | undefined;
}

export type ShadowProject = Partial<Pick<Project, 'cacheDir' | 'config' | 'supabase'>>;

/** Runs `work` on an empty database that is gone afterwards. On the Supabase profile it has the platform's stand-in. */
export async function withShadow<Result>(
  project: ShadowProject,
  { profile, shadowUrl, like, postgresVersion = like?.postgresVersion ?? statedVersion(project) }: ShadowOptions,
  work: (shadow: Shadow) => Promise<Result>,
): Promise<Result> {
  if (shadowUrl === undefined) {
    const { openEmbedded } = await import('../embedded/open.js');
    const engine = await openEmbedded({ label: EMBEDDED_LABEL, profile, cacheDir: project.cacheDir, postgresVersion });
    return using(engine, async () => {
      await installPlatform(engine, profile, project);
      const copied = await copyRoles(engine, like?.roles ?? []);
      return work(asShadow(rewriting(engine, [...EMBEDDED_REWRITES, skippingRoles(copied)])));
    });
  }
  return withThrowawayDatabase(shadowUrl, async (database, createdRoles) => {
    // The platform's roles stay on the server, since other shadows share them.
    if (profile === 'supabase') await database.exec(ROLES).catch(cannotPrepare);
    const guard = serverGuard(await roleNames(database), createdRoles);
    await installPlatform(database, profile, project).catch(cannotPrepare);
    const copied = await copyRoles(database, like?.roles ?? [], createdRoles).catch(cannotPrepare);
    const used = new Set<string>();
    const rewrites = [skippingRoles(copied), guard, ...(await serverExtensionRewrites(database, used))];
    return work(asShadow(rewriting(database, rewrites), used));
  });
}

function cannotPrepare(cause: unknown): never {
  throw new SbtError('SHADOW_FAILED', `Cannot prepare the shadow database: ${messageOf(cause)}`, {
    hint: 'Use a superuser on a server with the contrib extensions, or leave out the shadow URL to use the embedded Postgres.',
    cause,
  });
}

export async function installPlatform(adapter: Adapter, profile: Profile, { supabase }: ShadowProject): Promise<void> {
  if (profile !== 'supabase') return;
  await installSupabase(adapter);
  if (supabase?.api?.auto_expose_new_tables === false) await adapter.exec(autoExposureSql(false));
}

function asShadow(adapter: Adapter, used: ReadonlySet<string> = new Set()): Shadow {
  async function standIns(): Promise<string[]> {
    const sql = 'select extname as name from pg_catalog.pg_extension where extversion = $1';
    const installed = await adapter.query<{ name: string }>(sql, [STAND_IN_VERSION]);
    return [...new Set([...used, ...installed.map(({ name }) => name)])].sort();
  }
  return { ...adapter, standIns };
}

async function roleNames(adapter: Adapter): Promise<Set<string>> {
  const rows = await adapter.query<{ name: string }>('select rolname as name from pg_catalog.pg_roles');
  return new Set(rows.map(({ name }) => name));
}

/** Makes the roles that are missing, unable to log in. On a server they get no power beyond their own database either. */
async function copyRoles(adapter: Adapter, roles: readonly Role[], created = new Set<string>()): Promise<Set<string>> {
  const existing = await roleNames(adapter);
  const missing = roles.filter(({ name }) => !existing.has(name));
  const isEmbedded = adapter.kind === 'embedded';
  for (const { name, inherit, bypassRls, superuser } of missing) {
    const powers = isEmbedded ? [bypassRls && 'bypassrls', superuser && 'superuser'] : [];
    await adapter.exec(
      `create role ${quoteIdent(name)} ${[!inherit && 'noinherit', ...powers].filter(Boolean).join(' ')}`,
    );
    created.add(name);
  }
  for (const { name, memberOf } of missing) {
    for (const { role } of memberOf.filter(({ role }) => created.has(role) || (isEmbedded && existing.has(role)))) {
      await adapter.exec(`grant ${quoteIdent(role)} to ${quoteIdent(name)}`);
    }
  }
  return new Set(created);
}
