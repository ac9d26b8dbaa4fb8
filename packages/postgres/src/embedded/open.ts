import { join } from 'node:path';
import type { Profile } from '@sbtools/schema';
import { messageOf, readTextIfPresent, SbtError } from '@sbtools/sdk';
import type { Adapter } from '../adapter.js';
import { SUPABASE_SEARCH_PATH } from '../supabase/install.js';
import { emptyCluster } from './data-directory.js';
import { loadEngine } from './engine.js';
import { embeddedAdapter } from './session.js';

export interface EmbeddedOptions {
  label: string;
  profile: Profile;
  cacheDir?: string;
  /** Where its data is kept. Without one it lives in memory. */
  folder?: string;
  /** That of the server which it stands in for. A folder that holds data keeps its own. */
  postgresVersion?: number | undefined;
}

/** Starts PGlite on an empty cluster, or on the one that `folder` holds. */
export async function openEmbedded({
  label,
  profile,
  cacheDir,
  folder,
  postgresVersion,
}: EmbeddedOptions): Promise<Adapter> {
  const stored = folder && readTextIfPresent(join(folder, 'PG_VERSION'));
  const exists = Boolean(stored);
  const engine = await loadEngine(exists ? Number(stored) : postgresVersion);
  const { PGlite } = engine;
  const loadDataDir = exists ? undefined : await emptyCluster(engine, cacheDir);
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
    return await embeddedAdapter(await PGlite.create({ dataDir, loadDataDir, startParams }), engine, label);
  } catch (error) {
    // The cause is left out: its stack quotes pages of minified source.
    throw new SbtError('EMBEDDED_FAILED', `The embedded Postgres did not start: ${messageOf(error).slice(0, 200)}`, {
      hint: exists
        ? `Its data in ${folder} may be damaged. Move that folder away to begin again with an empty database.`
        : 'It needs about 1 GB of memory. Or name a server with --db-url.',
    });
  }
}
