import { parseTypeName } from '@sbtools/schema';
import type { Expression } from '../../changes/model/index.js';
import { isAssignable } from '../../types/casts.js';
import { baseTypeOf } from '../../types/domains.js';
import type { FoldState } from '../state/fold-state.js';
import { typeOfExpr } from './expression-type.js';
import { hasOwnCasts } from './type-change.js';

/** Each matches all that the type accepts as text, and some more. */
const INPUT_PATTERNS: readonly [type: RegExp, accepted: RegExp][] = [
  [/^int[248]$/, /^\s*[+-]?\d[\da-fox_]*\s*$/i],
  [/^(numeric|float[48])$/, /^\s*[+-]?([\d.][\da-fox_.]*([ep][+-]?\d+)?|nan|inf(inity)?)\s*$/i],
  [/^bool$/, /^\s*([tfyn][a-z]*|on|off?|[01])\s*$/i],
  [/^uuid$/, /^\{?([\da-f]-?){32}\}?$/i],
  [/^jsonb?$/, /^\s*([[{"\d-]|true|false|null)/],
];

function rejectsText({ catalog, opaqueSql, memory }: FoldState, type: string, text: string): boolean {
  const base = baseTypeOf(type, catalog);
  const { name, isArray, schema } = parseTypeName(base);
  if (isArray) return !/^\s*[[{]/.test(text);
  const own = catalog.type(base);
  const isComplete = !memory.hasOutsideObjects && !memory.hasUnknownSql;
  if (own?.kind === 'enum')
    return isComplete && !own.labels.includes(text) && !own.uncertain && opaqueSql.isCertain(own.id);
  return schema === undefined && INPUT_PATTERNS.some(([types, accepted]) => types.test(name) && !accepted.test(text));
}

/** A default is converted to its column's type when it is defined, as an assignment would be. */
export function checkDefault(state: FoldState, objectId: string, type: string, written: Expression): undefined {
  const { catalog, problems } = state;
  if (written.scopes) return checkNoSubquery(state, objectId, written, 'a default');
  const expr = catalog.parseExpression(written.text);
  if (!expr) return;
  if ('value' in expr && typeof expr.value === 'string' && !expr.casts) {
    if (!rejectsText(state, type, expr.value)) return;
    const message = `The default of ${objectId} is not a value of the type ${type}, so this statement fails.`;
    return problems.invalid('invalid_text_representation', objectId, message, 'Correct the default.');
  }
  const given = typeOfExpr(expr, [], catalog);
  if (isAssignable(given, type, catalog) !== false || hasOwnCasts(state)) return;
  const message = `${objectId} is ${type} and its default is ${given}, so this statement fails.`;
  problems.invalid('datatype_mismatch', objectId, message, `Give a default of the type ${type}.`);
}

export function checkNoSubquery(state: FoldState, objectId: string, { scopes }: Expression, place: string): undefined {
  if (!scopes) return;
  const message = `PostgreSQL allows no subquery in ${place}, so this statement fails.`;
  state.problems.invalid('feature_not_supported', objectId, message, 'Use a foreign key or a trigger instead.');
}
