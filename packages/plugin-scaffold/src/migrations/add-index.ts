import type { Draft } from '@sbtools/runners';
import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { invalid, readExpression } from '../input/fragments.js';
import { checkNewName, itemsOf } from '../input/known-schema.js';
import { generatedName, LOCK_TIMEOUT, onTable, type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { AddIndexInput } from '../tools/add-index.js';

interface NewIndex {
  unique: boolean;
  columns: string[];
  /** From the parenthesis on. */
  definition: string;
}

/** Builds without stopping writes. A partitioned table cannot, so each partition's index is built and then attached. */
export function indexDrafts(scaffolding: Scaffolding, table: Table, name: string, index: NewIndex): Draft[] {
  const { known } = scaffolding;
  const create = `create ${index.unique ? 'unique ' : ''}index`;
  const qualified = qualifiedName({ schema: table.schema, name });
  if (table.kind !== 'partitioned') {
    const sql = script(
      `-- In a file of its own, since it cannot run in a transaction.\n${create} concurrently ${quoteIdent(name)} on ${qualifiedName(table)} ${index.definition}`,
    );
    return [{ name: `index_${name}`, sql, down: script(`drop index if exists ${qualified}`), transactional: false }];
  }
  const partitions = known.graph.tables
    .filter(({ partitionOf }) => partitionOf?.table === table.id)
    .map((partition) => ({
      partition,
      name: generatedName([partition.name, ...index.columns], 'idx', (each) => known.isTaken(partition.schema, each)),
    }));
  const attaching = partitions.map(
    ({ partition, name }) => `alter index ${qualified} attach partition ${qualifiedName({ ...partition, name })}`,
  );
  const sql = script(
    LOCK_TIMEOUT,
    `${create} ${quoteIdent(name)} on only ${qualifiedName(table)} ${index.definition}`,
    attaching,
  );
  return [
    ...partitions.flatMap(({ partition, name }) => indexDrafts(scaffolding, partition, name, index)),
    { name: `index_${name}`, sql, down: script(`drop index if exists ${qualified}`) },
  ];
}

export function planAddIndex(scaffolding: Scaffolding, input: AddIndexInput): Plan {
  const { known, parser } = scaffolding;
  const table = scaffolding.entity(input.entity);
  const keys = itemsOf(input.columns).map((item) => {
    const [, name = item, direction = ''] = /^(.*?)(\s+(?:asc|desc))?$/is.exec(item) ?? [];
    return { column: known.column(table, name), direction: direction.toLowerCase() };
  });
  if (keys.length === 0)
    throw invalid('--columns names no column', 'List them with commas: --columns org_id,created_at.');
  const where = input.where === undefined ? undefined : readExpression(parser, 'where', input.where);
  known.checkNames(where?.tree, table);

  const columns = keys.map(({ column }) => column);
  const name =
    input.name ?? generatedName([table.name, ...columns], 'idx', (each) => known.isTaken(table.schema, each));
  known.checkFree(table.schema, checkNewName('name', name));
  const list = keys.map(({ column, direction }) => `${quoteIdent(column)}${direction}`).join(', ');
  const definition = `(${list})${where ? ` where ${where.sql}` : ''}`;
  return {
    objectId: table.id,
    declaration: onTable(
      table,
      script(
        `create ${input.unique ? 'unique ' : ''}index ${quoteIdent(name)} on ${qualifiedName(table)} ${definition}`,
      ),
    ),
    drafts: indexDrafts(scaffolding, table, name, { unique: input.unique, columns, definition }),
  };
}
