import { inputArguments } from '@sbtools/schema';
import type { ParsedStatement, Program } from '../../changes/model/index.js';
import { nameInString } from '../../changes/name-in-string.js';
import {
  type Assignment,
  type Expr,
  type Instruction,
  instructionsIn,
  type Query,
  referencesOf,
} from '../../code/index.js';
import { set } from '../objects/session.js';
import type { FoldState } from '../state/fold-state.js';
import { catches, Raised } from '../state/problems.js';
import { type Context, cast, evaluate, type PendingCall } from './evaluate.js';
import { type QueryResult, rowFields, UNKNOWN_RESULT } from './rows.js';
import { runQuery } from './run-query.js';
import { reportUnknownSql } from './unknown-sql.js';
import { Fields, isUnknown, textOf, truthOf, UNKNOWN, type Value } from './values.js';
import { Variables } from './variables.js';

/** Where the statements that run now come from. */
export interface Frame {
  /** The text that their offsets count in. */
  source(): string;
  /** For a called function or dynamic SQL: the file's statement at which they are reported. */
  at?: ParsedStatement;
  dynamic?: boolean;
  variables: Variables;
  depth: number;
}

/** What the interpreter needs of the fold around it. */
export interface Host {
  state: FoldState;
  runStatement(statement: ParsedStatement, frame: Frame): Promise<void> | undefined;
  /** For a statement that did not run because of a condition that holds these names. */
  passOver(statement: ParsedStatement, frame: Frame, names: readonly string[]): void;
  moveTo(statement: ParsedStatement): void;
  readSql(sql: string): Promise<ParsedStatement[]>;
  readBody(body: string, language: string): Promise<Program | undefined>;
}

type Statement = Instruction<ParsedStatement>;
type StatementOf<Kind> = Extract<Statement, { run: Kind }>;

/** EXIT, CONTINUE or RETURN on its way out. It is `maybe` when its condition could not be decided. */
type Jump = { how: 'exit' | 'continue' | 'return'; label?: string; maybe?: boolean } | undefined;

const MAX_INSTRUCTIONS = 50_000;
const MAX_CALL_DEPTH = 16;
const MAY_CHANGE_SCHEMA = /\b(create|alter|drop|grant|revoke|execute|perform|call|truncate|buckets)\b/i;

/** Runs PL/pgSQL as far as constants and the catalog decide it. What is undecided is run as `conditional`. */
export class Interpreter {
  private budget = MAX_INSTRUCTIONS;
  /** The variables set under an undecided condition. Their values hold for the rest of that branch, and no further. */
  private readonly assigned: { value: Value }[] = [];

  constructor(private readonly host: Host) {}

  async runProgram(program: Program, outer: Frame): Promise<Jump> {
    const { problems, store } = this.host.state;
    const frame = { ...outer, variables: new Variables(outer.variables) };
    const jump = await this.guarded(program, frame, problems.handlers, store.mark());
    return jump?.label !== undefined && jump.label === program.label ? undefined : jump;
  }

