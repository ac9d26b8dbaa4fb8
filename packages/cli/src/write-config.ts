import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { orderMigrations } from '@sbtools/runners';
import {
  CONFIG_FILE,
  type Config,
  configJsonSchema,
  ignoreDerivedFiles,
  type Project,
  readTextIfPresent,
  STATE_FOLDER,
  writeFileAtomic,
  writeSettingsFile,
} from '@sbtools/sdk';
import { applyEdits, modify } from 'jsonc-parser';

const SCHEMA_FILE = 'config.schema.json';

/** Adds what is detected and not yet said. What the user wrote, comments included, stays. */
export function writeConfig(project: Project): { config: Config; added: string[] } {
  // Only a folder that nobody named may be missing: a named one is more likely a slip.
  const isNamed = project.options.migrations !== undefined || project.config.migrations !== undefined;
  const sources = project.sources({ allowMissing: !isNamed });
  mkdirSync(project.migrationsDir, { recursive: true });
  // The exposed schemas and the server version are left to config.toml, so that they cannot drift from it.
  const detected: Config = {
    $schema: `./${SCHEMA_FILE}`,
    version: 1,
    migrations: sources.dir,
    layout: orderMigrations(sources, project.config.layout).layout,
    profile: project.settings().profile,
  };
  const missing = Object.entries(detected).filter(([key]) => !Object.hasOwn(project.config, key));

  const path = join(project.projectRoot, CONFIG_FILE);
  let text = readTextIfPresent(path) ?? '{}\n';
  for (const [key, value] of missing) {
    text = applyEdits(text, modify(text, [key], value, { formattingOptions: { insertSpaces: true, tabSize: 2 } }));
  }
  if (missing.length > 0) writeFileAtomic(path, text);
  writeSettingsFile(project.projectRoot, `${STATE_FOLDER}/${SCHEMA_FILE}`, configJsonSchema());
  ignoreDerivedFiles(join(project.projectRoot, STATE_FOLDER));
  return {
    config: { ...detected, ...project.config },
    added: missing.map(([key]) => key).filter((key) => key !== '$schema'),
  };
}
