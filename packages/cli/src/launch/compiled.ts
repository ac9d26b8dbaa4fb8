import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { borrowFileIfPresent } from '@sbtools/sdk/files';
import { hashContent } from '@sbtools/sdk/hash';
import { PACKAGE_ROOT } from '@sbtools/sdk/version';

interface Compiled<Exports> {
  exports: Exports;
  script: Script;
}

export const bundlePathOf = (name: 'main' | 'thread-jobs'): string => join(PACKAGE_ROOT, 'dist', `${name}.cjs`);

/** V8 checks only its own version, and can crash on bytecode from a Node that was built for another system. */
export const NODE_BUILD: string = hashContent(
  JSON.stringify([process.version, process.platform, process.arch, process.config]),
).slice(-12);

export const shippedBytecodePath = (bundlePath: string): string => `${bundlePath}.${NODE_BUILD}.v8`;

interface LoadOptions {
  /** Bytecode to prefer to that of the build. */
  ownPath?: string;
  beforeRun?: () => void;
}

/** Loads a bundle. Bytecode that was saved with this same Node halves the time to start. */
export function loadCompiled<Exports>(bundlePath: string, { ownPath, beforeRun }: LoadOptions = {}): Compiled<Exports> {
  // The build escapes whatever is not ASCII.
  const source = borrowFileIfPresent(bundlePath)?.toString('latin1');
  if (source === undefined) throw new Error(`${bundlePath} is missing; install sbt again.`);
  const cachedData = (ownPath && borrowFileIfPresent(ownPath)) || borrowFileIfPresent(shippedBytecodePath(bundlePath));
  const script = new Script(source, { filename: bundlePath, cachedData });
  beforeRun?.();
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(bundlePath), bundlePath);
  return { exports: module.exports, script };
}
