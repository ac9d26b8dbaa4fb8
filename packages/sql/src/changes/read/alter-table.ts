import { type Ast, itemsOf, listOf, nodeAs, scalarOf, typeText } from '../../text/index.js';
import type { AlterTable, TableAction } from '../model/index.js';
import { collationOf, columnOf, identityOf, sequenceClauses, storageOf } from './columns.js';
import { constraintOf, notNullOf } from './constraints.js';
import { expressionAfter, expressionOf } from './expressions.js';
import { cascades, optionMap, optionsOf, type Readers, relationName, roleName } from './nodes.js';
import type { Source } from './source.js';
import { boundText } from './tables.js';

const TARGETS = new Map<string | undefined, AlterTable['target']>([
  ['OBJECT_VIEW', 'view'],
  ['OBJECT_MATVIEW', 'materializedView'],
  ['OBJECT_INDEX', 'index'],
  ['OBJECT_SEQUENCE', 'sequence'],
  ['OBJECT_TYPE', 'type'],
]);

/** `from` is a token in the action, before any expression of it. */
function columnAction(
  { subtype, name: column = '', def, missing_ok, behavior }: Ast.AlterTableCmd,
  source: Source,
  from: () => number,
): TableAction | undefined {
  const after = (keyword: string): [number, number] => {
    const start = source.seek(from(), keyword) + 1;
    return [start, source.seek(start, ',')];
  };
  switch (subtype) {
    case 'AT_AddColumn':
      return { action: 'addColumn', ...columnOf(source, nodeAs(def, 'ColumnDef') ?? {}), ifNotExists: missing_ok };
    case 'AT_DropColumn':
      return { action: 'dropColumn', column, ifColumnExists: missing_ok, cascade: cascades(behavior) };
    case 'AT_AlterColumnType': {
      const { typeName, collClause, raw_default: using } = nodeAs(def, 'ColumnDef') ?? {};
      return {
        action: 'setType',
        column,
        type: typeText(typeName),
        collation: collationOf(collClause),
        using: using && expressionOf(source, using, after('using')),
      };
    }
    case 'AT_ColumnDefault':
      return { action: 'setDefault', column, default: def && expressionOf(source, def, after('default')) };
    case 'AT_SetNotNull':
      return { action: 'setNotNull', column };
    case 'AT_DropNotNull':
      return { action: 'dropNotNull', column };
    case 'AT_AddIdentity':
      return { action: 'addIdentity', column, identity: identityOf(nodeAs(def, 'Constraint') ?? {}) };
    case 'AT_SetIdentity': {
      const letter = scalarOf(optionMap(itemsOf(def)).get('generated'));
      const generation =
        letter === undefined ? undefined : String.fromCharCode(Number(letter)) === 'a' ? 'always' : 'by_default';
      return { action: 'setIdentity', column, generation, sequence: sequenceClauses(itemsOf(def)) };
    }
    case 'AT_DropIdentity':
      return { action: 'dropIdentity', column, ifPresent: missing_ok };
    case 'AT_SetExpression':
      return {
        action: 'setExpression',
        column,
        expression: expressionAfter(source, def, 'as', from()) ?? { text: '' },
      };
    case 'AT_DropExpression':
      return { action: 'dropExpression', column, ifPresent: missing_ok };
    case 'AT_SetStatistics':
      return {
        action: 'setStatistics',
        column,
        statistics: Number(scalarOf(def) ?? -1) < 0 ? undefined : Number(scalarOf(def)),
      };
    case 'AT_SetStorage':
      return { action: 'setStorage', column, storage: storageOf(scalarOf(def)) };
    case 'AT_SetCompression':
      return { action: 'setCompression', column, compression: scalarOf(def) === 'default' ? undefined : scalarOf(def) };
    case 'AT_SetOptions':
      return { action: 'setColumnOptions', column, set: optionsOf(itemsOf(def)) };
    case 'AT_ResetOptions':
      return { action: 'setColumnOptions', column, reset: Object.keys(optionsOf(itemsOf(def)) ?? {}) };
    default:
      return undefined;
  }
}

