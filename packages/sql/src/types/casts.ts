import { parseTypeName } from '@sbtools/schema';
import { ASSIGNMENT_CASTS, EXPLICIT_CASTS, IMPLICIT_CASTS, KEY_COMPARISONS, PLAIN_TYPES } from './built-in-facts.js';
import { baseTypeOf, type TypeLookup } from './domains.js';

/** Any type can be assigned to one of these, and cast from one, by way of its text. */
export const isStringType = (name: string): boolean => /^(text|varchar|bpchar|name|citext)$/.test(name);

/** Where `pg_cast` lets one built-in type stand for another. It takes the catalog's names, such as `int4`. */
export function builtInCast(from: string, to: string): 'implicit' | 'assignment' | 'explicit' | undefined {
  const pair = `${from}>${to}`;
  if (IMPLICIT_CASTS.has(pair)) return 'implicit';
  return ASSIGNMENT_CASTS.has(pair) ? 'assignment' : EXPLICIT_CASTS.has(pair) ? 'explicit' : undefined;
}

/** A built-in's name or an enum's id. Undefined for any other type, whose casts and operators are not known. */
function identify(type: string, types: TypeLookup): { name: string; isArray: boolean } | undefined {
  const base = baseTypeOf(type, types);
  const { name, isArray } = parseTypeName(base);
  const own = types.type(base);
  if (own) return own.kind === 'enum' ? { name: own.id, isArray } : undefined;
  return PLAIN_TYPES.has(name) ? { name, isArray } : undefined;
}

/** Whether PostgreSQL converts a value on assignment, leaving aside CREATE CAST. Undefined when that is not known. */
export function isAssignable(from: string, to: string, types: TypeLookup): boolean | undefined {
  const [source, target] = [identify(from, types), identify(to, types)];
  if (!source || !target) return undefined;
  if (source.isArray !== target.isArray) return source.isArray && isStringType(target.name);
  const cast = builtInCast(source.name, target.name);
  return source.name === target.name || (cast ? cast !== 'explicit' : isStringType(target.name));
}

/** Whether a foreign key's column can point at a key of this type. Undefined when that is not known. */
export function canReference(column: string, key: string, types: TypeLookup): boolean | undefined {
  const [source, target] = [identify(column, types), identify(key, types)];
  if (!source || !target) return undefined;
  if (source.isArray || target.isArray) return source.isArray === target.isArray && source.name === target.name;
  // These have no operators of their own, and are indexed as another type.
  const indexed = target.name === 'varchar' ? 'text' : target.name === 'cidr' ? 'inet' : target.name;
  return (
    source.name === target.name ||
    source.name === indexed ||
    KEY_COMPARISONS.has(`${source.name}>${indexed}`) ||
    builtInCast(source.name, indexed) === 'implicit'
  );
}
