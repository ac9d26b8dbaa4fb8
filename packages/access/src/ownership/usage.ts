// What the project's policies, functions and views compare each column with. This ignores conditions and order.

import { inputArguments, type Routine, type Table, tableIdOf, type View } from '@sbtools/schema';
import { type Call, type Expr, instructionsIn, type Query, type Select, type Source } from '@sbtools/sql/code';
import { DEFAULT_SEARCH_PATH, positionOf, type SchemaIndex, searchPathOf } from '../schema-index.js';

export interface ColumnUsage {
  table: Table;
  name: string;
  /** It is compared with the caller's id or email. */
  meetsCaller?: boolean;
  /** It is compared with another claim, or with a setting. */
  meetsClaim?: boolean;
  meetsClaimInPolicy?: boolean;
  /** It is compared with an argument or a header. */
  meetsInput?: boolean;
  /** A query reads it, which is more than a policy testing it in the row that it checks. */
  isQueried?: boolean;
  /** Some condition depends on it. */
  isTested?: boolean;
  /** Some statement copies it into another row. */
  isCopied?: boolean;
  constants: Set<string>;
  /** The columns that queries compare it with. */
  joins: Set<ColumnUsage>;
  /** The columns that policies compare it with, of the row that they check. */
  checked: Set<ColumnUsage>;
}

/** What a query asks of one table in its FROM clause. */
export interface SourceUsage {
  table: Table;
  /** The columns that its conditions name. */
  tested: Set<string>;
  /** Two of its own columns are compared, which is what a misbound name looks like. */
  comparesItself?: boolean;
  /** It is in a policy, an EXISTS or a function that answers yes or no. */
  isInGuard?: boolean;
}

export interface RoutineUsage {
  reads: Set<Table>;
  /** The columns that it sets in each table that it writes. */
  writes: Map<Table, Set<string>>;
  callees: Set<Routine>;
  /** It raises, runs SQL that it builds, or updates or deletes rows. */
  intervenes?: boolean;
}

type Origin =
  | { column: ColumnUsage; source?: SourceUsage; isChecked?: boolean }
  | { parameter: number }
  | { constant: string }
  | 'caller'
  | 'claims'
  | 'claim'
  | 'input';

export interface Summary extends RoutineUsage {
  result: Origin[][];
  /** Comparisons that depend on a parameter, to be repeated for each call. */
  comparisons: [Origin, Origin][];
}

/** What a name in a FROM clause, or a record variable, gives. */
interface Fields {
  alias: string;
  has(name: string): boolean;
  get(name: string): Origin[];
}

interface Place {
  searchPath: readonly string[];
  scopes: Fields[][];
  named: Map<string, Outputs>;
  variables: Map<string, Origin[]>;
  records: Map<string, Outputs>;
  summary: Summary;
  isCondition?: boolean;
  isInGuard?: boolean;
}

interface Outputs {
  names: string[];
  values: Origin[][];
  /** The sources that `*` stands for. */
  rest: Fields[];
}

const MATCHES = new Set(['=', 'any', 'is same', '@>', '<@', '&&', '?', '?|', '~~', '^@']);
const CONDITIONS = new Set(['and', 'or', 'not', 'is null', '<', '<=', '>', '>=', '~', '~*', '~~*']);
const MAX_ORIGINS = 8;

const fieldOf = ({ names, values, rest }: Outputs, name: string): Origin[] =>
  values[names.indexOf(name)] ?? rest.find((each) => each.has(name))?.get(name) ?? [];

const asFields = (alias: string, outputs: Outputs): Fields => ({
  alias,
  has: (name) => outputs.names.includes(name) || outputs.rest.some((each) => each.has(name)),
  get: (name) => fieldOf(outputs, name),
});

const emptySummary = (): Summary => ({
  result: [],
  comparisons: [],
  reads: new Set(),
  writes: new Map(),
  callees: new Set(),
});

const claimNamed = (name: string): Origin =>
  /^(sub|email|phone)$/.test(name) ? 'caller' : name.includes('user_metadata') ? 'input' : 'claim';

function settingNamed(name: string): Origin {
  if (/^request\.jwt\.claims?$/.test(name)) return 'claims';
  if (name.startsWith('request.jwt.claim.')) return claimNamed(name.slice('request.jwt.claim.'.length));
  return name.startsWith('request.') ? 'input' : 'claim';
}

