import type { Project } from '@sbtools/sdk';

/** The embedded Postgres that stands in for a server. Older servers get 17, whose build also ships pgvector. */
export const embeddedVersionFor = (server: number | undefined): 17 | 18 =>
  server !== undefined && server >= 18 ? 18 : 17;

/** The version that the project states. Unlike its settings, this needs no migrations folder. */
export const statedVersion = ({
  config,
  supabase,
}: Partial<Pick<Project, 'config' | 'supabase'>>): number | undefined =>
  config?.postgresVersion ?? supabase?.db?.major_version;
