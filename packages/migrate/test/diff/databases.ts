import { expect } from 'vitest';
import { introspect } from '../../../postgres/src/index.js';
import { splitStatements } from '../../../sql/src/text/index.js';
import { diffSchemas, opsToSql } from '../../src/index.js';

/** As psql would: one statement at a time, so that CONCURRENTLY works. */
export async function run(adapter, ops) {
  const sql = opsToSql(ops);
  try {
    for (const { text } of splitStatements(sql)) await adapter.exec(text);
  } catch (error) {
    await adapter.exec('rollback');
    throw Object.assign(error, { message: `${error.message}\n${sql}` });
  } finally {
    await adapter.exec('reset all');
  }
}

/** What the catalog says, less what pg_dump -s leaves out too, and the order of columns, which no ALTER can change. */
const essenceOf = ({ roles: _roles, buckets: _buckets, ...graph }) => ({
  ...graph,
  views: graph.views.map((view) => ({ ...view, unpopulated: undefined })),
  tables: graph.tables.map((table) => ({
    ...table,
    columns: table.columns
      .map((column) => (table.partitionOf ? { ...column, identity: undefined } : column))
      .sort((left, right) => left.name.localeCompare(right.name)),
  })),
});

const isDetailed = (object) => 'relocatable' in object || 'owner' in object;

export async function expectSchema(adapter, wanted, profile = 'postgres') {
  const actual = await introspect(adapter, {
    profile,
    detailed: wanted.extensions.some(isDetailed) || wanted.others.some(isDetailed),
  });
  expect(opsToSql(diffSchemas(actual, wanted))).toBe('');
  expect(essenceOf(actual)).toEqual(essenceOf(wanted));
}
