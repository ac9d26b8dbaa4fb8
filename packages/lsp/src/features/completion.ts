import { quoteIdent } from '@sbtools/schema';
import { tokenize } from '@sbtools/sql/text';
import type { LiveProject } from '../live-project.js';
import { chainAt, chainsIn, type Relation, relationNamed, relationsIn, statementAt } from '../names.js';
import type { Cursor } from './name-at.js';

export interface Completion {
  label: string;
  /** Quoted where SQL needs it. */
  insert: string;
  kind: 'column' | 'table' | 'view' | 'function' | 'type' | 'schema' | 'role' | 'policy';
  detail: string;
}

const BEFORE_RELATION =
  /\b(from|join|table|into|update|references|truncate|view|only|exists|(?:policy|index|trigger|grant|revoke)\b[^(]*\bon)\s+$/is;
const BEFORE_ROLE = /\b(?:grant|policy)\b[^(]*\bto\s+(\w+\s*,\s*)*$|\brevoke\b.*\bfrom\s+(\w+\s*,\s*)*$/is;
const BEFORE_POLICY = /\b(alter|drop)\s+policy\s+(if\s+exists\s+)?$/i;
/** Supabase's own objects that projects name most. */
const PLATFORM = ['auth.users', 'storage.objects', 'storage.buckets', 'auth.uid', 'auth.jwt', 'auth.role'];

const item = (kind: Completion['kind'], label: string, detail: string, schema = 'public'): Completion => ({
  kind,
  label: schema === 'public' ? label : `${schema}.${label}`,
  insert: schema === 'public' ? quoteIdent(label) : `${quoteIdent(schema)}.${quoteIdent(label)}`,
  detail,
});

const columnsOf = ({ columns, name }: Relation): Completion[] =>
  columns.map((column) => item('column', column.name, `${column.type}, in ${name}`));

/** Names from the schema as it stands at the cursor, likeliest first. They replace the text from `start`. */
export async function completionsAt(
  live: LiveProject,
  { path, text, offset }: Cursor,
): Promise<{ start: number; items: Completion[] }> {
  const statement = statementAt(text, offset);
  const chains = chainsIn(statement.text, statement.start);
  const chain = chainAt(text, offset, chains);
  const start = chain?.start ?? offset;
  for (const token of tokenize(text.slice(0, offset)))
    if (token.kind === 'comment' && token.end === offset && !text.slice(0, offset).endsWith('*/'))
      return { start, items: [] };

  const { catalog, graph } = await live.catalogAt(path, statement.start);
  const mentioned = relationsIn(chains, catalog);
  const qualifier = chain?.parts.slice(0, -1) ?? [];
  const [schema] = qualifier;
  const holder =
    schema === undefined ? undefined : (mentioned.get(qualifier.join('.')) ?? relationNamed(qualifier, catalog));
  if (holder) return { start, items: columnsOf(holder) };
  if (schema === 'new' || schema === 'old' || schema === 'excluded')
    return { start, items: [...new Set(mentioned.values())].flatMap(columnsOf) };

  const platform = PLATFORM.map((id) => ({ schema: id.split('.')[0], name: id.split('.')[1] ?? '' }));
  const within = <Item extends { schema: string }>(all: Item[]): Item[] =>
    all.filter((each) => schema === undefined || each.schema === schema);
  const shown = (each: { schema: string }): string | undefined => (schema === undefined ? each.schema : undefined);
  const relations = within<Relation>([
    ...graph.tables,
    ...graph.views,
    ...platform.flatMap((name) => catalog.table(name) ?? []),
  ]).map((each) => item('constraints' in each ? 'table' : 'view', each.name, each.id, shown(each)));
  const before = text.slice(statement.start, start);
  if (BEFORE_ROLE.test(before)) return { start, items: graph.roles.map(({ name }) => item('role', name, 'role')) };
  if (BEFORE_POLICY.test(before))
    return { start, items: graph.policies.map(({ name, table }) => item('policy', name, `on ${table}`)) };
  const schemas = schema === undefined ? graph.schemas.map(({ name }) => item('schema', name, 'schema')) : [];
  if (BEFORE_RELATION.test(before)) return { start, items: [...relations, ...schemas] };
  const functions = within([...graph.functions, ...platform.flatMap((name) => catalog.functions(name))]).map((each) =>
    item('function', each.name, `${each.id} returns ${each.returns}`, shown(each)),
  );
  const types = within(graph.types).map((each) => item('type', each.name, each.kind, shown(each)));
  const columns = schema === undefined ? [...new Set(mentioned.values())].flatMap(columnsOf) : [];
  return { start, items: [...columns, ...relations, ...functions, ...types, ...schemas] };
}
