import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as PGliteModule from '@electric-sql/pglite';
import { importModule } from '@sbtools/sdk/import-module';
import { embeddedVersionFor } from './version.js';

/** One build of PGlite. Each holds one major version of PostgreSQL, and opens only that version's data. */
export interface Engine extends Pick<typeof PGliteModule, 'PGlite' | 'protocol'> {
  /** Where its WebAssembly and its extensions are. */
  folder: string;
}

const PACKAGES = { 17: '@electric-sql/pglite', 18: 'pglite-18' } as const;

export async function loadEngine(postgresVersion: number | undefined): Promise<Engine> {
  const name = PACKAGES[embeddedVersionFor(postgresVersion)];
  const { PGlite, protocol } = await importModule<typeof PGliteModule>(name);
  return { PGlite, protocol, folder: dirname(createRequire(import.meta.url).resolve(name)) };
}
