import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import { readFileIfPresent } from '@sbtools/sdk/files';

export interface Compiled<Exports> {
  exports: Exports;
  script: Script;
}

export const codeCachePath = (bundlePath: string): string => `${bundlePath}.v8`;

/**
 * Loads a bundle with the bytecode that the build saved beside it, which halves the time to start. V8 refuses the
 * bytecode of another version of itself, and then compiles as usual.
 */
export function loadCompiled<Exports>(bundlePath: string): Compiled<Exports> {
  const cachedData = readFileIfPresent(codeCachePath(bundlePath));
  // The build escapes whatever is not ASCII.
  const script = new Script(readFileSync(bundlePath, 'latin1'), { filename: bundlePath, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(bundlePath), bundlePath);
  return { exports: module.exports, script };
}
