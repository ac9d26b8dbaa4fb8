import { compareText } from '@sbtools/schema';
import type { Entry, Folder, Runner } from './runner.js';
import { baseName, compareNumbers, isSql, nameOf, REVERSAL } from './shared/names.js';

// A history whose files are all in subfolders, such as one for each year, release or module.

const folderOf = (filename: string): string => filename.slice(0, Math.max(0, filename.lastIndexOf('/')));

/** The one subfolder that holds all the SQL, as Hasura's `default`. */
export function onlySubfolder({ files }: Folder): string | undefined {
  const [only, other] = new Set(files.filter(({ name }) => isSql(name)).map(({ name }) => /^[^/]*\/|/.exec(name)?.[0]));
  return other === undefined && only ? only : undefined;
}

export const inSubfolder = (folder: Folder, prefix: string): Folder => ({
  ...folder,
  dir: `${folder.dir}/${prefix.slice(0, -1)}`,
  files: folder.files.flatMap((file) =>
    file.name.startsWith(prefix) ? { ...file, name: file.name.slice(prefix.length) } : [],
  ),
});

/** The files as if they stood side by side, for detection. */
export const flattened = (folder: Folder): Folder => ({
  ...folder,
  files: folder.files.map((file) => ({ ...file, name: baseName(file.name) })),
});

const isNumbered = (name: string): boolean => /^v?\d/i.test(name);

function comparePaths(left: string, right: string): number {
  const [first, second] = [left.split('/'), right.split('/')];
  const index = first.findIndex((part, place) => part !== second[place]);
  const [one = '', other = ''] = [first[index], second[index]];
  const byNumber = compareNumbers(nameOf(one.replace(/^v/i, '')).version, nameOf(other.replace(/^v/i, '')).version);
  return byNumber || compareText(one, other);
}

/**
 * The runner as it would read these subfolders: by version where no two folders share one, or else folder by folder if
 * the folders are numbered. Undefined when neither gives an order, as for a folder for each kind of database.
 */
export function acrossSubfolders(runner: Runner, folder: Folder): Runner | undefined {
  const sideBySide = { ...runner, ...runner.variant?.(flattened(folder)) };
  const roleOf: Runner['roleOf'] = (filename) => sideBySide.roleOf(baseName(filename));
  const { files } = folder;
  const entries = files.flatMap((file): Entry[] => {
    const role = isSql(file.name) && !REVERSAL.test(file.name) ? roleOf(file.name) : 'support';
    return role === 'support' || 'skipped' in role ? [] : [{ ...role, file }];
  });
  const versioned = entries.filter(({ version }) => version !== '');
  const homes = new Map(versioned.map(({ version, file }) => [version, folderOf(file.name)]));
  const areUnique = versioned.every(({ version, file }) => homes.get(version) === folderOf(file.name));
  const unordered = { skipped: 'nothing in its name or folder gives its place in the order' };
  const write: Runner['write'] = (...parameters) => {
    const home = folderOf(entries.toSorted(compare).findLast(isOrdered)?.file.name ?? '');
    return runner.write(...parameters).map((file) => ({ ...file, filename: `${home}/${file.filename}` }));
  };
  const byFolder = !areUnique || versioned.length <= entries.length / 2;
  const isOrdered = ({ version, file }: Entry): boolean => (byFolder ? isNumbered(file.name) : version !== '');
  const compare: Runner['compare'] = (left, right) =>
    (byFolder ? comparePaths(folderOf(left.file.name), folderOf(right.file.name)) : 0) || runner.compare(left, right);
  const ordered = new Set(entries.filter(isOrdered).map(({ file }) => file.name));
  if (ordered.size <= entries.length / 2) return undefined;
  return {
    ...runner,
    roleOf: (filename) =>
      ordered.has(filename) ? roleOf(filename) : roleOf(filename) === 'support' ? 'support' : unordered,
    compare,
    write,
    // Versions start again in each folder, so only the path tells migrations apart, and no runner's table can.
    ...(byFolder && { identity: 'path', historyTable: undefined, checkFolder: undefined }),
  };
}
