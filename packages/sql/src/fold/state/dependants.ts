import { type Column, type Constraint, type Dependency, type Index, memberId, objectId } from '@sbtools/schema';
import type { Entry, Store } from './store.js';

export type ObjectEntry = Entry<Exclude<Dependency['kind'], 'constraint' | 'index'>>;

export type Member =
  | { list: 'columns' | 'attributes'; item: Column }
  | { list: 'constraints'; item: Constraint }
  | { list: 'indexes'; item: Index };

/** An object, or one of its columns, constraints or indexes. */
export interface Part {
  holder: ObjectEntry;
  member?: Member;
}

export function membersOf({ kind, object }: ObjectEntry): Member[] {
  if (kind !== 'table' && kind !== 'view' && kind !== 'type') return [];
  const members: Member[] = [];
  if ('columns' in object) for (const item of object.columns) members.push({ list: 'columns', item });
  if ('attributes' in object) for (const item of object.attributes) members.push({ list: 'attributes', item });
  if ('constraints' in object) for (const item of object.constraints) members.push({ list: 'constraints', item });
  if ('indexes' in object) for (const item of object.indexes) members.push({ list: 'indexes', item });
  return members;
}

export function referenceTo({ holder, member }: Part): Dependency {
  const { kind, object } = holder;
  if (!member) return { kind, id: object.id };
  const { schema, name } = object as { schema: string; name: string };
  if (member.list === 'indexes') return { kind: 'index', id: objectId(schema, member.item.name) };
  if (member.list === 'constraints') return { kind: 'constraint', id: memberId(schema, name, member.item.name) };
  return { kind, id: object.id, column: member.item.name };
}

export const idOfPart = (part: Part): string => idOfReference(referenceTo(part));

export const idOfReference = ({ id, column }: Dependency): string => (column === undefined ? id : `${id}.${column}`);

/** Whether a dependency is on the target, or on a column of it. */
export const isOn = (dependency: Dependency, target: Dependency): boolean =>
  dependency.id === target.id &&
  dependency.kind === target.kind &&
  (target.column === undefined || dependency.column === target.column);

export function dependantsOf(store: Store, target: Dependency): Part[] {
  const isBound = (part: { dependsOn?: Dependency[] }): boolean =>
    part.dependsOn?.some((dependency) => isOn(dependency, target)) ?? false;
  return (store.entries('uses', target.id) as ObjectEntry[]).flatMap((holder) => [
    ...(isBound(holder.object) ? [{ holder }] : []),
    ...membersOf(holder).flatMap((member) => (isBound(member.item) ? [{ holder, member }] : [])),
  ]);
}

/** A part in words: `policy owner_reads on public.notes`. */
export function describePart(part: Part): string {
  const { holder, member } = part;
  if (member?.list === 'constraints') return `constraint ${member.item.name} on ${holder.object.id}`;
  if (member) return `${member.list === 'indexes' ? 'index' : 'column'} ${idOfPart(part)}`;
  if (holder.kind === 'policy' || holder.kind === 'trigger') {
    const { schema, table, name } = holder.object;
    return `${holder.kind} "${name}" on ${objectId(schema, table)}`;
  }
  if (holder.kind === 'other') return `${holder.object.kind.toLowerCase()} ${holder.object.identity}`;
  return `${holder.kind} ${'schema' in holder.object && holder.kind !== 'extension' ? holder.object.id : holder.object.name}`;
}
