import { type Column, parseTypeName, quoteIdent, typeName, withoutModifiers } from '@sbtools/schema';
import { type IndexedGraph, typeIdOf } from '../indexed-graph.js';
import { typeKey } from '../keys.js';
import type { Plan } from '../object-kind.js';

const STRINGS = ['text', 'varchar', 'bpchar', 'name'];

/** Within each of these PostgreSQL converts by itself, and rejects what does not fit. */
const FAMILIES = [
  ['int2', 'int4', 'int8', 'numeric', 'float4', 'float8'],
  ['date', 'timestamp', 'timestamptz'],
  ['time', 'timetz'],
  ['json', 'jsonb'],
  ['bit', 'varbit'],
  ['inet', 'cidr'],
];

/** Direct casts that are more exact than a cast through text. */
const DIRECT_CASTS = new Set(
  `int4>bool bool>int4 timestamp>time timestamptz>time timestamptz>timetz time>interval interval>time
  money>numeric numeric>money int4>money int8>money bit>int4 bit>int8`.split(/\s+/),
);

/** The type behind any domains. */
export function baseTypeOf(type: string, side: IndexedGraph): string {
  const domain = side.types.get(typeIdOf(type) ?? '');
  if (domain?.kind !== 'domain') return type;
  const base = baseTypeOf(domain.baseType, side);
  return type.endsWith('[]') && !base.endsWith('[]') ? `${base}[]` : base;
}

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
  const [oldBase, newBase] = [baseTypeOf(before, plan.from), baseTypeOf(after, plan.to)];
  const [source, target] = [parseTypeName(oldBase), parseTypeName(newBase)];
  if (target.isArray && !source.isArray) {
    const element = converted(value, oldBase, elementOf(newBase), plan) ?? value;
    return `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${element}] END`;
  }
  const cast =
    target.name === 'bit' ? typeName({ ...target, name: 'varbit', modifiers: [] }) : withoutModifiers(newBase);
  if (target.schema === undefined && STRINGS.includes(target.name)) return undefined;
  if (source.isArray !== target.isArray)
    return /^jsonb?$/.test(target.name) ? `to_${target.name}(${value})` : `${value}::text::${cast}`;
  const isSame = source.schema === target.schema && source.name === target.name;
  if (isSame && !plan.isGone(typeKey(typeIdOf(oldBase) ?? ''))) return undefined;
  if (FAMILIES.some((hierarchy) => hierarchy.includes(source.name) && hierarchy.includes(target.name)))
    return undefined;
  if (STRINGS.includes(source.name) || DIRECT_CASTS.has(`${source.name}>${target.name}`)) return `${value}::${cast}`;
  if (source.name === 'bool' && /^(int|numeric|float)/.test(target.name))
    return `${value}::integer${target.isArray ? '[]' : ''}`;
  if (/^(int|numeric)/.test(source.name) && target.name === 'bool' && !source.isArray) return `${value} <> 0`;
  return compositeByName(value, oldBase, newBase, plan) ?? `${value}::text${source.isArray ? '[]' : ''}::${cast}`;
}

export const convertedColumn = (before: Column, after: Column, plan: Plan): string | undefined =>
  converted(quoteIdent(before.name), before.type, after.type, plan);
