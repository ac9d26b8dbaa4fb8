// How PostgREST finds the relationship that an embed names, after `findRel` in its Plan.hs.
import type { Constraint, Table } from '@sbtools/schema';
import type { Catalog } from '@sbtools/sql/fold';

export interface Relationship {
  target: Table;
  kind: 'to-one' | 'to-many' | 'many-to-many';
  /** The foreign key's name, or the junction table's. */
  via: string;
  /** The origin's column and the target's, for a key of one column. */
  columns?: [own: string, theirs: string];
}

const foreignKeysOf = ({ constraints }: Table): Constraint[] =>
  constraints.filter(({ type, inherited }) => type === 'foreign_key' && !inherited);

function pairOf({ columns, references }: Constraint): [string, string] | undefined {
  const [[own], [theirs]] = [columns, references?.columns ?? []];
  return columns.length === 1 && own !== undefined && theirs !== undefined ? [own, theirs] : undefined;
}

function relationshipsOf(origin: Table, catalog: Catalog): Relationship[] {
  const found: Relationship[] = [];
  for (const key of foreignKeysOf(origin)) {
    const target = catalog.table(key.references?.table ?? '');
    if (target) found.push({ target, kind: 'to-one', via: key.name, columns: pairOf(key) });
  }
  for (const { table, constraint } of catalog.referencing(origin.id)) {
    if (constraint.inherited) continue;
    const pair = pairOf(constraint);
    found.push({ target: table, kind: 'to-many', via: constraint.name, columns: pair && [pair[1], pair[0]] });
    // A junction is a table whose primary key holds both of its foreign keys.
    const primary = table.constraints.find(({ type }) => type === 'primary_key')?.columns ?? [];
    const isInKey = ({ columns }: Constraint): boolean => columns.every((column) => primary.includes(column));
    if (!isInKey(constraint) || table.schema !== origin.schema) continue;
    for (const other of foreignKeysOf(table).filter((each) => each.name !== constraint.name && isInKey(each))) {
      const target = catalog.table(other.references?.table ?? '');
      if (target) found.push({ target, kind: 'many-to-many', via: table.name });
    }
  }
  return found.filter(({ target }) => target.schema === origin.schema);
}

/** An embed names a table, a foreign key or its column. A hint after `!` chooses among the relationships to a table. */
export const matchingRelationships = (
  origin: Table,
  name: string,
  hint: string | undefined,
  catalog: Catalog,
): Relationship[] =>
  relationshipsOf(origin, catalog).filter(({ target, kind, via, columns }) => {
    const isByTable = target.name === name;
    if (target.id === origin.id) {
      if (kind === 'to-many') return isByTable && (hint === undefined || hint === columns?.[1]);
      return kind === 'to-one' && hint === undefined && name === columns?.[0];
    }
    if (hint !== undefined) return isByTable && (hint === via || columns?.includes(hint) === true);
    return isByTable || (kind !== 'many-to-many' && (name === via || name === columns?.[0]));
  });
