import { type SchemaGraph, type Table, tableIdOf } from '@sbtools/schema';
import { hashContent } from '@sbtools/sdk/hash';
import { referencesOf } from '@sbtools/sql/code';
import type { SchemaIndex } from './schema-index.js';

/**
 * Splits off the tables that have policies of their own and no tie to any other object. Adding or editing one then
 * leaves the rest of the schema, and so its stored answers, as they were.
 */
export function partsOf(index: SchemaIndex): [connected: SchemaGraph, separate: SchemaGraph] {
  const { graph } = index;
  const tied = new Set(graph.triggers.map(tableIdOf));
  for (const { id, constraints, partitionOf } of graph.tables) {
    const targets = [partitionOf?.table, ...constraints.map(({ references }) => references?.table)];
    for (const target of targets) if (target !== undefined && target !== 'auth.users') tied.add(id).add(target);
  }
  for (const { dependsOn = [] } of graph.views) for (const { id } of dependsOn) tied.add(id);
  const isAlone = (table: Table): boolean => {
    const policies = index.policies(table.id);
    const used = policies.flatMap((policy) => index.clausesOf(policy)).map(referencesOf);
    const isNamedIn = (text = ''): boolean => text.toLowerCase().includes(table.name.toLowerCase());
    const pattern = new RegExp(
      `(from|join|update|into|using|only|table|,|\\.)\\s*"?${table.name.replace(/\W/g, '.')}\\b`,
      'i',
    );
    return (
      policies.length > 0 &&
      used.every(
        ({ relations, calls }) =>
          relations.length === 0 && calls.every((call) => call.schema === 'auth' || index.overloads(call).length === 0),
      ) &&
      table.columns.every(
        (column) => !/\w\(/.test(column.default?.replace(/\b(now|uid|gen_random_uuid|nextval)\(/g, '') ?? ''),
      ) &&
      !graph.functions.some(({ body }) => pattern.test(body)) &&
      !graph.policies.some(
        (policy) => tableIdOf(policy) !== table.id && isNamedIn(`${policy.using} ${policy.withCheck}`),
      )
    );
  };
  const separate = new Set(graph.tables.filter((table) => !tied.has(table.id) && isAlone(table)).map(({ id }) => id));
  const part = (isSeparate: boolean): Pick<SchemaGraph, 'tables' | 'policies'> => ({
    tables: graph.tables.filter(({ id }) => separate.has(id) === isSeparate),
    policies: graph.policies.filter((policy) => separate.has(tableIdOf(policy)) === isSeparate),
  });
  return [
    { ...graph, ...part(false) },
    { ...graph, ...part(true), functions: [], views: [], triggers: [] },
  ];
}

const PLACES = new Set(['origin', 'changedAt', 'definedAt', 'rlsChangedAt', 'comment']);

/** A hash of all that the analysis is shown, less plain indexes and where in the files things stand. */
export function keyOf({ graph, settings }: SchemaIndex): string {
  const tables = graph.tables.map((table) => ({ ...table, indexes: table.indexes.filter(({ unique }) => unique) }));
  const shown = [settings, { ...graph, tables, sequences: [], publications: [] }];
  return hashContent(JSON.stringify(shown, (name, value) => (PLACES.has(name) ? undefined : value)));
}
