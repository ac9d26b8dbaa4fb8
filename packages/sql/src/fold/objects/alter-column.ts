import type { Column, Table } from '@sbtools/schema';
import { listed } from '@sbtools/sdk/wording';
import type { AlterTable } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { boundFields } from '../binding/bound-sql.js';
import { checkDefault } from '../checks/defaults.js';
import { checkRetypedKey, partitionColumns } from '../checks/keys.js';
import { checkConversion } from '../checks/type-change.js';
import { dependantsOf, describePart, type Part } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { defaultFields, defineColumn, generatedFields, inheritedColumn, keptDefault, typeFields } from './columns.js';
import { addConstraint } from './constraints.js';
import { inCreationOrder } from './create-table.js';
import { dropParts } from './drop-parts.js';
import {
  changeColumn,
  changeRelation,
  current,
  editOptions,
  entryOf,
  isView,
  type Relation,
  withDescendants,
} from './members.js';
import { requiring } from './not-null.js';
import { missingColumn, removeUnseenColumn } from './require.js';
import { createColumnSequence, ownedSequences, sequenceOptions } from './sequences.js';

type ColumnAction = Extract<AlterTable, { column: string }>;

export function addColumn(
  state: FoldState,
  table: Table,
  change: Extract<AlterTable, { action: 'addColumn' }>,
): undefined {
  const { name, generated } = change.column;
  const id = `${table.id}.${name}`;
  const existing = table.columns.find((column) => column.name === name);
  if (existing && change.ifNotExists) return state.skip();
  if (existing)
    return state.problems.duplicate(
      'column',
      id,
      existing,
      'Use ADD COLUMN IF NOT EXISTS if it is the same column.',
      table.id,
    );
  if (!change.ifNotExists) state.problems.createdLate(id);
  const column = defineColumn(state, table, change.column);
  if (generated) Object.assign(column, generatedFields(state, table, column, generated));
  for (const each of withDescendants(state, table)) {
    if (each.columns.some((own) => own.name === name)) continue;
    const added = each === table ? column : inheritedColumn(state, column, table, each);
    changeRelation(state, each, { columns: [...each.columns, added] });
  }
  state.outcome.created.push({ kind: 'table', id: table.id, column: name });
  for (const constraint of inCreationOrder(change.constraints)) addConstraint(state, table, constraint);
}

export function alterColumn(state: FoldState, relation: Relation, change: ColumnAction): undefined {
  const column = relation.columns.find(({ name }) => name === change.column);
  if (!column && change.action === 'dropColumn' && change.ifColumnExists && !relation.columnsUnknown)
    return state.skip();
  if (!column && change.action === 'dropColumn') return removeUnseenColumn(state, relation, change.column);
  if (!column) return missingColumn(state, relation, change.column);
  if (isView(relation)) return changeColumn(state, relation, column.name, (each) => patchFor(state, each, change));
  checkColumnAction(state, relation, column, change);
  if (change.action === 'dropColumn') return dropColumn(state, relation, column, change);
  if (change.action === 'setExpression') {
    return changeColumn(state, relation, column.name, (each) =>
      generatedFields(state, relation, each, change.expression),
    );
  }
  changeIdentitySequence(state, relation, column, change);
  const isIdentity = change.action.endsWith('Identity');
  const only =
    change.only ||
    (change.action === 'setNotNull' && change.noInherit) ||
    (change.action === 'dropNotNull' && column.notNull?.noInherit) ||
    change.action === 'setColumnOptions' ||
    change.action === 'setCompression' ||
    (isIdentity && (state.version < 17 || relation.kind !== 'partitioned'));
  for (const table of withDescendants(state, relation, only)) {
    changeColumn(state, table, column.name, (each) => patchFor(state, each, change));
  }
}

function patchFor(state: FoldState, column: Column, change: ColumnAction): Partial<Column> {
  switch (change.action) {
    case 'setType': {
      const kept = { ...column, ...keptDefault(state, column, state.catalog.resolveType(change.type)) };
      return {
        ...kept,
        ...typeFields(state, change.type, kept),
        collation: change.collation,
        storage: undefined,
        compression: undefined,
      };
    }
    case 'setDefault':
      return defaultFields(state, column, change.default);
    case 'setNotNull':
      return requiring(column, change);
    case 'dropNotNull':
      return { nullable: true, notNull: undefined };
    case 'addIdentity':
      return { identity: change.identity.generation };
    case 'setIdentity':
      return { identity: change.generation ?? column.identity };
    case 'dropIdentity':
      return { identity: undefined };
    case 'dropExpression':
      return boundFields({ generated: undefined }, { holder: column });
    case 'setStatistics':
      return { statistics: change.statistics };
    case 'setStorage':
      return { storage: change.storage };
    case 'setCompression':
      return { compression: change.compression };
    case 'setColumnOptions':
      return { options: editOptions(column.options, change.set, change.reset) };
    default:
      return {};
  }
}

