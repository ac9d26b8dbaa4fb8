import {
  type Column,
  type Dependency,
  defaultNotNullName,
  qualifiedName,
  quoteIdent,
  quoteLiteral,
  type SchemaGraph,
  supports,
} from '@sbtools/schema';

// PostgreSQL carries a new name into every definition. These imitate that on a graph, so that what only mentions the
// name is not rebuilt. Where they fall short, the definitions differ and the object is restated, which is harmless.

const TOKEN =
  /'(?:[^']|'')*'|(?:"(?:[^"]|"")*"|[\p{L}_][\p{L}\p{N}_$]*)(?:\.(?:"(?:[^"]|"")*"|[\p{L}_][\p{L}\p{N}_$]*))*/gu;

/** Replaces whole names, dotted names and string constants, except for the names of functions and types. */
export const replaceTokens = (sql: string, replacements: ReadonlyMap<string, string>): string =>
  sql.replace(TOKEN, (token, offset: number) => {
    const isOtherName = sql[offset + token.length] === '(' || sql[offset - 1] === ':';
    return isOtherName && !token.includes('.') ? token : (replacements.get(token) ?? token);
  });

export interface QualifiedName {
  schema: string;
  name: string;
}

/** How a relation's name is printed: by itself, and as a `regclass` constant. */
export function relationSpellings(old: QualifiedName, next: QualifiedName): [string, string][] {
  const [before, after] = [qualifiedName(old), qualifiedName(next)];
  return [
    [before, after],
    [quoteLiteral(before), quoteLiteral(after)],
  ];
}

/** PostgreSQL 18 keeps a NOT NULL constraint's name through a rename, so the name may start or stop being the default. */
export function keepNotNullName(
  graph: SchemaGraph,
  column: Column,
  before: [string, string],
  after: [string, string],
): void {
  if (column.nullable || !supports(graph.postgresVersion, 'notNullConstraints')) return;
  const { name = defaultNotNullName(...before), ...flags } = column.notNull ?? {};
  column.notNull = name === defaultNotNullName(...after) ? flags : { ...flags, name };
}

export const columnSpellings = (names: ReadonlyMap<string, string>, prefixes = ['']): Map<string, string> =>
  new Map(
    [...names].flatMap(([from, to]) => prefixes.map((prefix) => [prefix + quoteIdent(from), prefix + quoteIdent(to)])),
  );

/** Everything in a graph that can have dependencies. */
export const dependantsIn = (graph: SchemaGraph): { dependsOn?: Dependency[] | undefined }[] => [
  ...graph.tables.flatMap((table) => [table, ...table.columns, ...table.constraints, ...table.indexes]),
  ...graph.views.flatMap((view) => [view, ...view.columns, ...view.indexes]),
  ...graph.types.flatMap((type) => [
    type,
    ...(type.kind === 'composite' ? type.attributes : type.kind === 'domain' ? type.constraints : []),
  ]),
  ...graph.functions,
  ...graph.triggers,
  ...graph.policies,
  ...graph.publications,
  ...graph.others,
];
