import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { hashValue, ignoreDerivedFiles, readFileIfPresent, writeFileAtomic } from '@sbtools/sdk';
import type { Engine } from './engine.js';

/** Only the build that made a data directory is sure to read it. */
function fileName({ folder }: Engine): string {
  const sizes = ['pglite.wasm', 'pglite.data'].map((file) => statSync(join(folder, file)).size);
  return `postgres-${hashValue(sizes).slice(-12)}.tar.gz`;
}

function readCached(path: string): Uint8Array<ArrayBuffer> | undefined {
  try {
    const packed = readFileIfPresent(path);
    return packed && gunzipSync(packed);
  } catch {
    return undefined;
  }
}

/** An empty cluster, as a tar file. Making one takes several seconds, so it is kept; a damaged one is made again. */
export async function emptyCluster(engine: Engine, cacheDir: string | undefined): Promise<Blob> {
  const sharedFolder = process.env.SBT_POSTGRES_CACHE;
  const folder = sharedFolder || cacheDir;
  const path = folder && join(folder, fileName(engine));
  const cached = path && readCached(path);
  if (cached) return new Blob([cached]);

  const database = await engine.PGlite.create();
  const cluster = await database.dumpDataDir('none');
  await database.close();
  if (path) {
    if (!sharedFolder) ignoreDerivedFiles(dirname(folder));
    writeFileAtomic(path, gzipSync(await cluster.arrayBuffer(), { level: 1 }));
  }
  return cluster;
}
