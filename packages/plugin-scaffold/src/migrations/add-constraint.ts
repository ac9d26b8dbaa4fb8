import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { nodeAs, walk } from '@sbtools/sql/text';
import { invalid, readExpression } from '../input/fragments.js';
import { checkNewName, itemsOf } from '../input/known-schema.js';
import { generatedName, LOCK_TIMEOUT, type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { AddConstraintInput } from '../tools/add-constraint.js';
import { indexDrafts } from './add-index.js';

const columnList = (columns: readonly string[]): string => `(${columns.map(quoteIdent).join(', ')})`;

function foreignKey(
  { known }: Scaffolding,
  columns: readonly string[],
  { references = '', onDelete }: AddConstraintInput,
): string {
  const [, name = references, list] = /^(.*?)\s*(?:\((.*)\))?$/s.exec(references.trim()) ?? [];
  const parent = known.table(name);
  const primaryKey = parent.constraints.find(({ type }) => type === 'primary_key')?.columns ?? [];
  const referenced = list === undefined ? primaryKey : itemsOf(list).map((column) => known.column(parent, column));
  if (referenced.length !== columns.length) {
    throw invalid(
      '--columns and --references do not name the same number of columns',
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
  const action = onDelete ? ` on delete ${onDelete.replace('-', ' ')}` : '';
  return `foreign key ${columnList(columns)} references ${qualifiedName(parent)} ${columnList(referenced)}${action}`;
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

  const alter = `alter table ${qualifiedName(table)}`;
  const adding = (definition: string): Plan['drafts'][number] => ({
    name: `add_${name}`,
    sql: script(LOCK_TIMEOUT, `${alter} add constraint ${quoteIdent(name)} ${definition}`),
    down: script(`${alter} drop constraint ${quoteIdent(name)}`),
  });
  const plan = (...drafts: Plan['drafts']): Plan => ({ objectId: table.id, drafts });
  const definition =
    type === 'check'
      ? check(scaffolding, table, input.expression)
      : type === 'fk'
        ? foreignKey(scaffolding, columns, input)
        : `unique ${columnList(columns)}`;

  if (table.kind === 'partitioned' && type !== 'check') {
    scaffolding.warn(
      `PostgreSQL cannot add this to a partitioned table in steps, so writes to ${table.id} wait while it is checked.`,
    );
    return plan(adding(definition));
  }
  if (type === 'unique') {
    const building = indexDrafts(scaffolding, table, name, { unique: true, columns, definition: columnList(columns) });
    return plan(...building, adding(`unique using index ${quoteIdent(name)}`));
  }
  const validating = `-- In a file of its own, so that writes go on while the existing rows are checked.\n${alter} validate constraint ${quoteIdent(name)}`;
  return plan(adding(`${definition} not valid`), { name: `validate_${name}`, sql: script(validating) });
}
