import type { Rename } from '@sbtools/migrate/diff';
import { objectId, type SchemaGraph } from '@sbtools/schema';
import { didYouMean, SbtError } from '@sbtools/sdk';

const invalid = (flag: string, problem: string, suggestion = ''): SbtError =>
  new SbtError('INVALID_RENAME', `Cannot use --rename ${flag}: ${problem}`, {
    hint: `${suggestion}Write schema.table.column=new, schema.table=new, schema.table=other_schema.table or schema.enum.label=new, with names unquoted and in their exact case.`,
  });

/** A rename must take a name that is going away to one that is arriving. */
function check(flag: string, { kind, from, to }: Rename, now: readonly string[], wanted: readonly string[]): void {
  if (!now.includes(from)) throw invalid(flag, `there is no ${kind} "${from}" to rename`, didYouMean(from, now));
  if (!wanted.includes(to))
    throw invalid(flag, `the desired schema has no ${kind} "${to}" there`, didYouMean(to, wanted));
  if (now.includes(to)) throw invalid(flag, `the ${kind} "${to}" exists already`);
  if (wanted.includes(from)) throw invalid(flag, `the desired schema still has the ${kind} "${from}"`);
}

/** Names can hold dots and equals signs, so a flag is matched against the schema rather than cut up. */
function tableRename(flag: string, current: SchemaGraph, desired: SchemaGraph): Rename | undefined {
  const table = current.tables.find(({ id }) => flag.startsWith(`${id}=`));
  if (!table) return undefined;
  const { schema, name, id } = table;
  const target = flag.slice(id.length + 1);
  const moved = desired.tables.find((other) => other.id === target && other.schema !== schema);
  if (moved) {
    const idsIn = ({ tables }: SchemaGraph): string[] => tables.map((other) => other.id);
    check(flag, { kind: 'table', schema, from: id, to: moved.id }, idsIn(current), idsIn(desired));
    return { kind: 'table', schema, from: name, to: moved.name, toSchema: moved.schema };
  }
  const rename: Rename = {
    kind: 'table',
    schema,
    from: name,
    to: target.startsWith(`${schema}.`) ? target.slice(schema.length + 1) : target,
  };
  const namesIn = ({ tables }: SchemaGraph): string[] =>
    tables.filter((other) => other.schema === schema).map((other) => other.name);
  check(flag, rename, namesIn(current), namesIn(desired));
  return rename;
}

function memberRename(flag: string, current: SchemaGraph, desired: SchemaGraph, tables: readonly Rename[]): Rename {
  const membersIn = (
    graph: SchemaGraph,
  ): { id: string; schema: string; name: string; kind: Rename['kind']; members: string[] }[] => [
    ...graph.tables.map((table) => ({
      ...table,
      kind: 'column' as const,
      members: table.columns.map(({ name }) => name),
    })),
    ...graph.types.flatMap((type) =>
      type.kind === 'enum' ? [{ ...type, kind: 'label' as const, members: type.labels }] : [],
    ),
  ];
  for (const { id, schema, name, kind, members } of membersIn(current)) {
    const renamed = tables.find((table) => table.schema === schema && table.from === name);
    const newId = objectId(renamed?.toSchema ?? schema, renamed?.to ?? name);
    const prefix = [id, newId].find((candidate) => flag.startsWith(`${candidate}.`));
    if (prefix === undefined || !flag.includes('=')) continue;
    const rest = flag.slice(prefix.length + 1);
    const from = members.find((member) => rest.startsWith(`${member}=`)) ?? rest.slice(0, rest.indexOf('='));
    const rename: Rename = { kind, schema, parent: name, from, to: rest.slice(from.length + 1) };
    check(flag, rename, members, membersIn(desired).find((holder) => holder.id === newId)?.members ?? []);
    return rename;
  }
  throw invalid(flag, 'it names no table, column or enum label of the present schema');
}

export function parseRenames(flags: readonly string[], current: SchemaGraph, desired: SchemaGraph): Rename[] {
  const found = [...new Set(flags)].map((flag) => ({ flag, table: tableRename(flag, current, desired) }));
  const tables = found.flatMap(({ table }) => table ?? []);
  const taken = new Set<string>();
  return found.map(({ flag, table }) => {
    const rename = table ?? memberRename(flag, current, desired, tables);
    for (const [schema, name] of [
      [rename.schema, rename.from],
      [rename.toSchema ?? rename.schema, rename.to],
    ]) {
      const key = JSON.stringify([schema, rename.parent, name]);
      if (taken.has(key)) throw invalid(flag, `another --rename uses "${name}" too`);
      taken.add(key);
    }
    return rename;
  });
}
