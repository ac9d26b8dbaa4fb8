import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomic } from '../files.js';

export const STATE_FOLDER = '.sbt';
export const CONFIG_FILE = `${STATE_FOLDER}/config.json`;
export const SCOPE_FILE = `${STATE_FOLDER}/scope.json`;
export const BASELINE_FILE = `${STATE_FOLDER}/baseline.json`;

/** Call before writing derived files under `.sbt`, so that they stay out of git. */
export function ignoreDerivedFiles(stateDir: string): void {
  const path = join(stateDir, '.gitignore');
  if (!existsSync(path)) writeFileAtomic(path, 'artifacts/\ncache/\nlocal-db*\n');
}
