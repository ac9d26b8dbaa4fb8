import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { USUAL_HEADER_BYTES, unseal } from '@sbtools/sdk/artifacts/sealed-file';
import { readFileIfPresent, readStartIfPresent } from '@sbtools/sdk/files';
import { hashContent } from '@sbtools/sdk/hash';
import { isFolder, supabaseConfigPaths } from '@sbtools/sdk/project/locate';
import { BASELINE_FILE, CONFIG_FILE, SCOPE_FILE, STATE_FOLDER } from '@sbtools/sdk/project/state-folder';

/** What a release check writes. Every other artifact counts as something that it may read. */
const RESULTS = [
  'studio.sql.ast',
  'studio.rls.report',
  'studio.rls.plan',
  'studio.rpc.plan',
  'studio.migration.lint',
  'studio.release.gate',
  'studio.workflow.run',
];

const foldersIn = (folder: string): string[] =>
  (isFolder(folder) ? readdirSync(folder).sort() : []).filter((name) => isFolder(join(folder, name)));

function hashPaths(paths: string[], read = readFileIfPresent): string {
  const hashes = paths.map((path) => {
    const bytes = read(path);
    return [path, bytes && hashContent(bytes)];
  });
  return hashContent(JSON.stringify(hashes));
}

function artifactFiles(projectRoot: string, isWanted: (id: string) => boolean): string[] {
  const root = join(projectRoot, STATE_FOLDER, 'artifacts');
  return foldersIn(root)
    .filter(isWanted)
    .flatMap((id) => foldersIn(join(root, id)).map((version) => join(root, id, version)))
    .flatMap((folder) => ['latest.json', 'workflow-release-check.json'].map((name) => join(folder, name)));
}

/** A hash of every file, other than the migrations, that can bear on a verdict. */
export const hashSurroundings = (projectRoot: string, migrationsDir: string): string =>
  hashPaths([
    ...[CONFIG_FILE, SCOPE_FILE, BASELINE_FILE].map((file) => join(projectRoot, file)),
    ...supabaseConfigPaths(projectRoot, migrationsDir),
    ...artifactFiles(projectRoot, (id) => !RESULTS.includes(id)),
  ]);

const resultFiles = (projectRoot: string): string[] => artifactFiles(projectRoot, (id) => RESULTS.includes(id));

/** A hash of the files that a release check leaves. Their headers hold the hashes of their data. */
export const hashResults = (projectRoot: string): string =>
  hashPaths([join(projectRoot, STATE_FOLDER, '.gitignore'), ...resultFiles(projectRoot)], (path) =>
    readStartIfPresent(path, USUAL_HEADER_BYTES),
  );

export const areResultsWhole = (projectRoot: string): boolean =>
  resultFiles(projectRoot)
    .map(readFileIfPresent)
    .every((bytes) => !bytes || unseal(bytes) !== undefined);
