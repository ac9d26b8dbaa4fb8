import { dollarQuote, qualifiedName, quoteIdent, quoteLiteral, type SchemaGraph, type Table } from '@sbtools/schema';
import { parseKey } from '../diff/objects/add-constraint.js';
import {
  addUnvalidated,
  copyName,
  dropConstraint,
  missingChecks,
  missingIndexStages,
  type NewConstraint,
  notNullCheckName,
  type Originals,
  originalsOf,
  validationStages,
} from './copies.js';
import type { Dependants } from './dependants.js';
import { convertedDefault, copyAccess } from './expand.js';
import { lockBriefly } from './locks.js';
import type { MarkedSchema } from './marked.js';
import { alter, alterColumn, type ColumnChange, changesTo, finalName, idOf, type Stage, tablesOf } from './model.js';
import { sequenceHandover } from './numbering.js';
import { directionsOf, dropSyncTrigger, syncCheckName } from './sync.js';

const raise = (message: string): string => `raise exception using message = ${quoteLiteral(message)}`;

/** DROP COLUMN would take along, without a word, an index or constraint that this database has and the migrations lack. */
function guard(change: ColumnChange, known: readonly string[]): string {
  const body = `
declare
  unknown text := (
    select string_agg(distinct coalesce(i.relname, c.conname), ', ')
    from pg_attribute a join pg_depend d on d.refobjid = a.attrelid and d.refobjsubid = a.attnum
    left join pg_class i on d.classid = 'pg_class'::regclass and i.oid = d.objid and i.relkind = 'i'
    left join pg_constraint c on d.classid = 'pg_constraint'::regclass and c.oid = d.objid and c.contype <> 'n'
    where a.attrelid = ${quoteLiteral(qualifiedName(change.table))}::regclass and a.attname = ${quoteLiteral(change.old.name)}
      and coalesce(i.relname, c.conname) !~ '^_sbt_'
      and coalesce(i.relname, c.conname) <> all (array[${known.map(quoteLiteral).join(', ')}]));
begin
  if unknown is not null then
    ${raise(`${idOf(change)} has indexes or constraints that no migration made, and would lose them: `)} || unknown;
  end if;
end
`;
  return `-- Stops if this database has more on the old column than the migrations made.\ndo ${dollarQuote(body)}`;
}

const constraintComment = (
  table: Table,
  { name, comment }: { name: string; comment?: string | undefined },
): string[] =>
  comment === undefined
    ? []
    : [`comment on constraint ${quoteIdent(name)} on ${qualifiedName(table)} is ${quoteLiteral(comment)}`];

/** Gives the copies their originals' names and roles. None of it reads a row. */
function adoptCopies(table: Table, { keys, checks, indexes }: Originals): string[] {
  const indexSql = (name: string): string => qualifiedName({ schema: table.schema, name });
  const isReplaced = (name: string | undefined): name is string =>
    [...keys, ...indexes].some((each) => each.name === name);
  const replicaIndex = typeof table.replicaIdentity === 'object' ? table.replicaIdentity.index : undefined;
  return [
    ...keys.map(({ name, definition }) =>
      alter(
        table,
        `add constraint ${quoteIdent(name)} ${parseKey(definition)?.type.toLowerCase()} using index ${quoteIdent(copyName(name))}`,
      ),
    ),
    ...checks.map(({ name }) => alter(table, `rename constraint ${quoteIdent(copyName(name))} to ${quoteIdent(name)}`)),
    ...[...keys, ...checks].flatMap((constraint) => constraintComment(table, constraint)),
    ...indexes.flatMap(({ name, comment }) => [
      `alter index ${indexSql(copyName(name))} rename to ${quoteIdent(name)}`,
      ...(comment === undefined ? [] : [`comment on index ${indexSql(name)} is ${quoteLiteral(comment)}`]),
    ]),
    ...(isReplaced(replicaIndex) ? [alter(table, `replica identity using index ${quoteIdent(replicaIndex)}`)] : []),
    ...(isReplaced(table.clusteredOn) ? [alter(table, `cluster on ${quoteIdent(table.clusteredOn)}`)] : []),
  ];
}

