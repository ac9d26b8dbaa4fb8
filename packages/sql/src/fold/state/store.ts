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
export interface Tombstone {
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

/**
 * Immutable objects by id, with a journal for ROLLBACK. The indexes only grow, so that undoing need not touch them:
 * they give candidates, which callers check.
 */
export class Store {
  private readonly maps = new Map<StoredKind, Map<string, Stored[StoredKind]>>();
  private readonly indexes: Record<IndexName, Map<string, Map<StoredKind, Set<string>>>> = {
    name: new Map(),
    on: new Map(),
    uses: new Map(),
    index: new Map(),
    constraint: new Map(),
  };
  private readonly journal: [kind: StoredKind, id: string, previous: Stored[StoredKind] | undefined][] = [];

  get<Kind extends StoredKind>(kind: Kind, id: string): Stored[Kind] | undefined {
    return this.mapOf(kind).get(id);
  }

  all<Kind extends StoredKind>(kind: Kind): Stored[Kind][] {
    return [...this.mapOf(kind).values()];
  }

  put<Kind extends StoredKind>(kind: Kind, object: Stored[Kind]): undefined {
    const map = this.mapOf(kind);
    const previous = map.get(object.id);
    this.journal.push([kind, object.id, previous]);
    map.set(object.id, object);
    this.file(kind, object, previous);
  }

  remove(kind: StoredKind, id: string): void {
    const map = this.mapOf(kind);
    this.journal.push([kind, id, map.get(id)]);
    map.delete(id);
  }

  /** The objects of one kind that have been filed under a key and still exist. */
  find<Kind extends StoredKind>(index: IndexName, key: string, kind: Kind): Stored[Kind][] {
    const found: Stored[Kind][] = [];
    for (const id of this.indexes[index].get(key)?.get(kind) ?? []) {
      const object = this.get(kind, id);
      if (object) found.push(object);
    }
    return found;
  }

  /** Like `find`, for every kind. */
  entries(index: IndexName, key: string): Entry[] {
    const kinds = [...(this.indexes[index].get(key)?.keys() ?? [])];
    return kinds.flatMap((kind) => this.find(index, key, kind).map((object) => ({ kind, object }) as Entry));
  }

  mark(): number {
    return this.journal.length;
  }

  undoTo(mark: number): void {
    for (const [kind, id, previous] of this.journal.splice(mark).reverse()) {
      if (previous) this.mapOf(kind).set(id, previous);
      else this.mapOf(kind).delete(id);
    }
  }

  /** Makes everything so far permanent. */
  forgetJournal(): void {
    this.journal.length = 0;
  }

  private mapOf<Kind extends StoredKind>(kind: Kind): Map<string, Stored[Kind]> {
    let map = this.maps.get(kind);
    if (!map) {
      map = new Map();
      this.maps.set(kind, map);
    }
    return map as Map<string, Stored[Kind]>;
  }

  private file(kind: StoredKind, object: Parts, previous: Parts | undefined): void {
    const { id } = object;
    if (!previous && object.name !== undefined) this.add('name', object.name, kind, id);
    if (!previous && (kind === 'policy' || kind === 'trigger')) this.add('on', tableIdOf(object as Policy), kind, id);
    if (object.partitionOf) this.add('on', object.partitionOf.table, kind, id);
    for (const parent of object.inherits ?? []) this.add('on', parent, kind, id);
    if (object.dependsOn !== previous?.dependsOn) this.fileUses(kind, id, object);
    for (const list of ['columns', 'attributes', 'constraints', 'indexes'] as const) {
      const [members, before] = [object[list], previous?.[list]];
      if (!members || members === before) continue;
      members.forEach((member, position) => {
        if (typeof member === 'string' || member === before?.[position]) return;
        this.fileUses(kind, id, member);
        if (list === 'constraints') this.add('constraint', member.name, kind, id);
        if (list === 'indexes') this.add('index', member.name, kind, id);
      });
    }
  }

  private fileUses(kind: StoredKind, id: string, part: { dependsOn?: Dependency[] }): void {
    for (const dependency of part.dependsOn ?? []) this.add('uses', dependency.id, kind, id);
  }

  private add(index: IndexName, key: string, kind: StoredKind, id: string): void {
    const byKind = this.indexes[index].get(key) ?? new Map<StoredKind, Set<string>>();
    this.indexes[index].set(key, byKind.set(kind, (byKind.get(kind) ?? new Set<string>()).add(id)));
  }
}

/** The id and name of an object in a schema. */
export const placed = (schema: string, name: string): { id: string; schema: string; name: string } => ({
  id: objectId(schema, name),
  schema,
  name,
});
