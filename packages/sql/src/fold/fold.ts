import type { SchemaGraph } from '@sbtools/schema';
import { initialState } from './catalog-of.js';
import { FileFolder } from './folder.js';
import { type History, type HistoryFile, lateReader } from './history.js';
import { Recording } from './recording.js';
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
  };
}

interface Folded {
  settings: string;
  done: Promise<{ recording: Recording<HistoryFile>; result: FoldResult }>;
}

/** Several tools of one command look at the same history, which is folded for the first and replayed for each. */
const folded = new WeakMap<History, Folded>();

async function foldOnce({ roles, files, reader }: History, settings: FoldSettings): Folded['done'] {
  const state = initialState(settings);
  const recording = new Recording<HistoryFile>(state);
  if (roles) await new FileFolder(state, roles, reader).fold();
  for (const file of files) await new FileFolder(state, file, reader, recording).fold();
  reader.save();
  return { recording, result: resultOf(state) };
}

/** Applies a history's changes in order, as PostgreSQL would. A broken history gives problems, not an exception. */
export async function foldHistory(
  history: History,
  settings: FoldSettings,
  observer?: FoldObserver<HistoryFile>,
): Promise<FoldResult> {
  const key = JSON.stringify(settings);
  const known = folded.get(history);
  const done = known?.settings === key ? known.done : foldOnce(history, settings);
  folded.set(history, { settings: key, done });
  const { recording, result } = await done;
  if (observer) recording.replay(observer);
  return result;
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
  const recording = new Recording<File>(state);
  for (const file of files) await new FileFolder(state, file, reader, recording).fold();
  recording.replay(observer);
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
