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
  /** Whether Supabase's default privileges give new objects in `public` to the API roles. */
  autoExposeNewTables: boolean;
  /** The files are judged alone, so what they use and do not make is taken to exist. */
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
  const servedSchemas = isSupabase ? (supabase?.api?.schemas ?? ['public', 'graphql_public']) : ['public'];
  return {
    profile,
    postgresVersion: config.postgresVersion ?? supabase?.db?.major_version ?? 17,
    apiRoles: config.api?.roles ?? (isSupabase ? ['anon', 'authenticated'] : []),
    apiSchemas: config.api?.schemas ?? servedSchemas,
    autoExposeNewTables: supabase?.api?.auto_expose_new_tables ?? true,
  };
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
