import { existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText, readFileIfPresent } from '../files.js';
import { logged } from './read-log.js';

export interface TreeEntry {
  name: string;
  isFolder: boolean;
}

/**
 * The files of a project: on disk, in a commit or in an editor. All that a verdict depends on is read through one, so
 * that any revision can be checked. Paths are absolute, and links are followed.
 */
export interface FileTree {
  read(path: string): Buffer | undefined;
  /** Undefined if there is no such file. */
  sizeOf(path: string): number | undefined;
  /** Undefined if there is no such folder. */
  list(folder: string): TreeEntry[] | undefined;
  /** Tells apart folders that links give several names. */
  realPath(folder: string): string;
}

/** A path below a file is absent, and not an error. */
const statOf = (path: string): Stats | undefined =>
  existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;

function listFolder(folder: string): TreeEntry[] | undefined {
  if (!statOf(folder)?.isDirectory()) return undefined;
  return readdirSync(folder, { withFileTypes: true }).map((entry) => ({
    name: entry.name,
    isFolder: (entry.isSymbolicLink() ? statOf(join(folder, entry.name)) : entry)?.isDirectory() === true,
  }));
}

export const diskTree: FileTree = {
  read: (path) => logged(['read', path], readFileIfPresent(path)),
  sizeOf(path) {
    const stats = statOf(path);
    return logged(['sizeOf', path], stats?.isFile() ? stats.size : undefined);
  },
  list: (folder) => logged(['list', folder], listFolder(folder)),
  realPath: (folder) => logged(['realPath', folder], realpathSync(folder)),
};

export function kindOf(path: string): 'folder' | 'file' | undefined {
  const stats = statOf(path);
  return logged(['kindOf', path], stats && (stats.isDirectory() ? 'folder' : 'file'));
}

/** Differs once a file, or a folder's list of names, has been written to. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return logged(['stampOf', path], stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'absent');
}

export const emptyTree: FileTree = {
  read: () => undefined,
  sizeOf: () => undefined,
  list: () => undefined,
  realPath: (folder) => folder,
};

/** A tree with some files replaced or added, such as an editor's unsaved ones. */
export function overlayTree(base: FileTree, files: ReadonlyMap<string, string | Uint8Array>): FileTree {
  const read = (path: string): Buffer | undefined => {
    const content = files.get(path);
    return content === undefined ? undefined : Buffer.from(content);
  };
  return {
    read: (path) => read(path) ?? base.read(path),
    sizeOf: (path) => read(path)?.length ?? base.sizeOf(path),
    list(folder) {
      const listed = base.list(folder);
      const entries = new Map(listed?.map((entry) => [entry.name, entry]));
      const prefix = join(folder, '/');
      for (const path of files.keys()) {
        const [name, below] = path.startsWith(prefix) ? path.slice(prefix.length).split(/[\\/]/) : [];
        if (name) entries.set(name, { name, isFolder: below !== undefined });
      }
      return listed || entries.size > 0 ? [...entries.values()] : undefined;
    },
    realPath: (folder) => (base.list(folder) ? base.realPath(folder) : folder),
  };
}

/** A settings file as text. */
export function readTreeText(tree: FileTree, path: string): string | undefined {
  const bytes = tree.read(path);
  return bytes && decodeText(bytes);
}
