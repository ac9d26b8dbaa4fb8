// Runs a function's body on all its paths at once. Each assignment, write and error carries the condition of its path.

import type { Routine } from '@sbtools/schema';
import { type Block, type Expr, type Instruction, referencesOf } from '@sbtools/sql/code';
import { and, any, FALSE, type Formula, holds, or, TRUE, unless } from '../logic/formula.js';
import { derivedFrom } from '../logic/term.js';
import { searchPathOf } from '../schema-index.js';
import { textOf } from './built-ins.js';
import { Effects, type Frame, type GuardedRow, ROW_COUNT, type Write } from './frame.js';
import { isNoise } from './noise.js';
import { evaluate, evaluateQuery, test } from './recursion.js';
import { itemOf, renamed, scalarOf } from './rows.js';
import { countOf, itemsOf, memberOf, withField } from './structures.js';
import {
  booleanOf,
  choose,
  firstOf,
  type Item,
  ifElse,
  listOf,
  NULL,
  recordOf,
  single,
  tupleOf,
  twoValued,
  type Value,
  valuesIn,
} from './value.js';

export interface Outcome {
  value: Value;
  effects: Effects;
}

type Of<Kind extends Instruction['run']> = Extract<Instruction, { run: Kind }>;

const SQLSTATES: Record<string, string> = {
  P0001: 'raise_exception',
  42501: 'insufficient_privilege',
  23505: 'unique_violation',
};
const nameOf = (condition: string): string => SQLSTATES[condition] ?? condition;

const isRefusal = (instruction: Instruction): boolean =>
  instruction.run === 'raise' ||
  (instruction.run === 'return' &&
    !instruction.next &&
    (!instruction.value ||
      referencesOf(instruction.value).columns.length + referencesOf(instruction.value).relations.length === 0) &&
    !(instruction.value && 'value' in instruction.value && instruction.value.value === true));

export function runRoutine(
  routine: Routine,
  variables: Map<string, Value>,
  { evaluator, invoker, trigger }: Pick<Frame, 'evaluator' | 'invoker' | 'trigger'>,
  earlier: readonly Write[],
): Outcome {
  const effects = new Effects(earlier);
  const body = evaluator.index.reader.body(routine);
  if (!body) {
    const unknown = evaluator.world.unknown(`the ${routine.language} body of ${routine.id}`);
    effects.raise(holds(derivedFrom(unknown, 'raises')), 'raise_exception');
    if (routine.security === 'definer') effects.dynamic.push({ when: TRUE, text: single(unknown), isDefiner: true });
    return { value: variables.get('new') ?? single(unknown), effects };
  }
  const user = routine.security === 'definer' ? evaluator.index.ownerOf(routine) : invoker;
  const frame = {
    evaluator,
    effects,
    user,
    invoker: user,
    searchPath: searchPathOf(routine),
    routine,
    trigger,
    variables,
    scope: undefined,
    listsRows: false,
  };
  return { value: new Run(routine, frame, variables).run(body), effects };
}

class Run {
  private readonly results: Item[] = [];
  private readonly outputs: string[];
  private returned = FALSE;
  /** For each loop or labelled block under way, the paths that have left it, and those that skip to its next round. */
  private readonly exits: { label?: string; isLoop: boolean; left: Formula; skipped: Formula }[] = [];

  constructor(
    private readonly routine: Routine,
    private readonly frame: Frame,
    private readonly variables: Map<string, Value>,
  ) {
    this.outputs = routine.args.filter(({ mode }) => mode !== 'in' && mode !== 'variadic').map(({ name = '' }) => name);
    for (const name of routine.language === 'sql' ? [] : this.outputs)
      if (!variables.has(name)) variables.set(name, NULL);
  }

  run(body: readonly Instruction[]): Value {
    this.sequence([...body, { run: 'return' }], TRUE);
    return this.routine.returnsSet ? listOf(this.results, true) : choose(this.results);
  }

  /** `branch` is the condition of the enclosing IFs. Variables need no more, since paths that ended never read them. */
  private sequence(body: readonly Instruction[], branch: Formula): void {
    for (const instruction of body) {
      const guard = this.exits.reduce((rest, { left, skipped }) => unless(unless(rest, left), skipped), branch);
      const when = unless(unless(guard, this.returned), this.frame.effects.raised);
      if (when === FALSE) return;
      this.step(instruction, guard, when);
    }
  }

