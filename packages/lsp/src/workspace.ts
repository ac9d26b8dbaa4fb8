import { existsSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import {
  CLIENT_FILE,
  CONFIG_FILE,
  type GlobalOptions,
  isFolder,
  openProject,
  type Project,
  type ToolContext,
} from '@sbtools/sdk';
import { LiveProject } from './live-project.js';

/** Gives a project its tools and plugins. */
export type ContextOpener = (project: Project) => Promise<ToolContext>;

const MARKS = [CONFIG_FILE, 'supabase/config.toml'];
const HISTORY_FOLDER = /^(migrations?|migrate|drizzle)$/;

const isInside = (folder: string, path: string): boolean => !relative(folder, path).startsWith('..');

/** The projects that an editor's files belong to. Each file is looked for from its own folder, so a monorepo can hold several. */
export class Workspace {
  private readonly projects = new Map<string, { live: LiveProject; identity: string }>();

  constructor(
    private readonly openContext: ContextOpener,
    private readonly options: GlobalOptions,
  ) {}

  get all(): LiveProject[] {
    return [...this.projects.values()].map(({ live }) => live);
  }

  /** Undefined for a file that no project has a use for. Throws if the project's config cannot be read. */
  async projectOf(path: string): Promise<LiveProject | undefined> {
    const isSql = /\.sql$/i.test(path);
    const project = isSql || CLIENT_FILE.test(path) ? this.locate(path, isSql) : undefined;
    if (!project || (!isSql && !project.config.clients?.length)) return undefined;
    // Other settings are read again with the files. These decide what a live project is made of.
    const identity = JSON.stringify([project.projectRoot, project.config.plugins]);
    const known = this.projects.get(project.migrationsDir);
    if (known?.identity === identity) return known.live;
    const live = new LiveProject(await this.openContext(project));
    this.projects.set(project.migrationsDir, { live, identity });
    return live;
  }

  /** Lets go of the projects in which no file is open. */
  keepOnly(used: ReadonlySet<LiveProject | undefined>): void {
    for (const [key, { live }] of this.projects) if (!used.has(live)) this.projects.delete(key);
  }

  private locate(path: string, isSql: boolean): Project | undefined {
    const folders = foldersAbove(path);
    const root = folders.find((folder) => MARKS.some((mark) => existsSync(join(folder, mark))));
    const marked = root === undefined ? undefined : openProject({ ...this.options, cwd: root });
    if (marked && isInside(marked.migrationsDir, path)) return marked;
    const migrations = isSql ? folders.slice(0, 2).find((folder) => HISTORY_FOLDER.test(basename(folder))) : undefined;
    if (migrations === undefined) return marked && isFolder(marked.migrationsDir) ? marked : undefined;
    const cwd = dirname(migrations).replace(/[\\/]supabase$/, '');
    return openProject({ ...this.options, cwd, migrations });
  }
}

/** Nearest first, up to the top of the repository. */
function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  if (folder === path) return [];
  return [...(isFolder(folder) ? [folder] : []), ...(existsSync(join(folder, '.git')) ? [] : foldersAbove(folder))];
}
