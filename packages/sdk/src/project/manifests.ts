import { dirname, join, relative } from 'node:path';
import { projectPath } from '../files.js';
import { hashContent } from '../hash.js';
import { type FileTree, readTreeText } from './file-tree.js';
import type { SourceFile } from './sources.js';

/** A runner's own settings, which are kept whole. */
const RUNNER_CONFIG =
  /^(drizzle\.config\.\w+|flyway\.(conf|toml)|diesel\.toml|sqlx\.toml|dbconfig\.yml|tern\.conf|\.gmrc(\.c?js)?)$/;

/** Of these only the lines about a runner are kept, so that updating another dependency repeats no analysis. */
const PACKAGE_MANIFEST = /^(package\.json|Cargo\.toml|go\.mod|pom\.xml|build\.gradle(\.kts)?|application\.properties)$/;
const ABOUT_RUNNER = /prisma|dbmate|-migrate|flyway|diesel|sqlx|pressly\/goose|jackc\/tern/i;

/** The files that say which runner a folder is for: those in it and above it, up to the project's root, nearest first. */
export function readManifests(projectRoot: string, migrationsDir: string, tree: FileTree): SourceFile[] {
  const folders = [migrationsDir];
  const isInside = !relative(projectRoot, migrationsDir).startsWith('..');
  for (let folder = migrationsDir; isInside && relative(projectRoot, folder) !== '' && dirname(folder) !== folder; ) {
    folder = dirname(folder);
    folders.push(folder);
  }
  return folders.flatMap((folder) =>
    (tree.list(folder) ?? [])
      .filter(({ name, isFolder }) => !isFolder && (RUNNER_CONFIG.test(name) || PACKAGE_MANIFEST.test(name)))
      .sort((left, right) => (left.name < right.name ? -1 : 1))
      .flatMap(({ name }) => {
        const isWhole = RUNNER_CONFIG.test(name);
        const lines = (readTreeText(tree, join(folder, name)) ?? '').split(/\r?\n/);
        const kept = lines.filter((line) => isWhole || (ABOUT_RUNNER.test(line) && !/^\s*(#|\/\/)/.test(line)));
        const bytes = Buffer.from(kept.join('\n'));
        const path = projectPath(projectRoot, join(folder, name));
        return kept.length > 0 ? [{ path, name, bytes, hash: hashContent(bytes) }] : [];
      }),
  );
}
