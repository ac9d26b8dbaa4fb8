import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Project, stampOf } from '@sbtools/sdk';

/**
 * Adds the artifacts to the read log as they now are, so that a run is repeated in full once one is damaged, removed
 * or added, as a live snapshot is. So is removing the cache.
 */
export function logDerivedFiles({ artifactsDir, cacheDir }: Project): void {
  const names = existsSync(artifactsDir) ? readdirSync(artifactsDir, { recursive: true, encoding: 'utf8' }) : [];
  for (const name of ['.', ...names]) stampOf(join(artifactsDir, name));
  stampOf(join(cacheDir, 'marker'));
}
