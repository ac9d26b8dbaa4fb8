import { all, any, not, truthOf } from './truth.js';
import { constant, DATA, FALSE, is, MAYBE, RAISE, TRUE, traitsOf, trust, UNKNOWN, type Value } from './value.js';

/** Whoever gives the value of such a column has been given it, so the stranger cannot. */
const SECRET_COLUMN =
  /token|secret|magic|nonce|password|passcode|hash|(^|_)(api_?)?key$|(invit\w*|access|verif\w*|share|join|otp|reset)_code$|^(code|otp|pin)$/i;

export const isSecretColumn = (name: string): boolean => SECRET_COLUMN.test(name);

const PERSONAL = ['self', 'own', 'claims'];

function equalsOneWay(left: Value, right: Value): Value | undefined {
  const traits = traitsOf([left, right]);
  if (left.kind === 'chosen' && left.flaw) return { ...MAYBE, flaw: left.flaw };
  if (left.kind === 'self' && right.kind === 'self') return TRUE;
  if (left.kind === 'role' && right.kind === 'column') return constant(false, { tie: 'gated' });
  if (PERSONAL.includes(left.kind)) {
    if (left.kind === 'self' && right.kind === 'column' && right.row) right.row.userColumn ??= right.name;
    if (left.kind === 'own' && left.isTenant && right.kind === 'column' && right.row)
      right.row.tenantColumn ??= right.name;
    const picksRows = right.kind !== 'constant' && right.kind !== 'role' && !PERSONAL.includes(right.kind);
    const trusts = picksRows
      ? traits.trusts?.map((each) => (left.trusts?.includes(each) ? trust({ ...each, use: 'tenant' }) : each))
      : traits.trusts;
    return constant(false, { trusts, tie: picksRows ? 'own' : 'gated' });
  }
  if (left.kind === 'chosen' && right.kind === 'column' && isSecretColumn(right.name))
    return constant(false, { tie: 'gated' });
  return undefined;
}

export function equals(left: Value, right: Value): Value {
  const traits = traitsOf([left, right]);
  if (left.kind === 'raise' || right.kind === 'raise') return RAISE;
  if (is(left, null) || is(right, null)) return constant(null, traits);
  if (left.kind === 'unknown' || right.kind === 'unknown') return UNKNOWN;
  if ('value' in left && 'value' in right) return constant(String(left.value) === String(right.value), traits);
  if (is(right, true) || is(right, false)) return is(right, true) ? truthOf(left) : not(left);
  if (left.kind === 'column' && right.kind === 'column') return equalColumns(left, right);
  return equalsOneWay(left, right) ?? equalsOneWay(right, left) ?? { ...MAYBE, flaw: traits.flaw };
}

function equalColumns(left: Extract<Value, { kind: 'column' }>, right: Extract<Value, { kind: 'column' }>): Value {
  if (left.row === right.row && left.row?.table !== undefined && left.name === right.name) {
    return { ...TRUE, flaw: { kind: 'tautology', column: left.name, table: left.row.table } };
  }
  if (left.row !== right.row) for (const { row, name } of [left, right]) row?.used.set(name, 'tenant');
  return MAYBE;
}

function isAmong(value: Value, list: Value): Value {
  if (list.kind !== 'list')
    return list.kind === 'constant' && list.value !== null
      ? PERSONAL.includes(value.kind)
        ? equals(value, list)
        : textAmong(value, list)
      : equals(value, list);
  // An empty result is no NULL: nothing is among it.
  return list.items.length === 0
    ? constant(false, traitsOf([list]))
    : any(list.items.map((item) => equals(value, item)));
}

