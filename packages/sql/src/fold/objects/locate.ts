import { extensionId, memberId, publicationId } from '@sbtools/schema';
import type { Name, ObjectRef } from '../../changes/model/index.js';
import { membersOf, type ObjectEntry, type Part } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import { entryOf } from './members.js';
import { isAmbiguous, likelySchema, requireFunction, requireRelation } from './require.js';
import { requireUserType } from './types.js';

export const otherId = (kind: string, identity: string): string =>
  `${kind.toLowerCase().replaceAll(' ', '-')}:${identity}`;

type MemberRef = Extract<ObjectRef, { table: Name }>;

/** What a statement names. If it is missing, that is reported, unless the statement says IF EXISTS. */
export function locate(state: FoldState, ref: ObjectRef, ifExists?: boolean): Part | undefined {
  const found = find(state, ref);
  if (found) return found;
  if (ifExists && !(ref.type === 'function' && isAmbiguous(state, ref))) return state.skip();
  reportMissing(state, ref);
  // A missing table has now been assumed.
  return find(state, ref);
}

export function find(state: FoldState, ref: ObjectRef): Part | undefined {
  const { catalog, store } = state;
  const whole = <Kind extends ObjectEntry['kind']>(kind: Kind, object: object | undefined): Part | undefined =>
    object && { holder: { kind, object } as ObjectEntry };
  if ('table' in ref) return findMember(state, ref);
  switch (ref.type) {
    case 'function':
      return whole('function', isAmbiguous(state, ref) ? undefined : catalog.function(ref, ref.args));
    case 'type':
    case 'domain':
      return whole('type', catalog.type(ref));
    case 'schema':
      return whole('schema', catalog.schema(ref.name));
    case 'extension':
      return whole('extension', store.get('extension', extensionId(ref.name)));
    case 'publication':
      return whole('publication', store.get('publication', publicationId(ref.name)));
    case 'other':
      return whole('other', store.get('other', otherId(ref.kind, ref.name)));
    case 'role':
    case 'database':
      return undefined;
    default: {
      const holder = catalog.relation(ref);
      if (holder) return { holder };
      const { relation, index, constraint } = catalog.index(ref) ?? {};
      if (relation && index) return { holder: entryOf(relation), member: { list: 'indexes', item: index } };
      return relation && constraint && { holder: entryOf(relation), member: { list: 'constraints', item: constraint } };
    }
  }
}

function holderOf(
  { catalog }: FoldState,
  ref: MemberRef,
): Extract<ObjectEntry, { kind: 'table' | 'view' | 'sequence' | 'type' }> | undefined {
  const relation = ref.type === 'domainConstraint' ? undefined : catalog.relation(ref.table);
  const type = relation ? undefined : catalog.type(ref.table);
  return relation ?? (type && { kind: 'type', object: type });
}

function findMember(state: FoldState, ref: MemberRef): Part | undefined {
  const holder = holderOf(state, ref);
  if (!holder) return undefined;
  if (ref.type === 'policy' || ref.type === 'trigger') {
    const object = state.store.get(ref.type, memberId(holder.object.schema, holder.object.name, ref.name));
    return object && { holder: { kind: ref.type, object } as ObjectEntry };
  }
  const isWanted = (list: string): boolean =>
    ref.type === 'column' ? list === 'columns' || list === 'attributes' : list === 'constraints';
  const member = membersOf(holder).find(({ list, item }) => item.name === ref.name && isWanted(list));
  return member && { holder, member };
}

function reportMissing(state: FoldState, ref: ObjectRef): undefined {
  const { problems } = state;
  const { name } = ref;
  if ('table' in ref) {
    const isDomain = ref.type === 'domainConstraint';
    const holder =
      holderOf(state, ref)?.object ??
      (isDomain ? requireUserType(state, ref.table) : requireRelation(state, ref.table)?.object);
    if (holder)
      problems.missing({ noun: isDomain ? 'constraint' : ref.type, id: `${holder.id}.${name}`, name, holder });
  } else if (ref.type === 'function') requireFunction(state, ref, ref.args);
  else if (ref.type === 'type' || ref.type === 'domain') requireUserType(state, ref);
  else if (ref.type === 'schema') problems.missing({ noun: 'schema', id: name, name, schema: name });
  else if (ref.type === 'publication') problems.missing({ noun: 'publication', id: publicationId(name), name });
  else if (ref.type === 'index') problems.missing({ noun: 'index', ...placed(likelySchema(state, ref), name) });
  else if (ref.type === 'table' || ref.type === 'sequence') requireRelation(state, ref, ref.type);
  else if (ref.type === 'view' || ref.type === 'materializedView') requireRelation(state, ref, 'view');
}
