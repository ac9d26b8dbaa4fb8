import { type Column, type Constraint, memberId, objectId, type Table } from '@sbtools/schema';
import type { AlterTable } from '../../changes/model/index.js';
import { bindingOf, boundFields } from '../binding/bound-sql.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import type { RelationEntry } from '../state/stored-catalog.js';
import { withOwner } from './acl.js';
import { addColumn, alterColumn } from './alter-column.js';
import { addConstraint, counterpartIn, setInherited } from './constraints.js';
import { dropParts } from './drop-parts.js';
import { attachPartition, inheritMembers, leaveParent, parentFields } from './inheritance.js';
import { changeRelation, editOptions, entryOf, replaceNamed, withDescendants } from './members.js';
import { columnWithNotNull, editNotNull, setNotNullInheritance } from './not-null.js';
import { likelySchema, requireRelation, requireTable } from './require.js';
import { ownedSequences } from './sequences.js';
import { setTriggerFiring } from './triggers.js';
import { alterComposite } from './types.js';
import { setViewOptions } from './views.js';

export function alterTable(state: FoldState, change: AlterTable): undefined {
  const { catalog } = state;
  const isRelation = catalog.relation(change.table) !== undefined;
  // ALTER TABLE takes an index or a composite type too.
  if (!isRelation && (change.target === 'index' || catalog.index(change.table))) return alterIndex(state, change);
  if (change.target === 'type' || (!isRelation && catalog.type(change.table))) return alterComposite(state, change);
  if (!isRelation && change.ifExists) return state.skip();
  const found = requireRelation(state, change.table, change.target === 'materializedView' ? 'view' : change.target);
  if (!found) return;
  if (change.action === 'setOwner') return setRelationOwner(state, found, state.role(change.owner));
  if (found.kind === 'sequence') {
    if (change.action === 'setLogged')
      state.change('sequence', found.object, { unlogged: !change.logged || undefined });
    return;
  }
  if ('column' in change && change.action !== 'addColumn') return alterColumn(state, found.object, change);
  if (found.kind === 'table') return alterPlainTable(state, found.object, change);
  if (change.action === 'setOptions') return setViewOptions(state, found.object, change);
  if (!/Rls$|^add|Constraint$/.test(change.action)) return;
  const { id } = found.object;
  const fix = change.action.endsWith('Rls')
    ? 'A view has no row-level security of its own. Give it security_invoker = true instead.'
    : undefined;
  state.problems.invalid('wrong_object_type', id, `${id} is a view, not a table, so this statement fails.`, fix);
}

function setRelationOwner(state: FoldState, { kind, object }: RelationEntry, owner: string): undefined {
  if (object.owner === owner) return;
  state.change(kind, object, withOwner(object, owner));
  for (const sequence of ownedSequences(state, object.id))
    state.change('sequence', sequence, withOwner(sequence, owner));
}

function alterPlainTable(state: FoldState, table: Table, change: AlterTable): undefined {
  const set = (patch: Partial<Table>): undefined => void state.change('table', table, patch);
  switch (change.action) {
    case 'addColumn':
      return addColumn(state, table, change);
    case 'addConstraint':
      return addConstraint(state, table, change.constraint, change.only);
    case 'dropConstraint':
    case 'validateConstraint':
    case 'alterConstraint':
      return alterConstraint(state, table, change);
    case 'setRls':
      return set({ rlsEnabled: change.enabled, rlsChangedAt: state.here });
    case 'forceRls':
      return set({ rlsForced: change.forced || undefined });
    case 'setTriggerFiring':
      return setTriggerFiring(state, table, change);
    case 'setOptions':
      return set({ options: editOptions(table.options, change.set, change.reset) });
    case 'setLogged': {
      const unlogged = !change.logged || undefined;
      for (const sequence of ownedSequences(state, table.id)) state.change('sequence', sequence, { unlogged });
      return set({ unlogged });
    }
    case 'setAccessMethod':
      return set({ accessMethod: change.method === 'heap' ? undefined : change.method });
    case 'setTablespace':
      return set({ tablespace: change.tablespace === 'pg_default' ? undefined : change.tablespace });
    case 'clusterOn':
      return set({ clusteredOn: change.index });
    case 'setReplicaIdentity':
      return set({ replicaIdentity: change.identity });
    case 'setOfType':
      return set(parentFields(state, { ...table, ofType: change.type && state.catalog.resolveType(change.type) }));
    case 'attachPartition':
    case 'detachPartition':
    case 'inherit':
    case 'noInherit':
      return alterParents(state, table, change);
  }
}