function swap(change: ColumnChange, graph: SchemaGraph): string[] {
  const { table, old } = change;
  const [name, value, sequence] = [finalName(change), convertedDefault(change), sequenceHandover(change, graph)];
  return [
    ...copyAccess(change),
    ...sequence.before,
    alter(table, `drop column ${quoteIdent(old.name)}`),
    ...(change.backward ? [] : [alter(table, `rename column ${quoteIdent(change.name)} to ${quoteIdent(name)}`)]),
    ...directionsOf(change).flatMap((direction) => dropSyncTrigger(change, direction)),
    ...(value === undefined ? [] : [alterColumn(table, name, `set default ${value}`)]),
    ...(old.nullable
      ? []
      : [alterColumn(table, name, 'set not null'), dropConstraint({ table, name: notNullCheckName(change) })]),
    ...sequence.after,
  ];
}

/**
 * Foreign keys are not copied, since PostgREST refuses to embed across two between the same tables. The old ones hold
 * until the swap, and the new ones from the same transaction on.
 */
function foreignKeysOf(marked: MarkedSchema): (NewConstraint & { target: string; comment?: string | undefined })[] {
  return marked.graph.tables.flatMap((table) =>
    table.constraints.flatMap(({ name, definition, references, notValid, comment }) =>
      references && marked.isMarked(definition)
        ? [
            {
              table,
              name,
              definition: marked.renamed(definition, finalName),
              notValid,
              comment,
              target: references.table,
            },
          ]
        : [],
    ),
  );
}

/** The files that move everything to the new columns and drop the old ones. */
export function finishStages(
  changes: readonly ColumnChange[],
  graph: SchemaGraph,
  marked: MarkedSchema,
  dependants: Dependants,
): Stage[] {
  const [first] = changes as [ColumnChange];
  const subject = `${first.table.name} ${finalName(first)}`;
  const tables = tablesOf(changes);
  const foreignKeys = foreignKeysOf(marked);
  const related = graph.tables.filter(({ id }) =>
    foreignKeys.some(({ table, target }) => table.id === id || target === id),
  );
  const guards = tables.flatMap((table) => {
    const { keys, checks, indexes } = originalsOf(table, changes, marked);
    const known = [...keys, ...checks, ...indexes, ...foreignKeys].map(({ name }) => name);
    return changesTo(table, changes).map((change) => guard(change, [...known, syncCheckName(change)]));
  });
  // What was put on the old columns after the change began is copied first.
  const lateChecks = missingChecks(changes, marked);
  const addLateChecks: Stage = {
    name: `check ${subject}`,
    statements: [...lockBriefly(tables), ...lateChecks.map(addUnvalidated)],
    down: lateChecks.map(dropConstraint),
  };
  const noWayBack = `The old column of ${idOf(first)} is gone. Change it back with sbt studio-change-column.`;
  return [
    ...(lateChecks.length > 0 ? [addLateChecks] : []),
    ...validationStages(`validate checks of ${subject}`, lateChecks),
    ...missingIndexStages(changes, marked),
    {
      name: `finish ${subject}`,
      statements: [
        ...guards,
        ...lockBriefly([...tables, ...related, ...dependants.tables], dependants.views),
        ...dependants.drops,
        ...foreignKeys.map(dropConstraint),
        ...changes.flatMap((change) => swap(change, graph)),
        ...tables.flatMap((table) => adoptCopies(table, originalsOf(table, changes, marked))),
        ...foreignKeys.flatMap((key) => [addUnvalidated(key), ...constraintComment(key.table, key)]),
        ...dependants.creates,
      ],
      down: [`do ${dollarQuote(` begin ${raise(noWayBack)}; end `)}`],
    },
    ...validationStages(`validate keys of ${subject}`, foreignKeys),
  ];
}
