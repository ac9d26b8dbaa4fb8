import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { verifyChecksum } from '../src/artifacts/artifact-file.js';
import {
  artifactPath,
  createContext,
  createRegistry,
  isBuiltInArtifact,
  listArtifactDefinitions,
  openProject,
  readFileIfPresent,
} from '../src/index.js';

const made: string[] = [];
afterAll(() => {
  try {
    made.forEach(checkArtifacts);
  } finally {
    for (const folder of made) rmSync(folder, { recursive: true, force: true });
  }
});

/** sbt's own tools publish without validating, so whatever any test made them write is validated here. */
function checkArtifacts(projectRoot: string) {
  for (const { id, version, schema } of listArtifactDefinitions().filter(({ id }) => isBuiltInArtifact(id))) {
    const bytes = readFileIfPresent(artifactPath({ projectRoot }, id, version));
    const artifact = bytes && verifyChecksum(bytes);
    if (artifact) schema.parse(artifact.data());
  }
}

export function writeFiles(root: string, files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** A folder with these files, removed after the test file. */
export function scratch(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'sbt-test-')));
  made.push(root);
  writeFiles(root, files);
  return root;
}

export const migrationFile = (number: number) => `supabase/migrations/${20300101000000 + number}_change.sql`;

/** A Supabase project with one migration for each argument. */
export function supabaseProject(...migrations: (string | Uint8Array)[]) {
  const files = Object.fromEntries(migrations.map((sql, index) => [migrationFile(index + 1), sql]));
  return scratch({ 'supabase/config.toml': 'project_id = "test"\n', ...files });
}

/** What one command would get. Make a new one after changing files. */
export const contextFor = (cwd: string, plugins, options = {}, ui?) =>
  createContext(openProject({ cwd, ...options }), createRegistry(plugins), ui);
