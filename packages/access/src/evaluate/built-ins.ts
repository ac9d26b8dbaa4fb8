import type { Call } from '@sbtools/sql/code';
import { and, any, FALSE, type Formula, not, or, TRUE } from '../logic/formula.js';
import { derivedFrom, type VariableTraits } from '../logic/term.js';
import { isBuiltInFunction } from './built-in-names.js';
import { claim, setting } from './claims.js';
import { equals, isNull, matches } from './compare.js';
import type { Evaluator } from './evaluator.js';
import type { Frame } from './frame.js';
import { always, contains, derive, fieldOf, itemsOf, lengthOf } from './structures.js';
import {
  booleanOf,
  choose,
  constant,
  constantIn,
  type Item,
  ifElse,
  keyOfValue,
  lazyRow,
  listOf,
  mapCases,
  mergeReads,
  NO_READS,
  NULL,
  type Row,
  readsIn,
  recordOf,
  single,
  tupleOf,
  twoValued,
  type Value,
} from './value.js';

const KNOWN_SCHEMAS = ['extensions', 'storage', 'realtime', 'net', 'vault', 'pgmq', 'cron', 'pgsodium', 'graphql'];
const GENERATES_ID = /^(gen_random_\w+|uuid_generate_v[147]\w*|uuidv\d|nextval|random)$/;
const MAX_TEXTS = 8;

export const textOf = (value: Value | undefined): string | undefined => {
  const text = value && constantIn(value);
  return text === undefined || text === null ? undefined : String(text);
};

const retagged = (value: Value, name: string, traits: Partial<VariableTraits>): Value =>
  mapCases(value, (term) =>
    single(term.kind === 'variable' && term.provenance === 'input' ? derivedFrom(term, name, traits) : term),
  );

/** The value as it is once it cannot carry SQL. */
export const sanitized = (value: Value): Value =>
  value.cases.some(({ term }) => term.kind === 'variable' && term.interpolatedArgument)
    ? retagged(value, 'quoted', { interpolatedArgument: undefined })
    : value;

/** A JSON object with some keys set, and the others as they were. */
function withKeys(base: Value, added: Row, evaluator: Evaluator): Value {
  const get = (key: string): Value => (added.columns.includes(key) ? added.get(key) : fieldOf(base, key, evaluator));
  const reads = [base, recordOf(added)].reduce((all, each) => mergeReads(all, readsIn(each)), NO_READS);
  return recordOf(lazyRow({ columns: added.columns, isOpen: true, reads }, get));
}

/** Constants are joined exactly while there are few ways to, since the text may be run. */
export function concatenate(parts: readonly Value[], evaluator: Evaluator, isStrict: boolean): Value {
  if (parts.some(({ cases }) => cases.some(({ term }) => term.kind === 'list'))) return listOf(parts.flatMap(itemsOf));
  const [base, added] = parts;
  const object = added?.cases.length === 1 ? added.cases[0]?.term : undefined;
  if (base && object?.kind === 'record' && !object.row.table) return withKeys(base, object.row, evaluator);
  let texts: { when: Formula; text: string | null }[] = [{ when: TRUE, text: '' }];
  for (const { cases } of parts) {
    if (texts.length * cases.length > MAX_TEXTS || cases.some(({ term }) => term.kind !== 'constant'))
      return derive('||', parts, evaluator, isStrict);
    texts = texts.flatMap(({ when, text }) =>
      cases.map((each) => {
        const next = textOf(single(each.term));
        return {
          when: and(when, each.when),
          text: text === null || (isStrict && next === undefined) ? null : text + (next ?? ''),
        };
      }),
    );
  }
  return choose(texts.map(({ when, text }) => ({ when, value: constant(text) })));
}

/** A quoted value becomes a parameter of the text, so that the statement can still be followed if it is run. */
function quoted(value: Value, evaluator: Evaluator): Value {
  const text = textOf(value);
  if (text !== undefined) return constant(`'${text.replaceAll("'", "''")}'`);
  return constant(evaluator.parameterFor(sanitized(value)));
}

