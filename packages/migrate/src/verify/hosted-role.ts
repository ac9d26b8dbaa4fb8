import { type Adapter, tryAsHostedRole } from '@sbtools/postgres';
import type { Profile, SchemaGraph } from '@sbtools/schema';
import type { PlannedMigration } from '../apply/migration.js';

/** The embedded Postgres stands in for a hosted project. A server whose migrations run as a superuser refuses nothing. */
export function isLikeHostedSupabase(
  target: Adapter,
  profile: Profile,
  { roles, migrationRole }: SchemaGraph,
): boolean {
  const isSuperuser = roles.some(({ name, superuser }) => name === migrationRole && superuser);
  return profile === 'supabase' && (target.kind === 'embedded' || !isSuperuser);
}

/** The same session, on which a migration's statement fails if hosted Supabase's `postgres` role may not run it. */
export function withHostedRole(shadow: Adapter, migrations: readonly PlannedMigration[]): Adapter {
  const changesBySql = new Map(
    migrations.flatMap(({ steps }) => steps.map(({ sql, changes }) => [sql, changes] as const)),
  );
  return {
    ...shadow,
    async exec(sql) {
      const changes = changesBySql.get(sql);
      if (changes) await tryAsHostedRole(shadow, sql, changes);
      return shadow.exec(sql);
    },
  };
}
