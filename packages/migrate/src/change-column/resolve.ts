import type { Column, SchemaGraph, Table } from '@sbtools/schema';
import { didYouMean, SbtError } from '@sbtools/sdk';
import { interimName } from '../diff/sql-text.js';
import { type Conversion, conversionOf, plainCast } from './conversion.js';
import { type ChangeRequest, type ColumnChange, idOf, refusal } from './model.js';
import { unfinishedChanges } from './sync.js';

type Target = Pick<ColumnChange, 'table' | 'old'>;

const invalid = (message: string, hint: string): SbtError => new SbtError('INVALID_INPUT', message, { hint });

export function findColumn(graph: SchemaGraph, request: ChangeRequest): Target {
  const table = graph.tables.find(({ id }) => id === request.table);
  const old = table?.columns.find(({ name }) => name === request.column);
  if (table && old) return { table, old };
  const names = table?.columns.map(({ name }) => name) ?? [];
  throw new SbtError(
    'UNKNOWN_NAME',
    `The migrations leave no ${table ? `column "${request.column}" in` : 'table'} ${request.table}`,
    {
      hint: table
        ? `${didYouMean(request.column, names)}--name is the column's present name.`
        : 'For a table that was made by hand, record it first with sbt migrate generate --from-db.',
    },
  );
}

/** The columns whose foreign keys point at this one. */
function referrersOf(graph: SchemaGraph, { table, old }: Target): Target[] {
  const pointing = (other: Table): Column[] =>
    other.constraints.flatMap(({ references, columns }) => {
      const name = references?.table === table.id ? columns[references.columns.indexOf(old.name)] : undefined;
      return other.columns.filter((column) => column.name === name);
    });
  return graph.tables.flatMap((other) => pointing(other).map((column) => ({ table: other, old: column })));
}

/** The change, and that of each column which refers to it, directly or through others, and for which there is one. */
function withReferrers(
  graph: SchemaGraph,
  first: ColumnChange,
  changeOf: (target: Target) => ColumnChange | undefined,
): ColumnChange[] {
  const changes = new Map([[idOf(first), first]]);
  for (const change of changes.values()) {
    for (const referrer of referrersOf(graph, change)) {
      const next = changes.has(idOf(referrer)) ? undefined : changeOf(referrer);
      if (next) changes.set(idOf(next), next);
    }
  }
  return [...changes.values()];
}

const unfinished = (graph: SchemaGraph, { table, old }: Target): ColumnChange | undefined =>
  unfinishedChanges(graph, table).find((change) => change.old === old);

function given(flag: string, sql: string, column: string): Conversion {
  const conversion = conversionOf(sql, column);
  if (conversion.length > 1) return conversion;
  throw invalid(
    `--${flag} does not use ${column}`,
    '--using computes the new value from the old name, and --reverse the old value from the new name.',
  );
}

const inPlace = (target: Target, type: string): ColumnChange => ({
  ...target,
  name: interimName(target.old.name, 'new'),
  type,
  forward: plainCast(target.old.type, type),
});

/** A retyped key takes along the columns that refer to it and have its old type, since they have to hold its values. */
export function changesToBegin(graph: SchemaGraph, request: ChangeRequest): ColumnChange[] {
  const target = findColumn(graph, request);
  const { old } = target;
  const { to, type = old.type, using, reverse } = request;
  const isRename = to !== old.name;
  if (!isRename && type === old.type && using === undefined)
    throw invalid(
      `${idOf(target)} has that name and type already`,
      'Give a new name with --to, or a new type with --type.',
    );
  if (isRename && (using === undefined) !== (reverse === undefined))
    throw invalid(
      '--using and --reverse go together when the name changes',
      'Clients will write either column, so each must be computable from the other.',
    );
  const first: ColumnChange = {
    ...inPlace(target, type),
    ...(using !== undefined && { forward: given('using', using, old.name) }),
    ...(isRename && {
      name: to,
      backward: reverse === undefined ? plainCast(type, old.type) : given('reverse', reverse, to),
    }),
  };
  const follows = (referrer: Target): boolean => type !== old.type && referrer.old.type === old.type;
  const changes = withReferrers(graph, first, (referrer) => (follows(referrer) ? inPlace(referrer, type) : undefined));
  for (const change of changes) {
    if (unfinished(graph, change))
      throw refusal(idOf(change), 'a change of it has begun already', 'Finish that one first, with --finish.');
    if (change.table.columns.some(({ name }) => name === change.name))
      throw refusal(
        idOf(change),
        `${change.table.id} has a column ${change.name} already`,
        'Rename or drop that column, or choose another --to.',
      );
  }
  return changes;
}

/** Reads the change back from the schema, so that it needs no state besides the migrations. */
export function changesToFinish(graph: SchemaGraph, request: ChangeRequest): ColumnChange[] {
  const target = findColumn(graph, request);
  const first = unfinished(graph, target);
  if (!first) throw invalid(`No change of ${idOf(target)} has begun`, 'Run the command without --finish first.');
  if (request.to !== target.old.name && request.to !== first.name)
    throw invalid(
      `The change of ${idOf(target)} that has begun leads to ${first.backward ? first.name : 'the same name'}`,
      'Correct --to, or leave it out.',
    );
  return withReferrers(graph, first, (referrer) => {
    const change = unfinished(graph, referrer);
    return change?.backward || change?.type !== first.type ? undefined : change;
  });
}
