import { inputArguments, type Policy, type Routine, type Table, tableIdOf, type View } from '@sbtools/schema';
import type { Command, Privileges } from '@sbtools/schema/access/index';
import type { Caller } from './built-ins.js';
import { evaluate } from './expressions.js';
import { emptyLog, type Touch, topFrame } from './frame.js';
import { isSecretColumn } from './operators.js';
import { type Outcome, Run } from './routines.js';
import { rowOf } from './sources.js';
import { all, any, truthOf } from './truth.js';
import { constant, DATA, FALSE, fails, isOpen, type Row, TRUE, UNKNOWN, type Value } from './value.js';
import type { World } from './world.js';

const MAX_CALL_DEPTH = 12;
const PERMISSION_NAME = /^(?!request\.)[a-z_]+[.:][\w.:]+$/;

/** What of an argument can change a function's outcome. A column's name seldom does. */
function keyOf(value: Value): string {
  if (value.kind === 'list') return `[${value.items.map(keyOf).join()}]`;
  const detail =
    'value' in value
      ? value.value
      : value.kind === 'chosen'
        ? value.pasted
        : value.kind === 'column' && isSecretColumn(value.name);
  return `${value.kind} ${detail} ${value.tie} ${value.flaw?.kind} `;
}

/** What one policy makes of the stranger. */
export interface Verdict {
  truth: Value;
  /** The column of the row that it compares with the caller. */
  userColumn?: string;
}

/** Answers, for one API role, what a stranger in that role can reach. */
export class Evaluator {
  readonly caller: Caller;
  readonly privileges: Privileges;
  private readonly active = new Set<unknown>();
  private readonly verdicts = new Map<string, Verdict>();
  private readonly truths = new Map<string, Value>();
  private readonly calls = new Map<string, Outcome>();

  constructor(
    readonly world: World,
    readonly role: string,
  ) {
    this.caller = { role, isAnonymous: /anon/.test(role) };
    this.privileges = world.privilegesOf(role);
  }

  ownerOf({ owner }: View | Routine): string {
    return owner ?? this.world.graph.migrationRole ?? 'postgres';
  }

  /** Undefined when `work` is already under way for this subject, or calls are nested too deeply. */
  guarded<Result>(subject: unknown, work: () => Result): Result | undefined {
    if (this.active.has(subject) || this.active.size > MAX_CALL_DEPTH) return undefined;
    this.active.add(subject);
    try {
      return work();
    } finally {
      this.active.delete(subject);
    }
  }

  /** One clause of one policy. A policy with no WITH CHECK checks new rows with its USING. */
  verdict(policy: Policy, clause: 'using' | 'check', user = this.role): Verdict {
    const sql = clause === 'using' ? policy.using : (policy.withCheck ?? policy.using);
    if (sql === undefined) return { truth: policy.permissive ? FALSE : TRUE };
    const key = `${user}\0${tableIdOf(policy)}\0${sql}`;
    const known = this.verdicts.get(key);
    if (known) return known;
    const table = this.world.table(tableIdOf(policy));
    const row: Row = table ? rowOf(table) : { alias: policy.table, table: tableIdOf(policy), used: new Map() };
    const expr = this.world.reader.expression(sql);
    const truth = expr ? truthOf(evaluate(expr, topFrame(user, [row]), this)) : UNKNOWN;
    const verdict = {
      truth: truth.kind === 'raise' ? constant(false, { tie: 'gated' }) : truth,
      userColumn: row.userColumn,
    };
    this.verdicts.set(key, verdict);
    return verdict;
  }