  private async guarded(
    { body, handlers, conditions = [] }: Program,
    frame: Frame,
    stack: string[][],
    mark: number,
  ): Promise<Jump> {
    if (!handlers) return this.runBody(body, frame);
    const depth = stack.push(conditions.flat()) - 1;
    try {
      return await this.runBody(body, frame);
    } catch (error) {
      const handler =
        error instanceof Raised && handlers[conditions.findIndex((each) => catches(each, error.condition))];
      if (!handler) throw error;
      stack.length = depth;
      this.host.state.store.undoTo(mark);
      return await this.runBody(handler, frame);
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

  private async runBody(body: readonly Statement[], frame: Frame): Promise<Jump> {
    for (const [position, instruction] of body.entries()) {
      if (--this.budget < 0) throw new RangeError('it runs too many statements to follow');
      const jump = await this.run(instruction, frame);
      if (jump && !jump.maybe) return jump;
      if (!jump) continue;
      const later = await this.conditionally(true, () => this.runBody(body.slice(position + 1), frame));
      return later?.how === 'return' ? later : jump;
    }
    return undefined;
  }

  private async run(instruction: Statement, frame: Frame): Promise<Jump> {
    const { state } = this.host;
    switch (instruction.run) {
      case 'block':
        return this.runProgram(instruction, frame);
      case 'if':
        return this.runBranches(instruction.branches, frame);
      case 'loop':
        return this.runLoop(instruction, frame);
      case 'leave':
        return { how: instruction.continues ? 'continue' : 'exit', label: instruction.label };
      case 'return':
        if (instruction.value) await this.evaluate(instruction.value, frame);
        return instruction.next ? undefined : { how: 'return' };
      case 'raise':
        // An unhandled RAISE is treated as an assertion about the data, and assumed not to fire.
        if (!state.conditional) state.problems.raiseIfHandled(instruction.condition);
        break;
      case 'assign':
        await this.runAssignment(instruction, frame);
        break;
      case 'utility':
        if (instruction.statement) await this.host.runStatement(instruction.statement, frame);
        break;
      case 'query': {
        const { statement, query, into, cursor } = instruction;
        if (statement) await this.host.runStatement(statement, frame);
        this.assignResult(cursor ? UNKNOWN_RESULT : await this.query(query, frame), into, frame);
        break;
      }
      case 'execute':
        await this.execute(instruction, frame);
    }
    return undefined;
  }

  private async runBranches(branches: StatementOf<'if'>['branches'], frame: Frame): Promise<Jump> {
    const [branch, ...rest] = branches;
    if (!branch) return undefined;
    const [condition, body] = branch;
    const truth = truthOf(await this.evaluate(condition, frame));
    if (!isUnknown(truth)) {
      const jump = await (truth ? this.runBody(body, frame) : this.runBranches(rest, frame));
      this.passOver(truth ? rest.flatMap(([, other]) => other) : body, condition, frame);
      return jump;
    }
    const first = await this.conditionally(true, () => this.runBody(body, frame));
    const jump = (await this.conditionally(true, () => this.runBranches(rest, frame))) ?? first;
    return jump && { ...jump, maybe: true };
  }

  private passOver(body: readonly Statement[], condition: Expr, frame: Frame): void {
    const statements = instructionsIn(body).flatMap((each) => ('statement' in each && each.statement) || []);
    if (statements.length === 0) return;
    const names = referencesOf(condition).strings.map((text) => nameInString(text).name);
    for (const statement of statements) this.host.passOver(statement, frame, names);
  }

  /** A loop with no rows to go by runs once, as if it might not run at all. */
  private async runLoop({ label, into, query, body }: StatementOf<'loop'>, outer: Frame): Promise<Jump> {
    const frame = { ...outer, variables: new Variables(outer.variables) };
    // A loop over numbers or over a cursor brings its own variable.
    const type = query && 'from' in query && query.from.length === 0 ? undefined : 'record';
    for (const name of into) if (!outer.variables.slot(name)) frame.variables.declare(name, null, type);
    let possibleJump: Jump;
    for (const row of (query ? await this.query(query, frame) : UNKNOWN_RESULT).rows) {
      this.assignRow(row, into, frame);
      const jump = await this.conditionally(row.maybe || possibleJump !== undefined, () => this.runBody(body, frame));
      const isOwn = jump?.how !== 'return' && (jump?.label ?? label) === label;
      if (!jump || (isOwn && jump.how === 'continue')) continue;
      if (jump.maybe || row.maybe) possibleJump = isOwn ? (possibleJump ?? jump) : jump;
      else return isOwn ? undefined : jump;
    }
    return possibleJump?.how === 'return' ? { ...possibleJump, maybe: true } : undefined;
  }

  private async execute({ statement, sql: expr, into }: StatementOf<'execute'>, frame: Frame): Promise<void> {
    const sql = await this.evaluate(expr, frame);
    if (statement) await this.runDynamicSql(sql, statement, frame);
    if (into) this.assignResult(UNKNOWN_RESULT, into, frame);
  }

  private async runDynamicSql(sql: Value, statement: ParsedStatement, frame: Frame): Promise<void> {
    const at = frame.at ?? statement;
    const words = statement.changes.flatMap((change) => (change.kind === 'opaque' ? change.words : []));
    this.host.moveTo(at);
    if (isUnknown(sql)) reportUnknownSql(this.host.state, textOf(sql), words);
    else if (frame.depth < MAX_CALL_DEPTH) {
      const text = textOf(sql);
      const inner = { source: () => text, at, dynamic: true, variables: new Variables(), depth: frame.depth + 1 };
      for (const each of await this.host.readSql(text)) await this.host.runStatement(each, inner);
    }
  }

  /** Runs a query, and then the project's functions that it calls. */
  async query(query: Query, frame: Frame): Promise<QueryResult> {
    const context = this.context(frame);
    const result = runQuery(query, context);
    for (const call of context.calls) await this.call(call, frame);
    return result;
  }

  private async evaluate(expr: Expr, frame: Frame): Promise<Value> {
    const context = this.context(frame);
    const value = evaluate(expr, context);
    for (const call of context.calls) await this.call(call, frame);
    return value;
  }

  context({ variables }: Frame): Context {
    return {
      state: this.host.state,
      variable: (name) => variables.slot(name)?.value,
      runQuery,
      calls: [],
      work: { rows: 0 },
    };
  }

  async call({ routine, args, conditional }: PendingCall, caller: Frame, variables = new Variables()): Promise<void> {
    const { state } = this.host;
    if (caller.depth >= MAX_CALL_DEPTH || routine.volatility !== 'volatile') return;
    const mayChangeSchema = routine.language === 'sql' || MAY_CHANGE_SCHEMA.test(routine.body);
    const program =
      mayChangeSchema && !routine.standardBody ? await this.host.readBody(routine.body, routine.language) : undefined;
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

  private async runAssignment({ variable, field, value: expr, declares }: Assignment, frame: Frame): Promise<void> {
    const value = await this.evaluate(expr, frame);
    if (declares === undefined) this.assign(field === undefined ? variable : `${variable}.${field}`, value, frame);
    else frame.variables.declare(variable, this.converted(value, declares), declares);
  }

  /** `target` is a variable, or `record.field`. */
  private assign(target: string, value: Value, { variables }: Frame): void {
    const [name = '', field] = variables.slot(target) ? [target] : target.split('.');
    const slot = variables.slot(name);
    if (!slot) return;
    const known = slot.value instanceof Fields ? slot.value.values : [];
    slot.value = field === undefined ? this.converted(value, slot.type) : new Fields(new Map(known).set(field, value));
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
