import { type Column, supports, type Table, withoutModifiers } from '@sbtools/schema';
import type { ColumnDefinition, Expression } from '../../changes/model/index.js';
import { isStringType } from '../../types/casts.js';
import { bind } from '../binding/bind.js';
import { type BoundSql, boundFields, implied, joinSql, stringSql } from '../binding/bound-sql.js';
import { retarget } from '../binding/retarget.js';
import { checkDefault } from '../checks/defaults.js';
import { checkImmutable } from '../checks/immutability.js';
import type { FoldState } from '../state/fold-state.js';
import { requireType } from './require.js';
import { createColumnSequence } from './sequences.js';

/** A column's type, with the dependency on it. */
export function typeFields(state: FoldState, written: string, holder?: Column): Pick<Column, 'type' | 'dependsOn'> {
  const { type, dependency } = requireType(state, written);
  return dependency || holder?.dependsOn
    ? { type, ...boundFields({ implied: implied([dependency]) }, { holder }) }
    : { type };
}

export function defaultFields(
  state: FoldState,
  holder: Pick<Column, 'type' | 'dependsOn'>,
  facts: Expression | undefined,
): Pick<Column, 'default' | 'dependsOn'> {
  // PostgreSQL stores no default for a NULL, unless it has to be fitted to a length or checked by a domain.
  const isStored =
    facts !== undefined &&
    (facts.shape !== 'null' || holder.type.includes('(') || state.catalog.type(holder.type)?.kind === 'domain');
  return boundFields({ default: isStored ? bind(state, facts) : undefined }, { holder, facts });
}

export function generatedFields(state: FoldState, table: Table, holder: Column, facts: Expression): Partial<Column> {
  checkImmutable(state, table, facts, 'a generated column');
  return boundFields({ generated: bind(state, facts, { kind: 'table', object: table }) }, { holder, facts });
}

/** A change of type leaves a default that is a string constant with the type that it was first read as. */
export function keptDefault(state: FoldState, column: Column, newType: string): Pick<Column, 'default' | 'dependsOn'> {
  const [text, type] = [column.default ?? '', withoutModifiers(column.type)];
  const isSameKind =
    [type, withoutModifiers(newType)].every((each) => isStringType(each)) || type === withoutModifiers(newType);
  if (isSameKind || !/^'([^']|'')*'$/.test(text)) return {};
  const at = `${text}::`.length;
  const types = [{ type, at, end: at + type.replace(/\[\]$/, '').length }];
  return defaultFields(state, column, { text: `${text}::${type}`, types, shape: 'constant', casts: [type] });
}

/** A column as it is defined, but for its generation expression, which needs the other columns. */
export function defineColumn(state: FoldState, table: Table, definition: ColumnDefinition): Column {
  const { name, serial, identity, collation, storage, compression } = definition;
  const column: Column = {
    name,
    nullable: !(definition.notNull || serial || identity),
    ...typeFields(state, definition.type),
    ...state.made(),
  };
  if (definition.virtual) column.virtual = true;
  if (definition.notNullClauses && supports(state.version, 'notNullConstraints'))
    column.notNull = definition.notNullClauses;
  if (collation || storage || compression) Object.assign(column, { collation, storage, compression });
  if (identity) {
    createColumnSequence(state, table, name, { type: column.type, ...identity.sequence });
    column.identity = identity.generation;
  } else if (serial) {
    const sequence = createColumnSequence(state, table, name, { type: column.type });
    const next: BoundSql = joinSql(['nextval(', stringSql('sequence', sequence), '::regclass)']);
    Object.assign(column, boundFields({ default: next }));
  } else if (definition.default) {
    checkDefault(state, `${table.id}.${name}`, column.type, definition.default);
    Object.assign(column, defaultFields(state, column, definition.default));
  }
  return column;
}

/** A new table is empty, so its copy of a NOT VALID constraint is valid. */
const inheritedNotNull = (
  state: FoldState,
  { name, notValid, noInherit }: NonNullable<Column['notNull']>,
  child: Table,
): Partial<Column> =>
  noInherit
    ? { nullable: true, notNull: undefined }
    : { notNull: { name, notValid: state.catalog.table(child.id) && notValid } };

/** A parent's column as a child gets it. */
export function inheritedColumn(state: FoldState, column: Column, parent: Table, child: Table): Column {
  const { grants, comment, identity, statistics, options, changedAt, ...shared } = column;
  const moved = retarget(shared, { from: { kind: 'table', id: parent.id }, to: child });
  return {
    ...moved,
    ...state.made(),
    inherited: true,
    ...(column.notNull && inheritedNotNull(state, column.notNull, child)),
    identity: child.partitionOf && state.version >= 17 ? identity : undefined,
  };
}
