import { inputArguments, type Routine, type Table, type View } from '@sbtools/schema';
import { type Expr, exprOf, type Instruction, type Query, queryOf, readBody, type Source } from '@sbtools/sql/code';
import type { Parser } from '@sbtools/sql/text';
import { getOrAdd } from '../collections.js';
import { builtInTerms } from './built-ins.js';
import { type Catalog, FILES, USERS } from './catalog.js';
import {
  APP_METADATA,
  addUsage,
  argumentSlot,
  CLAIMS,
  columnSlot,
  emptyUsage,
  Flows,
  segmentKey,
  USER_METADATA,
  type Usage,
} from './flows.js';
import { recordComparison, recordCopy } from './record-flows.js';
import { constantsOf, fieldOf, itemsOf, type RowTerms, type Scope, scalars, type Term } from './terms.js';

type Select = Extract<Query, { from: unknown }>;
type Operation = Extract<Expr, { op: string }>;
type Call = Extract<Expr, { call: string }>;

const MAX_CALL_DEPTH = 6;
const MAX_TERMS = 24;
const COMPARISON = /^(=|is same|any|@>|<@|&&|~~\*?|\^@|[<>]=?)$/;
const NO_ROW: RowTerms = { columns: [], get: () => [] };
const METADATA_COLUMNS = new Map([
  ['raw_user_meta_data', USER_METADATA],
  ['raw_app_meta_data', APP_METADATA],
]);

const newScope = (schema: string, depth = 0): Scope => ({
  usage: emptyUsage(),
  sources: new Map(),
  withQueries: new Map(),
  variables: new Map(),
  schema,
  depth,
});

/** Walks policies, views and function bodies, and records in `flows` what they compare and copy. */
export class CodeReader {
  readonly flows = new Flows();
  readonly #catalog: Catalog;
  readonly #parser: Parser;
  readonly #bodies = new Map<string, Instruction[] | undefined>();
  readonly #calls = new Map<string, { terms: Term[]; usage: Usage }>();

  constructor(catalog: Catalog, parser: Parser) {
    this.#catalog = catalog;
    this.#parser = parser;
    this.flows.part(CLAIMS, 'app_metadata');
  }

  parse(sql: string): Expr {
    return exprOf(this.#parser.expression(sql).tree);
  }

  /** Reads a condition on a row of `table`. `slotsOf` names the table whose slots its columns are. */
  condition(expr: Expr, table: Table, slotsOf = table.id): Usage {
    const scope = newScope(table.schema);
    scope.sources.set(table.name, this.#rowOf(table, {}, slotsOf));
    this.#expr(expr, scope);
    return scope.usage;
  }

  columnDefault(table: Table, column: string, sql: string): void {
    const terms = this.#expr(this.parse(sql), newScope(table.schema));
    recordCopy(this.flows, terms, this.#rowOf(table, {}).get(column));
  }

  /** Gives, besides what the view uses, the slots that each of its columns shows. */
  view(view: View): { usage: Usage; shown: Map<string, string[]> } {
    const scope = newScope(view.schema);
    const row = this.#viewRow(view, scope);
    const slotsOf = (name: string): string[] => scalars(row.get(name)).flatMap(({ slot }) => slot ?? []);
    return { usage: scope.usage, shown: new Map(view.columns.map(({ name }) => [name, slotsOf(name)])) };
  }

  routine(routine: Routine): Usage {
    const args = inputArguments(routine.args).map((_, index) => [{ slot: argumentSlot(routine.id, index) }]);
    return this.#invoke(routine, args, 0).usage;
  }

  trigger(routine: Routine, on: Table | View): Usage {
    const scope = newScope(routine.schema);
    const row = 'kind' in on ? this.#rowOf(on, {}) : this.#viewRow(on, scope);
    scope.variables.set('new', [{ row }]).set('old', [{ row }]);
    this.#body(routine, scope);
    return scope.usage;
  }

  #rowOf(table: Table, clause: object, slotsOf = this.#catalog.rootOf(table.id)): RowTerms {
    const isUsers = table.id === USERS;
    const extra = isUsers ? [...METADATA_COLUMNS.keys()] : table.id === FILES ? ['path_tokens', 'metadata'] : [];
    return {
      columns: [...table.columns.map(({ name }) => name), ...extra],
      get(column) {
        if (table.id === FILES && column === 'path_tokens')
          return [{ slot: columnSlot(slotsOf, 'name'), clause, isSplit: true }];
        return [{ slot: (isUsers ? METADATA_COLUMNS.get(column) : undefined) ?? columnSlot(slotsOf, column), clause }];
      },
    };
  }

  #viewRow(view: View, { usage, depth }: Scope): RowTerms {
    const query = depth > MAX_CALL_DEPTH ? undefined : queryOf(this.#parser.statement(view.definition).tree);
    return query ? this.#query(query, { ...newScope(view.schema, depth + 1), usage }) : NO_ROW;
  }

  #expr(expr: Expr, scope: Scope): Term[] {
    const terms = this.#termsOf(expr, scope).slice(0, MAX_TERMS);
    const isBoolean = expr.casts?.some((type) => type.startsWith('bool'));
    for (const { slot } of terms) {
      if (slot === undefined) continue;
      scope.usage.slots.add(slot);
      if (isBoolean) this.flows.of(slot).tested.add('true');
    }
    return terms;
  }

  #termsOf(expr: Expr, scope: Scope): Term[] {
    if ('value' in expr) return expr.value === null ? [] : [{ constant: String(expr.value) }];
    if ('path' in expr) return this.#path(expr.path, scope);
    if ('call' in expr) return this.#call(expr, scope);
    if ('op' in expr) return this.#operation(expr, scope);
    const row = this.#query(expr.query, scope);
    if (expr.as === 'exists') return [];
    return row.columns?.length === 1 ? row.get(row.columns[0] ?? '') : [{ row }];
  }

