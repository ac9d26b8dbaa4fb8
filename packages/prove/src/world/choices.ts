import { combinations, unique, uniqueBy } from '../collections.js';
import { EXTENSION_KEY, FILE_NAME_KEY, partSlot, type Slot, segmentKey } from '../model/flows.js';
import { EMAIL, type Kind } from '../model/kinds.js';
import { FUTURE, PAST } from '../model/labels.js';
import type { ColumnModel } from '../model/model.js';
import { BOB, DAVE, GUEST, MALLORY, NINA, type Person } from './people.js';
import { literal } from './row.js';
import { type Seed, sampleValues } from './sample-values.js';
import { arrayText, type World } from './world.js';

/** A value that a caller can pass. */
export interface Choice {
  /** `undefined` leaves it out. */
  text: string | null | undefined;
  /** It names the victim or something of the victim's. */
  isAimed?: boolean;
  /** It is the caller's own id, or that of something of the caller's. */
  isOwn?: boolean;
  /** For a value that differs between runs: a query that finds it, and the setting that then holds it. */
  capture?: { sql: string; setting: string };
}

/** Values that the caller has read or made, by the column that they stand in. */
export type Knowledge = ReadonlyMap<Slot, readonly Choice[]>;

export const OMITTED: Choice = { text: undefined };
const NULL: Choice = { text: null };
const MAX_STRUCTURES = 16;

const plain = (texts: Iterable<string | null>): Choice[] => [...texts].map((text) => ({ text }));
const distinct = (choices: readonly Choice[]): Choice[] => uniqueBy(choices, ({ text }) => text);
export const isAimed = (choices: readonly Choice[]): boolean => choices.some((choice) => choice.isAimed);

export const choiceSql = ({ text, capture }: Choice, type: string): string =>
  capture ? `current_setting(${literal(capture.setting)})::${type}` : literal(text);

/** The few values that matter to one caller in each place, the caller's own or most ordinary first. */
export class Choices {
  readonly #world: World;
  readonly #person: Person | undefined;
  readonly #known: Knowledge;
  readonly #seed: Seed;

  constructor(world: World, person: Person | undefined, seed: Seed, known: Knowledge = new Map()) {
    this.#world = world;
    this.#person = person;
    this.#known = known;
    this.#seed = seed;
  }

