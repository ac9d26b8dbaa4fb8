import type { Draft } from '@sbtools/runners';
import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { volatileCallIn } from '@sbtools/sql/effects';
import { catalogOf } from '@sbtools/sql/fold';
import { type Node, namesOf, nodeAs, walk } from '@sbtools/sql/text';
import { invalid, readExpression, readType } from '../input/fragments.js';
import { cannotReference, type Reference, readReference } from '../input/key-types.js';
import { checkNewName, isSerial } from '../input/known-schema.js';
import { generatedName, LOCK_TIMEOUT, onTable, type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { AddColumnInput } from '../tools/add-column.js';
import { addition, constraintDrafts, referencesClause } from './add-constraint.js';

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

function typeOf(
  { known, parser, warn }: Scaffolding,
  { name, type: given }: AddColumnInput,
  reference?: Reference,
): string {
  const [keyType] = reference?.types ?? [];
  if (given === undefined && keyType !== undefined) return keyType;
  const { sql, tree } = readType(parser, 'type', given ?? '');
  known.checkType(tree);
  if (keyType === undefined || !cannotReference(namesOf(tree.names).at(-1) ?? '', keyType)) return sql;
  warn(`${name} is ${keyType}, since that is the type of the key of ${reference?.parent.id}.`);
  return keyType;
}

export function planAddColumn(scaffolding: Scaffolding, input: AddColumnInput): Plan {
  const { known, settings, warn } = scaffolding;
  const { name, nullable } = input;
  const table = scaffolding.entity(input.entity);
  if (table.columns.some((column) => column.name === checkNewName('name', name))) {
    throw invalid(`${table.id} has a column ${name} already`, 'Choose another --name.');
  }
  const reference = input.references === undefined ? undefined : readReference(known, input.references);
  const type = typeOf(scaffolding, input, reference);
  const value = input.default === undefined ? undefined : readDefault(scaffolding, input.default);
  const alter = `alter table ${qualifiedName(table)}`;
  const definition = [quoteIdent(name), type, !nullable && 'not null', value !== undefined && `default ${value}`]
    .filter(Boolean)
    .join(' ');
  const key = reference && foreignKeyOf(scaffolding, table, name, reference);
  const plan = (drafts: Draft[]): Plan => ({
    objectId: table.id,
    drafts: [...drafts, ...(key?.drafts ?? [])],
    // The key stands apart from the CREATE TABLE, since two tables can refer to each other.
    declaration: { ...onTable(table, key?.declared ?? ''), column: definition },
  });

  if (value !== undefined && volatileCallIn(value, catalogOf(known.graph, settings)))
    return plan(inSteps(table, { name, type, nullable, value }));
  // auth.uid() and its like are null while a migration runs.
  const fillsRows = value !== undefined && !/^\(?(null|auth\.)/i.test(value);
  if (isSerial(type)) warn(`A ${type} column has ${table.id} rewritten, and writes wait for that.`);
  else if (!nullable && !fillsRows)
    warn(`This fails if ${table.id} has any rows. Pass --default or --nullable unless it is empty.`);
  const sql = script(LOCK_TIMEOUT, `${alter} add column ${definition}`);
  return plan([{ name: `add_${table.name}_${name}`, sql, down: script(`${alter} drop column ${quoteIdent(name)}`) }]);
}

function foreignKeyOf(
  scaffolding: Scaffolding,
  table: Table,
  column: string,
  reference: Reference,
): { declared: string; drafts: Draft[] } {
  const name = generatedName([table.name, column], 'fkey', (each) =>
    table.constraints.some((constraint) => constraint.name === each),
  );
  const definition = `foreign key (${quoteIdent(column)}) ${referencesClause(reference, 1)}`;
  return {
    declared: script(addition(table, name, definition)),
    drafts: constraintDrafts(scaffolding, table, name, definition),
  };
}