function format([template = NULL, ...values]: readonly Value[], evaluator: Evaluator): Value {
  const text = textOf(template);
  if (text === undefined) return derive('format', [template, ...values], evaluator, false);
  let next = 0;
  const parts = text.split(/(%(?:\d+\$)?-?\d*[sIL%])/).map((part, at) => {
    if (at % 2 === 0 || part === '%%') return constant(at % 2 === 0 ? part : '%');
    next = Number(/(\d+)\$/.exec(part)?.[1] ?? next + 1);
    const value = values[next - 1] ?? NULL;
    return part.endsWith('s') ? value : part.endsWith('L') ? quoted(value, evaluator) : sanitized(value);
  });
  return concatenate(parts, evaluator, false);
}

export const hasKey = (subject: Value, key: Value, evaluator: Evaluator): Value => {
  const isObject = subject.cases.some(
    ({ term }) =>
      term.kind === 'claims' || term.kind === 'record' || (term.kind === 'variable' && term.provenance === 'input'),
  );
  const name = textOf(key);
  if (isObject && name !== undefined) return booleanOf(twoValued(not(isNull(fieldOf(subject, name, evaluator)))));
  return booleanOf(contains(subject, key, evaluator));
};

export const fieldAt = (subject: Value, keys: readonly Value[], evaluator: Evaluator): Value =>
  keys.reduce((value, key) => {
    const name = textOf(key);
    if (name !== undefined) return fieldOf(value, name, evaluator);
    // An object that is keyed by ids, such as a claim of roles by tenant, has only its holder's.
    const isForeign = any(
      key.cases.map(({ when, term }) =>
        term.kind === 'variable' && (term.side || term.provenance === 'input')
          ? and(when, not(equals(single(term), evaluator.world.callerId, evaluator).yes))
          : FALSE,
      ),
    );
    const isClaim = value.cases.some(
      ({ term }) => term.kind === 'claims' || (term.kind === 'variable' && term.provenance === 'granted'),
    );
    return isClaim
      ? ifElse(isForeign, NULL, evaluator.world.stored('own entry'))
      : fieldOf(value, undefined, evaluator);
  }, subject);

function entriesOf(object: Value): (Item & { key: Value })[] {
  const term = object.cases.length === 1 ? object.cases[0]?.term : undefined;
  if (term?.kind === 'record')
    return term.row.columns.map((name) => ({ ...always(term.row.get(name)), key: constant(name) }));
  return itemsOf(object).map((item) => ({ ...item, key: item.value }));
}

function objectOf(values: readonly Value[]): Value {
  const keys = values.filter((_value, at) => at % 2 === 0).map((key) => textOf(key) ?? '');
  return recordOf(
    tupleOf(
      keys,
      values.filter((_value, at) => at % 2 === 1),
    ),
  );
}

