import { quoteIdent, type Table } from '@sbtools/schema';
import type { AlterTable, ConstraintDefinition, Expression } from '@sbtools/sql/changes';
import type { Catalog, FoldEvent } from '@sbtools/sql/fold';
import type { TableName } from '../../ledger/lineage.js';
import { isPermanent } from './events.js';
import type { PendingWrites } from './pending-writes.js';

/** Rows of the target, with their columns under the names that the step uses. */
export interface ProbeSource {
  table: TableName;
  alias: string;
  columns: [onTarget: string, inStep: string][];
}

/** Conditions, keys and values are SQL over the source's columns. */
export type Check =
  | { kind: 'rows'; where: string }
  | { kind: 'duplicates'; keys: string[]; where?: string; nullsNotDistinct?: boolean }
  | { kind: 'orphans'; columns: string[]; parent: ProbeSource }
  | { kind: 'conversion'; value: string; type: string };

/** A count of the rows that would make a step fail. */
export interface Probe {
  objectId: string;
  /** Completes "3 rows …". */
  description: string;
  /** Absent when earlier pending steps change the rows, so that the target cannot tell. */
  query?: Check & { source: ProbeSource };
}

interface Subject {
  table: Table;
  catalog: Catalog;
  writes: PendingWrites;
}

function sourceOf({ table, writes }: Subject, names: readonly string[]): ProbeSource | undefined {
  const { original } = writes.lineage.of(table);
  if (!original || !writes.isUntouched(table)) return undefined;
  const columns: ProbeSource['columns'] = [];
  for (const name of new Set(names)) {
    const onTarget = writes.targetColumn(table, name);
    if (onTarget === undefined) return undefined;
    columns.push([onTarget, name]);
  }
  return { table: original, alias: table.name, columns };
}

function probe(
  subject: Subject,
  description: string,
  check: Check | undefined,
  uses: (string | Expression | undefined)[],
): Probe {
  const expressions = uses.filter((use) => typeof use === 'object');
  const names = uses.flatMap((use) =>
    typeof use === 'object' ? (use.columns ?? []).map(({ name }) => name) : (use ?? []),
  );
  // Only what a pending step made or replaced has a place in a file.
  const isPending = (object: { origin?: unknown; changedAt?: unknown } | undefined): boolean =>
    Boolean(object?.origin ?? object?.changedAt);
  const needsPending = expressions.some(
    ({ calls = [], types = [] }) =>
      calls.some((call) => subject.catalog.functions(call).some(isPending)) ||
      types.some(({ type }) => isPending(subject.catalog.type(type))),
  );
  const source = needsPending ? undefined : sourceOf(subject, names);
  return { objectId: subject.table.id, description, query: source && check && { ...check, source } };
}

const notNull = (subject: Subject, column: string): Probe =>
  probe(subject, `with no value in ${column}`, { kind: 'rows', where: `num_nulls(${quoteIdent(column)}) > 0` }, [
    column,
  ]);

function ofConstraint(subject: Subject, constraint: ConstraintDefinition): Probe[] {
  const { type, columns, expression, references, nullsNotDistinct } = constraint;
  if (constraint.notValid || constraint.usingIndex || constraint.temporal || type === 'exclusion') return [];
  if (expression) {
    return [
      probe(subject, `failing the check ${expression.text}`, { kind: 'rows', where: `not (${expression.text})` }, [
        expression,
      ]),
    ];
  }
  if (references) {
    const table = subject.catalog.table(references.table);
    const primaryKey = table?.constraints.find((each) => each.type === 'primary_key')?.columns ?? [];
    const parentColumns = references.columns.length > 0 ? references.columns : primaryKey;
    const parent = table && parentColumns.length === columns.length && sourceOf({ ...subject, table }, parentColumns);
    const check: Check | undefined = parent ? { kind: 'orphans', columns, parent } : undefined;
    return [
      probe(subject, `with a value of ${columns.join(', ')} that is not in ${references.table.name}`, check, columns),
    ];
  }
  const duplicates: Check = { kind: 'duplicates', keys: columns.map(quoteIdent), nullsNotDistinct };
  const unique = probe(subject, `sharing a value of ${columns.join(', ')}`, duplicates, columns);
  return type === 'primary_key' ? [...columns.map((column) => notNull(subject, column)), unique] : [unique];
}

function ofAction(subject: Subject, change: AlterTable): Probe[] {
  // Rows of tables that inherit are read too, but only some constraints reach them.
  if (subject.table.kind === 'table' && subject.catalog.children(subject.table.id).length > 0) return [];
  const everyRow = (column: string): Probe =>
    probe(subject, `with no value in ${column}`, { kind: 'rows', where: 'true' }, []);
  switch (change.action) {
    case 'setNotNull':
      if (change.notValid) return [];
      return [
        subject.writes.isEmptyColumn(subject.table, change.column)
          ? everyRow(change.column)
          : notNull(subject, change.column),
      ];
    case 'addColumn': {
      const { name, notNull: isRequired, serial, identity, generated, type, default: value } = change.column;
      const hasValue = serial || identity || generated || value || subject.catalog.type(type)?.kind === 'domain';
      return isRequired && !hasValue ? [everyRow(name)] : [];
    }
    case 'addConstraint':
      return ofConstraint(subject, change.constraint);
    case 'validateConstraint': {
      const found = subject.table.constraints.find(({ name }) => name === change.name);
      const required = subject.table.columns.find((each) => each.notNull?.name === change.name);
      if (required?.notNull?.notValid) return [notNull(subject, required.name)];
      if (!found?.notValid || found.temporal) return [];
      const parent = found.references && subject.catalog.table(found.references.table);
      const used = found.columns.map((name) => ({ name, at: 0, end: 0 }));
      const expression =
        subject.catalog.expressionOf(found) ??
        (found.expression ? { text: found.expression, columns: used } : undefined);
      const references = parent && { table: parent, columns: found.references?.columns ?? [] };
      return expression || references
        ? ofConstraint(subject, { type: found.type, columns: found.columns, expression, references })
        : [];
    }
    case 'setType': {
      const value = change.using?.text ?? quoteIdent(change.column);
      const asType: Expression = { text: '', types: [{ type: change.type, at: 0, end: 0 }] };
      const check: Check = { kind: 'conversion', value, type: subject.catalog.resolveType(change.type) };
      return [
        probe(subject, `whose ${change.column} does not fit ${change.type}`, check, [
          change.using ?? change.column,
          asType,
        ]),
      ];
    }
    default:
      return [];
  }
}

/** Takes the catalog as it is before the change. A table that pending steps make has no rows to count. */
export function probesOf({ change, catalog }: FoldEvent, writes: PendingWrites): Probe[] {
  if (change.kind !== 'alterTable' && change.kind !== 'createIndex') return [];
  const table = catalog.table(change.table);
  if (!isPermanent(table) || table.kind === 'foreign' || !writes.lineage.of(table).original) return [];
  const subject = { table, catalog, writes };
  if (change.kind === 'alterTable') return ofAction(subject, change);
  if (!change.unique || change.only || (table.kind === 'table' && catalog.children(table.id).length > 0)) return [];
  const keys = change.keys.map(({ column, expression }) =>
    expression ? `(${expression.text})` : quoteIdent(column ?? ''),
  );
  const check: Check = {
    kind: 'duplicates',
    keys,
    where: change.where?.text,
    nullsNotDistinct: change.nullsNotDistinct,
  };
  const uses = [...change.keys.map(({ column, expression }) => expression ?? column), change.where];
  return [probe(subject, `sharing a value of ${keys.join(', ')}`, check, uses)];
}
