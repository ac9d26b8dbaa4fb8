import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Set by the build: a hash of all source. */
declare const SBT_SOURCE_HASH: string | undefined;

function findPackage(folder: string): { root: string; version: string } {
  const manifest = join(folder, 'package.json');
  const { name, version } = existsSync(manifest)
    ? JSON.parse(readFileSync(manifest, 'utf8'))
    : { name: '', version: '' };
  if (name === 'sbtools') return { root: folder, version };
  if (dirname(folder) === folder) throw new Error('sbt cannot find its own package.json; install it again.');
  return findPackage(dirname(folder));
}

const installed = findPackage(dirname(fileURLToPath(import.meta.url)));

/** The folder of the `sbtools` package, which holds `dist` and `docs`. */
export const PACKAGE_ROOT: string = installed.root;

export const SBT_VERSION: string = installed.version;

/** Differs whenever the code does. Unbuilt source can change between runs, so each process counts as new code. */
export const BUILD_ID: string =
  typeof SBT_SOURCE_HASH === 'string' ? SBT_SOURCE_HASH : `source-${process.pid}-${Date.now()}`;