  /** What one permissive policy lets through, under the restrictive ones. */
  throughPolicy(policy: Policy, command: Command, user = this.role): Value {
    const policies = this.world.policiesFor(tableIdOf(policy), user, command);
    const fences = policies.filter(({ permissive }) => !permissive);
    const under = (clause: 'using' | 'check', granting: Policy[]): Value =>
      all([
        any(granting.map((each) => this.verdict(each, clause, user).truth)),
        ...fences.map((fence) => this.verdict(fence, clause, user).truth),
      ]);
    const truth = under(command === 'insert' ? 'check' : 'using', [policy]);
    if (command !== 'update') return truth;
    // A check that the row ends up theirs does not stop the stranger: they make it theirs.
    const checks = policies.filter(({ permissive }) => permissive).map((each) => under('check', [each]));
    const canPass = checks.some((check) => !fails(check) || (check.tie === 'own' && !this.caller.isAnonymous));
    return canPass ? truth : all([truth, any(checks)]);
  }

  /** What a table's policies let through. */
  policyTruth(table: Table, command: Command, user = this.role): Value {
    const key = `${user} ${command} ${table.id}`;
    const permissive = (): Policy[] =>
      this.world.policiesFor(table.id, user, command).filter((policy) => policy.permissive);
    const truth =
      this.truths.get(key) ??
      this.guarded(key, () => any(permissive().map((policy) => this.throughPolicy(policy, command, user))));
    if (truth) this.truths.set(key, truth);
    return truth ?? UNKNOWN;
  }

  /** What the role reaches by naming the relation itself. */
  directTruth(relation: Table | View, command: Command): Value {
    if (!this.privileges.onRelation(relation, command)) return FALSE;
    return 'rlsEnabled' in relation && this.privileges.isSubjectTo(relation)
      ? this.policyTruth(relation, command)
      : TRUE;
  }

  /** Leaves out what the role can do by itself anyway. */
  beyondOwnRights(touches: readonly Touch[]): Touch[] {
    return touches.filter(({ table, command }) => {
      const relation = this.world.relation(table);
      return !relation || !isOpen(this.directTruth(relation, command));
    });
  }

  call(routine: Routine, given: Value[], names: (string | null)[] | undefined, outerUser: string): Outcome {
    const values = inputArguments(routine.args).map(({ name, default: fallback }, index) => {
      const position = names?.includes(name ?? '') ? names.indexOf(name ?? '') : names?.[index] ? -1 : index;
      const expr =
        given[position] === undefined && fallback !== undefined ? this.world.reader.expression(fallback) : undefined;
      const value = given[position] ?? (expr ? evaluate(expr, topFrame(outerUser), this) : DATA);
      // A permission's name that the check never spells out cannot change its course, so one run serves all such names.
      const isName =
        value.kind === 'constant' && routine.returns === 'boolean' && PERMISSION_NAME.test(String(value.value));
      if (isName && !this.world.closureOf(routine).strings.has(String(value.value)))
        return constant(`permission.${index}`);
      // Inside the function it is a value, no longer a column of the caller's query.
      return { ...value, trusts: undefined, ...(value.kind === 'column' && { row: undefined }) };
    });
    const user = routine.security === 'definer' ? this.ownerOf(routine) : outerUser;
    const key = [routine.id, user, ...values.map(keyOf)].join('\0');
    const known = this.calls.get(key);
    if (known) return known;
    const body = this.world.reader.body(routine);
    const outcome = body && this.guarded(routine, () => new Run(routine, user, this).run(body, values));
    if (outcome) this.calls.set(key, outcome);
    return outcome ?? { value: UNKNOWN, log: { ...emptyLog(), isDoubtful: /\braise\b/i.test(routine.body) } };
  }

  /** The function as the stranger calls it through the API. */
  invoke(routine: Routine): Outcome {
    const chosen = inputArguments(routine.args).map(
      ({ name, type }, index): Value => ({
        kind: 'chosen',
        pasted:
          /\bexecute\b/i.test(routine.body) && /^(text|varchar|name|jsonb?|bpchar)/.test(type)
            ? (name ?? `$${index + 1}`)
            : undefined,
      }),
    );
    return this.call(routine, chosen, undefined, this.role);
  }
}