  private step(instruction: Instruction, guard: Formula, when: Formula): void {
    const { frame } = this;
    if (instruction.run === 'assign') {
      const { variable, field, value, declares } = instruction;
      this.assign(field ? `${variable}.${field}` : variable, evaluate(value, frame, when), declares ? TRUE : guard);
    } else if (instruction.run === 'query') this.query(instruction, guard, when);
    else if (instruction.run === 'if') this.branch(instruction, guard, when);
    else if (instruction.run === 'loop') this.loop(instruction, guard, when);
    else if (instruction.run === 'return') this.give(instruction, guard, when);
    else if (instruction.run === 'execute') this.execute(instruction, guard, when);
    else if (instruction.run === 'block') this.block(instruction, guard);
    else if (instruction.run === 'raise') frame.effects.raise(when, nameOf(instruction.condition));
    else if (instruction.run === 'leave') {
      const { label, continues } = instruction;
      const exit = this.exits.findLast((each) => (label === undefined ? each.isLoop : each.label === label));
      if (exit) exit[continues ? 'skipped' : 'left'] = or(exit[continues ? 'skipped' : 'left'], guard);
    }
  }

  private assign(target: string, value: Value, guard: Formula): void {
    const [name = '', field] = target.split('.');
    const old = this.variables.get(name) ?? NULL;
    this.variables.set(
      name,
      field ? withField(old, field, ifElse(guard, value, memberOf(old, field))) : ifElse(guard, value, old),
    );
  }

  private store(into: readonly string[], rows: readonly GuardedRow[], guard: Formula): void {
    for (const [at, target] of into.entries()) {
      const value =
        into.length === 1
          ? scalarOf(rows)
          : firstOf(rows.map(({ when, row }) => ({ when, value: valuesIn(row)[at] ?? NULL })));
      this.assign(target, value, guard);
    }
  }

  private noteFound(rows: readonly GuardedRow[], guard: Formula): Formula {
    const found = any(rows.map(({ when }) => when));
    if (/\bfound\b/i.test(this.routine.body)) this.assign('found', booleanOf(twoValued(found)), guard);
    if (/\brow_count\b/i.test(this.routine.body))
      this.assign(
        ROW_COUNT,
        countOf(
          rows.map(({ when }) => ({ when, value: NULL })),
          this.frame.evaluator,
        ),
        guard,
      );
    return found;
  }

  private query({ query, into, strict }: Of<'query'>, guard: Formula, when: Formula): void {
    const { effects } = this.frame;
    const rows = evaluateQuery(query, this.frame, when);
    this.store(into ?? [], rows, guard);
    const found = this.noteFound(rows, guard);
    if (strict) effects.raise(unless(when, found), 'no_data_found');
    // What is called for its effect alone may be a check that raises.
    const isCall = !into && 'from' in query && query.from.length === 0;
    for (const { term } of isCall ? scalarOf(rows).cases : [])
      if (term.kind === 'variable' && term.provenance === 'unknown')
        effects.raise(and(when, holds(derivedFrom(term, 'raises'))), 'raise_exception');
  }

  private branch({ branches }: Of<'if'>, guard: Formula, when: Formula): void {
    let open = TRUE;
    for (const [condition, body] of branches) {
      if (and(when, open) === FALSE) return;
      const { yes } = test(condition, this.frame, and(when, open));
      // The caller gets past a mere validation by giving valid input.
      if (body.length > 0 && body.every(isRefusal) && isNoise(yes)) continue;
      this.sequence(body, and(guard, and(open, yes)));
      open = unless(open, yes);
    }
  }

  /** The body runs for each row of the model, or once. */
  private loop({ label, query, into, while: condition, body }: Of<'loop'>, guard: Formula, when: Formula): void {
    const passes = condition ? test(condition, this.frame, when).yes : TRUE;
    const rows = query ? evaluateQuery(query, this.frame, when) : undefined;
    const exit = { label, isLoop: true, left: FALSE, skipped: FALSE };
    this.exits.push(exit);
    for (const each of rows ?? [undefined]) {
      const round = unless(and(guard, each?.when ?? passes), exit.left);
      if (each) this.store(into, [{ ...each, when: TRUE }], /\bexit\b/i.test(this.routine.body) ? round : TRUE);
      this.sequence(body, round);
      exit.skipped = FALSE;
    }
    this.exits.pop();
    if (rows) this.noteFound(rows, guard);
  }

