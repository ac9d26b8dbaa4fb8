import { inputArguments, type Policy, type Routine, type Table, tableIdOf, type View } from '@sbtools/schema';
import type { Command, Privileges } from '@sbtools/schema/access';
import { type Caller, METADATA } from './built-ins.js';
import { evaluate } from './expressions.js';
import { emptyLog, type Touch, topFrame, type Variable } from './frame.js';
import { isSecretColumn } from './operators.js';
import { type Outcome, Run } from './routines.js';
import { rowOf } from './sources.js';
import { all, any, truthOf } from './truth.js';
import { constant, DATA, FALSE, fails, isOpen, type Row, TRUE, UNKNOWN, type Value } from './value.js';
import type { World } from './world.js';

/** Marks the results that took a value from the caller's own row or claims. */
const OWN_VALUE = 1;
/** Likewise, for those that asked whether the caller is a member of anything. */
const MEMBERSHIP = 2;

const PERMISSION_NAME = /^(?!request\.)[a-z_]+[.:][\w.:]+$/;

/** A value as it goes into or out of a function: no longer a column of any query. */
function detached(value: Value): Value {
  if (value.kind === 'list') return { ...value, items: value.items.map(detached) };
  return value.kind === 'column' ? { ...value, row: undefined } : value;
}

/** Only what of an argument can change a function's outcome, so that one run serves many calls. */
function essenceOf(value: Value): Value {
  const { tie, flaw } = value;
  if (value.kind === 'list') return { kind: 'list', items: value.items.map(essenceOf), tie, flaw };
  if (value.kind === 'column') return { kind: 'column', name: isSecretColumn(value.name) ? 'secret' : '', tie, flaw };
  if (value.kind === 'chosen') return { kind: 'chosen', pasted: value.pasted, tie, flaw };
  if (value.kind === 'own') return { kind: 'own', isTenant: value.isTenant, tie, flaw };
  return (
    'value' in value ? { kind: value.kind, value: value.value, tie, flaw } : { kind: value.kind, tie, flaw }
  ) as Value;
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

  constructor(
    readonly world: World,
    readonly role: string,
    standing: Caller['standing'] = 'none',
  ) {
    this.caller = { role, isAnonymous: /anon/.test(role), standing };
    this.privileges = world.privilegesOf(role);
  }

  noteOwnValue(): void {
    this.world.memo.mark(OWN_VALUE);
  }

  /**
   * The same role just after signing up, if that could change the answer under way. `if own_role <> 'admin' then
   * raise` stops a user with a role, and lets through one who has none.
   */
  asNewUser(): Evaluator | undefined {
    return !this.caller.isAnonymous && this.world.memo.isMarked(OWN_VALUE)
      ? new Evaluator(this.world, this.role, 'new')
      : undefined;
  }

  /** Whether the caller has a row in a table of memberships, when nothing says of which tenant. */
  isMember(): boolean {
    this.world.memo.mark(MEMBERSHIP);
    return this.caller.standing === 'member';
  }

  /** The same role as a member of a tenant of its own, if that could change the answer under way or `isNamed` one. */
  asMember(isNamed = false): Evaluator | undefined {
    return !this.caller.isAnonymous && (isNamed || this.world.memo.isMarked(MEMBERSHIP))
      ? new Evaluator(this.world, this.role, 'member')
      : undefined;
  }

  /** `tableId` is undefined for a subquery or a function, whose own tables have been asked about. */
  mayOwnRowsOf(tableId: string | undefined): boolean {
    const { isAnonymous, standing } = this.caller;
    return !isAnonymous && (standing !== 'new' || tableId === undefined || this.world.isFilledAtSignUp(tableId));
  }

  ownerOf({ owner }: View | Routine): string {
    return owner ?? this.world.graph.migrationRole ?? 'postgres';
  }

  /** Undefined when this subject is being followed already, or calls are nested too deeply. */
  following<Result>(subject: unknown, key: string | undefined, work: () => Result): Result | undefined {
    return this.world.memo.step(key && `${this.role} ${this.caller.standing} ${key}`, work, subject).result;
  }

  /** One clause of one policy. A policy with no WITH CHECK checks new rows with its USING. */
  verdict(policy: Policy, clause: 'using' | 'check', user = this.role): Verdict {
    const sql = clause === 'using' ? policy.using : (policy.withCheck ?? policy.using);
    if (sql === undefined) return { truth: policy.permissive ? FALSE : TRUE };
    const tableId = tableIdOf(policy);
    const judge = (): Verdict => {
      const table = this.world.table(tableId);
      const row: Row = table ? rowOf(table) : { alias: policy.table, table: tableId, used: new Map() };
      const expr = this.world.reader.expression(sql);
      const truth = expr ? truthOf(evaluate(expr, topFrame(user, [row]), this)) : UNKNOWN;
      return { truth: truth.kind === 'raise' ? constant(false, { tie: 'gated' }) : truth, userColumn: row.userColumn };
    };
    return this.following(undefined, `${user}\0${tableId}\0${sql}`, judge) ?? { truth: UNKNOWN };
  }

  /** Whether a policy accepts a new row in which this column holds someone else's value, rather than NULL. */
  acceptsOthers(policy: Policy, table: Table, column: string): boolean {
    const expr = this.world.reader.expression(policy.withCheck ?? policy.using ?? 'false');
    const row = rowOf(table);
    row.columns = new Map([...(row.columns ?? []), [column, { kind: 'column', name: column, row, isFilled: true }]]);
    return expr !== undefined && isOpen(truthOf(evaluate(expr, topFrame(this.role, [row]), this)));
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
    return (
      this.following(key, key, () => any(permissive().map((policy) => this.throughPolicy(policy, command, user)))) ??
      UNKNOWN
    );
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
      if (isName && !this.spellsOut(routine, String(value.value))) return constant(`permission.${index}`);
      return essenceOf(value);
    });
    const user = routine.security === 'definer' ? this.ownerOf(routine) : outerUser;
    const outcome = this.following(routine, JSON.stringify([routine.id, user, values]), () => {
      const body = this.world.reader.body(routine);
      const run = body && new Run(routine, user, this).run(body, values);
      return run && { value: detached(run.value), log: run.log };
    });
    return outcome ?? { value: UNKNOWN, log: { ...emptyLog(), isDoubtful: /\braise\b/i.test(routine.body) } };
  }

  private spellsOut(routine: Routine, text: string): boolean {
    return this.world.leadsTo(routine, `text ${text}`, ({ body }) => body.includes(text));
  }

  /** The function as the stranger calls it through the API. They choose each argument that is not `given`. */
  invoke(routine: Routine, given: readonly (Value | undefined)[] = []): Outcome {
    const chosen = inputArguments(routine.args).map(
      ({ name, type }, index): Value =>
        given[index] ?? {
          kind: 'chosen',
          pasted:
            /\bexecute\b/i.test(routine.body) && /^(text|varchar|name|jsonb?|bpchar)/.test(type)
              ? (name ?? `$${index + 1}`)
              : undefined,
        },
    );
    return this.call(routine, chosen, undefined, this.role);
  }

  /** A trigger function on `auth.users`, as it runs when the stranger signs up. */
  signUp(routine: Routine): Outcome | undefined {
    const body = this.world.reader.body(routine);
    const fields = new Map<string, Value>([
      ['id', { kind: 'self' }],
      ['raw_user_meta_data', METADATA],
    ]);
    const row: Variable = { value: DATA, fields, reads: [] };
    return body && new Run(routine, this.ownerOf(routine), this).run(body, [], new Map([['new', row]]));
  }
}
