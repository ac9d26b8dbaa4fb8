import {
  dollarQuote,
  objectId,
  qualifiedName,
  quoteIdent,
  type SchemaGraph,
  type Table,
  type Trigger,
  tableIdOf,
  unquoteIdent,
} from '@sbtools/schema';
import { interimName, NAME } from '../diff/sql-text.js';
import { type Conversion, conversionOf, convert } from './conversion.js';
import { alter, type ColumnChange } from './model.js';

// Triggers fire in order of name. The one that copies the new column to the old fires first, and the one that copies
// the old to the new fires last, so the table's own triggers see and set the old column as they always did.

export type Direction = 'forward' | 'backward';
type Named = Pick<ColumnChange, 'table' | 'old'>;

const triggerName = ({ old }: Named, direction: Direction): string =>
  interimName(`${direction === 'forward' ? '~' : '!'}${old.name}`, 'sync');

const functionName = ({ table, old }: Named, direction: Direction): string =>
  interimName(`${table.name}_${old.name}`, direction === 'forward' ? 'sync' : 'sync_back');

const functionSql = (change: Named, direction: Direction): string =>
  `${qualifiedName({ schema: change.table.schema, name: functionName(change, direction) })}()`;

export const syncCheckName = ({ table, old }: Named): string => interimName(`${table.name}_${old.name}`, 'in_sync');

export const directionsOf = ({ backward }: ColumnChange): Direction[] =>
  backward ? ['forward', 'backward'] : ['forward'];

/** Values are compared as text, which every type has and which tells 1.0 from 1.00. */
const compared = (column: string, operator: string, value: string, type: string): string =>
  `${column}::text ${operator} (${value})::${type}::text`;

const differs = (column: string, value: string, type: string): string =>
  compared(column, 'is distinct from', value, type);

/** Once validated, it proves that every row was filled. It also stops a write that got past the triggers. */
export function syncCheck({ old, name, type, forward, backward }: ColumnChange): string {
  const [from, to] = [quoteIdent(old.name), quoteIdent(name)];
  const clauses = [compared(to, 'is not distinct from', convert(forward, from), type)];
  if (backward) clauses.push(compared(from, 'is not distinct from', convert(backward, to), old.type));
  return clauses.join(' or ');
}

function defineFunction(
  change: ColumnChange,
  direction: Direction,
  verb: string,
  assignment: string,
  condition?: string,
): string {
  const statement = condition ? `if ${condition} then\n    ${assignment};\n  end if` : assignment;
  const body = dollarQuote(`\nbegin\n  ${statement};\n  return new;\nend\n`);
  return `${verb} function ${functionSql(change, direction)} returns trigger\nlanguage plpgsql set search_path from current as ${body}`;
}

/** Until the fill has ended, and for a swap in place, the new column is always computed from the old one. */
export function oneWayFunction(change: ColumnChange, verb: 'create' | 'create or replace'): string {
  const value = convert(change.forward, `new.${quoteIdent(change.old.name)}`);
  return defineFunction(change, 'forward', verb, `new.${quoteIdent(change.name)} := ${value}`);
}

/** An INSERT wrote the new column if that differs from its default. Equal to it, both columns mean the same anyway. */
export function twoWayFunctions(change: ColumnChange, backward: Conversion, newDefault: string | undefined): string[] {
  const [from, to] = [`new.${quoteIdent(change.old.name)}`, `new.${quoteIdent(change.name)}`];
  const [newValue, oldValue] = [convert(change.forward, from), convert(backward, to)];
  const wroteNew = `(case tg_op when 'INSERT' then ${differs(to, newDefault ?? 'null', change.type)}
      else ${to}::text is distinct from old.${quoteIdent(change.name)}::text end)`;
  return [
    defineFunction(
      change,
      'backward',
      'create',
      `${from} := ${oldValue}`,
      `${wroteNew}\n    and ${differs(to, newValue, change.type)}`,
    ),
    defineFunction(
      change,
      'forward',
      'create or replace',
      `${to} := ${newValue}`,
      `${to}::text is null or ${differs(from, oldValue, change.old.type)}`,
    ),
  ];
}

/** ENABLE ALWAYS covers the writes of logical replication too. */
export function createSyncTrigger(change: ColumnChange, direction: Direction): string[] {
  const name = quoteIdent(triggerName(change, direction));
  return [
    `create trigger ${name} before insert or update on ${qualifiedName(change.table)}\nfor each row execute function ${functionSql(change, direction)}`,
    alter(change.table, `enable always trigger ${name}`),
  ];
}

export const dropSyncTrigger = (change: ColumnChange, direction: Direction): string[] => [
  `drop trigger ${quoteIdent(triggerName(change, direction))} on ${qualifiedName(change.table)}`,
  `drop function ${functionSql(change, direction)}`,
];

const ASSIGNMENT = new RegExp(`^\\s*new\\.(${NAME}) := (.*?);\\s+(?:end if;\\s+)?return new;`, 'ms');

function assignmentIn(
  graph: Pick<SchemaGraph, 'functions'>,
  change: Named,
  direction: Direction,
): { column: string; value: string } | undefined {
  const id = `${objectId(change.table.schema, functionName(change, direction))}()`;
  const [, column, value = ''] = ASSIGNMENT.exec(graph.functions.find((each) => each.id === id)?.body ?? '') ?? [];
  return column === undefined ? undefined : { column: unquoteIdent(column), value };
}

/** The changes to a table that were begun and not finished, read back from its triggers. */
export function unfinishedChanges(graph: Pick<SchemaGraph, 'triggers' | 'functions'>, table: Table): ColumnChange[] {
  const isOnTable = ({ schema, table: name }: Trigger): boolean => name === table.name && schema === table.schema;
  const triggers = new Set(graph.triggers.filter(isOnTable).map(({ name }) => name));
  if (triggers.size === 0) return [];
  return table.columns.flatMap((old): ColumnChange[] => {
    const [forward, backward] = (['forward', 'backward'] as const).map((direction) =>
      triggers.has(triggerName({ table, old }, direction)) ? assignmentIn(graph, { table, old }, direction) : undefined,
    );
    const next = table.columns.find(({ name }) => name === forward?.column);
    if (!forward || !next) return [];
    const { name, type } = next;
    return [
      {
        table,
        old,
        name,
        type,
        forward: conversionOf(forward.value, old.name, 'new'),
        backward: backward && conversionOf(backward.value, name, 'new'),
      },
    ];
  });
}

/** A table's triggers, apart from those that keep two columns in step. */
export function ownTriggers(graph: SchemaGraph, table: Table): Trigger[] {
  const syncing = unfinishedChanges(graph, table).flatMap((change) =>
    directionsOf(change).map((each) => triggerName(change, each)),
  );
  return graph.triggers.filter((trigger) => tableIdOf(trigger) === table.id && !syncing.includes(trigger.name));
}