export class Usage {
  readonly sources = new Map<Source, SourceUsage>();
  /** The tables that some query in the code reads. */
  readonly consulted = new Set<Table>();
  private readonly columns = new Map<Table, Map<string, ColumnUsage>>();
  private readonly summaries = new Map<Routine, Summary>();
  /** What the policies read and call, all together. */
  readonly ofPolicies = emptySummary();
  private readonly views = new Map<View, Outputs>();

  constructor(private readonly index: SchemaIndex) {}

  addPolicies(): void {
    for (const policy of this.index.graph.policies) {
      const table = this.index.table(tableIdOf(policy));
      const place = {
        ...this.top(this.ofPolicies),
        isInGuard: true,
        scopes: [table ? [this.fieldsOf(table, table.name, { isChecked: true })] : []],
      };
      for (const clause of this.index.clausesOf(policy)) mark(this.expression(clause, place), 'isTested');
    }
  }

  column(table: Table, name: string): ColumnUsage {
    const known = this.columns.get(table) ?? new Map<string, ColumnUsage>();
    const usage = known.get(name) ?? { table, name, constants: new Set(), joins: new Set(), checked: new Set() };
    this.columns.set(table, known.set(name, usage));
    return usage;
  }

  /** The columns of a table that the code names, and any others that have been asked about. */
  columnsOf(table: Table): ColumnUsage[] {
    return [...(this.columns.get(table)?.values() ?? [])];
  }

  ofRoutine(routine: Routine, triggeredBy?: Table): RoutineUsage {
    return this.summaryOf(routine, triggeredBy);
  }

  /** The function and all that it calls, at any depth. */
  callTreeOf(routine: Routine): Set<Routine> {
    const tree = new Set([routine]);
    for (const each of tree) for (const callee of this.summaryOf(each).callees) tree.add(callee);
    return tree;
  }

  ofView(view: View): Outputs {
    let outputs = this.views.get(view);
    if (outputs) return outputs;
    outputs = { names: [], values: [], rest: [] };
    this.views.set(view, outputs);
    const query = this.index.reader.query(view.definition);
    return Object.assign(outputs, query && this.query(query, this.top()));
  }

  private top(summary = emptySummary(), searchPath = DEFAULT_SEARCH_PATH): Place {
    return { searchPath, scopes: [], named: new Map(), variables: new Map(), records: new Map(), summary };
  }

  private fieldsOf(table: Table, alias: string, traits: { source?: SourceUsage; isChecked?: boolean } = {}): Fields {
    return {
      alias,
      has: (name) => table.columns.length === 0 || table.columns.some((column) => column.name === name),
      get: (name) => {
        const column = this.column(table, name);
        if (traits.source) column.isQueried = true;
        return [{ column, ...traits }];
      },
    };
  }

  private summaryOf(routine: Routine, triggeredBy?: Table): Summary {
    const known = this.summaries.get(routine);
    if (known) return known;
    const summary = emptySummary();
    this.summaries.set(routine, summary);
    const place = { ...this.top(summary, searchPathOf(routine)), isInGuard: routine.returns === 'boolean' };
    for (const [parameter, { name = '' }] of inputArguments(routine.args).entries())
      for (const key of [name, `$${parameter + 1}`]) place.variables.set(key, [{ parameter }]);
    if (triggeredBy)
      for (const name of ['new', 'old'])
        place.records.set(name, { names: [], values: [], rest: [this.fieldsOf(triggeredBy, name)] });
    const assign = (name: string, origins: Origin[] = []): void => {
      place.variables.set(name, [...(place.variables.get(name) ?? []), ...origins].slice(0, MAX_ORIGINS));
    };
    for (const each of instructionsIn(this.index.reader.body(routine) ?? [])) {
      if (each.run === 'raise' || each.run === 'execute' || (each.run === 'query' && each.strict))
        summary.intervenes = true;
      if (each.run === 'assign') assign(each.field ? '' : each.variable, this.expression(each.value, place));
      else if (each.run === 'if')
        for (const [condition] of each.branches) mark(this.expression(condition, place), 'isTested');
      else if (each.run === 'return' && each.value) {
        const { value } = each;
        const given = 'query' in value ? this.query(value.query, place).values : [this.expression(value, place)];
        if (routine.returns === 'boolean') mark(given.flat(), 'isTested');
        for (const [at, origins] of given.entries())
          summary.result[at] = [...(summary.result[at] ?? []), ...origins].slice(0, MAX_ORIGINS);
      } else if ((each.run === 'query' || each.run === 'loop') && each.query) {
        const outputs = this.query(each.query, place);
        for (const [at, name] of (each.into ?? []).entries()) assign(name, outputs.values[at]);
        if (each.into?.length === 1) place.records.set(each.into[0] ?? '', outputs);
      }
    }
    return summary;
  }

