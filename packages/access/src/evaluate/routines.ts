import { inputArguments, type Routine } from '@sbtools/schema';
import type { Expr, Instruction } from '@sbtools/sql/code';
import type { Evaluator } from './evaluator.js';
import { evaluate } from './expressions.js';
import { absorb, copyOfLog, emptyLog, type Frame, type Log, merged, topFrame, type Variable, within } from './frame.js';
import { derived } from './operators.js';
import { evaluateQuery, existenceOf, type QueryResult, scalarOf } from './queries.js';
import { either, truthOf } from './truth.js';
import { constant, DATA, fails, is, NULL, RAISE, type Traits, traitsOf, UNKNOWN, type Value } from './value.js';
import { searchPathOf } from './world.js';

export interface Outcome {
  value: Value;
  /** `reads` are those that reach the result, and `writes` those that no later error takes back. */
  log: Log;
}

/** One way through the body, so far. */
interface Path {
  variables: Map<string, Variable>;
  log: Log;
  /** Of the conditions that led here. */
  traits: Traits;
  /** Which arguments may have been refused on the way: any by a test, or a tenant by its having to be new. */
  vetted: 'all' | 'tenant' | undefined;
}

const copyOf = (path: Path, traits = path.traits): Path => ({
  variables: new Map(path.variables),
  log: copyOfLog(path.log),
  traits,
  vetted: path.vetted,
});

const testsForNull = (condition: Expr): boolean =>
  'op' in condition &&
  (condition.op === 'is null' || (/^(not|and|or)$/.test(condition.op) && condition.args.every(testsForNull)));

/** Runs a function for the stranger. Both sides of a condition that they can steer are followed, and joined again. */
export class Run {
  private readonly results: Value[] = [];
  private readonly outcome = emptyLog();
  private readonly frame: Frame;
  private raises = 0;
  /** For each loop under way, the paths that have left its body early. */
  private readonly left: Path[][] = [];

  constructor(
    private readonly routine: Routine,
    user: string,
    private readonly evaluator: Evaluator,
  ) {
    const refusesAmbiguity = routine.language === 'plpgsql' && !routine.body.includes('#variable_conflict');
    this.frame = {
      ...topFrame(user),
      searchPath: searchPathOf(routine),
      scopes: [],
      routineName: routine.name,
      refusesAmbiguity,
      looksUpNames: !routine.standardBody,
    };
  }

  /** `values` are those of the input arguments, in order. */
  run(body: Instruction[], values: Value[], variables = new Map<string, Variable>()): Outcome {
    for (const { name = '' } of this.routine.args) variables.set(name, { value: NULL, reads: [] });
    for (const [index, { name }] of inputArguments(this.routine.args).entries()) {
      for (const key of [`$${index + 1}`, name ?? '']) variables.set(key, { value: values[index] ?? DATA, reads: [] });
    }
    const end = this.sequence(body, { variables, log: emptyLog(), traits: {}, vetted: undefined });
    if (end) this.step({ run: 'return' }, end);
    const rows = this.routine.returnsSet ? this.results.filter((value) => !is(value, null)) : [];
    return { value: either(rows.length > 0 ? rows : this.results), log: this.outcome };
  }

  /** Gives the path that reaches the end, if one does. */
  private sequence(body: Instruction[], start: Path): Path | undefined {
    let path: Path | undefined = start;
    for (const instruction of body) path &&= this.step(instruction, path);
    return path;
  }

  /** Evaluates on a path, and gives what was read apart, since reading is no harm until it is returned. */
  private on<Result>(path: Path, work: (frame: Frame) => Result): [Result, Variable['reads']] {
    const log = emptyLog(path.log.isDoubtful);
    const result = work(within(this.frame, log, this.frame.scopes, path.variables));
    if (path.log.isDoubtful) return [result, []];
    if (path.vetted) log.ownWrites &&= log.ownWrites.filter(({ isTenant }) => path.vetted === 'tenant' && !isTenant);
    absorb(path.log, log, false);
    return [result, log.reads];
  }

  private raise(): undefined {
    this.raises++;
    return undefined;
  }

