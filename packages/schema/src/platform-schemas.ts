export type Profile = 'supabase' | 'postgres';

/** Where sbt keeps its ledger and recovered data. */
export const LEDGER_SCHEMA = '_sbt';

const SUPABASE_SCHEMAS: ReadonlySet<string> = new Set(
  `_analytics _realtime _supavisor auth cron dbdev etl extensions graphql graphql_public net pgbouncer pgmq pgroonga
  pgsodium pgsodium_masks pgtle realtime repack storage supabase_functions tiger tiger_data topology vault`.split(
    /\s+/,
  ),
);

/** Whether a schema is PostgreSQL's, a migration runner's or the platform's, rather than the user's. */
export function isPlatformSchema(schema: string, profile: Profile): boolean {
  if (/^(pg_|_?timescaledb_)/.test(schema)) return true;
  if (['information_schema', 'supabase_migrations', LEDGER_SCHEMA].includes(schema)) return true;
  return profile === 'supabase' && SUPABASE_SCHEMAS.has(schema);
}
