import * as z from 'zod';
import { readSettingsFile, writeSettingsFile } from '../config/settings-file.js';
import type { FileTree } from './file-tree.js';
import { SCOPE_FILE } from './state-folder.js';

export const scopeSchema = z.looseObject({
  version: z.literal(1).default(1),
  /** The status that a person chose, by object id. It overrides the score. */
  entities: z.record(z.string(), z.enum(['managed', 'assisted', 'excluded'])).default({}),
});
export type Scope = z.infer<typeof scopeSchema>;

export function readScope({ projectRoot, tree }: { projectRoot: string; tree?: FileTree }): Scope {
  return readSettingsFile(projectRoot, SCOPE_FILE, scopeSchema, tree) ?? { version: 1, entities: {} };
}

export function writeScope({ projectRoot }: { projectRoot: string }, scope: Scope): void {
  const entries = Object.entries(scope.entities).sort(([left], [right]) => (left < right ? -1 : 1));
  writeSettingsFile(projectRoot, SCOPE_FILE, { ...scope, entities: Object.fromEntries(entries) });
}

export const excludedIds = (scope: Scope): string[] =>
  Object.keys(scope.entities).filter((id) => scope.entities[id] === 'excluded');