  private step(instruction: Instruction, path: Path): Path | undefined {
    const { evaluator } = this;
    switch (instruction.run) {
      case 'assign': {
        const [value, reads] = this.on(path, (frame) => evaluate(instruction.value, frame, evaluator));
        const old = instruction.field === undefined ? undefined : path.variables.get(instruction.variable);
        path.variables.set(instruction.variable, {
          value: old ? derived([old.value, value], false) : value,
          reads: merged(old?.reads ?? [], reads),
        });
        return value.kind === 'raise' ? this.raise() : path;
      }
      case 'query': {
        const [result, reads] = this.on(path, (frame) => evaluateQuery(instruction.query, frame, evaluator));
        const findsNothing = instruction.strict && fails(result.truth) && !result.hasOwnRows;
        this.store(path, instruction.into ?? [], result, reads);
        const found = result.membership ?? (result.hasOwnRows ? UNKNOWN : existenceOf(result));
        path.variables.set('found', { value: found, reads: [] });
        if (instruction.strict) path.vetted = 'all';
        else if ('write' in instruction.query && instruction.query.write === 'insert') path.vetted ??= 'tenant';
        return result.truth.kind === 'raise' || findsNothing ? this.raise() : path;
      }
      case 'if':
        return this.branch(instruction.branches, path);
      case 'loop':
        return this.loop(instruction, path);
      case 'return':
        return this.give(instruction, path);
      case 'execute':
        return this.execute(instruction, path);
      case 'block': {
        const [before, raises] = [copyOf(path), this.raises];
        const end = this.sequence(instruction.body, path);
        const handled = this.raises > raises && !end ? (instruction.handlers ?? []) : [];
        return this.join([end, ...handled.map((handler) => this.sequence(handler, copyOf(before)))]);
      }
      case 'raise':
        return this.raise();
      case 'utility':
        return path;
      case 'leave':
        // Outside a loop it leaves a block, and what follows that is reached either way.
        return this.left.at(-1)?.push(path) ? undefined : path;
    }
  }

  private store(path: Path, into: string[], result: QueryResult, reads: Variable['reads']): void {
    const fields = new Map(result.outputs.map(([name], index) => [name, scalarOf(result, index)]));
    for (const [index, name] of into.entries())
      path.variables.set(name, {
        value: scalarOf(result, index),
        fields: into.length === 1 ? fields : undefined,
        reads,
      });
  }

  private branch([first, ...rest]: Extract<Instruction, { run: 'if' }>['branches'], path: Path): Path | undefined {
    if (!first) return path;
    const [condition, body] = first;
    const truth = truthOf(this.on(path, (frame) => evaluate(condition, frame, this.evaluator))[0]);
    if (truth.kind === 'raise') return this.raise();
    const { variables, log, vetted } = path;
    const traits = traitsOf([path.traits, truth], 'gated');
    if (is(truth, true)) return this.sequence(body, { variables, log, traits, vetted });
    if (fails(truth))
      return this.branch(rest, { variables, log, vetted, traits: { ...traits, flaw: path.traits.flaw } });
    const [taken, other] = [copyOf(path, traits), copyOf(path)];
    const mayVet = !testsForNull(condition);
    for (const side of [taken, other]) {
      // Behind a condition that is not understood, nothing counts as reached.
      side.log.isDoubtful ||= truth.kind === 'unknown';
      if (mayVet) side.vetted = 'all';
    }
    const endings = this.raises + this.results.length;
    const ends = [this.sequence(body, taken), this.branch(rest, other)];
    const joined = this.join(ends);
    if (!joined || !ends.every(Boolean)) return joined;
    if (truth.kind === 'unknown') joined.log.isDoubtful = log.isDoubtful;
    if (mayVet && this.raises + this.results.length === endings) {
      // A test that refused nothing has vetted only the values that it replaced.
      joined.vetted = vetted;
      for (const [name, { value, reads }] of joined.variables)
        if (value.kind === 'chosen' && value !== variables.get(name)?.value)
          joined.variables.set(name, { value: { ...value, isVetted: true }, reads });
    }
    return joined;
  }

