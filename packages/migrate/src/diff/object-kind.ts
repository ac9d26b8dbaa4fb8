import type { Column, DefaultPrivilege, Grant } from '@sbtools/schema';
import type { Side } from './side.js';
import type { Key, Phase, Step } from './step.js';

/** `converted` is a column whose values change type in place. */
export type Fate = 'created' | 'kept' | 'converted' | 'replaced' | 'dropped';

/** What befell a dependency: dropped at the end, taken away before the plan can go on, or converted. */
export type Blow = 'dropped' | 'removed' | 'converted';

/** An object's place among the others. */
export interface Facts {
  key: Key;
  id: string;
  table?: string;
  dependsOn: Key[];
  /** What takes it along when dropped, and may declare it when created. */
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
    on: DefaultPrivilege['on'];
    schema?: string;
    grants: Grant[];
    ownerRevoked?: string[] | undefined;
  };
  columns?: { id: string; relation: string; list: Column[] };
}

/** What the modules of each kind can ask about the plan as a whole. */
export interface Plan {
  from: Side;
  to: Side;
  lowLock: boolean;
  fateOf(key: Key): Fate | undefined;
  /** Created or replaced. */
  isNew(key: Key): boolean;
  /** Dropped or replaced. */
  isGone(key: Key): boolean;
  /** Whether it has to be gone, or converted, before the plan can go on. */
  isInTheWay(key: Key): boolean;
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
  list(side: Side): Item[];
  facts(item: Item, side: Side): Facts;
  access?(item: Item, plan: Plan): Access;
  /** Whether a new parent's CREATE can declare it. */
  canInline?(item: Item, plan: Plan): boolean;
  /** What its own differences call for. It is kept when this is absent. */
  compare?(before: Item, after: Item, sides: Pick<Plan, 'from' | 'to'>): Fate;
  /** What a blow to a dependency calls for. It is replaced when this is absent. */
  react?(blow: Blow, dependency: Key, before: Item, after: Item, sides: Pick<Plan, 'from' | 'to'>): Fate;
  create(item: Item, plan: Plan): Step[];
  /** Further steps for an item that its parent declared. */
  complete?(item: Item, plan: Plan): Step[];
  alter?(before: Item, after: Item, plan: Plan): Step[];
  drop(item: Item, plan: Plan): Step[];
}

/** For kinds whose new definition can take the old one's place, and so let go of what is dropped. */
export const redefinable = (blow: Blow): Fate => (blow === 'dropped' ? 'kept' : 'replaced');

/** For kinds that PostgreSQL carries through a change of type. */
export const convertible = (blow: Blow): Fate => (blow === 'converted' ? 'kept' : 'replaced');

export const replacedIf = (differs: boolean): Fate => (differs ? 'replaced' : 'kept');

/** One object on one side, with its kind's methods bound to it. */
interface Version {
  facts: Facts;
  access(plan: Plan): Access | undefined;
}

/** The two versions of an object. From here on the planner need not know its kind. */
export interface Pair {
  key: Key;
  kind: Pick<ObjectKind<never>, 'phase' | 'dropsPromptly' | 'holdsValues' | 'separable'>;
  before?: Version & { drop(plan: Plan): Step[] };
  after?: Version & { canInline(plan: Plan): boolean; create(plan: Plan): Step[]; complete(plan: Plan): Step[] };
  both?: { fate: Fate; react(blow: Blow, dependency: Key): Fate; alter(plan: Plan): Step[] };
}

export type Pairing = (from: Side, to: Side) => Pair[];

export function defineKind<Item>(kind: ObjectKind<Item>): Pairing {
  return (from, to) => {
    const pairs = new Map<Key, Pair>();
    const oldItems = new Map<Key, Item>();
    for (const item of kind.list(from)) {
      const facts = kind.facts(item, from);
      const access: Version['access'] = (plan) => kind.access?.(item, plan);
      oldItems.set(facts.key, item);
      pairs.set(facts.key, { key: facts.key, kind, before: { facts, access, drop: (plan) => kind.drop(item, plan) } });
    }
    for (const item of kind.list(to)) {
      const facts = kind.facts(item, to);
      const pair = pairs.get(facts.key) ?? { key: facts.key, kind };
      pairs.set(facts.key, pair);
      pair.after = {
        facts,
        access: (plan) => kind.access?.(item, plan),
        canInline: (plan) => kind.canInline?.(item, plan) ?? false,
        create: (plan) => kind.create(item, plan),
        complete: (plan) => kind.complete?.(item, plan) ?? [],
      };
      const old = oldItems.get(facts.key);
      if (old === undefined) continue;
      pair.both = {
        fate: kind.compare?.(old, item, { from, to }) ?? 'kept',
        react: (blow, dependency) => kind.react?.(blow, dependency, old, item, { from, to }) ?? 'replaced',
        alter: (plan) => kind.alter?.(old, item, plan) ?? [],
      };
    }
    return [...pairs.values()];
  };
}