  private block({ label, body, handlers = [], conditions = [] }: Block, guard: Formula): void {
    const { effects } = this.frame;
    const [before, written] = [effects.raised, effects.writes.length];
    this.exits.push({ label, isLoop: false, left: FALSE, skipped: FALSE });
    this.sequence(body, guard);
    this.exits.pop();
    const inside = new Map(
      [...(handlers.length > 0 ? effects.raises : [])].map(([name, when]) => [name, unless(when, before)]),
    );
    const caught = handlers.map((_handler, at) => {
      const names = (conditions[at] ?? ['others']).map(nameOf);
      const taken = [...inside].filter(([name]) => names.includes('others') || names.includes(name));
      for (const [name, when] of taken) {
        inside.delete(name);
        effects.raises.set(name, unless(effects.raises.get(name) ?? FALSE, when));
      }
      return any(taken.map(([, when]) => when));
    });
    const handled = any(caught);
    if (handled === FALSE) return;
    effects.raised = unless(effects.raised, handled);
    // A handler takes back what its block wrote.
    effects.writes = effects.writes.map((write, at) =>
      at < written ? write : { ...write, when: unless(write.when, handled) },
    );
    for (const [at, handler] of handlers.entries()) this.sequence(handler, caught[at] ?? FALSE);
  }

  private give({ value: expr, next }: Of<'return'>, guard: Formula, when: Formula): void {
    const { routine, frame, outputs } = this;
    const items = expr
      ? this.itemsGiven(expr, when)
      : outputs.length > 0 && (next || !routine.returnsSet)
        ? [this.outputRow()]
        : [];
    const reached = unless(when, frame.effects.raised);
    if (!routine.returnsSet)
      this.results.push({
        when: reached,
        value: items.length === 1 && items[0]?.when === TRUE ? items[0].value : firstOf(items),
      });
    else for (const item of items) this.results.push({ when: and(reached, item.when), value: item.value });
    if (!next) this.returned = or(this.returned, routine.returnsSet ? guard : reached);
    else if (expr && 'query' in expr)
      this.noteFound(
        items.map((item) => ({ when: item.when, row: tupleOf([], []) })),
        guard,
      );
  }

  private itemsGiven(expr: Expr, when: Formula): Item[] {
    const { routine, frame, outputs } = this;
    if ('query' in expr && (routine.language === 'sql' || (routine.returnsSet && expr.as === 'array'))) {
      const names =
        outputs.length > 0
          ? outputs
          : frame.evaluator.index
              .find({ name: routine.returns.replace(/^public\./, '') })
              ?.columns.map(({ name }) => name);
      const rows = evaluateQuery(expr.query, { ...frame, listsRows: routine.returnsSet === true }, when);
      const isRenamed =
        names && rows.some(({ row }) => row.columns.length === names.length && row.columns.join() !== names.join());
      return renamed(rows, isRenamed ? names : undefined).map((each) =>
        outputs.length === 1 && routine.returnsSet ? { when: each.when, value: recordOf(each.row) } : itemOf(each),
      );
    }
    const value = evaluate(expr, frame, when);
    return 'path' in expr && expr.path[0] === '' ? itemsOf(value) : [{ when: TRUE, value }];
  }

  private outputRow(): Item {
    const values = this.outputs.map((name) => this.variables.get(name) ?? NULL);
    return itemOf({ when: TRUE, row: tupleOf(this.outputs, values) });
  }

  private execute({ sql, into = [], using = [], forRows }: Of<'execute'>, guard: Formula, when: Formula): void {
    const { frame } = this;
    const { evaluator, effects, user } = frame;
    const text = evaluate(sql, frame, when);
    // The statement sees its own parameters, and none of the function's variables.
    const variables = new Map(evaluator.quotedValues);
    for (const [at, expr] of using.entries()) variables.set(`$${at + 1}`, evaluate(expr, frame, when));
    const rows = text.cases.flatMap((each): GuardedRow[] => {
      const statement = textOf(single(each.term));
      const query = statement === undefined ? undefined : evaluator.index.reader.query(statement);
      const reached = and(when, each.when);
      if (query)
        return evaluateQuery(query, { ...frame, variables }, reached).map((row) => ({
          ...row,
          when: and(row.when, each.when),
        }));
      if (each.term.kind === 'constant') return [];
      effects.dynamic.push({ when: reached, text: single(each.term), isDefiner: user !== evaluator.role });
      const unknown = evaluator.world.unknown(`the SQL that ${this.routine.id} builds`);
      return [{ when: each.when, row: tupleOf([''], [single(unknown)]) }];
    });
    if (forRows && into[0] === '') this.assign('', listOf(rows.map(itemOf)), guard);
    else this.store(into, rows, guard);
  }
}
