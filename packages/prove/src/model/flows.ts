import { getOrAdd } from '../collections.js';

/** Something that holds a value: a column, an argument, a claim, a setting, or a JSON key or path segment of one. */
export type Slot = string;

const PART = '\u0001';

export const columnSlot = (relationId: string, column: string): Slot => `${relationId}\0${column}`;
export const argumentSlot = (routineId: string, position: number): Slot => `${routineId}\0$${position + 1}`;
export const partSlot = (slot: Slot, key: string): Slot => `${slot}${PART}${key}`;
export const isWithin = (slot: Slot, whole: Slot): boolean => slot.startsWith(whole + PART);
/** The key of a folder or file name in a path, counted from 1. */
export const segmentKey = (position: number | string): string => `/${position}`;
export const FILE_NAME_KEY = '/file';
export const EXTENSION_KEY = '/extension';

export const CLAIMS: Slot = 'claims';
export const SETTINGS: Slot = 'settings';
export const HEADERS: Slot = 'headers';
export const USER_ID: Slot = partSlot(CLAIMS, 'sub');
export const USER_EMAIL: Slot = partSlot(CLAIMS, 'email');
export const ROLE_CLAIM: Slot = partSlot(CLAIMS, 'role');
export const USER_METADATA: Slot = partSlot(CLAIMS, 'user_metadata');
export const APP_METADATA: Slot = partSlot(CLAIMS, 'app_metadata');
export const CURRENT_USER: Slot = 'current_user';
export const SESSION_USER: Slot = 'session_user';

/** The caller chooses it freely. */
export const isChosenByCaller = (slot: Slot): boolean => isWithin(slot, USER_METADATA) || isWithin(slot, HEADERS);

/** It tells one caller from another. */
export const identifiesCaller = (slot: Slot): boolean =>
  (isWithin(slot, CLAIMS) && slot !== ROLE_CLAIM) || isWithin(slot, SETTINGS) || isWithin(slot, HEADERS);

export interface SlotFacts {
  /** The slots that it is compared with. */
  compared: Set<Slot>;
  /** The slots that it is copied to or from. */
  copied: Set<Slot>;
  /** The slots that it is copied to. */
  copiedTo: Set<Slot>;
  /** The constants that it is compared with. */
  tested: Set<string>;
  /** The constants that are stored in it. */
  assigned: Set<string>;
  /** Its JSON keys and path segments. */
  parts: Set<string>;
  /** Compared with something outside its own FROM clause, which is how a membership scopes access. */
  isCorrelated?: boolean;
  /** Compared with `<` or `>`. */
  isOrdered?: boolean;
  isNullTested?: boolean;
  /** Compared with itself, as when a name in a subquery binds to the wrong table. */
  isSelfCompared?: boolean;
  /** Used as a JSON array. */
  isList?: boolean;
}

/** Which slots the project's code compares and copies. It says what values belong together, and decides nothing. */
export class Flows {
  readonly #facts = new Map<Slot, SlotFacts>();

  of(slot: Slot): SlotFacts {
    return getOrAdd(this.#facts, slot, () => ({
      compared: new Set<Slot>(),
      copied: new Set<Slot>(),
      copiedTo: new Set<Slot>(),
      tested: new Set<string>(),
      assigned: new Set<string>(),
      parts: new Set<string>(),
    }));
  }

  get slots(): Slot[] {
    return [...this.#facts.keys()];
  }

  part(slot: Slot, key: string): Slot {
    this.of(slot).parts.add(key);
    this.of(partSlot(slot, key));
    return partSlot(slot, key);
  }

  neighbours(slot: Slot): Slot[] {
    const { compared, copied } = this.of(slot);
    return [...new Set([...compared, ...copied])];
  }

  compare(left: Slot, right: Slot): void {
    if (left === right) return;
    this.of(left).compared.add(right);
    this.of(right).compared.add(left);
  }

  copy(from: Slot, to: Slot): void {
    if (from === to) return;
    this.of(from).copied.add(to);
    this.of(from).copiedTo.add(to);
    this.of(to).copied.add(from);
  }
}

/** What a piece of code touches, through every function that it calls. */
export interface Usage {
  reads: Set<string>;
  writes: Set<string>;
  slots: Set<Slot>;
  routines: Set<string>;
  /** It runs SQL that it puts together. */
  isDynamic?: boolean;
}

export const emptyUsage = (): Usage => ({ reads: new Set(), writes: new Set(), slots: new Set(), routines: new Set() });

export function addUsage(into: Usage, from: Usage): Usage {
  for (const field of ['reads', 'writes', 'slots', 'routines'] as const)
    for (const each of from[field]) into[field].add(each);
  into.isDynamic ||= from.isDynamic;
  return into;
}

export const usesCaller = ({ slots }: Usage): boolean => [...slots].some(identifiesCaller);
