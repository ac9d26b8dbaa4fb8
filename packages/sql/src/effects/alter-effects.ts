import type { Table } from '@sbtools/schema';
import type { AlterTable } from '../changes/index.js';
import type { Catalog } from '../fold/catalog.js';
import { lacksValue, rewriteCauseOf, typeChangeEffects } from './column-effects.js';
import { constraintEffects, enforcementEffects, validationEffects } from './constraint-effects.js';
import { type Effect, familyOf, locked, worked } from './effect.js';
import { attachEffects, defaultPartitionOf } from './partition-effects.js';
import { isProvedNotNull } from './proofs.js';

export function alterEffects(change: AlterTable, table: Table, catalog: Catalog): Effect[] {
  const family = (): Table[] => (change.only ? [table] : familyOf(table, catalog));
  const rewrittenIf = (differs: boolean): Effect[] =>
    differs ? worked([table], 'AccessExclusive', 'rewrite', 'storage') : locked([table], 'AccessExclusive');
  switch (change.action) {
    case 'addColumn': {
      const { column, constraints } = change;
      if (table.columns.some(({ name }) => name === column.name)) return locked([table], 'AccessExclusive');
      const cause = rewriteCauseOf(column, catalog);
      const isRequired = column.notNull && (column.virtual || lacksValue(column, catalog));
      return [
        ...(cause || isRequired
          ? worked(
              family(),
              'AccessExclusive',
              cause ? 'rewrite' : 'scan',
              cause ?? (column.virtual ? 'notNull' : 'requiredColumn'),
            )
          : locked(family(), 'AccessExclusive')),
        ...constraints.flatMap((constraint) =>
          constraintEffects(table, constraint, catalog, column.default === undefined && !cause),
        ),
      ];
    }
    case 'setType':
      return typeChangeEffects(family(), change, catalog);
    case 'setNotNull':
      return (change.noInherit ? [table] : family()).flatMap((each) =>
        change.notValid || isProvedNotNull(each, change.column, catalog)
          ? locked([each], 'AccessExclusive')
          : worked([each], 'AccessExclusive', 'scan', 'notNull'),
      );
    case 'setExpression': {
      const column = table.columns.find(({ name }) => name === change.column);
      if (!column?.virtual) return worked(family(), 'AccessExclusive', 'rewrite', 'generatedColumn');
      return column.nullable
        ? locked(family(), 'AccessExclusive')
        : worked(family(), 'AccessExclusive', 'scan', 'notNull');
    }
    case 'alterConstraint':
      return enforcementEffects(table, change, catalog);
    case 'addConstraint':
      return [
        ...constraintEffects(table, change.constraint, catalog),
        // From 18, every heir is locked first, whether or not it gets the constraint.
        ...((catalog.postgresVersion ?? 0) >= 18 && change.constraint.type !== 'foreign_key'
          ? locked(family(), 'AccessExclusive')
          : []),
      ];
    case 'validateConstraint':
      return validationEffects(table, change.name, catalog);
    case 'dropConstraint':
    case 'dropColumn': {
      const gone = table.constraints.filter((each) =>
        change.action === 'dropColumn' ? each.columns.includes(change.column) : each.name === change.name,
      );
      const keys = gone
        .filter(({ type }) => type === 'primary_key' || type === 'unique')
        .map(({ columns }) => columns.join());
      const referrers = catalog
        .referencing(table.id)
        .flatMap((referrer) =>
          keys.includes(referrer.constraint.references?.columns.join() ?? '') ? referrer.table : [],
        );
      return locked(
        [...family(), ...referrers, ...gone.map(({ references }) => references && catalog.table(references.table))],
        'AccessExclusive',
      );
    }
    case 'setLogged':
      return rewrittenIf(change.logged === (table.unlogged ?? false));
    case 'setAccessMethod':
      return rewrittenIf((change.method ?? 'heap') !== (table.accessMethod ?? 'heap'));
    case 'setTablespace':
      return rewrittenIf(change.tablespace !== (table.tablespace ?? 'pg_default'));
    case 'attachPartition': {
      const partition = catalog.table(change.partition);
      return partition ? attachEffects(table, partition, change.bound, catalog) : [];
    }
    case 'detachPartition':
      if (change.concurrently || change.finalize) return locked([table], 'ShareUpdateExclusive');
      return locked([table, catalog.table(change.partition), defaultPartitionOf(table, catalog)], 'AccessExclusive');
    case 'setTriggerFiring':
      return locked([table], 'ShareRowExclusive');
    case 'setOptions': {
      const names = [...Object.keys(change.set ?? {}), ...(change.reset ?? [])];
      return locked([table], names.includes('user_catalog_table') ? 'AccessExclusive' : 'ShareUpdateExclusive');
    }
    case 'setStatistics':
    case 'setColumnOptions':
    case 'clusterOn':
      return locked([table], 'ShareUpdateExclusive');
    case 'setDefault':
    case 'dropNotNull':
    case 'setStorage':
      return locked(family(), 'AccessExclusive');
    default:
      return locked([table], 'AccessExclusive');
  }
}
