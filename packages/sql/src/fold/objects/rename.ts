import { defaultPrivilegeId, memberId, objectId, publicationId, routineId, tableIdOf } from '@sbtools/schema';
import type { ChangeOf } from '../../changes/model/index.js';
import { withName } from '../binding/retarget.js';
import { idOfPart, type Member, membersOf, type ObjectEntry } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import { hasIndex } from '../state/stored-catalog.js';
import { contentsOf } from './drop-parts.js';
import { locate, otherId } from './locate.js';
import { changeRelation, replaceNamed, withDescendants } from './members.js';
import { findNotNull, renameNotNull } from './not-null.js';
import { claimRelationName } from './relation-names.js';
import { carryIntoDependants, type MovableEntry, rekey, relocate } from './relocate.js';
import { removeUnseenColumn, requireSchema } from './require.js';
import { renameRole } from './roles.js';

const TAKEN = 'Choose another name, or drop the other one first.';

const isMovable = (entry: ObjectEntry): entry is MovableEntry =>
  /^(table|view|sequence|type|function)$/.test(entry.kind);

export function rename(state: FoldState, { object: ref, to, ifExists }: ChangeOf<'rename'>): undefined {
  if (ref.type === 'role') return renameRole(state, ref.name, to);
  const notNull = findNotNull(state, ref);
  if (notNull) return renameNotNull(state, notNull.table, notNull.column, to);
  // On a column or a constraint, IF EXISTS is about the table.
  const part = locate(state, ref, ifExists && !('table' in ref && state.catalog.relation(ref.table)));
  const unseenIn = !part && ref.type === 'column' ? state.catalog.table(ref.table) : undefined;
  if (unseenIn?.columnsUnknown && ref.type === 'column') return removeUnseenColumn(state, unseenIn, ref.name, to);
  if (!part) return;
  const { holder, member } = part;
  if (member && isMovable(holder)) return renameMember(state, holder, member, to);
  if (isMovable(holder)) return move(state, holder, holder.object.schema, to);
  if (holder.kind === 'schema') return renameSchema(state, holder.object.name, to);
  if (holder.kind === 'publication')
    return rekey(state, 'publication', holder.object, { id: publicationId(to), name: to });
  if (holder.kind === 'other')
    return rekey(state, 'other', holder.object, { id: otherId(holder.object.kind, to), identity: to });
  if (holder.kind !== 'policy' && holder.kind !== 'trigger') return;
  const { kind, object } = holder;
  const existing = state.store.get(kind, memberId(object.schema, object.table, to));
  if (existing) return state.problems.duplicate(kind, existing.id, existing, TAKEN, tableIdOf(object));
  const table = kind === 'trigger' ? state.catalog.table(tableIdOf(object)) : undefined;
  const copies = table ? withDescendants(state, table).flatMap(({ id }) => state.catalog.triggers(id)) : [];
  for (const each of [object, ...copies.filter(({ name, inherited }) => inherited && name === object.name)]) {
    rekey(state, kind, withName(each, to), { id: memberId(each.schema, each.table, to), changedAt: state.here });
  }
}

export function setSchema(state: FoldState, { object: ref, to, ifExists }: ChangeOf<'setSchema'>): undefined {
  const holder = locate(state, ref, ifExists)?.holder;
  if (!holder) return;
  requireSchema(state, to);
  if (holder.kind === 'extension') moveExtension(state, holder, to);
  else if (isMovable(holder) && holder.object.schema !== to) move(state, holder, to, holder.object.name);
}

/** Its types move with it, in the columns and signatures that use them. */
function moveExtension(
  state: FoldState,
  { object }: Extract<ObjectEntry, { kind: 'extension' }>,
  schema: string,
): undefined {
  const { catalog, store } = state;
  state.change('extension', object, { schema });
  const retyped = <Item extends { type: string }>(item: Item): Item => ({
    ...item,
    type: catalog.resolveType(item.type),
  });
  for (const table of store.find('uses', object.id, 'table'))
    store.put('table', { ...table, columns: table.columns.map(retyped) });
  for (const old of store.find('uses', object.id, 'function')) {
    const routine = { ...old, args: old.args.map(retyped), returns: catalog.resolveType(old.returns) };
    store.put('function', routine);
    relocate(state, { kind: 'function', object: routine }, routine.schema, routine.name);
  }
}

