import {
  inputArguments,
  objectId,
  parseTypeName,
  qualifiedName,
  quoteIdent,
  type Routine,
  withoutModifiers,
} from '@sbtools/schema';
import { nameInString } from '../../changes/name-in-string.js';
import type { FoldState } from '../state/fold-state.js';
import { Oid, UNKNOWN, type Value } from './values.js';

interface Named {
  schema: string;
  name: string;
}

const printed = ({ catalog }: FoldState, object: Named): string =>
  catalog.searchPath.includes(object.schema) ? quoteIdent(object.name) : qualifiedName(object);

export const classOid = (state: FoldState, object: Named): Oid =>
  new Oid('class', objectId(object.schema, object.name), printed(state, object));

export const namespaceOid = (name: string): Oid => new Oid('namespace', name, quoteIdent(name));

export const roleOid = (name = 'postgres'): Oid => new Oid('role', name, quoteIdent(name));

export const procOid = (state: FoldState, routine: Routine): Oid =>
  new Oid(
    'proc',
    routine.id,
    `${printed(state, routine)}(${inputArguments(routine.args).map(({ type }) => formatType(state, type))})`,
  );

export function typeOid(state: FoldState, type: string): Oid {
  const plain = withoutModifiers(type);
  return new Oid(
    'type',
    state.catalog.type(plain)?.id.concat(plain.endsWith('[]') ? '[]' : '') ?? plain,
    formatType(state, plain),
  );
}

const LONG_NAMES: ReadonlyMap<string, [name: string, suffix?: string]> = new Map([
  ['varchar', ['character varying']],
  ['char', ['character']],
  ['bpchar', ['character']],
  ['timestamp', ['timestamp', ' without time zone']],
  ['timestamptz', ['timestamp', ' with time zone']],
  ['time', ['time', ' without time zone']],
  ['timetz', ['time', ' with time zone']],
]);

/** A type as `format_type` prints it. */
export function formatType(state: FoldState, type: string): string {
  const { schema, name } = parseTypeName(type);
  if (schema !== undefined)
    return type.replace(qualifiedName({ schema, name }), () => printed(state, { schema, name }));
  return type.replace(/^(\w+)(\(.*\))?/, (whole, short: string, modifiers = '') => {
    const [long, suffix = ''] = LONG_NAMES.get(short) ?? [];
    return long ? `${long}${modifiers}${suffix}` : whole;
  });
}

/** What `to_regclass` and its kin give: an oid, or NULL when there is no such object. */
export function lookUpOid(state: FoldState, regType: string, text: string): Value {
  const { catalog, opaqueSql, store } = state;
  const [, head = text, list] = regType === 'regprocedure' ? (/^([^(]*)\((.*)\)\s*$/s.exec(text) ?? []) : [];
  const name = nameInString(head);
  const absent = opaqueSql.mayExist(name.name) || name.schema === 'pg_catalog' ? UNKNOWN : null;
  switch (regType) {
    case 'regclass': {
      const schema = catalog.relation(name)?.object.schema ?? catalog.index(name)?.relation.schema;
      return schema === undefined ? absent : classOid(state, { schema, name: name.name });
    }
    case 'regtype': {
      const { type, unknown } = catalog.bindType(text);
      return unknown ? absent : typeOid(state, type);
    }
    case 'regproc':
    case 'regprocedure': {
      const args = list?.split(/,(?![^(]*\))/).flatMap((type) => (type.trim() ? [withoutModifiers(type)] : []));
      const routine = catalog.function(name, args);
      return routine ? procOid(state, routine) : absent;
    }
    case 'regnamespace':
      return catalog.schema(name.name) ? namespaceOid(name.name) : absent;
    case 'regrole':
      return store.get('role', name.name) ? roleOid(name.name) : absent;
    default:
      return UNKNOWN;
  }
}
