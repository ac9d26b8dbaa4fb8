import { inputArguments } from '@sbtools/schema';
import type { Instruction, ParsedStatement, Program, Query, Term } from '../../changes/model/index.js';
import { set } from '../objects/session.js';
import type { FoldState } from '../state/fold-state.js';
import { catches, Raised } from '../state/problems.js';
import { type Context, cast, evaluate, type PendingCall } from './evaluate.js';
import { type QueryResult, rowFields, runQuery } from './run-query.js';
import { reportUnknownSql } from './unknown-sql.js';
import { isUnknown, textOf, truthOf, UNKNOWN, type Value } from './values.js';
import { Variables } from './variables.js';

/** Where the statements that run now come from. */
export interface Frame {
  /** The text that their offsets count in. */
  source(): string;
  /** When they are not in the file: the statement of the file that they are put down to. */
  at?: ParsedStatement;
  dynamic?: boolean;
  variables: Variables;
  depth: number;
}

/** What the interpreter needs of the fold around it. */
export interface Host {
  state: FoldState;
  runStatement(statement: ParsedStatement, frame: Frame): Promise<void> | undefined;
  moveTo(statement: ParsedStatement): void;
  readSql(sql: string): Promise<ParsedStatement[]>;
  readBody(body: string, language: string): Promise<Program | undefined>;
}

/** EXIT, CONTINUE or RETURN on its way out. It is `maybe` when its condition could not be decided. */
type Leaving = { how: 'exit' | 'continue' | 'return'; label?: string; maybe?: boolean } | undefined;

const MAX_INSTRUCTIONS = 50_000;
const MAX_CALL_DEPTH = 16;
const MAY_CHANGE_SCHEMA = /\b(create|alter|drop|grant|revoke|execute|perform|call|truncate|buckets)\b/i;

/** Runs PL/pgSQL as far as constants and the catalog decide it. What is undecided is run as `conditional`. */
export class Interpreter {
  private budget = MAX_INSTRUCTIONS;
  /** The variables set under an undecided condition. Their values hold for the rest of that branch, and no further. */
  private readonly assigned: { value: Value }[] = [];

  constructor(private readonly host: Host) {}

  async runProgram(program: Program, outer: Frame): Promise<Leaving> {
    const { problems, store } = this.host.state;
    const frame = { ...outer, variables: new Variables(outer.variables) };
    for (const [name, initial, type] of program.variables) {
      const value = await this.evaluate(initial, frame);
      frame.variables.declare(name, this.converted(value, type), type);
    }
    const leaving = await this.guarded(program, frame, problems.handlers, store.mark());
    return leaving?.label !== undefined && leaving.label === program.label ? undefined : leaving;
  }

  private async guarded({ body, handlers }: Program, frame: Frame, stack: string[][], mark: number): Promise<Leaving> {
    if (!handlers) return this.runBody(body, frame);
    const depth = stack.push(handlers.flatMap(({ conditions }) => conditions)) - 1;
    try {
      return await this.runBody(body, frame);
    } catch (error) {
      const handler =
        error instanceof Raised && handlers.find(({ conditions }) => catches(conditions, error.condition));
      if (!handler) throw error;
      stack.length = depth;
      this.host.state.store.undoTo(mark);
      return await this.runBody(handler.body, frame);
    } finally {
      stack.length = depth;
    }
  }

  private async conditionally<Result>(isConditional: boolean | undefined, run: () => Promise<Result>): Promise<Result> {
    const { state } = this.host;
    if (!isConditional) return run();
    const [before, assignedBefore] = [state.conditional, this.assigned.length];
    state.conditional = true;
    try {
      return await run();
    } finally {
      state.conditional = before;
      for (const slot of this.assigned.splice(assignedBefore)) slot.value = UNKNOWN;
    }
  }

