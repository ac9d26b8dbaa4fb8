import { compareText } from '@sbtools/schema';
import type { Entry, FileRole, MigrationName } from '../runner.js';

export const isSql = (filename: string): boolean => /\.sql$/i.test(filename);

/** The reversals that `sbt migrate generate` and people put beside or below a migration. */
export const REVERSAL: RegExp = /(^|\/)down\/|\/(down|undo|rollback)\.sql$/i;

export const baseName = (filename: string): string => filename.slice(filename.lastIndexOf('/') + 1);

/** A migration's file or folder name without its ending. */
export const idOf = (filename: string): string =>
  baseName(filename.replace(/\/(migration|up)\.sql$|(\.up)?\.sql$|\.(go|[cm]?[jt]s)$/i, ''));

/** Splits `0003_add_users` into its version and name. */
export function nameOf(stem: string): MigrationName {
  const [, version = '', name = stem] = /^(\d+(?:[-.]\d+)*)(?:[-_. ]+(.*))?$/s.exec(stem) ?? [];
  return { version, name: version === stem ? '' : name };
}

/** The same, for a runner that takes the leading digits and nothing more for the version. */
export function numberedName(stem: string): MigrationName {
  const [, version = '', name = ''] = /^(\d*)[-_. ]*(.*)$/s.exec(stem) ?? [];
  return { version, name };
}

const NESTED: FileRole = { skipped: 'it is in a subfolder' };

/** For a runner that reads one folder, and in it the names that match. `form` describes those. */
export const flatRole =
  (pattern: RegExp, form: string) =>
  (filename: string): FileRole => {
    if (filename.includes('/')) return NESTED;
    return pattern.test(filename) ? numberedName(idOf(filename)) : { skipped: `its name is not ${form}` };
  };

/** For a runner that gives each migration a folder, with its SQL in `file`. */
export const folderRole =
  (file: string) =>
  (filename: string): FileRole => {
    const [folder = '', inner, deeper] = filename.split('/');
    if (inner === file && deeper === undefined) return nameOf(folder);
    return { skipped: `it is not ${file} in a folder of its own` };
  };

/** Compares the numbers in two texts in turn. */
export function compareNumbers(left: string, right: string): number {
  const [first = [], second = []] = [left, right].map((text) => (text.match(/\d+/g) ?? []).map(BigInt));
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const difference = (first[index] ?? 0n) - (second[index] ?? 0n);
    if (difference !== 0n) return difference > 0n ? 1 : -1;
  }
  return 0;
}

/** Files with no version come last. */
export const byVersion = (left: Entry, right: Entry): number =>
  Number(left.version === '') - Number(right.version === '') || compareNumbers(left.version, right.version);

/** Character by character, so `10_b` comes before `1_a` and `2_c`. */
export const byFilename = (left: Entry, right: Entry): number =>
  compareText(baseName(left.file.name), baseName(right.file.name));