/** A function that is not the project's: PostgreSQL's, an extension's, Supabase's, or one that nothing is known of. */
export function callBuiltIn({ call, schema }: Call, values: readonly Value[], { evaluator, invoker }: Frame): Value {
  const { world } = evaluator;
  const [first = NULL, second = NULL] = values;
  if (schema === 'auth' && call === 'jwt') return single({ kind: 'claims' });
  if (schema === 'auth' && /^(uid|email|role)$/.test(call)) return claim(call.replace('uid', 'sub'), evaluator);
  if (schema === 'realtime' && call === 'topic') return world.victimId;
  if (!KNOWN_SCHEMAS.includes(schema ?? '') && !((schema ?? 'public') === 'public' && isBuiltInFunction(call))) {
    const unknown = world.unknown(`${schema ? `${schema}.` : ''}${call}(), which the migrations do not define`);
    return single(derivedFrom(unknown, values.map(keyOfValue).join()));
  }
  if (GENERATES_ID.test(call)) return world.freshId;
  switch (call.replace(/^jsonb_/, 'json_')) {
    case 'current_setting':
      return setting(textOf(first), constantIn(second) === true || textOf(second) === 'true', evaluator);
    case 'current_user':
      return single({ kind: 'constant', value: invoker, isRole: true });
    case 'session_user':
      return single({
        kind: 'constant',
        value: evaluator.index.settings.profile === 'supabase' ? 'authenticator' : evaluator.role,
        isRole: true,
      });
    case 'pg_has_role':
      return constant(
        evaluator.index
          .privilegesOf(values.length > 2 ? (textOf(first) ?? invoker) : invoker)
          .isCoveredBy(textOf(values.at(-2)) ?? ''),
      );
    case 'pg_trigger_depth':
      return constant(evaluator.triggerDepth);
    case 'json_extract_path':
    case 'json_extract_path_text':
      return fieldAt(first, values.slice(1), evaluator);
    case 'json_exists':
      return hasKey(first, second, evaluator);
    case 'json_build_object':
      return objectOf(values);
    case 'json_set':
      return withKeys(first, tupleOf([textOf(itemsOf(second)[0]?.value) ?? ''], [values[2] ?? NULL]), evaluator);
    case 'json_build_array':
      return listOf(values.map(always));
    case 'format':
      return format(values, evaluator);
    case 'concat':
      return concatenate(values, evaluator, false);
    case 'quote_ident':
      return sanitized(first);
    case 'quote_literal':
    case 'quote_nullable':
      return quoted(first, evaluator);
    case 'starts_with':
    case 'regexp_like':
      return booleanOf(matches('^@', first, second, evaluator));
    case 'unnest':
    case 'json_array_elements':
    case 'json_array_elements_text':

    case 'json_to_recordset':
      return listOf(itemsOf(first), true);
    case 'json_object_keys':
      return listOf(
        entriesOf(first).map(({ when, key }) => ({ when, value: key })),
        true,
      );
    case 'json_each':
    case 'json_each_text':
      return listOf(
        entriesOf(first).map(({ when, key, value }) => ({
          when,
          value: recordOf(tupleOf(['key', 'value'], [key, value])),
        })),
        true,
      );
    case 'json_populate_recordset':
      return listOf(itemsOf(second), true);
    case 'json_populate_record':
      return second;
    case 'array_append':
      return listOf([...itemsOf(first), always(second)]);
    case 'array_cat':
      return listOf([...itemsOf(first), ...itemsOf(second)]);
    case 'array_length':
    case 'cardinality':
    case 'json_array_length':
      return lengthOf(first, evaluator);
    case 'array_position':
      return firstPosition(first, second, evaluator);
    case 'crypt':
    case 'digest':
    case 'hmac':
    case 'md5':
    case 'sha256':
    case 'sha512':
      return retagged(first, call, { isDigest: true });
    case 'lower':
    case 'upper':
      return mapCases(first, (term) =>
        term.kind === 'constant' && typeof term.value === 'string'
          ? constant(call === 'lower' ? term.value.toLowerCase() : term.value.toUpperCase())
          : single(term),
      );

    case 'btrim':
    case 'to_json':
    case 'to_jsonb':
    case 'row_to_json':
    case 'array_to_json':
    case 'json_strip_nulls':
    case 'json_to_record':
    case 'array_remove':
      return first;
    default:
      return derive(call, values, evaluator, !/^(concat_ws|num_)/.test(call));
  }
}

function firstPosition(array: Value, wanted: Value, evaluator: Evaluator): Value {
  let found = FALSE;
  const options = itemsOf(array).map(({ when, value }, at) => {
    const isHere = and(and(when, equals(value, wanted, evaluator).yes), not(found));
    found = or(found, isHere);
    return { when: isHere, value: constant(at + 1) };
  });
  return choose([...options, { when: not(found), value: NULL }]);
}
