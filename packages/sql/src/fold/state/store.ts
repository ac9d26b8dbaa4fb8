import {
  type Bucket,
  type DefaultPrivilege,
  type Dependency,
  type Extension,
  type Namespace,
  type OtherObject,
  objectId,
  type Policy,
  type Publication,
  type Role,
  type Routine,
  type Sequence,
  type SourceLocation,
  type Table,
  type Trigger,
  tableIdOf,
  type UserType,
  type View,
} from '@sbtools/schema';

/** The trace that a dropped or renamed object leaves, by which a later use of it is known to fail. */
interface Tombstone {
  id: string;
  at: SourceLocation;
  renamedTo?: string;
  certain: boolean;
}

export interface Stored {
  schema: Namespace;
  extension: Extension;
  type: UserType;
  sequence: Sequence;
  table: Table;
  view: View;
  function: Routine;
  trigger: Trigger;
  policy: Policy;
  publication: Publication;
  other: OtherObject;
  defaultPrivilege: DefaultPrivilege;
  role: Role;
  bucket: Bucket;
  setting: { id: string; session?: string; local?: { value?: string } };
  tombstone: Tombstone;
}
export type StoredKind = keyof Stored;

/** An object together with its kind. */
export type Entry<Kind extends StoredKind = StoredKind> = {
  [Each in Kind]: { kind: Each; object: Stored[Each] };
}[Kind];

/** What is filed under each kind of key: objects by bare name, by the table they are on or under, by what they use, and so on. */
type IndexName = 'name' | 'on' | 'uses' | 'index' | 'constraint';

interface Member {
  name: string;
  dependsOn?: Dependency[];
}

interface Parts {
  id: string;
  name?: string;
  dependsOn?: Dependency[];
  columns?: readonly (Member | string)[];
  partitionOf?: Table['partitionOf'];
  inherits?: string[];
  attributes?: readonly Member[];
  constraints?: readonly Member[];
  indexes?: readonly Member[];
}

interface Write {
  kind: StoredKind;
  id: string;
  object?: Stored[StoredKind];
  previous?: Stored[StoredKind];
}

/** What a store holds, without its journal. */
export interface StoreContents {
  objects: Map<StoredKind, Map<string, Stored[StoredKind]>>;
  /** Most keys have one id, which needs no set. */
  indexes: Record<IndexName, Map<StoredKind, Map<string, string | Set<string>>>>;
  /** How many writes it has had. */
  mark: number;
}

export const emptyContents = (): StoreContents => ({
  objects: new Map(),
  indexes: { name: new Map(), on: new Map(), uses: new Map(), index: new Map(), constraint: new Map() },
  mark: 0,
});

const copyOf = ({ objects, indexes, mark }: StoreContents): StoreContents => ({
  objects: new Map([...objects].map(([kind, byId]) => [kind, new Map(byId)])),
  indexes,
  mark,
});

const MEMBER_LISTS = ['columns', 'attributes', 'constraints', 'indexes'] as const;

/**
 * Immutable objects by id, with a journal for ROLLBACK and replay. The indexes only grow, so that neither
 * need touch them: they give candidates, which callers check.
 */
export class Store {
  private readonly journal: Write[] = [];
  /** Where the journal begins. */
  private readonly start: StoreContents;

  constructor(private readonly contents: StoreContents) {
    this.start = copyOf(contents);
  }

  get<Kind extends StoredKind>(kind: Kind, id: string): Stored[Kind] | undefined {
    return this.mapOf(kind).get(id);
  }

  all<Kind extends StoredKind>(kind: Kind): Stored[Kind][] {
    return [...this.mapOf(kind).values()];
  }

  put<Kind extends StoredKind>(kind: Kind, object: Stored[Kind]): undefined {
    this.file(kind, object, this.write(kind, object.id, object));
  }

  remove(kind: StoredKind, id: string): void {
    this.write(kind, id, undefined);
  }

  /** The objects of one kind that have been filed under a key and still exist. */
  find<Kind extends StoredKind>(index: IndexName, key: string, kind: Kind): Stored[Kind][] {
    const found: Stored[Kind][] = [];
    const ids = this.contents.indexes[index].get(kind)?.get(key);
    if (ids === undefined) return found;
    for (const id of typeof ids === 'string' ? [ids] : ids) {
      const object = this.get(kind, id);
      if (object) found.push(object);
    }
    return found;
  }

