import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gitBytes } from '../git.js';

const PATHSPECS = ['*.sql', '*migrat*', '*alembic*', '*supabase/config.toml'].map((glob) => `:(icase)${glob}`);
const WANTED = /\.sql$|migrat|alembic|supabase\/config\.toml$/i;
const THIRD_PARTY = /(^|\/)(node_modules|vendor|third[-_]party|site-packages|venv|deps|\.[^/]+)\//;

/** Outside git the folder may be a home directory, so the walk is bounded. */
const MAX_FOLDERS = 5000;

/** The files below `root` that may belong to a migration history, from `root` and with forward slashes. */
export function listCandidateFiles(root: string): string[] {
  return (listWithGit(root) ?? walk(root)).filter((path) => !THIRD_PARTY.test(path)).sort();
}

/** Git leaves out what is ignored, such as copies of the migrations in build output. */
function listWithGit(root: string): string[] | undefined {
  if (!existsSync(join(root, '.git'))) return undefined;
  try {
    const listing = gitBytes(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard', ...PATHSPECS]);
    // The index still lists a file that was deleted or moved.
    return (
      listing && [...new Set(listing.toString().split('\0'))].filter((path) => path && existsSync(join(root, path)))
    );
  } catch {
    return undefined;
  }
}

function walk(root: string): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const [index, folder] of folders.entries()) {
    if (index >= MAX_FOLDERS) break;
    const entries = entriesOf(join(root, folder));
    const isOtherRepository = folder !== '' && entries.some(({ name }) => name === '.git');
    for (const entry of isOtherRepository ? [] : entries) {
      const path = folder + entry.name;
      if (entry.isDirectory() && !THIRD_PARTY.test(`${path}/`)) folders.push(`${path}/`);
      else if (!entry.isDirectory() && WANTED.test(path)) files.push(path);
    }
  }
  return files;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
