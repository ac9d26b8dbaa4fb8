import type { Draft } from '@sbtools/runners';
import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { volatileCallIn } from '@sbtools/sql/effects';
import { catalogOf } from '@sbtools/sql/fold';
import { type Node, namesOf, nodeAs, walk } from '@sbtools/sql/text';
import { invalid, readExpression, readType } from '../input/fragments.js';
import { checkNewName, isSerial } from '../input/known-schema.js';
import { generatedName, LOCK_TIMEOUT, type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { AddColumnInput } from '../tools/add-column.js';

export function checkDefault(tree: Node | undefined): void {
  walk(tree, (node) => {
    if (nodeAs(node, 'SubLink')) throw invalid('A default cannot hold a query', 'Call a function, such as auth.uid().');
    const word = namesOf(nodeAs(node, 'ColumnRef')?.fields).join('.');
    if (word)
      throw invalid(`A default cannot refer to a column, as ${word} does`, `If it is text, quote it: "'${word}'".`);
    return true;
  });
}

function readDefault({ parser }: Scaffolding, text: string): string {
  const { sql, tree } = readExpression(parser, 'default', text);
  checkDefault(tree);
  // After DEFAULT the grammar takes only some operators without parentheses.
  const isSimple =
    ['A_Const', 'A_ArrayExpr', 'TypeCast', 'SQLValueFunction'].some((kind) => kind in tree) ||
    /^[\w.]+\([^()]*\)$/.test(sql);
  return isSimple ? sql : `(${sql})`;
}

interface NewColumn {
  name: string;
  type: string;
  nullable: boolean;
  value: string;
}

/** A default that differs for each row would have the table rewritten under lock, so rows are filled afterwards. */
function inSteps(table: Table, { name, type, nullable, value }: NewColumn): Draft[] {
  const [alter, column] = [`alter table ${qualifiedName(table)}`, quoteIdent(name)];
  const stem = `${table.name}_${name}`;
  const isTaken = (candidate: string): boolean => table.constraints.some((constraint) => constraint.name === candidate);
  const check = quoteIdent(generatedName([table.name, name], 'filled', isTaken));
  const adding = [`${alter} add column ${column} ${type}`, `${alter} alter column ${column} set default ${value}`];
  const drafts = [
    { name: `add_${stem}`, sql: script(LOCK_TIMEOUT, adding), down: script(`${alter} drop column ${column}`) },
    {
      name: `fill_${stem}`,
      sql: script(`-- sbt:backfill\nupdate ${qualifiedName(table)} set ${column} = ${value} where ${column} is null`),
    },
  ];
  if (nullable) return drafts;
  const requiring = [
    `${alter} validate constraint ${check}`,
    `-- The validated check spares this a scan.\n${alter} alter column ${column} set not null`,
    `${alter} drop constraint ${check}`,
  ];
  return [
    ...drafts,
    {
      name: `check_${stem}`,
      sql: script(LOCK_TIMEOUT, `${alter} add constraint ${check} check (${column} is not null) not valid`),
      down: script(`${alter} drop constraint if exists ${check}`),
    },
    {
      name: `require_${stem}`,
      sql: script(LOCK_TIMEOUT, requiring),
      down: script(`${alter} alter column ${column} drop not null`),
    },
  ];
}

export function planAddColumn(scaffolding: Scaffolding, input: AddColumnInput): Plan {
  const { known, parser, settings, warn } = scaffolding;
  const { name, nullable } = input;
  const table = scaffolding.entity(input.entity);
  if (table.columns.some((column) => column.name === checkNewName('name', name))) {
    throw invalid(`${table.id} has a column ${name} already`, 'Choose another --name.');
  }
  const { sql: type, tree } = readType(parser, 'type', input.type);
  known.checkType(tree);
  const value = input.default === undefined ? undefined : readDefault(scaffolding, input.default);
  // auth.uid() and its like are null while a migration runs.
  const fillsRows = value !== undefined && !/^\(?(null|auth\.)/i.test(value);
  if (value !== undefined && volatileCallIn(value, catalogOf(known.graph, settings))) {
    return { objectId: table.id, drafts: inSteps(table, { name, type, nullable, value }) };
  }
  if (isSerial(type)) warn(`A ${type} column has ${table.id} rewritten, and writes wait for that.`);
  else if (!nullable && !fillsRows)
    warn(`This fails if ${table.id} has any rows. Pass --default or --nullable unless it is empty.`);

  const alter = `alter table ${qualifiedName(table)}`;
  const definition = [
    quoteIdent(name),
    type,
    !nullable && 'not null',
    value !== undefined && `default ${value}`,
  ].filter(Boolean);
  const sql = script(LOCK_TIMEOUT, `${alter} add column ${definition.join(' ')}`);
  return {
    objectId: table.id,
    drafts: [{ name: `add_${table.name}_${name}`, sql, down: script(`${alter} drop column ${quoteIdent(name)}`) }],
  };
}
