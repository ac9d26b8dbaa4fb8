import { findingOf, isUnread, type Rule, rulesFor } from '@sbtools/rules';
import type { History, HistoryFile, Migration } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import { type CacheStore, compareFindings, type Finding, noStore, type SqlAstData } from '@sbtools/sdk';
import {
  FileReplayer,
  type FoldResult,
  FoldState,
  initialState,
  type ParsedText,
  type Problem,
  parseFile,
  Recording,
  resultOf,
} from '@sbtools/sql/fold';
import { type Checkpoint, Checkpoints } from './checkpoints.js';
import { historyObserver, type Observed } from './history-observer.js';
import type { RuleInputs } from './inputs.js';
import { redacted } from './redact.js';
import { withFinalIds } from './waiver-targets.js';

/** A history after its last statement. Key-shaped literals are redacted. */
export interface FoldedHistory extends Pick<SqlAstData, 'files' | 'opaqueBlocks' | 'notes' | 'waivers'> {
  graph: SchemaGraph;
  /** For looking objects up. It is shared: do not fold more into it. */
  state: FoldState;
  /** About statements, files and the history. */
  findings: Finding[];
}

export interface FoldContext {
  history: History;
  inputs: Pick<RuleInputs, 'settings' | 'config'>;
  rules: readonly Rule[];
  rulesKey: string;
  store: CacheStore;
  /** Parsed files by hash, for an analyzer that outlives one update. */
  parsed: Map<string, ParsedText>;
  /** The migration that is being edited, before which a checkpoint serves best. */
  editedIndex?: number;
}

/** Applies a history's changes in order, as PostgreSQL would. A broken history gives findings, not an exception. */
export async function foldHistory(context: FoldContext): Promise<FoldedHistory> {
  const { history, inputs, rules, store } = context;
  const checkpoints = checkpointsOf(context);
  const start = checkpoints.find();
  const state = await stateAt(start, context);
  const recording = new Recording<HistoryFile>(state);
  const saveAt = store === noStore ? undefined : checkpoints.next(start?.count ?? 0, context.editedIndex);
  let save: ((observed: Observed) => void) | undefined;
  for (const [index, migration] of history.migrations.entries()) {
    if (index < (start?.count ?? 0)) continue;
    await new FileReplayer(state, await fileOf(migration, context), recording).fold();
    if (index + 1 === saveAt) save = checkpoints.begin(saveAt, state.memory);
  }

  const observer = historyObserver(rules, history, inputs, start?.observed);
  let count = start?.count ?? 0;
  recording.replay({
    ...observer,
    onFileEnd(...args) {
      observer.onFileEnd(...args);
      if (++count === saveAt) save?.(observer.observed());
    },
  });

  const { graph, catalog, problems, opaqueBlocks, notes } = resultOf(state);
  const { files, waivers } = observer.observed();
  const aboutHistory = rulesFor('history', rules).flatMap((rule) =>
    [rule.check({ ...history, unread: opaqueBlocks.filter(isUnread) }) || []]
      .flat()
      .map((each) => findingOf(rule, each)),
  );
  return {
    state,
    files,
    findings: [...observer.linter.findings(catalog), ...problems.map(willFail), ...aboutHistory].sort(compareFindings),
    ...redacted({ graph, opaqueBlocks, notes, waivers: waivers.map((waiver) => withFinalIds(waiver, catalog)) }),
  };
}

/** The schema as it stands before the statement at an offset of one migration. */
export async function foldUntil(context: FoldContext, index: number, offset: number): Promise<FoldResult> {
  const start = checkpointsOf(context).find(index);
  const state = await stateAt(start, context);
  for (const migration of context.history.migrations.slice(start?.count ?? 0, index + 1)) {
    const file = await fileOf(migration, context);
    const isLast = migration === context.history.migrations[index];
    const statements = isLast ? file.statements.filter(({ end }) => end < offset) : file.statements;
    await new FileReplayer(state, { ...file, statements }).fold();
  }
  return resultOf(state);
}

type Visit = (state: FoldState, count: number) => void;

/** Shows the schema after each migration, with the number that have run, in two stretches that meet at the checkpoint. */
export class HistoryWalk {
  private readonly start: Checkpoint<Observed> | undefined;
  readonly checkpointKey: string | undefined;

  constructor(private readonly context: FoldContext) {
    this.start = checkpointsOf(context).find();
    this.checkpointKey = this.start?.key;
  }

  afterCheckpoint(visit: Visit): Promise<void> {
    return this.walk(this.start, this.context.history.migrations.length, visit);
  }

  untilCheckpoint(visit: Visit): Promise<void> {
    return this.walk(undefined, this.start?.count ?? 0, visit);
  }

  private async walk(start: Checkpoint<Observed> | undefined, end: number, visit: Visit): Promise<void> {
    const state = await stateAt(start, this.context);
    let count = start?.count ?? 0;
    visit(state, count);
    for (const migration of this.context.history.migrations.slice(count, end)) {
      await new FileReplayer(state, await fileOf(migration, this.context)).fold();
      visit(state, ++count);
    }
  }
}

const checkpointsOf = ({ store, history, inputs, rulesKey }: FoldContext): Checkpoints<Observed> =>
  new Checkpoints(store, history, [inputs, rulesKey]);

async function stateAt(start: Checkpoint<Observed> | undefined, context: FoldContext): Promise<FoldState> {
  const { history, inputs } = context;
  if (start) return new FoldState(inputs.settings, undefined, start.memory);
  const state = initialState(inputs.settings);
  if (history.roles) await new FileReplayer(state, await fileOf(history.roles, context)).fold();
  return state;
}

async function fileOf(migration: Migration, { parsed, inputs }: FoldContext): Promise<HistoryFile> {
  const text = parsed.get(migration.hash) ?? (await parseFile(migration.sql, inputs.settings.postgresVersion));
  parsed.set(migration.hash, text);
  return { ...text, path: migration.path, sql: migration.sql, migration };
}

/** The fold itself finds the statements that PostgreSQL will refuse. */
function willFail({ code, certain, message, fix, objectId, file, line, column, endLine }: Problem): Finding {
  return findingOf(
    { code, severity: certain ? 'error' : 'warning', category: 'broken' },
    { message, fix, objectId, at: { file, line, column, endLine } },
  );
}
