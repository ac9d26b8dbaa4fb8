import type { SchemaGraph } from '@sbtools/schema';
import { initialState } from './catalog-of.js';
import { FileFolder } from './folder.js';
import { type History, type HistoryFile, lateReader } from './history.js';
import { snapshot } from './snapshot.js';
import type { FoldSettings, FoldState } from './state/fold-state.js';
import type { FoldFile, FoldObserver, FoldResult } from './steps.js';

function resultOf(state: FoldState): FoldResult {
  let graph: SchemaGraph | undefined;
  return {
    get graph() {
      graph ??= snapshot(state);
      return graph;
    },
    catalog: state.catalog,
    problems: state.problems.all,
    opaqueBlocks: [...state.doubts.opaqueBlocks.values()],
    notes: state.notes.settle(),
    finalId: (id) => state.renames.follow(id, 0)(),
  };
}

/** Applies a history's changes in order, as PostgreSQL would. A broken history gives problems, not an exception. */
export async function foldHistory(
  history: History,
  settings: FoldSettings,
  observer: FoldObserver<HistoryFile> = {},
): Promise<FoldResult> {
  const { roles, files, reader } = history;
  const state = initialState(settings);
  if (roles) await new FileFolder(state, roles, reader, {}).fold();
  for (const file of files) await new FileFolder(state, file, reader, observer).fold();
  reader.save();
  return resultOf(state);
}

type FoldOptions<File extends FoldFile> = FoldObserver<File> & { base?: SchemaGraph };

/** Folds parsed files on top of a graph, or of a new database. */
export async function foldFiles<File extends FoldFile>(
  files: readonly File[],
  settings: FoldSettings,
  { base, ...observer }: FoldOptions<File> = {},
): Promise<FoldResult> {
  const state = initialState(settings, base);
  const reader = lateReader({});
  for (const file of files) await new FileFolder(state, file, reader, observer).fold();
  return resultOf(state);
}

/** The same for SQL that has not been parsed. */
export async function foldSql(
  scripts: string | readonly { path: string; sql: string }[],
  settings: FoldSettings,
  options?: FoldOptions<FoldFile>,
): Promise<FoldResult> {
  const { parseSql } = await import('../changes/parse-sql.js');
  const files: FoldFile[] = [];
  for (const { path, sql } of typeof scripts === 'string' ? [{ path: 'input.sql', sql: scripts }] : scripts) {
    files.push({ ...(await parseSql(sql, settings)), path, sql });
  }
  return foldFiles(files, settings, options);
}
