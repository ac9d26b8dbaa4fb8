import { qualifiedName, quoteIdent, quoteLiteral, type SequenceOptions } from '@sbtools/schema';
import { hashContent } from '@sbtools/sdk';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { columnKey, defaultKey, identityKey, rowsKey, sequenceKey, tableKey } from '../keys.js';
import { defineKind, type Plan } from '../object-kind.js';
import { columnsOf, type TableColumn } from './hierarchy.js';
import { sequenceOf } from './identities.js';
import { isDescending } from './sequence-options.js';

/** A column and the sequence that numbers it, through an identity or a default. */
interface Numbering extends TableColumn {
  /** The key of the sequence or the identity. */
  source: Key;
  /** The sequence's name as SQL. */
  sequence: string;
  options: SequenceOptions;
}

function numberingOf({ table, column }: TableColumn, side: IndexedGraph): Numbering[] {
  if (column.identitySequence) {
    const source = identityKey(table.id, column.name);
    return [{ table, column, source, sequence: sequenceOf(table, column), options: column.identitySequence }];
  }
  if (column.inherited || !column.default?.includes('nextval(')) return [];
  const [used, ...others] = (column.dependsOn ?? []).filter(({ kind }) => kind === 'sequence');
  const options = others.length === 0 && side.sequences.get(used?.id ?? '');
  return options ? [{ table, column, source: sequenceKey(options.id), sequence: qualifiedName(options), options }] : [];
}

/** A query for the last value that a sequence gave out or was set to pass. It has no row if the sequence is unused. */
const positionSql = ({ sequence, options }: Numbering): string =>
  `SELECT CASE WHEN is_called THEN last_value ELSE last_value - (${options.increment}) END FROM ${sequence} WHERE is_called OR last_value <> ${options.start}`;

/** A query for the furthest value in the column, if the rows are older than the sequence and hold its numbers. */
function rowsSql({ table, column, options }: Numbering, plan: Plan): string[] {
  const holdsNumbers =
    /^(smallint|integer|bigint)$/.test(column.type) && (column.identity || column.default?.startsWith('nextval('));
  if (!holdsNumbers || table.kind === 'foreign' || !plan.from.column(table.id, column.name)) return [];
  return [`SELECT ${isDescending(options) ? 'min' : 'max'}(${quoteIdent(column.name)}) FROM ${qualifiedName(table)}`];
}

/** Moves the sequence to the furthest of the queries' values. It never moves back. */
function advance(
  { table, column, source, sequence, options }: Numbering,
  queries: string[],
  order: DiffAction = {},
): DiffAction[] {
  if (queries.length === 0) return [];
  const [furthest, reaches] = isDescending(options) ? ['min(value)', '<='] : ['max(value)', '>='];
  const inCycle = options.cycle ? ` AND ${furthest} BETWEEN ${options.min} AND ${options.max}` : '';
  const sql = [
    `SELECT pg_catalog.setval(${quoteLiteral(sequence)}, ${furthest}) FROM (`,
    `  ${queries.join('\n  UNION ALL ')}`,
    `) used (value) HAVING ${furthest} ${reaches} (SELECT last_value FROM ${sequence})${inCycle}`,
  ].join('\n');
  const needs = [source, columnKey(table.id, column.name), defaultKey(table.id, column.name), rowsKey(table.id)];
  return [sqlAction('alterSequence', sql, { ...order, needs })];
}

function handOver(before: Numbering, after: Numbering, plan: Plan): DiffAction[] {
  if (before.source === after.source && !plan.isNew(after.source)) return [];
  const rows = plan.isNew(after.source) ? rowsSql(after, plan) : [];
  if (isDescending(before.options) !== isDescending(after.options)) return advance(after, rows);
  const releases = [before.source];
  if (!before.column.identity && !plan.isBlocking(before.source))
    return advance(after, [positionSql(before), ...rows], { releases });
  // The old sequence is dropped before the new one is in place, so a setting holds its position in between.
  const setting = quoteLiteral(`sbt.position_${hashContent(before.source + before.column.name).slice(-8)}`);
  const save = `SELECT pg_catalog.set_config(${setting}, (${positionSql(before)})::text, true)`;
  return [
    sqlAction('alterSequence', save, {
      releases: [...releases, tableKey(before.table.id)],
      lazy: true,
      reasons: ['METADATA_ONLY'],
    }),
    ...advance(after, [`SELECT nullif(pg_catalog.current_setting(${setting}, true), '')::bigint`, ...rows]),
  ];
}

/** When a column changes sequence, the new one continues from the old one's position, so no number is given out twice. */
export const sequencePositions = defineKind<Numbering>({
  phase: 'column',
  list: (side) => columnsOf(side).flatMap((item) => numberingOf(item, side)),
  info: ({ table, column }) => ({
    key: `numbering:${table.id}.${column.name}`,
    id: `${table.id}.${column.name}`,
    table: table.id,
    dependsOn: [],
  }),
  create: (item, plan) => (plan.isNew(item.source) ? advance(item, rowsSql(item, plan)) : []),
  alter: handOver,
  drop: () => [],
});
