import type { SourceFile } from '@sbtools/sdk';
import type { Evidence, Folder } from '../runner.js';
import { baseName, isSql } from './names.js';

export const textOf = ({ bytes }: Pick<SourceFile, 'bytes'>): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();

export const countNames = ({ files }: Folder, pattern: RegExp): number =>
  files.filter(({ name }) => pattern.test(name)).length;

/** The SQL files that are in no subfolder. */
export const looseSql = ({ files }: Folder): SourceFile[] =>
  files.filter(({ name }) => !name.includes('/') && isSql(name));

/** Whether more than half of the loose SQL files are so named. An empty folder fits any runner. */
export function mostAreNamed(folder: Folder, pattern: RegExp): boolean {
  const files = looseSql(folder);
  if (files.length === 0) return !folder.files.some(({ name }) => isSql(name));
  return files.filter(({ name }) => pattern.test(name)).length > files.length / 2;
}

/** The nearest manifest of that name which has a match, with the pattern's first group. */
export function findInManifests(
  { manifests = [] }: Folder,
  name: RegExp,
  pattern = /^/,
): { path: string; value?: string } | undefined {
  for (const manifest of manifests) {
    const match = name.test(baseName(manifest.path)) ? pattern.exec(textOf(manifest)) : null;
    if (match) return { path: manifest.path, value: match[1] };
  }
  return undefined;
}

export function namedByManifest(folder: Folder, name: RegExp, pattern?: RegExp): Evidence | undefined {
  const found = findInManifests(folder, name, pattern);
  return found && { strength: 2, reason: `${found.path} names it` };
}

const HEAD_BYTES = 4000;

/** Without its zero bytes, UTF-16 reads as ASCII. */
export const roughText = ({ bytes }: SourceFile, length = bytes.length): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(length, bytes.length))
    .toString('latin1')
    .replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, '');

const SAMPLE = 40;

/** For a runner that wants a marker in every file. A few stray ones do not make a folder that runner's. */
export function markedFiles(folder: Folder, marker: RegExp, shown: string): Evidence | undefined {
  const numbered = looseSql(folder).filter(({ name }) => /^\d/.test(name));
  const files = numbered.length > 0 ? numbered : looseSql(folder);
  const isMarked = (file: SourceFile): boolean => marker.test(roughText(file, HEAD_BYTES));
  const sample = files.length > SAMPLE ? [...files.slice(0, SAMPLE / 2), ...files.slice(-SAMPLE / 2)] : files;
  const count = sample.filter(isMarked).length;
  if (count === 0 || count < sample.length / 2) return undefined;
  return { strength: files.every(isMarked) ? 3 : 2, reason: `its files say ${shown}` };
}
