import { type Dependency, objectId, tableIdOf } from '@sbtools/schema';
import { listed, plural } from '@sbtools/sdk/wording';
import { boundFields } from '../binding/bound-sql.js';
import { dependantsOf, describePart, idOfPart, type ObjectEntry, type Part, referenceTo } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { uniqueKeysOn } from './constraints.js';
import { changeColumn, entryOf } from './members.js';
import { removeFromPublication } from './publications.js';

/** Something that goes with a dropped object: by itself if `automatic`, and otherwise only under CASCADE. */
interface DependentDrop {
  part: Part;
  automatic: boolean;
  /** Only a piece of it goes: a column's default, or a publication's entry for this table. */
  piece?: { default: true } | { table: string };
}

export const keyOf = (part: Part): string => `${referenceTo(part).kind} ${idOfPart(part)}`;

/** Drops objects and what goes with them. `later` are dropped by the same statement, so they are in no one's way. */
export function dropParts(
  state: FoldState,
  roots: readonly Part[],
  { cascade }: { cascade?: boolean },
  later: readonly Part[] = [],
): undefined {
  const toDrop = new Map<string, DependentDrop>();
  const blockers: DependentDrop[] = [];
  const visit = (dependent: DependentDrop, into: Map<string, DependentDrop>): undefined => {
    const key = `${keyOf(dependent.part)}${dependent.piece ? JSON.stringify(dependent.piece) : ''}`;
    if (into.has(key)) return;
    into.set(key, dependent);
    if (dependent.piece) return;
    for (const next of dependentDropsOf(state, dependent.part)) {
      if (next.automatic || cascade) visit(next, into);
      else if (into === toDrop) blockers.push(next);
    }
  };
  for (const part of roots) visit({ part, automatic: true }, toDrop);

  const dropping = new Map(toDrop);
  if (blockers.length > 0) for (const part of later) visit({ part, automatic: true }, dropping);
  const remainingBlockers = blockers.filter(
    ({ part }) => !dropping.has(keyOf(part)) && !dropping.has(keyOf({ holder: part.holder })),
  );
  if (roots[0] && remainingBlockers.length > 0)
    reportBlockers(
      state,
      roots[0],
      remainingBlockers.map(({ part }) => part),
    );
  for (const dependent of toDrop.values()) {
    const goesWithHolder = dependent.part.member !== undefined && toDrop.has(keyOf({ holder: dependent.part.holder }));
    if (!goesWithHolder) remove(state, dependent);
  }
}

function reportBlockers(state: FoldState, root: Part, blockers: readonly Part[]): undefined {
  const names = [...new Set(blockers.map(describePart))];
  const shown = names.length > 3 ? [...names.slice(0, 3), plural(names.length - 3, 'other object')] : names;
  state.problems.report('DEPENDENT_OBJECTS', {
    condition: 'dependent_objects_still_exist',
    objectId: idOfPart(root),
    message: `The ${describePart(root)} cannot be dropped while ${listed(shown)} ${names.length === 1 ? 'depends' : 'depend'} on it, so this statement fails.`,
    fix: 'Drop or change what depends on it first. CASCADE would drop those too.',
    certain: blockers.some(
      ({ holder, member }) =>
        !holder.object.uncertain && !member?.item.uncertain && state.opaqueSql.isCertain(holder.object.id),
    ),
  });
}

function dependentDropsOf(state: FoldState, dropped: Part): DependentDrop[] {
  const { holder, member } = dropped;
  if (member?.list === 'constraints' || member?.list === 'indexes')
    return dependentDropsOfKey(state, holder, member.item);
  if (holder.kind === 'schema')
    return contentsOf(state, holder.object.name).map((entry) => ({ part: { holder: entry }, automatic: false }));
  const target = referenceTo(dropped);
  const dependents = dependantsOf(state.store, target).map((part) => classify(state, part, target));
  if (holder.kind === 'trigger') {
    const copies = state.catalog
      .children(tableIdOf(holder.object))
      .flatMap((child) => state.catalog.triggers(child.id));
    const own = copies.filter(({ name, inherited }) => inherited && name === holder.object.name);
    return own.map((object) => ({ part: { holder: { kind: 'trigger', object } }, automatic: true }));
  }
  if (member) return dependents;
  const attached = state.store.entries('on', target.id).filter(({ kind }) => kind !== 'table') as ObjectEntry[];
  return [...attached.map((entry) => ({ part: { holder: entry }, automatic: true })), ...dependents];
}

