import { type Column, quoteIdent, supports, type Table } from '@sbtools/schema';
import type { RiskCode } from '../../risk/index.js';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { columnKey, defaultKey, mentionKey, notNullKey, tableKey } from '../keys.js';
import { type ChangeType, defineKind, type Plan, replacedIf } from '../object-kind.js';
import { words } from '../sql-text.js';
import { columnSettings, columnSql, ownDependencies } from './column-definition.js';
import { convertedColumn } from './conversion.js';
import { conversionRisk } from './conversion-risk.js';
import { isComputedPerRow } from './defaults.js';
import {
  alterOnly,
  alterTable,
  columnsOf,
  hasRows,
  isMaterialized,
  keptParents,
  propagatingParents,
  type TableColumn,
  withKeptDescendants,
} from './hierarchy.js';

/** The same column in the parents whose changes reach this table. */
const sourcesOf = (parents: string[], { name }: Column, plan: Plan): Key[] =>
  parents.map((parent) => columnKey(parent, name)).filter((key) => plan.changeOf(key) !== undefined);

/** SET EXPRESSION is refused for a virtual column of a table that has checks or is published. */
function canSetExpression({ table, column }: TableColumn, { graph }: IndexedGraph): boolean {
  if (column.generated === undefined || !supports(graph.postgresVersion, 'setExpression')) return false;
  return (
    !column.virtual || (graph.publications.length === 0 && table.constraints.every(({ type }) => type !== 'check'))
  );
}

function compare(
  old: TableColumn,
  { table, column: after }: TableColumn,
  { from, to }: Pick<Plan, 'from' | 'to'>,
): ChangeType {
  const { column: before } = old;
  if (before.virtual !== after.virtual) return 'replaced';
  const isRetyped = before.type !== after.type || before.collation !== after.collation;
  if (after.generated === undefined) return isRetyped ? 'converted' : 'kept';
  const isSettable = canSetExpression(old, from) && (!after.virtual || canSetExpression({ table, column: after }, to));
  return replacedIf(isRetyped || (before.generated !== after.generated && !isSettable));
}

/** A virtual column cannot drop its expression. It is added again as a stored one, which can, and so keeps its values. */
function materialize({ table, column }: TableColumn, old: Column, awaits: Key[], plan: Plan): DiffAction[] {
  const definition = columnSql(table, { ...column, generated: old.generated }, plan);
  const releases = plan.from.keysOf(old.dependsOn);
  return [
    sqlAction('addColumn', `${alterTable(table)} ADD COLUMN ${definition}`, { awaits, reasons: ['REWRITES_TABLE'] }),
    sqlAction('alterColumn', `${alterTable(table)} ALTER COLUMN ${quoteIdent(column.name)} DROP EXPRESSION`, {
      main: true,
      releases,
    }),
  ];
}

function additionRisk(table: Table, column: Column, plan: Plan): RiskCode[] {
  const hasDefault = plan.isInline(defaultKey(table.id, column.name));
  if (column.virtual) return column.nullable ? ['ADDS_COLUMN'] : ['SCANS_TABLE', 'ADDS_COLUMN', 'MAY_FAIL_ON_ROWS'];
  if (column.generated !== undefined || column.identity || (hasDefault && isComputedPerRow(column, plan))) {
    return ['REWRITES_TABLE', 'ADDS_COLUMN'];
  }
  const isRequired = plan.isInline(notNullKey(table.id, column.name)) && !hasDefault;
  return isRequired ? ['ADDS_COLUMN', 'MAY_FAIL_ON_ROWS'] : ['ADDS_COLUMN'];
}

/** A column that came from a parent has the parent's default, which this table may not want. */
function complete({ table, column }: TableColumn, plan: Plan): DiffAction[] {
  const isFromParent = propagatingParents(table, plan).some(
    (parent) => plan.to.column(parent, column.name)?.default !== undefined,
  );
  const dropDefault = `${alterOnly(table, plan)} ALTER COLUMN ${quoteIdent(column.name)} DROP DEFAULT`;
  return [
    ...(isFromParent && column.default === undefined ? [sqlAction('dropDefault', dropDefault)] : []),
    ...columnSettings(table, {}, column, plan),
  ];
}

function create(item: TableColumn, plan: Plan): DiffAction[] {
  const { table, column } = item;
  const sources = sourcesOf(keptParents(table, plan), column, plan).filter(plan.isNew);
  if (sources.length > 0) return [{ needs: sources }, ...complete(item, plan)];
  if (table.ofType) return [];
  // A child's own column of that name is left alone, and one that is being replaced must be gone.
  const awaits = plan.to
    .withDescendants(table)
    .map(({ id }) => columnKey(id, column.name))
    .filter(plan.isGone);
  const old = plan.from.column(table.id, column.name);
  if (old && isMaterialized(table, column, plan))
    return [...materialize(item, old, awaits, plan), ...complete(item, plan)];
  const sql = `${alterTable(table)} ADD COLUMN ${columnSql(table, column, plan)}`;
  return [
    sqlAction('addColumn', sql, {
      awaits,
      ...(hasRows(table, plan) && { reasons: additionRisk(table, column, plan) }),
    }),
    ...complete(item, plan),
  ];
}

