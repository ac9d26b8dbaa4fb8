import { type Column, parseTypeName, type Routine, type Table, type View } from '@sbtools/schema';
import type { Expression } from '../../changes/model/index.js';
import type { Call, Expr } from '../../code/index.js';
import { MUTABLE_CASTS, STABLE_FUNCTIONS, VOLATILE_FUNCTIONS } from '../../types/built-in-facts.js';
import { isStringType } from '../../types/casts.js';
import { baseTypeOf } from '../../types/domains.js';
import type { Catalog } from '../catalog.js';
import type { FoldState } from '../state/fold-state.js';
import { checkNoSubquery } from './defaults.js';
import { typeOfExpr } from './expression-type.js';

/** Functions that are immutable but for one overload, by their name and number of arguments. */
const STABLE_OVERLOADS = /^(age|to_tsvector|\w*to_tsquery)\/1$|^(to_timestamp|jsonb?_to_tsvector)\/2$|^unaccent\//;
/** These are stable when their second argument is a `timestamptz`. */
const STABLE_ON_TIMESTAMPTZ = /^(date_trunc|date_part|extract)\/2$/;
/** The text of these depends on a setting. */
const LOCALISED_TYPES = /^(date|timestamp|timestamptz|interval|money)$/;

const MAX_INLINING = 4;

/** The first part of an expression that is known not to be immutable, as a message names it. */
function mutablePart(expr: Expr, columns: readonly Column[], catalog: Catalog, depth = 0): string | undefined {
  const typeOf = (each: Expr): string => baseTypeOf(typeOfExpr(each, columns, catalog), catalog);
  const inner =
    'args' in expr ? expr.args.map((each) => mutablePart(each, columns, catalog, depth)).find(Boolean) : undefined;
  if (inner) return inner;
  if ('call' in expr && isMutableCall(expr, expr.args.map(typeOf), catalog, depth)) return `${expr.call}()`;
  // With `-` the other operand could be a timestamptz too, and their difference is immutable.
  const operands = 'op' in expr && (expr.op === '+' || expr.op === '-') ? expr.args.map(typeOf) : [];
  if (operands.some((type) => type.startsWith('timestamptz')) && operands.some((type) => type.startsWith('interval')))
    return 'adding an interval to a timestamptz';
  const types = [
    typeOf({ ...expr, casts: undefined }),
    ...(expr.casts ?? []).map((cast) => typeOf({ ...expr, casts: [cast] })),
  ];
  const position = types.findIndex((to, index) => index > 0 && isMutableCast(types[index - 1] ?? to, to, catalog));
  return position < 0 ? undefined : `the cast from ${types[position - 1]} to ${types[position]}`;
}

function isMutableCast(from: string, to: string, catalog: Catalog): boolean {
  const [source, target] = [parseTypeName(from), parseTypeName(to)];
  if (MUTABLE_CASTS.has(`${source.name}>${target.name}`)) return true;
  const hasMutableText = (type: string, name: string): boolean =>
    LOCALISED_TYPES.test(name) || catalog.type(type)?.kind === 'enum';
  if (!source.isArray && isStringType(source.name) && hasMutableText(to, target.name)) return true;
  return !target.isArray && isStringType(target.name) && (source.isArray || hasMutableText(from, source.name));
}

/** The planner puts the expression of a simple SQL function in the call's place, and then goes by that. */
function isSurelyMutable(routine: Routine, catalog: Catalog, depth: number): boolean {
  const { volatility, language, security, settings, uncertain, standardBody, body } = routine;
  if (volatility === 'immutable' || uncertain) return false;
  if (language !== 'sql' || security === 'definer' || settings !== undefined) return true;
  const read = standardBody || depth >= MAX_INLINING ? undefined : catalog.parseExpression(body.replace(/[\s;]+$/, ''));
  if (!read || !('query' in read) || 'union' in read.query) return false;
  const [[, result] = []] = read.query.outputs;
  return (
    read.query.from.length > 0 || (result !== undefined && mutablePart(result, [], catalog, depth + 1) !== undefined)
  );
}

function isMutableCall({ call: name, schema }: Call, types: string[], catalog: Catalog, depth: number): boolean {
  const overloads = catalog.functions({ schema, name });
  if (schema === 'auth' && /^(uid|role|jwt|email)$/.test(name)) return true;
  if (overloads.length > 0)
    return overloads.every((each) => isSurelyMutable(each, catalog, depth) && each.args.length === types.length);
  if (schema !== undefined && schema !== 'extensions' && name !== 'unaccent') return false;
  const signature = `${name}/${types.length}`;
  if (STABLE_ON_TIMESTAMPTZ.test(signature))
    return types[1]?.startsWith('timestamptz') || (name === 'date_trunc' && types[1] === 'date');
  if (signature === 'date/1') return types[0]?.startsWith('timestamptz') ?? false;
  return (
    STABLE_FUNCTIONS.has(name) ||
    (VOLATILE_FUNCTIONS.has(name) && name !== 'ts_rewrite') ||
    STABLE_OVERLOADS.test(signature)
  );
}

/** What an index, a generated column or a partition key computes must give the same result at any time. */
export function checkImmutable(
  state: FoldState,
  relation: Table | View,
  expression: Expression,
  place: 'an index' | 'a generated column' | 'a partition key',
): undefined {
  if (expression.scopes) return checkNoSubquery(state, relation.id, expression, place);
  const expr = state.catalog.parseExpression(expression.text);
  const part = expr && mutablePart(expr, relation.columns, state.catalog);
  if (!part) return;
  state.problems.invalid(
    'invalid_object_definition',
    relation.id,
    `All in ${place} must be immutable, and ${part} is not, so this statement fails.`,
    /timestamptz|date|extract/.test(part)
      ? "Name the time zone first, as in (created_at AT TIME ZONE 'UTC')::date."
      : part.startsWith('to_tsvector')
        ? "Name the configuration, as in to_tsvector('english', body)."
        : 'Use only what depends on the row alone, or keep the value in a column that a trigger fills.',
  );
}
