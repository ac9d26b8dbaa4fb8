import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CONFIG_FILE, type GlobalOptions, openProject } from '@sbtools/sdk';
import { askForHistory } from './init/choose-folder.js';
import type { Terminal } from './terminal/terminal.js';

/** The options that name the history which the user picks. Undefined where nobody can be asked. */
export async function askWhichHistory(options: GlobalOptions, terminal: Terminal): Promise<GlobalOptions | undefined> {
  const project = openProject(options);
  const ui = terminal.uiFor(project);
  if (!ui.interactive || options.yes || !project.search) return undefined;
  const migrations = join(project.projectRoot, await askForHistory(project.search.histories, ui));
  // The history's package may have a config of its own.
  const own = openProject({ cwd: dirname(migrations), migrations });
  if (existsSync(join(own.projectRoot, CONFIG_FILE))) return { ...options, cwd: own.projectRoot, migrations };
  ui.note('sbt init remembers the choice.');
  return { ...options, migrations };
}
