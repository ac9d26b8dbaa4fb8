import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import type { Profile } from '@sbtools/schema';
import { messageOf, SbtError } from '@sbtools/sdk';
import type { Adapter } from '../adapter.js';
import { SUPABASE_SEARCH_PATH } from '../supabase/install.js';
import { emptyCluster } from './data-directory.js';
import { embeddedAdapter } from './session.js';

export interface EmbeddedOptions {
  label: string;
  profile: Profile;
  cacheDir?: string;
  /** Where its data is kept. Without one it lives in memory. */
  folder?: string;
}

/** Starts PGlite on an empty cluster, or on the one that `folder` holds. */
export async function openEmbedded({ label, profile, cacheDir, folder }: EmbeddedOptions): Promise<Adapter> {
  const exists = folder !== undefined && existsSync(join(folder, 'PG_VERSION'));
  const loadDataDir = exists ? undefined : await emptyCluster(cacheDir);
  // Given at the start, these are also what RESET ALL goes back to.
  const settings = [
    `search_path=${profile === 'supabase' ? SUPABASE_SEARCH_PATH : '"$user", public'}`,
    'allow_system_table_mods=off',
    'max_locks_per_transaction=1024',
    'timezone=UTC',
  ];
  const startParams = [...PGlite.defaultStartParams, ...settings.flatMap((setting) => ['-c', setting])];
  try {
    const dataDir = folder && `file://${folder}`;
    return await embeddedAdapter(await PGlite.create({ dataDir, loadDataDir, startParams }), label);
  } catch (error) {
    // The cause is left out: its stack quotes pages of minified source.
    throw new SbtError('EMBEDDED_FAILED', `The embedded Postgres did not start: ${messageOf(error).slice(0, 200)}`, {
      hint: exists
        ? `Its data in ${folder} may be damaged. Move that folder away to begin again with an empty database.`
        : 'It needs about 1 GB of memory. Or name a server with --db-url.',
    });
  }
}
