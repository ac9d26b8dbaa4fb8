import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { declaredFiles } from '@sbtools/migrate/desired';
import { artifactPath, BASELINE_FILE, CONFIG_FILE, hashContent, type Project, SCOPE_FILE } from '@sbtools/sdk';
import type { Revision } from './protocol.js';

// File sizes and times, not a watcher: that misses folders made later, and edits on a mounted or shared drive.

const MAX_DEPTH = 5;

export function revisionOf(project: Project): Revision {
  const { projectRoot, migrationsDir } = project;
  const artifact = (id: string, name?: string): string => artifactPath(project, id, '1.0.0', name);
  const stamp = (paths: string[]): string => hashContent(paths.flatMap((path) => stampsOf(path, 0)).join('\n'));
  const settings = [CONFIG_FILE, SCOPE_FILE, BASELINE_FILE, '.env', 'supabase/config.toml', ...declaredPaths(project)];
  return {
    files: stamp([
      migrationsDir,
      join(dirname(migrationsDir), 'roles.sql'),
      ...settings.map((path) => resolve(projectRoot, path)),
    ]),
    intent: stamp([artifact('studio.intent.graph'), artifact('studio.workflow.run', 'workflow-adopt-backend')]),
    proof: stamp([artifact('studio.access.proof')]),
    database: stamp([artifact('studio.apply.log'), resolve(projectRoot, CONFIG_FILE), resolve(projectRoot, '.env')]),
  };
}

function declaredPaths(project: Project): string[] {
  try {
    return declaredFiles(project).map(({ path }) => path);
  } catch {
    return [];
  }
}

function stampsOf(path: string, depth: number): string[] {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`];
    const names =
      depth < MAX_DEPTH ? readdirSync(path).filter((name) => !name.startsWith('.') && name !== 'node_modules') : [];
    return [path, ...names.flatMap((name) => stampsOf(join(path, name), depth + 1))];
  } catch {
    // Absent or unreadable, which the tool that needs it will say.
    return [];
  }
}