function changeIdentitySequence(state: FoldState, table: Table, column: Column, change: ColumnAction): undefined {
  if (change.action === 'addIdentity')
    createColumnSequence(state, table, column.name, { type: column.type, ...change.identity.sequence });
  const sequence = column.identity && ownedSequences(state, table.id, column.name).at(-1);
  if (!sequence) return;
  if (change.action === 'dropIdentity') state.store.remove('sequence', sequence.id);
  if (change.action === 'setIdentity') state.change('sequence', sequence, sequenceOptions(change.sequence, sequence));
  if (change.action === 'setType') state.change('sequence', sequence, sequenceOptions({ type: change.type }, sequence));
}

function checkColumnAction(state: FoldState, table: Table, column: Column, change: ColumnAction): undefined {
  const id = `${table.id}.${column.name}`;
  const invalid = (problem: string, fix: string): undefined =>
    state.problems.invalid('invalid_table_definition', table.id, `${id} ${problem}, so this statement fails.`, fix);
  const isKey = table.constraints.some(({ type, columns }) => type === 'primary_key' && columns.includes(column.name));
  if (change.action === 'dropNotNull' && isKey) invalid('is in the primary key', 'Drop the primary key first.');
  if (change.action === 'setDefault' && column.identity) invalid('is an identity column', 'Use DROP IDENTITY first.');
  if (change.action === 'addIdentity' && column.default !== undefined)
    invalid('has a default', 'Use DROP DEFAULT first.');
  if (change.action === 'dropNotNull' && column.identity) invalid('is an identity column', 'Use DROP IDENTITY first.');
  if (change.action === 'setDefault' && change.default) checkDefault(state, id, column.type, change.default);
  if ((change.action === 'setType' || change.action === 'dropColumn') && partitionColumns(table).includes(column.name))
    invalid('is in the partition key', 'Create a new partitioned table, and copy the rows.');
  if (change.action !== 'setType') return;
  checkRetypedKey(state, table, column.name, state.catalog.resolveType(change.type));
  checkConversion(state, table, column, change);
  if (change.using) bind(state, change.using, entryOf(table));

  // PostgreSQL rebuilds indexes and constraints for a new type, and nothing else.
  const blockers = dependantsOf(state.store, { kind: 'table', id: table.id, column: column.name }).filter(
    ({ holder, member }) =>
      member
        ? member.list === 'columns' && member.item.generated !== undefined
        : /^(view|policy|trigger|function)$/.test(holder.kind),
  );
  if (blockers.length === 0) return;
  state.problems.report('DEPENDENT_OBJECTS', {
    condition: 'feature_not_supported',
    objectId: id,
    message: `The type of ${id} cannot change while ${listed(blockers.slice(0, 3).map(describePart))} ${blockers.length === 1 ? 'uses' : 'use'} it, so this statement fails.`,
    fix: 'Drop what uses the column, change the type, and create it again in the same transaction.',
    certain: blockers.some(({ holder }) => !holder.object.uncertain && state.opaqueSql.isCertain(holder.object.id)),
  });
}

function dropColumn(
  state: FoldState,
  table: Table,
  column: Column,
  change: Extract<AlterTable, { action: 'dropColumn' }>,
): undefined {
  // A child that declares the column itself keeps it, and so do those below that child.
  const copiesIn = (holder: Table): Part[] => {
    const item = holder.columns.find(({ name }) => name === column.name);
    if (!item || (holder !== table && !item.inherited)) return [];
    const below = change.only ? [] : state.catalog.children(holder.id).flatMap(copiesIn);
    return [{ holder: entryOf(holder), member: { list: 'columns', item } }, ...below];
  };
  dropParts(state, copiesIn(table), change);
  if (!change.only) return;
  for (const child of state.catalog.children(table.id))
    changeColumn(state, current(state, child), column.name, () => ({ inherited: undefined }));
}
