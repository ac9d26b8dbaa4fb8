import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { LayoutName, MigrationSources, Project, SourceFile } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { writeFileAtomic } from '@sbtools/sdk/files';
import { LAYOUT_BY_NAME } from './detect.js';
import { JOURNAL } from './drizzle.js';
import { compareVersions, type Draft, type NewFile } from './layout.js';
import { orderMigrations } from './order.js';

export interface NewMigration {
  version: string;
  /** From the migrations folder. */
  filename: string;
  /** From the project root. */
  path: string;
  /** All that must be written: the migration, and a down file or journal where the layout has one. */
  files: NewFile[];
}

/** Names new migrations as the project's layout does, each later than all before it. Nothing is written. */
export function nextMigrationFiles(
  sources: MigrationSources,
  drafts: readonly Draft[],
  chosen?: LayoutName,
  now = new Date(),
): NewMigration[] {
  const { layout, migrations } = orderMigrations(sources, chosen);
  const { write, order } = LAYOUT_BY_NAME[layout];
  const versions = migrations.map(({ version }) => version).filter(Boolean);
  let last = versions.sort((left, right) => compareVersions(left, right, order)).at(-1);
  let existing: readonly SourceFile[] = sources.files;
  return drafts.map((draft) => {
    const version = versionAfter(last, layout, now);
    const files = write(version, { ...draft, name: slugOf(draft.name) }, existing);
    last = version;
    // The next draft extends the journal that this one wrote.
    const journals = files.filter(({ filename }) => filename === JOURNAL);
    existing = [
      ...journals.map(({ content }) => ({ path: JOURNAL, name: JOURNAL, bytes: Buffer.from(content), hash: '' })),
      ...existing,
    ];
    const filename = files[0]?.filename ?? '';
    return { version, filename, path: posix.join(sources.dir, filename), files };
  });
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

const stampOf = (time: Date): string => time.toISOString().replace(/\D/g, '').slice(0, 14);

function versionAfter(last: string | undefined, layout: LayoutName, now: Date): string {
  const stamp = stampOf(now);
  if (last === undefined) return { drizzle: '0000', flyway: '1' }[layout as string] ?? stamp;
  const { order } = LAYOUT_BY_NAME[layout];
  const digits = (layout === 'flyway' ? last.replace(/\..*/, '') : last).replace(/\D/g, '');
  const isCounter = digits.length < 8 && layout !== 'supabase' && layout !== 'prisma';
  if (!isCounter && compareVersions(stamp, digits, order) > 0 && !stamp.startsWith(digits)) return stamp;
  const time = new Date(digits.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3T$4:$5:$6Z'));
  if (digits.length === 14 && !Number.isNaN(time.getTime())) return stampOf(new Date(time.getTime() + 1000));
  const next = String(BigInt(digits) + 1n).padStart(digits.length, '0');
  // In text order 100 comes before 99.
  return compareVersions(next, digits, order) > 0 ? next : `${digits}1`;
}
