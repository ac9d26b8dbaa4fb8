import type { SchemaGraph } from '@sbtools/schema';
import { parseSql } from '../changes/parse-sql.js';
import { initialState } from './catalog-of.js';
import { FileReplayer } from './file-replayer.js';
import { Recording } from './recording.js';
import { settleNotes } from './settle-notes.js';
import { snapshot } from './snapshot.js';
import type { FoldSettings, FoldState } from './state/fold-state.js';
import type { FoldFile, FoldObserver, FoldResult } from './steps.js';

export function resultOf(state: FoldState): FoldResult {
  let graph: SchemaGraph | undefined;
  return {
    get graph() {
      graph ??= snapshot(state);
      return graph;
    },
    catalog: state.catalog,
    problems: state.memory.problems,
    opaqueBlocks: [...state.memory.opaqueBlocks.values()],
    notes: settleNotes(state),
  };
}

type FoldOptions<File extends FoldFile> = FoldObserver<File> & { base?: SchemaGraph };

/** Folds parsed files on top of a graph, or of a new database. */
export async function foldFiles<File extends FoldFile>(
  files: readonly File[],
  settings: FoldSettings,
  { base, ...observer }: FoldOptions<File> = {},
): Promise<FoldResult> {
  const state = initialState(settings, base);
  const recording = new Recording<File>(state);
  for (const file of files) await new FileReplayer(state, file, recording).fold();
  recording.replay(observer);
  return resultOf(state);
}

/** The same for SQL that has not been parsed. */
export async function foldSql(
  scripts: string | readonly { path: string; sql: string }[],
  settings: FoldSettings,
  options?: FoldOptions<FoldFile>,
): Promise<FoldResult> {
  const files: FoldFile[] = [];
  for (const { path, sql } of typeof scripts === 'string' ? [{ path: 'input.sql', sql: scripts }] : scripts) {
    files.push({ ...(await parseSql(sql, settings)), path, sql });
  }
  return foldFiles(files, settings, options);
}
