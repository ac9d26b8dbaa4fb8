import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

export function loadBundle<Exports>(
  path: string,
  _options: { cache: boolean },
): { exports: Exports; saveCodeCache(): void } {
  const module = { exports: {} as Exports };
  new Script(readFileSync(path, 'latin1'), { filename: path }).runInThisContext()(module, createRequire(path), path);
  return { exports: module.exports, saveCodeCache() {} };
}
