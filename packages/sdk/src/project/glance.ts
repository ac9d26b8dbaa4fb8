import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { readTextIfPresent } from '../files.js';
import { findProjectRoot, isFolder } from './locate.js';
import { CONFIG_FILE } from './state-folder.js';

export interface Glance {
  projectRoot: string;
  /** The migrations folder, if the flag or the config names one. */
  namedDir: string | undefined;
}

/** Most configs have no comments, and then the parser for those is not loaded. */
function settingsIn(text: string): { plugins?: unknown[]; migrations?: string } | undefined {
  try {
    return JSON.parse(text);
  } catch {
    const { parse }: typeof import('jsonc-parser') = createRequire(import.meta.url)('jsonc-parser');
    return parse(text);
  }
}

/**
 * Finds a project as `openProject` does, without loading what validates it. Undefined when only `openProject` can
 * tell what a command would do: the config names plugins, or something cannot be read.
 */
export function glanceAtProject(options: { cwd?: string; migrations?: string }): Glance | undefined {
  try {
    const cwd = resolve(options.cwd ?? '.');
    if (!isFolder(cwd)) return undefined;
    const projectRoot = findProjectRoot(cwd, options.migrations);
    const config = settingsIn(readTextIfPresent(join(projectRoot, CONFIG_FILE)) ?? '{}') ?? {};
    if (config.plugins?.length) return undefined;
    const namedDir = options.migrations === undefined ? config.migrations : resolve(cwd, options.migrations);
    return { projectRoot, namedDir };
  } catch {
    return undefined;
  }
}
