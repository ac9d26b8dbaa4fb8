import { join } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { readTextIfPresent, writeFileAtomic } from '../files.js';
import { CONFIG_FILE, ignoreDerivedFiles, STATE_FOLDER } from '../project/state-folder.js';
import { configJsonSchema } from './config-schema.js';
import { writeSettingsFile } from './settings-file.js';

const SCHEMA_FILE = 'config.schema.json';

/** A setting by its path, such as `api.roles`. Undefined removes it. */
export type ConfigEdit = [path: string, value: unknown];

/** Changes single settings. What else the user wrote, comments included, stays. */
export function editConfig(projectRoot: string, edits: readonly ConfigEdit[]): void {
  const path = join(projectRoot, CONFIG_FILE);
  const before = readTextIfPresent(path);
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  let text = before?.trim() ? before : '{}\n';
  const schemaEdit: ConfigEdit[] = text.includes('"$schema"') ? [] : [['$schema', `./${SCHEMA_FILE}`]];
  for (const [key, value] of [...schemaEdit, ...edits])
    text = applyEdits(text, modify(text, key.split('.'), value, { formattingOptions }));
  if (text !== before) writeFileAtomic(path, text);
  writeSettingsFile(projectRoot, `${STATE_FOLDER}/${SCHEMA_FILE}`, configJsonSchema());
  ignoreDerivedFiles(join(projectRoot, STATE_FOLDER));
}
