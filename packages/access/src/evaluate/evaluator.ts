import type { Policy, Table } from '@sbtools/schema';
import type { Command, Privileges } from '@sbtools/schema/access';
import { type Named, referencesOf } from '@sbtools/sql/code';
import { all, and, any, FALSE, type Formula, holds, or, TRUE, unless } from '../logic/formula.js';
import type { Scalar, Variable } from '../logic/term.js';
import type { Link } from '../ownership/ownership.js';
import type { SchemaIndex } from '../schema-index.js';
import { evaluate, test } from './expressions.js';
import { Effects, rowsAfter, type TableRow, topFrame, type Write } from './frame.js';
import { evaluateQuery } from './queries.js';
import { idOf, lazyRow, mapCases, type Row, single, type Term, type Value } from './value.js';
import type { World } from './world.js';

/**
 * - `anonymous` has no user id and no rows, as when an account is being made.
 * - `stranger` has an account, and perhaps rows and a tenant of their own.
 * - `newcomer` has an account and nothing else.
 * - `privileged` is a stranger who may have been given any role or claim.
 * - `member` also belongs to the victim's tenant.
 */
export type Persona = 'anonymous' | 'newcomer' | 'stranger' | 'privileged' | 'member';

interface MemoEntry {
  result: unknown;
  tables: Set<Table>;
  version: number;
}

export interface ClauseResult {
  passes: Formula;
  misbound?: Effects['misbound'];
}

const MAX_NESTING = 40;
const FIRST_QUOTED_PARAMETER = 1000;

/** Evaluates code for one caller, in a world that holds the rows which their earlier steps have made. */
export class Evaluator {
  readonly evaluate = evaluate;
  readonly test = test;
  readonly evaluateQuery = evaluateQuery;
  readonly index: SchemaIndex;
  readonly privileges: Privileges;
  private readonly facts = new Map<Table, Write[]>();
  private readonly ownRows = new Map<Table, TableRow>();
  private readonly secrets = new Map<string, Formula>();
  private readonly memo = new Map<string, MemoEntry>();
  private readonly changedIn = new Map<Table, number>();
  private version = 0;
  private tablesRead = new Set<Table>();
  private readonly active: unknown[] = [];
  /** The values that are quoted into dynamic SQL, by the parameter that stands for each in the text. */
  readonly quotedValues = new Map<string, Value>();
  triggerDepth = 0;

  constructor(
    readonly world: World,
    readonly role: string,
    readonly persona: Persona,
    /** What a variable of the caller's rows is fixed at, if anything. */
    private readonly ordinaryValueOf?: (variable: Variable) => Scalar | undefined,
    /** For a member: their column in each table of memberships. */
    private readonly memberships: ReadonlyMap<Table, Link> = new Map(),
  ) {
    this.index = world.index;
    this.privileges = world.index.privilegesOf(role);
  }

  /** The rows that a table has before the caller takes any step. */
  initialRows(table: Table): TableRow[] {
    const { world } = this;
    const victim = world.victimRow(table);
    if (
      victim.party === 'shared' ||
      this.persona === 'anonymous' ||
      (this.persona === 'newcomer' && !this.world.ownership.shapeOf(table).isPerUser)
    )
      return [victim];
    const user = this.memberships.get(table);
    return [victim, user ? world.memberRow(table, user) : this.ownRow(table)];
  }

  /** Fixing what is known of the caller from the start spares following the branches for privileged users. */
  private ownRow(table: Table): TableRow {
    const { ordinaryValueOf } = this;
    const own = this.world.callerRow(table);
    if (!ordinaryValueOf) return own;
    const fixed = (term: Term): Value => {
      const value =
        term.kind === 'variable' && term.provenance === 'granted' && !term.side ? ordinaryValueOf(term) : undefined;
      return single(value === undefined ? term : { kind: 'constant', value, isOrdinary: true });
    };
    const row = this.ownRows.get(table) ?? {
      ...own,
      row: lazyRow(own.row, (column) => mapCases(own.row.get(column), fixed)),
    };
    this.ownRows.set(table, row);
    return row;
  }

  rowsOf(table: Table, writes: readonly Write[] = []): readonly TableRow[] {
    this.tablesRead.add(table);
    return rowsAfter(rowsAfter(this.initialRows(table), table, this.facts.get(table) ?? []), table, writes);
  }

  factsAbout(table: Table): readonly Write[] {
    this.tablesRead.add(table);
    return this.facts.get(table) ?? [];
  }

  addFact(write: Write): void {
    this.facts.set(write.table, [...(this.facts.get(write.table) ?? []), write]);
    this.changedIn.set(write.table, ++this.version);
  }

