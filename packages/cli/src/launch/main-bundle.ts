// The package holds bytecode only for the Node that built it. Under any other, the gate saves its own for later runs.
import { accessSync, constants } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import type { Script } from 'node:vm';
import { writeFileAtomic } from '@sbtools/sdk/files';
import { hashContent } from '@sbtools/sdk/hash';
import { BUILD_ID } from '@sbtools/sdk/version';
import { bundlePathOf, type Compiled, loadCompiled, shippedBytecodePath } from './compiled.js';

export type Main = typeof import('../main.js');

const bundlePath = bundlePathOf('main');

/**
 * It is code, so it stays inside the package and out of any project. The tag stands for V8's flags as they now are,
 * and the build is named because V8 would take the bytecode for any source of the same length.
 */
function ownBytecodePath(): string {
  const key = hashContent(`${BUILD_ID} ${cachedDataVersionTag()}`).slice(-12);
  return join(dirname(bundlePath), 'bytecode', `${key}.${basename(shippedBytecodePath(bundlePath))}`);
}

export const loadMain = (beforeRun?: () => void): Compiled<Main> =>
  loadCompiled<Main>(bundlePath, { ownPath: ownBytecodePath(), beforeRun });

/** Saves what has been compiled of the script so far. Where the package is read-only, runs are only slower. */
export function saveOwnBytecode(script: Script): void {
  try {
    accessSync(dirname(bundlePath), constants.W_OK);
    writeFileAtomic(ownBytecodePath(), script.createCachedData());
  } catch {
    // The verdict is already printed.
  }
}
