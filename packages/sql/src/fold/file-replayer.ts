import { qualifiedName } from '@sbtools/schema';
import type { Change, ParsedStatement, Program } from '../changes/model/index.js';
import { parseBody, parseSql } from '../changes/parse-sql.js';
import { wordsIn } from '../changes/words.js';
import { loadParser } from '../text/index.js';
import { applyChange, definesObjects } from './apply-change.js';
import { withAssumedRelations } from './assumed-relations.js';
import { followAutoExposure } from './auto-exposure.js';
import { endFile } from './objects/session.js';
import { type Frame, type Host, Interpreter } from './procedural/interpreter.js';
import { classOid } from './procedural/oids.js';
import { fields } from './procedural/values.js';
import { Variables } from './procedural/variables.js';
import type { Recording } from './recording.js';
import { pruneNotes } from './settle-notes.js';
import { idOfReference } from './state/dependants.js';
import { emptyOutcome, type FoldState } from './state/fold-state.js';
import { Raised } from './state/problems.js';
import type { FoldFile } from './steps.js';

/** The reason of an opaque block that was read, though it may not run. */
export const RUNS_CONDITIONALLY = 'It runs under a condition that only the database can decide';

/** Folds one file into a state, recording each change. */
export class FileReplayer<File extends FoldFile> implements Host {
  private outer: ParsedStatement = { line: 1, column: 1, endLine: 1, start: 0, end: 0, changes: [] };
  private interpreter = new Interpreter(this);
  /** A file can call one function thousands of times. */
  private readonly programs = new Map<string, Promise<Program | undefined>>();

  constructor(
    readonly state: FoldState,
    private readonly file: File,
    private readonly recording?: Recording<File>,
  ) {}

  async readSql(sql: string): Promise<ParsedStatement[]> {
    return (await parseSql(sql)).statements;
  }

  readBody(body: string, language: string): Promise<Program | undefined> {
    const key = `${language} ${body}`;
    const program = this.programs.get(key) ?? parseBody(body, language);
    this.programs.set(key, program);
    return program;
  }

  async fold(): Promise<void> {
    const { state, file } = this;
    state.catalog.session.parser = await loadParser();
    const frame: Frame = { source: () => file.sql, variables: new Variables(), depth: 0 };
    state.here = { file: file.path, line: 1 };
    followAutoExposure(state, file.path);
    const firstNote = state.memory.notes.length;
    for (const statement of file.statements) {
      this.outer = statement;
      // Most statements need no waiting, and an await for each would cost more than they do.
      const running = this.runStatement(statement, frame);
      if (running) await this.settle(running);
    }
    this.recording?.fileEnded(file);
    endFile(state);
    pruneNotes(state, firstNote);
  }

  private async settle(running: Promise<void>): Promise<void> {
    try {
      await running;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.moveTo(this.outer);
      this.recordOpaque(error);
    }
    this.interpreter = new Interpreter(this);
  }

  private recordOpaque(error: unknown): void {
    const reason = `The statement could not be followed: ${error instanceof Error ? error.message : error}`;
    this.state.opaqueSql.opaque(reason, wordsIn(this.file.sql.slice(this.outer.start, this.outer.end)));
  }

  moveTo({ line, column, endLine }: ParsedStatement): void {
    this.state.here = { file: this.file.path, line, column };
    this.state.location = { file: this.file.path, line, column, endLine };
  }

  runStatement(written: ParsedStatement, frame: Frame): Promise<void> | undefined {
    const statement = written === this.outer ? written : { ...written };
    this.moveTo(frame.at ?? statement);
    let later: (() => Promise<unknown>)[] | undefined;
    for (const change of statement.changes) {
      this.runChange(change, statement, frame);
      const triggered = this.codeTriggeredBy(change, statement, frame);
      if (triggered) later = [...(later ?? []), triggered];
    }
    return later && runInOrder(later);
  }

  /** A test of the catalog for a table that no migration makes is an IF EXISTS: the fold skips it, and observers see it. */
  passOver(written: ParsedStatement, frame: Frame, names: readonly string[]): void {
    const { state, recording, outer, file } = this;
    const statement = { ...written };
    for (const change of recording ? statement.changes : []) {
      withAssumedRelations(state, change, (assumed) => {
        if (!assumed.some((id) => names.some((name) => id.toLowerCase().endsWith(`.${name.toLowerCase()}`)))) return;
        this.moveTo(frame.at ?? statement);
        state.outcome = { ...emptyOutcome(), skipped: true };
        recording?.begin(change, statement, outer, file, frame, assumed);
      });
    }
  }

  private runChange(change: Change, statement: ParsedStatement, frame: Frame): void {
    const { state } = this;
    const outcome = emptyOutcome();
    state.outcome = outcome;
    state.variables = frame.variables;
    const { recording, outer, file } = this;
    const recorded =
      recording &&
      withAssumedRelations(state, change, (assumed) => recording.begin(change, statement, outer, file, frame, assumed));
    try {
      applyChange(state, change, () => this.interpreter.context(frame));
    } catch (error) {
      if (error instanceof Raised) {
        Object.assign(outcome, emptyOutcome(), { skipped: true });
        throw error;
      }
      this.recordOpaque(error);
    }
    if (recorded) recorded.after = state.store.mark();
    if (state.conditional && !outcome.skipped && definesObjects(change) && change.kind !== 'comment') {
      const touched = [...outcome.created, ...outcome.dropped].map(idOfReference);
      state.opaqueSql.record(RUNS_CONDITIONALLY, [...touched, ...outcome.changed]);
    }
  }

  /** The code that a change sets off. */
  private codeTriggeredBy(
    change: Change,
    statement: ParsedStatement,
    frame: Frame,
  ): (() => Promise<unknown>) | undefined {
    const { interpreter, state } = this;
    if (change.kind === 'do') {
      const { body } = change;
      const inner = body === undefined ? frame : { ...frame, source: () => body, at: frame.at ?? statement };
      return () => interpreter.runProgram(change.program, { ...inner, variables: new Variables() });
    }
    if (
      change.kind === 'select' &&
      change.query &&
      change.uses.calls?.some((call) => state.catalog.functions(call).length > 0)
    ) {
      const { query } = change;
      return () => interpreter.query(query, frame);
    }
    if (change.kind !== 'createTable' || state.memory.eventTriggers.size === 0) return undefined;
    const created = state.outcome.created.find(({ kind }) => kind === 'table');
    return (
      created && (() => this.fireEventTriggers(change.query ? 'CREATE TABLE AS' : 'CREATE TABLE', created.id, frame))
    );
  }

  /** Projects use an event trigger to turn on row-level security for every new table. */
  private async fireEventTriggers(tag: string, tableId: string, frame: Frame): Promise<void> {
    const { state } = this;
    const table = state.catalog.table(tableId);
    for (const [id, tags] of state.memory.eventTriggers) {
      const routine = state.catalog.function(state.store.get('other', id)?.dependsOn?.[0]?.id ?? '');
      if (!table || !routine || (tags && !tags.includes(tag))) continue;
      const variables = new Variables();
      const command = { command_tag: tag, object_type: 'table', schema_name: table.schema, in_extension: false };
      variables.declare('tg_tag', tag);
      variables.declare(
        'pg_event_trigger_ddl_commands',
        fields({ ...command, objid: classOid(state, table), object_identity: qualifiedName(table) }),
      );
      await this.interpreter.call({ routine, args: [], conditional: false }, frame, variables);
    }
  }
}

async function runInOrder(tasks: readonly (() => Promise<unknown>)[]): Promise<void> {
  for (const task of tasks) await task();
}