  private query(query: Query, outer: Place): Outputs {
    const place = { ...outer, isCondition: false, named: query.with ? new Map(outer.named) : outer.named };
    for (const [name, each, names] of query.with ?? []) {
      const outputs = this.query(each, place);
      place.named.set(name, names ? { ...outputs, names } : outputs);
    }
    if (!('union' in query)) return this.select(query, place);
    const parts = query.union.map((part) => this.query(part, place));
    const [first = { names: [], values: [], rest: [] }] = parts;
    return { ...first, values: first.values.map((_origins, at) => parts.flatMap(({ values }) => values[at] ?? [])) };
  }

  private select(select: Select, outer: Place): Outputs {
    const rows: Fields[] = [];
    const place = { ...outer, scopes: [rows, ...outer.scopes] };
    for (const [at, source] of select.from.entries()) {
      const fields = this.source(source, place, at === 0 ? select : undefined);
      for (const name of source.using ?? [])
        this.compare(fields.get(name), rows.find((row) => row.has(name))?.get(name) ?? [], place);
      rows.push(fields);
    }
    const conditions = [...select.where, ...select.from.flatMap(({ on }) => on ?? [])];
    for (const condition of conditions) mark(this.expression(condition, { ...place, isCondition: true }), 'isTested');
    if (select.rows) mark(this.query(select.rows, outer).values.flat(), 'isCopied');
    for (const [, value] of select.sets ?? []) mark(this.expression(value, place), 'isCopied');
    const named = select.outputs.filter(([name]) => name !== '*');
    return {
      names: named.map(([name]) => name),
      values: named.map(([, value]) => this.expression(value, place)),
      rest: named.length < select.outputs.length ? rows : [],
    };
  }

  private source(source: Source, place: Place, statement?: Select): Fields {
    const { alias, table: name, schema, columnNames } = source;
    if (source.call) {
      const origins = this.expression(source.call, place);
      return { alias, has: (column) => column === alias || columnNames?.includes(column) === true, get: () => origins };
    }
    const named = source.query ? this.query(source.query, place) : schema ? undefined : place.named.get(name ?? '');
    const relation = named || name === undefined ? undefined : this.index.find({ name, schema }, place.searchPath);
    if (!relation) return asFields(alias, named ?? { names: [], values: [], rest: [] });
    if ('definition' in relation) return asFields(alias, this.ofView(relation));
    const usage: SourceUsage = { table: relation, tested: new Set(source.using), isInGuard: place.isInGuard };
    this.sources.set(source, usage);
    const { reads, writes } = place.summary;
    if (statement?.write) {
      if (statement.write !== 'insert' || statement.conflict?.sets) place.summary.intervenes = true;
      const columns = statement.sets?.map(([column]) => column) ?? [];
      writes.set(relation, new Set([...(writes.get(relation) ?? []), ...columns]));
    }
    if (!statement?.write || (statement.write !== 'insert' && statement.outputs.length > 0)) {
      reads.add(relation);
      this.consulted.add(relation);
    }
    return this.fieldsOf(relation, alias, { source: usage });
  }

  private path(path: string[], place: Place): Origin[] {
    const name = path.at(-1) ?? '';
    const qualifier = path.at(-2);
    if (name === '*') return [];
    for (const rows of place.scopes) {
      const row = rows.find((each) => (qualifier === undefined ? each.has(name) : each.alias === qualifier));
      if (!row) continue;
      const origins = row.get(name);
      for (const origin of place.isCondition ? origins : [])
        if (typeof origin === 'object' && 'column' in origin) origin.source?.tested.add(origin.column.name);
      return origins;
    }
    const record = place.records.get(qualifier ?? '');
    return record ? fieldOf(record, name) : (place.variables.get(name) ?? []);
  }

