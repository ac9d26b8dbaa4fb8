import { parseTypeName, withoutModifiers } from '@sbtools/schema';

export const UNKNOWN_TYPE = 'unknown';

const FUNCTIONS_BY_RESULT = {
  bigint: 'count row_number rank dense_rank nextval currval',
  boolean: 'bool_and bool_or every starts_with',
  integer: 'length char_length array_length cardinality jsonb_array_length json_array_length strpos position ntile',
  numeric: 'extract',
  'double precision': 'random date_part percent_rank cume_dist',
  text: `lower upper initcap concat concat_ws format md5 btrim ltrim rtrim replace regexp_replace split_part left right
    lpad rpad substr substring to_char string_agg array_to_string encode current_setting jsonb_typeof translate repeat`,
  'text[]': 'string_to_array regexp_split_to_array regexp_match',
  timestamptz: 'now clock_timestamp statement_timestamp transaction_timestamp to_timestamp',
  date: 'to_date make_date',
  interval: 'age make_interval',
  uuid: 'gen_random_uuid uuid_generate_v4',
  json: 'json_agg json_build_object json_build_array json_object_agg to_json row_to_json array_to_json',
  jsonb: 'jsonb_agg jsonb_build_object jsonb_build_array jsonb_object_agg to_jsonb jsonb_set jsonb_strip_nulls',
  tsvector: 'to_tsvector setweight',
};

const FIXED_RESULTS: ReadonlyMap<string, string> = new Map(
  Object.entries(FUNCTIONS_BY_RESULT).flatMap(([type, names]) => names.split(/\s+/).map((name) => [name, type])),
);

const KEEPS_TYPE = /^(min|max|abs|lag|lead|first_value|last_value|array_remove|array_append|generate_series)$/;

const NUMBERS = ['smallint', 'integer', 'bigint', 'numeric', 'real', 'double precision'];

export const arrayOf = (type: string): string => (type === UNKNOWN_TYPE || type.endsWith('[]') ? type : `${type}[]`);

/** The result of one of PostgreSQL's common functions, given its arguments' types. */
export function builtInResult(name: string, [first = UNKNOWN_TYPE, second = UNKNOWN_TYPE]: readonly string[]): string {
  const fixed = FIXED_RESULTS.get(name);
  if (fixed) return fixed;
  if (name === 'date_trunc') return second === 'date' ? 'timestamptz' : withoutModifiers(second);
  const plain = withoutModifiers(first);
  if (KEEPS_TYPE.test(name)) return plain === 'varchar' && /^m(in|ax)$/.test(name) ? 'text' : plain;
  if (name === 'array_agg') return arrayOf(plain);
  if (name === 'unnest') return plain.endsWith('[]') ? plain.slice(0, -2) : UNKNOWN_TYPE;
  const rank = NUMBERS.indexOf(plain);
  if (rank < 0) return UNKNOWN_TYPE;
  if (name === 'sum') return rank < 2 ? 'bigint' : rank < 4 ? 'numeric' : plain;
  if (name === 'avg') return rank < 4 ? 'numeric' : 'double precision';
  return name === 'round' && plain === 'numeric' ? plain : UNKNOWN_TYPE;
}

/** The type that PostgreSQL settles on for several values. */
export function commonType(types: readonly string[]): string {
  const [first = UNKNOWN_TYPE] = types;
  if (types.every((type) => type === first)) return first;
  const plain = types.map(withoutModifiers);
  if (plain.every((type) => type === plain[0])) return withoutModifiers(first);
  const ranks = plain.map((type) => NUMBERS.indexOf(type));
  return ranks.includes(-1) ? UNKNOWN_TYPE : (NUMBERS[Math.max(...ranks)] ?? UNKNOWN_TYPE);
}

export function operatorResult(operator: string, operands: readonly string[]): string {
  const plain = operands.map(withoutModifiers);
  if (operator === '||')
    return plain.every((type) => /^(text|varchar|uuid|integer|bigint)$/.test(type)) ? 'text' : UNKNOWN_TYPE;
  if (operator === '->' || operator === '#>') return plain[0]?.startsWith('json') ? plain[0] : UNKNOWN_TYPE;
  if (!/^[-+*/%]$/.test(operator) || !plain.every((type) => NUMBERS.includes(type))) return UNKNOWN_TYPE;
  return plain.includes('real') && plain.some((type) => type !== 'real') ? 'double precision' : commonType(plain);
}

/** Whether two types are known to differ in more than their length or precision. */
export const areDifferentTypes = (left: string, right: string): boolean => {
  if (left === right || left === UNKNOWN_TYPE || right === UNKNOWN_TYPE) return false;
  const [first, second] = [parseTypeName(left), parseTypeName(right)];
  return first.name !== second.name || first.isArray !== second.isArray;
};