  private loop({ query, into, body }: Extract<Instruction, { run: 'loop' }>, path: Path): Path | undefined {
    const inside = copyOf(path);
    if (query) {
      const [result, reads] = this.on(inside, (frame) => evaluateQuery(query, frame, this.evaluator));
      if (result.truth.kind === 'raise') return this.raise();
      if (fails(result.truth) && !result.hasOwnRows)
        return { ...path, traits: traitsOf([path.traits, result.truth], 'gated') };
      inside.log.isDoubtful ||= result.truth.kind === 'unknown';
      this.store(inside, into, result, reads);
    } else for (const name of into) inside.variables.set(name, { value: DATA, reads: [] });
    this.left.push([]);
    const end = this.sequence(body, inside);
    return this.join([end, ...(this.left.pop() ?? []), path]);
  }

  private give({ value: expr, next }: Extract<Instruction, { run: 'return' }>, path: Path): Path | undefined {
    const outputs = this.routine.args
      .filter(({ mode }) => mode !== 'in' && mode !== 'variadic')
      .map(({ name = '' }) => ({ path: [name] }));
    const given =
      expr ??
      (outputs.length > 0 && (next || !this.routine.returnsSet)
        ? outputs.length > 1
          ? { op: 'row', args: outputs }
          : outputs[0]
        : undefined);
    const [result, reads] = this.on(path, (frame) => (given ? evaluate(given, frame, this.evaluator) : NULL));
    if (result.kind === 'raise') return this.raise();
    const value = next && result.kind === 'list' ? (result.items[0] ?? constant(null, traitsOf([result]))) : result;
    this.results.push(path.log.isDoubtful ? UNKNOWN : { ...value, ...traitsOf([value, path.traits], 'gated') });
    // Rows that are given one by one reach the caller only if the function then ends without an error.
    if (next) absorb(path.log, { reads, writes: [] }, true);
    else for (const log of [path.log, { reads, writes: [] }]) absorb(this.outcome, log, true);
    return next ? path : undefined;
  }

  private execute(
    { sql, into = [], using = [] }: Extract<Instruction, { run: 'execute' }>,
    path: Path,
  ): Path | undefined {
    const [text] = this.on(path, (frame) => evaluate(sql, frame, this.evaluator));
    const query =
      text.kind === 'constant' && typeof text.value === 'string'
        ? this.evaluator.world.reader.query(text.value)
        : undefined;
    if (query) {
      // The statement sees its own parameters, and none of the function's variables.
      const parameters = using.map((expr, index): [string, Variable] => {
        const [value, reads] = this.on(path, (frame) => evaluate(expr, frame, this.evaluator));
        return [`$${index + 1}`, { value, reads }];
      });
      const [result, reads] = this.on(path, (frame) =>
        evaluateQuery(query, within(frame, frame.log, frame.scopes, new Map(parameters)), this.evaluator),
      );
      this.store(path, into, result, reads);
      return result.truth.kind === 'raise' ? this.raise() : path;
    }
    if (text.kind === 'chosen' && !path.log.isDoubtful)
      absorb(path.log, { ...emptyLog(), dynamic: text.pasted ?? '' }, false);
    for (const name of into) path.variables.set(name, { value: UNKNOWN, reads: [] });
    return text === RAISE ? this.raise() : path;
  }

  private join(paths: (Path | undefined)[]): Path | undefined {
    const [first, ...others] = paths.filter((path) => path !== undefined);
    if (!first || others.length === 0) return first;
    const joined = first;
    for (const other of others) {
      const isDoubtful = joined.log.isDoubtful && other.log.isDoubtful;
      absorb(joined.log, other.log, true);
      joined.log.isDoubtful = isDoubtful;
      joined.vetted = other.vetted === 'all' ? 'all' : (joined.vetted ?? other.vetted);
      joined.traits = traitsOf([joined.traits, other.traits], 'gated');
      for (const [name, variable] of other.variables) {
        const known = joined.variables.get(name) ?? variable;
        if (known !== variable)
          joined.variables.set(name, {
            value: either([known.value, variable.value]),
            reads: merged(known.reads, variable.reads),
          });
      }
    }
    return joined;
  }
}
