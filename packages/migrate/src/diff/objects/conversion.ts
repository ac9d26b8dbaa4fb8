import { type Column, parseTypeName, quoteIdent, typeName, withoutModifiers } from '@sbtools/schema';
import { baseTypeOf, builtInCast, isStringType, type TypeLookup } from '@sbtools/sql/types';
import { type IndexedGraph, typeIdOf } from '../indexed-graph.js';
import { typeKey } from '../keys.js';
import type { Plan } from '../object-kind.js';

export const typesOf = (graph: IndexedGraph): TypeLookup => ({ type: (text) => graph.types.get(typeIdOf(text) ?? '') });

const elementOf = (type: string): string => type.replace(/\[\]$/, '');

function compositeByName(value: string, before: string, after: string, plan: Plan): string | undefined {
  const [old, type] = [plan.from.types.get(typeIdOf(before) ?? ''), plan.to.types.get(typeIdOf(after) ?? '')];
  if (old?.kind !== 'composite' || type?.kind !== 'composite' || after.endsWith('[]')) return undefined;
  const names = new Set(type.attributes.map(({ name }) => name));
  const fields = type.attributes.map((attribute, index) => {
    const inPlace = old.attributes[index];
    const source =
      old.attributes.find(({ name }) => name === attribute.name) ??
      (names.has(inPlace?.name ?? '') ? undefined : inPlace);
    if (!source) return 'NULL';
    const field = `(${value}).${quoteIdent(source.name)}`;
    return converted(field, source.type, attribute.type, plan) ?? field;
  });
  return `CASE WHEN ${value} IS DISTINCT FROM NULL THEN ROW(${fields.join(', ')})::${after} END`;
}

/**
 * An expression for `value` in another type, or undefined where assignment converts it. No cast names a length,
 * because an explicit cast cuts a value that assignment would reject.
 */
export function converted(value: string, before: string, after: string, plan: Plan): string | undefined {
  const [oldBase, newBase] = [baseTypeOf(before, typesOf(plan.from)), baseTypeOf(after, typesOf(plan.to))];
  const [source, target] = [parseTypeName(oldBase), parseTypeName(newBase)];
  if (target.isArray && !source.isArray) {
    const element = converted(value, oldBase, elementOf(newBase), plan) ?? value;
    return `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${element}] END`;
  }
  const cast =
    target.name === 'bit' ? typeName({ ...target, name: 'varbit', modifiers: [] }) : withoutModifiers(newBase);
  if (target.schema === undefined && isStringType(target.name)) return undefined;
  if (source.isArray !== target.isArray)
    return /^jsonb?$/.test(target.name) ? `to_${target.name}(${value})` : `${value}::text::${cast}`;
  const isSame = source.schema === target.schema && source.name === target.name;
  if (isSame && !plan.isGone(typeKey(typeIdOf(oldBase) ?? ''))) return undefined;
  const context =
    source.schema === undefined && target.schema === undefined ? builtInCast(source.name, target.name) : undefined;
  if (context && context !== 'explicit') return undefined;
  // A direct cast is more exact than one through text, but jsonb's round a fraction, and none leads to varbit.
  const isDirect = context && source.name !== 'jsonb' && target.name !== 'bit';
  if (isDirect || isStringType(source.name)) return `${value}::${cast}`;
  if (source.name === 'bool' && /^(int|numeric|float)/.test(target.name))
    return `${value}::integer${target.isArray ? '[]' : ''}`;
  if (/^(int|numeric)/.test(source.name) && target.name === 'bool' && !source.isArray) return `${value} <> 0`;
  return compositeByName(value, oldBase, newBase, plan) ?? `${value}::text${source.isArray ? '[]' : ''}::${cast}`;
}

export const convertedColumn = (before: Column, after: Column, plan: Plan): string | undefined =>
  converted(quoteIdent(before.name), before.type, after.type, plan);