function classify({ catalog }: FoldState, part: Part, target: Dependency): DependentDrop {
  const { holder, member } = part;
  const isOwn = holder.object.id === target.id && holder.kind === target.kind;
  if (member?.list === 'columns') {
    if (holder.kind === 'view') return { part: { holder }, automatic: isOwn };
    const isOfType = catalog.bindType(member.item.type).dependency?.id === target.id;
    const piece = isOfType || member.item.generated !== undefined ? undefined : { default: true as const };
    return { part, piece, automatic: isOwn && target.column === undefined };
  }
  if (member?.list === 'constraints' && member.item.references && target.column !== undefined) {
    return { part, automatic: isOwn && member.item.columns.includes(target.column) };
  }
  if (member) return { part, automatic: isOwn };
  if (holder.kind === 'publication')
    return { part, piece: { table: target.id }, automatic: target.column === undefined };
  const isPartition = holder.kind === 'table' && holder.object.partitionOf?.table === target.id;
  const isOnTable = holder.kind === 'other' && (target.kind === 'table' || target.kind === 'view');
  return { part, automatic: holder.kind === 'sequence' || isPartition || isOnTable };
}

/** Foreign keys rest on a unique key, and partitions have copies of an index. */
function dependentDropsOfKey({ catalog }: FoldState, holder: ObjectEntry, key: { name: string }): DependentDrop[] {
  if (holder.kind !== 'table') return [];
  const table = holder.object;
  const keys = catalog.referencing(table.id).filter(({ constraint }) => {
    const [first, ...others] = uniqueKeysOn(table, constraint.references?.columns ?? []);
    // With several to choose from, which one it took is not recorded.
    return first === key && others.length === 0;
  });
  const copies = catalog.children(table.id).flatMap((child) =>
    child.indexes
      .filter((index) => index.parent === objectId(table.schema, key.name))
      .map(
        (item): DependentDrop => ({
          part: { holder: entryOf(child), member: { list: 'indexes', item } },
          automatic: true,
        }),
      ),
  );
  return [
    ...copies,
    ...keys.map(
      ({ table: from, constraint }): DependentDrop => ({
        part: { holder: entryOf(from), member: { list: 'constraints', item: constraint } },
        automatic: false,
      }),
    ),
  ];
}

const IN_SCHEMAS = ['table', 'view', 'sequence', 'type', 'function', 'extension', 'other'] as const;

export const contentsOf = (
  { store }: FoldState,
  schema: string,
): Extract<ObjectEntry, { kind: (typeof IN_SCHEMAS)[number] }>[] =>
  IN_SCHEMAS.flatMap((kind) =>
    store
      .all(kind)
      .flatMap((object) =>
        object.schema === schema ? [{ kind, object } as ReturnType<typeof contentsOf>[number]] : [],
      ),
  );

function remove(state: FoldState, { part, piece }: DependentDrop): undefined {
  const { holder, member } = part;
  const object = state.store.get(holder.kind, holder.object.id);
  if (!object) return;
  if (piece && 'table' in piece) return removeFromPublication(state, object.id, piece.table);
  if (piece && member && holder.kind === 'table') {
    return changeColumn(state, holder.object, member.item.name, (column) =>
      boundFields({ default: undefined }, { holder: column }),
    );
  }
  if (member) {
    const items: { name: string }[] = Reflect.get(object, member.list);
    state.change(holder.kind, object, { [member.list]: items.filter(({ name }) => name !== member.item.name) });
  } else state.store.remove(holder.kind, object.id);
  if (holder.kind === 'schema') {
    for (const { id, schema } of state.store.all('defaultPrivilege'))
      if (schema === object.id) state.store.remove('defaultPrivilege', id);
  }
  state.addTombstone(idOfPart(part));
  // A call names a function without its argument types.
  if (holder.kind === 'function') state.addTombstone(objectId(holder.object.schema, holder.object.name));
  state.outcome.dropped.push({ ...referenceTo(part), origin: (member?.item ?? object).origin });
}