function tableAction(
  { subtype, name, def, missing_ok, behavior, newowner }: Ast.AlterTableCmd,
  source: Source,
): TableAction | undefined {
  switch (subtype) {
    case 'AT_AddConstraint': {
      const node = nodeAs(def, 'Constraint') ?? {};
      const constraint = constraintOf(source, node);
      return constraint ? { action: 'addConstraint', constraint } : { action: 'setNotNull', ...notNullOf(node) };
    }
    case 'AT_DropConstraint':
      return {
        action: 'dropConstraint',
        name: name ?? '',
        ifConstraintExists: missing_ok,
        cascade: cascades(behavior),
      };
    case 'AT_ValidateConstraint':
      return { action: 'validateConstraint', name: name ?? '' };
    case 'AT_AlterConstraint': {
      const node = nodeAs(def, 'ATAlterConstraint') ?? {};
      return {
        action: 'alterConstraint',
        name: node.conname ?? '',
        // With no clause at all, older versions make it NOT DEFERRABLE.
        deferrable:
          node.alterDeferrability || !(node.alterEnforceability || node.alterInheritability)
            ? (node.deferrable ?? false)
            : undefined,
        initiallyDeferred: node.initdeferred,
        enforced: node.alterEnforceability ? (node.is_enforced ?? false) : undefined,
        inherits: node.alterInheritability ? !node.noinherit : undefined,
      };
    }
    case 'AT_EnableRowSecurity':
    case 'AT_DisableRowSecurity':
      return { action: 'setRls', enabled: subtype === 'AT_EnableRowSecurity' };
    case 'AT_ForceRowSecurity':
    case 'AT_NoForceRowSecurity':
      return { action: 'forceRls', forced: subtype === 'AT_ForceRowSecurity' };
    case 'AT_ChangeOwner':
      return { action: 'setOwner', owner: roleName(newowner) };
    case 'AT_SetRelOptions':
      return { action: 'setOptions', set: optionsOf(itemsOf(def)) };
    case 'AT_ResetRelOptions':
      return { action: 'setOptions', reset: Object.keys(optionsOf(itemsOf(def)) ?? {}) };
    case 'AT_SetLogged':
    case 'AT_SetUnLogged':
      return { action: 'setLogged', logged: subtype === 'AT_SetLogged' };
    case 'AT_SetAccessMethod':
      return { action: 'setAccessMethod', method: name };
    case 'AT_SetTableSpace':
      return { action: 'setTablespace', tablespace: name ?? '' };
    case 'AT_ClusterOn':
    case 'AT_DropCluster':
      return { action: 'clusterOn', index: name };
    case 'AT_ReplicaIdentity': {
      const { identity_type: type, name: index } = nodeAs(def, 'ReplicaIdentityStmt') ?? {};
      return {
        action: 'setReplicaIdentity',
        identity: index ? { index } : type === 'f' ? 'full' : type === 'n' ? 'nothing' : undefined,
      };
    }
    case 'AT_AddInherit':
    case 'AT_DropInherit':
      return {
        action: subtype === 'AT_AddInherit' ? 'inherit' : 'noInherit',
        parent: relationName(nodeAs(def, 'RangeVar')),
      };
    case 'AT_AddOf':
    case 'AT_DropOf':
      return { action: 'setOfType', type: def && typeText(nodeAs(def, 'TypeName')) };
  }
  const command = nodeAs(def, 'PartitionCmd');
  const partition = relationName(command?.name);
  if (subtype === 'AT_AttachPartition')
    return { action: 'attachPartition', partition, bound: command?.bound ? boundText(source, command.bound) : '' };
  if (command)
    return {
      action: 'detachPartition',
      partition,
      concurrently: command.concurrent,
      finalize: subtype !== 'AT_DetachPartition' || undefined,
    };
  const switched = /^AT_(Enable|Disable)(Always|Replica)?Trig/.exec(subtype ?? '');
  const mode = (['always', 'replica'] as const).find((each) => each === switched?.[2]?.toLowerCase());
  return switched
    ? {
        action: 'setTriggerFiring',
        name,
        all: subtype?.endsWith('TrigAll') || undefined,
        firing: mode ?? (switched[1] === 'Enable' ? 'enabled' : 'disabled'),
      }
    : undefined;
}

/** PostgreSQL carries out the actions of a statement in passes, whatever order they are written in. */
function passOf(action: TableAction): number {
  if (action.action.startsWith('drop') || (action.action === 'setDefault' && !action.default)) return 0;
  if (action.action === 'setType') return 1;
  if (action.action === 'addColumn') return 2;
  if (action.action === 'setNotNull') return 3;
  if (action.action === 'addConstraint')
    return action.constraint.type === 'check' || action.constraint.type === 'foreign_key' ? 5 : 4;
  return action.action === 'setDefault' || action.action === 'addIdentity' ? 5 : 6;
}

export const ALTER_TABLE_READERS: Readers = {
  AlterTableStmt({ relation, cmds, objtype, missing_ok }, source) {
    const target = TARGETS.get(objtype) ?? 'table';
    const common = {
      kind: 'alterTable' as const,
      table: relationName(relation),
      target,
      ifExists: missing_ok,
      only: (!relation?.inh && target === 'table') || undefined,
    };
    const starts = [0];
    const startOf = (position: number): number => {
      while (starts.length <= position) starts.push(source.seek(starts.at(-1) ?? 0, ',') + 1);
      return starts[position] ?? 0;
    };
    return listOf(cmds, 'AlterTableCmd')
      .map((command, position): TableAction => {
        const action = columnAction(command, source, () => startOf(position)) ?? tableAction(command, source);
        return action ?? { action: 'other', subtype: (command.subtype ?? '').replace('AT_', '') };
      })
      .sort((left, right) => passOf(left) - passOf(right))
      .map((action) => ({ ...common, ...action }));
  },
};
