import { join, posix } from 'node:path';
import { type History, nextMigrationFiles } from '@sbtools/runners';
import type { Project } from '@sbtools/sdk';

/** A migration that fixing adds. It has no name until the whole plan is laid out. */
export interface Part {
  name: string;
  sql: string;
  transactional: boolean;
  /** The whole file, once a later fix has edited it. */
  text?: string;
}

/** All that fixing has changed so far. Nothing in it is on disk. */
export interface Plan {
  /** New contents by path from the project root. */
  edited: ReadonlyMap<string, string>;
  /** What runs straight after a migration, by its path. */
  followers: ReadonlyMap<string, readonly Part[]>;
  /** What runs after the last migration. */
  appended: readonly Part[];
}

export const EMPTY_PLAN: Plan = { edited: new Map(), followers: new Map(), appended: [] };

export interface Layout {
  /** Contents by path from the project root. */
  files: Map<string, string>;
  /** Each added migration by its path, with the migration that it follows. */
  parts: Map<string, { part: Part; after?: string }>;
  /** The paths of all migrations, in the order that the plan needs. */
  order: string[];
  warnings: string[];
}

/** Names the added migrations as the project's runner does. Throws RUNNER_CANNOT_RUN if it cannot run one. */
export function layOut(plan: Plan, project: Project, history: History, now: Date): Layout {
  const sources = project.sources();
  const layout: Layout = { files: new Map(plan.edited), parts: new Map(), order: [], warnings: [] };

  function add(parts: readonly Part[], after: string | undefined, later: ReadonlySet<string>): void {
    const made = [...layout.files].map(([path, text]) => ({
      path,
      name: posix.relative(sources.dir, path),
      bytes: Buffer.from(text),
      hash: '',
    }));
    const files = [...sources.files.filter(({ path }) => !later.has(path) && !layout.files.has(path)), ...made]
      .filter(({ path }) => !later.has(path))
      .sort((left, right) => (left.name < right.name ? -1 : 1));
    // A time long past gives the very next version, which leaves the most room before the following file.
    const named = nextMigrationFiles({ ...sources, files }, parts, history.layout, after ? new Date(0) : now);
    for (const [index, { path, filename, files: written, warnings }] of named.entries()) {
      const part = parts[index];
      for (const file of written) {
        const content = file.filename === filename ? (part?.text ?? file.content) : file.content;
        layout.files.set(posix.join(sources.dir, file.filename), content);
      }
      if (part) layout.parts.set(path, { part, after });
      layout.order.push(path);
      layout.warnings.push(...warnings);
    }
  }

  const paths = history.migrations.map(({ path }) => path);
  for (const [index, path] of paths.entries()) {
    layout.order.push(path);
    const followers = plan.followers.get(path);
    if (followers?.length) add(followers, path, new Set(paths.slice(index + 1)));
  }
  if (plan.appended.length > 0) add(plan.appended, undefined, new Set());
  return layout;
}

export const overlayOf = ({ files }: Layout, { projectRoot }: Project): Map<string, string> =>
  new Map([...files].map(([path, text]) => [join(projectRoot, path), text]));
