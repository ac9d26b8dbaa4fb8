import { inputArguments } from '@sbtools/schema';
import type { Expr } from '@sbtools/sql/code';
import { callBuiltIn, containsClaims, fieldOf, METADATA } from './built-ins.js';
import type { Evaluator } from './evaluator.js';
import { absorb, type Frame, merged } from './frame.js';
import { derived, operate } from './operators.js';
import { evaluateQuery, existenceOf, listOf, scalarOf } from './queries.js';
import { either, truthOf } from './truth.js';
import { DATA, fails, is, type Row, traitsOf, UNKNOWN, type Value } from './value.js';

export function evaluate(expr: Expr, frame: Frame, evaluator: Evaluator): Value {
  if ('value' in expr) return { kind: 'constant', value: expr.value };
  if ('path' in expr) return lookUp(expr.path, frame);
  if ('query' in expr) {
    const result = evaluateQuery(expr.query, frame, evaluator, expr.as === 'exists');
    return expr.as === 'exists' ? existenceOf(result) : expr.as === 'value' ? scalarOf(result) : listOf(result);
  }
  const op = 'op' in expr ? expr.op : '';
  if (op === 'case') return chooseCase(expr.args, frame, evaluator);
  const values: Value[] = [];
  for (const argument of expr.args) {
    const value = evaluate(argument, frame, evaluator);
    // What is false whoever calls decides an AND, and saves following the helpers after it.
    if (op === 'and' && is(value, false) && !value.tie) return value;
    values.push(value);
  }
  if ('call' in expr) return call(expr, values, frame, evaluator);
  const left = values[0];
  const right = values[1];
  if (left?.kind === 'claims') evaluator.noteOwnValue();
  if (op === '@>' && left?.kind === 'claims' && right?.kind === 'constant')
    return containsClaims(String(right.value), evaluator.caller);
  return FIELD_OPERATORS.has(op) ? fieldOf(left ?? DATA, right, evaluator.caller) : operate(op, values);
}

const FIELD_OPERATORS = new Set(['->', '->>', '#>', '#>>']);

function chooseCase([condition, result, ...rest]: Expr[], frame: Frame, evaluator: Evaluator): Value {
  if (!condition) return DATA;
  const value = evaluate(condition, frame, evaluator);
  if (!result) return value;
  const truth = truthOf(value);
  if (is(truth, true)) return evaluate(result, frame, evaluator);
  const otherwise = chooseCase(rest, frame, evaluator);
  if (fails(truth)) return { ...otherwise, ...traitsOf([otherwise, truth], 'gated') };
  if (truth.kind === 'unknown') return UNKNOWN;
  const chosen = either([evaluate(result, frame, evaluator), otherwise]);
  return { ...chosen, ...(chosen.kind === 'chosen' && { isVetted: true }), ...(truth.flaw && { flaw: truth.flaw }) };
}

function columnOf(row: Row, name: string): Value {
  if (!row.used.has(name)) row.used.set(name, 'role');
  // The user can write this column of their own row through the auth API.
  if (row.table === 'auth.users' && name === 'raw_user_meta_data') return METADATA;
  return row.columns?.get(name) ?? row.rest ?? { kind: 'column', name, row };
}

/** As PostgreSQL binds a name: the innermost FROM clause that has it wins, and then a variable. */
function lookUp(path: string[], frame: Frame): Value {
  const name = path[path.length - 1] ?? '';
  const qualifier = path.length > 1 ? path[path.length - 2] : undefined;
  const variable = frame.variables.get(qualifier === undefined || qualifier === frame.routineName ? name : qualifier);
  const row =
    rowWhere(frame, ({ alias, columns }) =>
      qualifier === undefined ? name === '*' || columns?.has(name) === true : alias === qualifier,
    ) ??
    // Last, a table whose columns are not known, or a whole row named by its alias.
    (variable || qualifier !== undefined
      ? undefined
      : rowWhere(frame, ({ alias, columns }) => alias === name || !columns));
  if (row) {
    if (row.table !== undefined && row.columns && name !== '*') {
      if (qualifier === undefined && variable && frame.refusesAmbiguity)
        frame.log.fault ??= `${name} is both a column and a variable`;
      if (qualifier !== undefined && !row.columns.has(name) && name !== 'ctid' && !row.table.startsWith('auth.'))
        frame.log.fault ??= `${row.table} has no column ${name}`;
    }
    return columnOf(row, name);
  }
  if (!variable) return DATA;
  frame.log.reads = merged(frame.log.reads, variable.reads);
  const value =
    (qualifier !== undefined &&
      qualifier !== frame.routineName &&
      (variable.fields?.get(name) ?? asField(variable.value, name))) ||
    variable.value;
  if (['chosen', 'column', 'data'].includes(value.kind) && !value.flaw) markCorrelated(frame, frame.scopes.length);
  return value;
}

function rowWhere(frame: Frame, test: (row: Row) => boolean): Row | undefined {
  for (let depth = 0; depth < frame.scopes.length; depth++) {
    const row = frame.scopes[depth]?.rows.find(test);
    if (!row) continue;
    if (depth > 0) markCorrelated(frame, depth);
    return row;
  }
  return undefined;
}

function markCorrelated({ scopes }: Frame, depth: number): void {
  for (const scope of scopes.slice(0, depth)) scope.isCorrelated = true;
}

const asField = (record: Value, name: string): Value => (record.kind === 'column' ? { kind: 'column', name } : record);

function call(expr: Extract<Expr, { call: string }>, values: Value[], frame: Frame, evaluator: Evaluator): Value {
  const { call: name, schema, names } = expr;
  const { invoker: user = frame.user } = frame;
  const overloads = evaluator.world.overloads({ name, schema }, frame.searchPath).filter((routine) => {
    const inputs = inputArguments(routine.args);
    const fitsCount =
      inputs.some(({ mode }) => mode === 'variadic') ||
      (values.length <= inputs.length && inputs.slice(values.length).every((input) => input.default !== undefined));
    return fitsCount && (names ?? []).every((each) => each === null || inputs.some((input) => input.name === each));
  });
  const isAuth = schema === 'auth' && ['uid', 'role', 'jwt', 'email'].includes(name);
  const [routine] = overloads;
  if (routine && !isAuth) {
    if (values.some(({ kind }) => kind === 'raise')) return derived(values);
    const { value, log } = evaluator.call(routine, values, names, user);
    const mayRun =
      user !== evaluator.role || evaluator.privileges.onFunction(routine, { isBound: !frame.looksUpNames });
    if (mayRun) absorb(frame.log, log, true);
    return values.some(({ trusts }) => trusts?.length)
      ? { ...value, trusts: traitsOf([value, ...values]).trusts }
      : value;
  }
  if (isAuth) return callBuiltIn(`auth.${name}`, values, evaluator.caller, user);
  // A function that the history does not have may well check the caller.
  const isOutside =
    (schema !== undefined && !['extensions', 'storage', 'realtime', 'net', 'vault', 'pgmq', 'cron'].includes(schema)) ||
    CHECKER.test(name);
  if (!isOutside) return callBuiltIn(name, values, evaluator.caller, user);
  frame.log.isDoubtful ||= /assert|require|ensure|check|verify|authori/.test(name);
  return UNKNOWN;
}

const CHECKER =
  /^(is|has|can|check|auth\w*|user|get|my|current_(?!setting|user|schema|database)\w+|assert|require|ensure|verify|requesting)(_|$)/;