  private async runBody(body: readonly Instruction[], frame: Frame): Promise<Leaving> {
    for (const [position, instruction] of body.entries()) {
      if (--this.budget < 0) throw new RangeError('it runs too many statements to follow');
      const leaving = await this.run(instruction, frame);
      if (leaving && !leaving.maybe) return leaving;
      if (!leaving) continue;
      const later = await this.conditionally(true, () => this.runBody(body.slice(position + 1), frame));
      return later?.how === 'return' ? later : leaving;
    }
    return undefined;
  }

  private async run(instruction: Instruction, frame: Frame): Promise<Leaving> {
    const { state } = this.host;
    switch (instruction.run) {
      case 'block':
        return this.runProgram(instruction.program, frame);
      case 'if':
        return this.runBranches(instruction.branches, frame);
      case 'loop':
        return this.runLoop(instruction, frame);
      case 'leave': {
        const truth = instruction.when ? truthOf(await this.evaluate(instruction.when, frame)) : true;
        return truth ? { how: instruction.how, label: instruction.label, maybe: isUnknown(truth) } : undefined;
      }
      case 'raise':
        // One that nothing handles is an assertion about the data, which is taken to hold.
        if (!state.conditional) state.problems.raiseIfHandled(instruction.condition);
        break;
      case 'assign':
        this.assign(instruction.variable, await this.evaluate(instruction.value, frame), frame);
        break;
      case 'sql': {
        await this.host.runStatement(instruction.statement, frame);
        const { query = { unknown: true }, into, statement } = instruction;
        if (instruction.query || into || statement.changes.some(({ kind }) => kind === 'data')) {
          this.assignResult(await this.query(query, frame), into, frame);
        }
        break;
      }
      case 'execute':
        await this.execute(instruction, frame);
    }
    return undefined;
  }

  private async runBranches(branches: Extract<Instruction, { run: 'if' }>['branches'], frame: Frame): Promise<Leaving> {
    const [branch, ...rest] = branches;
    if (!branch) return undefined;
    const truth = truthOf(await this.evaluate(branch.condition, frame));
    if (!isUnknown(truth)) return truth ? this.runBody(branch.body, frame) : this.runBranches(rest, frame);
    const first = await this.conditionally(true, () => this.runBody(branch.body, frame));
    const leaving = (await this.conditionally(true, () => this.runBranches(rest, frame))) ?? first;
    return leaving && { ...leaving, maybe: true };
  }

  private async runLoop(
    { label, variables, rows, body }: Extract<Instruction, { run: 'loop' }>,
    outer: Frame,
  ): Promise<Leaving> {
    const frame = { ...outer, variables: new Variables(outer.variables) };
    // A loop over numbers or over a cursor brings its own variable.
    const type = 'outputs' in rows && rows.from.length === 0 ? undefined : 'record';
    for (const name of variables) if (!outer.variables.slot(name)) frame.variables.declare(name, null, type);
    let mayHaveLeft: Leaving;
    for (const row of (await this.query(rows, frame)).rows) {
      this.assignRow(row, variables, frame);
      const leaving = await this.conditionally(row.maybe || mayHaveLeft !== undefined, () => this.runBody(body, frame));
      const isOwn = leaving?.how !== 'return' && (leaving?.label ?? label) === label;
      if (!leaving || (isOwn && leaving.how === 'continue')) continue;
      if (leaving.maybe || row.maybe) mayHaveLeft = isOwn ? (mayHaveLeft ?? leaving) : leaving;
      else return isOwn ? undefined : leaving;
    }
    return mayHaveLeft?.how === 'return' ? { ...mayHaveLeft, maybe: true } : undefined;
  }

  private async execute(
    { statement, sql: term, into, words }: Extract<Instruction, { run: 'execute' }>,
    frame: Frame,
  ): Promise<void> {
    const at = frame.at ?? statement;
    const sql = await this.evaluate(term, frame);
    this.host.moveTo(at);
    if (isUnknown(sql)) reportUnknownSql(this.host.state, textOf(sql), words);
    else if (frame.depth < MAX_CALL_DEPTH) {
      const text = textOf(sql);
      const inner = { source: () => text, at, dynamic: true, variables: new Variables(), depth: frame.depth + 1 };
      for (const each of await this.host.readSql(text)) await this.host.runStatement(each, inner);
    }
    if (into) this.assignResult({ rows: [], exact: false }, into, frame);
  }