  /** Whether anything has ever had this bare name. */
  hasName(name: string): boolean {
    return [...this.contents.indexes.name.values()].some((byName) => byName.has(name));
  }

  /** Like `find`, for every kind. */
  entries(index: IndexName, key: string): Entry[] {
    const entries: Entry[] = [];
    for (const [kind, byKey] of this.contents.indexes[index])
      if (byKey.has(key)) for (const object of this.find(index, key, kind)) entries.push({ kind, object } as Entry);
    return entries;
  }

  mark(): number {
    return this.contents.mark;
  }

  undoTo(mark: number): void {
    for (const { kind, id, previous } of this.journal.slice(mark - this.start.mark).reverse())
      this.write(kind, id, previous);
  }

  /** The store as it began, and a way to bring it forward to how this one was at a mark. */
  replay(): { store: Store; advanceTo(mark: number): void } {
    const store = new Store(copyOf(this.start));
    const advanceTo = (mark: number): void => {
      while (store.mark() < mark) {
        const { kind, id, object } = this.journal[store.mark() - this.start.mark] as Write;
        store.set(kind, id, object);
      }
    };
    return { store, advanceTo };
  }

  /** Gives what was there before. */
  private write(kind: StoredKind, id: string, object: Write['object']): Write['object'] {
    const previous = this.get(kind, id);
    this.journal.push({ kind, id, object, previous });
    this.set(kind, id, object);
    return previous;
  }

  private set(kind: StoredKind, id: string, object: Write['object']): void {
    this.contents.mark++;
    if (object) this.mapOf(kind).set(id, object);
    else this.mapOf(kind).delete(id);
  }

  private mapOf<Kind extends StoredKind>(kind: Kind): Map<string, Stored[Kind]> {
    let map = this.contents.objects.get(kind);
    if (!map) {
      map = new Map();
      this.contents.objects.set(kind, map);
    }
    return map as Map<string, Stored[Kind]>;
  }

  private file(kind: StoredKind, object: Parts, previous: Parts | undefined): void {
    const { id } = object;
    if (!previous && object.name !== undefined) this.add('name', object.name, kind, id);
    if (!previous && (kind === 'policy' || kind === 'trigger')) this.add('on', tableIdOf(object as Policy), kind, id);
    if (object.partitionOf) this.add('on', object.partitionOf.table, kind, id);
    for (const parent of object.inherits ?? []) this.add('on', parent, kind, id);
    if (object.dependsOn !== previous?.dependsOn) this.fileUses(kind, id, object, previous);
    if (kind !== 'table' && kind !== 'view' && kind !== 'type') return;
    for (const list of MEMBER_LISTS) {
      const members = object[list];
      const before = previous?.[list];
      if (!members || members === before) continue;
      members.forEach((member, position) => {
        if (typeof member === 'string' || member === before?.[position]) return;
        this.fileUses(kind, id, member);
        if (list === 'constraints') this.add('constraint', member.name, kind, id);
        if (list === 'indexes') this.add('index', member.name, kind, id);
      });
    }
  }

  private fileUses(
    kind: StoredKind,
    id: string,
    { dependsOn = [] }: Pick<Member, 'dependsOn'>,
    previous?: Parts,
  ): void {
    dependsOn.forEach((dependency, position) => {
      const isFiled = dependency === previous?.dependsOn?.[position] || dependency.id === dependsOn[position - 1]?.id;
      if (!isFiled) this.add('uses', dependency.id, kind, id);
    });
  }

  private add(index: IndexName, key: string, kind: StoredKind, id: string): void {
    const byKind = this.contents.indexes[index];
    const byKey = byKind.get(kind);
    const ids = byKey?.get(key);
    if (!byKey) byKind.set(kind, new Map([[key, id]]));
    else if (typeof ids === 'object') ids.add(id);
    else byKey.set(key, ids === undefined || ids === id ? id : new Set([ids, id]));
  }
}

/** The id and name of an object in a schema. */
export const placed = (schema: string, name: string): { id: string; schema: string; name: string } => ({
  id: objectId(schema, name),
  schema,
  name,
});
