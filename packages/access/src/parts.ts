import { type SchemaGraph, type Table, tableIdOf } from '@sbtools/schema';
import { groupBy } from '@sbtools/sdk/group-by';
import { hashContent } from '@sbtools/sdk/hash';
import { type Expr, referencesOf } from '@sbtools/sql/code';
import type { SchemaIndex } from './schema-index.js';

const WORD = /[\w$]+/g;
/** Where code may name a table: after a keyword, in a list, after its schema, or in a string for dynamic SQL. */
const TABLE_POSITION = /(?:\b(?:from|join|update|into|using|only|table|truncate)\b|[,.'])[\s("]*(?=([\w$]+))/gi;

/** The tables that a key, a trigger or a view ties to something else. Every table may refer to the users. */
function tiedTables({ triggers, tables, views }: SchemaGraph): Set<string> {
  const tied = new Set(triggers.map(tableIdOf));
  for (const { id, constraints, partitionOf } of tables) {
    const targets = [partitionOf?.table, ...constraints.map(({ references }) => references?.table)];
    for (const target of targets) if (target !== undefined && target !== 'auth.users') tied.add(id).add(target);
  }
  for (const { dependsOn = [] } of views) for (const { id } of dependsOn) tied.add(id);
  return tied;
}

/** In lower case, the words that may name a table in a function, or in another table's policy. Too many only costs time. */
function namesInCode({ functions, policies }: SchemaGraph): Set<string> {
  const names = new Set<string>();
  for (const { body } of functions)
    for (const [, name = ''] of body.matchAll(TABLE_POSITION)) names.add(name.toLowerCase());
  for (const { table, using, withCheck } of policies)
    for (const word of `${using} ${withCheck}`.toLowerCase().match(WORD) ?? [])
      if (word !== table.toLowerCase()) names.add(word);
  return names;
}

/**
 * Splits off the tables that have no tie to any other object. Adding or editing one then leaves the rest of the
 * schema, and so its stored answers, as they were.
 */
export function partsOf(index: SchemaIndex): [connected: SchemaGraph, separate: SchemaGraph] {
  const { graph } = index;
  const tied = tiedTables(graph);
  const named = namesInCode(graph);
  const namesakes = groupBy(index.tables, ({ name }) => name.toLowerCase());
  const usesNothingElse = (clause: Expr): boolean => {
    const { relations, calls } = referencesOf(clause);
    return (
      relations.length === 0 && calls.every((call) => call.schema === 'auth' || index.overloads(call).length === 0)
    );
  };
  const isAlone = ({ id, name, columns }: Table): boolean =>
    /^\w+$/.test(name) &&
    !named.has(name.toLowerCase()) &&
    namesakes.get(name.toLowerCase())?.length === 1 &&
    index.policies(id).every((policy) => index.clausesOf(policy).every(usesNothingElse)) &&
    columns.every(
      (column) => !/\w\(/.test(column.default?.replace(/\b(now|uid|gen_random_uuid|nextval)\(/g, '') ?? ''),
    );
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
