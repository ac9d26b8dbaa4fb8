import { createRequire } from 'node:module';
import { join } from 'node:path';
import { readTextIfPresent } from '../files.js';
import { CONFIG_FILE } from './state-folder.js';

/** The config as written, without loading what validates it. */
export function peekAtConfig(projectRoot: string): { migrations?: unknown } {
  const text = readTextIfPresent(join(projectRoot, CONFIG_FILE)) ?? '{}';
  try {
    return JSON.parse(text) ?? {};
  } catch {
    // Most configs have no comments, and then the parser for those is not loaded.
    const { parse }: typeof import('jsonc-parser') = createRequire(import.meta.url)('jsonc-parser');
    return parse(text) ?? {};
  }
}
