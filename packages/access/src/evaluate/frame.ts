import type { Routine, Table } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import type { Source } from '@sbtools/sql/code';
import { and, FALSE, type Formula, or, unless } from '../logic/formula.js';
import { DEFAULT_SEARCH_PATH } from '../schema-index.js';
import type { Evaluator } from './evaluator.js';
import type { Row, Value } from './value.js';

export interface GuardedRow {
  /** When it is there. */
  when: Formula;
  row: Row;
}

export interface TableRow extends GuardedRow {
  /** Whose it was to begin with. `shared` is the row of a table that is nobody's, and `new` one that was inserted. */
  party: 'caller' | 'victim' | 'shared' | 'new';
}

export interface Write {
  table: Table;
  command: Exclude<Command, 'select'>;
  when: Formula;
  before?: TableRow;
  after?: Row;
  /** The columns that the statement names. `+` and `-` mark those that it only adds to or takes from. */
  columns: ReadonlyMap<string, '=' | '+' | '-'>;
  /** What is added or taken. */
  amounts?: readonly Value[];
  /** It is made with a function owner's rights, so no policy applies. */
  bypassesPolicies: boolean;
  /** The trigger function that makes it. */
  trigger?: Routine;
}

/** SQL that is put together as the function runs, and that cannot be followed. */
export interface DynamicSql {
  when: Formula;
  text: Value;
  isDefiner: boolean;
}

/** What running some code does, besides giving a value. */
export class Effects {
  /** By the name of the error. */
  raises = new Map<string, Formula>();
  raised = FALSE;
  writes: Write[] = [];
  dynamic: DynamicSql[] = [];
  /** Why a statement that was reached fails on the schema that the migrations build. */
  fault?: string;
  /** Two columns of one row that a subquery compares, the second with no qualifier. */
  misbound?: { table: Table; column: string };

  constructor(
    /** Writes of the same transaction that came before. */
    private readonly earlier: readonly Write[] = [],
  ) {}

  get visibleWrites(): readonly Write[] {
    return this.writes.length === 0 ? this.earlier : [...this.earlier, ...this.writes];
  }

  raise(when: Formula, condition: string): void {
    const first = unless(when, this.raised);
    if (first === FALSE) return;
    this.raises.set(condition, or(this.raises.get(condition) ?? FALSE, first));
    this.raised = or(this.raised, first);
  }

  /** Adds what other code does, which is run under this condition. */
  include(inner: Effects, when: Formula): void {
    for (const write of inner.writes) this.write({ ...write, when: and(write.when, when) });
    for (const each of inner.dynamic) this.dynamic.push({ ...each, when: unless(and(each.when, when), this.raised) });
    for (const [condition, raised] of inner.raises) this.raise(and(raised, when), condition);
    this.fault ??= inner.fault;
    this.misbound ??= inner.misbound;
  }

  write(write: Write): void {
    if (write.when !== FALSE) this.writes.push(write);
  }

  /** The writes that no error takes back. */
  committed(): Write[] {
    return this.writes
      .map((write) => ({ ...write, when: unless(write.when, this.raised) }))
      .filter(({ when }) => when !== FALSE);
  }
}

export interface Binding {
  alias: string;
  row: Row;
  source?: Source;
}

/** One combination of rows that passes a query's conditions. */
export interface Match {
  when: Formula;
  bindings: Binding[];
}

/** A FROM clause, while its query is evaluated. */
export interface Scope {
  outer?: Scope;
  bindings: Binding[];
  withQueries?: ReadonlyMap<string, () => GuardedRow[]>;
  /** The rows that aggregates range over. */
  group?: Match[];
}

/** Where an expression is evaluated. */
export interface Frame {
  evaluator: Evaluator;
  effects: Effects;
  /** The role whose rights apply to tables. */
  user: string;
  /** `current_user`, which functions run as. Inside a view it is not the view's owner. */
  invoker: string;
  searchPath: readonly string[];
  routine: Routine | undefined;
  trigger: Routine | undefined;
  variables: ReadonlyMap<string, Value>;
  scope: Scope | undefined;
  /** The query is there for its rows, rather than to ask whether there are any, so its filters need not be followed. */
  listsRows: boolean;
}

/** Holds what GET DIAGNOSTICS reads. No variable of a function can have this name. */
export const ROW_COUNT = ' row_count';

const NO_VARIABLES = new Map<string, Value>();

export const topFrame = (
  evaluator: Evaluator,
  effects: Effects,
  user = evaluator.role,
  bindings: Binding[] = [],
): Frame => ({
  evaluator,
  effects,
  user,
  invoker: user,
  searchPath: DEFAULT_SEARCH_PATH,
  routine: undefined,
  trigger: undefined,
  variables: NO_VARIABLES,
  scope: { bindings },
  listsRows: false,
});

/** Names in a function's body are looked up as it runs, which needs the use of their schemas. Others are bound. */
export const isBound = ({ routine }: Frame): boolean => routine === undefined || routine.standardBody === true;

/** A table's rows once these writes are made. The newest come first, so a query for one row finds them. */
export function rowsAfter(rows: readonly TableRow[], table: Table, writes: readonly Write[]): readonly TableRow[] {
  let current = rows;
  for (const { table: written, before, after, when } of writes) {
    if (written !== table) continue;
    const kept = current.map((each) => (each.row === before?.row ? { ...each, when: unless(each.when, when) } : each));
    current = [...(after ? [{ party: before?.party ?? ('new' as const), when, row: after }] : []), ...kept].filter(
      (each) => each.when !== FALSE,
    );
  }
  return current;
}
