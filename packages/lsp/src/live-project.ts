import { basename, resolve } from 'node:path';
import { type Analyzer, inputsOf, liveSchemaOf, newAnalyzer } from '@sbtools/analyzer';
import { declaredFiles } from '@sbtools/migrate/desired';
import {
  type CacheStore,
  cacheOf,
  type Finding,
  memoryStore,
  overlayTree,
  type Project,
  projectIn,
  projectPath,
  readSourceFile,
  type ToolContext,
} from '@sbtools/sdk';
import type { FoldResult } from '@sbtools/sql/fold';
import { CachedTree } from './cached-tree.js';

/** A declared schema is never run against rows, and its files are loaded in whatever order works. */
const isAboutDeclaration = ({ subject, code }: Finding): boolean =>
  subject === 'schema' || code === 'SYNTAX_ERROR' || code === 'SECRET_IN_MIGRATION';

/** Starts from what the command line has cached, and writes nothing of unsaved text to disk. */
function inMemoryOver(disk: CacheStore): CacheStore {
  const memory = memoryStore();
  return { ...memory, read: (name, key) => memory.read(name, key) ?? disk.read(name, key) };
}

/** A project with an editor's unsaved text laid over it. The language server and the dashboard each keep one alive. */
export class LiveProject {
  readonly store: CacheStore;
  private readonly disk = new CachedTree();
  private readonly unsaved = new Map<string, string>();
  private readonly migrations: Analyzer;
  private readonly declarations: Analyzer;
  private current: { project: Project; declared: string[] } | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(readonly ctx: ToolContext) {
    this.store = inMemoryOver(cacheOf(ctx));
    this.migrations = newAnalyzer(ctx, this.store);
    this.declarations = newAnalyzer(ctx, memoryStore());
  }

  pathOf(absolutePath: string): string {
    return projectPath(this.ctx.projectRoot, absolutePath);
  }

  absolute(path: string): string {
    return resolve(this.ctx.projectRoot, path);
  }

  /** Without text, the file is as it is on disk again. */
  setText(path: string, text: string | undefined): void {
    if (this.unsaved.get(this.absolute(path)) === text) return;
    if (text === undefined) this.unsaved.delete(this.absolute(path));
    else this.unsaved.set(this.absolute(path), text);
    this.current = undefined;
  }

  /** Whether a file or a setting has changed on disk. */
  refresh(): boolean {
    const hasChanged = this.disk.refresh();
    if (hasChanged) this.current = undefined;
    return hasChanged;
  }

  /** The analyzers hold one revision at a time, so questions take turns. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  get project(): Project {
    return this.update().project;
  }

  /** The analyzer of the declared schema for one of its files, and otherwise that of the migrations. */
  analyzerFor(path?: string): Analyzer {
    return this.update().declared.includes(path ?? '') ? this.declarations : this.migrations;
  }

  async findingsIn(path: string): Promise<Finding[]> {
    return this.placedIn(path, await this.analyzerFor(path).findings());
  }

  /** Without waiting for a long search. */
  async quickFindingsIn(path: string): Promise<{ findings: Finding[]; isProvisional: boolean }> {
    const { findings, isProvisional } = await this.analyzerFor(path).quickFindings();
    return { findings: this.placedIn(path, findings), isProvisional };
  }

  /** In a migration, the schema before the statement at the offset. Anywhere else, the final one. */
  async catalogAt(path: string, offset: number): Promise<Pick<FoldResult, 'catalog' | 'graph'>> {
    const analyzer = this.analyzerFor(path);
    if (analyzer === this.migrations && analyzer.history().migrations.some((each) => each.path === path))
      return analyzer.foldAt(path, offset);
    const { state, graph } = await analyzer.folded();
    return { catalog: state.catalog, graph };
  }

  private placedIn(path: string, all: readonly Finding[]): Finding[] {
    const findings = all.filter(({ file }) => file === path);
    return this.analyzerFor(path) === this.declarations ? findings.filter(isAboutDeclaration) : findings;
  }

  private update(): NonNullable<LiveProject['current']> {
    if (this.current) return this.current;
    const project = projectIn(this.ctx, overlayTree(this.disk, new Map(this.unsaved)));
    const inputs = inputsOf(project);
    this.migrations.update({ ...inputs, live: liveSchemaOf(this.ctx) });
    const isSqlOutside = (place: string): boolean => /\.sql$/i.test(place) && !place.startsWith(project.migrationsDir);
    const declared = [...this.unsaved.keys()].some(isSqlOutside) ? declaredFiles(project).map(({ path }) => path) : [];
    const drafts = declared.map((path) =>
      readSourceFile(project.projectRoot, this.absolute(path), basename(path), project.tree),
    );
    if (drafts.length > 0)
      this.declarations.update({
        ...inputs,
        sources: { ...inputs.sources, files: [], hash: '' },
        drafts,
        clients: undefined,
      });
    this.current = { project, declared };
    return this.current;
  }
}
