import type { Adapter } from '@sbtools/postgres';
import { type Column, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { Engine } from '../engine/engine.js';
import { parseRecord } from '../engine/record.js';

/** Something that a row must satisfy, as a condition on its columns. */
export interface RowRule {
  name: string;
  columns: string[];
  condition: string;
}

/** PostgreSQL names no constraint when a row does not belong in a partition. */
export const PARTITION_RULE = '';

export async function rowRulesOf(database: Adapter, table: Table): Promise<RowRule[]> {
  const unique = (name: string, columns: string[]): RowRule => {
    const same = columns.map((column) => `taken.${quoteIdent(column)} = candidate.${quoteIdent(column)}`).join(' and ');
    return { name, columns, condition: `not exists (select from ${qualifiedName(table)} taken where ${same})` };
  };
  const rules = [
    ...table.constraints.flatMap(({ name, type, columns, expression }) => {
      if (expression !== undefined) return [{ name, columns, condition: expression }];
      return type === 'foreign_key' ? [] : [unique(name, columns)];
    }),
    ...table.indexes
      .filter((index) => index.unique)
      .map((index) => unique(index.name, mentioned(table, index.columns.join(' ')))),
  ];
  if (!table.partitionOf) return rules;
  const [bound] = await database.query<{ condition: string | null }>(
    'select pg_get_partition_constraintdef($1::regclass) as condition',
    [qualifiedName(table)],
  );
  const condition = bound?.condition ?? 'true';
  return [...rules, { name: PARTITION_RULE, columns: mentioned(table, condition), condition }];
}

function mentioned(table: Table, sql: string): string[] {
  const words = new Set(sql.match(/[\p{L}\p{N}_$]+/gu));
  return table.columns.map(({ name }) => name).filter((name) => words.has(name));
}

/** The values that a column may take, as SQL expressions in order of preference. */
export interface Choice {
  column: Column;
  options: string[];
}

const MAX_COMBINATIONS = 10_000;

/** The longest lists lose their least natural values, until the search is small enough. */
function trimmed(choices: readonly Choice[]): Choice[] {
  const cutTo = (limit: number): Choice[] =>
    choices.map((choice) => ({ ...choice, options: choice.options.slice(0, limit) }));
  const size = (limit: number): number => cutTo(limit).reduce((product, { options }) => product * options.length, 1);
  let limit = 100;
  while (limit > 1 && size(limit) > MAX_COMBINATIONS) limit--;
  return cutTo(limit);
}

/** Lets PostgreSQL find the most natural combination that satisfies the rules. Gives the position of each choice. */
export async function solve(
  engine: Engine,
  choices: readonly Choice[],
  rules: readonly RowRule[],
): Promise<number[] | undefined> {
  const lists = trimmed(choices).map(({ column, options }, index) => {
    const rows = options.map((option, position) => `(${position}, (${option})::${column.type})`);
    return `(values ${rows.join(', ')}) list_${index} (sbt_position_${index}, ${quoteIdent(column.name)})`;
  });
  const positions = choices.map((_choice, index) => `sbt_position_${index}`);
  const { output } = await engine.attempt({
    returnsRows: true,
    sql: `select ${positions.join(', ')} from (select * from ${lists.join(', ')}) candidate
      where ${rules.map(({ condition }) => `(${condition}) is not false`).join(' and ')}
      order by ${positions.join(' + ')}, ${positions.join(', ')} limit 1`,
  });
  return output === '' ? undefined : parseRecord(output).map(Number);
}