  /** Runs a query, and then the project's functions that it calls. */
  async query(query: Query, frame: Frame): Promise<QueryResult> {
    const context = this.context(frame);
    const result = runQuery(query, context);
    for (const call of context.calls) await this.call(call, frame);
    return result;
  }

  private async evaluate(term: Term, frame: Frame): Promise<Value> {
    const context = this.context(frame);
    const value = evaluate(term, context);
    for (const call of context.calls) await this.call(call, frame);
    return value;
  }

  context({ variables }: Frame): Context {
    return { state: this.host.state, variable: (name) => variables.slot(name)?.value, calls: [], work: { rows: 0 } };
  }

  async call({ routine, args, conditional }: PendingCall, caller: Frame, variables = new Variables()): Promise<void> {
    const { state } = this.host;
    if (caller.depth >= MAX_CALL_DEPTH || routine.volatility !== 'volatile') return;
    const isWorthReading = routine.language === 'sql' || MAY_CHANGE_SCHEMA.test(routine.body);
    const program =
      isWorthReading && !routine.standardBody ? await this.host.readBody(routine.body, routine.language) : undefined;
    if (!program) return;
    inputArguments(routine.args).forEach(({ name, type, default: fallback }, position) => {
      const given = args[position];
      const value = this.converted(given === undefined ? constantIn(fallback) : given, type);
      for (const alias of [`$${position + 1}`, name]) if (alias) variables.declare(alias, value, type);
    });
    const settings = {
      search_path: routine.settings?.search_path,
      role: routine.security === 'definer' ? routine.owner : undefined,
    };
    const restored = Object.entries(settings).flatMap(([name, value]) => {
      if (value === undefined) return [];
      const before = state.store.get('setting', name) ?? { id: name };
      set(state, { name, value, local: true });
      return [before];
    });
    const at = caller.at ?? { ...state.location, column: state.location.column ?? 1, start: 0, end: 0, changes: [] };
    await this.conditionally(conditional, () =>
      this.runProgram(program, { source: () => routine.body, at, variables, depth: caller.depth + 1 }),
    );
    for (const setting of restored) state.store.put('setting', setting);
  }

  private converted(value: Value, type: string | undefined): Value {
    return type === undefined || type === 'record' ? value : cast(value, type, this.host.state);
  }

  private assign(name: string, value: Value, { variables }: Frame): void {
    const slot = variables.slot(name);
    if (!slot) return;
    slot.value = this.converted(value, slot.type);
    if (this.host.state.conditional) this.assigned.push(slot);
  }

  private assignRow(row: QueryResult['rows'][number], names: readonly string[], frame: Frame): void {
    names.forEach((name, position) => {
      const isRecord = names.length === 1 && frame.variables.slot(name)?.type === 'record';
      const value = row.values[position];
      this.assign(name, isRecord ? rowFields(row) : value === undefined ? UNKNOWN : value, frame);
    });
  }

  private assignResult({ rows: [first], exact }: QueryResult, into: readonly string[] = [], frame: Frame): void {
    if (exact && first) this.assignRow(first, into, frame);
    else for (const name of into) this.assign(name, exact ? null : UNKNOWN, frame);
    this.assign('found', first && !first.maybe ? true : exact ? false : UNKNOWN, frame);
  }
}

/** The value of an argument's default, when it is a plain constant. */
function constantIn(sql = ''): Value {
  const text = /^'((?:[^']|'')*)'(::[\w ."[\]]+)?$/.exec(sql)?.[1];
  if (text !== undefined) return text.replaceAll("''", "'");
  if (/^null\b/i.test(sql)) return null;
  return /^(true|false|\d+)$/i.test(sql) ? sql : UNKNOWN;
}
