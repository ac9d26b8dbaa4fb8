import { memberId, qualifiedName, quoteIdent, type Table, type View } from '@sbtools/schema';
import { isView } from '../objects/members.js';
import type { FoldState } from '../state/fold-state.js';
import { hasIndex } from '../state/stored-catalog.js';
import { classOid, formatType, namespaceOid, roleOid, typeOid } from './oids.js';
import { Oid } from './values.js';
import { type CatalogView, candidates, holders, relations } from './view-support.js';

const CONSTRAINT_LETTERS = { primary_key: 'p', unique: 'u', check: 'c', foreign_key: 'f', exclusion: 'x' };
const TABLE_LETTERS = { table: 'r', partitioned: 'p', foreign: 'f' };
const ACTION_LETTERS = new Map([
  ['CASCADE', 'c'],
  ['RESTRICT', 'r'],
  ['SET NULL', 'n'],
  ['SET DEFAULT', 'd'],
]);

export const numbersOf = (relation: Table | View | undefined, columns: readonly string[]): number[] =>
  columns.map((name) => (relation?.columns.findIndex((column) => column.name === name) ?? -1) + 1);

/** A relation's indexes, with those that back its constraints. */
export function indexesOf(
  relation: Table | View,
): { name: string; columns: string[]; unique: boolean; primary: boolean; definition: string }[] {
  const keys = (isView(relation) ? [] : relation.constraints.filter(hasIndex)).map(({ name, columns, type }) => ({
    name,
    columns,
    unique: type !== 'exclusion',
    primary: type === 'primary_key',
    definition: `CREATE UNIQUE INDEX ${quoteIdent(name)} ON ${qualifiedName(relation)} USING btree (${columns.map(quoteIdent).join(', ')})`,
  }));
  return [...keys, ...relation.indexes.map((index) => ({ ...index, primary: false }))];
}

const classRow = (
  state: FoldState,
  object: { schema: string; name: string; owner?: string },
  relkind: string,
): ReturnType<CatalogView>[number] => ({
  oid: classOid(state, object),
  relname: object.name,
  relnamespace: namespaceOid(object.schema),
  relowner: roleOid(object.owner),
  relkind,
  relrowsecurity: false,
  relforcerowsecurity: false,
  relispartition: false,
  relpersistence: 'p',
});

export const pgClass: CatalogView = (state, hints) => [
  ...relations(state, hints, 'oid', 'relname').map((relation) => ({
    ...classRow(state, relation, isView(relation) ? (relation.materialized ? 'm' : 'v') : TABLE_LETTERS[relation.kind]),
    reloptions: relation.options && Object.entries(relation.options).map((entry) => entry.join('=')),
    ...(!isView(relation) && {
      relrowsecurity: relation.rlsEnabled,
      relforcerowsecurity: relation.rlsForced ?? false,
      relispartition: relation.partitionOf !== undefined,
      relpersistence: relation.unlogged ? 'u' : 'p',
    }),
  })),
  ...candidates(state, 'sequence', hints, 'oid', 'relname').map((sequence) => classRow(state, sequence, 'S')),
  ...holders(state, hints, hints.has('oid') ? 'oid' : 'relname').flatMap((relation) =>
    indexesOf(relation).map(({ name }) => classRow(state, { ...relation, name }, 'i')),
  ),
];

export const pgConstraint: CatalogView = (state, hints) =>
  holders(state, hints, 'conname', 'conrelid').flatMap((table) =>
    (isView(table) ? [] : table.constraints).map(({ name, type, columns, references, definition, notValid }) => {
      const target = references && state.catalog.table(references.table);
      const action = (event: string): string =>
        ACTION_LETTERS.get(new RegExp(`ON ${event} (SET \\w+|\\w+)`).exec(definition)?.[1] ?? '') ?? 'a';
      return {
        oid: new Oid(
          'constraint',
          memberId(table.schema, table.name, name),
          definition.replace('REFERENCES public.', 'REFERENCES '),
        ),
        conname: name,
        conrelid: classOid(state, table),
        connamespace: namespaceOid(table.schema),
        contypid: 0,
        contype: CONSTRAINT_LETTERS[type],
        convalidated: !notValid,
        conkey: numbersOf(table, columns),
        confrelid: target ? classOid(state, target) : 0,
        confkey: references && numbersOf(target, references.columns),
        confdeltype: action('DELETE'),
        confupdtype: action('UPDATE'),
        condeferrable: definition.includes(' DEFERRABLE'),
      };
    }),
  );

export const pgAttribute: CatalogView = (state, hints) =>
  relations(state, hints, 'attrelid').flatMap((relation) =>
    relation.columns.map((column, position) => ({
      attrelid: classOid(state, relation),
      attname: column.name,
      attnum: position + 1,
      attisdropped: false,
      atttypid: typeOid(state, column.type),
      atttypmod: formatType(state, column.type),
      attnotnull: !column.nullable,
      atthasdef: column.default !== undefined,
      attgenerated: column.generated ? 's' : '',
      attidentity: column.identity === undefined ? '' : column.identity === 'always' ? 'a' : 'd',
    })),
  );