  private expression(expr: Expr, place: Place): Origin[] {
    if ('value' in expr) return typeof expr.value === 'string' && expr.value !== '' ? [{ constant: expr.value }] : [];
    if ('path' in expr) return this.path(expr.path, place);
    if ('query' in expr)
      return this.query(expr.query, expr.as === 'exists' ? { ...place, isInGuard: true } : place).values[0] ?? [];
    const args = expr.args.map((argument) => this.expression(argument, place));
    if ('call' in expr) return this.call(expr, args, place);
    const [left = [], right = []] = args;
    if (MATCHES.has(expr.op)) this.compare(left, right, place);
    if (MATCHES.has(expr.op) || CONDITIONS.has(expr.op)) {
      mark(args.flat(), 'isTested');
      return [];
    }
    if (expr.op === 'case')
      mark(args.filter((_origins, at) => at % 2 === 0 && at < args.length - 1).flat(), 'isTested');
    if (expr.op === 'case') return args.filter((_origins, at) => at % 2 === 1 || at === args.length - 1).flat();
    if (expr.op === 'array' || expr.op === 'coalesce') return args.flat();
    if (!/^[-#]>/.test(expr.op)) return computedFrom(args);
    const [key] = right;
    const name = typeof key === 'object' && 'constant' in key ? key.constant : '';
    return left.map((origin) => (origin === 'claims' ? claimNamed(name) : origin));
  }

  private call(call: Call, args: Origin[][], place: Place): Origin[] {
    const [routine] = this.index.candidatesFor(call, place.searchPath);
    if (!routine) {
      const [first = [], second = []] = args;
      if (call.schema === 'auth') return [call.call === 'jwt' ? 'claims' : claimNamed(call.call.replace('uid', 'sub'))];
      if (call.call === 'current_user' || call.call === 'session_user') return ['caller'];
      if (call.call === 'current_setting')
        return first.map((name) =>
          typeof name === 'object' && 'constant' in name ? settingNamed(name.constant) : 'claim',
        );
      if (call.call === 'starts_with') this.compare(first, second, place);
      return call.call === 'count' ? [] : computedFrom(args);
    }
    place.summary.callees.add(routine);
    const { comparisons, result } = this.summaryOf(routine);
    const given = inputArguments(routine.args).map(({ name, default: fallback }, at) => {
      const origins = args[positionOf(call, name, at)];
      return origins ?? (fallback?.includes('auth.uid') ? ['caller' as const] : []);
    });
    // What a helper does with an argument is not followed beyond its comparisons.
    if (routine.returns === 'boolean') mark(given.flat(), 'isTested');
    const bound = (origin: Origin): Origin[] =>
      typeof origin === 'object' && 'parameter' in origin ? (given[origin.parameter] ?? []) : [origin];
    for (const [left, right] of [...comparisons]) this.compare(bound(left), bound(right), place);
    return (result[0] ?? []).flatMap(bound);
  }

  private compare(lefts: Origin[], rights: Origin[], { summary }: Place): void {
    for (const left of lefts) {
      for (const right of rights) {
        record(left, right);
        record(right, left);
        if (
          (isParameter(left) || isParameter(right)) &&
          !summary.comparisons.some(([a, b]) => isSame(a, left) && isSame(b, right))
        )
          summary.comparisons.push([left, right]);
      }
    }
  }
}

function mark(origins: readonly Origin[], trait: 'isTested' | 'isCopied'): void {
  for (const origin of origins) if (typeof origin === 'object' && 'column' in origin) origin.column[trait] = true;
}

const isParameter = (origin: Origin): boolean => typeof origin === 'object' && 'parameter' in origin;
const identityOf = (origin: Origin): unknown => (typeof origin === 'string' ? origin : Object.values(origin)[0]);
const isSame = (left: Origin, right: Origin): boolean => identityOf(left) === identityOf(right);

/** A function of an id, such as a path with the id in it, still stands for that id. */
const computedFrom = (args: Origin[][]): Origin[] =>
  args
    .flat()
    .filter((origin) => typeof origin === 'string' || !('constant' in origin))
    .slice(0, MAX_ORIGINS);

function record(origin: Origin, other: Origin): void {
  if (typeof origin === 'string' || !('column' in origin)) return;
  const { column, source } = origin;
  column.isTested = true;
  if (other === 'caller') column.meetsCaller = true;
  else if (other === 'claim' || other === 'claims') {
    column.meetsClaim = true;
    column.meetsClaimInPolicy ||= origin.isChecked;
  } else if (other === 'input' || 'parameter' in other) column.meetsInput = true;
  else if ('constant' in other) column.constants.add(other.constant);
  else if (source && source === other.source) source.comparesItself = true;
  else if (other.isChecked && !origin.isChecked) column.checked.add(other.column);
  else if (!origin.isChecked) column.joins.add(other.column);
}