function alterParents(
  state: FoldState,
  table: Table,
  change: Extract<AlterTable, { partition: object } | { parent: object }>,
): undefined {
  const other = requireTable(state, 'partition' in change ? change.partition : change.parent);
  if (!other) return;
  if (change.action === 'detachPartition') return leaveParent(state, table, other);
  if (change.action === 'noInherit') return leaveParent(state, other, table);
  const [parent, child] = change.action === 'inherit' ? [other, table] : [table, other];
  if (withDescendants(state, child).some((each) => each.id === parent.id)) {
    return state.problems.invalid(
      'duplicate_table',
      child.id,
      `${child.id} would be its own ancestor, so this statement fails.`,
    );
  }
  if (change.action === 'attachPartition') return attachPartition(state, parent, child, change.bound);
  inheritMembers(
    state,
    parent,
    state.change('table', child, parentFields(state, { ...child, inherits: [...(child.inherits ?? []), parent.id] })),
  );
}

type ConstraintAction = Extract<AlterTable, { action: 'dropConstraint' | 'validateConstraint' | 'alterConstraint' }>;

function alterConstraint(state: FoldState, table: Table, change: ConstraintAction): undefined {
  const { name } = change;
  const constraint = table.constraints.find((each) => each.name === name);
  const column = constraint ? undefined : columnWithNotNull(table, name);
  if (column) return alterNotNull(state, table, column, change);
  if (!constraint && change.action === 'dropConstraint' && change.ifConstraintExists) return state.skip();
  if (!constraint)
    return state.problems.missing({
      noun: 'constraint',
      id: memberId(table.schema, table.name, name),
      name,
      holder: table,
    });
  const copies = withDescendants(state, table, change.only && constraint.type === 'check').flatMap((each) => {
    const item = each === table ? constraint : counterpartIn(each, constraint);
    return item && (each === table || item.inherited) ? [{ table: each, item }] : [];
  });
  if (change.action === 'dropConstraint') {
    const parts = copies.map((copy) => ({
      holder: entryOf(copy.table),
      member: { list: 'constraints' as const, item: copy.item },
    }));
    return dropParts(state, parts, change);
  }
  if (change.action === 'validateConstraint' && constraint.notEnforced) {
    const message = `${name} is NOT ENFORCED, so validating it fails.`;
    return state.problems.invalid(
      'object_not_in_prerequisite_state',
      table.id,
      message,
      'Make it ENFORCED instead, which checks the rows.',
    );
  }
  const edit = (each: Constraint): Constraint => {
    if (change.action === 'validateConstraint') return { ...each, notValid: undefined, changedAt: state.here };
    const [, head = '', oldTiming = ''] =
      /^(.*?)( DEFERRABLE(?: INITIALLY DEFERRED)?)?(?: NOT ENFORCED)?$/s.exec(each.definition) ?? [];
    const newTiming = change.deferrable ? ` DEFERRABLE${change.initiallyDeferred ? ' INITIALLY DEFERRED' : ''}` : '';
    const notEnforced = change.enforced === undefined ? each.notEnforced : !change.enforced || undefined;
    const definition = {
      text: `${head}${change.deferrable === undefined ? oldTiming : newTiming}${notEnforced ? ' NOT ENFORCED' : ''}`,
      sites: bindingOf(each)?.sites.definition ?? [],
    };
    // A constraint that is enforced again is checked at once.
    const notValid = notEnforced === each.notEnforced ? each.notValid : notEnforced;
    return { ...each, notEnforced, notValid, ...boundFields({ definition }, { holder: each }) };
  };
  for (const copy of copies)
    changeRelation(state, copy.table, { constraints: replaceNamed(copy.table.constraints, copy.item.name, edit) });
}

function alterNotNull(state: FoldState, table: Table, column: Column, change: ConstraintAction): undefined {
  if (change.action === 'alterConstraint') return setNotNullInheritance(state, table, column, change);
  if (change.action === 'validateConstraint') return editNotNull(state, table, column.name, { notValid: undefined });
  alterColumn(state, table, { ...change, action: 'dropNotNull', column: column.name });
  state.addTombstone(memberId(table.schema, table.name, change.name));
}

function alterIndex(state: FoldState, change: AlterTable): undefined {
  const { catalog } = state;
  const found = catalog.index(change.table);
  if (!found && change.ifExists) return state.skip();
  if (!found)
    return state.problems.missing({ noun: 'index', ...placed(likelySchema(state, change.table), change.table.name) });
  const attached = change.action === 'attachPartition' ? catalog.index(change.partition) : undefined;
  const child = attached && catalog.table(attached.relation.id);
  if (child && attached.constraint) setInherited(state, child, attached.constraint.name, true);
  if (child && attached.index) {
    const parent = objectId(found.relation.schema, change.table.name);
    changeRelation(state, child, {
      indexes: replaceNamed(child.indexes, attached.index.name, (index) => ({ ...index, parent })),
    });
  }
}
