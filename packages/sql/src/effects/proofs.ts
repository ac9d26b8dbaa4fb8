import type { Table } from '@sbtools/schema';
import type { DataChange } from '../changes/index.js';
import { op, other } from '../code/build.js';
import { type Expr, normalizeCondition } from '../code/index.js';
import type { Catalog } from '../fold/catalog.js';
import { TokenList } from '../text/index.js';
import { implies, partsOf, testOf } from './implication.js';

// What lets PostgreSQL skip a scan.

const UNKNOWN = other('unknown');

const isNotNull = (subject: Expr): Expr => op('not', op('is null', subject));

/** What NOT NULL and the validated checks say of every row. */
function factsOf({ columns, constraints }: Table, catalog: Catalog): Expr {
  const required = columns.filter(({ nullable, notNull }) => !nullable && !notNull?.notValid);
  const checks = constraints.flatMap(({ type, notValid, expression }) =>
    type === 'check' && !notValid && expression ? (catalog.parseExpression(expression) ?? []) : [],
  );
  return normalizeCondition(op('and', ...required.map(({ name }) => isNotNull({ path: [name] })), ...checks));
}

export const isProvedNotNull = (table: Table, column: string, catalog: Catalog): boolean =>
  implies(factsOf(table, catalog), isNotNull({ path: [column] }));

/** The expressions in the first parentheses of a text, or in the first after a keyword. */
function listIn(sql: string, catalog: Catalog, keyword?: string): Expr[] {
  const tokens = new TokenList(sql);
  return tokens
    .listAt(keyword === undefined ? 0 : tokens.seek(0, keyword))
    .map(([from, to]) => catalog.parseExpression(tokens.slice(from, to)) ?? UNKNOWN);
}

/** What a bound asks of a row. Of a range over several keys, the first counts. */
function boundOf(parent: Table, bound: string, catalog: Catalog): Expr {
  const keys = listIn(parent.partitionKey ?? '', catalog);
  const [key = UNKNOWN] = keys;
  const values = listIn(bound, catalog, 'in');
  if (values.length > 0) {
    const listed = values.filter((each) => !('value' in each && each.value === null));
    const equals = listed.map((value) => op('=', key, value));
    return listed.length < values.length
      ? op('or', op('is null', key), ...equals)
      : op('and', isNotNull(key), op('or', ...equals));
  }
  const [[from], [to]] = [listIn(bound, catalog, 'from'), listIn(bound, catalog, 'to')];
  if (!from || !to) return UNKNOWN;
  // MINVALUE and MAXVALUE read as columns.
  const lower = 'path' in from ? [] : [op(keys.length > 1 ? '>' : '>=', key, from)];
  const upper = 'path' in to ? [] : [op('<', key, to)];
  return op('and', ...keys.map(isNotNull), ...lower, ...upper);
}

export const isProvedInBound = (table: Table, parent: Table, bound: string, catalog: Catalog): boolean =>
  implies(factsOf(table, catalog), normalizeCondition(boundOf(parent, bound, catalog)));

export const isProvedOutOfBound = (table: Table, parent: Table, bound: string, catalog: Catalog): boolean =>
  implies(factsOf(table, catalog), normalizeCondition(boundOf(parent, bound, catalog), true));

/** Whether a condition allows only constant values of a column. */
function restricts(condition: Expr, column: string): boolean {
  const test = testOf(condition);
  return (
    partsOf(condition, 'and')?.some((part) => restricts(part, column)) ??
    partsOf(condition, 'or')?.every((part) => restricts(part, column)) ??
    (test?.operator === '=' && test.subject === column)
  );
}

/** Whether a write picks its rows by constant values of a unique key. */
export function isLookup({ where }: DataChange, table: Table, catalog: Catalog): boolean {
  const keys = [
    ...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
    ...table.indexes.filter((index) => index.unique && !index.predicate),
  ];
  const written = where && keys.length > 0 ? catalog.parseExpression(where.text) : undefined;
  const condition = normalizeCondition(written ?? UNKNOWN);
  return keys.some(({ columns }) => columns.every((column) => restricts(condition, column)));
}
