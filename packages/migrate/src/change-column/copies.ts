import { type Constraint, type Index, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { parseKey } from '../diff/objects/add-constraint.js';
import { indexTail } from '../diff/objects/indexes.js';
import { interimName } from '../diff/sql-text.js';
import { WAIT_PATIENTLY } from './locks.js';
import type { MarkedSchema } from './marked.js';
import { alter, type ColumnChange, changesTo, type Stage, tablesOf } from './model.js';
import { syncCheckName } from './sync.js';

/** The name of an index's or a check's copy on the new column, until it takes the original's name. */
export const copyName = (name: string): string => interimName(name, 'sbt');

/** The check that stands for NOT NULL on the new column, and spares SET NOT NULL its scan. */
export const notNullCheckName = ({ table, name }: ColumnChange): string =>
  interimName(`${table.name}_${name}`, 'is_set');

export interface Originals {
  checks: Constraint[];
  keys: Constraint[];
  indexes: Index[];
}

/** What a table has on its old columns and loses with them, with markers in the definitions. Foreign keys are apart. */
export function originalsOf(table: Table, changes: readonly ColumnChange[], marked: MarkedSchema): Originals {
  const { constraints = [], indexes = [] } = marked.table(table) ?? {};
  const syncChecks = changesTo(table, changes).map(syncCheckName);
  const affected = constraints.filter(
    ({ name, definition }) => marked.isMarked(definition) && !syncChecks.includes(name),
  );
  return {
    checks: affected.filter(({ type }) => type === 'check'),
    keys: affected.filter(({ type }) => type === 'primary_key' || type === 'unique'),
    indexes: indexes.filter(({ definition }) => marked.isMarked(definition)),
  };
}

export interface NewConstraint {
  table: Table;
  name: string;
  definition: string;
  /** Its original was never validated either. */
  notValid?: boolean | undefined;
}

export const addUnvalidated = ({ table, name, definition }: NewConstraint): string =>
  alter(table, `add constraint ${quoteIdent(name)} ${definition} not valid`);

export const dropConstraint = ({ table, name }: Pick<NewConstraint, 'table' | 'name'>): string =>
  alter(table, `drop constraint ${quoteIdent(name)}`);

export function validationStages(name: string, constraints: readonly NewConstraint[]): Stage[] {
  const statements = constraints
    .filter(({ notValid }) => !notValid)
    .map(({ table, name }) => alter(table, `validate constraint ${quoteIdent(name)}`));
  return statements.length > 0 ? [{ name, statements: [WAIT_PATIENTLY, ...statements], down: [] }] : [];
}

const lacks = ({ constraints, indexes }: Table, name: string): boolean =>
  [...constraints, ...indexes].every((each) => each.name !== name);

/** The checks that the new columns should have and do not have yet. */
export function missingChecks(changes: readonly ColumnChange[], marked: MarkedSchema): NewConstraint[] {
  const copies = tablesOf(changes).flatMap((table) =>
    originalsOf(table, changes, marked).checks.map(({ name, definition, notValid }) => ({
      table,
      name: copyName(name),
      definition: marked.sameMeaning(definition),
      notValid,
    })),
  );
  const notNulls = changes
    .filter(({ old }) => !old.nullable)
    .map((change) => ({
      table: change.table,
      name: notNullCheckName(change),
      definition: `check (${quoteIdent(change.name)} is not null)`,
    }));
  return [...notNulls, ...copies].filter(({ table, name }) => lacks(table, name));
}

/** One file for each index that the new columns lack, since a concurrent build must stand alone. */
export function missingIndexStages(changes: readonly ColumnChange[], marked: MarkedSchema): Stage[] {
  return tablesOf(changes).flatMap((table) => {
    const { keys, indexes } = originalsOf(table, changes, marked);
    const wanted = [
      ...keys.map(({ name, definition }) => ({
        name,
        unique: true,
        tail: marked.renamed(parseKey(definition)?.index ?? ''),
      })),
      ...indexes.map((index) => {
        const where = index.predicate === undefined ? '' : ` WHERE ${index.predicate}`;
        const columns = indexTail(index).slice(0, -where.length || undefined);
        return { ...index, tail: marked.renamed(columns) + marked.sameMeaning(where) };
      }),
    ];
    return wanted
      .filter(({ name }) => lacks(table, copyName(name)))
      .map(({ name, unique, tail }) => ({
        name: `copy ${name}`,
        statements: [
          `create ${unique ? 'unique ' : ''}index concurrently ${quoteIdent(copyName(name))} on ${qualifiedName(table)} ${tail}`,
        ],
        standsAlone: true,
        down: [`drop index if exists ${qualifiedName({ schema: table.schema, name: copyName(name) })}`],
      }));
  });
}
