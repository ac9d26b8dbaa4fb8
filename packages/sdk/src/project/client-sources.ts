import { join, resolve } from 'node:path';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { hashContent } from '../hash.js';
import { diskTree } from './file-tree.js';
import type { Project } from './project.js';
import type { SourceFile } from './sources.js';
import { CONFIG_FILE } from './state-folder.js';

export const CLIENT_FILE = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;
/** Tests make calls that are meant to fail. */
const NOT_DEPLOYED = /\.(d|min|test|spec|stories|cy)\.[cm]?[jt]sx?$/;
const NEVER_ENTERED = /^(\.|node_modules$|__(tests|mocks)__$)/;
/** Deeper in a package, a folder of such a name can be a route. */
const NOT_ENTERED_AT_TOP = /^(dist|build|out|coverage|vendor|tests?|e2e|cypress|playwright)$/;
/** A larger file was made by a program. */
const MAX_BYTES = 1024 * 1024;

/** An editor reads the same buffers again on each keystroke. */
const hashes = new WeakMap<Buffer, string>();

/** The application's code, in the folders that config lists as `clients`. Undefined if it lists none. */
export function readClientSources({ projectRoot, config, tree }: Project): SourceFile[] | undefined {
  if (!config.clients?.length) return undefined;
  const files = new Map<string, SourceFile>();
  const entered = new Set<string>();
  function enter(folder: string, isTop: boolean): boolean {
    const entries = tree.list(folder);
    if (!entries || entered.has(tree.realPath(folder))) return entries !== undefined;
    entered.add(tree.realPath(folder));
    const isPackage = isTop || entries.some(({ name }) => name === 'package.json' || name === 'config.toml');
    for (const { name, isFolder } of entries) {
      const place = join(folder, name);
      if (NEVER_ENTERED.test(name)) continue;
      if (isFolder && !(isPackage && NOT_ENTERED_AT_TOP.test(name))) enter(place, false);
      if (isFolder || !CLIENT_FILE.test(name) || NOT_DEPLOYED.test(name)) continue;
      const bytes = (tree.sizeOf(place) ?? Number.POSITIVE_INFINITY) <= MAX_BYTES ? tree.read(place) : undefined;
      if (!bytes) continue;
      const [path, hash] = [projectPath(projectRoot, place), hashes.get(bytes) ?? hashContent(bytes)];
      hashes.set(bytes, hash);
      files.set(path, { path, name, bytes, hash });
    }
    return true;
  }
  for (const folder of config.clients) {
    // An earlier commit may not have had the folder yet.
    if (enter(resolve(projectRoot, folder), true) || tree !== diskTree) continue;
    throw new SbtError('INVALID_CONFIG', `"clients" lists ${folder}, which is not a folder`, {
      hint: `Correct it in ${CONFIG_FILE}. Paths are from the project root.`,
    });
  }
  return [...files.values()].sort((left, right) => (left.path < right.path ? -1 : 1));
}