function convert(table: Table, before: Column, after: Column, sources: Key[], plan: Plan): DiffAction {
  const order: DiffAction = {
    main: true,
    binds: true,
    unbinds: true,
    phase: 'conversion',
    removes: [columnKey(table.id, after.name)],
  };
  const using = table.kind === 'foreign' ? undefined : convertedColumn(before, after, plan);
  const type = words(after.type, after.collation && `COLLATE ${after.collation}`, using && `USING ${using}`);
  const reasons = table.kind === 'foreign' ? undefined : conversionRisk(before, after, plan);
  const hierarchy = withKeptDescendants(table, plan).map(({ id }) => columnKey(id, after.name));
  // The top of a hierarchy converts every child's column with its own.
  if (sources.length > 0) return { needs: sources, phase: 'conversion' };
  return sqlAction('alterColumnType', `${alterTable(table)} ALTER COLUMN ${quoteIdent(after.name)} TYPE ${type}`, {
    ...order,
    removes: hierarchy,
    provides: hierarchy,
    ...(reasons && { reasons }),
    ...(reasons?.includes('NARROWS_TYPE') && { irreversible: 'values that were rounded or cut stay so' }),
  });
}

function alter({ column: before }: TableColumn, { table, column: after }: TableColumn, plan: Plan): DiffAction[] {
  const sources = sourcesOf(keptParents(table, plan), after, plan).filter(
    (key) => !plan.isNew(key) && !plan.isGone(key),
  );
  const head = `${alterTable(table)} ALTER COLUMN ${quoteIdent(after.name)}`;
  const actions: DiffAction[] = [];
  if (before.generated !== after.generated && sources.length === 0) {
    actions.push(
      after.generated === undefined
        ? sqlAction('alterColumn', `${head} DROP EXPRESSION`, { main: true, unbinds: true })
        : sqlAction('alterColumn', `${head} SET EXPRESSION AS (${after.generated})`, {
            main: true,
            binds: true,
            unbinds: true,
            ...(!after.virtual && { reasons: ['REWRITES_TABLE'] }),
          }),
    );
  }
  if (plan.changeOf(columnKey(table.id, after.name)) !== 'converted')
    return [...actions, ...columnSettings(table, before, after, plan)];
  // A change of type resets storage and compression.
  const { storage: _storage, compression: _compression, ...reset } = before;
  return [...actions, convert(table, before, after, sources, plan), ...columnSettings(table, reset, after, plan)];
}

function drop({ table, column }: TableColumn, plan: Plan): DiffAction[] {
  const sources = sourcesOf(keptParents(table, plan), column, plan).filter(plan.isGone);
  if (table.partitionOf && sources.length > 0) return [{ releases: sources }];
  // With inheritance each table drops its own, so that a child can keep what its parent loses.
  const head = table.kind === 'partitioned' ? alterTable(table) : alterOnly(table, plan);
  const holdsData = column.generated === undefined && table.kind !== 'foreign';
  return [
    sqlAction('dropColumn', `${head} DROP COLUMN ${quoteIdent(column.name)}`, {
      phase: 'dropData',
      awaits: sources,
      ...(holdsData && { reasons: ['DROPS_COLUMN'], irreversible: 'the column would come back empty' }),
    }),
  ];
}

export const columns = defineKind<TableColumn>({
  phase: 'column',
  holdsValues: true,
  list: columnsOf,
  info: ({ table, column }, side) => ({
    key: columnKey(table.id, column.name),
    id: `${table.id}.${column.name}`,
    table: table.id,
    parent: tableKey(table.id),
    dependsOn: [tableKey(table.id), ...side.keysOf(ownDependencies(column)), ...side.keysOfType(column.type)],
    mention: mentionKey('relation', table.name),
  }),
  canInline: () => true,
  compare,
  react(event, dependency, before, after, { from }) {
    if (after.column.generated !== undefined) {
      return event === 'dropped' && before.column.generated !== after.column.generated ? 'kept' : 'replaced';
    }
    const isOwnType = before.column.generated === undefined || from.keysOfType(before.column.type).includes(dependency);
    return event === 'removed' && isOwnType ? 'converted' : 'kept';
  },
  create,
  complete,
  alter,
  drop,
});
