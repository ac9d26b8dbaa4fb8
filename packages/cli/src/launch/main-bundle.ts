// The package holds bytecode only for the Node that built it. Under any other, the gate saves its own for later runs.
import { accessSync, constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { writeFileAtomic } from '@sbtools/sdk/files';
import { hashContent } from '@sbtools/sdk/hash';
import { BUILD_ID } from '@sbtools/sdk/version';
import { bundlePathOf, loadCompiled, NODE_BUILD } from './compiled.js';

export type Main = typeof import('../main.js');

const bundlePath = bundlePathOf('main');

/**
 * It is code, so it stays inside the package and out of any project. The tag stands for V8's flags as they now are,
 * and the build is named because V8 would take the bytecode for any source of the same length.
 */
function ownBytecodePath(): string {
  const key = hashContent(`${BUILD_ID} ${cachedDataVersionTag()}`).slice(-12);
  return join(dirname(bundlePath), 'bytecode', `${NODE_BUILD}.${key}.v8`);
}

interface MainBundle {
  exports: Main;
  /** Undefined if there was bytecode to load. V8's flags must be as they were at loading, or nothing is saved. */
  saveBytecode?: () => void;
}

export function loadMain(beforeRun?: () => void): MainBundle {
  const ownPath = ownBytecodePath();
  const { exports, script } = loadCompiled<Main>(bundlePath, { ownPath, beforeRun });
  function saveBytecode(): void {
    try {
      accessSync(dirname(bundlePath), constants.W_OK);
      if (ownBytecodePath() === ownPath) writeFileAtomic(ownPath, script.createCachedData());
    } catch {
      // Where the package is read-only, runs are only slower.
    }
  }
  return script.cachedDataRejected === false ? { exports } : { exports, saveBytecode };
}
