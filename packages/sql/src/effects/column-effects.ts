import type { Column, Table } from '@sbtools/schema';
import type { ColumnDefinition, TableAction } from '../changes/index.js';
import type { Catalog } from '../fold/catalog.js';
import { wordsOf } from '../text/lexer.js';
import { isConstrainedDomain, unwrapDomains } from '../types/domains.js';
import { conversionRewrites, sortsAlike } from '../types/rewrites.js';
import { type Cause, type Effect, locked, withPartitions, worked } from './effect.js';
import { volatileCallIn } from './volatility.js';

type SetType = Extract<TableAction, { action: 'setType' }>;

/** Why adding this column has to write every row, if it has to. */
export function rewriteCauseOf(column: ColumnDefinition, catalog: Catalog): Cause | undefined {
  if (column.serial || column.identity) return 'sequenceColumn';
  if (column.generated) return column.virtual ? undefined : 'generatedColumn';
  const type = catalog.resolveType(column.type);
  const fallback =
    column.default?.text ?? unwrapDomains(type, catalog).domains.find((domain) => domain.default)?.default;
  if (fallback !== undefined && volatileCallIn(fallback, catalog)) return 'volatileDefault';
  return isConstrainedDomain(type, catalog) ? 'domainColumn' : undefined;
}

export const lacksValue = (column: ColumnDefinition, catalog: Catalog): boolean =>
  (column.default === undefined || column.default.shape === 'null') &&
  !column.serial &&
  !column.identity &&
  !column.generated &&
  !unwrapDomains(catalog.resolveType(column.type), catalog).domains.some((domain) => domain.default);

export function typeChangeRewrites(column: Column, { type, using }: SetType, catalog: Catalog): boolean {
  if (using && (using.shape !== 'column' || using.columns?.[0]?.name !== column.name)) return true;
  const steps = [column.type, ...[...(using?.casts ?? []), type].map((each) => catalog.resolveType(each))];
  return steps.slice(1).some((to, index) => conversionRewrites(steps[index] ?? to, to, catalog));
}

/** The checks that are tested again and the indexes that are built again, although the rows stay as they are. */
export function recheckedBy(
  table: Table,
  column: Column,
  { type, collation }: SetType,
  catalog: Catalog,
): { checks: string[]; indexes: string[] } {
  const mentions = (sql: string | undefined): boolean => wordsOf(sql ?? '').includes(column.name);
  const reorders = collation !== column.collation || !sortsAlike(column.type, catalog.resolveType(type), catalog);
  const checks = table.constraints.filter(
    (each) => each.type === 'check' && !each.notValid && mentions(each.expression),
  );
  const keys = table.constraints.filter(
    (each) => reorders && each.type !== 'check' && each.type !== 'foreign_key' && each.columns.includes(column.name),
  );
  const indexes = table.indexes.filter((index) => {
    const expressions = [
      ...index.columns.filter((key) => key.startsWith('(')),
      ...(index.predicate ? [index.predicate] : []),
    ];
    const isKey = index.columns.includes(column.name);
    // An index with an expression or a predicate is never kept.
    return expressions.length > 0
      ? isKey || index.include?.includes(column.name) || expressions.some(mentions)
      : isKey && reorders;
  });
  return { checks: checks.map(({ name }) => name), indexes: [...keys, ...indexes].map(({ name }) => name) };
}

export function typeChangeEffects(family: Table[], change: SetType, catalog: Catalog): Effect[] {
  return family.flatMap((table) => {
    const column = table.columns.find(({ name }) => name === change.column);
    // A column of unknown type is taken to need a rewrite.
    const rewrites = !column || (!column.virtual && typeChangeRewrites(column, change, catalog));
    const referrers = catalog
      .referencing(table.id)
      .filter(({ constraint }) => constraint.references?.columns.includes(change.column))
      .flatMap((referrer) => withPartitions(referrer.table, catalog));
    const parents = table.constraints
      .filter(({ columns }) => columns.includes(change.column))
      .map(({ references }) => references && catalog.table(references.table));
    if (rewrites)
      return [
        ...worked([table], 'AccessExclusive', 'rewrite', 'type'),
        ...worked([...referrers, ...parents], 'AccessExclusive', 'scan', 'type'),
      ];
    const { checks, indexes } = recheckedBy(table, column, change, catalog);
    const own =
      checks.length + indexes.length > 0
        ? worked([table], 'AccessExclusive', 'scan', 'typeRecheck')
        : locked([table], 'AccessExclusive');
    return [...own, ...locked([...referrers, ...parents], 'AccessExclusive')];
  });
}
