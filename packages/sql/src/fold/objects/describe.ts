import type { ChangeOf } from '../../changes/model/index.js';
import type { Member } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { withOwner } from './acl.js';
import { locate } from './locate.js';
import { replaceNamed } from './members.js';
import { editNotNull, findNotNull } from './not-null.js';

/** A comment changes nothing that is checked, so it leaves `changedAt` alone. */
export function comment(state: FoldState, change: ChangeOf<'comment'>): undefined {
  const notNull = findNotNull(state, change.object);
  if (notNull)
    return editNotNull(state, notNull.table, notNull.column.name, { comment: change.comment || undefined }, true);
  const part = locate(state, change.object);
  if (!part) return;
  const { holder, member } = part;
  const described = <Item extends object>(item: Item): Item => ({ ...item, comment: change.comment || undefined });
  if (!member) return state.store.put(holder.kind, described(holder.object));
  if (change.object.type === 'index' && member.list === 'constraints') return;
  const items: Member['item'][] = Reflect.get(holder.object, member.list);
  state.store.put(holder.kind, { ...holder.object, [member.list]: replaceNamed(items, member.item.name, described) });
}

export function setOwner(state: FoldState, change: ChangeOf<'setOwner'>): undefined {
  const holder = locate(state, change.object)?.holder;
  const owner = state.role(change.owner);
  if (holder?.kind === 'publication') state.change('publication', holder.object, { owner });
  else if (holder && 'grants' in holder.object && holder.object.owner !== owner) {
    state.change(holder.kind, holder.object, withOwner(holder.object, owner));
  }
}