  #path(path: readonly string[], scope: Scope): Term[] {
    const [first = '', second, ...rest] = path;
    for (let at: Scope | undefined = scope; at; at = at.outer) {
      const named = at.sources.get(first);
      const rows = [...at.sources.values()];
      if (second === undefined) {
        if (first === '*') return rows.map((row) => ({ row }));
        const owner = rows.find(({ columns }) => columns?.includes(first));
        if (owner) return owner.get(first);
        if (named) return named.columns ? [{ row: named }] : named.get('');
      } else if (named) return second === '*' ? [{ row: named }] : named.get(second);
    }
    const variable = scope.variables.get(first);
    if (variable) return path.slice(1).reduce((terms, key) => fieldOf(this.flows, terms, key), variable);
    // The first part is a schema, a block's label or the function's own name.
    if (second !== undefined) return this.#path([second, ...rest], scope);
    return [...scope.sources.values()].find(({ columns }) => !columns)?.get(first) ?? [];
  }

  #operation({ op, args, construct }: Operation, scope: Scope): Term[] {
    const operands = args.map((argument) => this.#expr(argument, scope));
    const [left = [], right = []] = operands;
    const flows = this.flows;
    const mark = (terms: Term[], flag: 'isOrdered' | 'isNullTested'): void => {
      for (const { slot } of terms) if (slot !== undefined) flows.of(slot)[flag] = true;
    };
    if (COMPARISON.test(op)) {
      const isPattern = op.startsWith('~~') && constantsOf(right).some((text) => text.includes('/'));
      const isOrdered = /^[<>]=?$/.test(op);
      if (isOrdered) mark([...left, ...right], 'isOrdered');
      recordComparison(flows, left, isPattern ? [{ pieces: [right] }] : right);
      return [];
    }
    if (op === 'is null') mark(left, 'isNullTested');
    if (op === '->' && construct === 'subscript' && !constantsOf(right).some((key) => /\D/.test(key)))
      return left.flatMap((term) =>
        term.isSplit ? constantsOf(right).flatMap((index) => fieldOf(flows, [term], segmentKey(index))) : [term],
      );
    if (/^(->>?|\?[|&]?)$/.test(op)) {
      if (op === '?' && constantsOf(right).length === 0) {
        for (const { slot } of left) if (slot !== undefined) flows.of(slot).isList = true;
        recordComparison(flows, left, right);
      }
      return constantsOf(right).flatMap((key) => (/^\d+$/.test(key) ? left : fieldOf(flows, left, key)));
    }
    if (/^#>>?$/.test(op))
      return constantsOf(right)
        .flatMap(itemsOf)
        .reduce((terms, key) => fieldOf(flows, terms, key), left);
    if (op === '||') return [{ pieces: operands.flatMap((terms) => terms[0]?.pieces ?? [terms]) }];
    if (op === 'case') return operands.filter((_, index) => index % 2 === 1 || index === operands.length - 1).flat();
    if (op === 'nullif') return left;
    return op === 'coalesce' || op === 'array' ? operands.flat() : [];
  }

  #call({ call, schema, args, names, filter }: Call, scope: Scope): Term[] {
    const operands = args.map((argument) => this.#expr(argument, scope));
    if (filter) this.#expr(filter, scope);
    const routines = this.#catalog.routines(schema, call).filter((routine) => {
      const inputs = inputArguments(routine.args);
      return args.length <= inputs.length && inputs.slice(args.length).every((input) => input.default !== undefined);
    });
    if (routines.length === 0 || schema === 'auth') {
      const terms = builtInTerms(this.flows, schema, call, operands);
      if (routines.length === 0 || /^(uid|jwt|role|email)$/.test(call)) return terms;
    }
    return routines.flatMap((routine) => {
      const passed = inputArguments(routine.args).map(({ name = '', default: fallback }, position) => {
        const index = names?.includes(name) ? names.indexOf(name) : names?.[position] ? -1 : position;
        return operands[index] ?? (fallback === undefined ? [] : this.#expr(this.parse(fallback), scope));
      });
      const { terms, usage } = this.#invoke(routine, passed, scope.depth + 1);
      addUsage(scope.usage, usage);
      return terms;
    });
  }

  /** A body is read again for each set of arguments, so that a shared helper does not mix up what its callers pass. */
  #invoke(routine: Routine, args: Term[][], depth: number): { terms: Term[]; usage: Usage } {
    const key = JSON.stringify([routine.id, args], (name, value) => (name === 'clause' ? undefined : value));
    const scope = newScope(routine.schema, depth);
    const earlier = this.#calls.get(key);
    if (earlier || depth > MAX_CALL_DEPTH) return earlier ?? { terms: [], usage: scope.usage };
    const result = { terms: [] as Term[], usage: scope.usage };
    this.#calls.set(key, result);
    for (const [index, { name }] of inputArguments(routine.args).entries()) {
      scope.variables.set(`$${index + 1}`, args[index] ?? []);
      if (name) scope.variables.set(name, args[index] ?? []);
    }
    result.terms = this.#body(routine, scope);
    return result;
  }

  #body(routine: Routine, scope: Scope): Term[] {
    const body = getOrAdd(this.#bodies, routine.id, () => readBody(routine, this.#parser));
    const returned: Term[] = [];
    scope.usage.routines.add(routine.id);
    this.#run(body ?? [], scope, returned);
    if (!body || scope.usage.isDynamic) {
      for (const id of this.#catalog.relationsNamedIn(routine.body)) scope.usage.reads.add(this.#catalog.rootOf(id));
    }
    return returned;
  }

  #run(instructions: readonly Instruction[], scope: Scope, returned: Term[]): void {
    const assign = (target: string, terms: Term[], field?: string): void => {
      const held = scope.variables.get(target) ?? [];
      if (field !== undefined) recordCopy(this.flows, terms, fieldOf(this.flows, held, field));
      else scope.variables.set(target, [...terms, ...held].slice(0, MAX_TERMS));
    };
    const assignRow = (targets: readonly string[], row: RowTerms): void => {
      for (const [index, target] of targets.entries()) {
        const [variable = '', field] = target.split('.');
        const value = row.get(row.columns?.[index] ?? '');
        const isWhole = targets.length === 1 && field === undefined;
        const isScalar = row.columns?.length === 1;
        const asRecord = isScalar ? { columns: [], get: row.get } : row;
        assign(variable, isWhole ? [...(isScalar ? value : []), { row: asRecord }] : value, field);
      }
    };
    for (const instruction of instructions) {
      switch (instruction.run) {
        case 'query':
          assignRow(instruction.into ?? [], this.#query(instruction.query, scope));
          break;
        case 'assign':
          assign(instruction.variable, this.#expr(instruction.value, scope), instruction.field);
          break;
        case 'if':
          for (const [condition, body] of instruction.branches) {
            this.#expr(condition, scope);
            this.#run(body, scope, returned);
          }
          break;
        case 'loop':
          if (instruction.query) assignRow(instruction.into, this.#query(instruction.query, scope));
          this.#run(instruction.body, scope, returned);
          break;
        case 'return':
          if (instruction.value) returned.push(...this.#expr(instruction.value, scope));
          break;
        case 'execute':
          scope.usage.isDynamic = true;
          for (const each of [instruction.sql, ...(instruction.using ?? [])]) this.#expr(each, scope);
          break;
        case 'block':
          for (const body of [instruction.body, ...(instruction.handlers ?? [])]) this.#run(body, scope, returned);
          break;
      }
    }
  }

  #query(query: Query, outer: Scope): RowTerms {
    const scope: Scope = { ...outer, sources: new Map(), withQueries: new Map(outer.withQueries), outer };
    for (const [name, each, columnNames] of query.with ?? []) {
      scope.withQueries.set(name, NO_ROW);
      scope.withQueries.set(name, renamed(this.#query(each, scope), columnNames));
    }
    if ('from' in query) return this.#select(query, scope);
    for (const each of [query.intersect, query.except]) if (each) this.#query(each, scope);
    const rows = query.union.map((each) => this.#query(each, scope));
    const columns = rows[0]?.columns ?? [];
    return { columns, get: (name) => rows.flatMap((row) => renamed(row, columns).get(name)) };
  }

  #select(select: Select, scope: Scope): RowTerms {
    for (const [index, source] of select.from.entries()) {
      const row = renamed(this.#source(source, scope, index === 0 ? select.write : undefined), source.columnNames);
      for (const column of source.using ?? [])
        recordComparison(this.flows, this.#path([column], scope), row.get(column));
      scope.sources.set(source.alias, row);
    }
    for (const each of [...select.where, ...select.from.flatMap(({ on }) => on ?? [])]) this.#expr(each, scope);

    const [target = NO_ROW] = scope.sources.values();
    for (const [column, value] of select.sets ?? [])
      recordCopy(this.flows, this.#expr(value, scope), target.get(column));
    if (select.rows) {
      const rows = this.#query(select.rows, { ...scope, sources: new Map() });
      for (const [index, column] of (select.columns ?? target.columns ?? []).entries())
        recordCopy(this.flows, rows.get(rows.columns?.[index] ?? '\0'), target.get(column));
    }

    const outputs = new Map<string, Term[]>();
    const add = (name: string, terms: Term[]): unknown =>
      outputs.set(name === '' || outputs.has(name) ? `column${outputs.size + 1}` : name, terms);
    for (const [name, value] of select.outputs) {
      const terms = this.#expr(value, scope);
      if (!('path' in value) || value.path.at(-1) !== '*') add(name, terms);
      else for (const { row } of terms) for (const column of row?.columns ?? ['']) add(column, row?.get(column) ?? []);
    }
    return { columns: [...outputs.keys()], get: (name) => outputs.get(name) ?? [] };
  }

  #source({ query, call, table = '', schema, columnNames }: Source, scope: Scope, write?: string): RowTerms {
    if (query) return this.#query(query, scope);
    if (call) {
      const terms = this.#expr(call, scope);
      const row = terms.find((term) => term.row)?.row;
      if (row) return row;
      const isRecord = 'call' in call && call.call.includes('record');
      const isValue = (name: string): boolean =>
        !isRecord && (['', 'value', columnNames?.[0]] as unknown[]).includes(name);
      return { get: (name) => (isValue(name) ? terms : fieldOf(this.flows, terms, name)) };
    }
    const named = schema === undefined ? scope.withQueries.get(table) : undefined;
    const relation = named ? undefined : this.#catalog.relation(schema, table, scope.schema);
    if (!relation) return named ?? NO_ROW;
    const id = this.#catalog.rootOf(relation.id);
    if (write) scope.usage.writes.add(id);
    if (write !== 'insert') scope.usage.reads.add(id);
    return 'kind' in relation ? this.#rowOf(relation, scope) : this.#viewRow(relation, scope);
  }
}

function renamed(row: RowTerms, names: readonly string[] | undefined): RowTerms {
  const original = row.columns;
  if (!names || !original) return row;
  const columns = original.map((name, index) => names[index] ?? name);
  return { columns, get: (name) => row.get(original[columns.indexOf(name)] ?? '\0') };
}