function move(state: FoldState, entry: MovableEntry, schema: string, name: string): undefined {
  const { kind, object } = entry;
  if (kind === 'function' || kind === 'type') {
    const existing = state.store.get(
      kind,
      kind === 'function' ? routineId(schema, name, object.args) : objectId(schema, name),
    );
    if (existing) return state.problems.duplicate(kind, existing.id, existing, TAKEN);
  } else if (!claimRelationName(state, `renamed ${kind}`, placed(schema, name))) return;
  relocate(state, entry, schema, name);
}

function renameSchema(state: FoldState, from: string, to: string): undefined {
  const { store } = state;
  const [schema, existing] = [store.get('schema', from), store.get('schema', to)];
  if (existing) return state.problems.duplicate('schema', to, existing, TAKEN);
  if (schema) rekey(state, 'schema', schema, { id: to, name: to, changedAt: state.here });
  // Each move can change the ids of functions, so those come last and are looked up afresh.
  for (const isFunctions of [false, true]) {
    for (const { kind, object: seen } of contentsOf(state, from)) {
      const object = (kind === 'function') === isFunctions && store.get(kind, seen.id);
      const entry = { kind, object } as ObjectEntry;
      if (!object) continue;
      if (isMovable(entry)) relocate(state, entry, to, entry.object.name);
      else if (entry.kind === 'extension') moveExtension(state, entry, to);
    }
  }
  for (const privilege of store.all('defaultPrivilege').filter((each) => each.schema === from)) {
    store.remove('defaultPrivilege', privilege.id);
    store.put('defaultPrivilege', { ...privilege, schema: to, id: defaultPrivilegeId({ ...privilege, schema: to }) });
  }
}

function renameMember(state: FoldState, holder: MovableEntry, member: Member, to: string): undefined {
  const { list, item } = member;
  const { schema, id } = holder.object;
  const isIndex = member.list === 'indexes' || (member.list === 'constraints' && hasIndex(member.item));
  const existing = membersOf(holder).find((each) => each.list === list && each.item.name === to);
  const noun = list === 'constraints' ? 'constraint' : 'column';
  if (existing && !isIndex) return state.problems.duplicate(noun, `${id}.${to}`, existing.item, TAKEN, id);
  if (isIndex && !claimRelationName(state, 'index', placed(schema, to))) return;

  const isShared = list === 'columns' || (member.list === 'constraints' && member.item.type === 'check');
  const holders = holder.kind === 'table' ? withDescendants(state, holder.object, !isShared) : [holder.object];
  for (const each of holders) {
    if (list === 'columns')
      carryIntoDependants(state, { from: { kind: holder.kind, id: each.id, column: item.name }, to: each, column: to });
    const object = state.store.get(holder.kind, each.id) ?? each;
    const items: Member['item'][] = Reflect.get(object, list);
    state.change(holder.kind, object, { [list]: replaceNamed(items, item.name, (old) => withName(old, to)) });
  }
  const renamedId = idOfPart({ holder, member: { list, item: { ...item, name: to } } as Member });
  state.addTombstone(idOfPart({ holder, member }), renamedId);
  if (holder.kind === 'table' && isIndex) followIndexRename(state, holder.object.id, item.name, to);
}

function followIndexRename(state: FoldState, tableId: string, from: string, to: string): undefined {
  const table = state.catalog.table(tableId);
  if (!table) return;
  if (table.clusteredOn === from) changeRelation(state, table, { clusteredOn: to });
  if (typeof table.replicaIdentity === 'object' && table.replicaIdentity.index === from)
    changeRelation(state, table, { replicaIdentity: { index: to } });
  const [oldId, parent] = [objectId(table.schema, from), objectId(table.schema, to)];
  for (const child of state.catalog.children(tableId)) {
    changeRelation(state, child, {
      indexes: child.indexes.map((index) => (index.parent === oldId ? { ...index, parent } : index)),
    });
  }
}