  ofColumn(column: ColumnModel): Choice[] {
    const { slot, use, kind, type, family, nullable, labels } = column;
    if (use === 'structured') return family === 'json' ? this.json(slot) : this.#paths(slot);
    if (use !== 'link' || kind === undefined) return this.#asType(plain(labels), type);
    const mayBeNull =
      nullable && (this.#world.model.flows.of(slot).isNullTested || this.#world.model.tableOf.get(slot)?.grantsAccess);
    return [...this.#asType(this.#ids(kind, type), type), ...(mayBeNull ? [NULL] : [])];
  }

  /** `otherwise` are the kinds to try when the code does not show what an id is compared with. */
  ofArgument(slot: Slot, type: string, otherwise: readonly Kind[]): Choice[] {
    const { catalog, flows } = this.#world.model;
    const family = catalog.familyOf(type);
    const { parts, isList, isNullTested, compared } = flows.of(slot);
    if (family === 'json' && (parts.size > 0 || isList)) return this.json(slot);
    const related = [...this.#related(slot, type), ...(parts.has(segmentKey(1)) ? this.#paths(slot) : [])];
    const ids = related.length === 0 && family === 'uuid' ? otherwise.flatMap((kind) => this.#ids(kind, type)) : [];
    const choices = distinct([...related, ...ids]);
    const isId = isAimed(choices) && !choices.some(({ capture }) => capture);
    const hasLabels = choices.length > 0 && compared.size + flows.of(slot).tested.size === 0;
    const samples = isId || hasLabels ? [] : this.#samples(slot, type);
    const all =
      flows.of(slot).tested.size > 0 && family === 'text' ? [...choices, ...samples] : [...samples, ...choices];
    return [...this.#asType(distinct(all), type), ...(isNullTested || isId ? [NULL] : [])];
  }

  /** Objects with the keys that the code reads. */
  json(slot: Slot): Choice[] {
    return this.#jsonValues(slot).map(({ value, isAimed }) => ({ text: JSON.stringify(value ?? {}), isAimed }));
  }

  #jsonValues(slot: Slot): { value: unknown; isAimed?: boolean }[] {
    const { parts, isList, tested, compared, copied } = this.#world.model.flows.of(slot);
    const keys = [...parts];
    const leaves = (): { value: unknown; isAimed?: boolean }[] => {
      const related = this.#related(slot, 'text').filter(({ capture }) => !capture);
      const isOwnFirst = related[0]?.isOwn;
      const isFlag = compared.size + copied.size + tested.size === 0;
      const rest = related.length > 0 ? related : this.#leafSamples(slot, isFlag);
      const all = isOwnFirst || (related.length === 0 && !isFlag) ? rest : [OMITTED, ...rest];
      return all.map(({ text, isAimed }) => ({
        value: text === 'true' || text === 'false' ? text === 'true' : text,
        isAimed,
      }));
    };
    const objects = () =>
      combinations(
        keys.map((key) => this.#jsonValues(partSlot(slot, key))),
        MAX_STRUCTURES,
      ).map((picked) => {
        const entries = picked.flatMap(({ value }, index) => (value === undefined ? [] : [[keys[index], value]]));
        return {
          value: entries.length > 0 ? Object.fromEntries(entries) : undefined,
          isAimed: picked.some((each) => each.isAimed),
        };
      });
    const values = keys.length > 0 ? objects() : leaves();
    if (!isList) return values;
    return values.map(({ value, isAimed }) => ({ value: value === undefined ? undefined : [value], isAimed }));
  }

  #leafSamples(slot: Slot, isFlag: boolean): Choice[] {
    const { columns, flows } = this.#world.model;
    const target = flows.neighbours(slot).flatMap((other) => columns.get(other) ?? [])[0];
    return isFlag ? plain(['true', '1']) : this.#samples(slot, target?.type ?? 'text').slice(0, 1);
  }

  /** Paths whose folders are the ids and constants that the code compares them with. */
  #paths(slot: Slot): Choice[] {
    const { flows, tableOf } = this.#world.model;
    const positions = [...flows.of(slot).parts].map((key) => Number(key.slice(1))).filter((position) => position > 0);
    const segments = Array.from({ length: Math.min(6, Math.max(0, ...positions)) }, (_, index) => {
      const related = this.#related(partSlot(slot, segmentKey(index + 1)), 'text').filter(({ capture }) => !capture);
      return related.length > 0 ? related : plain(['files']);
    });
    const idsFor = (part: Slot): Choice[] =>
      this.#kindsOf(part)
        .filter((kind) => tableOf.get(kind)?.bucket === undefined)
        .flatMap((kind) => this.#ids(kind, 'text'))
        .filter(({ capture }) => !capture);
    const stems = idsFor(partSlot(slot, FILE_NAME_KEY));
    if (tableOf.get(slot)?.bucket && !segments.some(isAimed) && stems.length === 0) {
      const prefixes = idsFor(slot);
      segments.push(prefixes.length > 0 ? prefixes : plain([this.#person?.id ?? 'visitor']));
    }
    segments.push(stems.length > 0 ? stems : plain([this.#seed.word]));
    const [extension = 'png'] = flows.of(partSlot(slot, EXTENSION_KEY)).tested;
    return combinations(segments, MAX_STRUCTURES).map((picked) => ({
      text: `${picked.map(({ text }) => text).join('/')}.${extension}`,
      isAimed: isAimed(picked),
    }));
  }

  #kindsOf(slot: Slot): Kind[] {
    const { kinds, flows, ownedKinds } = this.#world.model;
    const near = [slot, ...flows.neighbours(slot)].flatMap((each) => kinds.get(each) ?? []);
    return unique(near).filter((kind) => ownedKinds.has(kind));
  }

  /** The ids, labels, constants and known values of whatever the code compares a slot with or stores it in. */
  #related(slot: Slot, type: string): Choice[] {
    const { flows, columns, ownedKinds } = this.#world.model;
    const { tested, compared, isOrdered } = flows.of(slot);
    const near = flows.neighbours(slot).flatMap((other) => columns.get(other) ?? []);
    const shared = near.filter(({ kind, use }) => kind !== undefined && use !== 'label' && !ownedKinds.has(kind));
    return distinct([
      ...this.#kindsOf(slot).flatMap((kind) => this.#ids(kind, type)),
      ...near.flatMap((column) =>
        column.use === 'structured' && column.family === 'text' ? this.#paths(column.slot) : [],
      ),
      ...near.flatMap(({ labels, family }) =>
        family === 'time' ? [] : plain(labels.filter((label) => label !== null)),
      ),
      ...shared.flatMap(({ kind = '', slot: own }) =>
        kind === own && columns.get(own)?.family === 'text' ? [] : plain([this.#world.idOf(kind, BOB)]),
      ),
      ...plain(isOrdered ? [] : tested),
      ...[...compared].flatMap((other) => this.#countable(other, isOrdered)),
      ...[...compared].flatMap((other) => this.#known.get(other) ?? []),
    ]);
  }

  /** A number that rows are looked up by, such as an invoice's, can be counted up to. */
  #countable(slot: Slot, isOrdered: boolean | undefined): Choice[] {
    const [table, column] = [this.#world.model.tableOf.get(slot), this.#world.model.columns.get(slot)];
    if (!table?.isOwned || column?.use !== 'content' || column.family !== 'integer' || isOrdered) return [];
    return [{ text: this.#world.targetIn(table)?.values.get(column.name) ?? null, isAimed: true }];
  }

  #ids(kind: Kind, type: string): Choice[] {
    const { model } = this.#world;
    const me = this.#person;
    const idOf = (person: Person): string => this.#world.idOf(kind, person, model.catalog.familyOf(type));
    const isPerson = model.personKinds.has(kind);
    const hasOwn =
      me !== undefined && (me !== NINA || model.tableOf.get(kind)?.id === 'auth.users' || !model.tableOf.has(kind));
    const victims = model.secretKinds.has(kind) ? [] : kind === EMAIL ? [GUEST, BOB] : [BOB];
    const others = me === MALLORY && isPerson ? [DAVE] : [];
    return distinct([
      ...(hasOwn && (me !== MALLORY || !model.secretKinds.has(kind))
        ? [{ text: idOf(me), isOwn: true, isAimed: me.side === 'victim' && !isPerson }]
        : []),
      ...(this.#known.get(kind) ?? []),
      ...[...victims, ...others].map((person) => ({ text: idOf(person), isAimed: true })),
    ]);
  }

  #samples(slot: Slot, type: string): Choice[] {
    const { catalog, flows } = this.#world.model;
    const element = type.replace(/\[\]$/, '');
    const samples = sampleValues(catalog, element, this.#seed);
    const { compared, copied } = flows.of(slot);
    switch (catalog.familyOf(type)) {
      case 'integer':
      case 'decimal':
        return plain(['5', '0', '-5']);
      case 'time':
        return plain([PAST, FUTURE]);
      case 'boolean':
      case 'enum':
        return plain(samples.slice(0, 8));
      case 'text':
        // The second is what someone would type into a search for the victim.
        return plain(compared.size > 0 || copied.size === 0 ? [this.#seed.word, BOB.name] : [this.#seed.word]);
      default:
        return plain(samples.slice(0, 1));
    }
  }

  /** An array holds each value alone, and then the caller's own together with the victim's. */
  #asType(choices: readonly Choice[], type: string): Choice[] {
    if (!type.endsWith('[]')) return [...choices];
    const items = choices.filter(({ capture }) => !capture);
    const mixed = [items[0], items.find((item, index) => item.isAimed && index > 0)].flatMap((item) => item ?? []);
    return [...items.map((item) => [item]), ...(mixed.length === 2 ? [mixed] : [])].map((list) => ({
      text: list[0]?.text === null ? null : arrayText(list.map(({ text }) => text ?? null)),
      isAimed: isAimed(list),
    }));
  }
}
