import type { Table } from '@sbtools/schema';
import type { AlterTable, ConstraintDefinition } from '../changes/index.js';
import type { Catalog } from '../fold/catalog.js';
import { type Effect, familyOf, locked, withPartitions, worked } from './effect.js';
import { isProvedNotNull } from './proofs.js';

export function referencedBy({ references }: ConstraintDefinition, catalog: Catalog): Table[] {
  const parent = references && catalog.table(references.table);
  return parent ? withPartitions(parent, catalog) : [];
}

/** The columns of a primary key that it must first check for NULLs. */
export function nullableKeyColumns(
  table: Table,
  { type, columns, usingIndex }: ConstraintDefinition,
  catalog: Catalog,
): string[] {
  const key =
    usingIndex === undefined ? columns : (table.indexes.find(({ name }) => name === usingIndex)?.columns ?? []);
  return type === 'primary_key' ? key.filter((column) => !isProvedNotNull(table, column, catalog)) : [];
}

/** `isEmptyColumn`: it comes with a new column that has no default, where a foreign key has nothing to check. */
export function constraintEffects(
  table: Table,
  constraint: ConstraintDefinition,
  catalog: Catalog,
  isEmptyColumn = false,
): Effect[] {
  const partitions = withPartitions(table, catalog);
  switch (constraint.type) {
    case 'check': {
      const family = constraint.noInherit ? [table] : familyOf(table, catalog);
      return constraint.notValid
        ? locked(family, 'AccessExclusive')
        : worked(family, 'AccessExclusive', 'scan', 'check');
    }
    case 'foreign_key': {
      const own =
        constraint.notValid || isEmptyColumn
          ? locked(partitions, 'ShareRowExclusive')
          : worked(partitions, 'ShareRowExclusive', 'scan', 'foreignKey');
      return [...own, ...locked(referencedBy(constraint, catalog), 'ShareRowExclusive')];
    }
    case 'exclusion':
      return worked(partitions, 'AccessExclusive', 'scan', 'exclusion');
    default:
      if (constraint.usingIndex === undefined)
        return [
          ...locked([table], 'AccessExclusive'),
          ...worked(
            partitions,
            table.kind === 'table' ? 'AccessExclusive' : 'Share',
            'scan',
            constraint.temporal ? 'exclusion' : 'key',
          ),
          // A primary key's NOT NULL reaches inheriting tables, although its index does not.
          ...worked(
            familyOf(table, catalog).filter(
              (child) => child !== table && nullableKeyColumns(child, constraint, catalog).length > 0,
            ),
            'AccessExclusive',
            'scan',
            'key',
          ),
        ];
      return nullableKeyColumns(table, constraint, catalog).length > 0
        ? worked([table], 'AccessExclusive', 'scan', 'keyOnNullable')
        : locked([table], 'AccessExclusive');
  }
}

export function validationEffects(table: Table, name: string, catalog: Catalog): Effect[] {
  const constraint = table.constraints.find((each) => each.name === name);
  const notNull = table.columns.find((each) => each.notNull?.name === name)?.notNull;
  if ((constraint ?? notNull) && !(constraint ?? notNull)?.notValid) return locked([table], 'ShareUpdateExclusive');
  const parent = constraint?.references && catalog.table(constraint.references.table);
  return [
    ...worked(parent ? [table] : familyOf(table, catalog), 'ShareUpdateExclusive', 'scan', 'validate'),
    ...worked([parent], 'RowShare', 'scan', 'validate'),
  ];
}

/** ALTER CONSTRAINT … ENFORCED checks the rows as a new foreign key would. NOT ENFORCED drops its triggers on both tables. */
export function enforcementEffects(
  table: Table,
  { name, enforced }: Extract<AlterTable, { action: 'alterConstraint' }>,
  catalog: Catalog,
): Effect[] {
  const constraint = table.constraints.find((each) => each.name === name);
  const own = withPartitions(table, catalog);
  if (enforced === undefined || (constraint && enforced !== (constraint.notEnforced ?? false)))
    return locked([table], 'AccessExclusive');
  const parent = constraint?.references && catalog.table(constraint.references.table);
  return enforced
    ? [...worked(own, 'AccessExclusive', 'scan', 'enforce'), ...locked([parent], 'ShareRowExclusive')]
    : locked([...own, parent], 'AccessExclusive');
}
