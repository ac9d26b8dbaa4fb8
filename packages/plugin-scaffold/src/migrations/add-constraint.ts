import type { Draft } from '@sbtools/runners';
import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { listed, plural } from '@sbtools/sdk';
import { nodeAs, walk } from '@sbtools/sql/text';
import { invalid, readExpression } from '../input/fragments.js';
import { cannotReference, type Reference, readReference } from '../input/key-types.js';
import { checkNewName, itemsOf } from '../input/known-schema.js';
import { generatedName, LOCK_TIMEOUT, onTable, type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { AddConstraintInput } from '../tools/add-constraint.js';
import { indexDrafts } from './add-index.js';

const columnList = (columns: readonly string[]): string => `(${columns.map(quoteIdent).join(', ')})`;

export function referencesClause({ parent, columns: referenced }: Reference, count: number): string {
  if (referenced.length !== count) {
    throw invalid(
      `The key has ${plural(count, 'column')}, and --references names ${referenced.length}`,
      `Write --references "${parent.id}(id)".`,
    );
  }
  const keys = [
    ...parent.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
    ...parent.indexes.filter(({ unique, predicate }) => unique && predicate === undefined),
  ];
  if (!parent.uncertain && !keys.some((key) => String(key.columns.toSorted()) === String(referenced.toSorted()))) {
    throw invalid(
      `${listed(referenced)} of ${parent.id} is not unique, so nothing can refer to it`,
      'Add a unique constraint there first.',
    );
  }
  return `references ${qualifiedName(parent)} ${columnList(referenced)}`;
}

function foreignKey(
  { known }: Scaffolding,
  table: Table,
  columns: readonly string[],
  input: AddConstraintInput,
): string {
  const reference = readReference(known, input.references ?? '');
  const target = referencesClause(reference, columns.length);
  for (const { name, type } of table.columns) {
    const keyType = reference.types[columns.indexOf(name)];
    if (keyType !== undefined && cannotReference(type, keyType))
      throw invalid(
        `${name} is ${type}, and cannot refer to a key that is ${keyType}`,
        `Change its type to ${keyType} first.`,
      );
  }
  return `foreign key ${columnList(columns)} ${target}${input.onDelete ? ` on delete ${input.onDelete.replace('-', ' ')}` : ''}`;
}

function check({ known, parser }: Scaffolding, table: Table, text = ''): string {
  const { sql, tree } = readExpression(parser, 'expression', text);
  walk(tree, (node) => {
    if (nodeAs(node, 'SubLink')) throw invalid('A check cannot hold a query', 'Use a foreign key or a trigger.');
    return true;
  });
  known.checkNames(tree, table);
  return `check (${sql})`;
}

export function planAddConstraint(scaffolding: Scaffolding, input: AddConstraintInput): Plan {
  const { known } = scaffolding;
  const { type } = input;
  const table = scaffolding.entity(input.entity);
  const columns = itemsOf(input.columns).map((column) => known.column(table, column));
  const isTaken = (candidate: string): boolean =>
    table.constraints.some((constraint) => constraint.name === candidate) ||
    (type === 'unique' && known.isTaken(table.schema, candidate));
  const name =
    input.name ?? generatedName([table.name, ...columns], { fk: 'fkey', unique: 'key', check: 'check' }[type], isTaken);
  if (isTaken(checkNewName('name', name))) throw invalid(`The name ${name} is taken`, 'Choose another --name.');

  const definition =
    type === 'check'
      ? check(scaffolding, table, input.expression)
      : type === 'fk'
        ? foreignKey(scaffolding, table, columns, input)
        : `unique ${columnList(columns)}`;
  const declaration = onTable(table, script(addition(table, name, definition)));
  if (type !== 'unique' || table.kind === 'partitioned')
    return { objectId: table.id, declaration, drafts: constraintDrafts(scaffolding, table, name, definition) };
  const building = indexDrafts(scaffolding, table, name, { unique: true, columns, definition: columnList(columns) });
  const drafts = [...building, adding(table, name, `unique using index ${quoteIdent(name)}`)];
  return { objectId: table.id, declaration, drafts };
}

export const addition = (table: Table, name: string, definition: string): string =>
  `alter table ${qualifiedName(table)} add constraint ${quoteIdent(name)} ${definition}`;

const adding = (table: Table, name: string, definition: string): Draft => ({
  name: `add_${name}`,
  sql: script(LOCK_TIMEOUT, addition(table, name, definition)),
  down: script(`alter table ${qualifiedName(table)} drop constraint ${quoteIdent(name)}`),
});

/** Adds a constraint NOT VALID and then validates it, where PostgreSQL allows that. */
export function constraintDrafts({ warn }: Scaffolding, table: Table, name: string, definition: string): Draft[] {
  if (table.kind === 'partitioned' && !definition.startsWith('check')) {
    warn(
      `PostgreSQL cannot add this to a partitioned table in steps, so writes to ${table.id} wait while it is checked.`,
    );
    return [adding(table, name, definition)];
  }
  const validating = `-- In a file of its own, so that writes go on while the existing rows are checked.\nalter table ${qualifiedName(table)} validate constraint ${quoteIdent(name)}`;
  return [adding(table, name, `${definition} not valid`), { name: `validate_${name}`, sql: script(validating) }];
}