/** An array written as a string: `'{a,b}'`. */
function textAmong(value: Value, list: Extract<Value, { kind: 'constant' }>): Value {
  const items = String(list.value).replace(/[{}"]/g, '').split(',');
  return any(items.map((item) => equals(value, constant(item.trim()))));
}

function isNull(value: Value): Value {
  if (value.kind === 'constant') return constant(value.value === null, traitsOf([value]));
  if (value.kind === 'own') return value.isTenant ? FALSE : UNKNOWN;
  if (value.kind === 'column' && value.isFilled) return FALSE;
  if (value.kind === 'unknown' || value.kind === 'raise') return value;
  return ['self', 'role', 'claims', 'list'].includes(value.kind) ? FALSE : MAYBE;
}

function coalesce(values: Value[]): Value {
  const index = values.findIndex((value) => !is(value, null));
  const first = values[index];
  return first ? { ...first, ...traitsOf(values.slice(0, index + 1)) } : constant(null, traitsOf(values));
}

function ordered(operator: string, left: Value, right: Value): Value {
  if (left.kind !== 'constant' || right.kind !== 'constant' || left.value === null || right.value === null) {
    // Comparing the caller with a row says as much as equality does; comparing an argument with one says nothing.
    return [left, right].some(({ kind }) => kind === 'chosen') &&
      ![left, right].some((side) => PERSONAL.includes(side.kind) || side.flaw || is(side, null))
      ? MAYBE
      : equals(left, right.kind === 'column' && left.kind === 'column' ? DATA : right);
  }
  const difference = Number(left.value) - Number(right.value);
  const holds = { '<': difference < 0, '<=': difference <= 0, '>': difference > 0, '>=': difference >= 0 }[operator];
  if (holds === undefined || Number.isNaN(difference)) return left.tie || right.tie ? UNKNOWN : MAYBE;
  return constant(holds, traitsOf([left, right]));
}

/** The result of any function or operator that only works on its operands. */
export function derived(values: Value[], isStrict = true): Value {
  const traits = traitsOf(values);
  const has = (kind: Value['kind']): Value | undefined => values.find((value) => value.kind === kind);
  if (has('raise')) return RAISE;
  if (isStrict && values.some((value) => is(value, null))) return constant(null, traits);
  if (has('unknown')) return UNKNOWN;
  const flat = values.flatMap((value) => (value.kind === 'list' ? value.items : [value]));
  const chosen = flat.filter((value) => value.kind === 'chosen');
  const personal = flat.find(({ kind }) => PERSONAL.includes(kind));
  if (personal) return { kind: personal.kind === 'self' ? 'self' : 'own', ...traits };
  if (chosen.length > 0)
    return { kind: 'chosen', pasted: chosen.find(({ pasted }) => pasted)?.pasted, ...traitsOf(chosen) };
  if (has('role')) return { kind: 'own' };
  return flat.find(({ kind }) => kind === 'column') ?? (traits.tie ? { kind: 'own', ...traits } : DATA);
}

const COMPARISON = /^(<|<=|>|>=|~|~\*|~~|~~\*|@>|<@|&&|\?|\?\||\?&|\^@|@@)$/;

export function operate(operator: string, values: Value[]): Value {
  const [left = DATA, right = DATA] = values;
  switch (operator) {
    case 'and':
      return all(values);
    case 'or':
      return any(values);
    case 'not':
      return not(left);
    case '=':
      return equals(left, right);
    case 'any':
      return isAmong(left, right);
    case 'is null':
      return isNull(left);
    case 'is same':
      return is(left, null) || is(right, null)
        ? constant(is(left, null) && is(right, null), { tie: 'own', ...traitsOf(values) })
        : equals(left, right);
    case 'coalesce':
      return coalesce(values);
    case 'nullif':
      return 'value' in left && 'value' in right && left.value === right.value ? constant(null) : left;
    case 'array':
      return { kind: 'list', items: values };
    case '||':
      if (left.kind === 'constant' && right.kind === 'constant' && left.value !== null && right.value !== null)
        return constant(`${left.value}${right.value}`, traitsOf(values));
      return derived(values);
    default:
      if (COMPARISON.test(operator.replace(/^!/, '')))
        return operator.startsWith('!') ? not(ordered(operator, left, right)) : ordered(operator, left, right);
      return derived(values, operator !== 'row' && operator !== 'other');
  }
}
