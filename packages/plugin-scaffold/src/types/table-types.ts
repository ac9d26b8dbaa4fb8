import { type Column, objectId, parseTypeName, type SchemaGraph, type UserType } from '@sbtools/schema';

/** As node-postgres gives values: what a number could not hold exactly, such as a bigint, comes as text. */
const BUILT_IN: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(int[24]|float[48]|oid)$/, 'number'],
  [/^bool$/, 'boolean'],
  [/^(date|timestamp|timestamptz)$/, 'Date'],
  [/^bytea$/, 'Uint8Array'],
  [/^(jsonb?|interval|point|circle|unknown)$/, 'unknown'],
];

const text = (value: string): string => JSON.stringify(value);
const key = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : text(name));

function typeOf(sqlType: string, types: ReadonlyMap<string, UserType>): string {
  const { schema, name, isArray } = parseTypeName(sqlType);
  if (schema === undefined)
    return `${BUILT_IN.find(([pattern]) => pattern.test(name))?.[1] ?? 'string'}${isArray ? '[]' : ''}`;
  // The driver does not parse arrays of types that it does not know.
  const type = isArray ? undefined : types.get(objectId(schema, name));
  if (type?.kind === 'enum') return type.labels.map(text).join(' | ') || 'never';
  return type?.kind === 'domain' ? typeOf(type.baseType, types) : 'string';
}

/** A TypeScript module that declares every table and view for `createDb`. */
export function tableTypes({ tables, views, types }: SchemaGraph): string {
  const typesById = new Map(types.map((type) => [type.id, type]));
  const field = ({ name, type, nullable }: Column): string =>
    `    ${key(name)}: ${typeOf(type, typesById)}${nullable ? ' | null' : ''};`;
  const entries = [...tables, ...views].map(({ id, schema, name, columns }) => {
    const model = schema === 'public' ? name : id;
    // In an object literal, only a computed key of this name makes a property.
    const property = model === '__proto__' ? `[${text(model)}]` : key(model);
    return [`  ${property}: table<{`, ...columns.map(field), `  }>(${text(name)}, ${text(schema)}),`].join('\n');
  });
  const header = [
    '// Written by `sbt studio-types`. Run it again after the schema changes.',
    'import { table } from "sbtools/query";',
    '',
  ];
  return [...header, 'export const tables = {', ...entries, '};', ''].join('\n');
}
