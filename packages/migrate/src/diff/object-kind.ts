import type { Column, DefaultPrivilege, Grant } from '@sbtools/schema';
import type { DiffAction, Key, Phase } from './action.js';
import type { IndexedGraph } from './indexed-graph.js';

/** `converted` is a column whose values change type in place. */
export type ChangeType = 'created' | 'kept' | 'converted' | 'replaced' | 'dropped';

/** What happens to a dependency: it is dropped at the end, removed early because it blocks the plan, or retyped. */
export type DependencyEvent = 'dropped' | 'removed' | 'converted';

/** An object's identity and dependencies. */
export interface ObjectInfo {
  key: Key;
  id: string;
  table?: string;
  dependsOn: Key[];
  /** The object whose DROP also drops this one, and whose CREATE may declare it. */
  parent?: Key;
  /** Names that nothing else can hold at the same time. */
  names?: Key[];
  /** How function bodies would name it. */
  mention?: Key;
}

/** An object's owner, privileges and comment. */
export interface Access {
  /** As COMMENT ON and ALTER name it. */
  target: string;
  comment?: string | undefined;
  owner?: string | undefined;
  /** The object whose change of owner carries over to this one. */
  ownerFollows?: Key | undefined;
  privileges?: {
    /** As GRANT names it. */
    target: string;
    /** The default privileges that a new one gets. For a kind that has none, `initial` says what it starts with. */
    on?: DefaultPrivilege['on'];
    initial?: Grant[];
    schema?: string;
    grants: Grant[];
    ownerRevoked?: string[] | undefined;
  };
  columns?: { id: string; relation: string; list: Column[] };
}

/** What the modules of each kind can ask about the plan as a whole. */
export interface Plan {
  from: IndexedGraph;
  to: IndexedGraph;
  lowLock: boolean;
  changeOf(key: Key): ChangeType | undefined;
  /** Created or replaced. */
  isNew(key: Key): boolean;
  /** Dropped or replaced. */
  isGone(key: Key): boolean;
  /** Whether it has to be gone, or converted, before the plan can go on. */
  isBlocking(key: Key): boolean;
  /** Whether it is part of a cycle, and so is made and dropped in pieces. */
  isSplit(key: Key): boolean;
  /** Whether its parent's CREATE declares it. */
  isInline(key: Key): boolean;
}

/** How one kind of object is compared, made, changed and dropped. */
export interface ObjectKind<Item> {
  phase: Phase;
  /** Its drop does not wait for the end of the plan. */
  dropsPromptly?: boolean;
  /** It stores values of the types that it depends on. */
  holdsValues?: boolean;
  /** It can be made after its parent and dropped before it, to break a cycle. */
  separable?: boolean;
  list(side: IndexedGraph): Item[];
  info(item: Item, side: IndexedGraph): ObjectInfo;
  access?(item: Item, plan: Plan): Access;
  /** Whether a new parent's CREATE can declare it. */
  canInline?(item: Item, plan: Plan): boolean;
  /** The change that its own differences require. Without this method it is kept. */
  compare?(before: Item, after: Item, sides: Pick<Plan, 'from' | 'to'>): ChangeType;
  /** The change that an event on a dependency requires. Without this method it is replaced. */
  react?(
    event: DependencyEvent,
    dependency: Key,
    before: Item,
    after: Item,
    sides: Pick<Plan, 'from' | 'to'>,
  ): ChangeType;
  create(item: Item, plan: Plan): DiffAction[];
  /** Further actions for an item that its parent declared. */
  complete?(item: Item, plan: Plan): DiffAction[];
  alter?(before: Item, after: Item, plan: Plan): DiffAction[];
  drop(item: Item, plan: Plan): DiffAction[];
}

/** For kinds that can be redefined in place, which releases a dependency before it is dropped. */
export const redefinable = (event: DependencyEvent): ChangeType => (event === 'dropped' ? 'kept' : 'replaced');

/** For kinds that PostgreSQL carries through a change of type. */
export const convertible = (event: DependencyEvent): ChangeType => (event === 'converted' ? 'kept' : 'replaced');

export const replacedIf = (differs: boolean): ChangeType => (differs ? 'replaced' : 'kept');

/** One object on one side, with its kind's methods bound to it. */
interface Version {
  info: ObjectInfo;
  access(plan: Plan): Access | undefined;
}

/** The two versions of an object. From here on the planner need not know its kind. */
export interface Pair {
  key: Key;
  kind: Pick<ObjectKind<never>, 'phase' | 'dropsPromptly' | 'holdsValues' | 'separable'>;
  before?: Version & { drop(plan: Plan): DiffAction[] };
  after?: Version & {
    canInline(plan: Plan): boolean;
    create(plan: Plan): DiffAction[];
    complete(plan: Plan): DiffAction[];
  };
  both?: {
    change: ChangeType;
    react(event: DependencyEvent, dependency: Key): ChangeType;
    alter(plan: Plan): DiffAction[];
  };
}

export type Pairing = (from: IndexedGraph, to: IndexedGraph) => Pair[];

export function defineKind<Item>(kind: ObjectKind<Item>): Pairing {
  return (from, to) => {
    const pairs = new Map<Key, Pair>();
    const oldItems = new Map<Key, Item>();
    for (const item of kind.list(from)) {
      const info = kind.info(item, from);
      const access: Version['access'] = (plan) => kind.access?.(item, plan);
      oldItems.set(info.key, item);
      pairs.set(info.key, { key: info.key, kind, before: { info, access, drop: (plan) => kind.drop(item, plan) } });
    }
    for (const item of kind.list(to)) {
      const info = kind.info(item, to);
      const pair = pairs.get(info.key) ?? { key: info.key, kind };
      pairs.set(info.key, pair);
      pair.after = {
        info,
        access: (plan) => kind.access?.(item, plan),
        canInline: (plan) => kind.canInline?.(item, plan) ?? false,
        create: (plan) => kind.create(item, plan),
        complete: (plan) => kind.complete?.(item, plan) ?? [],
      };
      const old = oldItems.get(info.key);
      if (old === undefined) continue;
      pair.both = {
        change: kind.compare?.(old, item, { from, to }) ?? 'kept',
        react: (event, dependency) => kind.react?.(event, dependency, old, item, { from, to }) ?? 'replaced',
        alter: (plan) => kind.alter?.(old, item, plan) ?? [],
      };
    }
    return [...pairs.values()];
  };
}
