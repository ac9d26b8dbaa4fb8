import { migrationOf, orderMigrations } from '@sbtools/runners';
import { quoteLiteral } from '@sbtools/schema';
import { ranWithAutoExposure } from '@sbtools/schema/supabase-platform';
import type { Project, ReplayResult } from '@sbtools/sdk';
import { type Statement, splitStatements } from '@sbtools/sql/text';
import type { Adapter } from '../adapter.js';
import { EMBEDDED_CRASHED } from '../embedded/errors.js';
import { autoExposureSql } from '../supabase/install.js';
import { failureAt, replayError } from './failures.js';
import { FileRunner, type ReplayStatement } from './file-runner.js';

export interface Replayable {
  path: string;
  sql: string;
  /** False runs every statement in a transaction of its own. */
  transactional?: boolean;
  /** Makes a table that its runner would have made before it. */
  setUpSql?(): string | undefined;
}

export interface ReplayOptions {
  /**
   * Builds as much of the schema as it can: a statement that fails is skipped, and a role or extension that is taken
   * for granted is provided. Without it, the replay stops at the first failure.
   */
  keepGoing?: boolean;
  onFile?(path: string): void;
  /** SQL to run before a file. */
  setUpFor?(path: string): string | undefined;
}

/** SQL after which the next file starts as the first one did, as it does under a runner. */
async function resetFor(adapter: Adapter): Promise<string> {
  const [session] = await adapter.query<{ search_path: string }>('show search_path');
  const path = `select pg_catalog.set_config('search_path', ${quoteLiteral(session?.search_path ?? '')}, false)`;
  return `reset session authorization; reset role; reset all; discard temp; ${path}`;
}

/** Of psql's commands only \copy with inline rows changes a database. */
function statementsOf(sql: string): (ReplayStatement & Pick<Statement, 'line' | 'column'>)[] {
  return splitStatements(sql).flatMap(({ kind, text, line, column, copyData }) => {
    if (!copyData) return kind === 'sql' ? [{ text, line, column }] : [];
    return [{ text: text.replace(/^\\/, ''), line, column, copyData: sql.slice(copyData.start, copyData.end) }];
  });
}

/** Runs files in order, each in one transaction where it can be. An error of SQL is reported, not thrown. */
export async function replayMigrations(
  adapter: Adapter,
  migrations: readonly Replayable[],
  { keepGoing = false, onFile, setUpFor }: ReplayOptions = {},
): Promise<ReplayResult> {
  const result: ReplayResult = { applied: 0, failures: [], assumed: [] };
  const reset = await resetFor(adapter);
  const onAssumed = (what: string): number => result.assumed.push(what);
  for (const { path, sql, transactional = true, setUpSql } of migrations) {
    onFile?.(path);
    const runnerTable = setUpSql?.();
    // It fails when the table is there already. Any other cause shows in the file that needs it.
    if (runnerTable) await adapter.exec(runnerTable).catch(() => {});
    const setUp = setUpFor?.(path);
    if (setUp) await adapter.exec(setUp);
    const runner = new FileRunner<ReturnType<typeof statementsOf>[number]>(adapter, {
      transactional,
      keepGoing,
      onAssumed,
    });
    await runner.run(statementsOf(sql));
    const failures = runner.failures.map(({ statement, error }) => failureAt(path, statement, error));
    const crash = failures.find(({ code }) => code === EMBEDDED_CRASHED);
    if (crash) throw replayError(crash);
    await adapter.exec(reset);
    result.failures.push(...failures);
    if (failures.length === 0) result.applied++;
    else if (!keepGoing) break;
  }
  return result;
}

/** `supabase/roles.sql`, if there is one. */
export function rolesFile(project: Pick<Project, 'sources'>): Replayable[] {
  const { roles } = project.sources({ allowMissing: true });
  return roles ? [migrationOf(roles)] : [];
}

/** Runs `supabase/roles.sql` and then the project's migrations. */
export function replayHistory(
  adapter: Adapter,
  project: Pick<Project, 'sources' | 'config'> & Partial<Pick<Project, 'settings'>>,
  options?: ReplayOptions,
): Promise<ReplayResult> {
  const { migrations } = orderMigrations(project.sources(), project.config.layout);
  const settings = project.settings?.();
  let isExposing = false;
  // On the hosted project, tables from before auto-exposure was turned off have kept their grants.
  const setUpFor = (path: string): string | undefined => {
    const wasExposing = isExposing;
    isExposing = settings?.autoExposeNewTables === false && ranWithAutoExposure(path, settings.autoExposedThrough);
    return isExposing === wasExposing ? undefined : autoExposureSql(isExposing);
  };
  return replayMigrations(adapter, [...rolesFile(project), ...migrations], { setUpFor, ...options });
}
