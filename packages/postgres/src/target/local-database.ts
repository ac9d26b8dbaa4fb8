import { existsSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ignoreDerivedFiles, type Project, readTextIfPresent, STATE_FOLDER, type Ui } from '@sbtools/sdk';
import { type Adapter, using } from '../adapter.js';
import { lockFolder } from '../embedded/folder-lock.js';
import { embeddedVersionFor, statedVersion } from '../embedded/version.js';
import { replayError } from '../replay/failures.js';
import { replayMigrations, rolesFile } from '../replay/replay.js';
import { EMBEDDED_REWRITES } from '../shadow/extension-rewrites.js';
import { rewriting } from '../shadow/rewriting.js';
import { installPlatform } from '../shadow/with-shadow.js';
import { EMBEDDED_LABEL } from './resolve-target.js';

const LOCAL_DATABASE = `${STATE_FOLDER}/local-db`;
const WAIT_MILLISECONDS = 60_000;

export const localDatabaseExists = ({ projectRoot }: Pick<Project, 'projectRoot'>): boolean =>
  existsSync(join(projectRoot, LOCAL_DATABASE));

/** Runs `work` on the project's persistent embedded database, which no other process can open meanwhile. */
export async function withLocalDatabase<Result>(
  project: Project & { ui?: Ui },
  work: (adapter: Adapter) => Promise<Result>,
): Promise<Result> {
  const folder = join(project.projectRoot, LOCAL_DATABASE);
  ignoreDerivedFiles(dirname(folder));
  const onWait = (): void => project.ui?.progress(`Waiting for another sbt to finish with ${LOCAL_DATABASE}`);
  const release = await lockFolder(folder, { waitMilliseconds: WAIT_MILLISECONDS, onWait });
  try {
    if (!localDatabaseExists(project)) await create(project, folder);
    const [stored, wanted] = [
      Number(readTextIfPresent(join(folder, 'PG_VERSION'))),
      embeddedVersionFor(statedVersion(project)),
    ];
    if (stored < wanted)
      project.ui?.warn(
        `${LOCAL_DATABASE} stays on PostgreSQL ${stored}. To replace it with an empty one on ${wanted}, run sbt migrate reset.`,
      );
    return await using(await open(project, folder), work);
  } finally {
    release();
  }
}

/** Sets the embedded database aside while `rebuild` makes a new one, and puts it back if that fails. */
export async function replaceLocalDatabase<Result>(project: Project, rebuild: () => Promise<Result>): Promise<Result> {
  const folder = join(project.projectRoot, LOCAL_DATABASE);
  const previous = `${folder}.previous`;
  async function move(from: string, to: string): Promise<void> {
    ignoreDerivedFiles(dirname(folder));
    const release = await lockFolder(folder, { waitMilliseconds: WAIT_MILLISECONDS });
    try {
      rmSync(to, { recursive: true, force: true });
      if (existsSync(from)) renameSync(from, to);
    } finally {
      release();
    }
  }
  await move(folder, previous);
  try {
    const result = await rebuild();
    rmSync(previous, { recursive: true, force: true });
    return result;
  } catch (error) {
    await move(previous, folder);
    throw error;
  }
}

async function open(project: Project, folder: string): Promise<Adapter> {
  const { cacheDir, settings } = project;
  const { openEmbedded } = await import('../embedded/open.js');
  const label = `${EMBEDDED_LABEL} in ${LOCAL_DATABASE}`;
  return rewriting(
    await openEmbedded({
      label,
      profile: settings().profile,
      cacheDir,
      folder,
      postgresVersion: statedVersion(project),
    }),
    EMBEDDED_REWRITES,
  );
}

/** It is set up under another name, so that an interruption leaves no half-made database to be opened later. */
async function create(project: Project, folder: string): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  await using(await open(project, draft), async (adapter) => {
    await installPlatform(adapter, project.settings().profile, project);
    const [failure] = (await replayMigrations(adapter, rolesFile(project))).failures;
    if (failure) throw replayError(failure);
  });
  renameSync(draft, folder);
}
