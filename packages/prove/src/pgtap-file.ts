import { resolve } from 'node:path';
import { type Project, projectPath, readTextIfPresent, SbtError, writeFileAtomic } from '@sbtools/sdk';
import { PGTAP_HEADER } from './report/pgtap.js';

/** Where the tests go, from the project's root. It throws if that would replace a file that sbt did not write. */
export function pgTapPath(project: Project, out: string | undefined): string {
  const usual = project.settings().profile === 'supabase' ? 'supabase/tests/access.test.sql' : 'tests/access.test.sql';
  const path = resolve(project.projectRoot, out ?? usual);
  const shown = projectPath(project.projectRoot, path);
  if (readTextIfPresent(path)?.startsWith(PGTAP_HEADER) === false) {
    throw new SbtError('FILE_EXISTS', `${shown} was not written by sbt, so it is left as it is`, {
      hint: 'Name another file with --out, or move that one away.',
    });
  }
  return shown;
}

export const writePgTap = ({ projectRoot }: Project, path: string, sql: string): void =>
  writeFileAtomic(resolve(projectRoot, path), sql);
