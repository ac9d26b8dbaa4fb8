import type { Profile } from '@sbtools/schema';
import type { Config } from '../config/config-schema.js';
import type { SupabaseConfig } from '../config/supabase-config.js';
import type { MigrationSources } from './sources.js';

/** What config says, with detection and defaults filled in. */
export interface Settings {
  profile: Profile;
  postgresVersion: number;
  /** Roles that untrusted callers act as. */
  apiRoles: string[];
  /** Schemas that the API serves. */
  apiSchemas: string[];
  /** `config.toml` names a served schema by a variable that is not set. Use `servedSchemas` for the whole list. */
  servesUnknownSchema?: boolean;
  /** The version of the last migration that ran before `autoExposeNewTables` was turned off. */
  autoExposedThrough?: string;
  /** Whether Supabase's default privileges give new objects in `public` to the API roles. */
  autoExposeNewTables: boolean;
  /** The files are checked alone, so what they use and do not make is taken to exist. */
  withoutHistory?: boolean;
}

/** The files are read only if the folder's name does not tell. */
interface Migrations {
  dir: string;
  files(): MigrationSources['files'];
}

export function resolveSettings(
  config: Config,
  supabase: SupabaseConfig | undefined,
  migrations: Migrations,
): Settings {
  const profile = config.profile ?? (supabase || looksLikeSupabase(migrations) ? 'supabase' : 'postgres');
  const isSupabase = profile === 'supabase';
  const served = config.api?.schemas ?? (isSupabase ? servedBySupabase(supabase) : ['public']);
  const apis = [
    supabase?.api,
    ...Object.values(supabase?.remotes ?? {}).map(({ api }) => ({ ...supabase?.api, ...api })),
  ];
  return {
    profile,
    postgresVersion: config.postgresVersion ?? supabase?.db?.major_version ?? 17,
    apiRoles: config.api?.roles ?? (isSupabase ? ['anon', 'authenticated'] : []),
    apiSchemas: served.filter((name) => name !== undefined),
    ...(served.some((name) => name === undefined) && { servesUnknownSchema: true }),
    autoExposeNewTables: apis.some((api) => api?.auto_expose_new_tables ?? true),
    ...(config.api?.autoExposedThrough && { autoExposedThrough: config.api.autoExposedThrough }),
  };
}

/** The schemas that are served locally or on any remote project, with undefined for one that cannot be known. */
function servedBySupabase(supabase: SupabaseConfig | undefined): (string | undefined)[] {
  const entries = [
    ...(supabase?.api?.schemas ?? ['public', 'graphql_public']),
    ...Object.values(supabase?.remotes ?? {}).flatMap(({ api }) => api?.schemas ?? []),
    process.env.SUPABASE_API_SCHEMAS ?? '',
  ];
  const names = entries.flatMap((entry) => {
    const variable = /^env\((.*)\)$/.exec(entry)?.[1];
    const list = variable === undefined ? entry : process.env[variable] || undefined;
    return list?.split(',').map((name) => name.trim()) ?? [undefined];
  });
  return [...new Set(names)].filter((name) => name !== '');
}

/** Prisma or Drizzle on Supabase has no `supabase` folder, but uses an `auth` schema that it never creates. */
function looksLikeSupabase({ dir, files }: Migrations): boolean {
  if (/(^|\/)supabase(\/|$)/.test(dir)) return true;
  const mentions = (pattern: RegExp): boolean =>
    files().some(({ bytes }) =>
      pattern.test(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1', 0, 1 << 20)),
    );
  return mentions(/\bauth"?\."?(uid"?\(|jwt"?\(|role"?\(|users\b)/i) && !mentions(/create\s+schema\s+"?auth"?\s*;/i);
}