  /** When the caller has read this secret of the victim's. */
  knows({ table: id = '', column }: Variable): Formula {
    const table = this.index.table(id);
    if (table) this.tablesRead.add(table);
    return this.secrets.get(`${id}.${column}`) ?? FALSE;
  }

  addSecret(table: Table, column: string, when: Formula): void {
    const key = `${table.id}.${column}`;
    this.secrets.set(key, or(this.secrets.get(key) ?? FALSE, when));
    this.changedIn.set(table, ++this.version);
  }

  parameterFor(value: Value): string {
    const name = `$${FIRST_QUOTED_PARAMETER + this.quotedValues.size}`;
    this.quotedValues.set(name, value);
    return name;
  }

  /** Reuses a result until a table that it read gains a fact, or is among the transaction's earlier writes. */
  remember<Result>(key: string, earlier: readonly Write[], work: () => Result): Result {
    const known = this.memo.get(key);
    if (known && this.isCurrent(known) && !earlier.some(({ table }) => known.tables.has(table))) {
      for (const table of known.tables) this.tablesRead.add(table);
      return known.result as Result;
    }
    const [outer, tables] = [this.tablesRead, new Set<Table>()];
    this.tablesRead = tables;
    try {
      const result = work();
      if (!earlier.some(({ table }) => tables.has(table)))
        this.memo.set(key, { result, tables, version: this.version });
      return result;
    } finally {
      for (const table of tables) outer.add(table);
      this.tablesRead = outer;
    }
  }

  private isCurrent(entry: MemoEntry): boolean {
    if (entry.version === this.version) return true;
    for (const table of entry.tables) if ((this.changedIn.get(table) ?? 0) > entry.version) return false;
    entry.version = this.version;
    return true;
  }

  /** Undefined when the subject is under way `limit` times already. The model is too small to need deep recursion. */
  nested<Result>(subject: unknown, limit: number, work: () => Result): Result | undefined {
    if (this.active.length > MAX_NESTING) throw new RangeError('nested too deeply');
    if (this.active.filter((each) => each === subject).length >= limit) return undefined;
    this.active.push(subject);
    try {
      return work();
    } finally {
      this.active.pop();
    }
  }

  /** One clause of one policy. A policy with no WITH CHECK checks new rows with its USING. */
  clause(
    policy: Policy,
    clause: 'using' | 'check',
    row: Row,
    user = this.role,
    earlier: readonly Write[] = [],
  ): ClauseResult {
    const sql = clause === 'using' ? policy.using : (policy.withCheck ?? policy.using);
    if (sql === undefined) return { passes: policy.permissive ? FALSE : TRUE };
    return this.remember(`policy ${user} ${idOf(row)} ${sql}`, earlier, () => {
      const expr = this.index.reader.expression(sql);
      if (!expr) return { passes: holds(this.world.unknown(`the condition of "${policy.name}"`)) };
      // PostgreSQL checks the privileges on every table of a policy first, whichever branches it goes on to take.
      const isDenied = (name: Named): boolean => {
        const relation = this.index.find(name);
        return relation !== undefined && !this.privileges.onRelation(relation, 'select', { isBound: true });
      };
      if (user === this.role && referencesOf(expr).relations.some(isDenied)) return { passes: FALSE };
      const effects = new Effects(earlier);
      const { yes } = test(expr, topFrame(this, effects, user, [{ alias: policy.table, row }]), TRUE);
      return { passes: unless(yes, effects.raised), misbound: effects.misbound };
    });
  }

  /** When row-level security lets a row through. With `only`, it is by that permissive policy. */
  admits(table: Table, command: Command, clause: 'using' | 'check', row: Row, options: AdmitOptions = {}): Formula {
    const { user = this.role, earlier, only } = options;
    if (!this.isSubjectTo(table, user)) return TRUE;
    const policies = this.index.policiesFor(table.id, user, command);
    const passes = (policy: Policy): Formula => this.clause(policy, clause, row, user, earlier).passes;
    const granted = any(policies.filter((policy) => policy.permissive && (only ?? policy) === policy).map(passes));
    return granted === FALSE ? FALSE : and(granted, all(policies.filter((policy) => !policy.permissive).map(passes)));
  }

  /** When the caller reaches a row by naming its table. */
  reaches(table: Table, command: Command, row = this.world.victimRow(table).row): Formula {
    if (!this.privileges.onRelation(table, command)) return FALSE;
    return this.admits(table, command, command === 'insert' ? 'check' : 'using', row);
  }

  isSubjectTo(table: Table, user: string): boolean {
    return user !== (this.index.graph.migrationRole ?? 'postgres') && this.index.privilegesOf(user).isSubjectTo(table);
  }
}

export interface AdmitOptions {
  user?: string;
  earlier?: readonly Write[];
  only?: Policy;
}
