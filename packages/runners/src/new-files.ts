import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { compareText } from '@sbtools/schema';
import type { LayoutName, Project } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { writeFileAtomic } from '@sbtools/sdk/files';
import { fitDrafts } from './fit-drafts.js';
import { locateHistory, orderMigrations } from './order.js';
import type { Draft, Folder, NewFile } from './runner.js';
import { compareNumbers } from './shared/names.js';
import { versionsAfter } from './versions.js';

export interface NewMigration {
  version: string;
  /** From the migrations folder. */
  filename: string;
  /** From the project root. */
  path: string;
  /** What it runs, without the runner's markers. */
  sql: string;
  /** All that must be written: the migration, and a down file, journal or options where the runner has them. */
  files: NewFile[];
  /** The one of them that holds the reversal, if the runner has a place for it. */
  downFile?: string;
  /** What the user must know before deploying it. */
  warnings: string[];
}

/**
 * Turns the parts of a change, each of which must commit before the next, into files that the project's runner can run,
 * named as it names them and later than all before. A part may become several files. Nothing is written. Throws
 * RUNNER_CANNOT_RUN when the runner cannot run a part.
 */
export function nextMigrationFiles(
  sources: Folder,
  drafts: readonly Draft[],
  chosen?: LayoutName,
  now = new Date(),
): NewMigration[] {
  const { runner } = locateHistory(sources, chosen);
  let folder = sources;
  const made = fitDrafts(runner, drafts).map(({ draft, warnings }): NewMigration => {
    const { version, files, isLast } = nameNext(folder, runner.layout, { ...draft, name: slugOf(draft.name) }, now);
    // The next part extends the journal or the chain of hashes that this one wrote.
    folder = withFiles(folder, files);
    const filename = files[0]?.filename ?? '';
    const misplaced = `${runner.title} does not sort ${filename} last, so on a new database it runs too early.`;
    return {
      version,
      filename,
      path: posix.join(sources.dir, filename),
      sql: draft.sql,
      files,
      downFile: runner.markers?.down ? filename : files.find((file) => file.filename.endsWith('down.sql'))?.filename,
      warnings: isLast ? warnings : [...warnings, misplaced],
    };
  });
  for (const [index, { filename, warnings }] of made.entries()) {
    if (index === 0 || !runner.sharesTransaction) continue;
    warnings.push(
      `${runner.title} runs all pending files in one transaction, which holds every lock to the end. Deploy ${made[index - 1]?.filename} before ${filename}, or apply them with sbt migrate apply.`,
    );
  }
  return made;
}

function nameNext(
  sources: Folder,
  layout: LayoutName,
  draft: Draft,
  now: Date,
): { version: string; files: NewFile[]; isLast: boolean } {
  const { runner, folder, prefix } = locateHistory(sources, layout);
  const versioned = (some: Folder) => orderMigrations(some, layout).withPrograms.filter(({ version }) => version);
  const versions = versioned(sources).map(({ version }) => version);
  const highest = runner.identity === 'path' ? undefined : versions.toSorted(compareNumbers).at(-1);
  const candidates = [...new Set([highest, versions.at(-1)].filter((last) => last !== undefined))]
    .flatMap((last) => versionsAfter(last, runner, now))
    .filter((version) => runner.identity === 'path' || !versions.includes(version));
  let first: ReturnType<typeof nameNext> | undefined;
  for (const version of candidates.length > 0 ? candidates : versionsAfter(undefined, runner, now)) {
    const files = runner
      .write(version, draft, folder, now)
      .map((file) => ({ ...file, filename: prefix + file.filename }));
    const isLast = versioned(withFiles(sources, files)).at(-1)?.filename === files[0]?.filename;
    if (isLast) return { version, files, isLast };
    first ??= { version, files, isLast };
  }
  return first ?? { version: '', files: [], isLast: false };
}

function withFiles(folder: Folder, added: readonly NewFile[]): Folder {
  const files = new Map(folder.files.map((file) => [file.name, file]));
  for (const { filename: name, content } of added)
    files.set(name, { name, path: posix.join(folder.dir, name), bytes: Buffer.from(content), hash: '' });
  return { ...folder, files: [...files.values()].sort((left, right) => compareText(left.name, right.name)) };
}

/** Writes what `nextMigrationFiles` named, and never over another migration. */
export function writeMigrationFiles(project: Project, migrations: readonly NewMigration[]): void {
  const taken = migrations.find(({ filename }) => existsSync(join(project.migrationsDir, filename)));
  if (taken)
    throw new SbtError('FILE_EXISTS', `${taken.path} has just been written by something else`, {
      hint: 'Run the command again.',
    });
  for (const { filename, content } of migrations.flatMap(({ files }) => files))
    writeFileAtomic(join(project.migrationsDir, filename), content);
  project.reload();
}

const slugOf = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .slice(0, 80)
    .replace(/^_|_$/g, '') || 'migration';
